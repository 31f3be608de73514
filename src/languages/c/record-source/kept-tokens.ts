// The tokens that the parser was given, with macros expanded, for a second look once it is done.

import { NONE } from '../../../../assembly/schema';
import { spendHeap } from '../../../base/heap';
import type { Span } from '../../../core/record-source';
import { KINDS } from '../tokens/kinds';
import type { TokenList } from '../tokens/token-list';

/** A keyword is a `name` here. */
export type PlainKind = (typeof KINDS)[number];

export interface PlainToken extends Span {
  kind: PlainKind;
  text: string;
}

export function plainToken(list: TokenList, index: number, base: number = 0): PlainToken {
  spendHeap(96);
  const kind = KINDS[list.words.spellings.form(list.spelling(index))];
  return { kind, text: list.text(index), start: base + list.position(index), end: base + list.end(index) };
}

export function opens(kind: PlainKind): boolean {
  return kind === '(' || kind === '[' || kind === '{';
}

export function closes(kind: PlainKind): boolean {
  return kind === ')' || kind === ']' || kind === '}';
}

export class KeptTokens {
  readonly length: number;
  /** For each bracket. */
  private readonly partners: Int32Array;
  /** The index of each opening brace, by its end. */
  private readonly braces = new Map<number, number>();
  /** The position of the first mention of each tag that is not among a function's parameters. */
  private readonly firstMentions = new Map<string, number>();

  constructor(readonly list: TokenList) {
    this.length = list.length;
    this.partners = new Int32Array(list.length).fill(NONE);
    const open: number[] = [];
    for (let index = 0; index < list.length; index++) {
      const kind = this.kind(index);
      if (kind === '{') {
        spendHeap(128);
        this.braces.set(list.end(index), index);
      }
      if (opens(kind)) open.push(index);
      else if (closes(kind)) this.pair(open.pop(), index);
      else if (kind === 'name' && this.kind(open.at(-1) ?? NONE) !== '(') this.noteMention(index);
    }
  }

  kind(index: number): PlainKind {
    const { list } = this;
    return index >= 0 && index < this.length ? KINDS[list.words.spellings.form(list.spelling(index))] : 'end';
  }

  text(index: number): string {
    return index >= 0 && index < this.length ? this.list.text(index) : '';
  }

  /** NONE for a token that has none. */
  partner(index: number): number {
    return this.partners[index] ?? NONE;
  }

  /** The index after a token, or after the partner of an opening bracket. */
  after(index: number): number {
    return Math.max(index, this.partner(index)) + 1;
  }

  firstMentionOf(tag: string): number | undefined {
    return this.firstMentions.get(tag);
  }

  /** Those between the braces of a body. */
  inBody({ start }: Span): PlainToken[] {
    const opening = this.braces.get(start) ?? NONE;
    const count = Math.max(0, this.partner(opening) - opening - 1);
    return Array.from({ length: count }, (_, index) => plainToken(this.list, opening + 1 + index));
  }

  private pair(opening: number | undefined, closing: number): void {
    if (opening === undefined) return;
    this.partners[opening] = closing;
    this.partners[closing] = opening;
  }

  private noteMention(index: number): void {
    if (!isRecordKeyword(this.text(index)) || this.firstMentions.has(this.text(index + 1))) return;
    spendHeap(128);
    this.firstMentions.set(this.text(index + 1), this.list.position(index + 1));
  }
}

export function isRecordKeyword(text: string | undefined): boolean {
  return text === 'struct' || text === 'union' || text === 'class';
}
