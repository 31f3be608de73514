// Reads one token at a time, straight from the bytes. Nothing is kept of a token once the parser has moved on.

import { problems } from '../../base/diagnostics/catalog';
import { quote } from '../../base/diagnostics/escape';
import { Byte } from '../../base/source/byte';
import { describeCharacter } from '../../base/source/characters';
import { wideSpaceLength } from '../../base/source/decode';
import type { Span } from '../../core/record-source';
import { CLASSES, Class, CODE_BITS, WORD_CODES } from './bytes';
import { Names } from './names';
import { TEXT_START, Text } from './text';
import { KNOWN_WORDS, Token } from './tokens';

const MAX_SMALL_NUMBER = 0x7fffffff;
/** So many decimal digits always make a small number. */
const SMALL_DIGITS = 9;
/** The size of the least 128-bit value, which only a value note can hold. */
export const MAX_MAGNITUDE = 1n << 127n;

/** `number` holds this when the value is in `bigNumber`. */
export const BIG = -1;

export class Lexer {
  readonly text = new Text();
  readonly names = new Names(this.text);

  token: Token = Token.End;
  start = 0;
  end = 0;
  /** The end of the token before. */
  previousEnd = 0;
  /** For Token.Name. */
  name = 0;
  /** For Token.Number. */
  number = 0;
  bigNumber = 0n;

  constructor() {
    while (this.names.count < KNOWN_WORDS.length) this.advance();
    this.names.keepKnownWords();
  }

  rewind(): void {
    this.names.clear();
    this.end = TEXT_START;
    this.advance();
  }

  /** This is long enough that V8 never inlines it, and so compiles it once instead of for each caller. */
  advance(): Token {
    const { bytes } = this.text;
    let at = this.end | 0;
    this.previousEnd = at;
    let byteClass = CLASSES[bytes[at]];
    for (;;) {
      while (byteClass === Class.Space) byteClass = CLASSES[bytes[++at]];
      if (byteClass !== Class.Other) break;
      const next = this.skipCommentOrWideSpace(at);
      if (next === at) break;
      at = next;
      byteClass = CLASSES[bytes[at]];
    }
    const start = at;
    this.start = start;

    if (byteClass === Class.Letter) {
      let low = 0;
      let high = 0;
      for (let code = WORD_CODES[bytes[at]]; code !== 0; code = WORD_CODES[bytes[++at]]) {
        high = (high << CODE_BITS) | (low >>> (32 - CODE_BITS));
        low = (low << CODE_BITS) | code;
      }
      const name = this.names.find(low, high, start, at - start);
      this.name = name;
      // biome-ignore lint/complexity/useMathMinMax: V8 would do that in floating point.
      this.token = name < Token.Name ? name : Token.Name;
      this.end = at;
    } else if (byteClass > Class.Digit) {
      const isEqual = byteClass === Token.Assign && bytes[at + 1] === Byte.Equals;
      this.token = isEqual ? Token.Equal : byteClass;
      this.end = at + (isEqual ? 2 : 1);
    } else if (byteClass === Class.Digit) {
      let value = 0;
      for (; CLASSES[bytes[at]] === Class.Digit && at - start < SMALL_DIGITS; at++)
        value = value * 10 + bytes[at] - Byte.Zero;
      this.token = Token.Number;
      this.number = value;
      this.end = at;
      if (WORD_CODES[bytes[at]] !== 0) this.readAnyNumber(start);
    } else {
      this.token = this.readOperator(start);
    }
    return this.token;
  }

  /** Moves on if the current token is this one. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: Token, wanted: string): void {
    if (this.token !== token) this.unexpected(wanted);
    this.advance();
  }

  unexpected(wanted: string, hint?: string): never {
    let found = this.token === Token.End ? 'the end of the input' : quote(this.spelling());
    if (this.token < Token.Unnamed) found = `the reserved word ${found}`;
    const advice =
      this.token === Token.Semicolon
        ? "there is no ';': commas separate fields, and nothing ends a declaration"
        : undefined;
    return this.text.fail(this.start, problems.unexpected(wanted, found, hint ?? advice));
  }

  spelling(): string {
    return this.text.slice(this.start, this.end);
  }

  /** The comments between the previous token and this one. */
  *commentsBefore(): Iterable<Span> {
    for (let at = this.previousEnd; at < this.start; ) {
      const end = Math.max(this.skipCommentOrWideSpace(at), at + 1);
      if (this.text.bytes[at] === Byte.Slash) yield { start: at, end };
      at = end;
    }
  }

