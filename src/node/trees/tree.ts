// The disk as one of two versions sees it. Both get the same flags, so a version is asked for files by paths that
// may be meant for the other.

import { isAbsolute, join, relative, sep } from 'node:path';
import { problem } from '../../base/diagnostics/catalog';
import { type Diagnostic, errorAt, LayoutError, type Place } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { DiskFile, IncludeFolder, Tree } from '../../base/disk';
import { COMMAND_LINE } from '../../base/source/pseudo-files';
import { IncludeFiles } from '../include-files';

const MAX_LISTED_FILES = 3;

/** Both paths must be absolute. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export abstract class VersionTree implements Tree {
  /** The files of the other version that this one has read, since it has none of its own. */
  protected readonly sharedFiles = new Set<string>();
  protected readonly disk = new IncludeFiles();
  /** By the name that was included: the file that only the other version has. */
  private readonly withheld = new Map<string, string>();

  constructor(protected readonly sideName: string) {}

  /** Where this version has what the other has at the path. */
  abstract ownPath(path: string): string;

  abstract isFolder(path: string): boolean;

  /** `isForced` is for a name from the command line, which is mapped as a folder is. */
  protected abstract readOwn(
    folder: string,
    name: string,
    ignoresCase: boolean,
    isForced: boolean,
  ): DiskFile | undefined;

  /** For a file that is on the disk, and not in this version. */
  protected abstract mayShare(path: string): boolean;

  protected abstract get remedy(): string;

  hostFolders(): IncludeFolder[] {
    return this.disk.hostFolders();
  }

  sysrootFolders(root: string, names: readonly string[]): IncludeFolder[] {
    const own = this.ownPath(root);
    return this.disk.sysrootFolders(this.disk.isFolder(own) ? own : root, names);
  }

  folderOf(path: string): string {
    return path === COMMAND_LINE ? COMMAND_LINE : this.disk.folderOf(path);
  }

  realPath(path: string): string {
    return this.disk.realPath(path);
  }

  read(given: string, name: string, ignoresCase: boolean): DiskFile | undefined {
    const folder = given === COMMAND_LINE ? '.' : given;
    const own = this.readOwn(folder, name, ignoresCase, given === COMMAND_LINE);
    const other = own === undefined ? this.disk.read(folder, name, ignoresCase) : undefined;
    if (other === undefined || this.mayShare(other.path)) return own ?? other;
    this.withheld.set(name, other.path);
    return undefined;
  }

  readFile(path: string): DiskFile | undefined {
    const file = this.readOwn('.', isAbsolute(path) ? path : join('.', path), false, true);
    return file && { path: file.path, source: file.source.slice() };
  }

  gaps(): string[] {
    const files = Array.from(this.sharedFiles);
    const more = files.length > MAX_LISTED_FILES ? ` and ${files.length - MAX_LISTED_FILES} more` : '';
    const listed = files.slice(0, MAX_LISTED_FILES).join(', ') + more;
    return files.length === 0 ? [] : [`both versions read the same ${listed}, so no change there can show`];
  }

  checkIncludes(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const path = diagnostic.code === 'missing-include' && this.withheld.get(diagnostic.subject ?? '');
      if (path) throw this.refusal(diagnostic, path);
    }
  }

  protected refusal({ file, line, column, excerpt, caret }: Place, path: string): LayoutError {
    const other = this.sideName === 'old' ? 'new' : 'old';
    const message = `the ${this.sideName} version would read ${quote(path)}, which is the ${other} version's`;
    return new LayoutError(
      errorAt({ file, line, column, excerpt, caret }, problem('other-tree', message, this.remedy)),
    );
  }
}
