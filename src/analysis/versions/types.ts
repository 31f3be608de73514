// What a `diff` of two versions takes and returns. Keys may be added, and none is ever removed.

import type { Compiler, Options, TypeSelection } from '../../base/options';

export interface DiffVersionsOptions extends Options, TypeSelection {
  /** Names the old source, as `fileName` names the new one. With both, each version includes the files of its own tree. */
  oldFileName?: string;
  /** Only a change that breaks old code or old data counts as a difference. */
  breaking?: boolean;
  /** With `breaking`: fields added at a record's end are no break. */
  allowAppend?: boolean;
}

export interface DiffSinceOptions extends Omit<DiffVersionsOptions, 'oldFileName'> {
  /** The git revision that has the old version of `fileName`, and of the files that it includes. */
  since: string;
  fileName: string;
}

export interface VersionDiff {
  version: 1;
  /** The verdict: a change that counts, or something that had to be compared and could not be. */
  differs: boolean;
  target: string;
  compiler: Compiler;
  /** How many of the chosen types both versions have, and how many enumerators outside those types. */
  compared: { types: number; enumerators: number };
  changes: Change[];
  /** Without `breaking`: the further changes that it would count. */
  notes: Change[];
  unchecked: Unchecked[];
}

export interface Change {
  type: string;
  /** The field's path, an enumerator or a virtual function; or null for the type itself. */
  field: string | null;
  /**
   * `retyped` is a change between integer, floating, pointer and aggregate, or of byte order. `changed-inside` is a change
   * within a named type. `renamed` and `renumbered` come only with `breaking` or in `notes`, where `retyped` also covers
   * signs, floating formats and what a pointer points to.
   */
  kind:
    | 'added'
    | 'removed'
    | 'moved'
    | 'resized'
    | 'realigned'
    | 'retyped'
    | 'changed-inside'
    | 'renamed'
    | 'renumbered';
  /** The offset, size or alignment that changed. For something added or removed: a field's offset, or a type's size. */
  oldBits: number | null;
  newBits: number | null;
  message: string;
  /** With `breaking`, and in `notes`: whether it breaks old code or old data. */
  breaking?: boolean;
  /** Where several files are compared: the one that defines the type. */
  file?: string;
}

/** Something that could not be compared. */
export interface Unchecked {
  /** Null if it is not about one type. */
  type: string | null;
  message: string;
  /** An error fails the verdict. */
  severity: 'error' | 'warning';
}
