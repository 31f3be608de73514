// Works out what kind of class this is: empty, dynamic, or plain data. Plain data keeps its tail padding to itself.

import { abi } from '../abi';
import { hasAnnotation } from '../annotations';
import { ClassRule, ClassTrait, FieldRole } from '../class-schema';
import { annotationAt, fieldAt, layoutOf, placementOf, typeAt } from '../rows';
import { AnnotationKind, NONE, RuleFamily } from '../schema';
import {
  ClassFacts,
  ClassFlag,
  classIn,
  classOf,
  factsOf,
  fieldHas,
  firstLink,
  firstMember,
  isClass,
  isOverlappingEmpty,
  linkedField,
  nextLink,
  nextMember,
  roleOf,
  startWalking,
} from './parts';

/** A class is these only if all its parts are. */
const OF_ALL_PARTS =
  ClassFlag.Pod |
  ClassFlag.TriviallyCopyable |
  ClassFlag.TriviallyMovable |
  ClassFlag.TriviallyMoveAssignable |
  ClassFlag.TriviallyConstructible |
  ClassFlag.StandardLayout;
const DECLARES_COPYING =
  ClassTrait.DeclaresCopy |
  ClassTrait.DeclaresMove |
  ClassTrait.DeclaresCopyAssignment |
  ClassTrait.DeclaresMoveAssignment |
  ClassTrait.DeclaresDestructor;
const FROM_ANY_BASE = ClassFlag.Dynamic | ClassFlag.Polymorphic | ClassFlag.HasVirtualBases | ClassFlag.HasMembers;

export function classify(row: i32): ClassFacts {
  const facts = factsOf(row);
  startWalking(row);
  facts.row = row;
  facts.traits = annotationAt(typeAt(row).firstAnnotation).value;
  facts.flags = OF_ALL_PARTS | ClassFlag.Empty;
  facts.primaryVirtualBase = NONE;
  facts.largestEmptyBits = 0;
  facts.set(ClassFlag.Packed, hasAnnotation(typeAt(row).firstAnnotation, AnnotationKind.Packed));
  for (let link = firstLink(row, AnnotationKind.Base); link !== NONE; link = nextLink(link))
    addBase(facts, linkedField(link));
  const basesHaveMembers = facts.is(ClassFlag.HasMembers);
  for (let field = firstMember(row); field !== NONE; field = nextMember(field))
    addMember(facts, field, basesHaveMembers);
  addDeclarations(facts);
  return facts;
}

export function isEmptyClass(type: i32): bool {
  const resolved = layoutOf(type).resolved;
  return isClass(resolved) && factsOf(resolved).is(ClassFlag.Empty);
}

export function isPlainClass(type: i32): bool {
  return factsOf(type).is(ClassFlag.Pod);
}

export function keepsTailPadding(facts: ClassFacts): bool {
  const trivial = OF_ALL_PARTS & ~ClassFlag.Pod;
  return abi.has(ClassRule.PodIsTrivial) ? (facts.flags & trivial) === trivial : facts.is(ClassFlag.Pod);
}

function addPart(facts: ClassFacts, part: ClassFacts): void {
  facts.flags &= part.flags | ~OF_ALL_PARTS;
  facts.largestEmptyBits = max(facts.largestEmptyBits, part.largestEmptyBits);
}

function addBase(facts: ClassFacts, field: i32): void {
  const base = factsOf(classOf(field));
  addPart(facts, base);
  if (base.is(ClassFlag.HasMembers) && facts.is(ClassFlag.HasMembers)) facts.set(ClassFlag.StandardLayout, false);
  facts.flags |= base.flags & FROM_ANY_BASE;
  facts.set(ClassFlag.Pod, false);
  if (!base.is(ClassFlag.Empty)) facts.set(ClassFlag.Empty, false);
  if (roleOf(field) === FieldRole.VirtualBase) facts.flags |= ClassFlag.Dynamic | ClassFlag.HasVirtualBases;
}

