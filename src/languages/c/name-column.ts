// What a Name column holds for C: a spelling, and above it the keyword of a tag.

import { NONE } from '../../../assembly/schema';
import { Form } from './tokens/kinds';
import type { Spellings } from './tokens/spellings';
import type { Word } from './tokens/words';
import { type CType, Sort } from './types';

const SPELLING_BITS = 28;
const SPELLING_MASK = (1 << SPELLING_BITS) - 1;
/** After the first, in the order of Sort. */
const PREFIXES = ['', 'struct ', 'union ', 'enum '];

export class NameColumn {
  constructor(private readonly spellings: Spellings) {}

  ofType({ label = '', isTagged, sort }: CType): number {
    return (
      this.ofLabel(label) | (isTagged && typeof label !== 'string' ? (sort - Sort.Struct + 1) << SPELLING_BITS : 0)
    );
  }

  ofLabel(label: Word | string): number {
    return typeof label === 'string' ? this.spellings.ofText(Form.Other, label) : label.spelling;
  }

  text(name: number): string {
    return PREFIXES[name >> SPELLING_BITS] + this.spellings.text(name & SPELLING_MASK);
  }

  /** Returns where the bytes end, or NONE if they do not fit. */
  copy(name: number, to: Uint8Array, at: number): number {
    const prefix = PREFIXES[name >> SPELLING_BITS];
    const spelling = name & SPELLING_MASK;
    if (at + prefix.length + this.spellings.length(spelling) > to.length) return NONE;
    for (let index = 0; index < prefix.length; index++) to[at + index] = prefix.charCodeAt(index);
    return this.spellings.copy(spelling, to, at + prefix.length);
  }
}
