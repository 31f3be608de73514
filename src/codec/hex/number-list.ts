// Source code's reading of `{10, 20}`, `[10 20]`, `0b10 0b11` or `0x0102, 0x0304`. It is told of the tokens
// that plain.ts finds.

import type { TextLine } from '../../base/source/lines';
import { type Reading, type Run, UNKNOWN_BYTES } from './reading';

const BINARY = /^0b[01]+$/i;

export class NumberList implements Reading {
  name = 'a list of numbers';
  fits = true;
  private isList = false;
  private followsNumber = false;
  /** Numbers with only spaces between them are a list if each has a prefix, and some are binary. */
  private isSpaced = false;
  private arePrefixed = true;
  private hasBinary = false;
  private differs = false;
  private pending: readonly Run[] = [];

  mark(mark: string, brackets: readonly string[]): void {
    if (mark === ':' || mark === '-') this.fits &&= brackets.length > 0;
    else this.isList = true;
    this.followsNumber = false;
  }

  number(prefix: string | undefined, digits: string, brackets: readonly string[]): void {
    // Go and NumPy print a list with no commas.
    this.isSpaced ||= this.followsNumber && brackets.at(-1) !== '[';
    const isBinary = prefix === undefined && BINARY.test(digits);
    this.hasBinary ||= isBinary;
    this.arePrefixed &&= isBinary || prefix?.[0] === '0';
    if (this.isSpaced && !this.arePrefixed) this.fits = false;
    this.followsNumber = true;
    if (prefix !== undefined) {
      if (digits.length > 2) this.differ('a list of numbers that are wider than a byte');
    } else if (isBinary) this.differ('a list of binary numbers');
    // Only C lets a number start with 0.
    else if (!/^\d+$/.test(digits) || (digits.startsWith('0') && !brackets.includes('{'))) this.fits = false;
    else if (!/^0\d$/.test(digits)) this.differ('a list of decimal numbers');
  }

  private get looksLikeList(): boolean {
    return this.hasBinary || (this.isList && !this.isSpaced);
  }

  private differ(name: string): void {
    this.differs = true;
    this.name = name;
  }

  /** Until they differ, it has the same bytes as the digits. */
  follow(runs: readonly Run[]): void {
    this.pending = this.looksLikeList && this.differs ? [UNKNOWN_BYTES] : runs;
  }

  read(_: TextLine, runs: Run[]): boolean {
    for (const run of this.pending) runs.push(run);
    return this.fits;
  }

  finish(): boolean {
    return this.fits && this.looksLikeList;
  }
}
