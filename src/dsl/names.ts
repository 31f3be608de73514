// Gives each distinct name a number, without making a string of it. A name's first eight bytes are
// kept beside it, so most comparisons never look back at the source. The hash is seeded at random,
// so no input can be made to collide.

import { NONE } from '../../assembly/schema';
import { randomWord } from '../core/wasm';
import type { Text } from './text';
import { KNOWN_WORDS } from './tokens';

const enum Column {
  Head,
  Neck,
  Length,
  Start,
  Hash,
  Declaration,
  Reference,
  Count,
}

const FIRST_SLOTS = 1024;
const EMPTY = 0;

/** Keeps the first 0 to 4 bytes of a word. */
const BYTE_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const NECK_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);

export class Names {
  count = 0;
  private rows = new Int32Array((FIRST_SLOTS / 2) * Column.Count);
  /** Each holds a name plus one. Only the first `mask + 1` are in use, so that a small input stays in the cache. */
  private slots = new Int32Array(FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private readonly seeds = Int32Array.of(randomWord(), randomWord() | 1, randomWord() | 1);
  private readonly knownSlots: Int32Array;

  constructor(private readonly text: Text) {
    let start = 0;
    for (const word of KNOWN_WORDS) {
      this.intern(start, word.length);
      start += word.length + 1;
    }
    this.knownSlots = this.slots.slice();
  }

  /** Forgets all but the known words. */
  clear(): void {
    this.count = KNOWN_WORDS.length;
    this.mask = FIRST_SLOTS - 1;
    this.slots.set(this.knownSlots);
    for (let name = 0; name < this.count; name++) this.forgetMeaning(name);
  }

  intern(start: number, length: number): number {
    const { view } = this.text;
    const { seeds, slots, rows, mask } = this;
    const kept = Math.min(length, 8);
    const head = view.getInt32(start, true) & BYTE_MASKS[kept];
    const neck = view.getInt32(start + 4, true) & NECK_MASKS[kept];
    let hash = mix(mix(seeds[0], head, seeds[1]), neck, seeds[2]);
    if (length > 8) hash = this.mixTail(hash, start, length);

    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const name = slots[slot] - 1;
      if (name < 0) return this.add(slot, head, neck, start, length, hash);
      const at = name * Column.Count;
      if (rows[at + Column.Head] !== head || rows[at + Column.Neck] !== neck || rows[at + Column.Length] !== length)
        continue;
      if (length <= 8 || this.sameTail(rows[at + Column.Start], start, length)) return name;
    }
  }

  private mixTail(hash: number, start: number, length: number): number {
    const { view } = this.text;
    const { seeds } = this;
    let mixed = hash;
    for (let at = 8; at < length; at += 4) {
      const word = view.getInt32(start + at, true) & BYTE_MASKS[Math.min(length - at, 4)];
      mixed = mix(mix(mixed, word, seeds[1]), 0, seeds[2]);
    }
    return mixed;
  }

  private sameTail(first: number, second: number, length: number): boolean {
    const { bytes } = this.text;
    for (let at = 8; at < length; at++) if (bytes[first + at] !== bytes[second + at]) return false;
    return true;
  }

  private add(slot: number, head: number, neck: number, start: number, length: number, hash: number): number {
    const name = this.count++;
    const { rows } = this;
    const at = name * Column.Count;
    rows[at + Column.Head] = head;
    rows[at + Column.Neck] = neck;
    rows[at + Column.Length] = length;
    rows[at + Column.Start] = start;
    rows[at + Column.Hash] = hash;
    this.forgetMeaning(name);
    this.slots[slot] = name + 1;
    if (this.count * 2 > this.mask) this.grow();
    return name;
  }

  private grow(): void {
    const slotCount = (this.mask + 1) * 4;
    if (slotCount > this.slots.length) {
      const rows = new Int32Array((slotCount / 2) * Column.Count);
      rows.set(this.rows);
      this.rows = rows;
      this.slots = new Int32Array(slotCount);
    } else {
      this.slots.fill(EMPTY, 0, slotCount);
    }
    const { rows, slots } = this;
    const mask = slotCount - 1;
    this.mask = mask;
    for (let name = 0; name < this.count; name++) {
      let slot = rows[name * Column.Count + Column.Hash] & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot] = name + 1;
    }
  }

  private forgetMeaning(name: number): void {
    this.setDeclaration(name, NONE);
    this.setReference(name, NONE);
  }

  spelling(name: number): string {
    const start = this.rows[name * Column.Count + Column.Start];
    return this.text.slice(start, start + this.rows[name * Column.Count + Column.Length]);
  }

  declaration(name: number): number {
    return this.rows[name * Column.Count + Column.Declaration];
  }

  setDeclaration(name: number, declaration: number): void {
    this.rows[name * Column.Count + Column.Declaration] = declaration;
  }

  /** The one type row that all uses of the name share, or NONE before the first. */
  reference(name: number): number {
    return this.rows[name * Column.Count + Column.Reference];
  }

  setReference(name: number, type: number): void {
    this.rows[name * Column.Count + Column.Reference] = type;
  }
}

function mix(hash: number, word: number, multiplier: number): number {
  const product = Math.imul(hash ^ word, multiplier);
  return product ^ (product >>> 16);
}
