// Moves through a file's bytes without making tokens: over spaces, comments, line splices and whole
// lines. Most of a system header is only ever skipped.

import { Byte } from '../../../base/source/byte';
import { wideSpaceLength } from '../../../base/source/decode';
import type { Content } from '../sources';

/** A spliced comment ends in a backslash that may be half of a character. */
export type Trouble = 'unclosedComment' | 'splicedComment';

const RAW_PREFIX = /(?:^|[^\w$])(?:u8|[LuU])?R$/;
const STOPS_A_SKIP = new Uint8Array(256);
for (const character of '\n\r"\'/\\') STOPS_A_SKIP[character.charCodeAt(0)] = 1;

export function isLineEnd(byte: number): boolean {
  return byte === Byte.LineFeed || byte === Byte.Return;
}

export class Scanner {
  at = 0;
  /** Receives the range of each block comment. */
  onComment: ((start: number, end: number) => void) | undefined = undefined;
  onLineComment: ((start: number, end: number) => void) | undefined = undefined;
  onTrouble: ((trouble: Trouble, offset: number) => void) | undefined = undefined;
  protected readonly bytes: Uint8Array;
  protected readonly length: number;

  constructor(readonly content: Content) {
    this.bytes = content.bytes;
    this.length = content.length;
  }

  /** The first offset from `start` on that is not in a line splice. Compilers allow spaces after the backslash. */
  protected afterSplices(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at] === Byte.Backslash) {
      let end = at + 1;
      while (bytes[end] === Byte.Space || bytes[end] === Byte.Tab) end++;
      if (!isLineEnd(bytes[end])) break;
      at = Math.min(this.afterLineEnd(end), this.length);
    }
    return at;
  }

  afterLineEnd(at: number): number {
    return this.bytes[at] === Byte.Return && this.bytes[at + 1] === Byte.LineFeed ? at + 2 : at + 1;
  }

  /** Stops at a token or a line end. */
  protected afterSpace(start: number): number {
    const { bytes } = this;
    let at = start;
    for (;;) {
      const byte = bytes[at];
      let next = at;
      if (byte === Byte.Space || byte === Byte.Tab) next++;
      else if (byte === Byte.Slash) next = this.afterComment(at);
      else if (byte === Byte.Backslash) next = this.afterSplices(at);
      else if (byte >= 0x80) next += wideSpaceLength(bytes, at);
      else if (byte === 0x0b || byte === 0x0c || (byte === Byte.EndOfFile && at === this.length - 1)) next++;
      if (next === at) return at;
      at = next;
    }
  }

  /** `start` is at a slash, and is returned if no comment starts there. */
  private afterComment(start: number): number {
    const { bytes } = this;
    const second = this.afterSplices(start + 1);
    if (bytes[second] === Byte.Slash) {
      const end = this.endOfLineComment(second);
      this.onLineComment?.(start, end);
      return end;
    }
    if (bytes[second] !== Byte.Star) return start;
    const { length } = this;
    for (let at = second + 1; at < length; at++) {
      if (bytes[at] !== Byte.Star) continue;
      const last = bytes[at + 1] === Byte.Backslash ? this.afterSplices(at + 1) : at + 1;
      if (bytes[last] !== Byte.Slash) continue;
      this.onComment?.(start, last + 1);
      return last + 1;
    }
    this.onTrouble?.('unclosedComment', start);
    return length;
  }

  private endOfLineComment(start: number): number {
    const { bytes } = this;
    let at = start;
    while (!isLineEnd(bytes[at])) {
      const next = bytes[at] === Byte.Backslash ? this.afterSplices(at) : at;
      if (next > at && bytes[at - 1] >= 0x80) this.onTrouble?.('splicedComment', at);
      at = Math.max(next, at + 1);
    }
    return at;
  }

  /** The offset of the quote that closes the one at `start`, or of the line end if none does. */
  protected closingQuote(start: number): number {
    const { bytes } = this;
    let at = this.afterSplices(start + 1);
    while (bytes[at] !== bytes[start] && !isLineEnd(bytes[at])) {
      if (bytes[at] === Byte.Backslash) at = this.afterSplices(at + 1);
      if (!isLineEnd(bytes[at])) at = this.afterSplices(at + 1);
    }
    return at;
  }

  /** For a quote after an `R`: the offset after its raw string, or that of the quote if it starts none. GNU C has them too. */
  protected afterRawString(quote: number): number {
    const opening = /^"([^\s()\\"]{0,16})\(/.exec(this.content.decode(quote, quote + 18));
    if (opening === null || !RAW_PREFIX.test(this.content.decode(Math.max(0, quote - 4), quote))) return quote;
    const closing = `)${opening[1]}"`;
    const close = this.content.text.indexOf(closing, quote + opening[0].length);
    return close < 0 ? this.length : close + closing.length;
  }

  /** Stops at the end of the logical line. */
  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    for (;;) {
      while (STOPS_A_SKIP[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (isLineEnd(byte)) break;
      if (byte === Byte.Slash || byte === Byte.Backslash) {
        at = Math.max(at + 1, byte === Byte.Slash ? this.afterComment(at) : this.afterSplices(at));
      } else if (byte === Byte.Apostrophe && this.isInNumber(at)) {
        at++;
      } else if (bytes[at - 1] === 0x52 && this.afterRawString(at) > at) {
        at = this.afterRawString(at);
      } else {
        at = this.closingQuote(at);
        if (bytes[at] === byte) at++;
      }
    }
    this.at = at;
  }

  /** Whether an apostrophe separates digits. */
  private isInNumber(at: number): boolean {
    if (at === 0 || !/[\w']/.test(String.fromCharCode(this.bytes[at - 1]))) return false;
    return /(?:^|\W)\d[\w']*'\w$/.test(this.content.decode(Math.max(0, at - 160), at + 2));
  }

  /** At the start of a line: moves past its space, and says whether a directive's `#` is next. */
  startsDirective(): boolean {
    const { bytes } = this;
    const at = this.afterSpace(this.at);
    this.at = at;
    return bytes[at] === Byte.Hash || (bytes[at] === Byte.Percent && bytes[at + 1] === Byte.Colon);
  }

  /** Stops at the `#` of the next directive. False at the end of the file. */
  skipToDirective(): boolean {
    for (this.skipLine(); this.at < this.length; this.skipLine()) {
      this.at++;
      if (this.startsDirective()) return true;
    }
    return false;
  }
}
