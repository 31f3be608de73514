// The files of one reading. Each inclusion gets its own range of numbers, so that a Position says
// both the file and the offset. The main file's range starts at 0.

import type { Place, SourcePlace } from '../../base/diagnostics/diagnostic';
import { Locator } from '../../base/diagnostics/locate';
import { MAX_INPUT_BYTES } from '../../base/limits';
import type { Source } from '../../base/options';
import { Byte } from '../../base/source/byte';
import { sourceBytes } from '../../base/source/decode';
import { MARGIN_BEFORE, withMargins } from '../../base/source/margins';
import { BUILT_IN, COMMAND_LINE } from '../../base/source/pseudo-files';
import type { LexedFile } from './preprocessor/lexed-file';

export { BUILT_IN, COMMAND_LINE };
/** In a search path, the target's built-in C library. */
export const LIBRARY = '<library>';

const PADDING = 4;
const SEARCHED_BYTES = 1 << 16;
const encoder = new TextEncoder();
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

function padded(bytes: Uint8Array, isLasting: boolean): Uint8Array {
  const inPlace = isLasting ? withMargins(bytes) : undefined;
  if (inPlace !== undefined)
    return inPlace.subarray(MARGIN_BEFORE, MARGIN_BEFORE + bytes.length + PADDING).fill(0, bytes.length);
  const copy = new Uint8Array(bytes.length + PADDING);
  copy.set(bytes);
  return copy;
}

/** This saves an array, which takes as long to make as a struct to read. Undefined for other text. */
function paddedAscii(text: string): Uint8Array | undefined {
  if (text.length > MAX_INPUT_BYTES) return undefined;
  const bytes = new Uint8Array(text.length + PADDING);
  const { read, written } = encoder.encodeInto(text, bytes);
  return read === text.length && written === read ? bytes : undefined;
}

/** What a file holds. It outlives a reading, to serve the next target. */
export class Content {
  readonly length: number;
  /** Ends in a line feed and zeros, which stop every scan. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** A content belongs to one workspace, which keeps its tokens here. */
  lexed: LexedFile | undefined = undefined;
  private decoded: string | undefined = undefined;

  constructor(
    readonly path: string,
    source: Source,
    /** Whether the source stays as it is for as long as this is used. */
    isLasting: boolean = false,
  ) {
    this.bytes = (typeof source === 'string' && paddedAscii(source)) || padded(sourceBytes(source, path), isLasting);
    this.length = this.bytes.length - PADDING;
    this.bytes[this.length] = Byte.LineFeed;
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  }

  /** One character for each byte, which is right where the byte is ASCII. It is for the rare searches by pattern. */
  get text(): string {
    if (this.decoded === undefined) {
      const bytes = this.bytes.subarray(0, this.length);
      const text = utf8.decode(bytes);
      this.decoded = text.length === bytes.length ? text : utf8.decode(bytes.map((byte) => Math.min(byte, 0x7f)));
    }
    return this.decoded;
  }

  /** For ASCII. It goes a piece at a time, so that a long file need not be kept as a string too. */
  includes(word: string): boolean {
    for (let start = 0; start < this.length; start += SEARCHED_BYTES)
      if (this.decode(start, start + SEARCHED_BYTES + word.length).includes(word)) return true;
    return false;
  }

  decode(start: number, end: number): string {
    return utf8.decode(this.bytes.subarray(start, end));
  }
}

/** What `#line` or a line marker of `cc -E` says of the text from `offset` on. */
export interface LineMarker {
  offset: number;
  line: number;
  path: string;
  /** Whether the text came from an included file. */
  isIncluded: boolean;
  isSystem: boolean;
  /** The line of the file that `offset` is on, once that has been needed. */
  ownLine?: number;
}

export class SourceFile {
  readonly markers: LineMarker[] = [];
  readonly isBuiltIn: boolean;
  readonly isCommandLine: boolean;
  private locator: Locator | undefined;

  constructor(
    readonly content: Content,
    /** Among the files of its reading. */
    readonly index: number,
    readonly base: number,
    /** Its place in the search path, for `#include_next`; -1 if it was not found there. */
    readonly searchIndex: number,
    readonly isSystemFile: boolean,
  ) {
    this.isBuiltIn = content.path.startsWith(BUILT_IN);
    this.isCommandLine = content.path === COMMAND_LINE;
  }

  /** As of the last line marker read. */
  get isSystem(): boolean {
    return this.markers.at(-1)?.isSystem ?? this.isSystemFile;
  }

  markerAt(offset: number): LineMarker | undefined {
    return this.markers[lastAtOrBefore(this.markers, offset, (marker) => marker.offset)];
  }

  locate(offset: number): SourcePlace {
    const locator = this.openLocator();
    const marker = this.markers.length === 0 ? undefined : this.markerAt(offset);
    if (marker === undefined) return locator.locate(offset);
    marker.ownLine ??= locator.locate(marker.offset).line;
    const { line, column } = locator.locate(offset);
    return { file: marker.path, line: Math.max(1, marker.line + line - marker.ownLine), column };
  }

  placeOf(offset: number): Place {
    return { ...this.openLocator().placeOf(offset), ...this.locate(offset) };
  }

  private openLocator(): Locator {
    const { path, bytes, length } = this.content;
    this.locator ??= new Locator(path, bytes.subarray(0, length));
    return this.locator;
  }
}

export class Sources {
  readonly files: SourceFile[] = [];
  nextBase = 0;

  add(content: Content, searchIndex: number = -1, isSystem: boolean = false): SourceFile {
    const file = new SourceFile(content, this.files.length, this.nextBase, searchIndex, isSystem);
    this.files.push(file);
    this.nextBase += content.length + 1;
    return file;
  }

  fileAt(position: number): SourceFile {
    return this.files[lastAtOrBefore(this.files, Math.max(0, position), (file) => file.base)];
  }

  locate(position: number): SourcePlace {
    const file = this.fileAt(position);
    return file.locate(Math.max(0, position - file.base));
  }

  placeOf(position: number): Place {
    const file = this.fileAt(position);
    return file.placeOf(Math.max(0, position - file.base));
  }

  isSystem(position: number): boolean {
    const file = this.fileAt(position);
    return file.isBuiltIn || (file.markerAt(position - file.base)?.isSystem ?? file.isSystemFile);
  }

  /** Whether the position is in the input itself, and no line marker says otherwise. */
  isOwn(position: number): boolean {
    const main = this.files[0];
    if (position > main.content.length) return false;
    return main.markers.length === 0 || main.markerAt(position)?.isIncluded !== true;
  }
}

function lastAtOrBefore<Item>(items: readonly Item[], limit: number, keyOf: (item: Item) => number): number {
  let low = -1;
  let high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= limit) low = middle;
    else high = middle;
  }
  return low;
}
