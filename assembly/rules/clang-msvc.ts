// How Clang places fields on the MSVC targets. It differs from MSVC in what it takes as required:
// the whole alignment of any type with an attribute, where MSVC takes only what the attribute asked.

import { setPlainLayout } from '../builtins';
import { layoutOf, typeAt } from '../rows';
import { LayoutFlag, NONE, TypeKind } from '../schema';
import { alignUp, BYTE_BITS } from '../sizes';
import { placeMsField } from './ms-units';
import { FieldState, RecordState, readField } from './state';

const EMPTY_RECORD_BITS: u64 = 32;

export function placeLikeClangMsvc(record: RecordState): void {
  if (record.packed) record.packBits = BYTE_BITS;
  for (let row = record.firstField; row !== NONE; ) {
    const field = readField(row);
    placeField(record, field);
    row = field.next;
  }

  const requiredBits = max(record.requiredAlignBits, record.askedAlignBits);
  const alignBits = max(record.alignBits, requiredBits);
  let sizeBits = alignUp(record.sizeBits, alignBits);
  if (sizeBits === 0) sizeBits = requiredBits >= EMPTY_RECORD_BITS ? alignBits : EMPTY_RECORD_BITS;
  const layout = setPlainLayout(record.row, sizeBits, alignBits);
  layout.pointerAlignBits = min(alignBits, sizeBits);
  layout.requiredAlignBits = requiredBits;
  if (record.askedAlignBits !== 0) layout.flags = LayoutFlag.AlignedByRecord;
}

function placeField(record: RecordState, field: FieldState): void {
  const type = field.type;
  let requiredBits = max(field.askedAlignBits, type.has(LayoutFlag.UserAligned) ? type.fieldAlignBits : BYTE_BITS);
  // Clang starts from the type under the typedefs, so a typedef cannot lower a field's alignment.
  let naturalBits = layoutOf(type.resolved).fieldAlignBits;
  if (!field.isBitField) {
    if (typeAt(type.base).kind !== TypeKind.Enum)
      requiredBits = max(requiredBits, layoutOf(type.base).requiredAlignBits);
    record.requiredAlignBits = max(record.requiredAlignBits, requiredBits);
  }
  if (field.packed) naturalBits = BYTE_BITS;
  const alignBits = max(min(naturalBits, record.packBits), requiredBits);
  if (placeMsField(record, field, alignBits)) record.alignBits = max(record.alignBits, alignBits);
}
