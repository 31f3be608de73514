// What each byte is to the layout language.

import { Byte } from '../../base/source/byte';
import { Token } from './tokens';

/** A byte's class is one of these, or else the token that the byte is by itself. Only `=` can also start a longer one. */
export const enum Class {
  Space,
  Other,
  Letter,
  Digit,
}

export const CLASSES = new Uint8Array(256).fill(Class.Other).fill(Class.Space, Byte.Tab, Byte.Return + 1);
CLASSES.fill(Class.Digit, 0x30, 0x3a).fill(Class.Letter, 0x41, 0x5b).fill(Class.Letter, 0x61, 0x7b);
for (const [character, byteClass] of Object.entries({
  ' ': Class.Space,
  _: Class.Letter,
  '=': Token.Assign,
  ',': Token.Comma,
  ':': Token.Colon,
  '.': Token.Dot,
  '@': Token.At,
  '{': Token.OpenBrace,
  '}': Token.CloseBrace,
  '[': Token.OpenBracket,
  ']': Token.CloseBracket,
  '(': Token.OpenParen,
  ')': Token.CloseParen,
  '~': Token.Tilde,
  ';': Token.Semicolon,
  '?': Token.Question,
  '*': Token.Star,
  '%': Token.Percent,
  '+': Token.Plus,
  '-': Token.Minus,
  '^': Token.Caret,
})) {
  CLASSES[character.charCodeAt(0)] = byteClass;
}

export const CODE_BITS = 6;
export const LAST_DIGIT_CODE = 10;

/** For each byte that can be in a word, a code from 1 to 63, digits first. For the others, 0. */
export const WORD_CODES = new Uint8Array(256);
for (let byte = 0, code = 0; byte < 0x80; byte++) {
  if (CLASSES[byte] === Class.Letter || CLASSES[byte] === Class.Digit) WORD_CODES[byte] = ++code;
}