  private skipCommentOrWideSpace(start: number): number {
    const { bytes, end } = this.text;
    if (bytes[start] >= 0x80) return start + wideSpaceLength(bytes, start);
    if (bytes[start] !== Byte.Slash) return start;
    let at = start + 2;
    if (bytes[start + 1] === Byte.Slash) {
      while (at < end && bytes[at] !== Byte.LineFeed && bytes[at] !== Byte.Return) at++;
      return at;
    }
    if (bytes[start + 1] !== Byte.Star) return start;
    while (at < end && (bytes[at] !== Byte.Star || bytes[at + 1] !== Byte.Slash)) at++;
    if (at >= end) this.text.fail(start, problems.unclosedComment());
    return at + 2;
  }

  private readOperator(start: number): Token {
    const { bytes, end } = this.text;
    const first = bytes[start];
    const doubled = bytes[start + 1] === first;
    const orEqual = bytes[start + 1] === Byte.Equals;
    switch (first) {
      case Byte.Bang:
        return this.take(orEqual ? Token.NotEqual : Token.Bang, orEqual);
      case Byte.Less:
        return this.take(doubled ? Token.ShiftLeft : orEqual ? Token.LessOrEqual : Token.Less, doubled || orEqual);
      case Byte.Greater:
        return this.take(
          doubled ? Token.ShiftRight : orEqual ? Token.GreaterOrEqual : Token.Greater,
          doubled || orEqual,
        );
      case Byte.Ampersand:
        return this.take(doubled ? Token.AndAnd : Token.Ampersand, doubled);
      case Byte.Bar:
        return this.take(doubled ? Token.OrOr : Token.Bar, doubled);
      case Byte.Slash:
        return this.take(Token.Slash, false);
    }
    if (start < end) {
      const { description, hint } = describeCharacter(bytes.subarray(start, end));
      const isDirective = first === '#'.charCodeAt(0);
      this.text.fail(
        start,
        problems.badCharacter(description, isDirective ? 'if this is C, name the file .h or pass --lang c' : hint),
      );
    }
    this.end = start;
    return Token.End;
  }

  private take(token: Token, twoBytes: boolean): Token {
    this.end = this.start + (twoBytes ? 2 : 1);
    return token;
  }

  private readAnyNumber(start: number): void {
    const { bytes } = this.text;
    const base = bytes[start] === Byte.Zero ? baseOfPrefix(bytes[start + 1]) : 10;
    const first = base === 10 ? start : start + 2;
    let at = first;
    let value = 0;
    let digits = 0;
    for (; ; at++) {
      const digit = digitValue(bytes[at]);
      if (digit < base) {
        value = value * base + digit;
        digits++;
      } else if (bytes[at] !== Byte.Underscore) break;
    }
    if (digitValue(bytes[at]) < 10) this.text.fail(at, problems.badDigit(this.text.slice(at, at + 1), base));
    if (digits === 0) this.text.fail(start, problems.emptyNumber());
    this.token = Token.Number;
    this.end = at;
    this.number = value <= MAX_SMALL_NUMBER ? value | 0 : BIG;
    if (value > MAX_SMALL_NUMBER) this.readBigNumber(first, base);
  }

  private readBigNumber(first: number, base: number): void {
    let value = 0n;
    for (let at = first; at < this.end; at++) {
      const digit = digitValue(this.text.bytes[at]);
      if (digit < base) value = value * BigInt(base) + BigInt(digit);
      if (value > MAX_MAGNITUDE) this.text.fail(this.start, problems.numberTooLarge());
    }
    this.bigNumber = value;
  }
}

function baseOfPrefix(byte: number): number {
  return byte === Byte.LowerX ? 16 : byte === Byte.LowerO ? 8 : byte === Byte.LowerB ? 2 : 10;
}

/** 16 for anything but a hexadecimal digit. */
function digitValue(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x61 + 10 : 16;
}
