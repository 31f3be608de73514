// One reading of a batch of headers by a real compiler: the fact for each name, and the files that it came through.

import { basename } from 'node:path';
import type { Declaration } from '../../../src/languages/c/library/facts';
import { Questions } from './constants';
import { findDeclarations } from './declarations';
import { WINDOWS_BASICS, WINDOWS_EXTRAS } from './header-names';
import { expandMacros, macroFact } from './macro-facts';
import { isIdentifier, type Origin, type Preprocessed, parsePreprocessed } from './preprocessed';
import { includeLines, type RealLibrary, runOnEach } from './real-library';
import { askerFor, TypeFacts } from './type-facts';

export type Fact = { macro: string } | { type: Declaration } | { include: string } | { unsure: string };

export interface Entry {
  fact: Fact;
  /** The file that has it, and then those that include that one. */
  files: string[];
  /** For a macro, its definition as it is written. */
  written?: string;
}

/** By key: a type's name, or `#` and a macro's. */
export type Reading = Record<string, Entry>;

/** Our own versions of the compiler's headers have these names. The first of each stands for the whole header. */
const OF_BUILT_IN: readonly [header: string, first: string, all: RegExp][] = [
  ['stddef.h', '#offsetof', /^(?:#offsetof|#unreachable|max_align_t|nullptr_t)$/],
  ['stdarg.h', '#va_start', /^#va_(?:start|arg|end|copy)$/],
  ['stdbool.h', '#__bool_true_false_are_defined', /^#(?:bool|true|false|__bool_true_false_are_defined)$/],
  ['limits.h', '#INT_MAX', /^#(?:CHAR_BIT|(?:[SU]?CHAR|U?(?:SHRT|INT|LONG|LLONG|LONG_LONG))_(?:MIN|MAX))$/],
  ['float.h', '#DBL_MANT_DIG', /^#(?:FLT|L?DBL)_(?!EVAL_METHOD)/],
  ['stdatomic.h', 'atomic_int', /^(?:atomic_\w+|memory_order|enum memory_order|#ATOMIC_\w+_(?:LOCK_FREE|INIT))$/],
  ['emmintrin.h', '__m128i', /^__m\d+\w*$/],
];

/** The compiler's headers that are read as if they were the library's. */
const SHARED_WITH_LIBRARY = /^_*(?:std(?:def|int|arg)|inttypes|limits|vadefs)/;

export function fileName({ path }: Origin, { folders }: RealLibrary): string {
  const folder = folders.find((each) => path.startsWith(`${each}/`));
  return (folder === undefined ? basename(path) : path.slice(folder.length + 1)).toLowerCase();
}

function filesOf(origin: Origin, real: RealLibrary): string[] {
  const files: string[] = [];
  for (let at: Origin | undefined = origin; at?.includer !== undefined; at = at.includer)
    files.push(fileName(at, real));
  return files;
}

function isCompilers({ path }: Origin, real: RealLibrary): boolean {
  return (
    real.compilerFolders.some((folder) => path.startsWith(`${folder}/`)) && !SHARED_WITH_LIBRARY.test(basename(path))
  );
}

function isExtra(files: readonly string[]): boolean {
  const decides = files.find((file) => WINDOWS_EXTRAS.includes(file) || WINDOWS_BASICS.includes(file));
  return decides !== undefined && WINDOWS_EXTRAS.includes(decides);
}

export function writtenForm({ parameters, body }: { parameters: string; body: string }): string {
  return parameters === '' ? body.replace(/[\s()]/g, '') : '()';
}

export async function preprocess(cc: readonly string[], headers: readonly string[]): Promise<Preprocessed> {
  const { text, errors } = await runOnEach([...cc, '-E', '-dD'], [includeLines(headers)]);
  if (errors !== undefined) throw new Error(`${cc.join(' ')}\n${errors.slice(0, 2000)}`);
  return parsePreprocessed(text);
}

export async function read(real: RealLibrary, flags: readonly string[], headers: readonly string[]): Promise<Reading> {
  const cc = [...real.cc, ...flags];
  const source = await preprocess(cc, headers);
  const expansions = await expandMacros(cc, source.macros, source.predefined.keys());
  const questions = new Questions();
  const found = findDeclarations(source, askerFor(questions));
  const enumerators = JSON.stringify([...found.values()].map(({ declaration }) => declaration)).match(/\w+(?==)/g);
  const known = { types: new Set(found.keys()), enumerators: new Set(enumerators) };
  const paths = [...expansions].filter(
    ([name, tokens]) =>
      source.macros.get(name)?.parameters === '' && tokens.every((token) => /^[\w.[\]]+$/.test(token)),
  );
  const reached = new Set(paths.flatMap(([, tokens]) => tokens.filter(isIdentifier)));
  const types = new TypeFacts(found, reached, source.predefined, questions);

  const pending = new Map<string, () => Entry | undefined>();
  const add = (key: string, origin: Origin, ask: () => () => Fact | undefined, written?: string): void => {
    const files = filesOf(origin, real);
    const [header, first] = OF_BUILT_IN.find(([, , all]) => all.test(key)) ?? [];
    if (header !== undefined) {
      if (key === first) pending.set(key, () => ({ fact: { include: header }, files }));
    } else if (isExtra(files)) {
      if (key.startsWith('#')) pending.set(key, () => ({ fact: { unsure: key }, files }));
    } else if (!isCompilers(origin, real)) {
      const answer = ask();
      pending.set(key, () => {
        const fact = answer();
        return fact && { fact, files, written };
      });
    }
  };
  for (const [name, macro] of source.macros) {
    const ask = (): (() => Fact) => {
      const line = macroFact(name, macro, expansions.get(name), known, questions);
      return () => ({ macro: line() });
    };
    add(`#${name}`, macro.origin, ask, writtenForm(macro));
  }
  for (const [name, each] of found) {
    add(name, each.origin, () => {
      const declaration = types.factOf(each);
      return () => {
        const type = declaration();
        return type && { type };
      };
    });
  }
  await questions.settle(cc, includeLines(headers));
  return Object.fromEntries(
    [...pending].flatMap(([key, settle]) => {
      const entry = settle();
      return entry === undefined ? [] : [[key, entry]];
    }),
  );
}
