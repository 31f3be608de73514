// How Clang places fields everywhere but on the MSVC targets.

import { abi } from '../abi';
import { setPlainLayout } from '../builtins';
import { Layout, layoutOf, typeAt } from '../rows';
import { Builtin, LayoutFlag, NONE, TypeKind } from '../schema';
import { addBits, alignUp, BYTE_BITS, isPowerOfTwo, NO_CAP } from '../sizes';
import { placeInByteUnit } from './byte-units';
import { FieldState, RecordState, readField } from './state';

/** Under `mac68k` no field is aligned to more than this, and every record is aligned to exactly this. */
const MAC68K_BITS: u64 = 16;

export function placeLikeClang(record: RecordState): void {
  startLikeClang(record);
  for (let row = record.firstField; row !== NONE; ) {
    const field = readField(row);
    placeFieldLikeClang(record, field, record.isUnion || row === record.firstField);
    row = field.next;
  }
  finishLikeClang(record);
}

export function startLikeClang(record: RecordState): void {
  if (record.isMac68k) record.packBits = MAC68K_BITS;
  record.alignBits = max(BYTE_BITS, record.askedAlignBits);
}

export function placeFieldLikeClang(record: RecordState, field: FieldState, atStart: bool): void {
  if (!field.isBitField) placePlainField(record, field, atStart);
  else if (record.msBitFields) placeMsBitField(record, field);
  else if (field.inByteUnit) placeInByteUnit(record, field);
  else placeBitField(record, field);
}

export function finishLikeClang(record: RecordState): void {
  if (record.isMac68k) record.alignBits = MAC68K_BITS;
  const preferredBits = max(record.alignBits, record.preferredAlignBits);
  const sizeBits = alignUp(max(record.sizeBits, record.reachedBits), preferredBits);
  const layout = setPlainLayout(record.row, sizeBits, record.alignBits);
  layout.preferredAlignBits = preferredBits;
  if (record.askedAlignBits !== 0) layout.flags = LayoutFlag.AlignedByRecord;
}

/** Packing lowers a field's alignment, `@align` raises it again, and `#pragma pack` caps both. */
function adjustedAlignBits(record: RecordState, field: FieldState, typeAlignBits: u64): u64 {
  return min(max(field.packed ? BYTE_BITS : typeAlignBits, field.askedAlignBits), record.packBits);
}

function placePlainField(record: RecordState, field: FieldState, atStart: bool): void {
  const typeAlignBits = record.msBitFields ? msTypeAlignBits(field.type) : field.type.plainAlignBits;
  const alignBits = adjustedAlignBits(record, field, typeAlignBits);
  record.alignBits = max(record.alignBits, alignBits);
  // On AIX a double at the very start pads its record to 8 bytes, though the record is still placed at 4.
  if (abi.powerAlignment && atStart && !field.type.has(LayoutFlag.AlignedByTypedef)) {
    const preferredBits = adjustedAlignBits(record, field, layoutOf(field.type.base).preferredAlignBits);
    record.preferredAlignBits = max(record.preferredAlignBits, preferredBits);
  }
  field.placement.alignBits = alignBits;
  record.unitBits = 0;
  record.unitFreeBits = 0;
  put(record, field, alignUp(record.sizeBits, alignBits), field.sizeBits);
}

/** Under `ms_struct` a built-in type, alone or in an array with a length, is aligned to its size at least. */
export function msTypeAlignBits(type: Layout): u64 {
  const resolved = typeAt(type.resolved);
  const isFlexible = resolved.kind === TypeKind.Array && resolved.extra === NONE;
  const baseBits = layoutOf(type.base).sizeBits;
  const isArithmetic = type.base < Builtin.Pointer;
  return isArithmetic && !isFlexible && isPowerOfTwo(baseBits)
    ? max(type.plainAlignBits, baseBits)
    : type.plainAlignBits;
}

function put(record: RecordState, field: FieldState, offsetBits: u64, takenBits: u64): void {
  if (record.isUnion) offsetBits = 0;
  field.placement.offsetBits = offsetBits;
  record.sizeBits = max(record.sizeBits, addBits(offsetBits, takenBits));
}

