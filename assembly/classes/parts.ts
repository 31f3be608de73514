// What the core knows of each class, and the ways through a class's bases and members.

import { findAnnotation, hasAnnotation } from '../annotations';
import { reachRow } from '../arena';
import { ClassTrait, FieldRole } from '../class-schema';
import { reportFault } from '../host';
import { annotationAt, fieldAt, layoutOf, placementOf, typeAt } from '../rows';
import { AnnotationKind, Fault, NONE, Table } from '../schema';

export const enum ClassFlag {
  /** It has a virtual function or a virtual base. */
  Dynamic = 1 << 0,
  Polymorphic = 1 << 1,
  HasVirtualBases = 1 << 2,
  Empty = 1 << 3,
  /** It has a vtable pointer and no other data. */
  NearlyEmpty = 1 << 4,
  /** Plain data by the rules of C++98, as the compiler reads them. */
  Pod = 1 << 5,
  /** To copy or to destroy it runs no code of the program's. */
  TriviallyCopyable = 1 << 6,
  TriviallyMovable = 1 << 7,
  TriviallyMoveAssignable = 1 << 8,
  TriviallyConstructible = 1 << 9,
  StandardLayout = 1 << 10,
  /** It or a base has a named member. */
  HasMembers = 1 << 11,
  /** Whether `packed` held for the class, which to GCC it does only if it held for each member. */
  Packed = 1 << 12,
  /** An empty class within it is not at its start. */
  DisplacesEmpty = 1 << 13,
  UserAlignedAsBase = 1 << 14,
  /** The rest are Microsoft's. This is a vtable pointer at its start, its own or a base's. */
  LeadsWithVtable = 1 << 15,
  LeadsWithEmpty = 1 << 16,
  EndsWithEmpty = 1 << 17,
  /** On a 32-bit target the size is rounded after the virtual bases only if some alignment was asked for. */
  RequiresAlignment = 1 << 18,
}

@unmanaged
export class ClassFacts {
  row: i32;
  traits: i32;
  flags: i32;
  /** The virtual base that shares its vtable pointer, or NONE. */
  primaryVirtualBase: i32;
  /** As a base: without its virtual bases, and without the tail padding that it lends. */
  baseSizeBits: u64;
  baseAlignBits: u64;
  basePreferredAlignBits: u64;
  /** As a member that others may overlap. */
  dataSizeBits: u64;
  /** The size of the largest empty class within it, itself included, or 0. */
  largestEmptyBits: u64;

  @inline declares(trait: ClassTrait): bool {
    return (this.traits & trait) !== 0;
  }
  @inline is(flag: ClassFlag): bool {
    return (this.flags & flag) !== 0;
  }
  @inline set(flag: ClassFlag, holds: bool): void {
    this.flags = holds ? this.flags | flag : this.flags & ~flag;
  }
}

/** A class is laid out after all its parts, so only its own first use can move the table. */
export function factsOf(type: i32): ClassFacts {
  return changetype<ClassFacts>(reachRow(Table.Classes, type));
}

export function isClass(type: i32): bool {
  const first = typeAt(type).firstAnnotation;
  return first !== NONE && annotationAt(first).kind === AnnotationKind.Class;
}

/** The class that a field is, or is an array of; else NONE. */
export function classIn(field: i32): i32 {
  const type = layoutOf(fieldAt(field).type).base;
  return isClass(type) ? type : NONE;
}

/** The class that a field is; else NONE. */
export function classOf(field: i32): i32 {
  const type = layoutOf(fieldAt(field).type).resolved;
  return isClass(type) ? type : NONE;
}

export function roleOf(field: i32): FieldRole {
  const first = fieldAt(field).firstAnnotation;
  const hasRole = first !== NONE && annotationAt(first).kind === AnnotationKind.Role;
  return hasRole ? annotationAt(first).value : FieldRole.Member;
}

export function fieldHas(field: i32, kind: AnnotationKind): bool {
  return hasAnnotation(fieldAt(field).firstAnnotation, kind);
}

export function mayOverlap(field: i32): bool {
  return fieldHas(field, AnnotationKind.NoUniqueAddress) && classOf(field) !== NONE;
}

export function isOverlappingEmpty(field: i32): bool {
  return mayOverlap(field) && factsOf(classOf(field)).is(ClassFlag.Empty);
}

export function offsetOf(field: i32): u64 {
  return placementOf(field).offsetBits;
}

export function setPlace(field: i32, offsetBits: u64, sizeBits: u64): void {
  placementOf(field).offsetBits = offsetBits;
  placementOf(field).sizeBits = sizeBits;
}

/** A link is an annotation that points to a field. */
export function firstLink(type: i32, kind: AnnotationKind): i32 {
  return findAnnotation(typeAt(type).firstAnnotation, kind);
}

/** Links of one kind stand together. */
export function nextLink(link: i32): i32 {
  const next = annotationAt(link).next;
  return next !== NONE && annotationAt(next).kind === annotationAt(link).kind ? next : NONE;
}

export function linkedField(link: i32): i32 {
  return annotationAt(link).value;
}

export function firstMember(type: i32): i32 {
  return memberFrom(typeAt(type).inner);
}

export function nextMember(field: i32): i32 {
  return memberFrom(fieldAt(field).next);
}

function memberFrom(field: i32): i32 {
  while (field !== NONE && roleOf(field) !== FieldRole.Member) field = fieldAt(field).next;
  return field;
}

/** Repeated inheritance can double the subobjects at each level. docs/limits.md states these. */
const MAX_STEPS = 1 << 22;
const MAX_DEPTH = 1024;

let walkedClass = NONE;
let steps = 0;

export function startWalking(type: i32): void {
  walkedClass = type;
  steps = 0;
}

export function takeStep(depth: i32): void {
  if (++steps > MAX_STEPS || depth > MAX_DEPTH) reportFault(Fault.TooManySubobjects, walkedClass, NONE);
}
