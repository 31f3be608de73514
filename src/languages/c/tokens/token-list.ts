// Tokens in a typed array.

import { spendHeap } from '../../../base/heap';
import type { Doubt } from '../doubt';
import { Form } from './kinds';
import { hasSpace, spellingOf, Token, type TokenSource } from './token';
import type { Word, Words } from './words';

const enum Column {
  Head,
  Position,
  End,
  Count,
}

const FIRST_CAPACITY = 32;

export class TokenList {
  length = 0;
  private rows = new Int32Array(FIRST_CAPACITY * Column.Count);
  /** By index. Few tokens have one. */
  private doubts: Map<number, Doubt> | undefined = undefined;

  constructor(readonly words: Words) {}

  get bytes(): number {
    return this.rows.byteLength;
  }

  clear(): void {
    this.length = 0;
    this.doubts = undefined;
  }

  add(head: number, position: number, end: number): void {
    const at = this.length++ * Column.Count;
    if (at === this.rows.length) this.grow();
    const { rows } = this;
    rows[at + Column.Head] = head;
    rows[at + Column.Position] = position;
    rows[at + Column.End] = end;
  }

  push(token: Token): void {
    if (token.doubt !== undefined) this.setDoubt(this.length, token.doubt);
    this.add(token.head, token.position, token.end);
  }

  /** Their positions move by `base`. */
  append(other: TokenList, from: number, to: number, base: number = 0): void {
    for (let index = from; index < to; index++) {
      const doubt = other.doubts?.get(index);
      if (doubt !== undefined) this.setDoubt(this.length, doubt);
      this.add(other.head(index), base + other.position(index), base + other.end(index));
    }
  }

  head(index: number): number {
    return this.rows[index * Column.Count + Column.Head];
  }

  spelling(index: number): number {
    return spellingOf(this.head(index));
  }

  position(index: number): number {
    return this.rows[index * Column.Count + Column.Position];
  }

  end(index: number): number {
    return this.rows[index * Column.Count + Column.End];
  }

  text(index: number): string {
    return this.words.spellings.text(this.spelling(index));
  }

  set(index: number, head: number, position: number, end: number): void {
    const at = index * Column.Count;
    this.rows[at + Column.Head] = head;
    this.rows[at + Column.Position] = position;
    this.rows[at + Column.End] = end;
  }

  get hasDoubts(): boolean {
    return this.doubts !== undefined;
  }

  load(index: number, token: Token): void {
    token.load(this.head(index), this.position(index), this.end(index));
    if (this.doubts !== undefined) token.doubt = this.doubts.get(index);
  }

  /** For a name or a keyword. */
  word(index: number): Word | undefined {
    const spelling = this.spelling(index);
    return this.words.spellings.form(spelling) === Form.Name ? this.words.of(spelling) : undefined;
  }

  /** As objects, for what is rare enough to be read at leisure. Their positions move by `base`. */
  toArray(base: number = 0, from: number = 0, to: number = this.length): Token[] {
    spendHeap((to - from) * 128);
    const tokens: Token[] = [];
    for (let index = from; index < to; index++) {
      const token = new Token(this.words);
      this.load(index, token);
      token.position += base;
      token.end += base;
      tokens.push(token);
    }
    return tokens;
  }

  spell(from: number = 0, to: number = this.length): string {
    spendHeap((to - from) * 64);
    let text = '';
    for (let index = from; index < to; index++)
      text += index > from && hasSpace(this.head(index)) ? ` ${this.text(index)}` : this.text(index);
    return text;
  }

  private setDoubt(index: number, doubt: Doubt): void {
    this.doubts ??= new Map();
    this.doubts.set(index, doubt);
  }

  private grow(): void {
    // The rows are outside the heap, but its limit follows the machine's memory, and a long line is copied a few times.
    spendHeap(this.bytes * 8);
    const rows = new Int32Array(this.rows.length * 2);
    rows.set(this.rows);
    this.rows = rows;
  }
}

/** Some of a list's tokens, one after another. */
export class TokenRun {
  constructor(
    readonly list: TokenList,
    readonly from: number,
    readonly to: number = list.length,
  ) {}

  get length(): number {
    return this.to - this.from;
  }

  spell(): string {
    return this.list.spell(this.from, this.to);
  }

  /** `test` is lent each token. */
  some(test: (token: Token) => boolean): boolean {
    const token = new Token(this.list.words);
    for (let index = this.from; index < this.to; index++) {
      this.list.load(index, token);
      if (test(token)) return true;
    }
    return false;
  }
}

/** Reads a run, and then its end for ever. */
export class RunReader implements TokenSource {
  private index: number;
  readonly end: number;

  /** An empty run ends at `position`. */
  constructor(
    private readonly run: TokenRun,
    position: number,
  ) {
    this.index = run.from;
    this.end = run.length > 0 ? run.list.end(run.to - 1) : position;
  }

  next(token: Token): void {
    if (this.index < this.run.to) this.run.list.load(this.index++, token);
    else token.loadEnd(this.end);
  }
}

/** A list that has grown past this is not worth holding on to. */
const MAX_SPARE_BYTES = 1 << 16;

/** Lists for short use. A typed array is slow to make, so those that are given back are used again. */
export class SpareLists {
  private readonly lists: TokenList[] = [];

  constructor(private readonly words: Words) {}

  take(): TokenList {
    return this.lists.pop() ?? new TokenList(this.words);
  }

  giveBack(list: TokenList): void {
    list.clear();
    if (list.bytes <= MAX_SPARE_BYTES && this.lists.length < 256) this.lists.push(list);
  }
}
