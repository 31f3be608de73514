// Gives each distinct token a number, its spelling, straight from its bytes. A string is made only for whoever asks.
// The hash is seeded at random, so no input can be made to collide.

import { NONE } from '../../../assembly/schema';
import { randomWord } from '../../core/wasm';
import { FIXED_SPELLINGS, type Form } from './kinds';

const enum Column {
  /** In the pool. Each spelling starts at a multiple of four bytes, and is filled up to one with zeros. */
  Start,
  Length,
  Hash,
  Count,
}

const FIRST_SLOTS = 4096;
const EMPTY = 0;
const CACHED_TEXTS = 4096;
/** Up to this length, a loop makes a string sooner than a decoder does. */
const SHORT_TEXT_BYTES = 12;

const SEED = randomWord();
const MULTIPLIER = randomWord() | 1;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export class Spellings {
  count = 0;
  private rows = new Int32Array((FIRST_SLOTS / 2) * Column.Count);
  private forms = new Uint8Array(FIRST_SLOTS / 2);
  /** Under the mask each holds a spelling plus one, and above it the rest of its hash. */
  private slots = new Int32Array(FIRST_SLOTS);
  private pool = new Uint8Array(FIRST_SLOTS * 8);
  private poolView = new DataView(this.pool.buffer);
  private poolLength = 0;
  /** Where a string becomes bytes. */
  private scratch = new Uint8Array(256);
  private scratchView = new DataView(this.scratch.buffer);
  private readonly cachedSpellings = new Int32Array(CACHED_TEXTS).fill(NONE);
  private readonly cachedTexts = new Array<string>(CACHED_TEXTS).fill('');

  constructor() {
    for (const [text, form] of FIXED_SPELLINGS) this.ofText(form, text);
  }

  get bytes(): number {
    return this.rows.byteLength + this.slots.byteLength + this.pool.byteLength;
  }

  /** Three bytes after `end` must be there to read. */
  find(form: Form, source: DataView, start: number, end: number): number {
    const length = end - start;
    const whole = length & ~3;
    const rest = whole === length ? 0 : source.getInt32(start + whole, true) & ((1 << ((length & 3) * 8)) - 1);
    let hash = SEED ^ form;
    for (let at = 0; at < whole; at += 4) hash = mix(hash, source.getInt32(start + at, true));
    hash = mix(mix(hash, rest), length);

    const { slots, rows, poolView } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === EMPTY) return this.add(form, source, start, length, rest, hash, slot);
      const spelling = (entry & mask) - 1;
      if (((entry ^ hash) & ~mask) !== 0 || rows[spelling * Column.Count + Column.Length] !== length) continue;
      const stored = rows[spelling * Column.Count + Column.Start];
      let at = 0;
      while (at < whole && poolView.getInt32(stored + at, true) === source.getInt32(start + at, true)) at += 4;
      if (at === whole && poolView.getInt32(stored + at, true) === rest && this.forms[spelling] === form)
        return spelling;
    }
  }

  ofText(form: Form, text: string): number {
    if (text.length * 3 + 4 > this.scratch.length) {
      this.scratch = new Uint8Array(text.length * 3 + 4);
      this.scratchView = new DataView(this.scratch.buffer);
    }
    const { scratch } = this;
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++) scratch[length] = text.charCodeAt(length);
    if (length < text.length) length = encoder.encodeInto(text, scratch).written;
    return this.find(form, this.scratchView, 0, length);
  }

  form(spelling: number): Form {
    return this.forms[spelling];
  }

  /** In bytes. */
  length(spelling: number): number {
    return this.rows[spelling * Column.Count + Column.Length];
  }

  /** Zero just after the end. */
  byteAt(spelling: number, index: number): number {
    return this.pool[this.rows[spelling * Column.Count + Column.Start] + index];
  }

  /** Returns where the bytes end. */
  copy(spelling: number, into: Uint8Array, start: number): number {
    const { pool } = this;
    const stored = this.rows[spelling * Column.Count + Column.Start];
    const length = this.length(spelling);
    for (let at = 0; at < length; at++) into[start + at] = pool[stored + at];
    return start + length;
  }

  text(spelling: number): string {
    const slot = spelling & (CACHED_TEXTS - 1);
    if (this.cachedSpellings[slot] !== spelling) {
      this.cachedTexts[slot] = this.decode(spelling);
      this.cachedSpellings[slot] = spelling;
    }
    return this.cachedTexts[slot];
  }

  private decode(spelling: number): string {
    const { pool } = this;
    const start = this.rows[spelling * Column.Count + Column.Start];
    const end = start + this.length(spelling);
    let text = '';
    let at = start;
    if (end - start <= SHORT_TEXT_BYTES) while (at < end && pool[at] < 0x80) text += String.fromCharCode(pool[at++]);
    return at === end ? text : decoder.decode(pool.subarray(start, end));
  }

  private add(
    form: Form,
    source: DataView,
    start: number,
    length: number,
    rest: number,
    hash: number,
    slot: number,
  ): number {
    const stored = this.poolLength;
    const whole = length & ~3;
    if (stored + whole + 4 > this.pool.length) this.growPool(stored + whole + 4);
    const { poolView, rows, slots } = this;
    for (let at = 0; at < whole; at += 4) poolView.setInt32(stored + at, source.getInt32(start + at, true), true);
    poolView.setInt32(stored + whole, rest, true);
    this.poolLength = stored + whole + 4;

    const spelling = this.count++;
    rows[spelling * Column.Count + Column.Start] = stored;
    rows[spelling * Column.Count + Column.Length] = length;
    rows[spelling * Column.Count + Column.Hash] = hash;
    this.forms[spelling] = form;
    slots[slot] = (hash & -slots.length) | (spelling + 1);
    if (this.count * 2 === slots.length) this.growSlots();
    return spelling;
  }

  private growPool(needed: number): void {
    const pool = new Uint8Array(Math.max(needed, Math.min(this.pool.length * 4, 2 ** 31 - 1)));
    pool.set(this.pool.subarray(0, this.poolLength));
    this.pool = pool;
    this.poolView = new DataView(pool.buffer);
  }

  private growSlots(): void {
    const slots = new Int32Array(this.slots.length * (this.count < 1 << 16 ? 4 : 2));
    const rows = new Int32Array((slots.length / 2) * Column.Count);
    const forms = new Uint8Array(slots.length / 2);
    rows.set(this.rows);
    forms.set(this.forms);
    const mask = slots.length - 1;
    for (let spelling = 0; spelling < this.count; spelling++) {
      const hash = rows[spelling * Column.Count + Column.Hash];
      let slot = hash & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (spelling + 1);
    }
    this.slots = slots;
    this.rows = rows;
    this.forms = forms;
  }
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}
