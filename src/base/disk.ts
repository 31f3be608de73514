// What the C front end may ask of a file system, where there is one.

import type { IncludedFile } from './options';

/** In the order that they are searched: `-iquote`, `-I`, `-isystem`, `-idirafter`. */
export type FolderKind = 'quote' | 'angled' | 'system' | 'after';

export interface IncludeFolder {
  readonly kind: FolderKind;
  /** A leading `=` stands for the sysroot. */
  readonly path: string;
  /** As with `-F`: `<A/b.h>` is A.framework/Headers/b.h. */
  readonly holdsFrameworks?: boolean;
}

export interface Disk {
  /** The system folders of this machine. */
  hostFolders(): IncludeFolder[];
  /** Those that exist, for a target with these names. */
  sysrootFolders(root: string, names: readonly string[]): IncludeFolder[];
  isFolder(path: string): boolean;
  folderOf(path: string): string;
  /** The source is lent until the next read. */
  read(folder: string, name: string, ignoresCase: boolean): IncludedFile | undefined;
  realPath(path: string): string;
}
