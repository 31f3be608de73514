// How MSVC places fields. What `@align` asks for is required: no packing can lower it, in this
// record or in any that holds it.

import { setPlainLayout } from '../builtins';
import { NONE } from '../schema';
import { alignUp, BYTE_BITS } from '../sizes';
import { placeMsField } from './ms-units';
import { FieldState, RecordState, readField } from './state';

const EMPTY_RECORD_BITS: u64 = 32;

export function placeLikeMsvc(record: RecordState): void {
  if (record.packed) record.packBits = BYTE_BITS;
  record.alignBits = max(BYTE_BITS, record.askedAlignBits);
  record.pointerAlignBits = record.alignBits;
  record.requiredAlignBits = record.alignBits;
  let hasPlainField = false;
  for (let row = record.firstField; row !== NONE; ) {
    const field = readField(row);
    placeFieldLikeMsvc(record, field);
    if (!field.isBitField) hasPlainField = true;
    row = field.next;
  }

  let sizeBits = alignUp(record.sizeBits, record.pointerAlignBits);
  if (sizeBits === 0) {
    sizeBits = record.isUnion && hasPlainField ? record.alignBits : max(record.requiredAlignBits, EMPTY_RECORD_BITS);
  }
  const layout = setPlainLayout(record.row, sizeBits, record.alignBits);
  layout.pointerAlignBits = min(record.pointerAlignBits, sizeBits);
  layout.requiredAlignBits = record.requiredAlignBits;
}

export function placeFieldLikeMsvc(record: RecordState, field: FieldState): void {
  const requiredBits = max(field.type.requiredAlignBits, field.askedAlignBits);
  const alignBits = max(field.packed ? BYTE_BITS : min(field.type.plainAlignBits, record.packBits), requiredBits);
  if (!field.isBitField) record.requiredAlignBits = max(record.requiredAlignBits, requiredBits);
  if (!placeMsField(record, field, alignBits)) return;
  record.alignBits = max(record.alignBits, alignBits);
  // An over-aligned bit-field moves its record, but pads it only up to the pack value.
  record.pointerAlignBits = max(
    record.pointerAlignBits,
    field.isBitField ? min(alignBits, record.packBits) : alignBits,
  );
}
