// What each target was verified against, as scripts/oracles/verify-targets.ts recorded it.

import verified from '../../targets/verified.json';
import type { Compiler } from '../base/options';
import { TARGET_ENTRIES } from './catalog';

export interface VerifiedRun {
  version: string;
  /** Declarations, constants included. The other counts are of types. */
  generated: number;
  agreed: number;
  mismatches: number;
  refused: number;
}

const RUNS: Readonly<Record<string, Partial<Record<Compiler, VerifiedRun>>>> = verified;

/** Only the compilers that ran for this very target. */
export function verifiedRuns(name: string): Partial<Record<Compiler, VerifiedRun>> {
  const entry = TARGET_ENTRIES.find(({ names }) => names.includes(name));
  return RUNS[entry?.names[0] ?? ''] ?? {};
}
