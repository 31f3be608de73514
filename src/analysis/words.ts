// Amounts of bits, for people.

import { plural } from '../base/plural';

/** `3 bytes`, `5 bits` or `3 bytes 5 bits`. */
export function amount(bits: number): string {
  const bytes = plural(Math.floor(bits / 8), 'byte');
  if (bits % 8 === 0) return bytes;
  return bits < 8 ? plural(bits, 'bit') : `${bytes} ${plural(bits % 8, 'bit')}`;
}

/** `12`, or `12.3` for 12 bytes and 3 bits. */
export function byteAndBit(bits: number, showsBit: boolean = bits % 8 !== 0): string {
  return `${Math.floor(bits / 8)}${showsBit ? `.${bits % 8}` : ''}`;
}
