// Reads past the notes that an earlier run put in. Their form is checked and their numbers are ignored.
// Each function starts at the note's opening brace, and returns where the note ends.

import { problems } from '../../base/diagnostics/catalog';
import type { Lexer } from './lexer';
import { KNOWN_WORDS, Token, Word } from './tokens';

/** A set of keys, as one bit for each Word. */
type Keys = number;

function bit(word: Word): Keys {
  return 1 << (word - Word.Offset);
}

const FIELD_KEYS = bit(Word.Offset) | bit(Word.Size);
const SPLIT_ALIGNMENT = bit(Word.FieldAlignment) | bit(Word.PointerAlignment);
export const TYPE_KEYS: Keys = bit(Word.Size) | bit(Word.Alignment) | SPLIT_ALIGNMENT | bit(Word.RequiredAlignment);

/** type-note = '{' list(key ':' NUMBER) '}' */
export function typeNote(lexer: Lexer): number {
  return keyList(lexer, TYPE_KEYS, skipNumber);
}

/** field-note = '{' list(key ':' NUMBER) '}' */
export function fieldNote(lexer: Lexer): number {
  return keyList(lexer, FIELD_KEYS, skipNumber);
}

/** value-note = '{' '-'? NUMBER '}' */
export function valueNote(lexer: Lexer): number {
  lexer.advance();
  lexer.accept(Token.Minus);
  skipNumber(lexer);
  const { end } = lexer;
  lexer.expect(Token.CloseBrace, "'}'");
  return end;
}

function skipNumber(lexer: Lexer): void {
  lexer.expect(Token.Number, 'a number');
}

/** '{' list(key ':' value) '}', which is also the body of an opaque type. */
export function keyList(lexer: Lexer, allowed: Keys, value: (lexer: Lexer, key: Word) => void): number {
  const { start, text } = lexer;
  let seen: Keys = 0;
  lexer.expect(Token.OpenBrace, "'{'");
  while (lexer.token !== Token.CloseBrace) {
    if (lexer.token !== Token.Name) lexer.unexpected('a key');
    const key = lexer.name;
    if (key < Word.Offset || key > Word.RequiredAlignment || (bit(key) & allowed) === 0) {
      text.fail(lexer.start, problems.unknownKey(lexer.spelling(), namesOf(allowed)));
    }
    const settled = key === Word.Alignment ? SPLIT_ALIGNMENT : bit(key);
    if (seen & settled) text.fail(lexer.start, problems.duplicateKey(lexer.spelling()));
    seen |= settled;
    lexer.advance();
    lexer.expect(Token.Colon, "':'");
    value(lexer, key);
    if (!lexer.accept(Token.Comma)) break;
  }
  const { end } = lexer;
  lexer.expect(Token.CloseBrace, "',' or '}'");

  const missing = (allowed === FIELD_KEYS ? FIELD_KEYS : bit(Word.Size) | SPLIT_ALIGNMENT) & ~seen;
  if (missing !== 0)
    text.fail(start, problems.missingKey(missing === SPLIT_ALIGNMENT ? 'alignment' : namesOf(missing)[0]));
  return end;
}

function namesOf(keys: Keys): string[] {
  return KNOWN_WORDS.filter((_, word) => word >= Word.Offset && (bit(word) & keys) !== 0);
}
