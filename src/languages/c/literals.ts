// Reads the text of C's numbers, characters and strings.

import { spendHeap } from '../../base/heap';

export interface IntegerLiteral {
  value: bigint;
  isDecimal: boolean;
  isUnsigned: boolean;
  /** How many `l`s the suffix has. */
  longs: number;
  /** The width that Microsoft's suffix `i8`, `i16` or `i32` asks for. */
  bits: number | undefined;
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?|i(?:8|16|32|64))?|ll?u)$/i;
const MAX_LITERAL_LENGTH = 1000;

export function parseInteger(text: string): IntegerLiteral | undefined {
  const match = text.length > MAX_LITERAL_LENGTH ? null : INTEGER.exec(text.replaceAll("'", ''));
  if (match === null) return undefined;
  const [, digits, written] = match;
  const suffix = written.toLowerCase();
  return {
    value: BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits),
    isDecimal: digits[0] !== '0',
    isUnsigned: suffix.includes('u'),
    longs: suffix.includes('ll') || suffix.includes('i64') ? 2 : Number(suffix.includes('l')),
    bits: Number(/i(8|16|32)/.exec(suffix)?.[1]) || undefined,
  };
}

export interface FloatingLiteral {
  /** The value is this times 2 to the `exponent`. Its lowest bit is set if any below it would be. */
  significand: bigint;
  exponent: number;
  suffix: string;
}

const DECIMAL = /^(?=\.?\d)(?=.*[.e])(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?([flqw]|f\d+x?)?$/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([flqw]|f\d+x?)?$/;
/** More than any format has, and few enough for the core. */
const SIGNIFICAND_BITS = 120;
/** Out of every format's range, whatever the digits before it. */
const [MAX_POWER_OF_TEN, MAX_POWER_OF_TWO] = [7000, 25000];

export function parseFloating(text: string): FloatingLiteral | undefined {
  if (text.length > MAX_LITERAL_LENGTH) return undefined;
  const plain = text.replaceAll("'", '').toLowerCase();
  const isHex = plain.startsWith('0x');
  const match = (isHex ? HEXADECIMAL : DECIMAL).exec(plain);
  if (match === null) return undefined;
  const [, whole, fraction = '', written = '0', suffix = ''] = match;
  const limit = isHex ? MAX_POWER_OF_TWO : MAX_POWER_OF_TEN;
  const power = Math.max(-limit, Math.min(limit, Number(written))) - fraction.length * (isHex ? 4 : 1);
  let [numerator, denominator] = [BigInt((isHex ? '0x' : '') + whole + fraction), 1n];
  if (!isHex && power >= 0) numerator *= 10n ** BigInt(power);
  else if (!isHex) denominator = 10n ** BigInt(-power);
  const shift = SIGNIFICAND_BITS - numerator.toString(2).length + denominator.toString(2).length;
  if (shift >= 0) numerator <<= BigInt(shift);
  else denominator <<= BigInt(-shift);
  const significand = (numerator / denominator) | BigInt(numerator % denominator !== 0n);
  return { significand, exponent: (isHex ? power : 0) - shift, suffix };
}

export function literalPrefix(text: string): string {
  return text.slice(0, text.search(/['"]/));
}

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const PIECE = /\\([0-7]{1,3})|\\x([\da-fA-F]+)|\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8}))|\\(.)|(.)/gsu;

/** The code units between a literal's quotes. Undefined if it has a bad escape, or bytes of an unknown code page. */
export function codeUnits(text: string, unitBits: number): number[] | undefined {
  spendHeap(text.length * 64);
  const units: number[] = [];
  for (const [, octal, hex, short, long, escaped, plain] of text
    .slice(literalPrefix(text).length + 1, -1)
    .matchAll(PIECE)) {
    if (octal !== undefined || hex !== undefined) {
      const unit = octal === undefined ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8);
      if (unit >= 2 ** unitBits) return undefined;
      units.push(unit);
      continue;
    }
    const point =
      (short ?? long) ? Number.parseInt(short ?? long, 16) : (ESCAPES[escaped] ?? (escaped ?? plain).codePointAt(0));
    if (point > 0x10ffff || plain === '\ufffd' || /[xuU]/.test(escaped ?? '')) return undefined;
    const character = String.fromCodePoint(point);
    if (point < 0x80 || unitBits > 16) units.push(point);
    else if (unitBits === 8) units.push(...new TextEncoder().encode(character));
    else units.push(...character.split('').map((half) => half.charCodeAt(0)));
  }
  return units;
}
