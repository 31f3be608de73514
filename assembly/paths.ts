// The steps of an `offsetof` path.

import { abi } from './abi';
import { askedAlignBits, hasAnnotation } from './annotations';
import { evaluateToU64 } from './evaluate';
import { reportFault } from './host';
import { highProduct, Int128 } from './int128';
import { findField } from './members';
import { fieldAt, layoutOf, opAt, placementOf, typeAt } from './rows';
import { AnnotationKind, Fault, NONE, RuleFamily, TypeKind } from './schema';
import { alignmentOf, BYTE_BITS } from './sizes';

/** An entry of the evaluation stack: a number and, while it is an offset, where the path has got to. */
@unmanaged
export class Slot extends Int128 {
  pathType: i32;
  throughBitField: bool;
}

export function stepIntoName(opRow: i32, path: Slot): void {
  const record = layoutOf(path.pathType).resolved;
  const kind = typeAt(record).kind;
  if (kind !== TypeKind.Struct && kind !== TypeKind.Union) reportFault(Fault.NotARecord, opRow, NONE);
  const field = findField(record, opAt(opRow).argument);
  if (field === NONE) reportFault(Fault.NoSuchField, opRow, record);
  stepIntoField(opRow, path, field);
}

export function stepIntoField(opRow: i32, path: Slot, row: i32): void {
  const field = fieldAt(row);
  advance(opRow, path, placementOf(row).offsetBits);
  path.pathType = field.type;
  if (field.isBitField) path.throughBitField = true;
}

export function stepIntoElement(opRow: i32, path: Slot, index: Int128): void {
  const arrayRow = layoutOf(path.pathType).resolved;
  const array = typeAt(arrayRow);
  if (array.kind !== TypeKind.Array) reportFault(Fault.NotAnArray, opRow, NONE);
  const bounded = array.extra !== NONE && opAt(opRow).argument === NONE;
  if (!index.fitsU64 || (bounded && index.low > evaluateToU64(array.extra, Fault.BadLength, arrayRow))) {
    reportFault(Fault.IndexOutOfBounds, opRow, NONE);
  }
  const elementBits = layoutOf(array.inner).sizeBits;
  if (highProduct(elementBits, index.low) !== 0) reportFault(Fault.OffsetTooLarge, opRow, NONE);
  advance(opRow, path, elementBits * index.low);
  path.pathType = array.inner;
}

function advance(opRow: i32, path: Slot, bits: u64): void {
  path.low += bits;
  if (path.low < bits) reportFault(Fault.OffsetTooLarge, opRow, NONE);
}

/** GCC says what it aligned the field to. Clang starts from the type, and keeps what the field's place can promise. */
export function memberAlignBits(record: i32, row: i32): u64 {
  const placement = placementOf(row);
  if (abi.family === RuleFamily.Gcc || abi.family === RuleFamily.Msvc) return placement.alignBits;
  const field = fieldAt(row);
  const packed =
    hasAnnotation(field.firstAnnotation, AnnotationKind.Packed) ||
    hasAnnotation(typeAt(record).firstAnnotation, AnnotationKind.Packed);
  const askedBits = askedAlignBits(field.firstAnnotation);
  if (packed) return max(askedBits, BYTE_BITS);
  const ownBits = max(layoutOf(field.type).preferredAlignBits, askedBits);
  return min(ownBits, min(layoutOf(record).plainAlignBits, alignmentOf(placement.offsetBits)));
}
