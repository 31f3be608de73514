// The tokens and the known words of the layout language.

import { Builtin } from '../../../assembly/schema';

/** A reserved word's token is also its number in the name table. */
export const enum Token {
  // Types of one word.
  Unit,
  Bool,
  Char,
  Int,
  Float,
  Double,
  Ptr,
  I8,
  U8,
  I16,
  U16,
  I32,
  U32,
  I64,
  U64,
  I128,
  U128,
  F32,
  F64,
  // Words that may have more after them.
  Short,
  Long,
  Signed,
  Unsigned,
  // The other reserved words.
  Const,
  Typedef,
  Struct,
  Union,
  Enum,
  Opaque,
  Sizeof,
  SizeofBits,
  Offsetof,
  OffsetofBits,
  BitsPerByte,
  PragmaPack,
  AttrPacked,
  Align,
  Unnamed,

  Name,
  Number,
  End,
  Assign,
  Comma,
  Colon,
  Dot,
  At,
  OpenBrace,
  CloseBrace,
  OpenBracket,
  CloseBracket,
  OpenParen,
  CloseParen,
  Bang,
  Tilde,
  /** Never valid. It is a token so that the parser can explain what was meant. */
  Semicolon,
  // From here on, what can follow an operand within an expression.
  Question,
  Star,
  Slash,
  Percent,
  Plus,
  Minus,
  ShiftLeft,
  ShiftRight,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  Ampersand,
  Caret,
  Bar,
  AndAnd,
  OrOr,
}

/** Ordinary names that mean something in some places. They follow the reserved words in the name table. */
export const enum Word {
  Alignof = Token.Name,
  AlignofBits,
  Offset,
  // In the order of the opaque keys in AnnotationKind.
  Size,
  Alignment,
  FieldAlignment,
  PointerAlignment,
  RequiredAlignment,
}

/** In the order of Token, and then of Word. */
export const KNOWN_WORDS: readonly string[] = (
  'unit bool char int float double ptr i8 u8 i16 u16 i32 u32 i64 u64 i128 u128 f32 f64 short long signed unsigned ' +
  'const typedef struct union enum opaque sizeof sizeof_bits offsetof offsetof_bits BITS_PER_BYTE ' +
  'pragma_pack attr_packed align _ ' +
  'alignof alignof_bits offset size alignment field_alignment pointer_alignment required_alignment'
).split(' ');

/** The built-in type of each token up to Token.Unsigned, when it stands alone. */
export const ONE_WORD_TYPES: Uint8Array = Uint8Array.of(
  Builtin.Unit,
  Builtin.Bool,
  Builtin.Char,
  Builtin.Int,
  Builtin.Float,
  Builtin.Double,
  Builtin.Pointer,
  Builtin.I8,
  Builtin.U8,
  Builtin.I16,
  Builtin.U16,
  Builtin.I32,
  Builtin.U32,
  Builtin.I64,
  Builtin.U64,
  Builtin.I128,
  Builtin.U128,
  Builtin.F32,
  Builtin.F64,
  Builtin.Short,
  Builtin.Long,
  Builtin.Int,
  Builtin.UnsignedInt,
);
