// The virtual bases of the class in hand, as the Itanium ABI sees them. A nearly empty one can be the primary base of
// another class, and share its vtable pointer. It then lies inside the first subobject that wants it.

import { reachRow } from '../arena';
import { FieldRole } from '../class-schema';
import { AnnotationKind, NONE, Table } from '../schema';
import { Walk, walkBase } from './empty-subobjects';
import {
  ClassFlag,
  classOf,
  factsOf,
  firstLink,
  linkedField,
  nextLink,
  offsetOf,
  roleOf,
  setPlace,
  takeStep,
} from './parts';

@unmanaged
export class VirtualBase {
  type: i32;
  field: i32;
  /** The field of the base that it lies inside, or NONE, and how far inside. */
  host: i32;
  offsetInHostBits: u64;
  /** The next in the order of the inheritance graph, once it has been met. */
  next: i32;
  isMet: bool;
}

let count = 0;
let lastMet = NONE;
export let firstVirtualBase = NONE;

export function virtualBaseAt(index: i32): VirtualBase {
  return changetype<VirtualBase>(reachRow(Table.VirtualBases, index));
}

export function listVirtualBases(type: i32): void {
  count = 0;
  firstVirtualBase = NONE;
  lastMet = NONE;
  for (let link = firstLink(type, AnnotationKind.VirtualBase); link !== NONE; link = nextLink(link)) {
    const base = virtualBaseAt(count++);
    base.field = linkedField(link);
    base.type = classOf(base.field);
    base.host = NONE;
    base.next = NONE;
    base.isMet = false;
  }
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link))
    meet(linkedField(link), linkedField(link), 0, 0);
}

function indexOf(type: i32): i32 {
  let index = 0;
  while (virtualBaseAt(index).type !== type) {
    takeStep(0);
    index++;
  }
  return index;
}

/** `root` is the field, in the class in hand, that this base is a non-virtual part of. */
function meet(field: i32, root: i32, offsetInRootBits: u64, depth: i32): void {
  const type = classOf(field);
  takeStep(depth);
  if (roleOf(field) === FieldRole.VirtualBase) {
    const index = indexOf(type);
    const base = virtualBaseAt(index);
    if (base.isMet) return;
    base.isMet = true;
    if (lastMet === NONE) firstVirtualBase = index;
    else virtualBaseAt(lastMet).next = index;
    lastMet = index;
    root = base.field;
    offsetInRootBits = 0;
  }
  const facts = factsOf(type);
  if (!facts.is(ClassFlag.HasVirtualBases)) return;
  if (facts.primaryVirtualBase !== NONE) {
    const primary = virtualBaseAt(indexOf(facts.primaryVirtualBase));
    if (primary.host === NONE) {
      primary.host = root;
      primary.offsetInHostBits = offsetInRootBits;
    }
  }
  for (let link = firstLink(type, AnnotationKind.Base); link !== NONE; link = nextLink(link))
    meet(linkedField(link), root, offsetInRootBits + offsetOf(linkedField(link)), depth + 1);
}

/** The first nearly empty one that no base wants, or failing that the first of all, which is taken from its host. */
export function choosePrimaryVirtualBase(): i32 {
  let chosen = NONE;
  for (let index = firstVirtualBase; index !== NONE; index = virtualBaseAt(index).next) {
    const base = virtualBaseAt(index);
    if (!factsOf(base.type).is(ClassFlag.NearlyEmpty)) continue;
    if (base.host === NONE) return base.field;
    if (chosen === NONE) chosen = index;
  }
  if (chosen === NONE) return NONE;
  virtualBaseAt(chosen).host = NONE;
  return virtualBaseAt(chosen).field;
}

/** Goes through a base of the class in hand, with the virtual bases that lie inside it. Unless it tests, it places those. */
export function walkWithGuests(walk: Walk, field: i32, offsetBits: u64, depth: i32 = 0): bool {
  if (walkBase(walk, classOf(field), offsetBits, depth)) return true;
  if (!factsOf(classOf(field)).is(ClassFlag.HasVirtualBases)) return false;
  for (let index = 0; index < count; index++) {
    const guest = virtualBaseAt(index);
    takeStep(depth);
    if (guest.host !== field) continue;
    if (walk !== Walk.Test) setPlace(guest.field, offsetBits + guest.offsetInHostBits, 0);
    if (walkWithGuests(walk, guest.field, offsetBits + guest.offsetInHostBits, depth + 1)) return true;
  }
  return false;
}
