// Turns a byte offset into a line, a column and an excerpt.

import { spendHeap } from '../heap';
import type { Place, SourcePlace } from './diagnostic';
import { escapeControls } from './escape';

const LF = 0x0a;
const CR = 0x0d;
const CONTEXT_BYTES = 60;
const MILESTONE_BYTES = 512;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Finds places in one file, in any order. It reads on from the last place, or from the milestone before the new one. */
export class Locator {
  private line = 1;
  private column = 1;
  private lineStart = 0;
  private reached = 0;
  /** The line, the column and the line's start at each multiple of MILESTONE_BYTES from the start that has been reached. */
  private readonly milestones: number[] = [];
  private readonly start: number;

  constructor(
    private readonly file: string,
    private readonly bytes: Uint8Array,
  ) {
    const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    this.start = this.lineStart = this.reached = hasByteOrderMark ? 3 : 0;
    this.milestones.push(this.line, this.column, this.lineStart);
  }

  locate(offset: number): SourcePlace {
    this.moveTo(Math.max(this.start, Math.min(offset, this.bytes.length)));
    return { file: this.file, line: this.line, column: this.column };
  }

  placeOf(offset: number): Place {
    spendHeap(1024);
    const place = this.locate(offset);
    const { bytes, lineStart, reached } = this;

    let from = Math.max(lineStart, reached - CONTEXT_BYTES);
    while (from > lineStart && from < reached && isContinuation(bytes[from])) from++;
    let to = reached;
    while (!this.endsLine(to) && to < reached + CONTEXT_BYTES) to++;
    for (let extra = 0; extra < 3 && isContinuation(bytes[to]); extra++) to++;

    const before = (from > lineStart ? '...' : '') + printable(bytes.subarray(from, reached));
    const after = printable(bytes.subarray(reached, to)) + (this.endsLine(to) ? '' : '...');
    return { ...place, excerpt: before + after, caret: cellsOf(before) };
  }

  private moveTo(offset: number): void {
    const { milestones, start } = this;
    const wanted = Math.floor((offset - start) / MILESTONE_BYTES);
    const nearest = Math.min(wanted, milestones.length / 3 - 1);
    if (offset < this.reached || this.reached < start + nearest * MILESTONE_BYTES) {
      this.line = milestones[nearest * 3];
      this.column = milestones[nearest * 3 + 1];
      this.lineStart = milestones[nearest * 3 + 2];
      this.reached = start + nearest * MILESTONE_BYTES;
    }
    for (let next = nearest + 1; next <= wanted; next++) {
      this.advanceTo(start + next * MILESTONE_BYTES);
      milestones.push(this.line, this.column, this.lineStart);
    }
    this.advanceTo(offset);
  }

  private advanceTo(offset: number): void {
    const { bytes } = this;
    let { column } = this;
    for (let at = this.reached; at < offset; at++) {
      const byte = bytes[at];
      if (byte > CR && byte < 0x80) {
        column++;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        this.line++;
        column = 1;
        this.lineStart = at + 1;
      } else if (!isContinuation(byte) || bytes[at - 1] < 0x80) {
        column++;
      }
    }
    this.column = column;
    this.reached = offset;
  }

  private endsLine(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function printable(bytes: Uint8Array): string {
  return escapeControls(decoder.decode(bytes).replaceAll('\t', '    '));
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
