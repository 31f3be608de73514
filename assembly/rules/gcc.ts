// How GCC places fields. It first settles what alignment a field wants, then what the field gives
// its record, and last where it goes. A type's preferred alignment is the one that GCC starts from.

import { abi } from '../abi';
import { setPlainLayout } from '../builtins';
import { layoutOf } from '../rows';
import { Builtin, LayoutFlag, NONE } from '../schema';
import { addBits, alignDown, alignmentOf, alignUp, BYTE_BITS, isPowerOfTwo, NO_CAP } from '../sizes';
import { placeInByteUnit } from './byte-units';
import { applyRecordMode } from './gcc-modes';
import { msRecordAlignBits, placeInMsUnit, startMsUnits } from './mingw';
import { capFrom, FieldState, RecordState, readField } from './state';

export function placeLikeGcc(record: RecordState): void {
  startLikeGcc(record);
  for (let row = record.firstField; row !== NONE; ) {
    const field = readField(row);
    placeFieldLikeGcc(record, field);
    row = field.next;
  }
  finishLikeGcc(record);
}

export function startLikeGcc(record: RecordState): void {
  record.alignBits = max(BYTE_BITS, record.askedAlignBits);
  startMsUnits();
}

export function placeFieldLikeGcc(record: RecordState, field: FieldState): void {
  if (field.inByteUnit && !record.msBitFields) placeInByteUnit(record, field);
  else placeField(record, field);
}

export function finishLikeGcc(record: RecordState): void {
  const layout = setPlainLayout(record.row, alignUp(record.sizeBits, record.alignBits), record.alignBits);
  if (record.userAligned) layout.flags = LayoutFlag.AlignedByRecord;
  applyRecordMode(record, layout);
}

function placeField(record: RecordState, field: FieldState): void {
  const asInteger = field.isBitField && actsAsInteger(record, field);
  const wantedBits = field.isBitField
    ? bitFieldAlignBits(record, field, asInteger)
    : nonBitFieldAlignBits(record, field);
  field.placement.alignBits = wantedBits;

  if (record.msBitFields) record.alignBits = max(record.alignBits, msRecordAlignBits(record, field, wantedBits));
  else record.alignBits = max(record.alignBits, recordAlignBits(record, field, wantedBits));

  if (record.isUnion) {
    field.placement.offsetBits = 0;
    record.sizeBits = max(record.sizeBits, field.sizeBits);
  } else if (record.msBitFields) {
    placeInMsUnit(record, field, wantedBits);
  } else {
    let offsetBits = alignUp(record.sizeBits, wantedBits);
    if (field.isBitField && !asInteger && mustMoveToNextUnit(record, field, offsetBits)) {
      const originBits = wantedBits >= chunkBits(record) ? offsetBits : alignDown(record.sizeBits, chunkBits(record));
      offsetBits = addBits(originBits, alignUp(offsetBits - originBits, field.type.plainAlignBits));
    }
    field.placement.offsetBits = offsetBits;
    record.sizeBits = addBits(offsetBits, field.sizeBits);
  }
}

/**
 * GCC counts an offset as whole chunks plus bits, and moves a bit-field by rounding only the bits.
 * That shows when a bit-field's type is aligned to more than a chunk.
 */
export function chunkBits(record: RecordState): u64 {
  return max(abi.biggestAlignBits, record.askedAlignBits);
}

/** Packing lowers a field's alignment, `@align` raises it again, and `#pragma pack` caps both. */
function nonBitFieldAlignBits(record: RecordState, field: FieldState): u64 {
  const type = field.type;
  const askedBits = field.askedAlignBits;
  // A request below the type's preferred alignment is forgotten, even where it is above the field alignment.
  const askHolds = askedBits !== 0 && (field.packed || askedBits >= type.preferredAlignBits);
  if (askHolds || type.has(LayoutFlag.UserAligned)) record.userAligned = true;
  if (askHolds) return min(askedBits, record.packBits);
  return min(field.packed ? BYTE_BITS : type.plainAlignBits, record.packBits);
}

/** A bit-field as wide as some integer, at an offset that suits that integer, is treated as one. */
function actsAsInteger(record: RecordState, field: FieldState): bool {
  if (field.type.integer === NONE || field.sizeBits < BYTE_BITS || !isPowerOfTwo(field.sizeBits)) return false;
  if (field.sizeBits > 64 && !abi.hasInt128) return false;
  const integerAlignBits = min(field.sizeBits, abi.biggestAlignBits);
  if (field.packed && integerAlignBits > BYTE_BITS) return false;
  return record.isUnion || alignmentOf(record.sizeBits) >= integerAlignBits;
}

function bitFieldAlignBits(record: RecordState, field: FieldState, asInteger: bool): u64 {
  if (field.isZeroWidth && !record.msBitFields) return zeroWidthAlignBits(record, field);
  let alignBits = max(field.askedAlignBits, 1);
  if (asInteger) alignBits = max(alignBits, min(field.sizeBits, abi.biggestAlignBits));
  if (field.askedAlignBits !== 0) record.userAligned = true;
  else if (alignBits === 64) alignBits = layoutOf(Builtin.LongLong).plainAlignBits;
  return min(alignBits, record.packBits);
}

/** Only packing from the command line reaches a zero-width bit-field. */
function zeroWidthAlignBits(record: RecordState, field: FieldState): u64 {
  const typeMatters = abi.bitFieldTypeAligns;
  let alignBits = field.askedAlignBits;
  const leastBits = typeMatters ? field.type.preferredAlignBits : abi.zeroWidthLeastAlignBits;
  if (alignBits < leastBits) {
    alignBits = typeMatters ? field.type.plainAlignBits : abi.zeroWidthLeastAlignBits;
    if (typeMatters && field.type.has(LayoutFlag.UserAligned)) record.userAligned = true;
  } else if (alignBits !== 0) {
    record.userAligned = true;
  }
  return min(max(alignBits, 1), capFrom(abi.flagPackBits));
}

/** The alignment that a field gives its record. */
function recordAlignBits(record: RecordState, field: FieldState, wantedBits: u64): u64 {
  if (!field.isBitField || !abi.bitFieldTypeAligns) return wantedBits;
  if (!field.isNamed && !abi.unnamedBitFieldsAlign) return BYTE_BITS;
  if (field.type.has(LayoutFlag.UserAligned)) record.userAligned = true;
  let capBits = record.packBits;
  if (field.isZeroWidth) capBits = capFrom(abi.flagPackBits);
  else if (field.packed && capBits === NO_CAP) capBits = BYTE_BITS;
  return max(wantedBits, min(field.type.plainAlignBits, capBits));
}

/** Unless it is packed, a bit-field may not touch more units of its type's alignment than the type does. */
function mustMoveToNextUnit(record: RecordState, field: FieldState, offsetBits: u64): bool {
  if (!abi.bitFieldTypeAligns || field.packed || record.packBits !== NO_CAP || field.sizeBits === 0) return false;
  const type = field.type;
  if (type.has(LayoutFlag.UserAligned)) record.userAligned = true;
  const allowedBits = alignDown(type.sizeBits, type.plainAlignBits);
  return addBits(offsetBits & (type.plainAlignBits - 1), field.sizeBits) > allowedBits;
}
