// Reads one input of a command.

import { LANGUAGES } from '../base/arguments';
import { LayoutError } from '../base/diagnostics/diagnostic';
import type { Language } from '../base/options';
import { nameOfInput } from '../node/chunks';
import { looksLikeC } from '../node/file-kinds';
import { errorCode, FileReader, fileProblem } from '../node/files';
import type { Arguments } from './command';

/** The names that a pipe goes by, as with `<(gcc -E a.h)`. */
const PIPE_NAME = /^\/(?:dev\/stdin|(?:dev|proc\/self)\/fd\/\d+)$/;

export interface NamedSource {
  source: Uint8Array;
  fileName: string;
  /** Undefined where the name decides. */
  lang: Language | undefined;
  isHeader: boolean;
}

/** Reads a file, or standard input for `-` or no path. */
export function readInput(path: string | undefined, args: Arguments): NamedSource {
  const isStdin = path === undefined || path === '-';
  const fileName = nameOfInput(path ?? '-');
  const lang = args.choice('lang', LANGUAGES);
  try {
    const reader = new FileReader();
    const source = isStdin ? reader.read(0, fileName) : reader.readPath(path);
    const isPiped = isStdin || PIPE_NAME.test(path);
    return { source, fileName, lang, isHeader: isPiped && lang === undefined && looksLikeC(source) };
  } catch (error) {
    const hint = errorCode(error) === 'EISDIR' ? { hint: 'show, check and batch take folders' } : {};
    throw new LayoutError({ ...fileProblem(error, 'read', fileName), ...hint });
  }
}
