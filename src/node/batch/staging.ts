// The folder under OUT where files are written before they get their final names.

import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../files';

/** The name says whose it is, so that a later run can clear up after one that was killed. */
export function createStaging(out: string): string {
  mkdirSync(out, { recursive: true });
  const prefix = `.staging-${hostname().replace(/\W/g, '')}-`;
  for (const name of readdirSync(out)) {
    const owner = name.startsWith(prefix) ? Number.parseInt(name.slice(prefix.length), 10) : 0;
    if (owner > 0 && !isRunning(owner)) removeStaging(join(out, name));
  }
  return mkdtempSync(join(out, `${prefix}${process.pid}-`));
}

export function removeStaging(staging: string): void {
  try {
    rmSync(staging, { recursive: true, force: true, maxRetries: 3, retryDelay: 5 });
  } catch {
    // It holds nothing under a final name, and the next run will try again.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
