// The table schema. Both asc and tsc read this file, so it keeps to what both understand.
//
// A table is an array of rows of 32-bit words, and each `...Column` enum lists one table's words.
// Rows refer to each other by index. A `Position` or a `Name` means something only to the front end
// that wrote it; the core compares names for equality and never looks at a position.

/** An absent row, name or operand. */
export const NONE = -1;

/**
 * An operand is a number that the source may compute: NONE, a literal from 0 to 2^31 - 1 that stands
 * for itself, or `EXPRESSION_OPERAND - row` for a row of the expression table.
 */
export const EXPRESSION_OPERAND = -2;

export const enum Table {
  Types,
  Fields,
  Enumerators,
  Annotations,
  Expressions,
  Ops,
  Literals,
  Declarations,
  /** Results, one row for each row of Types. */
  Layouts,
  /** Results, one row for each row of Fields. */
  Placements,
  /** Results, one row for each row of Expressions. */
  Values,
  /** The core's own hash index for `offsetof`. */
  Members,
  /** The core's own: what it knows of each row of Types that is a C++ class. */
  Classes,
  /** The core's own, for the class in hand. */
  VirtualBases,
  EmptySubobjects,
  Count,
}

/** The first rows of the type table are the built-in types, in this order. */
export const enum Builtin {
  Unit,
  Bool,
  Char,
  SignedChar,
  UnsignedChar,
  Short,
  UnsignedShort,
  Int,
  UnsignedInt,
  Long,
  UnsignedLong,
  LongLong,
  UnsignedLongLong,
  I128,
  U128,
  I8,
  U8,
  I16,
  U16,
  I32,
  U32,
  I64,
  U64,
  Float,
  Double,
  LongDouble,
  F32,
  F64,
  Float16,
  BFloat16,
  Float128,
  /** AVR's. */
  I24,
  U24,
  Pointer,
  VaList,
  Count,
}

export function isIntegerBuiltin(builtin: Builtin): boolean {
  return (builtin > Builtin.Unit && builtin <= Builtin.U64) || builtin === Builtin.I24 || builtin === Builtin.U24;
}

export const enum TypeKind {
  Builtin,
  /** A use of a declared name. Inner: the declared type. Extra: the declaration. */
  Reference,
  /** Inner: the type that it names. */
  Typedef,
  /** Inner: the first field. */
  Struct,
  /** Inner: the first field. */
  Union,
  /** Inner: the first enumerator. Extra: the fixed underlying type, if any. */
  Enum,
  /** Inner: the element. Extra: the length, an operand. */
  Array,
  /** Its keys are its annotations. */
  Opaque,
  /** Extra: its width in bits, or NONE for the target's own. */
  Pointer,
  /** Inner: the type of each part. */
  Complex,
  /** Inner: the element. Extra: the size in bytes, an operand. */
  Vector,
  /** Inner: the plain type. */
  Atomic,
  /** Inner: Builtin.Int or Builtin.UnsignedInt, for the sign. Extra: the width, an operand. */
  BitInt,
  /** Inner: 1 if it points to a function, and else 0. Extra: the Inheritance of its class. */
  MemberPointer,
}

export const enum TypeColumn {
  Kind,
  Inner,
  Extra,
  FirstAnnotation,
  Position,
  Count,
}

export const enum FieldColumn {
  /** NONE for an unnamed bit-field or an anonymous member. */
  Name,
  Type,
  /** An operand; NONE unless this is a bit-field. */
  Width,
  FirstAnnotation,
  Next,
  Position,
  Count,
}

export const enum EnumeratorColumn {
  /** An operand. */
  Value,
  /** NONE outside C. */
  Name,
  Next,
  Count,
}

export const enum AnnotationKind {
  /** Value: bytes, or NONE for the target's largest useful alignment. */
  Align,
  Packed,
  /** Value: bytes. */
  PragmaPack,
  MsStruct,
  GccStruct,
  /** On an enum. Value: 1 for `-fshort-enums` and 0 for `-fno-short-enums`, in place of the target's choice. */
  ShortEnums,
  /** On a record under `#pragma options align=mac68k`. */
  Mac68k,
  /** With Packed: a bit-field still keeps within one unit of its type, which may start at any byte. */
  ByteUnits,
  /** On a record, from `scalar_storage_order`. Value: 1 if its scalar fields are big-endian, and 0 if little-endian. */
  ScalarOrder,
  /** The same for its arrays of scalars. */
  ArrayOrder,
  /** First on a record that is a C++ class. Value: its ClassTraits. */
  Class,
  /** On a class, for each direct base in the order written. The value of this and the next four is a row of Fields. */
  Base,
  /** On a class, for each virtual base, direct or not, in the order of initialisation. */
  VirtualBase,
  /** These three offer the core a field for a hidden member. One that the class does not need gets no size. */
  VtablePointer,
  VbtablePointer,
  /** On the field of a virtual base. */
  Vtordisp,
  /** On the field of a virtual base, if the class overrides a function that the base brought in. */
  Overridden,
  /** First on a field that is no member. Value: its FieldRole. */
  Role,
  NoUniqueAddress,
  /** On a field that is a reference. */
  Reference,
  /** This and the kinds below are the keys of an opaque type. Value: bits. */
  Size,
  Alignment,
  FieldAlignment,
  PointerAlignment,
  RequiredAlignment,
}

