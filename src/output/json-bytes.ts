// Writes the pieces of JSON into the buffer that notes use, without making strings of them.

import { NONE } from '../../assembly/schema';
import type { Sink } from '../base/sink';
import { Byte } from '../base/source/byte';
import { buffer, CHUNK_BYTES, view, writeNumber, writeText } from '../core/note-bytes';
import type { Program } from '../core/program';

/** What may be written after `makeRoom`, a name or a string, before the next of them. */
const ROOM_BYTES = 512;
const FULL = CHUNK_BYTES - ROOM_BYTES;
const upToFull = buffer.subarray(0, FULL);
const encoder = new TextEncoder();

/** ASCII text as doubles, which are the widest stores that need no BigInt. ASCII never reads as NaN. */
export interface Phrase {
  readonly words: readonly number[];
  readonly length: number;
}

const word = new DataView(new ArrayBuffer(8));

export function phrase(text: string): Phrase {
  const words: number[] = [];
  for (let start = 0; start < text.length; start += 8) {
    for (let at = 0; at < 8; at++) word.setUint8(at, text.charCodeAt(start + at) || Byte.Space);
    words.push(word.getFloat64(0, true));
  }
  return { words, length: text.length };
}

function needsNoEscape(code: number): boolean {
  return code >= Byte.Space && code < 0x80 && code !== Byte.Quote && code !== Byte.Backslash;
}

export class JsonBytes {
  private at = 0;

  constructor(private readonly sink: Sink) {}

  makeRoom(): void {
    if (this.at >= FULL) this.flush();
  }

  flush(): void {
    if (this.at > 0) this.sink(buffer.subarray(0, this.at));
    this.at = 0;
  }

  byte(byte: Byte): void {
    buffer[this.at++] = byte;
  }

  phrase({ words, length }: Phrase): void {
    const { at } = this;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + index * 8, words[index], true);
    this.at = at + length;
  }

  /** A whole number that is not negative. */
  number(value: number): void {
    this.at = value < 1e9 ? writeNumber(this.at, value | 0) : writeText(this.at, `${value}`);
  }

  /** A Name column, as a string. */
  name(program: Program, name: number): void {
    if (!this.acceptCopy(program.copyName(name, upToFull, this.at + 1))) this.string(program.nameOf(name));
  }

  /** The name that a reference to a declaration uses. */
  usedName(program: Program, reference: number): void {
    if (this.acceptCopy(program.copyUsedName?.(reference, upToFull, this.at + 1) ?? NONE)) return;
    this.name(program, program.core.declarationName(program.core.typeExtra(reference)));
  }

  string(text: string): void {
    const start = this.at + 1;
    const most = Math.min(text.length, FULL - start);
    let length = 0;
    for (; length < most && needsNoEscape(text.charCodeAt(length)); length++)
      buffer[start + length] = text.charCodeAt(length);
    if (length === text.length) this.quoteUpTo(start + length);
    else this.text(JSON.stringify(text));
  }

  /** Text of any length that is JSON already. */
  text(text: string): void {
    if (this.at + text.length * 3 > FULL) this.flush();
    if (text.length * 3 > FULL) this.sink(encoder.encode(text));
    else this.at += encoder.encodeInto(text, buffer.subarray(this.at)).written;
  }

  /** Makes a string of the bytes that were copied after the room for a quote, if they can stay as they are. */
  private acceptCopy(end: number): boolean {
    let at = this.at + 1;
    while (at < end && needsNoEscape(buffer[at])) at++;
    if (at === end) this.quoteUpTo(end);
    return at === end;
  }

  private quoteUpTo(end: number): void {
    buffer[this.at] = buffer[end] = Byte.Quote;
    this.at = end + 1;
  }
}
