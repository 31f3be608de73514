// The inputs, from the seeded generator, in a scratch folder on a RAM disk where there is one.

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The built library, as users get it. */
export const library: typeof import('../src') = require('../dist/node/index.js');
export const TARGET = 'x86_64-unknown-linux-gnu';
export const LARGE_COUNT = 100_000;
export const MANY_COUNT = 10_000;
export const SMALL_COUNT = 20;

export const scratch = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'layout-wasm-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function ours(...args: string[]): string[] {
  return [process.execPath, join(__dirname, '../dist/node/cli.js'), ...args];
}

/** With each field on an indented line, as people write them. */
export function program(count: number, index: number = 0): string {
  const text = library.generate({ seed: 1, index, count, odd: 0.03, classic: true, target: TARGET });
  return text.replace(/(?<=(?:struct|union) \{|,) (?=[@_a-z])/g, '\n    ');
}

/** For the output of `--format c`. */
export function withoutAssertions(c: string): string {
  return c.replace(/^(?:_Static_assert|\/\*).*\n/gm, '');
}

export function fileWith(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export function folderOfPrograms(files: number, count: number): string {
  const folder = join(scratch, `${files}-of-${count}`);
  if (existsSync(folder)) return folder;
  mkdirSync(folder);
  for (let index = 0; index < files; index++) writeFileSync(join(folder, `${index}.layout`), program(count, index));
  return folder;
}
