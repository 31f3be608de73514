// Writes notes into one reused buffer, several bytes at a time. A store may run past the text that it
// is for, since the next one overwrites the excess. Each function returns where its text ends.

import { AlignKind, Builtin } from '../../assembly/schema';
import type { Target } from '../targets/abi';
import { alignExponent, type Core } from './core';
import { alignmentText } from './note-text';

export const CHUNK_BYTES = 1 << 17;
/** Source longer than this between two marks is copied in bulk. */
export const SHORT_GAP_BYTES = 128;
const LONGEST_NOTE_BYTES = 256;

export const buffer = new Uint8Array(CHUNK_BYTES + SHORT_GAP_BYTES + LONGEST_NOTE_BYTES);
export const view = new DataView(buffer.buffer);

/** Eight characters as the double with those bytes, which is the widest store that needs no BigInt. */
function eightBytes(text: string): number {
  writeText(0, text.padEnd(8));
  return view.getFloat64(0, true);
}

const SIZE_LABEL = eightBytes('{ size: ');
const OFFSET_LABEL = eightBytes('{ offset');
const FIELD_SIZE_LABEL = eightBytes(', size: ');
const ALIGNMENT_LABEL = eightBytes(', alignm');
const COLON_SPACE = 0x203a;
const SPACE_BRACE = 0x7d20;

/** What follows ALIGNMENT_LABEL for a plain alignment, by its exponent: up to 16 bytes, and their count. */
const PLAIN_EXPONENTS = 16;
const alignmentEnds = new Float64Array(PLAIN_EXPONENTS * 2);
const alignmentEndLengths = new Uint8Array(PLAIN_EXPONENTS);
for (let exponent = 3; exponent < PLAIN_EXPONENTS; exponent++) {
  const text = `ent: ${2 ** exponent} }`;
  alignmentEnds[exponent * 2] = eightBytes(text.slice(0, 8));
  alignmentEnds[exponent * 2 + 1] = eightBytes(text.slice(8));
  alignmentEndLengths[exponent] = text.length;
}

/** The three digits of each number below 1000, and in the top byte how many of them are leading zeros. */
const TRIPLES = new Int32Array(1000);
for (let value = 0; value < 1000; value++) {
  const digits = (value / 100) | 0 | ((((value / 10) | 0) % 10) << 8) | ((value % 10) << 16);
  TRIPLES[value] = digits | 0x303030 | ((value < 10 ? 2 : value < 100 ? 1 : 0) << 24);
}

/** The note of each built-in type on `notedTarget`. They all have one alignment, and so fit 32 bytes. */
const builtinNotes = new Float64Array(Builtin.Count * 4);
const builtinNoteLengths = new Uint8Array(Builtin.Count);
let notedTarget: Target | undefined;

/** This overwrites the buffer. */
export function prepareBuiltinNotes(core: Core): void {
  if (core.target === notedTarget) return;
  notedTarget = core.target;
  for (let type = 0; type < Builtin.Count; type++) {
    builtinNoteLengths[type] = writeTypeNote(0, core, type);
    for (let part = 1; part < 4; part++) builtinNotes[type * 4 + part] = view.getFloat64(part * 8, true);
  }
}

export function writeBuiltinNote(at: number, type: Builtin): number {
  view.setFloat64(at, SIZE_LABEL, true);
  view.setFloat64(at + 8, builtinNotes[type * 4 + 1], true);
  view.setFloat64(at + 16, builtinNotes[type * 4 + 2], true);
  view.setFloat64(at + 24, builtinNotes[type * 4 + 3], true);
  return at + builtinNoteLengths[type];
}

export function writeTypeNote(start: number, core: Core, type: number): number {
  view.setFloat64(start, SIZE_LABEL, true);
  const sizeBits = core.sizeBits(type);
  const at =
    sizeBits < 1e9 ? writeNumber(start + 8, sizeBits | 0) : writeText(start + 8, `${core.exactSizeBits(type)}`);

  const alignments = core.alignments(type);
  const exponent = alignExponent(alignments, AlignKind.Field);
  const isPlain =
    exponent === alignExponent(alignments, AlignKind.Pointer) && alignExponent(alignments, AlignKind.Required) === 3;
  if (!isPlain || exponent >= PLAIN_EXPONENTS) return writeText(at, alignmentText(alignments));
  view.setFloat64(at, ALIGNMENT_LABEL, true);
  view.setFloat64(at + 8, alignmentEnds[exponent * 2], true);
  view.setFloat64(at + 16, alignmentEnds[exponent * 2 + 1], true);
  return at + 8 + alignmentEndLengths[exponent];
}

export function writeFieldNote(start: number, core: Core, field: number): number {
  view.setFloat64(start, OFFSET_LABEL, true);
  view.setUint16(start + 8, COLON_SPACE, true);
  const offsetBits = core.fieldOffsetBits(field);
  let at =
    offsetBits < 1e9
      ? writeNumber(start + 10, offsetBits | 0)
      : writeText(start + 10, `${core.exactFieldOffsetBits(field)}`);
  view.setFloat64(at, FIELD_SIZE_LABEL, true);
  const sizeBits = core.fieldSizeBits(field);
  at = sizeBits < 1e9 ? writeNumber(at + 8, sizeBits | 0) : writeText(at + 8, `${core.exactFieldSizeBits(field)}`);
  view.setUint16(at, SPACE_BRACE, true);
  return at + 2;
}

/** The value is below 2^31. */
export function writeNumber(at: number, value: number): number {
  if (value >= 1000) return writeLongNumber(at, value);
  const triple = TRIPLES[value];
  const zeros = triple >> 24;
  view.setInt32(at, triple >> (zeros * 8), true);
  return at + 3 - zeros;
}

function writeLongNumber(start: number, value: number): number {
  const thousands = (value / 1000) | 0;
  const at = writeNumber(start, thousands);
  view.setInt32(at, TRIPLES[value - thousands * 1000], true);
  return at + 3;
}

export function writeText(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) buffer[at + index] = text.charCodeAt(index);
  return at + text.length;
}
