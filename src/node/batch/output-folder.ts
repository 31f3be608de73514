// Writes files under OUT. Each is written under a staging name and then renamed, so that no kill can
// leave a final name on half a file, and no link in its place is ever written through.

import { closeSync, lstatSync, mkdirSync, openSync, renameSync, unlinkSync } from 'node:fs';
import { sep } from 'node:path';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import type { Sink } from '../../base/sink';
import { errorCode, writeAll } from '../files';
import { systemPath } from '../names';

export class OutputFolder {
  private readonly checkedFolders = new Set<string>(['']);
  private descriptor = -1;
  private written = 0;
  private readonly sink: Sink = (chunk) => {
    writeAll(this.descriptor, chunk);
    this.written += chunk.length;
  };

  constructor(
    private readonly out: string,
    private readonly stagingFile: string,
  ) {}

  pathOf(relative: string): string {
    return this.out + sep + relative;
  }

  /** Anything else in the way is for `write` to replace or to report. */
  holdsRegularFile(relative: string): boolean {
    try {
      return lstatSync(systemPath(this.pathOf(relative)), { throwIfNoEntry: false })?.isFile() === true;
    } catch {
      return false;
    }
  }

  /** Returns the bytes written. */
  write(relative: string, writer: (sink: Sink) => void): number {
    this.checkFolder(parentOf(relative), true);
    this.written = 0;
    this.descriptor = openSync(this.stagingFile, 'w');
    try {
      writer(this.sink);
    } finally {
      closeSync(this.descriptor);
    }
    renameSync(this.stagingFile, systemPath(this.pathOf(relative)));
    return this.written;
  }

  /** Removes the output of an earlier run, if there is one. */
  remove(relative: string): void {
    try {
      this.checkFolder(parentOf(relative), false);
      const path = systemPath(this.pathOf(relative));
      if (!lstatSync(path).isDirectory()) unlinkSync(path);
    } catch (error) {
      const isAbsent = error instanceof LayoutError || errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
      if (!isAbsent) throw error;
    }
  }

  private checkFolder(relative: string, create: boolean): void {
    if (this.checkedFolders.has(relative)) return;
    this.checkFolder(parentOf(relative), create);
    const path = this.pathOf(relative);
    try {
      if (create) mkdirSync(systemPath(path));
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    if (lstatSync(systemPath(path)).isSymbolicLink()) {
      throw new LayoutError(
        errorAt(startOf(path), {
          code: 'cannot-write',
          message: 'this is a link, and could lead outside the output folder',
        }),
      );
    }
    this.checkedFolders.add(relative);
  }
}

function parentOf(relative: string): string {
  return relative.slice(0, Math.max(0, relative.lastIndexOf('/')));
}
