// A reading is one way to take a text as bytes. Often several fit: `0000140` after a `*` is 96 to od and 320 to
// hexdump. So all of them read each line, one that meets a line which it cannot have printed drops out, and bytes are
// let through only when those that are left agree.

import { LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import type { TextLine } from '../../base/source/lines';
import { refuseHex } from './hex-error';

/** `bytes`, repeated to `length`. Without them, it stands for numbers whose width or byte order the text does not give. */
export interface Run {
  bytes: Uint8Array | undefined;
  length: number;
}

export interface Reading {
  /** What an error calls it, as in "this may be bytes in hex, or a list of decimal numbers". */
  readonly name: string;
  /** Adds what the line settles. It throws, or returns false, if the text is not of this form. */
  read(line: TextLine, runs: Run[]): boolean;
  finish(runs: Run[]): boolean;
}

export const UNKNOWN_BYTES: Run = { bytes: undefined, length: 0 };
export const USE_BYTES = "give the bytes as plain xxd, hexdump -C or gdb's x/xb prints them, or as 0x0a, 0x14";

const BLOCK_BYTES = 1 << 16;
/** A stream that stays ambiguous is not held for good. */
const MAX_HELD_LINES = 1 << 16;

export function runOf(bytes: Uint8Array): Run {
  return { bytes, length: bytes.length };
}

interface Candidate {
  reading: Reading;
  /** What has not been let through yet. */
  runs: Run[];
}

export class Readings {
  private candidates: Candidate[];
  /** Where they began to disagree. */
  private dispute: TextLine | undefined;
  private last: TextLine | undefined;
  private complaint: LayoutError | undefined;

  constructor(readings: readonly Reading[]) {
    this.candidates = readings.map((reading) => ({ reading, runs: [] }));
  }

  read(line: TextLine): Iterable<Uint8Array> {
    const { length } = this.candidates;
    this.last = line;
    if (length === 1 && this.dispute === undefined) return this.readAlone(line);
    this.keep(({ reading, runs }) => reading.read(line, runs));
    if (this.dispute === undefined || this.candidates.length < length) return this.agreed();
    spendHeap(length * 256);
    if (line.number - this.dispute.number > MAX_HELD_LINES) this.refuse(this.dispute);
    return [];
  }

  finish(): Iterable<Uint8Array> {
    this.keep(({ reading, runs }) => reading.finish(runs));
    const chunks = this.agreed();
    return this.dispute === undefined ? chunks : this.refuse(this.dispute);
  }

  /** Most lines of a long text come here. */
  private readAlone(line: TextLine): Iterable<Uint8Array> {
    const [{ reading, runs }] = this.candidates;
    if (!reading.read(line, runs)) this.refuseAll(line);
    const bytes = runs.length === 1 ? runs[0].bytes : undefined;
    if (bytes === undefined || bytes.length === 0 || bytes.length !== runs[0].length) return this.agreed();
    runs.pop();
    return [bytes];
  }

  private refuseAll(line: TextLine): never {
    if (this.complaint !== undefined) throw this.complaint;
    return this.refuse(this.dispute ?? line);
  }

  /** If none is left, one that said why is heard: the first on the latest line that had any. */
  private keep(fits: (candidate: Candidate) => boolean): void {
    let complaint: LayoutError | undefined;
    const left = this.candidates.filter((candidate) => {
      try {
        return fits(candidate);
      } catch (error) {
        if (!(error instanceof LayoutError)) throw error;
        complaint ??= error;
        return false;
      }
    });
    this.complaint = complaint ?? this.complaint;
    if (left.length === 0 && this.last !== undefined) this.refuseAll(this.last);
    this.candidates = left;
  }

  private agreed(): Iterable<Uint8Array> {
    const { candidates } = this;
    const [{ runs }] = candidates;
    const isAgreed = candidates.every((other) => (other.runs === runs ? areKnown(runs) : areSame(runs, other.runs)));
    this.dispute = isAgreed ? undefined : (this.dispute ?? this.last);
    if (!isAgreed) return [];
    for (const candidate of candidates) candidate.runs = [];
    return chunksOf(runs);
  }

  private refuse(line: TextLine): never {
    const names = [...new Set(this.candidates.map(({ reading }) => reading.name))];
    const message =
      names.length === 1 ? `this is ${names[0]}, which are not read as bytes` : `this may be ${names.join(', or ')}`;
    return refuseHex(line, 0, message, USE_BYTES);
  }
}

function areKnown(runs: readonly Run[]): boolean {
  return runs.every(({ bytes }) => bytes !== undefined);
}

function areSame(first: readonly Run[], second: readonly Run[]): boolean {
  const isSame = ({ bytes, length }: Run, other: Run): boolean =>
    length === other.length &&
    bytes?.length === other.bytes?.length &&
    (bytes === other.bytes || bytes?.every((byte, index) => byte === other.bytes?.[index]) === true);
  return first.length === second.length && first.every((run, index) => isSame(run, second[index]));
}

function* chunksOf(runs: readonly Run[]): Iterable<Uint8Array> {
  for (const { bytes, length } of runs) {
    if (bytes === undefined || length === 0) continue;
    if (length === bytes.length) {
      yield bytes;
      continue;
    }
    const block = new Uint8Array(Math.ceil(Math.min(length, BLOCK_BYTES) / bytes.length) * bytes.length);
    for (let at = 0; at < block.length; at += bytes.length) block.set(bytes, at);
    for (let left = length; left > 0; left -= block.length) yield block.subarray(0, Math.min(left, block.length));
  }
}
