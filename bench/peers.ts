// The programs that we are measured against, where this machine has them.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function runs(program: string | undefined): string | undefined {
  return program !== undefined && spawnSync(program, ['--version']).status === 0 ? program : undefined;
}

export const cly = runs(process.env.CLY);
export const clang = runs('clang-22');
export const gnuTime = runs('time');
/** Playwright wants the whole path. */
export const browser = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
export const mingwHeaders = ['/usr/x86_64-w64-mingw32/include'].find(existsSync);
export const linuxHeaders = ['/usr/include/linux'].find(existsSync);

export const DUMP_LAYOUTS = ['-w', '-fsyntax-only', '-Xclang', '-fdump-record-layouts-complete'];

export const leftOut: string[] = [
  ...(cly === undefined ? ['cly (set CLY to the path of its binary)'] : []),
  ...(clang === undefined ? ['Clang (clang-22 is not installed)'] : []),
  ...(gnuTime === undefined ? ['peak memory (GNU time is not installed)'] : []),
  ...(browser === undefined ? ['the playground (Chromium is not installed)'] : []),
  ...(mingwHeaders === undefined ? ["windows.h (MinGW's headers are not installed)"] : []),
  ...(linuxHeaders === undefined ? ["the batch of headers (Linux's are not installed)"] : []),
];
