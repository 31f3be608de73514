// The rows of a dump as bytes. Each offset must follow from the rows before, so a lost or a misread row is an error.
// There is a reading for each base that its offsets may have, and each order that the bytes of its groups may have.

import type { TextLine } from '../../base/source/lines';
import { bytesOfDigits } from './digits';
import { refuseHex } from './hex-error';
import { type Reading, type Run, runOf, UNKNOWN_BYTES, USE_BYTES } from './reading';
import { isRepeatMark, OD_OFFSET, type Row, readerLike, reversedPairs, rowIn, UNIX_OFFSET_DIGITS } from './rows';

const FULL_ROW_BYTES = 16;
const BASES = { hex: '0x', octal: '0o', decimal: '' };
const DIGITS = { hex: /./, octal: /^[0-7]+$/, decimal: /^\d+$/ };
const WHOLE_OD_OFFSET = new RegExp(`^(?:${OD_OFFSET.source})$`, 'i');

const OCTAL_WORD = /^[01][0-7]{5}$/;
const BITS = /^\s*[\da-f]+:(?: (?:[01]{8})+)+(?: {2}|\s*$)/i;

type Base = keyof typeof BASES;

/**
 * `words` are the 16-bit numbers of od and hexdump, which are taken as little-endian, and `octal-words` are the same as
 * plain od prints them. `numbers` are any others. Those are not read, but they agree with `as-written` where the order
 * makes no difference.
 */
type Order = 'as-written' | 'words' | 'octal-words' | 'numbers';

const ORDER_NAMES: Record<Order, string> = {
  'as-written': 'bytes in the order written',
  words: 'words',
  'octal-words': 'octal words',
  numbers: 'little-endian numbers',
};

function isFromOd({ hasColon, offset }: Row): boolean {
  return !hasColon && WHOLE_OD_OFFSET.test(offset);
}

/** gdb prints decimal, octal and binary numbers as bare digits, in columns. */
function hasBareNumbers({ hasColon, groups }: Row, text: string): boolean {
  const isFromGdb =
    /^\s*0x[\da-f]+(?::\t| <.*>:|: +\d+(?:\t| {2,})\d+(?:\s+\d+)*\s*$)|^\s*0x[\da-f]{5,}: {2,}\d+\s*$/.test(text);
  return hasColon && isFromGdb && groups.length > 0 && /:\s+\d+(?:\s+\d+)*\s*$/.test(text);
}

function basesOf(row: Row, text: string): Base[] {
  const { hasColon, offset, gap, groups } = row;
  if (hasColon) return /^\d{8,}: /.test(text) ? ['hex', 'decimal'] : ['hex'];
  const isFromHexdumpX = gap === 4 && groups[0]?.length === 4;
  const isSpacedAsOd = gap <= 1 || (offset.length === UNIX_OFFSET_DIGITS && !isFromHexdumpX);
  return isFromOd(row) && offset.length >= UNIX_OFFSET_DIGITS && isSpacedAsOd ? ['hex', 'octal', 'decimal'] : ['hex'];
}

function ordersOf(row: Row, text: string): Order[] {
  const width = row.groups[0]?.length ?? 2;
  if (width === 4 && isFromOd(row) && !text.startsWith(' ')) return ['words'];
  if (width === 6 && isFromOd(row) && row.groups.every((group) => OCTAL_WORD.test(group)))
    return ['octal-words', 'as-written', 'numbers'];
  // These are xxd's and tcpdump's usual groups. `xxd -e` pads a short group, and a debugger's address is longer.
  const isInOrder = width === 4 && /^\s*(?:[\da-f]+: |0x[\da-f]{4}: {1,2})[\da-f]{4}\b/i.test(text);
  return width === 2 || isInOrder ? ['as-written'] : ['as-written', 'numbers'];
}

function hexOfOctalWord(word: string): string {
  return Number.parseInt(word, 8).toString(16).padStart(4, '0');
}

/** NaN if an offset cannot be in that base. */
function distance(earlier: Row, later: Row, base: Base): number {
  if (!DIGITS[base].test(earlier.offset) || !DIGITS[base].test(later.offset)) return Number.NaN;
  return Number(BigInt(BASES[base] + later.offset) - BigInt(BASES[base] + earlier.offset));
}

/** Undefined if only the next line can tell, as with `0000 0a 0b`. */
export function isDump(row: Row, nextLine: string | undefined): boolean | undefined {
  const { offset, hasColon, gap, groups, order } = row;
  if (gap === 0 && !hasColon) return offset === '0'.repeat(UNIX_OFFSET_DIGITS);
  if (hasColon || offset.length === UNIX_OFFSET_DIGITS || order !== undefined) return true;
  if (groups.length === 0 || groups.some(({ length }) => length >= offset.length)) return false;
  if (gap >= 2 && offset.endsWith('0') && groups.every(({ length }) => length === 2)) return true;
  if (nextLine === undefined) return undefined;
  const next = rowIn(nextLine);
  if (next === undefined || next.offset.length !== offset.length) return isRepeatMark(nextLine);
  const length = groups.join('').length / 2;
  return basesOf(row, '').some((base) => {
    const bytes = distance(row, next, base);
    return bytes === length || (next.groups.length === 0 && bytes === length - 1);
  });
}

/** A full row that no second one confirms, as from `head -1`, is not surely plain digits. */
export function loneRowReadings(row: Row | undefined): Reading[] {
  if (row === undefined || !/^00.*0$/.test(row.offset) || row.groups.join('').length !== FULL_ROW_BYTES * 2) return [];
  if (row.groups.some(({ length }) => length >= row.offset.length || length !== row.groups[0].length)) return [];
  const read = (_: TextLine, runs: Run[]): boolean => runs.length > 0 || runs.push(UNKNOWN_BYTES) > 0;
  return [{ name: 'rows of a dump that start with an offset', read, finish: () => true }];
}

