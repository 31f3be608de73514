// The rows of a dump as bytes. Each offset must follow from the rows before, so a lost or a misread row is an error.

import type { TextLine } from '../../base/source/lines';
import { bytesOfDigits } from './digits';
import { refuseHex } from './hex-error';
import { type Row, readerLike, reversedPairs, rowIn, UNIX_OFFSET_DIGITS } from './rows';

const FULL_ROW_BYTES = 16;
const BLOCK_BYTES = 1 << 16;
const USE_BYTES = 'dump it with plain xxd, or with hexdump -C';

export function isRepeatMark(text: string): boolean {
  return text.trim() === '*';
}

/** Without a colon, two bytes together are a 16-bit number, which hexdump and od print as a little-endian machine reads it. */
function hasWords({ hasColon, groups }: Row): boolean {
  return !hasColon && groups[0]?.length === 4;
}

/** Undefined if its digits cannot be in that base. */
function offsetOf({ offset }: Row, base: '0x' | '0o'): bigint | undefined {
  return base === '0o' && /[^0-7]/.test(offset) ? undefined : BigInt(base + offset);
}

/** How many bytes may lie between two rows, by each base. od counts in octal. */
export function distances(earlier: Row, later: Row): number[] {
  const mayBeOctal = earlier.offset.length === UNIX_OFFSET_DIGITS && !earlier.hasColon;
  const bases = !mayBeOctal ? (['0x'] as const) : hasWords(earlier) ? (['0x', '0o'] as const) : (['0o', '0x'] as const);
  return bases.map((base) => {
    const [from, to] = [offsetOf(earlier, base), offsetOf(later, base)];
    return from === undefined || to === undefined ? Number.NaN : Number(to - from);
  });
}

export class Dump {
  private last: { row: Row; bytes: Uint8Array } | undefined;
  private repeatMark: TextLine | undefined;
  /** The index of the distance that has held so far. */
  private base: number | undefined;
  private isOrderShown = false;
  private readAlike: ((text: string) => Row | undefined) | undefined;

  *chunksOf(line: TextLine): Iterable<Uint8Array> {
    if (line.text.trim() === '') return;
    if (isRepeatMark(line.text) && this.last !== undefined) {
      this.repeatMark = line;
      return;
    }
    const alike = this.readAlike?.(line.text);
    const row = alike ?? rowIn(line.text) ?? refuseHex(line, 0, 'this is not a row of the dump that began above');
    const bytes = this.bytesOf(row, line);
    const isOrderKnown = this.isOrderShown || !row.hasColon || row.groups[0]?.length === 2;
    if (isOrderKnown && bytes.length >= FULL_ROW_BYTES) this.readAlike ??= readerLike(row, line.text);
    yield* this.upTo(row, line);
    this.last = bytes.length === 0 ? undefined : { row, bytes };
    yield hasWords(row) ? bytes.subarray(0, -1) : bytes;
  }

  *finish(): Iterable<Uint8Array> {
    if (this.repeatMark !== undefined)
      refuseHex(this.repeatMark, 0, "no offset follows this '*' to say how many rows it is");
    if (this.last !== undefined && hasWords(this.last.row)) yield this.last.bytes.subarray(-1);
  }

  private bytesOf(row: Row, line: TextLine): Uint8Array {
    const { groups, order, strayAt, hasColon } = row;
    if (strayAt !== undefined) refuseHex(line, strayAt, 'this is not a whole number of bytes in hex', USE_BYTES);
    if (hasWords(row)) return bytesOfDigits(groups.map(reversedPairs).join(''));
    this.isOrderShown ||= order === 'as-written';
    // xxd's usual groups are two bytes in order. gdb's have a prefix, and are numbers.
    const widest = hasColon && !/\s0x\w+\s/.test(line.text.trim()) ? 4 : 2;
    const mayBeNumber = (group: string): boolean => group.length > widest && group !== reversedPairs(group);
    if (order === 'reversed' || (!this.isOrderShown && groups.some(mayBeNumber)))
      refuseHex(line, 0, 'these groups may be numbers, whose bytes are not in the order of the data', USE_BYTES);
    return bytesOfDigits(groups.join(''));
  }

  /** What only the next offset settles: the rows that `*` stands for, and whether the last word was half padding. */
  private *upTo(row: Row, line: TextLine): Iterable<Uint8Array> {
    const { last, repeatMark } = this;
    // Wireshark starts each packet at 0.
    if (last === undefined || (repeatMark === undefined && /^0+$/.test(row.offset))) return yield* this.finish();
    const { bytes } = last;
    const { length } = bytes;
    const mayBePadded = hasWords(last.row) && row.groups.length === 0;
    const fits = (distance: number): boolean =>
      repeatMark === undefined
        ? distance === length || (mayBePadded && distance === length - 1)
        : distance > length && distance % length === 0;
    const all = distances(last.row, row);
    const base = all.findIndex((distance, index) => (this.base ?? index) === index && fits(distance));
    if (base < 0) refuseHex(line, 0, `this offset does not follow from the row before, which has ${length} bytes`);
    if (all.filter(fits).length === 1) this.base = base;
    this.repeatMark = undefined;
    if (hasWords(last.row) && all[base] >= length) yield bytes.subarray(-1);
    yield* repeated(bytes, all[base] - length);
  }
}

function* repeated(row: Uint8Array, total: number): Iterable<Uint8Array> {
  if (total <= 0) return;
  const block = new Uint8Array(Math.min(total, Math.ceil(BLOCK_BYTES / row.length) * row.length));
  for (let at = 0; at < block.length; at += row.length) block.set(row, at);
  for (let left = total; left > 0; left -= block.length) yield block.subarray(0, Math.min(left, block.length));
}
