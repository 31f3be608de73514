// What the page asks of its worker, and what it gets back.

import type { SourceEdit, TargetInfo, ViewEntry } from 'layout-wasm';
import type { State } from './state';

export interface Question extends State {
  /** Only the records with this in their names are drawn. */
  filter: string;
  /** The cards to draw, which come ahead of the answer as its preview. Undefined for all of them. */
  inView: string[] | undefined;
}

export type Message =
  | { kind: 'ready'; targets: TargetInfo[]; mapStyle: string }
  | { kind: 'preview'; cards: Card[] }
  | { kind: 'answer'; answer: Answer };

export interface Answer {
  language: 'c' | 'c++' | 'layout';
  cards: Card[];
  /** All that there are, and all that the filter lets through. There may be cards for fewer. */
  recordCount: number;
  matchCount: number;
  /** The names of the types that an error has cost. */
  failed: string[];
  /** The fields that are declared in the open file, in its order. */
  fields: FieldMark[];
  problems: Problem[];
}

/** A record on every target. */
export interface Card {
  name: string;
  /** The JSON of its Panels, which the page reads only if it is not what it has drawn. See `inView`. */
  picture: string | undefined;
  /** It takes further readings, so a preview has none. */
  comparison?: Comparison;
  /** For each target, what puts the record in a better order. */
  edits: (SourceEdit | undefined)[];
}

export interface Comparison {
  layoutCount: number;
  differences: { targets: string; text: string }[];
  /** What to say where all the targets have one layout. */
  agreement: string | undefined;
}

/** It holds no place in the source, so an edit elsewhere leaves it the same. */
export interface Panel {
  target: string;
  detail: string;
  /** HTML from the library. Undefined where the target has no such record. */
  map?: string;
  rows: Row[];
  /** How many more rows there are. */
  moreRows: number;
  /** Present if the record is decoded: how the bytes in the hex box compare with it. */
  bytesNote?: string;
  proposal?: { saving: string; order: string; canApply: boolean; remarks: string[] };
}

export interface Row extends Pick<ViewEntry, 'kind' | 'depth'> {
  key: string;
  offset: string;
  size: string;
  type: string;
  name: string;
  value?: string;
}

export interface FieldId {
  record: string;
  /** The same on every target. That of a nested field starts with its parent's and a dot. */
  key: string;
}

export interface FieldMark extends FieldId {
  name: string;
  line: number;
  column: number;
  /** For each target. Empty where it has no such field. */
  offsets: string[];
  /** Whether padding follows it on any target. */
  isPadded: boolean;
}

export interface Problem {
  severity: 'error' | 'warning' | 'info';
  message: string;
  hint?: string;
  place?: { file: string; line: number; column: number };
  /** A line that mends it, when put at the top of the open file. */
  fix?: string;
}
