// GCC's imitation of Microsoft's bit-fields: the default on Windows, and `ms_struct` elsewhere.
// Bit-fields whose types have one size form a run, which fills whole units of that size.

import { NONE } from '../schema';
import { addBits, alignDown, alignmentOf, alignUp, BYTE_BITS } from '../sizes';
import { chunkBits } from './gcc';
import { FieldState, RecordState } from './state';

const enum Run {
  None,
  /** A zero-width bit-field came last. */
  ZeroWidth,
  Open,
}

let run = Run.None;

export function startMsUnits(): void {
  run = Run.None;
}

/** The alignment that a field gives its record. A zero width counts only when it ends a run, and a packed bit-field never. */
export function msRecordAlignBits(record: RecordState, field: FieldState, wantedBits: u64): u64 {
  const counts = !field.isBitField || (field.isZeroWidth ? run === Run.Open : !field.packed);
  if (!counts) return BYTE_BITS;
  if (!field.isBitField && field.packed) return wantedBits;
  return min(max(field.type.preferredAlignBits, wantedBits), record.packBits);
}

export function placeInMsUnit(record: RecordState, field: FieldState, wantedBits: u64): void {
  const unitBits = field.type.sizeBits;
  const hasWidth = field.isBitField && !field.isZeroWidth;
  const sameUnitSize = run === Run.Open && unitBits === record.unitBits;
  const continuesRun = hasWidth && sameUnitSize;
  const fits = continuesRun && field.sizeBits <= record.unitFreeBits;

  let offsetBits = record.sizeBits;
  let originBits = alignDown(offsetBits, chunkBits(record));
  if (!fits) {
    // GCC asks whether the offset is aligned already before it skips the rest of the unit.
    const aligned = alignmentOf(offsetBits) >= wantedBits;
    if (run === Run.Open) offsetBits = addBits(offsetBits, record.unitFreeBits);
    if (!aligned) offsetBits = alignUp(offsetBits, wantedBits);
    if (run !== Run.None || wantedBits >= chunkBits(record)) originBits = alignDown(offsetBits, chunkBits(record));
    record.unitFreeBits = unitBits;
  }

  const startsAnew = !field.isBitField || (run === Run.Open ? !sameUnitSize : hasWidth);
  if (startsAnew) {
    const typeAlignBits = min(field.packed ? BYTE_BITS : field.type.preferredAlignBits, record.packBits);
    offsetBits = addBits(originBits, alignUp(offsetBits - originBits, typeAlignBits));
  }

  field.placement.offsetBits = offsetBits;
  record.sizeBits = addBits(offsetBits, field.sizeBits);
  record.unitBits = unitBits;
  record.unitFreeBits -= field.sizeBits;
  run = hasWidth ? Run.Open : field.isBitField ? Run.ZeroWidth : Run.None;
  if (hasWidth && field.next === NONE) record.sizeBits = addBits(record.sizeBits, record.unitFreeBits);
}
