// What the tables say of C++ classes. Both asc and tsc read this file, as they do schema.ts.
//
// A class is a struct or a union whose first annotation is `Class`. Its bases and hidden pointers are rows of Fields
// that its annotations point to, so the front end may link them among the members in any order.

/** What a class itself declares. To provide a function is to declare it without `= default` or `= delete`. */
export const enum ClassTrait {
  DeclaresVirtual = 1 << 0,
  /** One of its virtual functions overrides none. */
  AddsVirtual = 1 << 1,
  DeclaresConstructor = 1 << 2,
  ProvidesConstructor = 1 << 3,
  ExplicitConstructor = 1 << 4,
  /** Or it inherits constructors. */
  DeclaresDefaultConstructor = 1 << 5,
  ProvidesDefaultConstructor = 1 << 6,
  DeclaresCopy = 1 << 7,
  ProvidesCopy = 1 << 8,
  DeclaresMove = 1 << 9,
  ProvidesMove = 1 << 10,
  DeclaresCopyAssignment = 1 << 11,
  ProvidesCopyAssignment = 1 << 12,
  DeclaresMoveAssignment = 1 << 13,
  ProvidesMoveAssignment = 1 << 14,
  DeclaresDestructor = 1 << 15,
  ProvidesDestructor = 1 << 16,
  InitialisesMember = 1 << 17,
  /** A data member is private or protected. */
  HidesMember = 1 << 18,
  HidesUnnamedBitField = 1 << 19,
  MixesAccess = 1 << 20,
  /** `__declspec(empty_bases)`. */
  EmptyBases = 1 << 21,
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

/** What the rules ask of a class that is a part of another. The host may change the answers, to see what follows. */
export const enum ClassMeasure {
  BaseSizeBits,
  BaseAlignBits,
  BasePreferredAlignBits,
  DataSizeBits,
  LargestEmptyBits,
  /** These are 1 or 0. */
  IsEmpty,
  IsNearlyEmpty,
}
