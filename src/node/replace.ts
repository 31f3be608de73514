// Replaces a user's file in one step, so that a failure leaves the old one whole.

import { chmodSync, closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LayoutError } from '../diagnostics/diagnostic';
import { fileProblem, writeAll } from './files';

/** Follows a link, and keeps the file's permissions. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  let temporary: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (old !== undefined && !old.isFile()) {
      writeAndClose(openSync(path, 'w'), bytes, false);
      return;
    }
    const real = old === undefined ? path : realpathSync(path);
    const name = join(dirname(real), `.layout-wasm-${process.pid}-${Math.random().toString(36).slice(2)}`);
    const descriptor = openSync(name, 'wx');
    temporary = name;
    writeAndClose(descriptor, bytes, true);
    if (old !== undefined) chmodSync(temporary, old.mode);
    renameSync(temporary, real);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw new LayoutError(fileProblem(error, 'write', path));
  }
}

function writeAndClose(descriptor: number, bytes: Uint8Array, sync: boolean): void {
  try {
    writeAll(descriptor, bytes);
    if (sync) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
