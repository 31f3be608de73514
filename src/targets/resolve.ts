// Turns a target name, a compiler and flags into one ABI record.

import { checkChoice, checkType } from '../base/arguments';
import type { TargetOptions } from '../base/options';
import type { Target } from './abi';
import { COMPILERS, isKnownName, PACK_VALUES } from './catalog';
import { targetWithFlags } from './compiler-flags';
import { namedTarget, splitSpec } from './named';

/** Targets by name, each with the variants asked for so far. The core knows a target by its identity. */
const resolved = new Map<string | undefined, { options: TargetOptions; target: Target }[]>();

export function hasFlags(flags: TargetOptions['flags']): flags is readonly string[] {
  return flags !== undefined && !(Array.isArray(flags) && flags.length === 0);
}

export function resolveTarget({ target: name, compiler, shortEnums, msBitfields, pack, flags }: TargetOptions): Target {
  const isPlain = !hasFlags(flags);
  const variants = (isPlain && resolved.get(name)) || [];
  for (const { options, target } of variants) {
    const sameFlags = options.shortEnums === shortEnums && options.msBitfields === msBitfields && options.pack === pack;
    if (options.compiler === compiler && sameFlags) return target;
  }
  const options = { target: name, compiler, shortEnums, msBitfields, pack };
  checkType(name, 'string', 'options.target');
  checkChoice(compiler, COMPILERS, 'options.compiler');
  checkType(shortEnums, 'boolean', 'options.shortEnums');
  checkType(msBitfields, 'boolean', 'options.msBitfields');
  checkChoice(pack, PACK_VALUES, 'options.pack');
  if (!isPlain) return targetWithFlags(options, flags);

  const [plainName, suffix] = splitSpec(name);
  const target = isKnownName(plainName) ? namedTarget(plainName, suffix, options) : targetWithFlags(options, []);
  resolved.set(name, [...variants, { options, target }]);
  return target;
}
