// The target that one of our own names stands for, with the options that can change its ABI.

import { quote } from '../base/diagnostics/escape';
import { nearestNames } from '../base/diagnostics/nearest';
import type { CompilerOptions, TargetOptions } from '../base/options';
import type { Abi, Target } from './abi';
import { ABIS, COMPILERS, entryIndex, TARGET_ENTRIES, TargetError, targetNames } from './catalog';
import { hostTargetName } from './host';
import { nearestChips } from './names';

/** `NAME` or `NAME:COMPILER`. */
export function splitSpec(spec: string | undefined = hostTargetName()): [name: string, compiler: string | undefined] {
  if (spec === undefined)
    throw new TargetError('unknown-target', 'no target describes this machine, so a target must be given');
  const colon = spec.indexOf(':');
  return colon < 0 ? [spec, undefined] : [spec.slice(0, colon), spec.slice(colon + 1)];
}

/** For a name as it stands. The compiler after its colon wins over the option. */
export function namedTarget(name: string, suffix: string | undefined, options: CompilerOptions): Target {
  const index = entryIndex(name);
  if (index < 0) throw new TargetError('unknown-target', `unknown target ${quote(name)}${suggestions(name)}`);

  const entry = TARGET_ENTRIES[index];
  const wanted = suffix ?? options.compiler ?? entry.default;
  const compiler = COMPILERS.find((candidate) => candidate === wanted);
  const key = compiler && entry.abis[compiler];
  if (compiler === undefined || key === undefined) {
    const known = Object.keys(entry.abis).join(' and ');
    throw new TargetError('unknown-compiler', `target ${name} has no compiler ${quote(wanted)}: it has ${known}`);
  }
  const abi = withOptions(ABIS[key], options, { name, compiler });
  const isAssumed = suffix === undefined && options.compiler === undefined && options.shortEnums === undefined;
  return { name, entry: index, compiler, isAssumed, byteOrder: entry.byteOrder, abi, pack: options.pack ?? 0 };
}

export function withOptions(
  abi: Abi,
  { shortEnums = abi.shortEnums, msBitfields = abi.msBitFields }: TargetOptions,
  { name, compiler }: Pick<Target, 'name' | 'compiler'>,
): Abi {
  const who = `${compiler} for target ${name}`;
  const isMicrosoft = abi.family === 'msvc' || abi.family === 'clang-msvc';
  if (shortEnums && abi.family === 'msvc')
    throw new TargetError('unknown-flag', `${who} has no flag for short enums (shortEnums)`);
  if (msBitfields !== abi.msBitFields && (isMicrosoft || !abi.hasMsFlag)) {
    throw new TargetError('unknown-flag', `${who} has no flag to change its bit-field rules (msBitfields)`);
  }
  return { ...abi, shortEnums, msBitFields: msBitfields };
}

function suggestions(name: string): string {
  const names = targetNames();
  const parts = name.toLowerCase().split('-');
  const holdingAllParts = names.filter((known) => parts.every((part) => part !== '' && known.includes(part)));
  holdingAllParts.sort((a, b) => a.length - b.length);
  const near = new Set([
    ...nearestNames(name, names, 2, 2),
    ...holdingAllParts.slice(0, 3),
    ...nearestChips(name),
    ...nearestNames(name, names, 3),
  ]);
  return near.size === 0 ? '' : `; the nearest are ${[...near].slice(0, 4).join(', ')}`;
}
