// The words of a command line that are not plainly ours: a compiler's flags, response files and slips.

import { existsSync } from 'node:fs';
import { quote } from '../base/diagnostics/escape';
import { nearestNames } from '../base/diagnostics/nearest';
import { expandResponseFiles } from '../node/response-files';
import { TargetError } from '../targets/catalog';
import { flagLength } from '../targets/compiler-flags/words';
import { resolveTarget } from '../targets/resolve';
import type { Flag } from './command';
import { MissingValueError, UsageError } from './usage-error';

/** Compilers spell these with one dash. */
const ALSO_COMPILERS = /^-(?:target|include)$/;
/** To a compiler, `-xyz` would name the language `yz`. */
const NO_LANGUAGE = /^-x(?!$|c|objective-c|assembler|none)/;

/** The words of `@FILE`, whose path joins `paths`. Undefined if the word is itself a file's name, as in `@scope/a.h`. */
export function responseWords(word: string, paths: string[]): string[] | undefined {
  if (word === '@' || existsSync(word)) return undefined;
  return expandResponseFiles([word], (path) => {
    paths.push(path);
    return path;
  });
}

/** How many words the compiler's flag at `at` takes, or 0. `-format` is no such flag, but ours with a dash too few. */
export function compilerFlagLength(words: readonly string[], at: number, ours: readonly Flag[]): number {
  const [written] = words[at].split('=', 1);
  if (!ALSO_COMPILERS.test(written) && ours.some(({ name }) => written === `-${name}`)) return 0;
  if (NO_LANGUAGE.test(written)) return 0;
  const length = flagLength(words, at);
  if (at + length > words.length) throw new MissingValueError(`${words[at]} needs a value`);
  return length;
}

/** Whether the rest of a word belongs to the short option that it starts with: in `-oout.h` it does, and in `-output` not. */
export function joinsValue({ name }: Flag, rest: string): boolean {
  if (name === 'target') return isTarget(rest);
  return name === 'help' || name === 'version' ? /^[hV]+$/.test(rest) : /^[^=]*[./]/.test(rest);
}

function isTarget(target: string): boolean {
  try {
    resolveTarget({ target });
    return true;
  } catch (error) {
    if (error instanceof TargetError) return false;
    throw error;
  }
}

export function unknownOption(word: string, ours: readonly Flag[]): UsageError {
  const typed = word.replace(/^-+|=.*/gs, '');
  const names = ours.map(({ name }) => name);
  const [nearest] =
    typed.length < 3 ? [] : [...nearestNames(typed, names), ...names.filter((name) => name.startsWith(typed))];
  return new UsageError(`unknown option ${quote(word)}${nearest ? `; did you mean '--${nearest}'?` : ''}`);
}
