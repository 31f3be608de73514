// Gives each distinct token a number, its spelling, straight from its bytes. A string is made only for whoever asks.
// The hash is seeded at random, so no input can be made to collide.

import { NONE } from '../../../../assembly/schema';
import { randomWord } from '../../../core/wasm';
import { FIXED_SPELLINGS, type Form } from './kinds';

/** An entry of the pool, in words. What a search compares is together, since a large table is not in the cache. */
const enum Entry {
  Spelling,
  Length,
  /** The bytes, filled up to a whole word with at least one zero. */
  Bytes,
}

const enum Slot {
  Hash,
  Entry,
  Count,
}

const FIRST_SLOTS = 16384;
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
  /** These two are by spelling. */
  private entries = new Int32Array(FIRST_SLOTS / 2);
  private forms = new Uint8Array(FIRST_SLOTS / 2);
  private slots = new Int32Array(FIRST_SLOTS * Slot.Count);
  private mask = FIRST_SLOTS - 1;
  private pool = new Int32Array(FIRST_SLOTS * 8);
  private poolLength = EMPTY + 1;
  /** Where a string and its bytes become one another. */
  private scratch = new Uint8Array(256);
  private scratchView = new DataView(this.scratch.buffer);
  private readonly cachedSpellings = new Int32Array(CACHED_TEXTS).fill(NONE);
  private readonly cachedTexts = new Array<string>(CACHED_TEXTS).fill('');

  constructor() {
    for (const [text, form] of FIXED_SPELLINGS) this.ofText(form, text);
  }

  get bytes(): number {
    return this.entries.byteLength + this.slots.byteLength + this.pool.byteLength;
  }

  /** Three bytes after `end` must be there to read. */
  find(form: Form, source: DataView, start: number, end: number): number {
    const length = end - start;
    const whole = length & ~3;
    const rest = whole === length ? 0 : source.getInt32(start + whole, true) & ((1 << ((length & 3) * 8)) - 1);
    let hash = SEED ^ form;
    for (let at = 0; at < whole; at += 4) hash = mix(hash, source.getInt32(start + at, true));
    hash = mix(mix(hash, rest), length);

    const { slots, pool, mask } = this;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot * Slot.Count + Slot.Entry];
      if (entry === EMPTY) return this.add(form, source, start, length, rest, hash, slot);
      if (slots[slot * Slot.Count + Slot.Hash] !== hash || pool[entry + Entry.Length] !== length) continue;
      let word = entry + Entry.Bytes;
      let at = 0;
      for (; at < whole && pool[word] === source.getInt32(start + at, true); word++) at += 4;
      const spelling = pool[entry + Entry.Spelling];
      if (at === whole && pool[word] === rest && this.forms[spelling] === form) return spelling;
    }
  }

  ofText(form: Form, text: string): number {
    this.reserveScratch(text.length * 3);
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
    return this.pool[this.entries[spelling] + Entry.Length];
  }

  /** Zero just after the end. */
  byteAt(spelling: number, index: number): number {
    return (this.pool[this.entries[spelling] + Entry.Bytes + (index >> 2)] >> ((index & 3) * 8)) & 0xff;
  }

  /** Returns where the bytes end. */
  copy(spelling: number, into: Uint8Array, start: number): number {
    const length = this.length(spelling);
    for (let at = 0; at < length; at++) into[start + at] = this.byteAt(spelling, at);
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
    const length = this.length(spelling);
    let text = '';
    if (length <= SHORT_TEXT_BYTES)
      for (let at = 0; at < length && this.byteAt(spelling, at) < 0x80; at++)
        text += String.fromCharCode(this.byteAt(spelling, at));
    if (text.length === length) return text;
    this.reserveScratch(length);
    return decoder.decode(this.scratch.subarray(0, this.copy(spelling, this.scratch, 0)));
  }

  private reserveScratch(length: number): void {
    if (length + 4 <= this.scratch.length) return;
    this.scratch = new Uint8Array(length * 2);
    this.scratchView = new DataView(this.scratch.buffer);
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
    const entry = this.poolLength;
    const last = entry + Entry.Bytes + (length >> 2);
    if (last >= this.pool.length)
      this.pool = grown(this.pool, Math.max(last + 1, this.pool.length * (this.pool.length < 1 << 22 ? 4 : 2)));
    const { pool, slots } = this;
    const spelling = this.count++;
    pool[entry + Entry.Spelling] = spelling;
    pool[entry + Entry.Length] = length;
    for (let word = entry + Entry.Bytes, at = start; word < last; word++, at += 4)
      pool[word] = source.getInt32(at, true);
    pool[last] = rest;
    this.poolLength = last + 1;
    this.entries[spelling] = entry;
    this.forms[spelling] = form;
    slots[slot * Slot.Count + Slot.Hash] = hash;
    slots[slot * Slot.Count + Slot.Entry] = entry;
    if (this.count * 2 > this.mask) this.growSlots();
    return spelling;
  }

  private growSlots(): void {
    const old = this.slots;
    const slotCount = (this.mask + 1) * (this.mask < FIRST_SLOTS ? 8 : 2);
    const slots = new Int32Array(slotCount * Slot.Count);
    const mask = slotCount - 1;
    for (let at = 0; at < old.length; at += Slot.Count) {
      if (old[at + Slot.Entry] === EMPTY) continue;
      let slot = old[at + Slot.Hash] & mask;
      while (slots[slot * Slot.Count + Slot.Entry] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot * Slot.Count + Slot.Hash] = old[at + Slot.Hash];
      slots[slot * Slot.Count + Slot.Entry] = old[at + Slot.Entry];
    }
    const forms = new Uint8Array(slotCount / 2);
    forms.set(this.forms);
    this.forms = forms;
    this.entries = grown(this.entries, slotCount / 2);
    this.slots = slots;
    this.mask = mask;
  }
}

function grown(words: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(words);
  return larger;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}
