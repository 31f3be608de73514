// The order in which the Itanium C++ ABI places the parts of a class: the primary base or a vtable pointer, the other
// bases, the members, and the virtual bases. Where each part goes is the compiler's own business.

import { abi } from '../abi';
import { FieldRole } from '../class-schema';
import {
  ClassFacts,
  ClassFlag,
  classOf,
  factsOf,
  firstLink,
  firstMember,
  linkedField,
  nextLink,
  nextMember,
  roleOf,
  setPlace,
} from '../classes/parts';
import { choosePrimaryVirtualBase, firstVirtualBase, listVirtualBases, virtualBaseAt } from '../classes/virtual-bases';
import { layoutOf } from '../rows';
import { AnnotationKind, Builtin, NONE, RuleFamily } from '../schema';
import * as clang from './itanium-clang';
import * as gcc from './itanium-gcc';
import { RecordState } from './state';

export function placeItaniumClass(record: RecordState, facts: ClassFacts): void {
  const isGcc = abi.family === RuleFamily.Gcc;
  listVirtualBases(record.row);
  if (isGcc) gcc.start(record, facts);
  else clang.start(record, facts);

  const primary = placePrimaryBase(record, facts);
  for (let link = firstLink(record.row, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const base = linkedField(link);
    if (base !== primary && roleOf(base) === FieldRole.Base) placeBase(record, base);
  }
  for (let field = firstMember(record.row); field !== NONE; field = nextMember(field)) {
    if (isGcc) gcc.placeMember(record, field);
    else clang.placeMember(record, field);
  }
  if (isGcc) gcc.endNonVirtualPart(record, facts);
  else clang.endNonVirtualPart(record, facts);

  for (let index = firstVirtualBase; index !== NONE; index = virtualBaseAt(index).next) {
    const base = virtualBaseAt(index);
    if (base.field !== primary && base.host === NONE) placeBase(record, base.field);
  }
  if (isGcc) gcc.finish(record, facts);
  else clang.finish(record, facts);
  if (facts.is(ClassFlag.Empty)) facts.largestEmptyBits = layoutOf(record.row).sizeBits;
}

function placeBase(record: RecordState, field: i32): void {
  if (abi.family === RuleFamily.Gcc) gcc.placeBase(record, field);
  else clang.placeBase(record, field);
}

/** Returns its field, or NONE. */
function placePrimaryBase(record: RecordState, facts: ClassFacts): i32 {
  if (!facts.is(ClassFlag.Dynamic)) return NONE;
  const pointer = linkedField(firstLink(record.row, AnnotationKind.VtablePointer));
  for (let link = firstLink(record.row, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const base = linkedField(link);
    if (roleOf(base) !== FieldRole.Base || !factsOf(classOf(base)).is(ClassFlag.Dynamic)) continue;
    setPlace(pointer, 0, 0);
    placeBase(record, base);
    return base;
  }
  setPlace(pointer, 0, layoutOf(Builtin.Pointer).sizeBits);
  const primary = choosePrimaryVirtualBase();
  if (primary === NONE) {
    if (abi.family === RuleFamily.Gcc) gcc.placeVtablePointer(record, pointer);
    else clang.placeVtablePointer(record);
    return NONE;
  }
  facts.primaryVirtualBase = classOf(primary);
  placeBase(record, primary);
  // The pointer stays here even where a derived class moves the base, so it counts as this class's own.
  setPlace(primary, 0, 0);
  return primary;
}
