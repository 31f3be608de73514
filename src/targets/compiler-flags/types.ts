// What a list of compiler flags comes to, once it is read.

import type { Problem } from '../../diagnostics/diagnostic';

/** In the order that they are searched: `-iquote`, `-I`, `-isystem`, `-idirafter`. */
export type FolderKind = 'quote' | 'angled' | 'system' | 'after';

export interface IncludeFolder {
  readonly kind: FolderKind;
  /** A leading `=` stands for the sysroot. */
  readonly path: string;
  /** As with `-F`: `<A/b.h>` is A.framework/Headers/b.h. */
  readonly holdsFrameworks?: boolean;
}

export interface PreprocessorFlags {
  folders: IncludeFolder[];
  sysroot?: string;
  /** `-nostdinc` or `-nobuiltininc`. */
  lacksCompilerHeaders?: boolean;
  /** `-nostdinc` or `-nostdlibinc`. */
  lacksSystemHeaders?: boolean;
  /** `-undef`. */
  lacksPredefined?: boolean;
  /** `-D` and, with null, `-U`, in their order. */
  defines: [name: string, body: string | null][];
  /** `-imacros`. */
  macroFiles: string[];
  /** `-include`. */
  includedFiles: string[];
}

export interface AppliedFlags {
  /** With those that the target's name implies, and with response files read. */
  readonly words: readonly string[];
  /** Those that changed the ABI, and that no option stands for. */
  readonly layoutWords: readonly string[];
  readonly preprocessor: Readonly<PreprocessorFlags>;
  /** The bodies of the predefined macros, each with its parameters or a space before it, if they are not the target's own. */
  readonly macros?: ReadonlyMap<string, string>;
  /** GCC's `-fpack-struct` without a number, which makes every record `packed`. */
  readonly packsRecords: boolean;
  readonly warnings: readonly Problem[];
}
