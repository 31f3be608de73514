// Microsoft's C++ ABI. It places the bases that have a vtable, the other bases and the members, then pushes them apart
// to let in the hidden pointers, and puts the virtual bases last. It never uses a base's tail padding.

import { abi } from '../abi';
import { findAnnotation } from '../annotations';
import { setPlainLayout } from '../builtins';
import { ClassTrait, FieldRole } from '../class-schema';
import { forgetEmptySubobjects, Walk, walkMember } from '../classes/empty-subobjects';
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
  nextLink,
  nextMember,
  offsetOf,
  roleOf,
  setPlace,
  takeStep,
} from '../classes/parts';
import { fieldAt, layoutOf, placementOf } from '../rows';
import { AnnotationKind, Builtin, LayoutFlag, NONE, RuleFamily } from '../schema';
import { addBits, alignmentOf, alignUp, BYTE_BITS } from '../sizes';
import { placeFieldLikeClangMsvc } from './clang-msvc';
import { placeFieldLikeMsvc } from './msvc';
import { RecordState, readField } from './state';

const VTORDISP_BITS: u64 = 32;

/** The class of the base that was placed last, or NONE. */
let previousBase = NONE;
/** The end of the parts so far, less the empty members that may be overlapped. */
let dataBits: u64 = 0;

export function placeMicrosoftClass(record: RecordState, facts: ClassFacts): void {
  if (record.packed) record.packBits = BYTE_BITS;
  facts.set(ClassFlag.RequiresAlignment, abi.is64Bit || record.askedAlignBits !== 0);
  forgetEmptySubobjects(facts.largestEmptyBits);
  const afterBasesBits = placeBases(record, facts);
  dataBits = record.sizeBits;
  for (let field = firstMember(record.row); field !== NONE; field = nextMember(field))
    placeMember(record, facts, field);
  if (facts.is(ClassFlag.Dynamic)) letInPointers(record, facts, afterBasesBits);
  record.sizeBits = alignUp(record.sizeBits, min(paddedAlignBits(record), record.packBits));
  facts.baseSizeBits = record.sizeBits;
  record.requiredAlignBits = max(record.requiredAlignBits, record.askedAlignBits);
  placeVirtualBases(record, facts);
  finish(record, facts);
}

/** What the size is rounded up to. MSVC does not pad for all that a bit-field aligns to. */
function paddedAlignBits(record: RecordState): u64 {
  return abi.family === RuleFamily.Msvc ? record.pointerAlignBits : record.alignBits;
}

function raiseAlignment(record: RecordState, alignBits: u64): void {
  record.alignBits = max(record.alignBits, alignBits);
  record.pointerAlignBits = max(record.pointerAlignBits, alignBits);
}

