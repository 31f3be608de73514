// The files of one reading. Each inclusion gets its own range of numbers, so that a Position says
// both the file and the offset. The main file's range starts at 0.

import type { Place } from '../diagnostics/diagnostic';
import { Locator } from '../diagnostics/locate';
import type { Source } from '../options';
import { Byte } from '../source/byte';
import { sourceBytes } from '../source/decode';

/** The names of the texts that are in no file. The built-in headers are under the first. */
export const BUILT_IN = '<built-in>';
/** In a search path, the target's built-in C library. */
export const LIBRARY = '<library>';
export const COMMAND_LINE = '<command line>';

const PADDING = 4;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** What a file holds. It outlives a reading, to serve the next target. */
export class Content {
  readonly length: number;
  /** Ends in a line feed and zeros, which stop every scan. */
  readonly bytes: Uint8Array;
  /** One character for each byte, which is right where the byte is ASCII. */
  readonly text: string;
  /** Where each skip over a false branch has ended, by its start. This makes a guarded header cheap to include again. */
  readonly skips = new Map<number, number>();

  constructor(
    readonly path: string,
    source: Source,
  ) {
    const bytes = sourceBytes(source, path);
    this.length = bytes.length;
    this.bytes = new Uint8Array(bytes.length + PADDING);
    this.bytes.set(bytes);
    this.bytes[bytes.length] = Byte.LineFeed;
    const text = utf8.decode(bytes);
    this.text =
      text.length === bytes.length ? text : utf8.decode(Uint8Array.from(bytes).map((byte) => Math.min(byte, 0x7f)));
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
}

export class SourceFile {
  readonly markers: LineMarker[] = [];
  private locator: Locator | undefined;
  private readonly markerLines = new Map<LineMarker, number>();

  constructor(
    readonly content: Content,
    readonly base: number,
    /** Its place in the search path, for `#include_next`; -1 if it was not found there. */
    readonly searchIndex: number,
    private readonly isSystemFile: boolean,
  ) {}

  /** As of the last line marker read. */
  get isSystem(): boolean {
    return this.markers.at(-1)?.isSystem ?? this.isSystemFile;
  }

  get isBuiltIn(): boolean {
    return this.content.path.startsWith(BUILT_IN);
  }

  get isPredefined(): boolean {
    return this.content.path === BUILT_IN;
  }

  get isCommandLine(): boolean {
    return this.content.path === COMMAND_LINE;
  }

  markerAt(offset: number): LineMarker | undefined {
    return this.markers[lastAtOrBefore(this.markers, offset, (marker) => marker.offset)];
  }

  placeOf(offset: number): Place {
    const { path, bytes, length } = this.content;
    this.locator ??= new Locator(path, bytes.subarray(0, length));
    const marker = this.markerAt(offset);
    if (marker === undefined) return this.locator.placeOf(offset);
    const markerLine = this.markerLines.get(marker) ?? this.locator.placeOf(marker.offset).line;
    this.markerLines.set(marker, markerLine);
    const place = this.locator.placeOf(offset);
    return { ...place, file: marker.path, line: Math.max(1, marker.line + place.line - markerLine) };
  }
}

export class Sources {
  readonly files: SourceFile[] = [];
  nextBase = 0;

  add(content: Content, searchIndex: number = -1, isSystem: boolean = false): SourceFile {
    const file = new SourceFile(content, this.nextBase, searchIndex, isSystem);
    this.files.push(file);
    this.nextBase += content.length + 1;
    return file;
  }

  fileAt(position: number): SourceFile {
    return this.files[lastAtOrBefore(this.files, Math.max(0, position), (file) => file.base)];
  }

  placeOf(position: number): Place {
    const file = this.fileAt(position);
    return file.placeOf(Math.max(0, position - file.base));
  }

  /** Whether the position is in the input itself, and no line marker says otherwise. */
  isOwn(position: number): boolean {
    const [main] = this.files;
    return position <= main.content.length && main.markerAt(position)?.isIncluded !== true;
  }
}

function lastAtOrBefore<Item>(items: readonly Item[], limit: number, keyOf: (item: Item) => number): number {
  let [low, high] = [-1, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= limit) low = middle;
    else high = middle;
  }
  return low;
}
