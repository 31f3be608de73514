// Reads text of any length: UTF-8, or the UTF-16 that PowerShell's `>` writes.

import { problem, problems } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, type Problem, startOf } from '../base/diagnostics/diagnostic';
import { spendHeap } from '../base/heap';
import { wideEncodingOf } from '../base/source/decode';
import { linesOf, placeInLine, type TextLine } from '../base/source/lines';
import { byteChunks, nameOfInput, type Reading } from './chunks';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Bytes that are not in the encoding become U+FFFD. That suits hex, where they can only be in comments. */
export function* textChunks(reading: Reading): Iterable<string> {
  for (const [bytes, encoding] of wholeCharacters(reading)) yield new TextDecoder(encoding).decode(bytes);
}

/** For text that is data. A byte that is not in the encoding is an error, after the lines before it. */
export function* exactLines(reading: Reading): Iterable<TextLine> {
  let trouble: Problem | undefined;
  function* pieces(): Iterable<string> {
    for (const [bytes, encoding] of wholeCharacters(reading)) {
      spendHeap(bytes.length * 2);
      const text = decoded(bytes, encoding);
      if (text !== undefined) yield text;
      else {
        const sound = soundStart(bytes, encoding);
        yield sound;
        trouble = encoding === 'utf-8' ? notUtf8(bytes[Buffer.byteLength(sound)]) : problems.brokenUtf16();
        yield '\ufffd';
        return;
      }
    }
  }
  for (const line of linesOf(pieces(), nameOfInput(reading.path))) {
    // A line that came in many pieces is copied once it is read.
    spendHeap(line.text.length * 2);
    // Files that were joined each bring a byte-order mark.
    if (line.text.startsWith('\ufeff')) line.text = line.text.slice(1);
    if (trouble !== undefined) throw new LayoutError(errorAt(placeInLine(line, line.text.length - 1), trouble));
    yield line;
  }
}

function notUtf8(byte: number): Problem {
  const latin = byte > 0xa0 ? `; in Latin-1 and Windows-1252 it is '${String.fromCharCode(byte)}'` : '';
  return problem(
    'bad-encoding',
    `the byte 0x${byte.toString(16)} is not UTF-8${latin}`,
    'save it as UTF-8; for Latin-1 or Windows-1252, pipe it through iconv -f WINDOWS-1252 -t UTF-8',
  );
}

/** With `isStart`, a character that is cut short at the end is no fault. */
function decoded(bytes: Uint8Array, encoding: Encoding, isStart: boolean = false): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: isStart });
  } catch {
    return undefined;
  }
}

/** The text before the first fault, which a decoder does not place. */
function soundStart(bytes: Uint8Array, encoding: Encoding): string {
  let [text, sound, unsound] = ['', 0, bytes.length + 1];
  while (unsound - sound > 1) {
    const length = (sound + unsound) >> 1;
    const start = decoded(bytes.subarray(0, length), encoding, true);
    if (start === undefined) unsound = length;
    else [text, sound] = [start, length];
  }
  return text;
}

/** The input, cut only between characters. */
function* wholeCharacters(reading: Reading): Iterable<[Uint8Array, Encoding]> {
  const encodingOf = (start: Uint8Array): Encoding => {
    const wide = wideEncodingOf(start);
    if (wide === 'utf-32') throw new LayoutError(errorAt(startOf(nameOfInput(reading.path)), problems.utf32()));
    return wide ?? 'utf-8';
  };
  let encoding: Encoding | undefined;
  let held: Uint8Array = new Uint8Array();
  for (const chunk of byteChunks(reading)) {
    const bytes = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    // A pipe may give too few bytes at first to tell the encoding by.
    if (bytes.length >= 4 || bytes[1] === 0x0a) encoding ??= encodingOf(bytes);
    const end = encoding === undefined ? 0 : wholeLength(bytes, encoding);
    held = Uint8Array.from(bytes.subarray(end));
    if (encoding !== undefined) yield [bytes.subarray(0, end), encoding];
  }
  yield [held, encoding ?? encodingOf(held)];
}

/** Leaves out a last character that may not be whole. */
function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  const { length } = bytes;
  if (encoding === 'utf-8') {
    for (let at = length - 1; at >= length - 3 && bytes[at] >= 0x80; at--) if (bytes[at] >= 0xc0) return at;
    return length;
  }
  const even = length - (length % 2);
  const endsInHighSurrogate = (bytes[even - (encoding === 'utf-16le' ? 1 : 2)] & 0xfc) === 0xd8;
  return endsInHighSurrogate ? even - 2 : even;
}
