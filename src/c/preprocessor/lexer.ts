// Makes preprocessing tokens of a file's bytes.

import { Byte } from '../../source/byte';
import { wideSpaceLength } from '../../source/decode';
import type { Reporter } from '../reporter';
import type { SourceFile } from '../sources';
import { endToken, type Kind, Token, type Words } from '../tokens';
import { isLineEnd, Scanner } from './scanner';

const enum Class {
  Other,
  Letter,
  Digit,
}

const CLASSES = new Uint8Array(256)
  .fill(Class.Digit, 0x30, 0x3a)
  .fill(Class.Letter, 0x41, 0x5b)
  .fill(Class.Letter, 0x61, 0x7b);
for (const character of '_$') CLASSES[character.charCodeAt(0)] = Class.Letter;

/** The kind of each spelling. Every prefix of one is there too, apart from `..` and `%:%`. */
const PUNCTUATORS = new Map<string, Kind>([
  ...'[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : :: ; ... = *= /= %= += -= <<= >>= &= ^= |= , # ##'
    .split(' ')
    .map((text): [string, Kind] => [text, text]),
  ...Object.entries({ '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' }),
]);
const LONGEST_PUNCTUATOR = 4;

/** The kind of each byte that is a whole token whatever follows. */
const SINGLES: Kind[] = Array.from({ length: 256 }, () => '');
for (const kind of ['(', ')', '[', ']', '{', '}', ',', ';', '~', '?']) SINGLES[kind.charCodeAt(0)] = kind;

const ENDS_NUMBER = new Uint8Array(256).fill(1);
for (const character of ".'+-\\") ENDS_NUMBER[character.charCodeAt(0)] = 0;

const SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;
const LITERAL_PREFIX = /^(?:[LuU]|u8)$/;
const IDENTIFIER = /^[\p{ID_Continue}$]+$/u;

const UNIVERSAL_NAME = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/g;

/** One that may not be in a name is left as it is. */
function universalCharacter(written: string): string {
  const point = Number.parseInt(written.slice(2), 16);
  return point === 0x24 || (point >= 0xa0 && point <= 0x10ffff) ? String.fromCodePoint(point) : written;
}

export class Lexer extends Scanner {
  /** While this is set, the end of the line is the end of the input. */
  inDirective = false;
  private atLineStart = true;

  constructor(
    file: SourceFile,
    reporter: Reporter,
    private readonly words: Words,
  ) {
    super(file, reporter);
  }

