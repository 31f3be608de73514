// Puts the folders that includes are looked for in into GCC's order: `-iquote`, `-I`, `-isystem`, the built-in
// headers, the folders of the sysroot or the host, the built-in C library, and `-idirafter`.

import type { Disk, FolderKind, IncludeFolder } from '../../../base/disk';
import type { SourceOptions } from '../../../base/options';
import type { Target } from '../../../targets/abi';
import { TARGET_ENTRIES } from '../../../targets/catalog';
import { isHost } from '../../../targets/host';
import { BUILT_IN, LIBRARY } from '../sources';

/** Where and how one target's includes are looked for. */
export interface Search {
  /** `BUILT_IN` stands for the compiler's own headers, and `LIBRARY` for the built-in C library. */
  folders: readonly string[];
  /** The indices of the folders that hold frameworks. */
  frameworks: readonly number[];
  /** The folders before this index serve only quoted names. */
  firstAngled: number;
  /** From here on they hold system headers. */
  firstSystem: number;
  /** The place of the folder that holds a real C library, or -1. Undefined until it is needed. */
  realLibraryIndex?: number;
  /** As the usual file systems of Windows and Apple's systems do. */
  ignoresCase: boolean;
}

/** These also hold wrappers for the headers of C. */
const OF_CPP_LIBRARY = /[\\/]c\+\+[\\/](?:v1|\d[\d.]*)(?:[\\/]|$)/;

/** Without a disk, only the built-in headers are searched. */
export function searchPath(target: Target, options: SourceOptions, disk: Disk | undefined): Search {
  const flags = target.flags?.preprocessor;
  const given: IncludeFolder[] = [
    ...(options.includePaths ?? []).map((path) => ({ kind: 'angled' as const, path })),
    ...(flags?.folders ?? []).map((folder) => ({
      ...folder,
      path: folder.path.replace(/^=/, () => flags?.sysroot ?? ''),
    })),
  ];
  const sysroot = flags?.sysroot !== undefined && disk?.isFolder(flags.sysroot) ? flags.sysroot : undefined;
  const { names } = TARGET_ENTRIES[target.entry];
  const standard: IncludeFolder[] = flags?.lacksCompilerHeaders ? [] : [{ kind: 'system', path: BUILT_IN }];
  if (disk !== undefined && !flags?.lacksSystemHeaders) {
    if (sysroot !== undefined) standard.push(...disk.sysrootFolders(sysroot, names));
    else if (options.systemIncludes && isHost(names)) standard.push(...disk.hostFolders());
  }
  if (!flags?.lacksSystemHeaders && sysroot === undefined && !target.flags?.hasOwnModel)
    standard.push({ kind: 'system', path: LIBRARY });

  const isRead = ({ path }: IncludeFolder): boolean => target.cpp === undefined || !OF_CPP_LIBRARY.test(path);
  const ofKind = (kind: FolderKind): IncludeFolder[] =>
    given.filter((folder) => folder.kind === kind && isRead(folder));
  const identityOf = ({ path, holdsFrameworks = false }: IncludeFolder): string =>
    `${holdsFrameworks} ${disk === undefined || path === BUILT_IN || path === LIBRARY ? path : disk.realPath(path)}`;
  const withoutRepeats = (list: readonly IncludeFolder[], others: readonly IncludeFolder[]): IncludeFolder[] => {
    const seen = new Set(others.map(identityOf));
    return list.filter((folder) => seen.size < seen.add(identityOf(folder)).size);
  };
  // A folder that is named both ways stays a system folder, in that place.
  const system = withoutRepeats([...ofKind('system'), ...standard], []);
  const after = withoutRepeats(ofKind('after'), system);
  const angled = withoutRepeats(ofKind('angled'), [...system, ...after]);
  const quote = withoutRepeats(ofKind('quote'), [...system, ...after]);
  // `#include_next` would find the same file again.
  if (quote.length > 0 && angled.length > 0 && identityOf(quote[quote.length - 1]) === identityOf(angled[0]))
    quote.pop();

  const all = [...quote, ...angled, ...system, ...after];
  return {
    folders: all.map(({ path }) => path),
    frameworks: all.flatMap(({ holdsFrameworks }, index) => (holdsFrameworks ? [index] : [])),
    firstAngled: quote.length,
    firstSystem: quote.length + angled.length,
    ignoresCase: /windows|mingw|cygwin|uefi|apple/.test(target.name),
  };
}

/** Whether the caller has named anything on the disk, or has let us look there. */
export function readsDisk({ flags }: Target, options: SourceOptions): boolean {
  const { folders = [], macroFiles = [], includedFiles = [], sysroot } = flags?.preprocessor ?? {};
  const named = [options.includePaths ?? [], folders, macroFiles, includedFiles];
  return options.systemIncludes === true || sysroot !== undefined || named.some(({ length }) => length > 0);
}
