// Numbers layouts, so that two types have one number if and only if their layouts are the same all the way down, in
// one program or in two. A type's own alignment is left out, since it matters only through where the type is put.
//
// A layout is written out as words, with its parts as their numbers, and looked up in a hash table of those seen so far.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE, TypeKind } from '../../../assembly/schema';
import { exactLength } from '../../core/exact';
import { IntList } from '../../core/int-list';
import type { Program } from '../../core/program';
import { randomWord } from '../../core/wasm';
import { PartsFirst } from '../parts-first';

export class Fingerprints {
  /** The words of every layout, one after another, and then those of the one in hand. */
  private readonly keys = new IntList();
  private keyBytes = new Uint8Array(this.keys.words.buffer);
  /** By number: where its words end, and their hash. */
  private readonly ends = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing. A slot holds one more than a number, or 0. */
  private slots = new Int32Array(1024);
  private readonly seed = randomWord();

  /** Gives the numbers of a program's types, for as long as the program lasts. */
  of(program: Program): PartsFirst {
    const types: PartsFirst = new PartsFirst(program.core, (type) => {
      const start = this.keys.length;
      this.writeKey(program, type, types);
      return this.numberFor(start);
    });
    return types;
  }

  private writeKey(program: Program, type: number, parts: PartsFirst): void {
    const { core } = program;
    const { keys } = this;
    const isArray = core.typeKind(type) === TypeKind.Array;
    this.writeAmount(core.sizeBits(type));
    keys.push(isArray ? parts.numberOf(core.typeInner(type)) : NONE);
    const length = isArray ? exactLength(program, type) : null;
    if (length !== null) this.writeAmount(length);
    if (!core.isRecord(type)) return;
    const isClass = core.isClass(type);
    for (let field = core.typeInner(type); field !== NONE; field = core.fieldNext(field)) {
      const name = core.fieldName(field);
      const isBitField = core.fieldWidth(field) !== NONE;
      if (isBitField && name === NONE) continue;
      this.writeAmount(core.fieldOffsetBits(field));
      keys.push(isBitField ? NONE : parts.numberOf(core.fieldType(field)));
      if (isBitField) this.writeAmount(core.fieldSizeBits(field));
      if (isClass && core.fieldRole(field) !== FieldRole.Member) keys.push(core.fieldRole(field));
      if (name === NONE) keys.push(0);
      else this.writeName(program, name);
    }
  }

  /** One word if it is small, and else two, of which the first is negative. */
  private writeAmount(amount: number): void {
    if (amount >= 2 ** 31) this.keys.push(~Math.floor(amount / 2 ** 32));
    this.keys.push(amount | 0);
  }

  /** Its bytes, and zeros up to the end of a word: at least one. */
  private writeName(program: Program, name: number): void {
    const { keys } = this;
    for (; ; keys.reserve(keys.words.length + 1)) {
      if (this.keyBytes.length !== keys.words.length * 4) this.keyBytes = new Uint8Array(keys.words.buffer);
      const bytes = this.keyBytes;
      let end = program.copyName(name, bytes, keys.length * 4);
      if (end === NONE || end === bytes.length) continue;
      do bytes[end++] = 0;
      while (end % 4 !== 0);
      keys.length = end / 4;
      return;
    }
  }

  /** For the words from `start` on, which are kept only if they are new. */
  private numberFor(start: number): number {
    const { keys, slots, hashes } = this;
    const { words, length } = keys;
    let hash = this.seed;
    for (let at = start; at < length; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const number = slots[slot] - 1;
      if (hashes.words[number] !== hash || !this.hasKey(number, start)) continue;
      keys.length = start;
      return number;
    }
    this.ends.push(length);
    hashes.push(hash);
    slots[slot] = hashes.length;
    if (hashes.length * 2 > slots.length) this.growSlots();
    return hashes.length - 1;
  }

  private hasKey(number: number, start: number): boolean {
    const { words, length } = this.keys;
    let known = number === 0 ? 0 : this.ends.words[number - 1];
    if (this.ends.words[number] - known !== length - start) return false;
    for (let at = start; at < length; at++) if (words[at] !== words[known++]) return false;
    return true;
  }

  private growSlots(): void {
    const slots = new Int32Array(this.slots.length * 4);
    const mask = slots.length - 1;
    for (let number = 0; number < this.hashes.length; number++) {
      let slot = this.hashes.words[number] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}