  next(): Token {
    const { bytes } = this;
    let start = this.afterSpace(this.at);
    while (isLineEnd(bytes[start])) {
      if (this.inDirective || start >= this.length) {
        this.at = start;
        return endToken(this.file.base + start);
      }
      this.atLineStart = true;
      start = this.afterSpace(start + 1);
    }
    const isSpaced = start > this.at && (bytes[this.at] !== Byte.Backslash || start > this.afterSplices(this.at));
    const startsLine = this.atLineStart;
    this.atLineStart = false;
    const byte = bytes[start];
    if (CLASSES[byte] === Class.Letter || byte >= 0x80) return this.identifier(start, isSpaced);
    const single = SINGLES[byte];
    if (single !== '') return this.token(single, single, start, start + 1, isSpaced);
    if (CLASSES[byte] === Class.Digit || (byte === Byte.Dot && CLASSES[bytes[start + 1]] === Class.Digit)) {
      return this.number(start, isSpaced);
    }
    if (byte === Byte.Quote || byte === Byte.Apostrophe) return this.quoted(start, start, isSpaced);
    if (this.startsUniversalName(start)) return this.identifier(start, isSpaced);
    return this.punctuator(start, isSpaced, startsLine && !this.inDirective);
  }

  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token.kind !== 'end'; token = this.next()) tokens.push(token);
    return tokens;
  }

  /** In a directive that has been read to its end: the next line that has tokens, or none at the end of the file. */
  nextLine(): Token[] {
    let tokens: Token[] = [];
    while (tokens.length === 0 && this.at < this.length) {
      this.at++;
      tokens = this.restOfLine();
    }
    return tokens;
  }

  /** The tokens from an earlier offset to the end of its line. */
  lineAt(offset: number): Token[] {
    const { at, inDirective, atLineStart } = this;
    this.at = offset;
    this.inDirective = true;
    const tokens = this.restOfLine();
    this.at = at;
    this.inDirective = inDirective;
    this.atLineStart = atLineStart;
    return tokens;
  }

  /** Reads `<name>`, whose inside is not made of tokens. */
  angledName(): string | undefined {
    const start = this.afterSpace(this.at);
    if (this.file.content.text[start] !== '<') return undefined;
    let end = start;
    while (!isLineEnd(this.bytes[end]) && this.file.content.text[end] !== '>') end = this.afterSplices(end + 1);
    if (isLineEnd(this.bytes[end])) return undefined;
    this.at = end + 1;
    return this.spelling(start + 1, end);
  }

  private token(kind: Kind, text: string, start: number, end: number, isSpaced: boolean): Token {
    this.at = end;
    return new Token(kind, text, undefined, this.file.base + start, this.file.base + end, isSpaced);
  }

  private spelling(start: number, end: number): string {
    const text = this.file.content.text.slice(start, end);
    return /[^ -[\]-~]/.test(text) ? this.file.content.decode(start, end).replace(SPLICE, '') : text;
  }

  private identifier(start: number, isSpaced: boolean): Token {
    const { bytes, file } = this;
    let end = start;
    while (CLASSES[bytes[end]] !== Class.Other) end++;
    let text: string;
    if (bytes[end] === Byte.Backslash || bytes[end] >= 0x80) {
      end = this.endOfUnusualIdentifier(end);
      text = this.spelling(start, end).replace(UNIVERSAL_NAME, universalCharacter);
      if (!IDENTIFIER.test(text)) return this.token('other', text, start, end, isSpaced);
    } else {
      text = file.content.text.slice(start, end);
    }
    const isQuoted = bytes[end] === Byte.Quote || bytes[end] === Byte.Apostrophe;
    if (isQuoted && LITERAL_PREFIX.test(text)) return this.quoted(start, end, isSpaced);
    const word = this.words.get(text);
    this.at = end;
    return new Token(word.kind, word.text, word, file.base + start, file.base + end, isSpaced);
  }

  private startsUniversalName(at: number): boolean {
    return this.bytes[at] === Byte.Backslash && /[uU]/.test(this.file.content.text.charAt(at + 1));
  }

  private endOfUnusualIdentifier(from: number): number {
    const { bytes } = this;
    for (let end = from; ; ) {
      const next = this.afterSplices(end);
      const isOther = bytes[next] < 0x80 ? CLASSES[bytes[next]] === Class.Other : wideSpaceLength(bytes, next) > 0;
      if (isOther && !this.startsUniversalName(next)) return end;
      end = next + 1;
      while (bytes[next] >= 0xc0 && (bytes[end] & 0xc0) === 0x80) end++;
    }
  }

  /** pp-number = '.'? DIGIT (DIGIT | LETTER | '.' | "'" LETTER-OR-DIGIT | [eEpP] SIGN)* */
  private number(start: number, isSpaced: boolean): Token {
    const { bytes } = this;
    let end = start + 1;
    while (CLASSES[bytes[end]] !== Class.Other) end++;
    if (ENDS_NUMBER[bytes[end]] === 1)
      return this.token('number', this.file.content.text.slice(start, end), start, end, isSpaced);
    for (;;) {
      const next = this.afterSplices(end);
      const byte = bytes[next];
      const isSign =
        (byte === Byte.Plus || byte === Byte.Minus) && 'eEpP'.includes(String.fromCharCode(bytes[end - 1]));
      const isSeparator = byte === Byte.Apostrophe && CLASSES[bytes[next + 1]] !== Class.Other;
      if (CLASSES[byte] === Class.Other && byte !== Byte.Dot && !isSign && !isSeparator) break;
      end = next + 1;
    }
    return this.token('number', this.spelling(start, end), start, end, isSpaced);
  }

  private quoted(start: number, quote: number, isSpaced: boolean): Token {
    const close = this.closingQuote(quote);
    if (isLineEnd(this.bytes[close])) return this.token('other', this.spelling(start, close), start, close, isSpaced);
    const kind = this.bytes[quote] === Byte.Quote ? 'string' : 'character';
    return this.token(kind, this.spelling(start, close + 1), start, close + 1, isSpaced);
  }

  private punctuator(start: number, isSpaced: boolean, startsLine: boolean): Token {
    const { bytes } = this;
    let text = String.fromCharCode(bytes[start]);
    let kind = PUNCTUATORS.get(text) ?? 'other';
    let end = start + 1;
    let tried = text;
    for (let at = this.afterSplices(end); tried.length < LONGEST_PUNCTUATOR; at = this.afterSplices(at + 1)) {
      if (bytes[at] <= Byte.Space || CLASSES[bytes[at]] !== Class.Other) break;
      tried += String.fromCharCode(bytes[at]);
      const longer = PUNCTUATORS.get(tried);
      if (longer === undefined) continue;
      kind = longer;
      text = tried;
      end = at + 1;
    }
    return this.token(startsLine && kind === '#' ? 'directive' : kind, text, start, end, isSpaced);
  }
}
