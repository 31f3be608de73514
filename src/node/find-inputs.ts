// Turns the paths that a user gave into a list of files, by walking folders.

import { type Dirent, type Stats, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import picomatch from 'picomatch';
import { type Diagnostic, errorAt, startOf } from '../base/diagnostics/diagnostic';
import { looksLikeLayout } from './file-kinds';
import { fileProblem } from './files';
import { entriesOf, realPath, statOf, systemPath } from './names';

const INPUT_NAME = /\.(?:layout|cly|txt|h)$/i;
const CPP_HEADER_NAME = /\.(?:hpp|hxx|h\+\+|hh)$/i;
/** What these hold is not the project's own. */
const FOREIGN_FOLDERS = new Set(['node_modules', '.git', '.hg', '.svn']);

export interface FoundFile {
  path: string;
  /** The path from the folder that was given, with forward slashes; for a file that was given, its name. */
  relative: string;
}

export interface Found {
  files: FoundFile[];
  errors: Diagnostic[];
}

export interface FindOptions {
  /** Globs that replace the usual extensions. One without a slash is matched against the name alone. */
  include?: readonly string[];
  /** Globs of the same form, for files and folders to leave out. */
  exclude?: readonly string[];
  /** Whether C++'s headers are among the usual extensions. */
  takesCppHeaders?: boolean;
  /** The real path of a folder whose contents are never inputs. */
  outputFolder?: string;
}

/** Stands, among the paths for `findInputs`, for a file that it found before. No real path has a NUL. */
export function asFound({ path, relative }: FoundFile): string {
  return `\0${relative}\0${path}`;
}

export function findInputs(paths: readonly string[], options: FindOptions): Found {
  const finder = new Finder(options);
  for (const given of paths) {
    const [, relative, path] = given.startsWith('\0') ? given.split('\0') : [];
    if (path === undefined) finder.addPath(given);
    else finder.files.push({ path, relative });
  }
  return finder;
}

type Matcher = (relative: string) => boolean;

function matcherFor(globs: readonly string[] = []): Matcher | undefined {
  if (globs.length === 0) return undefined;
  const matchers = globs.map((glob) =>
    picomatch(glob.replace(/(?<=.)\/$/, ''), { dot: true, basename: !/\/./.test(glob) }),
  );
  return (relative) => matchers.some((matches) => matches(relative));
}

/** Which of a folder's entries are inputs. Each goes by its path from that folder. */
export class InputFilter {
  private readonly included: Matcher | undefined;
  private readonly excluded: Matcher | undefined;

  constructor(private readonly options: FindOptions) {
    this.included = matcherFor(options.include);
    this.excluded = matcherFor(options.exclude);
  }

  /** For a file or a folder. */
  leavesOut(relative: string, name: string): boolean {
    return this.excluded?.(relative) || (this.included === undefined && FOREIGN_FOLDERS.has(name));
  }

  /** `file` is a regular file's path or gives its bytes, for where the name does not tell. */
  takes(relative: string, file?: string | (() => Uint8Array | undefined)): boolean {
    if (this.included !== undefined) return this.included(relative);
    if (this.options.takesCppHeaders && CPP_HEADER_NAME.test(relative)) return true;
    // Most .txt files in a project are prose or build scripts. One that cannot be read stays, to be reported.
    if (!INPUT_NAME.test(relative) || !/\.txt$/i.test(relative)) return INPUT_NAME.test(relative);
    try {
      const text = typeof file === 'function' ? file() : file;
      return text === undefined || looksLikeLayout(text);
    } catch {
      return true;
    }
  }

  /** Whether the globs, if there are any, let a walk reach the path and take it. */
  allows(relative: string): boolean {
    const parts = relative.split('/');
    const isReached = parts.every((name, index) => !this.leavesOut(parts.slice(0, index + 1).join('/'), name));
    return isReached && this.included?.(relative) !== false;
  }
}

class Finder implements Found {
  readonly files: FoundFile[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly filter: InputFilter;
  /** The real paths of the folders being walked. */
  private readonly open = new Set<string>();

  constructor(private readonly options: FindOptions) {
    this.filter = new InputFilter(options);
  }

  addPath(path: string): void {
    const known = this.files.length + this.errors.length;
    this.guard(path, () => {
      const real = realPath(path);
      const stats = statSync(systemPath(real));
      if (this.isOutput(real))
        this.fail(
          path,
          'input-in-output',
          'this is in the output folder, which is never read',
          'choose another folder with --out',
        );
      else if (stats.isDirectory()) this.walk(path, real, '');
      else this.addFile(path, basename(path), stats);
    });
    if (this.files.length + this.errors.length > known) return;
    const wanted = this.options.include?.length
      ? `match ${this.options.include.join(' or ')}`
      : 'end in .layout, .cly or .h, or are layouts that end in .txt';
    const apart = this.options.exclude?.length ? ', apart from those excluded' : '';
    const hint = this.options.include?.length ? undefined : "name others with --include, as in --include '*.hpp'";
    this.fail(path, 'no-inputs', `no input files in this folder: none of its files ${wanted}${apart}`, hint);
  }

  private walk(folder: string, real: string, prefix: string): void {
    if (this.open.has(real)) {
      this.fail(folder, 'link-loop', 'this link leads back to a folder that holds it, which is a loop');
      return;
    }
    const entries = entriesOf(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
    const start = folder.endsWith(sep) ? folder : folder + sep;
    this.open.add(real);
    for (const entry of entries) {
      const path = start + entry.name;
      const relative = prefix + entry.name;
      if (this.filter.leavesOut(relative, entry.name)) continue;
      if (!entry.isFile()) this.guard(path, () => this.visit(entry, path, join(real, entry.name), relative));
      else if (this.filter.takes(relative, path)) this.files.push({ path, relative });
    }
    this.open.delete(real);
  }

  private visit(entry: Dirent, path: string, unlinkedPath: string, relative: string): void {
    const stats = statOf(path);
    if (stats === undefined) {
      // A broken link stays an input, so that it fails like any unreadable file.
      if (this.filter.takes(relative)) this.files.push({ path, relative });
      return;
    }
    const real = entry.isSymbolicLink() ? realPath(path) : unlinkedPath;
    if (this.isOutput(real)) return;
    if (stats.isDirectory()) this.walk(path, real, `${relative}/`);
    else if (this.filter.takes(relative, stats.isFile() ? path : undefined)) this.addFile(path, relative, stats);
  }

  private addFile(path: string, relative: string, stats: Stats): void {
    if (stats.isFile()) this.files.push({ path, relative });
    else this.fail(path, 'cannot-read', 'this is a pipe or a device, not a regular file');
  }

  private isOutput(real: string): boolean {
    const folder = this.options.outputFolder;
    return folder !== undefined && (real === folder || real.startsWith(folder.endsWith(sep) ? folder : folder + sep));
  }

  private guard(path: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.errors.push(fileProblem(error, 'read', path));
    }
  }

  private fail(path: string, code: string, message: string, hint?: string): void {
    this.errors.push(errorAt(startOf(path), { code, message, ...(hint !== undefined && { hint }) }));
  }
}
