// Sizes a declaration up from its tokens alone. Most declare functions, and those are passed over without a look at
// their types, which may well be beyond us.

import { NONE } from '../../../../assembly/schema';
import { isArithmeticWord } from '../../c/parser/arithmetic-types';
import type { Kind } from '../../c/tokens/kinds';
import type { Reading } from '../reading';
import { ClassScope } from '../scopes';
import { startsIndirection } from './declarators';
import { nameLoggerOf } from './name-logger';
import type { CppParser } from './parser';
import { afterAttributes, afterPath, afterToken, glanceAt, namesOfPath } from './skipping';

export const enum Says {
  Virtual = 1,
  Friend = 2,
  Static = 4,
  Typedef = 8,
  Explicit = 16,
  Const = 32,
}

export interface Outline {
  /** `macro` is an undeclared name with arguments, and `type` defines or declares a class or an enum. */
  form: 'function' | 'constructor' | 'destructor' | 'operator' | 'macro' | 'type' | 'other';
  says: number;
  /** Where its last path starts, and where the last name in that is. */
  path: number;
  name: number;
  /** For a function: the `(` of its parameters. For a type: its keyword. */
  opening: number;
  /** The first name in it that is a word too many, and so is likely a macro that we were not given. */
  stray: number;
}

const SAYINGS: Partial<Record<Kind, Says>> = {
  virtual: Says.Virtual,
  friend: Says.Friend,
  typedef: Says.Typedef,
  explicit: Says.Explicit,
  const: Says.Const,
};
// biome-ignore format: a table
const PASSED = new Set<Kind>([
  'inert', 'const', 'volatile', 'extern', 'typedef', '__extension__', 'virtual', 'friend', 'explicit', 'typename',
  'pointerWidth', 'addressSpace', 'string', '...',
]);

export function isFunction({ form }: Outline): boolean {
  return form !== 'macro' && form !== 'type' && form !== 'other';
}

export function isTypeKeyword(kind: Kind): boolean {
  return kind === 'class' || kind === 'struct' || kind === 'union' || kind === 'enum';
}

export function outlineOf(reading: Reading, start: number): Outline {
  const { tape } = reading;
  const outline: Outline = { form: 'other', says: 0, path: NONE, name: NONE, opening: NONE, stray: NONE };
  /** Types and names. */
  let words = 0;
  let firstPath = NONE;
  let hasBuiltin = false;
  let followsName = false;
  let groupHasPointer = false;
  const end = (form: Outline['form'], opening: number, mostWords: number): Outline =>
    Object.assign(outline, { form, opening, stray: words > mostWords ? firstPath : NONE });

  for (let index = afterAttributes(tape, start); ; index = afterAttributes(tape, index)) {
    const kind = tape.kind(index);
    if (PASSED.has(kind)) {
      const known = kind === 'inert' ? tape.known(index) : undefined;
      outline.says |= SAYINGS[kind] ?? (known === 'static' ? Says.Static : known === 'constexpr' ? Says.Const : 0);
      index = kind === 'explicit' && tape.kind(index + 1) === '(' ? tape.afterGroup(index + 1) : index + 1;
    } else if (isArithmeticWord(kind) || kind === '__auto_type') {
      words += Number(!hasBuiltin);
      hasBuiltin = true;
      followsName = false;
      index++;
    } else if (kind === '*' || kind === '&' || kind === '&&' || kind === '^') {
      groupHasPointer = true;
      followsName = false;
      index++;
    } else if (kind === 'typeof' || kind === '_Atomic' || kind === '_BitInt') {
      words++;
      index = tape.kind(index + 1) === '(' ? tape.afterGroup(index + 1) : index + 1;
    } else if (isTypeKeyword(kind)) {
      if (headOf(reading, index).next !== 'declarator') return end('type', index, 0);
      index++;
    } else if (kind === 'operator') {
      outline.name = index;
      return end('operator', operatorParameters(reading, index), 1);
    } else if (
      kind === 'name' &&
      tape.kind(index + 1) === '(' &&
      /^__(?:lw_opaque|underlying_type)$/.test(tape.text(index))
    ) {
      words++;
      index = tape.afterGroup(index + 1);
    } else if (kind === 'name' || kind === '::' || kind === '~' || kind === 'decltype') {
      const after = afterPath(reading, index);
      if (tape.kind(after) === '::') {
        // A class's name before `::*` or `::operator`.
        index = after + 1;
        continue;
      }
      if (after === index) return outline;
      if (firstPath === NONE) firstPath = index;
      outline.path = index;
      outline.name = after === index + 1 ? index : (namesOfPath(reading, index, after).at(-1) ?? NONE);
      followsName = kind !== 'decltype' || tape.kind(after - 1) !== ')';
      words++;
      index = after;
    } else if (kind === ')') {
      // In `int (max)()` the parentheses only keep a macro away.
      followsName &&= !groupHasPointer;
      if (!followsName) return outline;
      index++;
    } else if (kind !== '(') {
      return outline;
    } else if (!followsName || groupsPointer(reading, index)) {
      groupHasPointer = followsName = false;
      index++;
    } else if (tape.kind(outline.name - 1) === '~') {
      return end('destructor', index, 1);
    } else if (namesConstructor(reading, outline)) {
      return end('constructor', index, 1);
    } else if (words > 1) {
      return end('function', index, 2);
    } else if (
      outline.path === outline.name &&
      tape.kind(outline.name + 1) !== '<' &&
      glanceAt(reading, outline.name)?.kind !== 'type'
    ) {
      return end('macro', index, 0);
    } else {
      groupHasPointer = followsName = false;
      index++;
    }
  }
}

