// A run on C headers is over before much of its optimised code has paid for itself, and the threads that make that code
// take the processor from the one that parses. With less inlining they are done in a third of the time.
// `npm run bench -- header` shows that this pays. The library leaves its host's flags alone.

import { statSync } from 'node:fs';

const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=150';
/** From here on, the better code wins. */
const LONG_INPUT_BYTES = 2 ** 20;

/** It is measured only for this V8, which has no tier between its baseline compiler and its best. */
const SUITS_THIS_V8 = process.versions.v8.startsWith('11.') && !process.versions.bun;

/** Call this before any bundle is loaded. Returns whether it has changed a flag, which then needs other bytecode. */
export function tuneForHeaders(words: readonly string[]): boolean {
  const headers = words.filter((word) => /^[^-].*\.[hci]$/i.test(word));
  if (!SUITS_THIS_V8 || headers.length === 0 || words.includes('batch') || headers.some(isLong)) return false;
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString(LESS_INLINING);
  return true;
}

function isLong(path: string): boolean {
  try {
    return statSync(path).size >= LONG_INPUT_BYTES;
  } catch {
    return false;
  }
}
