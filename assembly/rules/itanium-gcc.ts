// Where GCC puts each part of a class. It places a base that holds data, and the vtable pointer, as it would a field.

import { widestIntegerWithin } from '../builtins';
import { FieldRole } from '../class-schema';
import { forgetEmptySubobjects, Walk, walkBase, walkMember } from '../classes/empty-subobjects';
import {
  ClassFacts,
  ClassFlag,
  classIn,
  classOf,
  factsOf,
  fieldHas,
  firstLink,
  firstMember,
  isOverlappingEmpty,
  linkedField,
  mayOverlap,
  nextLink,
  nextMember,
  offsetOf,
  roleOf,
  setPlace,
} from '../classes/parts';
import { walkWithGuests } from '../classes/virtual-bases';
import { reportFault } from '../host';
import { fieldAt, Layout, layoutOf, placementOf, typeAt } from '../rows';
import { currentRun } from '../run';
import { AnnotationKind, Builtin, Fault, LayoutColumn, LayoutFlag, NONE } from '../schema';
import { addBits, alignDown, alignUp, BYTE_BITS } from '../sizes';
import { finishLikeGcc, placeFieldLikeGcc, startLikeGcc } from './gcc';
import { FieldState, RecordState, readField } from './state';

/** For a field whose type is not quite any type's. */
const scratchType = changetype<Layout>(memory.data(LayoutColumn.Count * 4, 8));
/** The furthest end of an empty part. */
let emptyEndBits: u64 = 0;
/** GCC goes by the largest empty class in the whole input so far. That shows past the data of a member that may be overlapped. */
let largestEmptyBits: u64 = 0;
let runOfLargestEmpty = 0;

export function start(record: RecordState, facts: ClassFacts): void {
  startLikeGcc(record);
  emptyEndBits = 0;
  if (runOfLargestEmpty !== currentRun) largestEmptyBits = 0;
  runOfLargestEmpty = currentRun;
  forgetEmptySubobjects(largestEmptyBits + BYTE_BITS);
  for (let field = firstMember(record.row); field !== NONE; field = nextMember(field))
    if (resistsPacking(field)) facts.set(ClassFlag.Packed, false);
}

/** A packed class does not pack a member that is not plain data, unless that is packed itself. */
function resistsPacking(field: i32): bool {
  if (classIn(field) === NONE) return fieldHas(field, AnnotationKind.Reference);
  return !factsOf(classIn(field)).is(ClassFlag.Pod | ClassFlag.Packed);
}

/** Only the last member of all ends a run of Microsoft's bit-fields. */
function readPart(row: i32): FieldState {
  const field = readField(row);
  field.next = roleOf(row) === FieldRole.Member ? nextMember(row) : row;
  return field;
}

export function placeVtablePointer(record: RecordState, row: i32): void {
  const field = readPart(row);
  field.packed = factsOf(record.row).is(ClassFlag.Packed);
  placeFieldLikeGcc(record, field);
}

export function placeBase(record: RecordState, row: i32): void {
  const base = factsOf(classOf(row));
  if (base.is(ClassFlag.Empty)) {
    placeEmpty(record, row, 0);
    return;
  }
  const field = readPart(row);
  scratchType.copyFrom(field.type);
  scratchType.sizeBits = base.baseSizeBits;
  scratchType.plainAlignBits = base.baseAlignBits;
  scratchType.preferredAlignBits = base.baseAlignBits;
  scratchType.flags = base.is(ClassFlag.UserAlignedAsBase) ? LayoutFlag.AlignedByRecord : 0;
  field.type = scratchType;
  field.sizeBits = base.baseSizeBits;
  field.packed = false;
  placeWithData(record, row, field);
}

export function placeMember(record: RecordState, row: i32): void {
  const field = readPart(row);
  if (resistsPacking(row)) field.packed = fieldHas(row, AnnotationKind.Packed);
  if (field.isBitField) {
    if (field.sizeBits <= field.type.sizeBits) placeFieldLikeGcc(record, field);
    else if (record.msBitFields) reportFault(Fault.WiderThanType, row, fieldAt(row).type);
    else placeWideBitField(record, field);
  } else if (isOverlappingEmpty(row)) {
    placeEmpty(record, row, field.askedAlignBits);
  } else {
    if (mayOverlap(row)) field.sizeBits = factsOf(classOf(row)).dataSizeBits;
    placeWithData(record, row, field);
  }
}

