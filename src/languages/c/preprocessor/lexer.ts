// Makes preprocessing tokens of a file's bytes. Their positions are offsets in the file.

import { NONE } from '../../../../assembly/schema';
import { Byte } from '../../../base/source/byte';
import { wideSpaceLength } from '../../../base/source/decode';
import type { Content } from '../sources';
import { FIXED_SPELLINGS, Form, KINDS } from '../tokens/kinds';
import type { Spellings } from '../tokens/spellings';
import { headOf } from '../tokens/token';
import type { TokenList } from '../tokens/token-list';
import { isLineEnd, Scanner } from './scanner';

/** Why the lexer has stopped. */
export const enum Stop {
  LineEnd,
  Limit,
  /** It is just after the `#` that starts one. */
  Directive,
}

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

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[character.charCodeAt(0)] = 1;
  return set;
}

const PUNCTUATORS = new Map<string, number>();
/** The spelling of each byte that is a punctuator, or 0. */
const SINGLES = new Uint8Array(256);
for (const [spelling, [text, form]] of FIXED_SPELLINGS.entries()) {
  if (form >= Form.Punctuator) PUNCTUATORS.set(text, spelling);
  if (form >= Form.Punctuator && text.length === 1) SINGLES[text.charCodeAt(0)] = spelling;
}
const LONGEST_PUNCTUATOR = 4;
const HASH_FORM: Form = KINDS.indexOf('#');

