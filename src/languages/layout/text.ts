// The source as the lexer and the writer see it: one buffer that holds the known words, then
// the input, then a zero that ends every scan, then room to read a word at a time past the end.
// A Position in the tables is an offset into this buffer.

import {
  errorAt,
  LayoutError,
  type Note,
  type Place,
  type Problem,
  type SourcePlace,
} from '../../base/diagnostics/diagnostic';
import { Locator } from '../../base/diagnostics/locate';
import { spendHeap } from '../../base/heap';
import type { Source } from '../../base/options';
import { checkInputSize, sourceBytes } from '../../base/source/decode';
import { MARGIN_AFTER, MARGIN_BEFORE, withMargins } from '../../base/source/margins';
import { KNOWN_WORDS } from './tokens';

/** Where the input starts. */
export const TEXT_START = MARGIN_BEFORE;
const MAX_BYTES_PER_CODE_UNIT = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function withKnownWords(bytes: Uint8Array): Uint8Array {
  encoder.encodeInto(KNOWN_WORDS.join(' '), bytes);
  return bytes;
}

export class Text {
  /** Reused for every input that has no margins of its own. */
  private own: Uint8Array = withKnownWords(new Uint8Array(1 << 14));
  private ownInput: Uint8Array = this.own.subarray(TEXT_START);
  bytes: Uint8Array = this.own;
  view: DataView = new DataView(this.own.buffer);
  end = TEXT_START;
  file = '';
  private locator: Locator | undefined = undefined;

  load(source: Source, file: string): void {
    this.file = file;
    this.locator = undefined;
    if (typeof source === 'string') {
      checkInputSize(source.length, file);
      const { written } = encoder.encodeInto(source, this.roomFor(source.length * MAX_BYTES_PER_CODE_UNIT));
      checkInputSize(written, file);
      this.use(this.own, written);
      return;
    }
    const bytes = sourceBytes(source, file);
    const inPlace = withMargins(bytes);
    if (inPlace === undefined) this.roomFor(bytes.length).set(bytes);
    this.use(inPlace === undefined ? this.own : withKnownWords(inPlace), bytes.length);
  }

  private roomFor(length: number): Uint8Array {
    if (length + MARGIN_AFTER > this.ownInput.length) {
      this.own = withKnownWords(new Uint8Array(TEXT_START + Math.max(length + MARGIN_AFTER, this.ownInput.length * 2)));
      this.ownInput = this.own.subarray(TEXT_START);
    }
    return this.ownInput;
  }

  private use(bytes: Uint8Array, length: number): void {
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer);
    this.bytes = bytes;
    this.end = TEXT_START + length;
    bytes[this.end] = 0;
  }

  slice(start: number, end: number): string {
    spendHeap(32 + end - start);
    return decoder.decode(this.bytes.subarray(start, end));
  }

  locate(position: number): SourcePlace {
    return this.openLocator().locate(position - TEXT_START);
  }

  placeOf(position: number): Place {
    return this.openLocator().placeOf(position - TEXT_START);
  }

  private openLocator(): Locator {
    this.locator ??= new Locator(this.file, this.bytes.subarray(TEXT_START, this.end));
    return this.locator;
  }

  noteAt(position: number, message: string): Note {
    return { ...this.placeOf(position), message };
  }

  fail(position: number, problem: Problem, notes: Note[] = []): never {
    throw new LayoutError(errorAt(this.placeOf(position), problem, notes));
  }
}
