// What a `diff` of targets takes and returns. Keys may be added, and none is ever removed.

import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { SourceOptions, TypeSelection } from '../../base/options';
import type { TargetSelection } from '../../targets/select';

export interface DiffTargetsOptions extends TargetSelection, SourceOptions, TypeSelection {}

export interface TargetDiff {
  version: 1;
  differs: boolean;
  targets: string[];
  /** Byte order is not counted as a difference in layout. */
  byteOrdersDiffer: boolean;
  /** The names of the types that all targets agree on. */
  same: string[];
  /** The types that differ. */
  types: { name: string; groups: TargetGroup[] }[];
  /** Targets for which the input is an error. They are in no group. */
  refusals: { targets: string[]; diagnostic: Diagnostic }[];
}

/** Targets that agree on a type. */
export interface TargetGroup {
  targets: string[];
  /** Null where the type is not declared or cannot be laid out. */
  sizeBits: number | null;
  alignBits: number | null;
  /** The index of the earlier group that this one keeps with for longest. The keys below compare the two. */
  comparedWith: number | null;
  /** Where they part; null if no field does. */
  field: {
    path: string;
    offsetBits: number;
    sizeBits: number;
    earlierOffsetBits: number;
    earlierSizeBits: number;
  } | null;
  cause: string | null;
}
