// The options that the library's functions share.

import type { Diagnostic } from './diagnostics/diagnostic';

/** Text, or the bytes of a file in any encoding that docs/language.md lists. */
export type Source = string | Uint8Array;

export type Language = 'layout' | 'c' | 'c++';

export type Compiler = 'gcc' | 'clang' | 'msvc';

/** Compiler flags that change layouts. */
export interface CompilerOptions {
  /** Defaults to the target's own. */
  compiler?: Compiler;
  /** `-fshort-enums` or `-fno-short-enums`. */
  shortEnums?: boolean;
  /** `-mms-bitfields` or `-mno-ms-bitfields`. */
  msBitfields?: boolean;
  /** `-fpack-struct=N` or `/ZpN`: 1, 2, 4, 8 or 16. */
  pack?: number;
  /** Flags as GCC and Clang spell them, a word each: `['-std=c23', '-I', 'include']`. The options above win over them. */
  flags?: readonly string[];
}

export interface TargetOptions extends CompilerOptions {
  /** A target name, or `NAME:COMPILER`. Defaults to the host. */
  target?: string;
}

export interface IncludeRequest {
  /** What stands between the quotes or the angle brackets. */
  name: string;
  angled: boolean;
  /** The path of the file that holds the `#include`. */
  from: string;
}

export interface IncludedFile {
  /** Names the file in diagnostics, and identifies it for `#pragma once`. */
  path: string;
  source: Source;
}

export interface SourceOptions {
  /** Defaults to `c` if `fileName` ends in .h, .c or .i, to `c++` for .hpp, .cpp and the like, and otherwise to `layout`. */
  lang?: Language;
  /** Names the input in diagnostics. It is never opened. */
  fileName?: string;
  /** C: folders to search, as `-I`. Without these or `systemIncludes`, no file is read. */
  includePaths?: readonly string[];
  /** C: supplies included files, ahead of `includePaths`. */
  resolveInclude?: (request: IncludeRequest) => IncludedFile | undefined;
  /** C: also read files as the command line does: beside `fileName` and, if the target is the host, in its system folders. */
  systemIncludes?: boolean;
  /** C: macros, as `-D`: `{ DEBUG: '1', 'MAX(a,b)': '...' }`. `null` undefines one, as `-U`. */
  defines?: Readonly<Record<string, string | null>>;
  /** C: also show the types of included files. */
  allTypes?: boolean;
  /** C: a type whose layout is in doubt is an error, not a warning. */
  strict?: boolean;
  /**
   * C: receives each warning and error. With it, a type that cannot be laid out is left out and the
   * rest are returned; without it, the first error is thrown.
   */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export interface TypeSelection {
  /** Only these types. A C tag may go without its keyword, and may be in an included file. */
  type?: string | readonly string[];
}

export interface Options extends TargetOptions, SourceOptions {}
