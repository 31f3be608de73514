// The operators, for both languages. An op without a type is exact and faults on overflow; an op
// with a C type wraps round in it.

import { isSigned } from './builtins';
import { reportFault } from './host';
import { Int128 } from './int128';
import { layoutOf, opAt } from './rows';
import { Builtin, Fault, NONE, OpCode } from './schema';

export function castTo(value: Int128, type: i32): void {
  const layout = layoutOf(type);
  if (layout.integer === Builtin.Bool) value.setUnsigned(u64(!value.isZero));
  else value.wrap(layout.sizeBits, isSigned(layout.integer));
}

export function applyUnary(opRow: i32, value: Int128): void {
  let overflowed = false;
  if (opAt(opRow).code === OpCode.Negate) overflowed = value.negate();
  else value.complement();
  settle(opRow, value, overflowed);
}

/** Leaves the result in `left`, and anything in `right`. */
export function applyBinary(opRow: i32, left: Int128, right: Int128): void {
  const op = opAt(opRow);
  const signed = op.argument === NONE || isSigned(layoutOf(op.argument).integer);
  let overflowed = false;
  switch (op.code) {
    case OpCode.Add:
      overflowed = left.add(right);
      break;
    case OpCode.Subtract:
      overflowed = left.subtract(right);
      break;
    case OpCode.Multiply:
      overflowed = left.multiply(right);
      break;
    case OpCode.Divide:
      if (right.isZero) reportFault(Fault.DivisionByZero, opRow, NONE);
      overflowed = left.divide(right, signed);
      break;
    case OpCode.Remainder:
      if (right.isZero) reportFault(Fault.DivisionByZero, opRow, NONE);
      left.divide(right, signed);
      left.copyFrom(right);
      break;
    case OpCode.ShiftLeft:
      overflowed = left.shiftLeft(shiftCount(opRow, right));
      break;
    case OpCode.ShiftRight:
      left.shiftRight(shiftCount(opRow, right), signed);
      break;
    case OpCode.BitAnd:
      left.low &= right.low;
      left.high &= right.high;
      break;
    case OpCode.BitXor:
      left.low ^= right.low;
      left.high ^= right.high;
      break;
    case OpCode.BitOr:
      left.low |= right.low;
      left.high |= right.high;
      break;
    default:
      left.setUnsigned(u64(compare(op.code, left, right, signed)));
  }
  settle(opRow, left, overflowed);
}

function compare(code: OpCode, left: Int128, right: Int128, signed: bool): bool {
  switch (code) {
    case OpCode.Less:
      return left.isBelow(right, signed);
    case OpCode.LessOrEqual:
      return !right.isBelow(left, signed);
    case OpCode.Greater:
      return right.isBelow(left, signed);
    case OpCode.GreaterOrEqual:
      return !left.isBelow(right, signed);
    case OpCode.Equal:
      return left.equals(right);
    default:
      return !left.equals(right);
  }
}

function shiftCount(opRow: i32, count: Int128): u64 {
  const type = opAt(opRow).argument;
  const widthBits: u64 = type === NONE ? 128 : layoutOf(type).sizeBits;
  if (!count.fitsU64 || count.low >= widthBits) reportFault(Fault.ShiftOutOfRange, opRow, NONE);
  return count.low;
}

function settle(opRow: i32, result: Int128, overflowed: bool): void {
  const type = opAt(opRow).argument;
  if (type !== NONE) castTo(result, type);
  else if (overflowed) reportFault(Fault.Overflow, opRow, NONE);
}
