// What `show` takes and returns. Keys may be added, and none is ever removed.

import type { SourcePlace } from '../../base/diagnostics/diagnostic';
import type { Compiler, Options, SourceOptions, TypeSelection } from '../../base/options';
import type { FieldRole } from '../../core/roles';
import type { ByteOrder } from '../../targets/abi';
import type { TargetSelection } from '../../targets/select';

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
  /** The declaration in that order, which has been read again and checked. Null if nothing is saved, or see `withheld`. */
  source: string | null;
  /** If anything is saved: what else the new order was found to change, such as a positional initialiser. */
  warning?: string;
  /** For C and C++, if anything is saved: what to check wherever the type is used, also in this input. */
  note?: string;
  /** Why there is no `source`, though something is saved. */
  withheld?: string;
  /** With `places`: what to put between the record's braces. Absent where `source` is null, or an `#if` is there. */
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
