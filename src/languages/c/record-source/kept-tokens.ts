// The tokens that the parser was given, with macros expanded, for a look at the code that it has skipped.

import { NONE } from '../../../../assembly/schema';
import { spendHeap } from '../../../base/heap';
import { KINDS, type Kind } from '../tokens/kinds';
import type { TokenList } from '../tokens/token-list';

export class KeptTokens {
  readonly length: number;
  private readonly kinds: Kind[] = [];
  /** For each bracket. */
  private readonly partners: Int32Array;

  constructor(readonly list: TokenList) {
    spendHeap(list.length * 16);
    this.length = list.length;
    this.partners = new Int32Array(list.length).fill(NONE);
    const open: number[] = [];
    for (let index = 0; index < list.length; index++) {
      const kind = list.word(index)?.kind ?? KINDS[list.words.spellings.form(list.spelling(index))];
      this.kinds.push(kind);
      if (kind === '(' || kind === '[' || kind === '{') open.push(index);
      else if (kind === ')' || kind === ']' || kind === '}') this.pair(open.pop(), index);
    }
  }

  kind(index: number): Kind {
    return this.kinds[index] ?? 'end';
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

  /** The token before a name and its scopes, as in `a::b::name`. */
  beforePath(name: number): number {
    let at = name - 1;
    while (this.kind(at) === '::') at -= this.kind(at - 1) === 'name' ? 2 : 1;
    return at;
  }

  /** Moves back over qualifiers, storage classes and attributes. */
  withoutQualifiers(last: number): number {
    for (let at = last; ; at--) {
      const kind = this.kind(at);
      if (kind === ')' && this.kind(this.partner(at) - 1) === '__attribute__') at = this.partner(at) - 1;
      else if (!QUALIFIERS.has(kind) && !(kind === 'name' && QUALIFIERS_OF_C23.has(this.text(at)))) return at;
    }
  }

  private pair(opening: number | undefined, closing: number): void {
    if (opening === undefined) return;
    this.partners[opening] = closing;
    this.partners[closing] = opening;
  }
}

const QUALIFIERS = new Set<Kind>(['const', 'volatile', 'extern', 'inert']);
/** These are names to the lexer. */
const QUALIFIERS_OF_C23 = new Set(['constexpr', 'thread_local']);
