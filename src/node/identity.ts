// What a path is, where a path that cannot be looked at is for a later read or write to report.

import type { Stats } from 'node:fs';
import { statOf } from './names';

export function statIfAny(path: string): Stats | undefined {
  try {
    return statOf(path);
  } catch {
    return undefined;
  }
}

/** Whether both are one regular file, under any of its names. */
export function isSameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}
