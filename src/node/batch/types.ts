// What `batch` takes and returns.

import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { CompilerOptions, SourceOptions } from '../../base/options';
import type { Format } from '../../output/formats';

/** AbortSignal, put so that these declarations compile with neither the DOM's types nor Node's. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } } ? Instance : never;

export interface BatchOptions
  extends CompilerOptions,
    Pick<SourceOptions, 'lang' | 'includePaths' | 'defines' | 'allTypes' | 'strict'> {
  /** One or more of `NAME` or `NAME:COMPILER`. Defaults to the host. */
  target?: string | readonly string[];
  /** Every target; with `compiler`, every target that has it. */
  allTargets?: boolean;
  /** Default `layout-out`. */
  out?: string;
  /** Threads, the calling one included. Defaults to the cores. */
  jobs?: number;
  format?: Format;
  /** Globs for the files to take from folders, in place of the usual extensions. */
  include?: string | readonly string[];
  /** Globs for the files and folders to leave out of a search. */
  exclude?: string | readonly string[];
  /** `K/N`: do only the Kth of N parts, from 1. A file's part depends on its relative path alone. */
  shard?: string;
  signal?: Signal;
  onDiagnostic?: (diagnostic: Diagnostic) => void;
  onProgress?: (doneFiles: number, allFiles: number) => void;
}

export interface BatchResult {
  /** The input files, good and bad. */
  files: number;
  /** The files with an error, and the paths that could not be searched. */
  failures: number;
  /** With `format: 'c'`, the files whose C a target's compiler would refuse. Warnings say why. */
  refused: number;
  /** Every error and warning, in order of file name. */
  diagnostics: Diagnostic[];
  inputBytes: number;
  outputBytes: number;
  seconds: number;
}
