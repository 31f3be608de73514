// What `check` takes and returns. Keys may be added, and none is ever removed.

import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Compiler, Options, TypeSelection } from '../../base/options';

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
  /** How many types were looked at, and how many of the source's notes were compared with them. */
  checked: { types: number; notes: number };
  /** With `fix`, if any number was stale. It is in the source's own encoding. */
  fixed?: Uint8Array;
}