function groupsPointer(reading: Reading, opening: number): boolean {
  const kind = reading.tape.kind(opening + 1);
  return kind === '*' || kind === '^' || startsIndirection(reading, opening + 1);
}

function namesConstructor(reading: Reading, { path, name }: Outline): boolean {
  const { tape, scopes } = reading;
  const word = tape.word(name);
  if (path !== name) return namesOfPath(reading, path, name).some((index) => tape.word(index) === word);
  const { current } = scopes;
  return current instanceof ClassScope && current.word === word;
}

function operatorParameters(reading: Reading, keyword: number): number {
  const { tape } = reading;
  let index = keyword + 1;
  if (tape.kind(index) === '(') index += 2;
  while (!/^[(;{}]$|^end$/.test(tape.kind(index)))
    index =
      tape.kind(index) === 'decltype' ? Math.max(afterPath(reading, index), index + 1) : afterToken(reading, index);
  return index;
}

export interface Head {
  /** Where its name starts and ends. They are equal if it has none. */
  path: number;
  afterName: number;
  /** `body` is also for a list of bases, or an enum's type. */
  next: 'body' | 'semicolon' | 'declarator';
  /** As in `class API Widget {`, where we were not given the macro. */
  stray: number;
}

/** head = keyword attributes path? 'final'? */
export function headOf(reading: Reading, keyword: number): Head {
  const { tape } = reading;
  const isScoped = tape.kind(keyword) === 'enum' && isTypeKeyword(tape.kind(keyword + 1));
  const first = afterClassAttributes(reading, keyword + 1 + Number(isScoped));
  const plain: Head = { path: first, afterName: afterPath(reading, first), next: 'declarator', stray: NONE };
  for (let { path, afterName } = plain, count = 0; count < 4; count++) {
    const after = afterFinal(reading, afterName);
    const kind = tape.kind(after);
    const stray = count === 0 ? NONE : first;
    if (kind === '{' || (kind === ':' && tape.kind(after + 1) !== 'number'))
      return { path, afterName, next: 'body', stray };
    if (kind === ';' && count === 0) return { path, afterName, next: 'semicolon', stray };
    if (count === 0 && (afterName !== first + 1 || glanceAt(reading, first) !== undefined)) break;
    path = afterClassAttributes(reading, kind === '(' ? tape.afterGroup(after) : after);
    afterName = afterPath(reading, path);
    if (afterName === path) break;
  }
  return plain;
}

const INHERITANCE_KEYWORD = /^__(?:single|multiple|virtual)_inheritance$/;

function afterClassAttributes({ tape }: Reading, start: number): number {
  const index = afterAttributes(tape, start);
  const isKeyword =
    tape.word(index)?.startsWithUnderscore &&
    (tape.known(index) === '__packed' || INHERITANCE_KEYWORD.test(tape.text(index)));
  return isKeyword ? afterAttributes(tape, index + 1) : index;
}

export function afterFinal({ tape }: Reading, start: number): number {
  let index = start;
  while (tape.kind(index) === 'name' && /^(?:final|__final|sealed|abstract)$/.test(tape.text(index))) index++;
  return /^[{:]$/.test(tape.kind(index)) ? index : start;
}

export interface FunctionEnd {
  /** Where its body starts, or else where it ends. */
  headEnd: number;
  /** A `,` there is followed by another declarator. */
  end: number;
  /** What follows its `=`. */
  definedAs: string | undefined;
  overrides: boolean;
  /** An undeclared name after its parameters. */
  stray: number;
}

/** tail = (qualifier | attributes)* ('->' type)? ('requires' clause)? (('=' WORD)? ';' | 'try'? initialisers? body handler*) */
export function functionEnd(parser: CppParser, opening: number): FunctionEnd {
  const { reading, tape } = parser;
  const found: FunctionEnd = { headEnd: NONE, end: NONE, definedAs: undefined, overrides: false, stray: NONE };
  if (tape.kind(opening) !== '(') parser.unexpectedAt(opening, "'('");
  let takesAnything = false;
  /** The colon before a constructor's initialisers. */
  let list: number | undefined;
  for (let index = tape.afterGroup(opening); ; ) {
    const kind = tape.kind(index);
    const text = kind === 'name' ? tape.text(index) : '';
    if (kind === ';' || (kind === ',' && list === undefined)) {
      found.headEnd = found.end = kind === ';' ? index + 1 : index;
      return found;
    }
    if (kind === '{' && !(list !== undefined && /^name$|^>$/.test(tape.kind(index - 1)))) {
      found.headEnd = index;
      found.end = tape.afterGroup(index);
      while (tape.kind(found.end) === 'name' && tape.text(found.end) === 'catch' && tape.kind(found.end + 1) === '(')
        found.end = afterToken(reading, tape.afterGroup(found.end + 1));
      nameLoggerOf(reading)?.functionBody(opening, list ?? index, index, found.end);
      return found;
    }
    const startsAnother =
      kind === 'typedef' || kind === 'virtual' || kind === 'access' || isArithmeticWord(kind) || isTypeKeyword(kind);
    if (kind === '}' || kind === 'end' || (startsAnother && !takesAnything))
      parser.unexpectedAt(index, "';' or a body");
    if (kind === ':') list ??= index;
    if (kind === '=') found.definedAs = tape.text(++index);
    else if (kind === ':' || kind === '->') takesAnything = true;
    else if (text === 'override' || text === 'final' || text === 'sealed') found.overrides = true;
    else if (text === 'requires') {
      // The second of two starts an expression, which has braces of its own.
      if (
        takesAnything &&
        tape.kind(index + 1) === '(' &&
        tape.kind(tape.afterGroup(index + 1)) === '{' &&
        startsExpression(parser, index)
      )
        index = tape.afterGroup(index + 1);
      else if (tape.kind(index + 1) === '{') index++;
      takesAnything = true;
    } else if (kind === 'name' && !takesAnything && text !== 'try') {
      if (found.stray !== NONE && tape.kind(index - 1) === 'name') parser.unexpectedAt(found.stray, "';' or a body");
      found.stray = index;
    }
    index = afterToken(reading, index);
  }
}

function startsExpression({ tape }: CppParser, keyword: number): boolean {
  return tape.text(keyword - 1) === 'requires' || tape.kind(keyword - 1) === '&&' || tape.kind(keyword - 1) === '||';
}
