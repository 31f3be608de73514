// What a list of compiler flags comes to, once it is read.

import type { Problem } from '../../base/diagnostics/diagnostic';
import type { IncludeFolder } from '../../base/disk';

export interface PreprocessorFlags {
  folders: IncludeFolder[];
  sysroot?: string;
  /** `-nostdinc` or `-nobuiltininc`. */
  lacksCompilerHeaders?: boolean;
  /** `-nostdinc` or `-nostdlibinc`. */
  lacksSystemHeaders?: boolean;
  /** `--specs=nano.specs`, which configures newlib. */
  usesNanoLibrary?: boolean;
  /** `-undef`. */
  lacksPredefined?: boolean;
  /** `-D` and, with null, `-U`, in their order. */
  defines: [name: string, body: string | null][];
  /** `-imacros`. */
  macroFiles: string[];
  /** `-include`. */
  includedFiles: string[];
}

/** The flags that only C++ has. */
export interface CppFlags {
  /** As in `gnu++17`. */
  standard?: string;
  library?: 'libstdc++' | 'libc++';
  switches: string[];
}

export interface AppliedFlags {
  /** The `-f`, `-m`, `-O` and `-std` flags, with those that the target's name implies, less those known to change nothing. */
  readonly switches: readonly string[];
  /** The flags that changed the ABI, and that no option stands for. */
  readonly layoutWords: readonly string[];
  readonly preprocessor: Readonly<PreprocessorFlags>;
  readonly cpp: Readonly<CppFlags>;
  /** The predefined macros and the changed answers of `__has_feature`, as `Facts`, if they are not the target's own. */
  readonly macros?: ReadonlyMap<string, string>;
  /** GCC's `-fpack-struct` without a number, which makes every record `packed`. */
  readonly packsRecords: boolean;
  /** Whether the byte order or the size of `int`, `long` or a pointer is not the named target's, so that its C library's facts do not hold. */
  readonly hasOwnModel: boolean;
  readonly warnings: readonly Problem[];
}