/** Returns where the last one in the source ends. */
function placeBases(record: RecordState, facts: ClassFacts): u64 {
  let endBits: u64 = 0;
  previousBase = NONE;
  for (let pass = 0; pass < 2; pass++) {
    for (let link = firstLink(record.row, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
      const field = linkedField(link);
      if (roleOf(field) !== FieldRole.Base) continue;
      const base = factsOf(classOf(field));
      if (base.is(ClassFlag.LeadsWithVtable) === (pass === 0)) placeBase(record, facts, field, base);
      endBits = offsetOf(field) + base.baseSizeBits;
    }
  }
  return endBits;
}

function placeBase(record: RecordState, facts: ClassFacts, field: i32, base: ClassFacts): void {
  if (previousBase === NONE) facts.flags |= base.flags & (ClassFlag.LeadsWithVtable | ClassFlag.LeadsWithEmpty);
  if (wouldTouch(facts, base)) record.sizeBits = addBits(record.sizeBits, BYTE_BITS);
  const alignBits = takeIn(record, facts, base);
  const goesAtStart = facts.declares(ClassTrait.EmptyBases) && base.is(ClassFlag.Empty) && base.baseSizeBits === 0;
  if (goesAtStart) setPlace(field, 0, 0);
  else append(record, field, base, alignBits);
}

/** Two bases are kept apart if one ends with an empty object and the next starts with one, whatever their types. */
function wouldTouch(facts: ClassFacts, base: ClassFacts): bool {
  if (previousBase === NONE || facts.declares(ClassTrait.EmptyBases)) return false;
  return factsOf(previousBase).is(ClassFlag.EndsWithEmpty) && base.is(ClassFlag.LeadsWithEmpty);
}

/** Notes what a base gives its class, and returns the alignment of its place. */
function takeIn(record: RecordState, facts: ClassFacts, base: ClassFacts): u64 {
  const layout = layoutOf(base.row);
  const alignBits = min(layout.plainAlignBits, record.packBits);
  previousBase = base.row;
  raiseAlignment(record, alignBits);
  record.requiredAlignBits = max(record.requiredAlignBits, layout.requiredAlignBits);
  facts.flags |= base.flags & ClassFlag.RequiresAlignment;
  facts.set(ClassFlag.EndsWithEmpty, base.is(ClassFlag.EndsWithEmpty));
  return max(alignBits, layout.requiredAlignBits);
}

function append(record: RecordState, field: i32, base: ClassFacts, alignBits: u64): void {
  setPlace(field, alignUp(record.sizeBits, alignBits), base.baseSizeBits);
  record.sizeBits = addBits(offsetOf(field), base.baseSizeBits);
}

function placeMember(record: RecordState, facts: ClassFacts, row: i32): void {
  const field = readField(row);
  const endBits = record.sizeBits;
  if (!field.isBitField) record.sizeBits = dataBits;
  const followsBitField = record.unitBits !== 0;
  if (abi.family === RuleFamily.Msvc) placeFieldLikeMsvc(record, field);
  else placeFieldLikeClangMsvc(record, field);
  if (field.isBitField) {
    if (!field.isZeroWidth || followsBitField) dataBits = record.sizeBits;
    return;
  }

  if (field.askedAlignBits !== 0 || field.type.has(LayoutFlag.UserAligned))
    facts.set(ClassFlag.RequiresAlignment, true);
  // A member that is no class leaves this as the last class before it had it.
  if (classIn(row) !== NONE) {
    facts.set(ClassFlag.EndsWithEmpty, factsOf(classIn(row)).is(ClassFlag.EndsWithEmpty));
    facts.flags |= factsOf(classIn(row)).flags & ClassFlag.RequiresAlignment;
  }
  const isEmpty = isOverlappingEmpty(row) && firstMember(classOf(row)) === NONE;
  let offsetBits = isEmpty ? 0 : offsetOf(row);
  if (!record.isUnion) {
    const alignBits = field.placement.alignBits;
    const skipsData = dataBits !== 0 && firstLink(record.row, AnnotationKind.Base) !== NONE;
    while (walkMember(Walk.Test, row, offsetBits))
      offsetBits = offsetBits === 0 && skipsData ? alignUp(dataBits, alignBits) : addBits(offsetBits, alignBits);
    walkMember(fieldHas(row, AnnotationKind.NoUniqueAddress) ? Walk.KeepAll : Walk.Keep, row, offsetBits);
  }
  setPlace(row, offsetBits, isEmpty ? 0 : field.sizeBits);
  record.sizeBits = max(endBits, addBits(offsetBits, field.sizeBits));
  if (!isEmpty) dataBits = max(dataBits, offsetBits + field.sizeBits);
}

/** What follows a pointer moves by a multiple of the whole class's alignment, so that it stays aligned. */
function letInPointers(record: RecordState, facts: ClassFacts, afterBasesBits: u64): void {
  const pointer = layoutOf(Builtin.Pointer);
  const pointerAlignBits = min(pointer.plainAlignBits, record.packBits);
  const stepBits = max(record.alignBits, record.requiredAlignBits);
  const vtable = linkedField(firstLink(record.row, AnnotationKind.VtablePointer));
  const vbtable = linkedField(firstLink(record.row, AnnotationKind.VbtablePointer));
  setPlace(vtable, 0, 0);
  setPlace(vbtable, 0, 0);
  if (facts.is(ClassFlag.HasVirtualBases) && !sharesVbtablePointer(record.row)) {
    setPlace(vbtable, alignUp(afterBasesBits, pointerAlignBits), pointer.sizeBits);
    push(record, afterBasesBits, alignUp(offsetOf(vbtable) + pointer.sizeBits - afterBasesBits, stepBits));
    raiseAlignment(record, pointerAlignBits);
  }
  if (facts.declares(ClassTrait.AddsVirtual) && !facts.is(ClassFlag.LeadsWithVtable)) {
    const distanceBits = alignUp(pointer.sizeBits, stepBits);
    setPlace(vtable, 0, pointer.sizeBits);
    placementOf(vbtable).offsetBits += distanceBits;
    push(record, 0, distanceBits);
    raiseAlignment(record, pointerAlignBits);
    facts.set(ClassFlag.LeadsWithVtable, true);
  }
}

function sharesVbtablePointer(type: i32): bool {
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const field = linkedField(link);
    if (roleOf(field) === FieldRole.Base && factsOf(classOf(field)).is(ClassFlag.HasVirtualBases)) return true;
  }
  return false;
}

