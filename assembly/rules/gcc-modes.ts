// Tracks how GCC would hold an aggregate. On i386 it caps the field alignment of whatever it would
// hold as an integer or a double. Where alignment is strict, whatever it holds in registers stops
// counting as aligned by an attribute.

import { abi } from '../abi';
import { fieldAt, Layout, layoutOf, placementOf, typeAt } from '../rows';
import { Builtin, LayoutFlag, NONE, TypeKind } from '../schema';
import { isPowerOfTwo } from '../sizes';
import { RecordState } from './state';

const MODE_FLAGS = LayoutFlag.MemoryOnly | LayoutFlag.WordLike | LayoutFlag.Paired;

function modeForSize(sizeBits: u64): i32 {
  const limitBits = max(abi.strictModeLimitBits, 64);
  return sizeBits <= limitBits && isPowerOfTwo(sizeBits) ? LayoutFlag.WordLike : LayoutFlag.MemoryOnly;
}

export function arrayModeFlags(element: Layout, sizeBits: u64): i32 {
  if (element.has(LayoutFlag.UnderAligned) && sizeBits === element.sizeBits) return LayoutFlag.MemoryOnly;
  if (element.has(LayoutFlag.MemoryOnly) || sizeBits === element.sizeBits) return element.flags & MODE_FLAGS;
  return modeForSize(sizeBits);
}

/** Whether how a record is held can change a number on this target. */
export function modesMatter(): bool {
  const word = layoutOf(Builtin.LongLong);
  return word.plainAlignBits !== word.preferredAlignBits || abi.strictModeLimitBits !== 0;
}

export function applyRecordMode(record: RecordState, layout: Layout): void {
  if (!modesMatter()) return;
  layout.flags |= recordModeFlags(record, layout.sizeBits);
  if (abi.strictModeLimitBits !== 0) {
    applyStrictMode(layout);
  } else if (layout.has(LayoutFlag.WordLike) && !record.userAligned) {
    layout.plainAlignBits = min(layout.plainAlignBits, layoutOf(Builtin.LongLong).plainAlignBits);
    layout.pointerAlignBits = layout.plainAlignBits;
  }
}

export function applyStrictMode(layout: Layout): void {
  if (layout.has(LayoutFlag.MemoryOnly)) return;
  const partBits = layout.has(LayoutFlag.Paired) ? layout.sizeBits / 2 : layout.sizeBits;
  const modeAlignBits = min(partBits, abi.biggestAlignBits);
  if (layout.plainAlignBits === modeAlignBits) layout.flags &= ~LayoutFlag.UserAligned;
  if (layout.plainAlignBits < modeAlignBits) layout.flags |= LayoutFlag.UnderAligned;
}

/** A struct that one field fills is held as that field is. */
function recordModeFlags(record: RecordState, sizeBits: u64): i32 {
  let flags = modeForSize(sizeBits);
  let isFilled = false;
  for (let row = record.firstField; row !== NONE; row = fieldAt(row).next) {
    const type = layoutOf(fieldAt(row).type);
    const resolved = typeAt(type.resolved);
    const isFlexible = resolved.kind === TypeKind.Array && resolved.extra === NONE;
    if (isFlexible || (type.has(LayoutFlag.MemoryOnly) && type.sizeBits !== 0)) return LayoutFlag.MemoryOnly;
    const fills = sizeBits !== 0 && placementOf(row).sizeBits === sizeBits && !type.has(LayoutFlag.UnderAligned);
    const isSmallComplex = type.has(LayoutFlag.Paired) && sizeBits <= 32;
    if (fills && !isFilled && isSmallComplex && abi.smallComplexInMemory) return LayoutFlag.MemoryOnly;
    if (fills) isFilled = true;
    // A union is held as its field only if that is an integer, which a vector without registers can be.
    const isWideInteger =
      type.has(LayoutFlag.WordLike) && !type.has(LayoutFlag.Paired) && abi.strictModeLimitBits !== 0;
    if (fills && (!record.isUnion || isWideInteger)) flags = type.flags & MODE_FLAGS;
  }
  return flags;
}
