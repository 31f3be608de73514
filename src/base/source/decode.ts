// The one place where input becomes bytes that a lexer can read: ASCII where it matters, and anything in comments.

import { problems } from '../diagnostics/catalog';
import { errorAt, LayoutError, type Problem, startOf } from '../diagnostics/diagnostic';
import { Locator } from '../diagnostics/locate';
import { spendHeap } from '../heap';
import { MAX_INPUT_BYTES } from '../limits';
import type { Source } from '../options';

/** UTF-16 becomes UTF-8. Other bytes are returned as they are, with any byte-order mark. */
export function sourceBytes(source: Source, file: string): Uint8Array {
  checkInputSize(source.length, file);
  const bytes = typeof source === 'string' ? new TextEncoder().encode(source) : fromWideEncoding(source, file);
  checkInputSize(bytes.length, file);
  return bytes;
}

export function checkInputSize(length: number, file: string): void {
  if (length > MAX_INPUT_BYTES) refuse(file, problems.inputTooLarge());
}

function refuse(file: string, problem: Problem): never {
  throw new LayoutError(errorAt(startOf(file), problem));
}

export function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | 'utf-32' | undefined {
  if (bytes.length < 2) return undefined;
  const first = bytes[0];
  const second = bytes[1];
  const third = bytes[2];
  const fourth = bytes[3];
  // No source starts with a NUL, so one beside an ASCII character gives UTF-16 away without a mark.
  const little = (first === 0xff && second === 0xfe) || (isText(first) && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && isText(second));
  const utf32Big = first === 0 && second === 0 && (third === 0xfe || (third === 0 && isText(fourth)));
  if (utf32Big || (little && third === 0 && fourth === 0)) return 'utf-32';
  return little ? 'utf-16le' : big ? 'utf-16be' : undefined;
}

/** Turns output back into UTF-16 if the source was that, for a file that is rewritten in place. */
export function inEncodingOf(source: Source, output: Uint8Array): Uint8Array {
  const encoding = typeof source === 'string' ? undefined : wideEncodingOf(source);
  if (encoding === undefined) return output;
  spendHeap(output.length * 4);
  const text =
    (Number(source[0]) >= 0xfe ? '\ufeff' : '') + new TextDecoder('utf-8', { ignoreBOM: true }).decode(output);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++)
    view.setUint16(index * 2, text.charCodeAt(index), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}

function fromWideEncoding(bytes: Uint8Array, file: string): Uint8Array {
  const encoding = wideEncodingOf(bytes);
  if (encoding === undefined) return bytes;
  if (encoding === 'utf-32') refuse(file, problems.utf32());
  spendHeap(bytes.length);
  try {
    return new TextEncoder().encode(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const sound = new TextEncoder().encode(text.slice(0, text.indexOf('\ufffd')));
    throw new LayoutError(errorAt(new Locator(file, sound).placeOf(sound.length), problems.brokenUtf16()));
  }
}

function isText(byte: number): boolean {
  return (byte >= 0x09 && byte < 0x7f) || byte === 0xa0;
}

/** The length of the space from outside ASCII that starts at `at`, or 0. Such spaces come with pasted text. */
export function wideSpaceLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  // The no-break space, in Latin-1 and in UTF-8.
  if (first === 0xa0) return 1;
  if (first === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if ((first & 0xf0) !== 0xe0 || (bytes[at + 1] & 0xc0) !== 0x80 || (bytes[at + 2] & 0xc0) !== 0x80) return 0;
  const code = ((first & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
  const isTypographic = (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x205f || code === 0x2060;
  return isTypographic || code === 0x3000 || code === 0xfeff ? 3 : 0;
}