/** These are whole tokens whatever follows. */
const STANDS_ALONE = byteSet('()[]{},;~?');
const MAY_START_SPACE = byteSet('\t\v\f\x1a/\\').fill(1, 0x80);
const CONTINUES_PUNCTUATOR = byteSet('>+-<=&|:.#%\\');
const CONTINUES_NUMBER = byteSet(".'+-\\");
const CONTINUES_NAME = byteSet('"\'\\').fill(1, 0x80);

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
  /** Where the `#` of the last Stop.Directive is. */
  hashOffset = 0;

  constructor(
    content: Content,
    private readonly spellings: Spellings,
  ) {
    super(content);
  }

  /** Adds the tokens up to the next directive or the end of the file, or until the list has `limit`. */
  readText(list: TokenList, limit: number, startsLine: boolean): Stop {
    return this.read(list, limit, true, startsLine);
  }

  /** Adds the rest of the line, or `count` tokens of it. */
  readLine(list: TokenList, count: number = 2 ** 29): void {
    this.read(list, list.length + count, false, false);
  }

  /** Adds `<name>`, whose inside is not made of tokens, if that is next. */
  readAngledName(list: TokenList): boolean {
    const { bytes } = this;
    const start = this.afterSpace(this.at);
    if (bytes[start] !== Byte.Less) return false;
    let end = start;
    while (!isLineEnd(bytes[end]) && bytes[end] !== Byte.Greater) end = this.afterSplices(end + 1);
    if (isLineEnd(bytes[end])) return false;
    list.add(headOf(this.token(Form.Header, start + 1, end), false), start, end + 1);
    this.at = end + 1;
    return true;
  }

  private read(list: TokenList, limit: number, crossesLines: boolean, startsLine: boolean): Stop {
    const { bytes, spellings } = this;
    const { view } = this.content;
    let isFirstOfLine = startsLine;
    let previousEnd = this.at;
    let start = previousEnd;
    while (list.length < limit) {
      let byte = bytes[start];
      while (byte === Byte.Space) byte = bytes[++start];
      let end = start + 1;
      let spelling = NONE;
      if (CLASSES[byte] === Class.Letter) {
        while (CLASSES[bytes[end]] !== Class.Other) end++;
        if (CONTINUES_NAME[bytes[end]] === 0) spelling = spellings.find(Form.Name, view, start, end);
      } else if (STANDS_ALONE[byte] === 1) {
        spelling = SINGLES[byte];
      } else if (isLineEnd(byte)) {
        if (!crossesLines || start >= this.length) {
          this.at = start;
          return Stop.LineEnd;
        }
        isFirstOfLine = true;
        start++;
        continue;
      } else if (MAY_START_SPACE[byte] === 1) {
        const next = this.afterSpace(start);
        if (next > start) {
          start = next;
          continue;
        }
      }
      if (spelling === NONE) {
        spelling = this.otherToken(start);
        end = this.at;
        if (isFirstOfLine && spellings.form(spelling) === HASH_FORM) {
          this.hashOffset = start;
          return Stop.Directive;
        }
      }
      const isSpaced =
        start > previousEnd && (bytes[previousEnd] !== Byte.Backslash || start > this.afterSplices(previousEnd));
      list.add(headOf(spelling, isSpaced), start, end);
      isFirstOfLine = false;
      previousEnd = start = end;
    }
    this.at = previousEnd;
    return Stop.Limit;
  }

  /** This and the methods below return a spelling, and leave the lexer after the token. */
  private otherToken(start: number): number {
    const { bytes } = this;
    const byte = bytes[start];
    if (CLASSES[byte] === Class.Digit || (byte === Byte.Dot && CLASSES[bytes[start + 1]] === Class.Digit))
      return this.number(start);
    if (byte === Byte.Quote || byte === Byte.Apostrophe) return this.quoted(start, start);
    if (CLASSES[byte] === Class.Letter || byte >= 0x80 || this.startsUniversalName(start))
      return this.unusualName(start);
    if (SINGLES[byte] === 0 || CONTINUES_PUNCTUATOR[bytes[start + 1]] === 1) return this.punctuator(start);
    this.at = start + 1;
    return SINGLES[byte];
  }

  private token(form: Form, start: number, end: number): number {
    const { bytes } = this;
    this.at = end;
    let at = start;
    while (at < end && bytes[at] !== Byte.Backslash && bytes[at] < 0x80) at++;
    if (at === end) return this.spellings.find(form, this.content.view, start, end);
    return this.spellings.ofText(form, this.unspliced(start, end));
  }

  private unspliced(start: number, end: number): string {
    return this.content.decode(start, end).replace(SPLICE, '');
  }

  /** One that is not plain ASCII, is spliced, or comes before a quote. */
  private unusualName(start: number): number {
    const { bytes } = this;
    const end = this.endOfUnusualName(start);
    const text = this.unspliced(start, end).replace(UNIVERSAL_NAME, universalCharacter);
    const isQuoted = bytes[end] === Byte.Quote || bytes[end] === Byte.Apostrophe;
    if (isQuoted && LITERAL_PREFIX.test(text)) return this.quoted(start, end);
    this.at = isQuoted && text.endsWith('R') ? this.afterRawString(end) : end;
    if (this.at > end) return this.rawString(text.slice(0, -1), end);
    return this.spellings.ofText(IDENTIFIER.test(text) ? Form.Name : Form.Other, text);
  }

  /** It is spelt as the plain string that means the same, so that nothing else has to know of it. */
  private rawString(prefix: string, quote: number): number {
    const written = this.content.decode(quote, this.at);
    const margin = written.indexOf('(') + 1;
    const plain = written
      .slice(margin, -margin)
      .replace(/["\\]/g, '\\$&')
      .replace(/\r\n?|\n/g, '\\n');
    const isClosed = written.endsWith(`)${written.slice(1, margin - 1)}"`);
    return isClosed
      ? this.spellings.ofText(Form.String, `${prefix}"${plain}"`)
      : this.spellings.ofText(Form.Other, 'R"');
  }

  private startsUniversalName(at: number): boolean {
    return this.bytes[at] === Byte.Backslash && /[uU]/.test(String.fromCharCode(this.bytes[at + 1]));
  }

  private endOfUnusualName(from: number): number {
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
  private number(start: number): number {
    const { bytes } = this;
    let end = start + 1;
    while (CLASSES[bytes[end]] !== Class.Other) end++;
    if (CONTINUES_NUMBER[bytes[end]] === 0) {
      this.at = end;
      return this.spellings.find(Form.Number, this.content.view, start, end);
    }
    for (;;) {
      const next = this.afterSplices(end);
      const byte = bytes[next];
      const isSign =
        (byte === Byte.Plus || byte === Byte.Minus) && 'eEpP'.includes(String.fromCharCode(bytes[end - 1]));
      const isSeparator = byte === Byte.Apostrophe && CLASSES[bytes[next + 1]] !== Class.Other;
      if (CLASSES[byte] === Class.Other && byte !== Byte.Dot && !isSign && !isSeparator) break;
      end = next + 1;
    }
    return this.token(Form.Number, start, end);
  }

  private quoted(start: number, quote: number): number {
    const close = this.closingQuote(quote);
    if (isLineEnd(this.bytes[close])) return this.token(Form.Other, start, close);
    return this.token(this.bytes[quote] === Byte.Quote ? Form.String : Form.Character, start, close + 1);
  }

  private punctuator(start: number): number {
    const { bytes } = this;
    let tried = String.fromCharCode(bytes[start]);
    let spelling = PUNCTUATORS.get(tried) ?? this.spellings.ofText(Form.Other, tried);
    this.at = start + 1;
    for (let at = this.afterSplices(start + 1); tried.length < LONGEST_PUNCTUATOR; at = this.afterSplices(at + 1)) {
      if (CONTINUES_PUNCTUATOR[bytes[at]] === 0) break;
      tried += String.fromCharCode(bytes[at]);
      const longer = PUNCTUATORS.get(tried);
      if (longer === undefined) continue;
      spelling = longer;
      this.at = at + 1;
    }
    return spelling;
  }
}
