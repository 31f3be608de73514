// What a `diff` of two versions takes and returns. Keys may be added, and none is ever removed.

import type { Compiler, Options, TypeSelection } from '../../base/options';

export interface DiffVersionsOptions extends Options, TypeSelection {
  /** Names the old source, as `fileName` names the new one. */
  oldFileName?: string;
}

export interface VersionDiff {
  version: 1;
  differs: boolean;
  target: string;
  compiler: Compiler;
  changes: Change[];
}

export interface Change {
  type: string;
  /** The field's path, or null for the type itself. */
  field: string | null;
  /** `retyped` is a change between integer, floating, pointer and aggregate, or of byte order. `changed-inside` is a change within a named type. */
  kind: 'added' | 'removed' | 'moved' | 'resized' | 'realigned' | 'retyped' | 'changed-inside';
  /** The offset, size or alignment that changed. For something added or removed: a field's offset, or a type's size. */
  oldBits: number | null;
  newBits: number | null;
  message: string;
}
