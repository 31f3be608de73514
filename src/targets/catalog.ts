// Every target that there is, with its names and ABI records.

import abis from '../../targets/abis.json';
import entries from '../../targets/targets.json';
import type { Compiler } from '../base/options';
import type { Abi, TargetEntry } from './abi';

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

export function isKnownName(name: string): boolean {
  return entryIndex(name) >= 0;
}

let lookUps = 0;
let entriesByName: Map<string, number> | undefined;

/** An index of the names would cost a run with one target more than it saves. */
export function entryIndex(name: string): number {
  if (++lookUps < 16) return TARGET_ENTRIES.findIndex((entry) => entry.names.includes(name));
  entriesByName ??= new Map(TARGET_ENTRIES.flatMap(({ names }, index) => names.map((each) => [each, index])));
  return entriesByName.get(name) ?? -1;
}
