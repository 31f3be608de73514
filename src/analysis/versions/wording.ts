// The changes that both ways of comparing versions find, in the same words.

import type { TypeReport } from '../../output/report-types';
import { amount, byteAndBit } from '../words';
import type { Both } from './snapshot';
import type { Change } from './types';

/** A change before it is put under a type's name. */
export type Found = Omit<Change, 'type' | 'file'>;

/** Where a field is, counted from the start of the outermost record. */
export interface Extent {
  offsetBits: number;
  sizeBits: number;
}

export function found(
  field: string | null,
  kind: Change['kind'],
  words: string,
  oldBits: number | null = null,
  newBits: number | null = null,
): Found {
  return { field, kind, oldBits, newBits, message: field === null ? words : `${field} ${words}` };
}

/** Tells apart the members of one type that have one name, by their order. */
export class RepeatedNames {
  private readonly counts = new Map<string, number>();

  next(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  }
}

export const changes = {
  typeAdded: ({ sizeBits }: TypeReport): Found => found(null, 'added', 'added', null, sizeBits),
  typeRemoved: ({ sizeBits }: TypeReport): Found => found(null, 'removed', 'removed', sizeBits),
  typeResized: ([{ sizeBits: old }, { sizeBits: now }]: Both<TypeReport>): Found =>
    found(null, 'resized', `size changed from ${old / 8} to ${amount(now)}`, old, now),
  typeRealigned: ([{ fieldAlignBits: old }, { fieldAlignBits: now }]: Both<TypeReport>): Found =>
    found(null, 'realigned', `alignment changed from ${old / 8} to ${amount(now)}`, old, now),
  added: (field: string, { offsetBits, sizeBits }: Extent): Found =>
    found(field, 'added', `added at offset ${byteAndBit(offsetBits)}, ${amount(sizeBits)}`, null, offsetBits),
  removed: (field: string, { offsetBits }: Extent): Found =>
    found(field, 'removed', `removed from offset ${byteAndBit(offsetBits)}`, offsetBits),
  moved: (field: string, [{ offsetBits: old }, { offsetBits: now }]: Both<Extent>): Found =>
    found(field, 'moved', `moved from offset ${byteAndBit(old)} to ${byteAndBit(now)}`, old, now),
  resized: (field: string, [{ sizeBits: old }, { sizeBits: now }]: Both<Extent>): Found =>
    found(field, 'resized', `resized from ${amount(old)} to ${amount(now)}`, old, now),
  swapped: (field: string, [old, now]: Both<string | undefined>): Found =>
    found(field, 'retyped', `changed from ${old}-endian to ${now}-endian`),
} as const;
