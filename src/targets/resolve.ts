// Turns a target name, a compiler and flags into one ABI record.

import abis from '../../targets/abis.json';
import entries from '../../targets/targets.json';
import { checkChoice, checkType } from '../arguments';
import { quote } from '../diagnostics/escape';
import { nearestNames } from '../diagnostics/nearest';
import type { TargetOptions } from '../options';
import type { Abi, Compiler, Target, TargetEntry } from './abi';
import { hostTargetName } from './host';

// TypeScript widens JSON, and a test checks the data's shape instead.
export const ABIS = abis as unknown as Readonly<Record<string, Abi>>;
export const TARGET_ENTRIES = entries as unknown as readonly TargetEntry[];

export const COMPILERS: readonly Compiler[] = ['gcc', 'clang', 'msvc'];
const PACK_VALUES = [1, 2, 4, 8, 16];

/** A well-formed call that asks for a target, a compiler or a flag that does not exist. */
export class TargetError extends TypeError {
  constructor(
    readonly code: 'unknown-target' | 'unknown-compiler' | 'unknown-flag',
    message: string,
  ) {
    super(message);
  }
}

export function targetNames(): string[] {
  return TARGET_ENTRIES.flatMap((entry) => entry.names).sort();
}

/** Targets by name, each with the variants asked for so far. The core knows a target by its identity. */
const resolved = new Map<string | undefined, { options: TargetOptions; target: Target }[]>();

export function resolveTarget({ target: name, compiler, shortEnums, msBitfields, pack }: TargetOptions): Target {
  const variants = resolved.get(name) ?? [];
  for (const { options, target } of variants) {
    const sameFlags = options.shortEnums === shortEnums && options.msBitfields === msBitfields && options.pack === pack;
    if (options.compiler === compiler && sameFlags) return target;
  }
  const options = { target: name, compiler, shortEnums, msBitfields, pack };
  const target = build(options);
  resolved.set(name, [...variants, { options, target }]);
  return target;
}

function build(options: TargetOptions): Target {
  checkType(options.target, 'string', 'options.target');
  checkChoice(options.compiler, COMPILERS, 'options.compiler');
  checkType(options.shortEnums, 'boolean', 'options.shortEnums');
  checkType(options.msBitfields, 'boolean', 'options.msBitfields');
  checkChoice(options.pack, PACK_VALUES, 'options.pack');

  const spec = options.target ?? hostTargetName();
  if (spec === undefined)
    throw new TargetError('unknown-target', 'no target describes this machine, so a target must be given');
  const colon = spec.indexOf(':');
  const name = colon < 0 ? spec : spec.slice(0, colon);
  const index = TARGET_ENTRIES.findIndex((entry) => entry.names.includes(name));
  if (index < 0) throw new TargetError('unknown-target', `unknown target ${quote(name)}${suggestions(name)}`);

  const entry = TARGET_ENTRIES[index];
  const wanted = colon < 0 ? (options.compiler ?? entry.default) : spec.slice(colon + 1);
  const compiler = COMPILERS.find((candidate) => candidate === wanted);
  const key = compiler && entry.abis[compiler];
  if (compiler === undefined || key === undefined) {
    const known = Object.keys(entry.abis).join(' and ');
    throw new TargetError('unknown-compiler', `target ${name} has no compiler ${quote(wanted)}: it has ${known}`);
  }
  const abi = withFlags(ABIS[key], options, `${compiler} for target ${name}`);
  const isAssumed = colon < 0 && options.compiler === undefined && options.shortEnums === undefined;
  return { name, entry: index, compiler, isAssumed, byteOrder: entry.byteOrder, abi, pack: options.pack ?? 0 };
}

function withFlags(
  abi: Abi,
  { shortEnums = abi.shortEnums, msBitfields = abi.msBitFields }: TargetOptions,
  who: string,
): Abi {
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
    ...nearestNames(name, names, 3),
  ]);
  return near.size === 0 ? '' : `; the nearest are ${[...near].slice(0, 4).join(', ')}`;
}