/** Moves all the members, and the bases from an offset on. */
function push(record: RecordState, fromBits: u64, distanceBits: u64): void {
  record.sizeBits = addBits(record.sizeBits, distanceBits);
  for (let field = firstMember(record.row); field !== NONE; field = nextMember(field))
    placementOf(field).offsetBits += distanceBits;
  for (let link = firstLink(record.row, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const field = linkedField(link);
    if (roleOf(field) === FieldRole.Base && offsetOf(field) >= fromBits) placementOf(field).offsetBits += distanceBits;
  }
}

function placeVirtualBases(record: RecordState, facts: ClassFacts): void {
  const first = firstLink(record.row, AnnotationKind.VirtualBase);
  for (let link = first; link !== NONE; link = nextLink(link))
    record.requiredAlignBits = max(record.requiredAlignBits, layoutOf(classOf(linkedField(link))).requiredAlignBits);
  const gapAlignBits = max(min(VTORDISP_BITS, record.packBits), record.requiredAlignBits);
  previousBase = NONE;
  for (let link = first; link !== NONE; link = nextLink(link)) {
    const field = linkedField(link);
    const base = factsOf(classOf(field));
    const hasVtordisp = needsVtordisp(facts, field);
    if (hasVtordisp || wouldTouch(facts, base)) {
      record.sizeBits = addBits(alignUp(record.sizeBits, gapAlignBits), VTORDISP_BITS);
      raiseAlignment(record, gapAlignBits);
    }
    append(record, field, base, takeIn(record, facts, base));
    if (hasVtordisp) setPlace(vtordispOf(field), offsetOf(field) - VTORDISP_BITS, VTORDISP_BITS);
    else setPlace(vtordispOf(field), 0, 0);
  }
}

function vtordispOf(virtualBase: i32): i32 {
  return linkedField(findAnnotation(fieldAt(virtualBase).firstAnnotation, AnnotationKind.Vtordisp));
}

/** A constructor or a destructor may call an overrider before the object is whole. A derived class keeps what its bases have. */
function needsVtordisp(facts: ClassFacts, field: i32): bool {
  const constructs = facts.declares(ClassTrait.DeclaresConstructor | ClassTrait.DeclaresDestructor);
  if (constructs && fieldHas(field, AnnotationKind.Overridden)) return true;
  for (let link = firstLink(facts.row, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const first = firstLink(classOf(linkedField(link)), AnnotationKind.VirtualBase);
    for (let inner = first; inner !== NONE; inner = nextLink(inner)) {
      const same = linkedField(inner);
      takeStep(0);
      if (classOf(same) === classOf(field) && placementOf(vtordispOf(same)).sizeBits !== 0) return true;
    }
  }
  return false;
}

function finish(record: RecordState, facts: ClassFacts): void {
  const requiredBits = record.requiredAlignBits;
  const alignBits = max(record.alignBits, requiredBits);
  const paddedBits = max(paddedAlignBits(record), requiredBits);
  let sizeBits = record.sizeBits;
  if (facts.is(ClassFlag.RequiresAlignment))
    sizeBits = alignUp(sizeBits, max(min(paddedBits, record.packBits), requiredBits));
  if (sizeBits === 0) {
    if (!facts.declares(ClassTrait.EmptyBases) || !facts.is(ClassFlag.Empty))
      facts.set(ClassFlag.LeadsWithEmpty | ClassFlag.EndsWithEmpty, true);
    sizeBits = facts.is(ClassFlag.RequiresAlignment) ? alignBits : BYTE_BITS;
  }
  const layout = setPlainLayout(record.row, sizeBits, alignBits);
  layout.pointerAlignBits = min(paddedBits, alignmentOf(sizeBits));
  layout.requiredAlignBits = requiredBits;
  if (record.askedAlignBits !== 0 && abi.family === RuleFamily.ClangMsvc) layout.flags = LayoutFlag.AlignedByRecord;
  if (facts.is(ClassFlag.Empty)) facts.largestEmptyBits = sizeBits;
}
