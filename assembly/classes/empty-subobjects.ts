// Two objects of one type may not share an address. Only empty ones could, so this keeps the places of those that the
// class in hand has so far, and tests each new part against them.

import { reachRow } from '../arena';
import { FieldRole } from '../class-schema';
import { fieldAt, layoutOf } from '../rows';
import { AnnotationKind, NONE, Table } from '../schema';
import { addBits, NO_CAP } from '../sizes';
import {
  ClassFlag,
  classIn,
  classOf,
  factsOf,
  firstLink,
  firstMember,
  linkedField,
  nextLink,
  nextMember,
  offsetOf,
  roleOf,
  takeStep,
} from './parts';

export const enum Walk {
  /** Says whether the part would collide with an earlier one. */
  Test,
  /** Keeps those near the start. Later parts go either there or after this one's data. */
  Keep,
  /** For a part that later ones may overlap. */
  KeepAll,
  /** Neither tests nor keeps. */
  Pass,
}

@unmanaged
class EmptySubobject {
  offsetBits: u64;
  type: i32;
}

let count = 0;
let lastOffsetBits: u64 = 0;
let nearStartBits: u64 = 0;

/** No empty part of the next class reaches `nearBits` from the start. */
export function forgetEmptySubobjects(nearBits: u64): void {
  count = 0;
  lastOffsetBits = 0;
  nearStartBits = nearBits;
}

function subobjectAt(index: i32): EmptySubobject {
  return changetype<EmptySubobject>(reachRow(Table.EmptySubobjects, index));
}

/** The first offset that is of no interest. */
function limitOf(walk: Walk): u64 {
  if (walk === Walk.Test) return count === 0 ? 0 : lastOffsetBits + 1;
  if (walk === Walk.Pass) return 0;
  return walk === Walk.Keep ? nearStartBits : NO_CAP;
}

function visit(walk: Walk, type: i32, offsetBits: u64): bool {
  if (walk === Walk.Test) {
    for (let index = 0; index < count; index++) {
      takeStep(0);
      if (subobjectAt(index).type === type && subobjectAt(index).offsetBits === offsetBits) return true;
    }
    return false;
  }
  const subobject = subobjectAt(count++);
  subobject.type = type;
  subobject.offsetBits = offsetBits;
  lastOffsetBits = max(lastOffsetBits, offsetBits);
  return false;
}

/** Goes through a class, less its virtual bases. */
export function walkBase(walk: Walk, type: i32, offsetBits: u64, depth: i32 = 0): bool {
  const facts = factsOf(type);
  if (facts.largestEmptyBits === 0 || offsetBits >= limitOf(walk)) return false;
  takeStep(depth);
  if (facts.is(ClassFlag.Empty) && visit(walk, type, offsetBits)) return true;
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link)) {
    const base = linkedField(link);
    if (roleOf(base) === FieldRole.Base && walkBase(walk, classOf(base), offsetBits + offsetOf(base), depth + 1))
      return true;
  }
  for (let field = firstMember(type); field !== NONE; field = nextMember(field))
    if (walkMember(walk, field, offsetBits + offsetOf(field), depth + 1)) return true;
  return false;
}

/** Goes through a member, which is a whole object or an array of them. */
export function walkMember(walk: Walk, field: i32, offsetBits: u64, depth: i32 = 0): bool {
  const type = classIn(field);
  if (type === NONE || factsOf(type).largestEmptyBits === 0 || layoutOf(type).sizeBits === 0) return false;
  const endBits = min(addBits(offsetBits, layoutOf(fieldAt(field).type).sizeBits), limitOf(walk));
  for (let at = offsetBits; at < endBits; at += layoutOf(type).sizeBits) {
    if (walkBase(walk, type, at, depth)) return true;
    for (let link = firstLink(type, AnnotationKind.VirtualBase); link !== NONE; link = nextLink(link)) {
      const base = linkedField(link);
      if (walkBase(walk, classOf(base), at + offsetOf(base), depth + 1)) return true;
    }
  }
  return false;
}