function walkPart(walk: Walk, row: i32, offsetBits: u64): bool {
  return roleOf(row) === FieldRole.Member ? walkMember(walk, row, offsetBits) : walkWithGuests(walk, row, offsetBits);
}

/** After a collision it moves on by the type's own alignment, whatever the packing. */
function placeWithData(record: RecordState, row: i32, field: FieldState): void {
  placeFieldLikeGcc(record, field);
  placementOf(row).sizeBits = field.sizeBits;
  if (record.isUnion) return;
  let offsetBits = offsetOf(row);
  const stepBits = max(field.type.preferredAlignBits, field.placement.alignBits);
  while (walkPart(Walk.Test, row, offsetBits)) offsetBits = addBits(offsetBits, stepBits);
  if (roleOf(row) === FieldRole.Member) walkMember(Walk.Keep, row, offsetBits);
  else keepBase(row, offsetBits);
  setPlace(row, offsetBits, field.sizeBits);
  record.sizeBits = addBits(offsetBits, field.sizeBits);
}

/** GCC keeps a base with the virtual bases that lie inside it in its own class, even if they are elsewhere in this one. */
function keepBase(row: i32, offsetBits: u64): void {
  const type = classOf(row);
  walkWithGuests(Walk.Pass, row, offsetBits);
  walkBase(Walk.Keep, type, offsetBits);
  for (let link = firstLink(type, AnnotationKind.VirtualBase); link !== NONE; link = nextLink(link)) {
    const base = linkedField(link);
    const sharesPointer = factsOf(classOf(base)).is(ClassFlag.NearlyEmpty) && placementOf(base).sizeBits === 0;
    if (sharesPointer && offsetOf(base) < factsOf(type).baseSizeBits)
      walkBase(Walk.Keep, classOf(base), offsetBits + offsetOf(base));
  }
}

/** No packing reaches an empty part, and it aligns the class only if an attribute says so. */
function placeEmpty(record: RecordState, row: i32, askedBits: u64): void {
  const type = factsOf(classOf(row));
  let offsetBits: u64 = 0;
  if (!record.isUnion && walkPart(Walk.Test, row, 0)) {
    offsetBits = alignUp(alignDown(record.sizeBits, BYTE_BITS), type.baseAlignBits);
    while (walkPart(Walk.Test, row, offsetBits)) offsetBits = addBits(offsetBits, type.baseAlignBits);
  }
  walkPart(Walk.KeepAll, row, offsetBits);
  setPlace(row, offsetBits, 0);
  placementOf(row).alignBits = max(askedBits, type.baseAlignBits);
  emptyEndBits = max(emptyEndBits, addBits(offsetBits, layoutOf(type.row).sizeBits));
  if (askedBits === 0 && !type.is(ClassFlag.UserAlignedAsBase)) return;
  record.alignBits = max(record.alignBits, max(askedBits, type.baseAlignBits));
  record.userAligned = true;
}

/** One that is wider than its type goes as the widest integer that fits in it, and then a bit-field of `char` pads it. */
function placeWideBitField(record: RecordState, field: FieldState): void {
  const widthBits = field.sizeBits;
  const unit = layoutOf(widestIntegerWithin(widthBits));
  const paddingBits = record.isUnion ? widthBits : widthBits - unit.sizeBits;
  const next = field.next;
  const userAligned = record.userAligned;
  scratchType.copyFrom(field.type);
  scratchType.integer = NONE;
  field.type = scratchType;
  field.isNamed = true;
  field.sizeBits = unit.sizeBits;
  field.askedAlignBits = field.packed ? BYTE_BITS : unit.plainAlignBits;
  if (paddingBits !== 0) field.next = 0;
  placeFieldLikeGcc(record, field);
  record.userAligned = userAligned;
  if (paddingBits === 0) return;
  const offsetBits = field.placement.offsetBits;
  field.type = layoutOf(Builtin.Char);
  field.isNamed = false;
  field.packed = false;
  field.askedAlignBits = 0;
  field.sizeBits = paddingBits;
  field.next = next;
  placeFieldLikeGcc(record, field);
  field.placement.offsetBits = offsetBits;
}

