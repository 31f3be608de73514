// Gives each distinct name a number, without making a string of it. Whoever scans a word packs its last
// characters into a key of two integers, and for a short name that is all there is to compare.
// The hash is seeded at random, so no input can be made to collide.

import { NONE } from '../../../assembly/schema';
import { randomWord } from '../../core/wasm';
import type { Text } from './text';
import { KNOWN_WORDS } from './tokens';

const enum Column {
  Low,
  High,
  Declaration,
  DeclaredType,
  Reference,
  Length,
  Start,
  Hash,
  Count,
}

const FIRST_SLOTS = 1024;
const EMPTY = 0;
const KEY_CHARACTERS = 10;
/** For a longer name. No word has this key. */
const NO_KEY = 0;

const SEED = randomWord();
const FIRST_MULTIPLIER = randomWord() | 1;
const SECOND_MULTIPLIER = randomWord() | 1;

export class Names {
  count = 0;
  private rows = new Int32Array((FIRST_SLOTS / 2) * Column.Count);
  /**
   * Under the mask each holds a name plus one, and above it the rest of the name's hash.
   * Only the first `mask + 1` are in use, so that a small input stays in the cache.
   */
  private slots = new Int32Array(FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private readonly knownSlots = new Int32Array(FIRST_SLOTS);

  constructor(private readonly text: Text) {}

  /** Call this once the known words, and no others, have been found. */
  keepKnownWords(): void {
    this.knownSlots.set(this.slots);
  }

  /** Forgets all but the known words. */
  clear(): void {
    this.count = KNOWN_WORDS.length;
    this.mask = FIRST_SLOTS - 1;
    this.slots.set(this.knownSlots);
    for (let name = 0; name < this.count; name++) this.forgetMeaning(name);
  }

  /** Room costs nothing until it is used. */
  reserve(names: number): void {
    if (names * Column.Count <= this.rows.length) return;
    const rows = new Int32Array(names * Column.Count);
    rows.set(this.rows.subarray(0, this.count * Column.Count));
    this.rows = rows;
  }

  find(low: number, high: number, start: number, length: number): number {
    if (length > KEY_CHARACTERS) return this.findLong(start, length);
    const { slots, rows, mask } = this;
    const hash = mix(SEED, low, high);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === EMPTY) return this.add(slot, low, high, start, length, hash);
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const name = (entry & mask) - 1;
      if (rows[name * Column.Count + Column.Low] === low && rows[name * Column.Count + Column.High] === high)
        return name;
    }
  }

  private findLong(start: number, length: number): number {
    const { slots, rows, mask } = this;
    const { view } = this.text;
    let hash = SEED ^ length;
    for (let at = 0; at < length; at += 4) {
      hash = mix(hash, view.getInt32(start + (at + 4 > length ? length - 4 : at), true), 0);
    }
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === EMPTY) return this.add(slot, NO_KEY, NO_KEY, start, length, hash);
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const name = (entry & mask) - 1;
      const at = name * Column.Count;
      if (rows[at + Column.Length] === length && sameBytes(view, rows[at + Column.Start], start, length)) return name;
    }
  }

  private add(slot: number, low: number, high: number, start: number, length: number, hash: number): number {
    const name = this.count++;
    const { rows } = this;
    const at = name * Column.Count;
    rows[at + Column.Low] = low;
    rows[at + Column.High] = high;
    rows[at + Column.Declaration] = NONE;
    rows[at + Column.DeclaredType] = NONE;
    rows[at + Column.Reference] = NONE;
    rows[at + Column.Length] = length;
    rows[at + Column.Start] = start;
    rows[at + Column.Hash] = hash;
    this.slots[slot] = (hash & ~this.mask) | (name + 1);
    if (this.count * 2 > this.mask) this.grow();
    return name;
  }

  private grow(): void {
    const slotCount = (this.mask + 1) * 4;
    this.reserve(slotCount / 2);
    if (slotCount > this.slots.length) this.slots = new Int32Array(slotCount);
    else this.slots.fill(EMPTY, 0, slotCount);
    const { rows, slots } = this;
    const mask = slotCount - 1;
    this.mask = mask;
    for (let name = 0; name < this.count; name++) {
      const hash = rows[name * Column.Count + Column.Hash];
      let slot = hash & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (name + 1);
    }
  }

  private forgetMeaning(name: number): void {
    this.setDeclaration(name, NONE, NONE);
    this.setReference(name, NONE);
  }

  spelling(name: number): string {
    const start = this.rows[name * Column.Count + Column.Start];
    return this.text.slice(start, start + this.length(name));
  }

  length(name: number): number {
    return this.rows[name * Column.Count + Column.Length];
  }

  /** See `Program.copyName`. */
  copy(name: number, to: Uint8Array, at: number): number {
    const { bytes } = this.text;
    const start = this.rows[name * Column.Count + Column.Start];
    const length = this.length(name);
    if (at + length > to.length) return NONE;
    for (let index = 0; index < length; index++) to[at + index] = bytes[start + index];
    return at + length;
  }

  declaration(name: number): number {
    return this.rows[name * Column.Count + Column.Declaration];
  }

  /** The body of the name's declaration, if that is a type's. It is here too, to save a cache miss. */
  declaredType(name: number): number {
    return this.rows[name * Column.Count + Column.DeclaredType];
  }

  setDeclaration(name: number, declaration: number, type: number): void {
    this.rows[name * Column.Count + Column.DeclaredType] = type;
    this.rows[name * Column.Count + Column.Declaration] = declaration;
  }

  /** The type row of the name's latest use, or NONE before the first. */
  reference(name: number): number {
    return this.rows[name * Column.Count + Column.Reference];
  }

  setReference(name: number, type: number): void {
    this.rows[name * Column.Count + Column.Reference] = type;
  }
}

function mix(hash: number, first: number, second: number): number {
  const once = Math.imul(hash ^ first, FIRST_MULTIPLIER);
  const twice = Math.imul(once ^ (once >>> 16) ^ second, SECOND_MULTIPLIER);
  return twice ^ (twice >>> 16);
}

/** The length is at least 4. */
function sameBytes(view: DataView, first: number, second: number, length: number): boolean {
  for (let at = 0; at < length - 4; at += 4) if (view.getInt32(first + at) !== view.getInt32(second + at)) return false;
  return view.getInt32(first + length - 4) === view.getInt32(second + length - 4);
}
