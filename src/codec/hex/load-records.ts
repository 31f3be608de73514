// Intel HEX and Motorola S-records. Each line has a length, an address and a checksum round its data. As with
// `objcopy -O binary`, the bytes start at the first address, but a gap is refused and not filled.

import { plural } from '../../base/plural';
import type { TextLine } from '../../base/source/lines';
import { bytesOfDigits } from './digits';
import { refuseHex } from './hex-error';
import { type Reading, type Run, runOf } from './reading';

const INTEL_RECORD = /^\s*:[\da-f]{10}/i;
const S_RECORD = /^\s*S\d[\da-f]{8}/i;

enum IntelType {
  Data,
  End,
  SegmentBase,
  SegmentStart,
  LinearBase,
  LinearStart,
}

/** By an S-record's type. 1 to 3 have data, 7 to 9 end the file, and the rest are a heading or a count. */
const S_ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export function recordReading(first: string): Reading | undefined {
  return INTEL_RECORD.test(first) ? new IntelHex() : S_RECORD.test(first) ? new SRecords() : undefined;
}

function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

abstract class LoadRecords implements Reading {
  abstract readonly name: string;
  protected hasEnded = false;
  private last: TextLine | undefined;
  private nextAddress: number | undefined;

  protected abstract record(line: TextLine, text: string, runs: Run[]): void;

  read(line: TextLine, runs: Run[]): boolean {
    const text = line.text.trim();
    // DOS ends a text with Ctrl-Z.
    if (text === '' || text === '\x1a') return true;
    if (this.hasEnded) refuseHex(line, 0, `this follows the last record of the ${this.name}`);
    this.record(line, text, runs);
    this.last = line;
    return true;
  }

  protected get mayEnd(): boolean {
    return this.hasEnded;
  }

  finish(): boolean {
    if (!this.mayEnd && this.last !== undefined)
      refuseHex(this.last, 0, `no end record follows this, so the ${this.name} may be cut off`);
    return true;
  }

  /** The first byte counts all but `uncounted` of them, and they add up to `sum`. */
  protected checkedBytes(line: TextLine, digits: string | undefined, uncounted: number, sum: number): Uint8Array {
    const bytes = digits === undefined || digits.length % 2 === 1 ? undefined : bytesOfDigits(digits);
    if (bytes === undefined || bytes.length !== bytes[0] + uncounted)
      return refuseHex(line, 0, `this is not a whole record of ${this.name}`);
    if (bytes.reduce((total, byte) => total + byte, 0) % 256 !== sum)
      refuseHex(line, line.text.trimEnd().length - 2, `this record of ${this.name} has the wrong checksum`);
    return bytes;
  }

  protected add(line: TextLine, address: number, data: Uint8Array, runs: Run[]): void {
    if (data.length === 0) return;
    const { nextAddress = address } = this;
    if (address !== nextAddress) {
      const message = `this record is for 0x${address.toString(16)}, and the data before it ends at 0x${nextAddress.toString(16)}`;
      refuseHex(line, 0, message, 'objcopy -O binary fills the gaps');
    }
    this.nextAddress = address + data.length;
    runs.push(runOf(data));
  }
}

class IntelHex extends LoadRecords {
  readonly name = 'Intel HEX';
  private base = 0;
  private isSegmented = false;

  protected record(line: TextLine, text: string, runs: Run[]): void {
    const bytes = this.checkedBytes(line, /^:([\da-f]+)$/i.exec(text)?.[1], 5, 0);
    const [offset, type, data] = [bigEndian(bytes.subarray(1, 3)), bytes[3], bytes.subarray(4, -1)];
    if (type === IntelType.Data) {
      if (this.isSegmented && offset + data.length > 2 ** 16) refuseHex(line, 0, 'this record wraps round its segment');
      this.add(line, this.base + offset, data, runs);
    } else if (type === IntelType.End) {
      this.hasEnded = true;
    } else if ((type === IntelType.SegmentBase || type === IntelType.LinearBase) && data.length === 2) {
      this.isSegmented = type === IntelType.SegmentBase;
      this.base = bigEndian(data) * (this.isSegmented ? 16 : 2 ** 16);
    } else if (type !== IntelType.SegmentStart && type !== IntelType.LinearStart) {
      refuseHex(line, 0, 'Intel HEX has no such record');
    }
  }
}

class SRecords extends LoadRecords {
  readonly name = 'S-record text';
  private dataRecords = 0;
  /** How many the last count record stood after. */
  private counted: number | undefined;

  /** Without a start address to give, srec_cat ends with the count. */
  protected override get mayEnd(): boolean {
    return this.hasEnded || this.counted === this.dataRecords;
  }

  protected record(line: TextLine, text: string, runs: Run[]): void {
    const [, kind, digits] = /^S([0-35-9])([\da-f]+)$/i.exec(text) ?? [];
    const bytes = this.checkedBytes(line, digits, 1, 0xff);
    const type = Number(kind);
    const start = 1 + S_ADDRESS_BYTES[type];
    if (bytes.length <= start) refuseHex(line, 0, 'this record is too short for its address');
    if (type >= 1 && type <= 3) {
      this.add(line, bigEndian(bytes.subarray(1, start)), bytes.subarray(start, -1), runs);
      this.dataRecords++;
    } else if (type === 5 || type === 6) this.checkCount(line, bigEndian(bytes.subarray(1, -1)));
    this.hasEnded = type >= 7;
  }

  private checkCount(line: TextLine, count: number): void {
    if (count !== this.dataRecords)
      refuseHex(line, 0, `this counts ${plural(count, 'data record')}, and the text has ${this.dataRecords} before it`);
    this.counted = count;
  }
}
