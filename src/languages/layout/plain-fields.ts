// The parser's fast lane. Most of an input is fields such as `a int,`, `b T:3,` and `c [4]T,`, and one loop
// reads those without making tokens, but for an integer of several words, which `Parser.integer` reads. It adds nothing
// for any other field, which `Parser.field` then reads from its start.

import { NONE, TypeKind } from '../../../assembly/schema';
import { Byte } from '../../base/source/byte';
import { CODE_BITS, LAST_DIGIT_CODE, WORD_CODES } from './bytes';
import { MarkKind } from './marks';
import type { Parser } from './parser';
import { ONE_WORD_TYPES, Token } from './tokens';

/**
 * plain-fields = (NAME ('[' digits ']')? (NAME | builtin) (':' digits)? (',' | before '}'))*
 * digits = DIGIT DIGIT?
 *
 * Reads on from the current token, a brace or a comma. Links the fields after `previous`, and returns the last.
 */
export function plainFields(parser: Parser, previous: number): number {
  const { core, names, marks } = parser;
  const { bytes } = parser.text;
  const first = core.fieldCount;
  let last = previous;
  let end = parser.end | 0;
  for (;;) {
    let at = end;
    let byte = bytes[at];
    while (byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Tab || byte === Byte.Return)
      byte = bytes[++at];

    // The two scans repeat the lexer's, so that the position and the key stay in locals.
    const start = at;
    let code = WORD_CODES[byte];
    if (code <= LAST_DIGIT_CODE) break;
    let low = 0;
    let high = 0;
    do {
      high = (high << CODE_BITS) | (low >>> (32 - CODE_BITS));
      low = (low << CODE_BITS) | code;
      byte = bytes[++at];
      code = WORD_CODES[byte];
    } while (code !== 0);
    const name = names.find(low, high, start, at - start);
    if (name < Token.Name) break;
    while (byte === Byte.Space) byte = bytes[++at];

    const arrayStart = at;
    let length = NONE;
    if (byte === Byte.OpenBracket) {
      length = smallNumber(bytes, at + 1);
      at += length > 9 ? 3 : 2;
      if (length === NONE || bytes[at] !== Byte.CloseBracket || !parser.hasRoomToNest) break;
      byte = bytes[++at];
    }

    const typeStart = at;
    code = WORD_CODES[byte];
    if (code <= LAST_DIGIT_CODE) break;
    low = high = 0;
    do {
      high = (high << CODE_BITS) | (low >>> (32 - CODE_BITS));
      low = (low << CODE_BITS) | code;
      byte = bytes[++at];
      code = WORD_CODES[byte];
    } while (code !== 0);
    const word = names.find(low, high, typeStart, at - typeStart);
    if (word > Token.Unsigned && word < Token.Name) break;
    let type = word < Token.Name ? ONE_WORD_TYPES[word] : NONE;
    if (byte === Byte.Space && word >= Token.Short && word <= Token.Unsigned) {
      parser.token = word;
      parser.end = at;
      type = parser.integer();
      at = parser.start | 0;
      byte = bytes[at];
    }

    let width = NONE;
    if (byte === Byte.Colon) {
      width = smallNumber(bytes, at + 1);
      if (width === NONE) break;
      at += width > 9 ? 3 : 2;
      byte = bytes[at];
    }
    if (byte !== Byte.Comma) {
      while (byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Return) byte = bytes[++at];
      if (byte !== Byte.CloseBrace) break;
    }

    if (type === NONE) type = parser.uses.useType(word, typeStart);
    if (length !== NONE) type = core.addType(TypeKind.Array, type, length, NONE, arrayStart);
    last = core.appendField(last, name, type, width, start);
    end = byte === Byte.Comma ? at + 1 : at;
    if (byte !== Byte.Comma) break;
  }
  parser.end = end;
  if (last !== previous) marks.add(core.fieldPosition(first), MarkKind.PlainFields, first);
  return last;
}

/** Of one or two digits, or NONE. After a leading zero it takes only the one. */
function smallNumber(bytes: Uint8Array, at: number): number {
  const first = bytes[at] - Byte.Zero;
  const second = bytes[at + 1] - Byte.Zero;
  if (first >>> 0 > 9) return NONE;
  return second >>> 0 > 9 || first === 0 ? first : first * 10 + second;
}

/** Where the element of a plain field's array starts, or NONE if the type at the position is no array. */
export function plainElementPosition({ text: { bytes } }: Parser, typePosition: number): number {
  if (bytes[typePosition] !== Byte.OpenBracket) return NONE;
  return typePosition + (bytes[typePosition + 2] === Byte.CloseBracket ? 3 : 4);
}

/** Where the type of a plain field starts. */
export function plainTypePosition({ core, names, text: { bytes } }: Parser, field: number): number {
  let at = (core.fieldPosition(field) + names.length(core.fieldName(field))) | 0;
  while (bytes[at] === Byte.Space) at++;
  return at;
}
