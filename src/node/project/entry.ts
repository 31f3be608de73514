// One entry of a compilation database, and its command as words.

import { isAbsolute } from 'node:path';
import { splitWords } from '../response-files';

export interface Entry {
  /** Where the command ran. */
  directory: string;
  file: string;
  command: string | readonly string[];
}

const DRIVE = /^[A-Za-z]:[\\/]/;
const WINDOWS_PROGRAM = /^\s*"?(?:[A-Za-z]:[\\/]|(?:[^\s"]*[\\/])?cl\b|[^\s"]*\.exe\b)/i;

/** A path as a command in `directory` meant it. A `..` stays, since what it cancels may be a link. */
export function pathIn(directory: string, path: string): string {
  const forward = path.replaceAll('\\', '/');
  if (isAbsolute(forward) || DRIVE.test(forward)) return forward;
  return forward === '.' ? directory : `${directory.replace(/\/$/, '')}/${forward.replace(/^\.\//, '')}`;
}

export function wordsOf({ directory, command }: Entry): readonly string[] {
  if (typeof command !== 'string') return command;
  return DRIVE.test(directory) || WINDOWS_PROGRAM.test(command) ? splitWindowsWords(command) : splitWords(command);
}

/** As a Windows program splits its command line: only `"` quotes, and a backslash is special only before one. */
export function splitWindowsWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [piece] of text.matchAll(/\\*"|\\+|\s+|[^\\"\s]+/g)) {
    if (/^\s/.test(piece) && !isQuoted) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (piece.endsWith('"')) {
      const isEscaped = piece.length % 2 === 0;
      word = `${word ?? ''}${'\\'.repeat((piece.length - 1) >> 1)}${isEscaped ? '"' : ''}`;
      if (!isEscaped) isQuoted = !isQuoted;
    } else word = (word ?? '') + piece;
  }
  return word === undefined ? words : [...words, word];
}
