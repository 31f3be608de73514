// Replaces a user's file so that a failure leaves it whole, and so that only its contents change.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { fileProblem, withFile, writeAll } from './files';
import { statIfAny } from './identity';
import { realPath, statOf, systemPath } from './names';

const ANY_WRITE_BIT = 0o222;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Follows a link, and keeps the file's permissions, owner and hard links. A read-only file is left alone. */
function replaceFile(path: string, bytes: Uint8Array): void {
  try {
    const old = statOf(path);
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (old !== undefined && !old.isFile()) withFile(path, 'w', (descriptor) => writeAll(descriptor, bytes));
    else if (old === undefined) writeBeside(path, bytes, undefined);
    else {
      checkWritable(path, old);
      writeBeside(realPath(path), bytes, old);
    }
  } catch (error) {
    throw new LayoutError(fileProblem(error, 'write', path));
  }
}

/** The same, but an interrupt ends the process only once the file is whole and its temporary copy gone. */
export async function replaceFileDespiteSignals(path: string, bytes: Uint8Array): Promise<void> {
  let caught: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    caught ??= signal;
  };
  // A pipe or a device has no copy, and may keep us waiting for good.
  const held = statIfAny(path)?.isFile() === false ? [] : STOP_SIGNALS;
  for (const signal of held) process.on(signal, hold);
  try {
    replaceFile(path, bytes);
  } finally {
    // Node hears of signals once in each turn of its loop, and this turn may be past that point.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    for (const signal of held) process.off(signal, hold);
    if (caught !== undefined) process.kill(process.pid, caught);
  }
}

/** A rename asks only the folder for permission, and root is refused nothing. */
function checkWritable(path: string, { mode }: Stats): void {
  if ((mode & ANY_WRITE_BIT) === 0) {
    const message = 'this file is read-only, so it is left as it is';
    throw new LayoutError(errorAt(startOf(path), { code: 'cannot-write', message, hint: 'make it writable first' }));
  }
  accessSync(systemPath(path), constants.W_OK);
}

/** The new file takes the old one's name in one step. Where it cannot stand in for it, it is only a safety copy. */
function writeBeside(path: string, bytes: Uint8Array, old: Stats | undefined): void {
  const copy = systemPath(join(dirname(path), `.layout-wasm-${process.pid}-${Math.random().toString(36).slice(2)}`));
  const descriptor = openSync(copy, 'wx', old === undefined ? 0o666 : 0o600);
  try {
    let standsIn: boolean;
    try {
      writeAll(descriptor, bytes);
      standsIn = old === undefined || (old.nlink === 1 && takeIdentity(descriptor, old));
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (standsIn) renameSync(copy, systemPath(path));
    else overwrite(path, bytes, old?.size ?? 0);
  } finally {
    rmSync(copy, { force: true });
  }
}

function takeIdentity(descriptor: number, { uid, gid, mode }: Stats): boolean {
  try {
    fchownSync(descriptor, uid, gid);
    fchmodSync(descriptor, mode);
    return true;
  } catch {
    return false;
  }
}

/** The file grows first, so that a full disk shows before any old byte is gone. */
function overwrite(path: string, bytes: Uint8Array, oldLength: number): void {
  withFile(path, 'r+', (descriptor) => {
    try {
      withFile(path, 'a', (end) => writeAll(end, bytes.subarray(oldLength)));
    } catch (error) {
      ftruncateSync(descriptor, oldLength);
      throw error;
    }
    writeAll(descriptor, bytes.subarray(0, oldLength));
    ftruncateSync(descriptor, bytes.length);
    fsyncSync(descriptor);
  });
}
