// Where GCC puts each part of a class. It places a base that holds data, and the vtable pointer, as it would a field.

import { widestIntegerWithin } from '../builtins';
import { FieldRole } from '../class-schema';
import { Walk, walkMember } from '../classes/empty-subobjects';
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
import { fieldAt, Layout, layoutOf, placementOf } from '../rows';
import { AnnotationKind, Builtin, LayoutColumn, LayoutFlag, NONE } from '../schema';
import { addBits, alignUp, BYTE_BITS } from '../sizes';
import { finishLikeGcc, placeFieldLikeGcc, startLikeGcc } from './gcc';
import { FieldState, RecordState, readField } from './state';

/** The type that a class has as a base. */
const asBase = changetype<Layout>(memory.data(LayoutColumn.Count * 4, 8));
/** The furthest end of an empty part. */
let emptyEndBits: u64 = 0;

export function start(record: RecordState, facts: ClassFacts): void {
  startLikeGcc(record);
  emptyEndBits = 0;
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
  asBase.copyFrom(field.type);
  asBase.sizeBits = base.baseSizeBits;
  asBase.fieldAlignBits = base.baseAlignBits;
  asBase.preferredAlignBits = base.baseAlignBits;
  asBase.flags = base.is(ClassFlag.UserAlignedAsBase) ? LayoutFlag.AlignedByRecord : 0;
  field.type = asBase;
  field.sizeBits = base.baseSizeBits;
  field.packed = false;
  placeWithData(record, row, field);
}

export function placeMember(record: RecordState, row: i32): void {
  const field = readPart(row);
  if (resistsPacking(row)) field.packed = fieldHas(row, AnnotationKind.Packed);
  if (field.isBitField) {
    if (field.sizeBits > field.type.sizeBits) placeWideBitField(record, field);
    else placeFieldLikeGcc(record, field);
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
  walkPart(Walk.Keep, row, offsetBits);
  setPlace(row, offsetBits, field.sizeBits);
  record.sizeBits = addBits(offsetBits, field.sizeBits);
}

/** No packing reaches an empty part, and it aligns the class only if an attribute says so. */
function placeEmpty(record: RecordState, row: i32, askedBits: u64): void {
  const type = factsOf(classOf(row));
  let offsetBits: u64 = 0;
  if (!record.isUnion && walkPart(Walk.Test, row, 0)) {
    offsetBits = alignUp(record.sizeBits & ~(BYTE_BITS - 1), type.baseAlignBits);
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
  field.isNamed = true;
  field.sizeBits = unit.sizeBits;
  field.askedAlignBits = 0;
  if (paddingBits !== 0) field.next = 0;
  placeFieldLikeGcc(record, field);
  if (paddingBits === 0) return;
  const offsetBits = field.placement.offsetBits;
  field.type = layoutOf(Builtin.Char);
  field.isNamed = false;
  field.packed = false;
  field.sizeBits = paddingBits;
  field.next = next;
  placeFieldLikeGcc(record, field);
  field.placement.offsetBits = offsetBits;
}

export function endNonVirtualPart(record: RecordState, facts: ClassFacts): void {
  record.sizeBits = alignUp(record.sizeBits, BYTE_BITS);
  facts.baseSizeBits = max(record.sizeBits, emptyEndBits);
  facts.baseAlignBits = record.alignBits;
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

export function finish(record: RecordState, facts: ClassFacts): void {
  record.sizeBits = max(record.sizeBits, emptyEndBits);
  facts.dataSizeBits = record.sizeBits;
  if (facts.is(ClassFlag.Empty)) record.sizeBits = max(record.sizeBits, BYTE_BITS);
  finishLikeGcc(record);
  if (!facts.is(ClassFlag.Pod)) return;
  const layout = layoutOf(record.row);
  facts.baseSizeBits = layout.sizeBits;
  facts.dataSizeBits = layout.sizeBits;
  facts.baseAlignBits = layout.fieldAlignBits;
}
