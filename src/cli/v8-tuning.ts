// A run of a second or two is over before much of its optimised code has paid for itself, and the threads that make that
// code take the processor from the one that parses. With less inlining they are done in a third of the time.
// The library leaves its host's flags alone.

import { statSync } from 'node:fs';

const MEBIBYTE = 2 ** 20;

/** It is measured only for this V8, which has no tier between its baseline compiler and its best. */
const SUITS_THIS_V8 = process.versions.v8.startsWith('11.') && !process.versions.bun;

/** Call this before any bundle is loaded. Returns the budget that it has set, if any, which then needs other bytecode. */
export async function limitInlining(words: readonly string[]): Promise<number | undefined> {
  const budget = SUITS_THIS_V8 ? budgetFor(words) : undefined;
  if (budget !== undefined)
    (await import('node:v8')).setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${budget}`);
  return budget;
}

/** On long C and in a batch the better code wins. A short layout file is done before anything is optimised. */
function budgetFor(words: readonly string[]): number | undefined {
  if (words.includes('batch')) return undefined;
  const headers = words.filter((word) => /^[^-].*\.(?:[hci](?:pp|xx)?|cc|hh)$/i.test(word));
  if (headers.length > 0) return headers.some(isLong) ? undefined : 150;
  return words.some((word) => !word.startsWith('-') && isLong(word)) ? 300 : undefined;
}

function isLong(path: string): boolean {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) >= MEBIBYTE;
  } catch {
    return false;
  }
}