export function dumpReadings(first: Row, text: string): Reading[] {
  const rows = new RowReader();
  const bases = basesOf(first, text);
  const orders = ordersOf(first, text);
  return bases.flatMap((base) =>
    orders.map((order) => {
      const what = orders.length > 1 ? ORDER_NAMES[order] : 'a dump';
      const namesBase = bases.length > 1 && (orders.length === 1 || order === 'octal-words');
      return new Dump(namesBase ? `${what} with ${base} offsets` : what, base, order, rows);
    }),
  );
}

/** Cuts each line once for all the readings. */
class RowReader {
  private line: TextLine | undefined;
  private row: Row | undefined;
  private readAlike: ((text: string) => Row | undefined) | undefined;

  rowOf(line: TextLine): Row {
    if (line !== this.line || this.row === undefined) {
      this.row = this.readAlike?.(line.text) ?? this.checked(line);
      this.line = line;
    }
    return this.row;
  }

  private checked(line: TextLine): Row {
    const row = rowIn(line.text) ?? refuseHex(line, 0, 'this is not a row of the dump that began above');
    const { groups, order, strayAt } = row;
    if (hasBareNumbers(row, line.text))
      refuseHex(line, 0, 'these may be hex digits, or the decimal, octal or binary numbers of gdb', USE_BYTES);
    if (strayAt !== undefined) refuseHex(line, strayAt, 'this is not a whole number of bytes in hex', USE_BYTES);
    if (order === undefined && BITS.test(line.text))
      refuseHex(line, 0, 'these may be hex digits, or the bits of xxd -b', USE_BYTES);
    // After this the text can tell nothing more about the order.
    const isOrderKnown = order === 'as-written' || groups[0]?.length === 2 || (isFromOd(row) && order === undefined);
    if (isOrderKnown && groups.join('').length >= FULL_ROW_BYTES * 2) this.readAlike ??= readerLike(row, line.text);
    return row;
  }
}

class Dump implements Reading {
  private last: { row: Row; bytes: Uint8Array } | undefined;
  private repeatMark: TextLine | undefined;

  constructor(
    readonly name: string,
    private readonly base: Base,
    private readonly order: Order,
    private readonly rows: RowReader,
  ) {}

  private get hasWords(): boolean {
    return this.order === 'words' || this.order === 'octal-words';
  }

  read(line: TextLine, runs: Run[]): boolean {
    // `od -xc` puts a line of characters under each row, and those can all be spaces.
    if (line.text.trim() === '' && (!this.hasWords || line.text.length !== this.last?.row.end)) return true;
    if (isRepeatMark(line.text) && this.last?.bytes.length) {
      this.repeatMark = line;
      return true;
    }
    const row = this.rows.rowOf(line);
    const { order } = this;
    if (order === 'numbers' && row.order === 'as-written') return false;
    if (order === 'octal-words' && !row.groups.every((group) => OCTAL_WORD.test(group))) return false;
    if (this.base !== 'hex' && this.isFilledByHexdump(row, line.text)) return false;
    if (row.order === (order === 'words' ? 'as-written' : 'reversed') && order !== 'numbers')
      refuseHex(line, 0, 'by their text, these groups are numbers in another byte order', USE_BYTES);
    const groups = order === 'octal-words' ? row.groups.map(hexOfOctalWord) : row.groups;
    const digits = groups.join('');
    const reversed = order === 'as-written' ? digits : groups.map(reversedPairs).join('');
    const bytes = bytesOfDigits(reversed);
    this.upTo(row, line, runs);
    this.last = { row, bytes };
    if (order === 'numbers' && reversed !== digits) runs.push(UNKNOWN_BYTES);
    else runs.push(runOf(this.hasWords ? bytes.subarray(0, -1) : bytes));
    return true;
  }

  finish(runs: Run[]): boolean {
    if (this.repeatMark !== undefined)
      refuseHex(this.repeatMark, 0, "no offset follows this '*' to say how many rows it is");
    if (this.last !== undefined && this.hasWords) runs.push(runOf(this.last.bytes.subarray(-1)));
    return true;
  }

  /** Plain hexdump fills a short row with spaces to the length of a full one, and od does not. */
  private isFilledByHexdump(row: Row, text: string): boolean {
    if (this.order !== 'words' || row.gap !== 1 || this.last === undefined) return false;
    return text.length === this.last.row.end && row.end < text.length && text.trimEnd().length === row.end;
  }

  /** What only the next offset settles: the rows that `*` stands for, and whether the last word was half padding. */
  private upTo(row: Row, line: TextLine, runs: Run[]): void {
    const { last, repeatMark, hasWords } = this;
    // Wireshark starts each packet at 0.
    if (last === undefined || (repeatMark === undefined && /^0+$/.test(row.offset))) {
      this.finish(runs);
      return;
    }
    const { bytes } = last;
    const { length } = bytes;
    const span = distance(last.row, row, this.base);
    const isPadded = hasWords && row.groups.length === 0 && span === length - 1 && bytes[length - 1] === 0;
    if (!(repeatMark === undefined ? span === length || isPadded : span > length && span % length === 0))
      refuseHex(line, 0, `this offset does not follow from the row before, which has ${length} bytes`);
    this.repeatMark = undefined;
    if (hasWords && !isPadded) runs.push(runOf(bytes.subarray(-1)));
    if (span > length) runs.push({ bytes, length: span - length });
  }
}
