// What `show`, `diff` and `check` take and return. Keys may be added, and none is ever removed.

import type { Diagnostic, SourcePlace } from '../base/diagnostics/diagnostic';
import type { Compiler, Options, SourceOptions, TypeSelection } from '../base/options';
import type { FieldRole } from '../core/roles';
import type { ByteOrder } from '../targets/abi';
import type { TargetSelection } from '../targets/select';

export interface ViewOptions extends TypeSelection {
  /** Open nested records, and the first element of an array of them. */
  expand?: boolean;
  /** Propose a field order with less padding. */
  reorder?: boolean;
  /** In bytes; default 64. */
  cacheLine?: number;
}

export interface ShowOptions extends Options, ViewOptions {
  /** For an editor: say where each record and field is declared, and give a proposed order as an edit. */
  places?: boolean;
}
export interface ShowHtmlOptions extends TargetSelection, SourceOptions, ViewOptions {}

export interface ShowReport {
  version: 1;
  target: string;
  compiler: Compiler;
  byteOrder: ByteOrder;
  cacheLineBytes: number;
  records: RecordView[];
}

export interface RecordView {
  name: string;
  /** `other` is for a type that was asked for by name and is no record. */
  kind: 'struct' | 'union' | 'other';
  sizeBits: number;
  alignBits: number;
  entries: ViewEntry[];
  holeCount: number;
  holeBits: number;
  tailPaddingBits: number;
  /** Holes and tail padding together. */
  paddingBits: number;
  /** The padding inside its fields' types, in addition. */
  nestedPaddingBits: number;
  reorder?: Reordering;
  /** Why the numbers may be wrong. */
  doubt?: string;
  /** With `places`. */
  place?: SourcePlace;
}

export interface ViewEntry {
  kind: 'field' | 'hole' | 'tail-padding';
  /** Null for padding, an unnamed bit-field, an anonymous member, or what has a `role`. */
  name: string | null;
  /** Null for padding. */
  type: string | null;
  /** From the start of the outermost record. */
  offsetBits: number;
  sizeBits: number;
  bitField: boolean;
  /** 0 for the record's own entries. Those of a field that is opened follow it, one deeper. */
  depth: number;
  /** For a part of a C++ class that is no member. */
  role?: FieldRole;
  /** Where `scalar_storage_order` has set it. Otherwise the report's holds. */
  byteOrder?: ByteOrder;
  /** With `places`, for a field. */
  place?: SourcePlace;
}

export interface Reordering {
  /** The fields' names in the proposed order, which is the present one if nothing is saved. */
  order: (string | null)[];
  sizeBits: number;
  savedBits: number;
  /** The declaration in that order. Null if nothing is saved, or if a macro writes it. */
  source: string | null;
  /** For a C++ class, if anything is saved: what else the new order changes. */
  warning?: string;
  /** With `places`: what to put between the record's braces. Absent where `source` is null, or a directive is there. */
  edit?: SourceEdit;
}

export interface SourceEdit {
  /** Where `oldText` starts. */
  place: SourcePlace;
  oldText: string;
  newText: string;
}

/** The maps that `showHtml` draws, for a page of one's own. */
export interface ByteMaps {
  /** CSS that the page needs once. */
  style: string;
  /** HTML for each record of each report. A cell's `data-entry` is its index in the record's `entries`. */
  maps: string[][];
}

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

export interface CheckOptions extends Options, TypeSelection {
  /** Each record starts `startOffset` bytes after a multiple of this many. */
  startAlign?: number;
  startOffset?: number;
  /** Report implicit padding. */
  noPadding?: boolean;
  /** Return the source with fresh numbers as `fixed`, and do not report the stale ones. */
  fix?: boolean;
}

export interface Finding extends Diagnostic {
  /** The declaration that it is in. */
  type: string | null;
  /** For a misaligned scalar: the way to it from the record. */
  path?: string;
}

export interface StartRequirement {
  type: string;
  /** Every scalar is aligned if the record starts `offsetBytes` after a multiple of `alignBytes`. Null if no start will do. */
  alignBytes: number | null;
  offsetBytes: number | null;
}

export interface CheckReport {
  version: 1;
  target: string;
  compiler: Compiler;
  findings: Finding[];
  starts: StartRequirement[];
  /** With `fix`, if any number was stale. It is in the source's own encoding. */
  fixed?: Uint8Array;
}
