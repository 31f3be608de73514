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
  /** The types that no target could lay out. Nothing is known of them, so they make `differs` true. */
  failed: string[];
}

/** Targets that agree on a type. */
export interface TargetGroup {
  targets: string[];
  /** Null where the type is not declared or cannot be laid out. */
  sizeBits: number | null;
  alignBits: number | null;
  /** The index of the earlier group that this one keeps with for longest. The keys below compare the two. */
  comparedWith: number | null;
  /** Where they first part; null if no field does. */
  field: TargetDifference['field'];
  /** Why; null if no cause is proved. */
  cause: string | null;
  /** Each difference that does not just follow from an earlier one. The first is that of `field` and `cause`. */
  differences: TargetDifference[];
  /** Whether that list is cut short. Differences that repeat a cause are left out first. */
  hasMoreDifferences: boolean;
}

export interface TargetDifference {
  /** What differs. For `contents` it is none of the other three, but what the field or the type is made of. */
  kind: 'offset' | 'size' | 'alignment' | 'contents';
  /** Null if it is the type as a whole that differs. */
  field: {
    path: string;
    offsetBits: number;
    sizeBits: number;
    earlierOffsetBits: number;
    earlierSizeBits: number;
  } | null;
  /** Null if no cause is proved. */
  cause: string | null;
  /**
   * For an offset: how far the field moved, less how far the end of the field before it moved. So it is the change in
   * the padding between them. Null for a field that the source declares at another place, or as another sort of field.
   */
  shiftBits: number | null;
  /** The difference in words, with its numbers and its cause. */
  message: string;
}
