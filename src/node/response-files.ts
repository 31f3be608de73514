// `@FILE`: more words for a command line, read from a file as GCC reads them.

import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { sourceBytes } from '../base/source/decode';
import { FileReader, fileProblem } from './files';

/** GCC's limit too. It also stops files that each name the next one twice. */
const MAX_FILES = 2000;

/** White space parts words. Quotes of either kind keep one together, and a backslash takes the next character as it is. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let closingQuote: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (closingQuote === undefined && ' \t\n\v\f\r'.includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    word ??= '';
    if (character === '\\') word += text[++at] ?? '';
    else if (character === closingQuote) closingQuote = undefined;
    else if (closingQuote === undefined && (character === '"' || character === "'")) closingQuote = character;
    else word += character;
  }
  return word === undefined ? words : [...words, word];
}

/** Puts each file's words in place of `@FILE`. `locate` turns a name into a path, for a command that ran in another folder. */
export function expandResponseFiles(
  words: readonly string[],
  locate: (name: string) => string = (name) => name,
): string[] {
  let count = 0;
  const expand = (list: readonly string[], open: readonly string[]): string[] =>
    list.flatMap((word) => {
      if (!/^@./.test(word)) return word;
      const path = locate(word.slice(1));
      if (open.includes(path)) refuse(path, 'this response file names itself, directly or through another');
      if (++count > MAX_FILES) refuse(path, `more than ${MAX_FILES} response files are named`);
      return expand(splitWords(readText(path)), [...open, path]);
    });
  return expand(words, []);
}

function refuse(path: string, message: string): never {
  throw new LayoutError(errorAt(startOf(path), { code: 'cannot-read', message }));
}

function readText(path: string): string {
  try {
    return new TextDecoder().decode(sourceBytes(new FileReader().readPath(path), path));
  } catch (error) {
    throw new LayoutError(fileProblem(error, 'read', path));
  }
}