export const enum AnnotationColumn {
  Kind,
  /** An operand. */
  Value,
  Next,
  Position,
  Count,
}

/** An expression is the ops from FirstOp up to EndOp, in postfix order. */
export const enum ExpressionColumn {
  FirstOp,
  EndOp,
  Position,
  Count,
}

export const enum OpCode {
  /** Pushes the argument. */
  Small,
  /** Pushes the row of Literals that the argument names. */
  Literal,
  /** Pushes the value of the argument, an operand that was evaluated earlier. */
  Constant,
  /** Goes on at the op that the argument names. */
  Jump,
  /** Pops a value, and jumps if it is zero. */
  JumpIfZero,
  /** Jumps if the top value is zero, and otherwise pops it. */
  AndThen,
  /** Jumps if the top value is not zero, and otherwise pops it. */
  OrElse,
  /** This and the next four push a fact about the type that the argument names. */
  SizeBits,
  FieldAlignBits,
  /** C's `_Alignof`. */
  LeastAlignBits,
  /** GNU's `__alignof__`. */
  PreferredAlignBits,
  /** Starts an `offsetof` path: pushes offset 0 within the type. */
  PathStart,
  /** Steps into the field whose name is the argument. */
  PathField,
  /** Steps into the row of Fields that the argument names. */
  PathMember,
  /** Pops an index, and steps into that element. Unless the argument is NONE, it may pass the array's end. */
  PathIndex,
  /** Replaces a path that has just started with `__alignof__` of the argument, a row of Fields. */
  MemberAlignBits,
  /** Stands for a value that only a running program has, and faults if it is reached. The argument is the front end's. */
  NotConstant,
  /** Turns bits into bytes. A path through a bit-field has no such value. */
  ToBytes,
  ToBoolean,
  Not,
  /** Converts to the C integer type that the argument names. */
  Cast,
  Absolute,
  /** This and the next six look at the bits of the C integer type that the argument names. */
  LeadingZeros,
  TrailingZeros,
  /** One more than the index of the lowest set bit, or 0. */
  FirstSetBit,
  /** How many bits below the sign bit are equal to it. */
  SignBits,
  SetBits,
  ReverseBytes,
  ReverseBits,
  /** Truncates a floating value to the C integer type that the argument names, which must hold it. */
  FloatToInteger,
  /**
   * This and the next six give a floating value, rounded to as many bits as the argument says. A negative argument
   * forbids rounding. Floating values are ordered and negated as integers are, so those ops serve them too.
   */
  IntegerToFloat,
  RoundFloat,
  /** Pops an exponent, and multiplies an integer by that power of two. */
  ScaleToFloat,
  FloatMultiply,
  FloatDivide,
  FloatAdd,
  FloatSubtract,
  /**
   * From here on the argument is the C type of the operands, and the result wraps round in it. With
   * NONE the arithmetic is exact, signed and 128 bits wide, and overflow is a fault.
   */
  Negate,
  Complement,
  Multiply,
  Divide,
  Remainder,
  Add,
  Subtract,
  ShiftLeft,
  ShiftRight,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  BitAnd,
  BitXor,
  BitOr,
}

export const enum OpColumn {
  Code,
  Argument,
  Position,
  Count,
}

/** A two's complement 128-bit number, lowest word first. */
export const enum LiteralColumn {
  Word0,
  Word1,
  Word2,
  Word3,
  Count,
}

export const enum DeclarationKind {
  Type,
  Constant,
}

export const enum DeclarationColumn {
  Kind,
  Name,
  /** A type, or an operand for a constant. */
  Body,
  /** The declaration to lay out after this one, so that each follows those that it uses. */
  NextInOrder,
  Position,
  Count,
}

export const enum LayoutColumn {
  SizeBitsLow,
  SizeBitsHigh,
  /** One byte for each AlignKind: the base-2 logarithm of the alignment in bits. */
  Alignments,
  /** A sum of LayoutFlags, and the byte PLAIN_ALIGN_BYTE. */
  Flags,
  /** The type under any references and typedefs. */
  Resolved,
  /** The type under any references, typedefs and arrays. */
  Base,
  /** For an integer or an enum, the built-in integer type that stores it; else NONE. */
  Integer,
  /** The run that wrote this row. A row from any other run is stale. */
  Run,
  Count,
}

/**
 * The byte of the Flags column that has the logarithm of a type's plain alignment: where it goes in a record without
 * Microsoft-style bit-fields. All the rules start from it. It differs from AlignKind.Field only on a target that has
 * that style by default. The bytes below it are for LayoutFlags.
 */
export const PLAIN_ALIGN_BYTE = 2;
export const PLAIN_ALIGN_SHIFT = PLAIN_ALIGN_BYTE * 8;
export const LAYOUT_FLAGS_MASK = (1 << PLAIN_ALIGN_SHIFT) - 1;

