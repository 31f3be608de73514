// What stands between quotes: a string of C or Python, or hex digits that someone has quoted.

import { quote } from '../../base/diagnostics/escape';
import { bytesOfDigits } from './digits';

export interface Literal {
  /** As written, without its quotes. */
  text: string;
  /** `bytes` is Python's `b'..'`. A `label` cannot be C's, as it has single quotes or stands in a `[..]` list. */
  kind: 'bytes' | 'string' | 'label';
}

const ESCAPES: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  '"': 34,
  "'": 39,
  '\\': 92,
};
const CHARACTER =
  /\\x([\da-fA-F]{2}|[\da-fA-F])|\\([0-3][0-7]{2}|[0-7]{1,2}(?![0-7]))|\\([abtnvfr"'\\\n])|([ -[\]-~])/y;
const HEX_PIECE = /[\s,;:-]+|\\\n|(?:\\x|0x)?([\da-f]{2})|(?:\\x|0x)([\da-f])/iy;

/** Undefined unless C and Python, or for `bytes` Python alone, give it these bytes. */
function asString({ text, kind }: Literal): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (CHARACTER.lastIndex = 0; CHARACTER.lastIndex < text.length; ) {
    const match = CHARACTER.exec(text);
    if (match === null) return undefined;
    const [, hex, octal, escaped, plain] = match;
    // C's \x takes every hex digit that follows, and Python's takes two.
    if (hex !== undefined && kind !== 'bytes' && /[\da-f]/i.test(text[CHARACTER.lastIndex] ?? '')) return undefined;
    if (hex !== undefined) bytes[count++] = Number.parseInt(hex, 16);
    else if (octal !== undefined) bytes[count++] = Number.parseInt(octal, 8);
    else if (escaped !== '\n') bytes[count++] = plain === undefined ? ESCAPES[escaped] : plain.charCodeAt(0);
  }
  return bytes.subarray(0, count);
}

function asDigits({ text }: Literal): Uint8Array | undefined {
  if (/^0b[01]+$/.test(text)) return undefined;
  const bytes = new Uint8Array(text.length >> 1);
  let count = 0;
  for (HEX_PIECE.lastIndex = 0; HEX_PIECE.lastIndex < text.length; ) {
    const match = HEX_PIECE.exec(text);
    if (match === null) return undefined;
    const [piece, pair, single] = match;
    const next = text[HEX_PIECE.lastIndex] ?? '';
    if (piece.endsWith('-') && piece !== '-') return undefined;
    if ((single !== undefined && /\w/.test(next)) || (piece === '-' && count === 0)) return undefined;
    if ((pair ?? single) !== undefined) bytes[count++] = bytesOfDigits(pair ?? `0${single}`)[0];
  }
  return bytes.subarray(0, count);
}

/** Its bytes, or else why it has none. */
export function literalBytes(literal: Literal): Uint8Array | string {
  const { text, kind } = literal;
  const hasEscape = text.includes('\\');
  const characters = kind === 'label' && !hasEscape ? undefined : asString(literal);
  const digits = asDigits(literal);
  // An escape makes it a string for sure, unless bare digits follow as if each were left out.
  const mayBeDigits = digits !== undefined && (digits.length > 0 || characters === undefined);
  if (characters !== undefined && mayBeDigits && characters.length !== digits.length)
    return `${quote(text)} may be hex digits, or the characters of a string`;
  if (characters !== undefined && (kind === 'bytes' || hasEscape || text === '')) return characters;
  if (mayBeDigits && !hasEscape && kind !== 'bytes' && characters === undefined) return digits;
  return `${quote(text)} is neither pairs of hex digits nor a string of bytes`;
}
