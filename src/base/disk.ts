// What the C front end may ask of a file system, where there is one.

import type { Diagnostic } from './diagnostics/diagnostic';

/** In the order that they are searched: `-iquote`, `-I`, `-isystem`, `-idirafter`. */
export type FolderKind = 'quote' | 'angled' | 'system' | 'after';

export interface IncludeFolder {
  readonly kind: FolderKind;
  /** A leading `=` stands for the sysroot. */
  readonly path: string;
  /** As with `-F`: `<A/b.h>` is A.framework/Headers/b.h. */
  readonly holdsFrameworks?: boolean;
}

export interface DiskFile {
  path: string;
  source: Uint8Array;
}

export interface Disk {
  /** The system folders of this machine. */
  hostFolders(): IncludeFolder[];
  /** Those that exist, for a target with these names. */
  sysrootFolders(root: string, names: readonly string[]): IncludeFolder[];
  isFolder(path: string): boolean;
  folderOf(path: string): string;
  /** The source is lent until the next read. */
  read(folder: string, name: string, ignoresCase: boolean): DiskFile | undefined;
  realPath(path: string): string;
}

/** The disk as one of two versions of a project sees it. */
export interface Tree extends Disk {
  /** This version's copy of a file, which is the caller's to keep. */
  readFile(path: string): DiskFile | undefined;
  /** What has kept this version from being read from its own files alone, as sentences. */
  gaps(): string[];
  /** Throws if an include is missing because only the other version has it. */
  checkIncludes(diagnostics: readonly Diagnostic[]): void;
}

export interface Trees {
  /** For two versions on the disk. Undefined if both paths lead to one place. */
  treesOf(oldPath: string, newPath: string): [old: Tree, now: Tree] | undefined;
  /** For a revision of the git repository that holds the path. */
  revisionOf(revision: string, path: string): Tree;
}