/** The `extra` of an atomic type that is an array's element, where GCC does not align it to its size. */
export const ATOMIC_IN_ARRAY = 0;

export const enum AlignKind {
  /** Where the type goes in a record of the target's default style. */
  Field,
  Pointer,
  Required,
  /** What `__alignof__` says: above the field alignment for a double on i386 or AIX. */
  Preferred,
}

export const enum LayoutFlag {
  /** An attribute on a typedef set the alignment. */
  AlignedByTypedef = 1,
  /** An attribute on the record itself (for GCC, also on a member) set the alignment. */
  AlignedByRecord = 2,
  AlignedByEnum = 4,
  UserAligned = 7,
  /** The record's fields are in the Members index. */
  Indexed = 8,
  /** GCC can hold the type only in memory, never as a whole in registers. */
  MemoryOnly = 16,
  /** GCC holds the type as an integer or a double, which i386 aligns less in a record than outside. */
  WordLike = 32,
  /** GCC holds the type as a complex number, which needs only the alignment of one part. */
  Paired = 64,
  /** Only too little alignment keeps the type in memory, so what holds it may still be in registers. */
  UnderAligned = 128,
}

export const enum PlacementColumn {
  OffsetBitsLow,
  OffsetBitsHigh,
  SizeBitsLow,
  SizeBitsHigh,
  /** The base-2 logarithm of a plain field's alignment in bits, after packing. */
  Alignment,
  Count,
}

export const enum ValueColumn {
  Word0,
  Word1,
  Word2,
  Word3,
  /** The run that wrote this row. */
  Run,
  Count,
}

export const enum MemberColumn {
  Record,
  Name,
  Field,
  Run,
  Count,
}

/** Why the core stopped. Each group says which table the fault's row is in. */
export const enum Fault {
  // No row.
  OutOfMemory,
  // Ops.
  Overflow,
  DivisionByZero,
  ShiftOutOfRange,
  NoSuchField,
  NotARecord,
  NotAnArray,
  IndexOutOfBounds,
  OffsetTooLarge,
  BitFieldOffset,
  NotConstant,
  FloatOutOfRange,
  FloatInexact,
  BitsOfZero,
  // Types.
  TypeTooLarge,
  BadLength,
  BadVectorSize,
  BadBitIntWidth,
  TooManySubobjects,
  // Fields.
  BadWidth,
  NamedZeroWidth,
  WiderThanType,
  // Annotations.
  BadArgument,
  NotPowerOfTwo,
  OpaqueSizeNotBytes,
  OpaqueAlignBelowByte,
}

export const enum RuleFamily {
  Gcc,
  Clang,
  /** Microsoft's own compiler. */
  Msvc,
  /** Clang imitating it. */
  ClangMsvc,
}

/** The C types whose layout a target's data gives. */
export const enum Scalar {
  Bool,
  Char,
  Short,
  Int,
  Long,
  LongLong,
  Int128,
  Float,
  Double,
  LongDouble,
  Float16,
  Float128,
  Pointer,
  VaList,
  Count,
}

export const enum ScalarColumn {
  SizeBits,
  AlignBits,
  PreferredAlignBits,
  Count,
}

/** The words of the ABI block, which the host fills from a record of targets/. See src/targets/abi.ts. */
export const enum AbiWord {
  Family,
  CharIsSigned,
  HasInt128,
  BareAlignBits,
  BiggestAlignBits,
  ShortEnums,
  MsBitFields,
  BitFieldTypeAligns,
  ZeroWidthTypeAligns,
  ZeroWidthLeastAlignBits,
  LeadingZeroWidthAligns,
  UnnamedBitFieldsAlign,
  PowerAlignment,
  /** `--pack`, or 0. */
  FlagPackBits,
  DefaultPackBits,
  LargestPackBits,
  Pack16Bits,
  VectorAlignLimitBits,
  AtomicPromoteLimitBits,
  BitIntAlignLimitBits,
  StrictModeLimitBits,
  SmallComplexInMemory,
  EnumsAreInt,
  /** A sum of ClassRules, and 0 for any language but C++. */
  ClassRules,
  /** One row of ScalarColumn for each Scalar starts here. */
  Scalars,
}

/** A row of the core's tables for classes. The host never reads one, so it has no columns here. */
export const OWN_ROW_WORDS = 16;

/** Words in a row of the table. */
export function columnCount(table: Table): number {
  switch (table) {
    case Table.Types:
      return TypeColumn.Count;
    case Table.Fields:
      return FieldColumn.Count;
    case Table.Enumerators:
      return EnumeratorColumn.Count;
    case Table.Annotations:
      return AnnotationColumn.Count;
    case Table.Expressions:
      return ExpressionColumn.Count;
    case Table.Ops:
      return OpColumn.Count;
    case Table.Literals:
      return LiteralColumn.Count;
    case Table.Declarations:
      return DeclarationColumn.Count;
    case Table.Layouts:
      return LayoutColumn.Count;
    case Table.Placements:
      return PlacementColumn.Count;
    case Table.Values:
      return ValueColumn.Count;
    case Table.Members:
      return MemberColumn.Count;
    default:
      return OWN_ROW_WORDS;
  }
}
