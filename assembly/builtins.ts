// The layouts of the built-in types, from the ABI record.

import { abi } from './abi';
import { ClassRule } from './class-schema';
import { Layout, layoutOf } from './rows';
import { Builtin, isIntegerBuiltin, LayoutFlag, NONE, Scalar } from './schema';
import { BYTE_BITS } from './sizes';

/** Gives a type a layout with one alignment and nothing special about it. */
export function setPlainLayout(type: i32, sizeBits: u64, alignBits: u64): Layout {
  const layout = layoutOf(type);
  layout.sizeBits = sizeBits;
  layout.plainAlignBits = alignBits;
  layout.pointerAlignBits = alignBits;
  layout.preferredAlignBits = alignBits;
  layout.requiredAlignBits = BYTE_BITS;
  layout.flags = 0;
  layout.resolved = type;
  layout.base = type;
  layout.integer = NONE;
  return layout;
}

export function layOutBuiltins(): void {
  setPlainLayout(Builtin.Unit, 0, BYTE_BITS);
  for (let builtin = Builtin.Unit + 1; builtin < Builtin.Count; builtin++) {
    const facts = abi.scalar(scalarOf(builtin));
    const layout = setPlainLayout(builtin, facts.sizeBits, facts.alignBits);
    layout.preferredAlignBits = facts.preferredAlignBits;
    if (isIntegerBuiltin(builtin)) layout.integer = builtin;
    if (builtin === Builtin.I24 || builtin === Builtin.U24) layout.sizeBits = 24;
    if (facts.sizeBits <= 64 && builtin !== Builtin.Float) layout.flags = LayoutFlag.WordLike;
  }
}

export function isSigned(integer: Builtin): bool {
  switch (integer) {
    case Builtin.Char:
      return abi.charIsSigned;
    case Builtin.SignedChar:
    case Builtin.Short:
    case Builtin.Int:
    case Builtin.Long:
    case Builtin.LongLong:
    case Builtin.I8:
    case Builtin.I16:
    case Builtin.I24:
    case Builtin.I32:
    case Builtin.I64:
    case Builtin.I128:
      return true;
    default:
      return false;
  }
}

/** The first of `char`, `short`, `int`, `long`, `long long` and `i128` that has at least so many bits. */
export function smallestInteger(bits: u64, signed: bool): Builtin {
  // The schema lists each signed type just before its unsigned twin.
  let integer = Builtin.SignedChar;
  while (integer < Builtin.I128 && layoutOf(integer).sizeBits < bits) integer += 2;
  return signed ? integer : integer + 1;
}

/** The unit of a C++ bit-field that is wider than its type. */
export function widestIntegerWithin(bits: u64): Builtin {
  let integer = abi.has(ClassRule.WideUnitsOf128) ? Builtin.I128 : Builtin.LongLong;
  while (integer > Builtin.SignedChar && layoutOf(integer).sizeBits > bits) integer -= 2;
  return integer;
}

function scalarOf(builtin: Builtin): Scalar {
  switch (builtin) {
    case Builtin.Bool:
      return Scalar.Bool;
    case Builtin.Short:
    case Builtin.UnsignedShort:
      return Scalar.Short;
    case Builtin.Int:
    case Builtin.UnsignedInt:
      return Scalar.Int;
    case Builtin.Long:
    case Builtin.UnsignedLong:
      return Scalar.Long;
    case Builtin.LongLong:
    case Builtin.UnsignedLongLong:
      return Scalar.LongLong;
    case Builtin.I16:
    case Builtin.U16:
      return firstOfWidth(Scalar.Short, 16);
    case Builtin.I32:
    case Builtin.U32:
      return firstOfWidth(Scalar.Short, 32);
    case Builtin.I64:
    case Builtin.U64:
      return firstOfWidth(Scalar.Short, 64);
    case Builtin.I128:
    case Builtin.U128:
      return Scalar.Int128;
    case Builtin.Float:
    case Builtin.F32:
      return Scalar.Float;
    case Builtin.Double:
      return Scalar.Double;
    case Builtin.F64:
      // AVR's double is 32 bits, and Rust's f64 is not.
      return abi.scalar(Scalar.Double).sizeBits === 64 ? Scalar.Double : Scalar.LongLong;
    case Builtin.LongDouble:
      return Scalar.LongDouble;
    case Builtin.Float16:
    case Builtin.BFloat16:
      return Scalar.Float16;
    case Builtin.Float128:
      return Scalar.Float128;
    case Builtin.Pointer:
      return Scalar.Pointer;
    case Builtin.VaList:
      return Scalar.VaList;
    default:
      return Scalar.Char;
  }
}

function firstOfWidth(scalar: Scalar, bits: u64): Scalar {
  while (scalar < Scalar.LongLong && abi.scalar(scalar).sizeBits < bits) scalar++;
  return scalar;
}
