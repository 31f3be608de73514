// Turns a target name, a compiler and flags into one ABI record.

import abis from '../../targets/abis.json';
import entries from '../../targets/targets.json';
import { checkChoice, checkType } from '../base/arguments';
import { quote } from '../base/diagnostics/escape';
import { nearestNames } from '../base/diagnostics/nearest';
import type { CompilerOptions, TargetOptions } from '../base/options';
import type { Abi, Compiler, Target, TargetEntry } from './abi';
import { hostTargetName } from './host';

// TypeScript widens JSON, and a test checks the data's shape instead.
export const ABIS = abis as unknown as Readonly<Record<string, Abi>>;
export const TARGET_ENTRIES = entries as unknown as readonly TargetEntry[];

export const COMPILERS: readonly Compiler[] = ['gcc', 'clang', 'msvc'];
export const PACK_VALUES = [1, 2, 4, 8, 16];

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

export function hasFlags(flags: TargetOptions['flags']): flags is readonly string[] {
  return flags !== undefined && !(Array.isArray(flags) && flags.length === 0);
}

export function flagReader(): typeof import('./compiler-flags') {
  return require('./compiler-flags/index');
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
  if (!isPlain) return flagReader().targetWithFlags(options, flags);

  const [plainName, suffix] = splitSpec(name);
  const target = isKnownName(plainName)
    ? namedTarget(plainName, suffix, options)
    : flagReader().targetWithFlags(options, []);
  resolved.set(name, [...variants, { options, target }]);
  return target;
}

/** `NAME` or `NAME:COMPILER`. */
export function splitSpec(spec: string | undefined = hostTargetName()): [name: string, compiler: string | undefined] {
  if (spec === undefined)
    throw new TargetError('unknown-target', 'no target describes this machine, so a target must be given');
  const colon = spec.indexOf(':');
  return colon < 0 ? [spec, undefined] : [spec.slice(0, colon), spec.slice(colon + 1)];
}

export function isKnownName(name: string): boolean {
  return entryIndex(name) >= 0;
}

let lookUps = 0;
let entriesByName: Map<string, number> | undefined;

/** An index of the names would cost a run with one target more than it saves. */
function entryIndex(name: string): number {
  if (++lookUps < 16) return TARGET_ENTRIES.findIndex((entry) => entry.names.includes(name));
  entriesByName ??= new Map(TARGET_ENTRIES.flatMap(({ names }, index) => names.map((each) => [each, index])));
  return entriesByName.get(name) ?? -1;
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
  const { nearestChips } = require('./names/index') as typeof import('./names/index');
  const near = new Set([
    ...nearestNames(name, names, 2, 2),
    ...holdingAllParts.slice(0, 3),
    ...nearestChips(name),
    ...nearestNames(name, names, 3),
  ]);
  return near.size === 0 ? '' : `; the nearest are ${[...near].slice(0, 4).join(', ')}`;
}
