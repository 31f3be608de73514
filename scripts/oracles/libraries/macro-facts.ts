// Turns a library's macros into facts. The compiler expands each in full. What comes out is a number, a name or a few
// words of a declaration, or it agrees with one of our recipes. Anything else is code, and we only note that it exists.

import { INERT, RECIPE, YIELDS } from '../../../src/languages/c/library/facts';
import { HELPERS, RECIPES } from '../../../src/languages/c/library/recipes';
import { type Questions, spellConstant } from './constants';
import { ATTRIBUTE_WORDS, IDLE_WORDS, QUALIFIERS, TAG_WORDS, TYPE_WORDS } from './declarations';
import { afterBrackets, isIdentifier, type RawMacro, splitAtCommas, tokenise } from './preprocessed';
import { memo, runOnEach, textOfFile } from './real-library';

/** These differ between the compilers or the versions of one target, so a fact names them. */
const SYMBOLIC =
  /^__(?:U?INT_FAST\d+_MAX__|WCHAR_MAX__|ENVIRONMENT_\w+|ANDROID_(?:API|MIN_SDK_VERSION)__|LINE__|FILE__|COUNTER__)$/;
const BEARS_ON_LAYOUT = /^_*(?:aligned|align|packed|mode|vector_size|ms_struct|gcc_struct|counted_by)_*$/;
/** These take a language of their own, and never change a layout. */
const ONLY_ADVISES = /AVAILAB|DEPRECATED|^API_OBSOLETED|^__API_OBSOLETED/;
const MAX_WORDS = 10;
const MAX_STRING_LENGTH = 40;
const PARAMETERS = 'abcdefghijklmnopqrstuvwxyz';
const PARAMETER = /__parameter_(\w)__/;

/** The names that a library declares. */
export interface Known {
  types: ReadonlySet<string>;
  enumerators: ReadonlySet<string>;
}

function parametersOf({ parameters }: RawMacro): string[] {
  const list = parameters
    .slice(1, -1)
    .split(',')
    .filter((name) => name.trim() !== '');
  return list.map((name, index) => (name.endsWith('...') ? '...' : PARAMETERS[index]));
}