function placeBitField(record: RecordState, field: FieldState): void {
  const askedBits = field.askedAlignBits;
  const unitBits = abi.powerAlignment ? powerUnitBits(field) : field.type.sizeBits;
  const typeAlignBits = bitFieldTypeAlignBits(record, field, unitBits);
  const capped = record.packBits !== NO_CAP;

  let alignBits = max(typeAlignBits, askedBits);
  if (!field.isZeroWidth) {
    // A pack value overrules `packed`.
    if (capped) alignBits = min(alignBits, record.packBits);
    else if (field.packed) alignBits = max(askedBits, 1);
  }

  let offsetBits = record.sizeBits;
  const crossesUnit = !capped && addBits(offsetBits & (alignBits - 1), field.sizeBits) > unitBits;
  if (field.isZeroWidth || crossesUnit) offsetBits = alignUp(offsetBits, alignBits);
  else if (askedBits !== 0 && askedBits <= record.packBits) offsetBits = alignUp(offsetBits, askedBits);
  put(record, field, offsetBits, field.sizeBits);

  if (!field.isNamed && !abi.unnamedBitFieldsAlign) return;
  record.alignBits = max(record.alignBits, givenAlignBits(record, field, alignBits));
}

/** What a bit-field gives its record. Only on AIX does packing reach a zero width. */
function givenAlignBits(record: RecordState, field: FieldState, alignBits: u64): u64 {
  return abi.powerAlignment && field.isZeroWidth ? min(field.packed ? 1 : alignBits, record.packBits) : alignBits;
}

/** AIX puts every bit-field that fits an int into one, except a 64-bit type on a 64-bit target. */
function powerUnitBits(field: FieldState): u64 {
  const intBits = layoutOf(Builtin.Int).sizeBits;
  return !abi.is64Bit && field.sizeBits <= intBits ? intBits : max(field.type.sizeBits, intBits);
}

function bitFieldTypeAlignBits(record: RecordState, field: FieldState, unitBits: u64): u64 {
  const type = field.type;
  if (abi.powerAlignment) {
    const narrowed = unitBits < type.sizeBits && !type.has(LayoutFlag.UserAligned);
    return narrowed || !isPowerOfTwo(unitBits) ? 32 : max(type.plainAlignBits, unitBits);
  }
  if (abi.bitFieldTypeAligns) return type.plainAlignBits;
  if (!field.isZeroWidth || !abi.zeroWidthTypeAligns) return 1;
  const leads = !record.isUnion && record.sizeBits === 0;
  return leads && !abi.leadingZeroWidthAligns ? 1 : max(type.plainAlignBits, abi.zeroWidthLeastAlignBits);
}

/** Units are aligned to their size whatever the type or `packed` say, and in a union not at all. */
function placeMsBitField(record: RecordState, field: FieldState): void {
  const typeBits = field.type.sizeBits;
  const unitBits = abi.powerAlignment ? powerUnitBits(field) : typeBits;
  const followsUnit = record.unitBits !== 0 || abi.powerAlignment;
  if (record.unitBits !== typeBits || record.unitFreeBits < field.sizeBits) record.unitFreeBits = 0;

  const naturalBits = isPowerOfTwo(unitBits) ? unitBits : field.type.plainAlignBits;
  let alignBits = max(field.isZeroWidth && !followsUnit ? 1 : naturalBits, field.askedAlignBits);
  if (!field.isZeroWidth) alignBits = min(alignBits, record.packBits);

  if (record.isUnion) {
    put(record, field, 0, field.isZeroWidth ? BYTE_BITS : unitBits);
    return;
  }
  record.alignBits = max(record.alignBits, givenAlignBits(record, field, alignBits));
  const freeBit = record.sizeBits - record.unitFreeBits;
  if (field.isZeroWidth) {
    // In a packed record this can go back into the unit, and the next field then overlaps its padding.
    record.reachedBits = max(record.reachedBits, record.sizeBits);
    record.sizeBits = alignUp(freeBit, alignBits);
    field.placement.offsetBits = record.sizeBits;
    record.unitBits = 0;
    record.unitFreeBits = 0;
  } else if (record.unitFreeBits !== 0) {
    field.placement.offsetBits = freeBit;
    record.unitFreeBits -= field.sizeBits;
  } else {
    put(record, field, alignUp(freeBit, alignBits), unitBits);
    record.unitBits = unitBits;
    record.unitFreeBits = unitBits - field.sizeBits;
  }
}
