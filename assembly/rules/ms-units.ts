// Where a field goes once its alignment is known. MSVC and Clang's imitation of it agree on this.

import { addBits, alignUp } from '../sizes';
import { FieldState, RecordState } from './state';

/** Places the field, and says whether its alignment counts toward the record's. */
export function placeMsField(record: RecordState, field: FieldState, alignBits: u64): bool {
  const placement = field.placement;
  const typeBits = field.type.sizeBits;
  const unitBits = record.unitBits;
  const hasWidth = field.isBitField && !field.isZeroWidth;
  placement.alignBits = alignBits;
  placement.offsetBits = record.isUnion ? 0 : record.sizeBits;
  record.unitBits = hasWidth ? typeBits : 0;

  // A zero width acts only right after another bit-field.
  if (field.isZeroWidth && unitBits === 0) return false;
  if (record.isUnion) {
    record.sizeBits = max(record.sizeBits, typeBits);
    return !field.isBitField;
  }
  if (hasWidth && unitBits === typeBits && field.sizeBits <= record.unitFreeBits) {
    placement.offsetBits = record.sizeBits - record.unitFreeBits;
    record.unitFreeBits -= field.sizeBits;
    return false;
  }
  placement.offsetBits = alignUp(record.sizeBits, alignBits);
  record.sizeBits = addBits(placement.offsetBits, field.isZeroWidth ? 0 : typeBits);
  record.unitFreeBits = typeBits - field.sizeBits;
  return true;
}