export function endNonVirtualPart(record: RecordState, facts: ClassFacts): void {
  record.sizeBits = alignUp(record.sizeBits, BYTE_BITS);
  facts.baseSizeBits = max(record.sizeBits, emptyEndBits);
  facts.baseAlignBits = record.alignBits;
  facts.dataSizeBits = emptyEndBits;
  facts.set(ClassFlag.UserAlignedAsBase, record.userAligned);
  facts.set(ClassFlag.DisplacesEmpty, displacesEmpty(record.row));
  facts.set(ClassFlag.NearlyEmpty, facts.is(ClassFlag.Dynamic) && holdsOnlyPointer(record.row));
}

/** For a class that is empty. */
function displacesEmpty(type: i32): bool {
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link))
    if (isDisplaced(linkedField(link))) return true;
  for (let field = firstMember(type); field !== NONE; field = nextMember(field))
    if (classOf(field) !== NONE && isDisplaced(field)) return true;
  return false;
}

function isDisplaced(field: i32): bool {
  return offsetOf(field) !== 0 || factsOf(classOf(field)).is(ClassFlag.DisplacesEmpty);
}

/** GCC goes by what the class declares, where Clang goes by its size. */
function holdsOnlyPointer(type: i32): bool {
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const field = linkedField(link);
    if (roleOf(field) === FieldRole.VirtualBase) continue;
    const base = factsOf(classOf(field));
    if (base.is(ClassFlag.Empty) ? isDisplaced(field) : !base.is(ClassFlag.NearlyEmpty) || offsetOf(field) !== 0)
      return false;
  }
  for (let field = firstMember(type); field !== NONE; field = nextMember(field))
    if (fieldAt(field).isBitField ? placementOf(field).sizeBits !== 0 : !isOverlappingEmpty(field)) return false;
  return true;
}

/**
 * GCC 12 counts a bit-field's bytes from the one that it starts in, and so can miss its last. One that is wider than its
 * type counts without its padding.
 */
function endOfParts(type: i32): u64 {
  let endBits: u64 = 0;
  for (let field = typeAt(type).inner; field !== NONE; field = fieldAt(field).next) {
    let sizeBits = placementOf(field).sizeBits;
    if (sizeBits > layoutOf(fieldAt(field).type).sizeBits) sizeBits = layoutOf(widestIntegerWithin(sizeBits)).sizeBits;
    if (roleOf(field) === FieldRole.VirtualBase) sizeBits = factsOf(classOf(field)).baseSizeBits;
    endBits = max(endBits, alignDown(offsetOf(field), BYTE_BITS) + alignUp(sizeBits, BYTE_BITS));
  }
  return endBits;
}

export function finish(record: RecordState, facts: ClassFacts): void {
  record.sizeBits = max(record.sizeBits, emptyEndBits);
  facts.dataSizeBits = max(facts.dataSizeBits, endOfParts(record.row));
  if (facts.is(ClassFlag.Empty)) record.sizeBits = max(record.sizeBits, BYTE_BITS);
  finishLikeGcc(record);
  const layout = layoutOf(record.row);
  if (facts.is(ClassFlag.Empty)) largestEmptyBits = max(largestEmptyBits, layout.sizeBits);
  // Where the virtual bases add nothing to the size, the whole class serves as the base, with their alignment.
  if (facts.baseSizeBits === layout.sizeBits && facts.is(ClassFlag.UserAlignedAsBase) === record.userAligned)
    facts.baseAlignBits = layout.plainAlignBits;
  if (!facts.is(ClassFlag.Pod) || facts.is(ClassFlag.Empty)) return;
  facts.baseSizeBits = layout.sizeBits;
  facts.dataSizeBits = layout.sizeBits;
  facts.baseAlignBits = layout.plainAlignBits;
}
