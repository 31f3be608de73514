// Reads and writes files for the CLI and for batches, and words what goes wrong.

import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { type Diagnostic, errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { MAX_INPUT_BYTES } from '../base/limits';
import { checkInputSize } from '../base/source/decode';
import { roomWithMargins, sourceIn } from '../base/source/margins';
import { systemPath } from './names';

const FIRST_BUFFER_BYTES = 1 << 16;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ELOOP: 'its links form a loop',
  ENOSPC: 'no space left on the disk',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for its file system or limit',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Words a failed system call. Any other error is a bug, and is thrown on. */
export function fileProblem(error: unknown, action: 'read' | 'write', file: string): Diagnostic {
  if (error instanceof LayoutError) return error.diagnostic;
  const code = errorCode(error);
  if (code === undefined) throw error;
  const message = `cannot ${action} this: ${REASONS[code] ?? (error as Error).message} (${code})`;
  return errorAt(startOf(file), { code: `cannot-${action}`, message });
}

export function withFile<Result>(path: string, flags: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(systemPath(path), flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A pipe that is not ready would otherwise make a synchronous call spin. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

let readListener: ((descriptor: number) => void) | undefined;

/** Lets a command learn of every file that it reads, also of those that an input includes. */
export function onEveryRead(listener: (descriptor: number) => void): void {
  readListener = listener;
}

export function noteRead(descriptor: number): void {
  readListener?.(descriptor);
}

/** Reads whole inputs into one buffer, which the next read overwrites. It stops at the size limit. */
export class FileReader {
  private buffer: Uint8Array = new Uint8Array(FIRST_BUFFER_BYTES);

  /** `isRegular` promises that a short read means the end, which saves a system call. */
  readPath(path: string, isRegular: boolean = false): Uint8Array {
    return withFile(path, 'r', (descriptor) => this.read(descriptor, path, isRegular));
  }

  read(descriptor: number, name: string, isRegular: boolean = false): Uint8Array {
    noteRead(descriptor);
    let length = 0;
    for (;;) {
      if (length === this.buffer.length) this.grow(descriptor, name);
      const count = readSome(descriptor, this.buffer, length);
      length += count;
      if (length < FIRST_BUFFER_BYTES && (count === 0 || isRegular)) return this.buffer.subarray(0, length);
      // Only a buffer that has grown gets this far, and only a long source is worth not copying.
      if (count === 0) return sourceIn(this.buffer, length);
    }
  }

  private grow(descriptor: number, name: string): void {
    const wanted = Math.max(fstatSync(descriptor).size, this.buffer.length);
    checkInputSize(wanted, name);
    const larger = roomWithMargins(Math.min(Math.max(wanted, this.buffer.length * 2), MAX_INPUT_BYTES) + 1);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

export function readSome(descriptor: number, buffer: Uint8Array, at: number, position: number | null = null): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, at, buffer.length - at, position);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** Node takes less than 2 GiB in one call. */
const MAX_WRITE_BYTES = 2 ** 30;

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written, Math.min(bytes.length - written, MAX_WRITE_BYTES));
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}
