// On i386, GCC caps the field alignment of whatever it would hold as an integer or a double, and
// that includes small records. This file tracks how GCC would hold an aggregate.

import { fieldAt, Layout, layoutOf, placementOf, typeAt } from '../rows';
import { Builtin, LayoutFlag, NONE, TypeKind } from '../schema';
import { isPowerOfTwo } from '../sizes';
import { RecordState } from './state';

const MODE_FLAGS = LayoutFlag.MemoryOnly | LayoutFlag.WordLike;

function modeForSize(sizeBits: u64): i32 {
  return sizeBits <= 64 && isPowerOfTwo(sizeBits) ? LayoutFlag.WordLike : LayoutFlag.MemoryOnly;
}

export function arrayModeFlags(element: Layout, sizeBits: u64): i32 {
  if (element.has(LayoutFlag.MemoryOnly) || sizeBits === element.sizeBits) return element.flags & MODE_FLAGS;
  return modeForSize(sizeBits);
}

export function applyRecordMode(record: RecordState, layout: Layout): void {
  const word = layoutOf(Builtin.LongLong);
  if (word.fieldAlignBits === word.preferredAlignBits) return;
  layout.flags |= recordModeFlags(record, layout.sizeBits);
  if (layout.has(LayoutFlag.WordLike) && !record.userAligned) {
    layout.fieldAlignBits = min(layout.fieldAlignBits, word.fieldAlignBits);
    layout.pointerAlignBits = layout.fieldAlignBits;
  }
}

/** A struct that one field fills is held as that field is. */
function recordModeFlags(record: RecordState, sizeBits: u64): i32 {
  let flags = modeForSize(sizeBits);
  for (let row = record.firstField; row !== NONE; row = fieldAt(row).next) {
    const type = layoutOf(fieldAt(row).type);
    const resolved = typeAt(type.resolved);
    const isFlexible = resolved.kind === TypeKind.Array && resolved.extra === NONE;
    if (isFlexible || (type.has(LayoutFlag.MemoryOnly) && type.sizeBits !== 0)) return LayoutFlag.MemoryOnly;
    if (!record.isUnion && sizeBits !== 0 && placementOf(row).sizeBits === sizeBits) flags = type.flags & MODE_FLAGS;
  }
  return flags;
}