export async function expandMacros(
  cc: readonly string[],
  macros: ReadonlyMap<string, RawMacro>,
  predefined: Iterable<string>,
): Promise<Map<string, string[]>> {
  let source = '';
  for (const name of [...predefined, '__LINE__', '__FILE__', '__COUNTER__'])
    if (SYMBOLIC.test(name)) source += `#undef ${name}\n`;
  for (const [name, { parameters, body }] of macros) source += `#define ${name}${parameters} ${body}\n`;
  for (const [name, macro] of macros) {
    const list = parametersOf(macro).map((each) => `__parameter_${each === '...' ? '_' : each}__`);
    const isBalanced = macro.body.split('(').length === macro.body.split(')').length;
    if (isBalanced) source += `@"${name}" ${name}${macro.parameters && `(${list.join(',')})`}\n`;
  }
  // Some refuse these arguments, and the rest are expanded all the same.
  const { text } = await runOnEach([...cc, '-E', '-P'], [source]);
  const expansions = new Map<string, string[]>();
  for (const [, name, expansion] of text.matchAll(/^\s*@"([\w$]+)"((?:.|\n(?!\s*@"))*)/gm))
    expansions.set(name, tokenise(expansion.replace(/^\s*#\s*pragma (?!pack).*/gm, '')));
  return expansions;
}

function join(tokens: readonly string[]): string {
  return tokens.join(' ').replace(/ (?=[^\w\s"'.-])|(?<=[^\w\s"'-]) /g, '');
}

/** Splits off the attributes, and keeps those that can change a layout, or that the caller names. */
function withoutIdleAttributes(tokens: readonly string[]): { words: string[]; kept: string[] } {
  const words: string[] = [];
  const kept: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const word = tokens[at];
    if (word === '[' && tokens[at + 1] === '[' && !tokens.includes(':')) {
      at = afterBrackets(tokens, at) - 1;
      continue;
    }
    if (!ATTRIBUTE_WORDS.has(word) || tokens[at + 1] !== '(') {
      words.push(word);
      kept.push(word);
      continue;
    }
    const end = afterBrackets(tokens, at + 1);
    const isDouble = word.startsWith('__attr') && tokens[at + 2] === '(';
    const [open, close] = isDouble ? ['((', '))'] : ['(', ')'];
    const items = splitAtCommas(tokens.slice(at + 1 + open.length, end - close.length)).filter(
      ([name = '']) => word === '_Alignas' || BEARS_ON_LAYOUT.test(name) || (PARAMETER.test(name) && !/asm/.test(word)),
    );
    for (const item of items) kept.push(word, ...open, ...item, ...close);
    at = end - 1;
  }
  return { words, kept };
}

function withParameters(token: string): string | undefined {
  const parts = token.split(new RegExp(`(${PARAMETER.source.replace(/[()]/g, '')})`)).filter((part) => part !== '');
  const named = parts.map((part) => part.replace(PARAMETER, (_, name) => (name === '_' ? '__VA_ARGS__' : name)));
  if (parts.length === 1) return named[0];
  if (parts.length === 3 && parts[0] === '"' && parts[2] === '"') return `__lw_quote(${named[1]})`;
  return parts.length === 2 && !token.includes('"') ? `__lw_paste(${named.join(',')})` : undefined;
}

function isDeclarationWord(token: string, previous: string | undefined, { types }: Known): boolean {
  return (
    [TYPE_WORDS, IDLE_WORDS, QUALIFIERS, TAG_WORDS, types].some((set) => set.has(token)) ||
    TAG_WORDS.has(previous ?? '') ||
    /^(?:typedef|__ptr32|__ptr64|__builtin_va_list)$/.test(token)
  );
}

/** The expansion itself, where it is a literal, a name, a path to a member, or a few words of a declaration. */
function spelling(tokens: readonly string[], macro: RawMacro, known: Known): string | undefined {
  const { words, kept } = withoutIdleAttributes(tokens);
  const text = join(words);
  const isLiteral = /^\(*-?(?:\.?\d[\w.]*(?:(?<=[eEpP])[+-]\w+)?|L?'[^']*')\)*$/.test(text);
  // One that has parameters may have asked the compiler about them.
  if (isLiteral) return macro.parameters === '' || /^\(?\w+\)?$/.test(macro.body) ? text : undefined;
  if (words.length > 0 && words.every((word) => /^L?"/.test(word) && !PARAMETER.test(word)))
    return text.length <= MAX_STRING_LENGTH ? text : undefined;
  const isPath = macro.parameters === '' && /^[\w$]+(?: ?\. ?\w+|\[\d+\])*$/.test(text);
  const hasSymbol = words.some((word) => SYMBOLIC.test(word));
  const isPlain = (word: string, index: number): boolean =>
    isDeclarationWord(word, words[index - 1], known) ||
    PARAMETER.test(word) ||
    /^[*(),[\]0]$/.test(word) ||
    (hasSymbol && (SYMBOLIC.test(word) || /^[\d+-]/.test(word))) ||
    (index === 0 && /^(?:_Static_assert|_Alignof|__alignof__?|__typeof__?|sizeof)$/.test(word));
  if (!isPath && (words.length > MAX_WORDS || !words.every(isPlain))) return undefined;
  const named = kept.map(withParameters);
  return named.every((word) => word !== undefined) ? join(named) : undefined;
}

function mayBeInteger(tokens: readonly string[], known: Known): boolean {
  const isFit = (token: string, index: number): boolean =>
    isIdentifier(token)
      ? isDeclarationWord(token, tokens[index - 1], known) ||
        known.enumerators.has(token) ||
        /^(?:sizeof|_Alignof|__alignof(?:__)?|__builtin_offsetof)$/.test(token) ||
        /^(?:\.|->|,)$/.test(tokens[index - 1] ?? '')
      : !/^[{};=@#]$/.test(token) && (!/^L?"/.test(token) || tokens.includes('sizeof'));
  const hasOperand = tokens.some(
    (token) => /^\d|^L?'|sizeof|lignof|offsetof/.test(token) || known.enumerators.has(token),
  );
  const isList = splitAtCommas(tokens).length > 1 || tokens[0] === '[';
  return tokens.length > 1 && hasOperand && !isList && tokens.every(isFit);
}

/** Asks what it takes to know the index of the way that agrees with the macro. */
function tryRecipe(name: string, questions: Questions): () => number {
  const { ways = [], checks = [] } = RECIPES.get(name) ?? {};
  const ask = (macro: string): number[] => checks.map((check) => questions.ask(check.replaceAll('$', macro)));
  const real = ask(name);
  const ours = ways.map((way, index) => {
    questions.prelude += `#define __lw_${name}_${index}${way}\n`;
    return ask(`__lw_${name}_${index}`);
  });
  const agrees = (first: number, second: number): boolean => {
    const [ourAnswer, answer] = [questions.answer(first), questions.answer(second)];
    return answer !== undefined && ourAnswer?.value === answer.value && ourAnswer.type === answer.type;
  };
  return () => ours.findIndex((asked) => asked.every((question, index) => agrees(question, real[index])));
}

const testedNames = new Map<string, Set<string>>();

/** Whether its file looks for an earlier definition. */
function yields(name: string, { origin: { path } }: RawMacro): boolean {
  const tests = (): string[] =>
    Array.from(textOfFile(path).matchAll(/(?:ifndef\s+|!\s*defined[\s(]+)(\w+)/g), ([, tested]) => tested);
  return memo(testedNames, path, () => new Set(tests())).has(name);
}

/** Asks its questions now, and gives the macro's line once they have been answered. */
export function macroFact(
  name: string,
  macro: RawMacro,
  expansion: readonly string[] | undefined,
  known: Known,
  questions: Questions,
): () => string {
  const mark = yields(name, macro) ? YIELDS : '';
  const isFunction = macro.parameters !== '';
  const inert = `${mark}${name}${isFunction ? '()' : ''} ${INERT}`;
  const spelt = expansion && spelling(expansion, macro, known);
  const head = `${mark}${name}${isFunction ? `(${parametersOf(macro).join(',')})` : ''}`;
  const line = spelt === undefined ? inert : `${head} ${spelt}`;
  if (isFunction && ONLY_ADVISES.test(name)) return () => `${mark}${name}(...) `;
  const isStatement = expansion?.[0] === '(' && expansion[1] === '{';
  if (isFunction && !isStatement && RECIPES.has(name)) {
    if (questions.prelude === '') questions.prelude = HELPERS;
    const found = tryRecipe(name, questions);
    return () => (found() < 0 ? line : `${mark}${name} ${RECIPE}${found()}`);
  }
  const isSettled = spelt !== undefined && (!/\w\)|sizeof|lignof/.test(spelt) || /^\(*-?[\d.]|__/.test(spelt));
  if (isFunction || isSettled || expansion === undefined || !mayBeInteger(expansion, known)) return () => line;
  const question = questions.ask(name);
  return () => {
    const constant = questions.answer(question);
    return constant === undefined ? line : `${head} ${spellConstant(constant)}`;
  };
}
