// The source as the lexer and the writer see it: one reused buffer that holds the known words, then
// the input, then a zero that ends every scan, then room to read a word at a time past the end.
// A Position in the tables is an offset into this buffer.

import { spendHeap } from '../base/heap';
import { errorAt, LayoutError, type Note, type Place, type Problem } from '../diagnostics/diagnostic';
import { Locator } from '../diagnostics/locate';
import type { Source } from '../options';
import { checkInputSize, sourceBytes } from '../source/decode';
import { KNOWN_WORDS } from './tokens';

/** Where the input starts. */
export const TEXT_START = 512;
const PADDING = 32;
const MAX_BYTES_PER_CODE_UNIT = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export class Text {
  bytes: Uint8Array = new Uint8Array(1 << 14);
  view: DataView = new DataView(this.bytes.buffer);
  end = TEXT_START;
  file = '';
  private input: Uint8Array = this.bytes.subarray(TEXT_START);
  private locator: Locator | undefined = undefined;

  constructor() {
    encoder.encodeInto(KNOWN_WORDS.join(' '), this.bytes);
  }

  load(source: Source, file: string): void {
    this.file = file;
    this.locator = undefined;
    let length: number;
    if (typeof source === 'string') {
      checkInputSize(source.length, file);
      this.reserve(source.length * MAX_BYTES_PER_CODE_UNIT);
      length = encoder.encodeInto(source, this.input).written;
      checkInputSize(length, file);
    } else {
      const bytes = sourceBytes(source, file);
      length = bytes.length;
      this.reserve(length);
      this.input.set(bytes);
    }
    this.end = TEXT_START + length;
    this.bytes[this.end] = 0;
  }

  private reserve(length: number): void {
    if (length + PADDING <= this.input.length) return;
    const bytes = new Uint8Array(TEXT_START + Math.max(length + PADDING, this.input.length * 2));
    bytes.set(this.bytes.subarray(0, TEXT_START));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.input = bytes.subarray(TEXT_START);
  }

  slice(start: number, end: number): string {
    spendHeap(32 + end - start);
    return decoder.decode(this.bytes.subarray(start, end));
  }

  placeOf(position: number): Place {
    this.locator ??= new Locator(this.file, this.bytes.subarray(TEXT_START, this.end));
    return this.locator.placeOf(Math.max(0, position - TEXT_START));
  }

  noteAt(position: number, message: string): Note {
    return { ...this.placeOf(position), message };
  }

  fail(position: number, problem: Problem, notes: Note[] = []): never {
    throw new LayoutError(errorAt(this.placeOf(position), problem, notes));
  }
}
