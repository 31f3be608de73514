// The parser's fast lane. Most of an input is fields such as `a int,` and `b T:3,`, and one loop reads
// those without making tokens. It leaves any other field untouched, errors too, for `Parser.field`.

import { NONE } from '../../assembly/schema';
import { Byte } from '../source/byte';
import { CODE_BITS, LAST_DIGIT_CODE, WORD_CODES } from './bytes';
import { MarkKind } from './marks';
import type { Parser } from './parser';
import { ONE_WORD_TYPES, Token } from './tokens';

/**
 * plain-fields = (NAME (NAME | one-word-type) (':' DIGIT DIGIT?)? (',' | before '}'))*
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

    let width = NONE;
    if (byte === Byte.Colon) {
      width = bytes[++at] - Byte.Zero;
      if (width >>> 0 > 9) break;
      byte = bytes[++at];
      if ((byte - Byte.Zero) >>> 0 <= 9) {
        width = width * 10 + byte - Byte.Zero;
        byte = bytes[++at];
      }
    }
    if (byte !== Byte.Comma) {
      while (byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Return) byte = bytes[++at];
      if (byte !== Byte.CloseBrace) break;
    }

    const type = word < Token.Name ? ONE_WORD_TYPES[word] : parser.uses.useType(word, typeStart);
    last = core.appendField(last, name, type, width, start);
    end = byte === Byte.Comma ? at + 1 : at;
    if (byte !== Byte.Comma) break;
  }
  parser.end = end;
  if (last !== previous) marks.add(core.fieldPosition(first), MarkKind.PlainFields, first);
  return last;
}

/** Where the type of a plain field starts. */
export function plainTypePosition({ core, names, text: { bytes } }: Parser, field: number): number {
  let at = (core.fieldPosition(field) + names.length(core.fieldName(field)) + 1) | 0;
  while (bytes[at] === Byte.Space) at++;
  return at;
}
