// Reads a file or a pipe of any length, a piece at a time.

import { closeSync, fstatSync, openSync } from 'node:fs';
import { LayoutError } from '../base/diagnostics/diagnostic';
import { fileProblem, noteRead, readSome } from './files';
import { systemPath } from './names';

const CHUNK_BYTES = 1 << 16;

export interface Reading {
  /** `-` is standard input. */
  path: string;
  /** Called before each read, which may wait. */
  onWait(): void;
  /** Called once, with the size of a file that can seek. It returns where to start. */
  seek?(size: number): number;
}

export function nameOfInput(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

/** Each chunk is lent until the next is asked for. */
export function* byteChunks({ path, onWait, seek }: Reading): Iterable<Uint8Array> {
  const attempt = <Result>(call: () => Result): Result => {
    try {
      return call();
    } catch (error) {
      throw new LayoutError(fileProblem(error, 'read', nameOfInput(path)));
    }
  };
  const descriptor = path === '-' ? 0 : attempt(() => openSync(systemPath(path), 'r'));
  try {
    noteRead(descriptor);
    const stats = path === '-' ? undefined : fstatSync(descriptor);
    // The files of /proc say that they are empty.
    let position = stats?.isFile() && stats.size > 0 ? (seek?.(stats.size) ?? null) : null;
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (;;) {
      onWait();
      const count = attempt(() => readSome(descriptor, buffer, 0, position));
      if (count === 0) return;
      if (position !== null) position += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    if (path !== '-') closeSync(descriptor);
  }
}
