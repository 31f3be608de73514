// How Clang places fields on the MSVC targets. It differs from MSVC in what it takes as required:
// the whole alignment of any type with an attribute, where MSVC takes only what the attribute asked.

import { setPlainLayout } from '../builtins';
import { Layout, layoutOf, typeAt } from '../rows';
import { LayoutFlag, NONE, TypeKind } from '../schema';
import { alignUp, BYTE_BITS } from '../sizes';
import { placeMsField } from './ms-units';
import { FieldState, RecordState, readField } from './state';

const EMPTY_RECORD_BITS: u64 = 32;

export function placeLikeClangMsvc(record: RecordState): void {
  if (record.packed) record.packBits = BYTE_BITS;
  for (let row = record.firstField; row !== NONE; ) {
    const field = readField(row);
    placeFieldLikeClangMsvc(record, field);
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

/** What the type under any typedefs and arrays requires of a field. */
export function baseRequiredAlignBits(type: Layout): u64 {
  return typeAt(type.base).kind === TypeKind.Enum ? BYTE_BITS : layoutOf(type.base).requiredAlignBits;
}

export function placeFieldLikeClangMsvc(record: RecordState, field: FieldState): void {
  const type = field.type;
  let requiredBits = max(field.askedAlignBits, type.has(LayoutFlag.UserAligned) ? type.preferredAlignBits : BYTE_BITS);
  let naturalBits = layoutOf(type.resolved).plainAlignBits;
  if (!field.isBitField) {
    requiredBits = max(requiredBits, baseRequiredAlignBits(type));
    record.requiredAlignBits = max(record.requiredAlignBits, requiredBits);
  }
  if (field.packed) naturalBits = BYTE_BITS;
  const alignBits = max(min(naturalBits, record.packBits), requiredBits);
  if (placeMsField(record, field, alignBits)) record.alignBits = max(record.alignBits, alignBits);
}
