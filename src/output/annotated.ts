// Writes the layout language with its notes: the source up to a mark, the mark's note, and so on.
// Text goes into one reused buffer several bytes at a time. A store may run past the text that it
// is for, since the next one overwrites the excess.

import { AlignKind, EXPRESSION_OPERAND } from '../../assembly/schema';
import { alignExponent, type Core } from '../core/core';
import { MARK_WORDS, MarkKind, type Marks, markKind, markSubject } from '../dsl/marks';
import { TEXT_START, type Text } from '../dsl/text';
import { alignmentText } from './note-text';
import type { Sink } from './sink';

const CHUNK_BYTES = 1 << 17;
/** Source longer than this between two marks is copied in bulk. */
const SHORT_GAP_BYTES = 128;
const LONGEST_NOTE_BYTES = 256;

const buffer = new Uint8Array(CHUNK_BYTES + SHORT_GAP_BYTES + LONGEST_NOTE_BYTES);
const view = new DataView(buffer.buffer);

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

export function writeAnnotated(core: Core, text: Text, marks: Marks, sink: Sink, dropsAllNotes: boolean): void {
  const { view: source, bytes } = text;
  const { words, length } = marks;
  let copied = TEXT_START;
  let at = 0;

  for (let mark = 0; mark < length; mark += MARK_WORDS) {
    const position = words[mark];
    const gap = position - copied;
    if (gap > SHORT_GAP_BYTES) {
      at = writeBulk(at, bytes.subarray(copied, position), sink);
    } else {
      let done = 0;
      do {
        view.setInt32(at + done, source.getInt32(copied + done, true), true);
        view.setInt32(at + done + 4, source.getInt32(copied + done + 4, true), true);
        done += 8;
      } while (done < gap);
      at += gap;
    }
    copied = position;

    const kind = markKind(words[mark + 1]);
    const subject = markSubject(words[mark + 1]);
    if (kind === MarkKind.Type) at = writeTypeNote(at, core, subject);
    else if (kind === MarkKind.Field) at = writeFieldNote(at, core, subject);
    else if (kind === MarkKind.Value) at = writeText(at, `{${core.value(EXPRESSION_OPERAND - subject)}}`);
    else if (kind === MarkKind.Drop || dropsAllNotes) copied = subject;

    if (at >= CHUNK_BYTES) {
      sink(buffer.subarray(0, at));
      at = 0;
    }
  }
  at = writeBulk(at, bytes.subarray(copied, text.end), sink);
  if (at > 0) sink(buffer.subarray(0, at));
}

function writeBulk(at: number, bytes: Uint8Array, sink: Sink): number {
  if (at + bytes.length <= CHUNK_BYTES) {
    buffer.set(bytes, at);
    return at + bytes.length;
  }
  sink(buffer.subarray(0, at));
  sink(bytes);
  return 0;
}

function writeTypeNote(start: number, core: Core, type: number): number {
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

function writeFieldNote(start: number, core: Core, field: number): number {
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

function writeNumber(at: number, value: number): number {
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

function writeText(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) buffer[at + index] = text.charCodeAt(index);
  return at + text.length;
}
