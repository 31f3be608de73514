// Turns a byte offset into a line, a column and an excerpt.

import type { Place } from './diagnostic';
import { escapeControls } from './escape';

const LF = 0x0a;
const CR = 0x0d;
const CONTEXT_BYTES = 60;

/** Finds places in one file. It goes on from the last line found, so places in source order take linear time. */
export class Locator {
  private line = 1;
  private column = 1;
  private lineStart = 0;
  private reached = 0;

  constructor(
    private readonly file: string,
    private readonly bytes: Uint8Array,
  ) {
    this.rewind();
  }

  placeOf(offset: number): Place {
    if (offset < this.reached) this.rewind();
    this.advanceTo(Math.min(offset, this.bytes.length));
    const { bytes, lineStart, reached } = this;

    let from = Math.max(lineStart, reached - CONTEXT_BYTES);
    while (from > lineStart && from < reached && isContinuation(bytes[from])) from++;
    let to = reached;
    while (!this.endsLine(to) && to < reached + CONTEXT_BYTES) to++;
    for (let extra = 0; extra < 3 && isContinuation(bytes[to]); extra++) to++;

    const before = (from > lineStart ? '...' : '') + printable(bytes.subarray(from, reached));
    const after = printable(bytes.subarray(reached, to)) + (this.endsLine(to) ? '' : '...');
    return { file: this.file, line: this.line, column: this.column, excerpt: before + after, caret: cellsOf(before) };
  }

  private rewind(): void {
    const hasByteOrderMark = this.bytes[0] === 0xef && this.bytes[1] === 0xbb && this.bytes[2] === 0xbf;
    this.line = this.column = 1;
    this.lineStart = this.reached = hasByteOrderMark ? 3 : 0;
  }

  private advanceTo(offset: number): void {
    const { bytes } = this;
    for (let at = this.reached; at < offset; at++) {
      const byte = bytes[at];
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        this.line++;
        this.column = 1;
        this.lineStart = at + 1;
      } else if (!isContinuation(byte) || bytes[at - 1] < 0x80) {
        this.column++;
      }
    }
    this.reached = Math.max(this.reached, offset);
  }

  private endsLine(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function printable(bytes: Uint8Array): string {
  return escapeControls(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).replaceAll('\t', '    '));
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Cf}]/u;

function cellsOf(text: string): number {
  let cells = 0;
  for (const character of text) {
    if (character < '\u0300') cells++;
    else if (!ZERO_WIDTH.test(character)) cells += WIDE.test(character) ? 2 : 1;
  }
  return cells;
}
