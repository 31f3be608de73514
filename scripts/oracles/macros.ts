// Asks a compiler what it predefines.

import { execFileSync } from 'node:child_process';

/** By name, each with the rest of its `#define`. */
export type Macros = Map<string, string>;

export function preprocess([program, ...words]: readonly string[], source: string): string {
  const options = { input: source, encoding: 'utf8', maxBuffer: 1 << 30, stdio: 'pipe' } as const;
  return execFileSync(program, [...words, '-w', '-E', '-P', '-xc', '-'], options);
}

export function macrosOf(command: readonly string[], source: string = ''): Macros {
  // An old GCC lists `__has_include` as a macro, and we have our own.
  const lines = preprocess([...command, '-dM'], source).matchAll(/^#define (?!__has_include)(\w+)(.*?) *$/gm);
  return new Map(Array.from(lines, ([, name, rest]) => [name, rest]));
}
