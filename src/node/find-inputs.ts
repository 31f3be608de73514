// Turns the paths that a user gave into a list of files, by walking folders.

import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { type Diagnostic, errorAt, startOf } from '../diagnostics/diagnostic';
import { fileProblem } from './files';

const INPUT_NAME = /\.(?:layout|cly|txt|h)$/i;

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
  /** The real path of a folder whose contents are never inputs. */
  outputFolder?: string;
}

export function findInputs(paths: readonly string[], options: FindOptions): Found {
  const finder = new Finder(options);
  for (const path of paths) finder.addPath(path);
  return finder;
}

function matcherFor(include: readonly string[] | undefined): (relative: string) => boolean {
  if (include === undefined || include.length === 0) return (relative) => INPUT_NAME.test(relative);
  const picomatch = require('picomatch') as typeof import('picomatch');
  const matchers = include.map((glob) => picomatch(glob, { dot: true, basename: !glob.includes('/') }));
  return (relative) => matchers.some((matches) => matches(relative));
}

class Finder implements Found {
  readonly files: FoundFile[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly matches: (relative: string) => boolean;
  /** The real paths of the folders being walked. */
  private readonly open = new Set<string>();

  constructor(private readonly options: FindOptions) {
    this.matches = matcherFor(options.include);
  }

  addPath(path: string): void {
    const known = this.files.length + this.errors.length;
    this.guard(path, () => {
      const real = realpathSync.native(path);
      const stats = statSync(real);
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
      : 'end in .layout, .cly, .txt or .h';
    this.fail(path, 'no-inputs', `no input files in this folder: none of its files ${wanted}`);
  }

  private walk(folder: string, real: string, prefix: string): void {
    if (this.open.has(real)) {
      this.fail(folder, 'link-loop', 'this link leads back to a folder that holds it, which is a loop');
      return;
    }
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const start = folder.endsWith(sep) ? folder : folder + sep;
    this.open.add(real);
    for (const entry of entries) {
      const path = start + entry.name;
      const relative = prefix + entry.name;
      if (!entry.isFile()) this.guard(path, () => this.visit(entry, path, join(real, entry.name), relative));
      else if (this.matches(relative)) this.files.push({ path, relative });
    }
    this.open.delete(real);
  }

  private visit(entry: Dirent, path: string, unlinkedPath: string, relative: string): void {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) {
      // A broken link stays an input, so that it fails like any unreadable file.
      if (this.matches(relative)) this.files.push({ path, relative });
      return;
    }
    const real = entry.isSymbolicLink() ? realpathSync.native(path) : unlinkedPath;
    if (this.isOutput(real)) return;
    if (stats.isDirectory()) this.walk(path, real, `${relative}/`);
    else if (this.matches(relative)) this.addFile(path, relative, stats);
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