function addMember(facts: ClassFacts, field: i32, basesHaveMembers: bool): void {
  const member = fieldAt(field);
  if (member.isBitField && !member.isNamed) {
    if (placementOf(field).sizeBits !== 0) facts.set(ClassFlag.Empty, false);
    return;
  }
  if (!takesNoRoom(field)) facts.set(ClassFlag.Empty, false);
  if (classIn(field) !== NONE) addPart(facts, factsOf(classIn(field)));
  if (fieldHas(field, AnnotationKind.Reference)) facts.set(ClassFlag.Pod | ClassFlag.StandardLayout, false);
  if (abi.family === RuleFamily.Gcc && fieldHas(field, AnnotationKind.NoUniqueAddress)) facts.set(ClassFlag.Pod, false);
  if (basesHaveMembers || (!facts.is(ClassFlag.HasMembers) && isDirectBase(facts.row, classIn(field))))
    facts.set(ClassFlag.StandardLayout, false);
  facts.set(ClassFlag.HasMembers, true);
}

/** To Microsoft an empty class takes room all the same if it has a class as a member. */
function takesNoRoom(field: i32): bool {
  if (!isOverlappingEmpty(field)) return false;
  if (!abi.isMicrosoft) return true;
  for (let inner = firstMember(classOf(field)); inner !== NONE; inner = nextMember(inner))
    if (classOf(inner) !== NONE) return false;
  return true;
}

function isDirectBase(derived: i32, type: i32): bool {
  for (let link = firstLink(derived, AnnotationKind.Base); link !== NONE; link = nextLink(link))
    if (classOf(linkedField(link)) === type) return true;
  return false;
}

function addDeclarations(facts: ClassFacts): void {
  if (facts.declares(ClassTrait.DeclaresVirtual)) facts.flags |= ClassFlag.Dynamic | ClassFlag.Polymorphic;
  if (facts.is(ClassFlag.Dynamic)) facts.set(OF_ALL_PARTS | ClassFlag.Empty, false);
  if (facts.declares(endsPod())) facts.set(ClassFlag.Pod, false);
  if (facts.declares(ClassTrait.MixesAccess)) facts.set(ClassFlag.StandardLayout, false);
  if (facts.declares(ClassTrait.ProvidesCopy | ClassTrait.ProvidesCopyAssignment | ClassTrait.ProvidesDestructor))
    facts.set(ClassFlag.TriviallyCopyable, false);
  // A class that has no move is copied, whatever its parts would do.
  const lacksImplicitMoves = facts.declares(DECLARES_COPYING);
  if (lacksImplicitMoves && !facts.declares(ClassTrait.DeclaresMove)) facts.set(ClassFlag.TriviallyMovable, true);
  if (lacksImplicitMoves && !facts.declares(ClassTrait.DeclaresMoveAssignment))
    facts.set(ClassFlag.TriviallyMoveAssignable, true);
  if (facts.declares(ClassTrait.ProvidesMove)) facts.set(ClassFlag.TriviallyMovable, false);
  if (facts.declares(ClassTrait.ProvidesMoveAssignment)) facts.set(ClassFlag.TriviallyMoveAssignable, false);
  const lacksDefault =
    facts.declares(ClassTrait.DeclaresConstructor) && !facts.declares(ClassTrait.DeclaresDefaultConstructor);
  if (lacksDefault || facts.declares(ClassTrait.ProvidesDefaultConstructor | ClassTrait.InitialisesMember))
    facts.set(ClassFlag.TriviallyConstructible, false);
}

/** C++98 had no `= default`, no `= delete` and no moves, and each compiler has its own view of them. */
function endsPod(): ClassTrait {
  let traits =
    ClassTrait.ProvidesConstructor |
    ClassTrait.ProvidesCopyAssignment |
    ClassTrait.ProvidesDestructor |
    ClassTrait.InitialisesMember |
    ClassTrait.HidesMember;
  if (abi.family === RuleFamily.Gcc) traits |= ClassTrait.ExplicitConstructor | ClassTrait.HidesUnnamedBitField;
  if (abi.has(ClassRule.ConstructorEndsPod)) traits |= ClassTrait.DeclaresConstructor;
  if (abi.has(ClassRule.DefaultedEndsPod))
    traits |= ClassTrait.DeclaresCopyAssignment | ClassTrait.DeclaresMoveAssignment | ClassTrait.DeclaresDestructor;
  return traits;
}
