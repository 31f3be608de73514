// Bit-fields under Keil's and IAR's `__packed`. Their units are aligned to a byte, so there are at most 7 bits of
// padding before one. GNU's `packed` leaves none.

import { addBits, alignUp, BYTE_BITS } from '../sizes';
import { FieldState, RecordState } from './state';

export function placeInByteUnit(record: RecordState, field: FieldState): void {
  let offsetBits = record.isUnion ? 0 : record.sizeBits;
  if (field.isZeroWidth || (offsetBits % BYTE_BITS) + field.sizeBits > field.type.sizeBits)
    offsetBits = alignUp(offsetBits, BYTE_BITS);
  field.placement.offsetBits = offsetBits;
  field.placement.alignBits = 1;
  record.sizeBits = max(record.sizeBits, addBits(offsetBits, field.sizeBits));
}
