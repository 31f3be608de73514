// Where Clang puts each part of a class under the Itanium ABI.

import { abi } from '../abi';
import { widestIntegerWithin } from '../builtins';
import { ClassRule } from '../class-schema';
import { forgetEmptySubobjects, Walk, walkMember } from '../classes/empty-subobjects';
import { keepsTailPadding } from '../classes/kinds';
import {
  ClassFacts,
  ClassFlag,
  classOf,
  factsOf,
  fieldHas,
  isOverlappingEmpty,
  mayOverlap,
  setPlace,
} from '../classes/parts';
import { walkWithGuests } from '../classes/virtual-bases';
import { reportFault } from '../host';
import { fieldAt, layoutOf } from '../rows';
import { AnnotationKind, Builtin, Fault, NONE } from '../schema';
import { addBits, alignUp, BYTE_BITS } from '../sizes';
import { finishLikeClang, placeFieldLikeClang, startLikeClang } from './clang';
import { FieldState, RecordState, readField } from './state';

/** The furthest end of a member with its tail padding, which the next member may have used. */
let paddedBits: u64 = 0;
/** On AIX only the first part that holds data brings its preferred alignment. */
let hasData = false;

export function start(record: RecordState, facts: ClassFacts): void {
  forgetEmptySubobjects(facts.largestEmptyBits);
  startLikeClang(record);
  paddedBits = 0;
  hasData = false;
}

export function placeVtablePointer(record: RecordState): void {
  const pointer = layoutOf(Builtin.Pointer);
  record.alignBits = max(record.alignBits, min(record.packed ? BYTE_BITS : pointer.plainAlignBits, record.packBits));
  record.sizeBits = pointer.sizeBits;
  hasData = true;
}

export function placeBase(record: RecordState, field: i32): void {
  const base = factsOf(classOf(field));
  const isEmpty = base.is(ClassFlag.Empty);
  const isPacked = record.packed && abi.has(ClassRule.PacksBases);
  let alignBits = isPacked ? BYTE_BITS : base.baseAlignBits;
  let preferredBits = isPacked || isEmpty || hasData ? alignBits : base.basePreferredAlignBits;
  let offsetBits: u64 = 0;
  // No pack value reaches an empty base that goes at the start.
  if (!isEmpty || walkWithGuests(Walk.Test, field, 0)) {
    alignBits = min(alignBits, record.packBits);
    preferredBits = min(preferredBits, record.packBits);
    offsetBits = alignUp(record.sizeBits, preferredBits);
    while (walkWithGuests(Walk.Test, field, offsetBits)) offsetBits = addBits(offsetBits, preferredBits);
  } else if (abi.has(ClassRule.IgnoresEmptyBaseAlignment)) {
    alignBits = BYTE_BITS;
    preferredBits = BYTE_BITS;
  }
  walkWithGuests(isEmpty ? Walk.KeepAll : Walk.Keep, field, offsetBits);
  setPlace(field, offsetBits, isEmpty ? 0 : base.baseSizeBits);
  record.alignBits = max(record.alignBits, alignBits);
  record.preferredAlignBits = max(record.preferredAlignBits, preferredBits);
  if (isEmpty) {
    record.reachedBits = max(record.reachedBits, addBits(offsetBits, layoutOf(base.row).sizeBits));
  } else {
    record.sizeBits = addBits(offsetBits, base.baseSizeBits);
    hasData = true;
  }
}

export function placeMember(record: RecordState, row: i32): void {
  const field = readField(row);
  const isEmpty = isOverlappingEmpty(row);
  const atStart = !hasData && !isEmpty;
  if (!isEmpty && !record.isUnion) hasData = true;
  if (field.isBitField) {
    if (field.sizeBits <= field.type.sizeBits || abi.powerAlignment) placeFieldLikeClang(record, field, atStart);
    else if (record.msBitFields) reportFault(Fault.WiderThanType, row, fieldAt(row).type);
    else placeWideBitField(record, field);
    return;
  }

  if (resistsPacking(row)) field.packed = fieldHas(row, AnnotationKind.Packed);
  if (mayOverlap(row)) field.sizeBits = isEmpty ? 0 : factsOf(classOf(row)).dataSizeBits;
  const dataBits = alignUp(record.sizeBits, BYTE_BITS);
  placeFieldLikeClang(record, field, atStart);
  let offsetBits = isEmpty ? 0 : field.placement.offsetBits;
  if (!record.isUnion) {
    // On AIX the first member with data goes by its preferred alignment, which shows only if it has to move.
    const preferredBits =
      abi.powerAlignment && atStart && !field.packed ? min(field.type.preferredAlignBits, record.packBits) : 0;
    const alignBits = max(field.placement.alignBits, preferredBits);
    while (walkMember(Walk.Test, row, offsetBits))
      offsetBits = offsetBits === 0 && dataBits !== 0 ? alignUp(dataBits, alignBits) : addBits(offsetBits, alignBits);
    walkMember(fieldHas(row, AnnotationKind.NoUniqueAddress) ? Walk.KeepAll : Walk.Keep, row, offsetBits);
  }
  setPlace(row, offsetBits, field.sizeBits);
  const endBits = addBits(offsetBits, field.type.sizeBits);
  record.sizeBits = isEmpty ? dataBits : max(dataBits, offsetBits + field.sizeBits);
  if (isEmpty) record.reachedBits = max(record.reachedBits, endBits);
  else paddedBits = max(paddedBits, endBits);
}

/** A packed class does not pack a member that is a class but not plain data, unless that is packed itself. */
function resistsPacking(field: i32): bool {
  if (classOf(field) === NONE || abi.has(ClassRule.PacksNonPod)) return false;
  return !factsOf(classOf(field)).is(ClassFlag.Pod | ClassFlag.Packed);
}

/** One that is wider than its type is aligned as the widest integer that fits in it, whatever the packing. AIX has no such rule. */
function placeWideBitField(record: RecordState, field: FieldState): void {
  const alignBits = layoutOf(widestIntegerWithin(field.sizeBits)).plainAlignBits;
  const offsetBits = record.isUnion ? 0 : alignUp(record.sizeBits, alignBits);
  field.placement.offsetBits = offsetBits;
  record.sizeBits = max(record.sizeBits, addBits(offsetBits, field.sizeBits));
  record.alignBits = max(record.alignBits, alignBits);
}

export function endNonVirtualPart(record: RecordState, facts: ClassFacts): void {
  record.sizeBits = alignUp(record.sizeBits, BYTE_BITS);
  facts.baseSizeBits = max(record.sizeBits, record.reachedBits);
  facts.baseAlignBits = record.alignBits;
  facts.basePreferredAlignBits = max(record.alignBits, record.preferredAlignBits);
  facts.set(
    ClassFlag.NearlyEmpty,
    facts.is(ClassFlag.Dynamic) && facts.baseSizeBits === layoutOf(Builtin.Pointer).sizeBits,
  );
}

/** A class whose only members are arrays of no elements is not empty, and has no size. */
export function finish(record: RecordState, facts: ClassFacts): void {
  record.reachedBits = max(max(record.reachedBits, paddedBits), facts.is(ClassFlag.Empty) ? BYTE_BITS : 0);
  finishLikeClang(record);
  if (keepsTailPadding(facts)) facts.baseSizeBits = layoutOf(record.row).sizeBits;
  facts.dataSizeBits = max(facts.baseSizeBits, record.sizeBits);
}
