// A window on one token. Tokens are rows of a TokenList, and a reader loads each in turn into a Token of its own, which
// it lends. Whoever needs one for longer takes a copy.

import type { Doubt } from '../doubt';
import { Fixed, Form, KINDS, type Kind, type KnownName, knownName } from './kinds';
import type { Word, Words } from './words';

/** A token's head is its spelling, shifted left, and these. */
export const enum Flag {
  Spaced = 1,
  /** Met while its own macro was expanding, so never to be expanded. */
  Painted = 2,
}
const FLAG_BITS = 2;

export function headOf(spelling: number, isSpaced: boolean): number {
  return (spelling << FLAG_BITS) | (isSpaced ? Flag.Spaced : 0);
}

export function spellingOf(head: number): number {
  return head >> FLAG_BITS;
}

export function withSpace(head: number, isSpaced: boolean): number {
  return isSpaced ? head | Flag.Spaced : head & ~Flag.Spaced;
}

export function hasSpace(head: number): boolean {
  return (head & Flag.Spaced) !== 0;
}

export interface TokenSource {
  /** Loads the next token. */
  next(token: Token): void;
}

export class Token {
  head = 0;
  kind: Kind = 'end';
  /** For a name or a keyword. */
  word: Word | undefined = undefined;
  /** With `end`, where it is in a file. A token from a macro's body has the whole use of the macro. */
  position = 0;
  end = 0;
  /** Why the compiler may see something else here, or just before. */
  doubt: Doubt | undefined = undefined;

  constructor(private readonly words: Words) {}

  get spelling(): number {
    return this.head >> FLAG_BITS;
  }

  get text(): string {
    return this.words.spellings.text(this.spelling);
  }

  get known(): KnownName | undefined {
    return knownName(this.head >> FLAG_BITS);
  }

  get isSpaced(): boolean {
    return (this.head & Flag.Spaced) !== 0;
  }

  get isPainted(): boolean {
    return (this.head & Flag.Painted) !== 0;
  }

  load(head: number, position: number, end: number): void {
    const { words } = this;
    const form = words.spellings.form(head >> FLAG_BITS);
    const word = form === Form.Name ? words.of(head >> FLAG_BITS) : undefined;
    this.head = head;
    this.kind = word === undefined ? KINDS[form] : word.kind;
    this.word = word;
    this.position = position;
    this.end = end;
    this.doubt = undefined;
  }

  loadEnd(position: number): void {
    this.load(headOf(Fixed.End, false), position, position);
  }

  /** Keeps its place, and becomes a token that is not in the source. */
  respell(form: Form, text: string): void {
    this.load(headOf(this.words.spellings.ofText(form, text), this.isSpaced), this.position, this.end);
  }

  assign(other: Token): this {
    this.head = other.head;
    this.kind = other.kind;
    this.word = other.word;
    this.position = other.position;
    this.end = other.end;
    this.doubt = other.doubt;
    return this;
  }

  copy(): Token {
    return new Token(this.words).assign(this);
  }
}

export function spellTokens(tokens: readonly Token[]): string {
  return tokens.map(({ text, isSpaced }, index) => (isSpaced && index > 0 ? ` ${text}` : text)).join('');
}
