// What the tables say of C++ classes. Both asc and tsc read this file, as they do schema.ts.
//
// A class is a struct or a union whose first annotation is `Class`. Its bases and hidden pointers are rows of Fields
// that its annotations point to, so the front end may link them among the members in any order.

/** What a class itself declares. To provide a function is to declare it without `= default` or `= delete`. */
export const enum ClassTrait {
  DeclaresVirtual = 1,
  /** One of its virtual functions overrides none. */
  AddsVirtual = 2,
  DeclaresConstructor = 4,
  ProvidesConstructor = 8,
  ExplicitConstructor = 16,
  /** Or it inherits constructors. */
  DeclaresDefaultConstructor = 32,
  ProvidesDefaultConstructor = 64,
  /** A copy or a move constructor. */
  ProvidesCopy = 128,
  /** A copy or a move assignment. */
  DeclaresAssignment = 256,
  ProvidesCopyAssignment = 512,
  ProvidesMoveAssignment = 1024,
  DeclaresDestructor = 2048,
  ProvidesDestructor = 4096,
  InitialisesMember = 8192,
  /** A data member is private or protected. */
  HidesMember = 16384,
  MixesAccess = 32768,
  /** `__declspec(empty_bases)`. */
  EmptyBases = 65536,
}

export const enum FieldRole {
  Member,
  Base,
  VirtualBase,
  VtablePointer,
  VbtablePointer,
  /** Microsoft's four bytes before a virtual base, which adjust `this` during construction. */
  Vtordisp,
}

/** Microsoft's kinds of class, which decide how large a pointer to a member is. */
export const enum Inheritance {
  Single,
  Multiple,
  Virtual,
  Unknown,
}

/** Where compilers vary the Itanium ABI. src/targets/cpp.ts says what each means. */
export const enum ClassRule {
  PodIsTrivial = 1,
  DefaultedEndsPod = 2,
  ConstructorEndsPod = 4,
  PacksNonPod = 8,
  PacksBases = 16,
  IgnoresEmptyBaseAlignment = 32,
  WideUnitsOf128 = 64,
}
