// Floating-point arithmetic in software, since a target's `long double` is not the host's. A value is the bits of
// IEEE's binary128 without the sign, as an integer that is negated if the number is. Each result is rounded to the
// nearest in its own format, ties to even. One that would be infinite, subnormal or no number is a fault.

import { castTo } from './arithmetic';
import { reportFault } from './host';
import { Int128 } from './int128';
import { layoutOf, opAt } from './rows';
import { Builtin, Fault, NONE, OpCode } from './schema';

const SIGNIFICAND_BITS = 113;
const EXPONENT_BIAS = 16383;
/** Where the exponent starts in the high word. */
const EXPONENT_SHIFT: i64 = SIGNIFICAND_BITS - 1 - 64;
/** Bits kept below a significand while it is worked on. */
const GUARD_BITS = 12;

const scratch = changetype<Int128>(memory.data(16, 8));

export function applyFloatUnary(opRow: i32, value: Int128): void {
  const op = opAt(opRow);
  const negative = takeSign(value);
  if (op.code === OpCode.IntegerToFloat) pack(opRow, value, 0, negative);
  else if (op.code === OpCode.RoundFloat) pack(opRow, value, unpack(value), negative);
  else truncate(opRow, value, negative);
}

/** Leaves the result in `left`, and anything in `right`. */
export function applyFloatBinary(opRow: i32, left: Int128, right: Int128): void {
  const code = opAt(opRow).code;
  if (code === OpCode.ScaleToFloat) {
    pack(opRow, left, i32(right.low), false);
    return;
  }
  const leftNegative = takeSign(left);
  const rightNegative = takeSign(right) !== (code === OpCode.FloatSubtract);
  const leftExponent = unpack(left);
  const rightExponent = unpack(right);
  if (code === OpCode.FloatMultiply) {
    pack(opRow, left, leftExponent + rightExponent + multiply(left, right), leftNegative !== rightNegative);
  } else if (code === OpCode.FloatDivide) {
    if (right.isZero) reportFault(Fault.DivisionByZero, opRow, NONE);
    pack(opRow, left, leftExponent - rightExponent + divide(left, right), leftNegative !== rightNegative);
  } else {
    const exponent = max(leftExponent, rightExponent);
    align(left, exponent - leftExponent, leftNegative);
    align(right, exponent - rightExponent, rightNegative);
    left.add(right);
    pack(opRow, left, exponent - GUARD_BITS, takeSign(left));
  }
}

function takeSign(value: Int128): bool {
  const negative = value.isNegative;
  if (negative) value.negate();
  return negative;
}

/** Leaves the significand as an integer, and returns the power of two to multiply it by. */
function unpack(value: Int128): i32 {
  const biased = i32(value.high >> EXPONENT_SHIFT);
  if (biased !== 0) value.high -= i64(biased - 1) << EXPONENT_SHIFT;
  return biased - EXPONENT_BIAS - (SIGNIFICAND_BITS - 1);
}

/** Rounds `value` times 2 to the `exponent` to the op's format. */
function pack(opRow: i32, value: Int128, exponent: i32, negative: bool): void {
  if (value.isZero) return;
  const argument = opAt(opRow).argument;
  const precision = abs(argument);
  // Only the least integer is still negative here, and it is one bit longer than the rest.
  const bits = value.isNegative ? 128 : i32(value.magnitudeBits);
  scale(value, precision + 2 - bits);
  const rest = value.low & 3;
  if (rest !== 0 && argument < 0) reportFault(Fault.FloatInexact, opRow, NONE);
  value.shiftRight(2, false);
  scratch.setUnsigned(u64(rest === 3 || (rest === 2 && (value.low & 1) !== 0)));
  value.add(scratch);
  value.shiftLeft(SIGNIFICAND_BITS - precision);

  const top = exponent + bits - 1;
  const carried = i32(value.high >> (EXPONENT_SHIFT + 1));
  if (top + carried > largestExponent(precision) || top <= -largestExponent(precision))
    reportFault(Fault.FloatOutOfRange, opRow, NONE);
  // The significand's leading bit adds the missing one.
  value.high += i64(top + EXPONENT_BIAS - 1) << EXPONENT_SHIFT;
  if (negative) value.negate();
}

/** 106 bits are a pair of doubles. */
function largestExponent(precision: i32): i32 {
  if (precision === 24) return 127;
  return precision === 53 || precision === 106 ? 1023 : EXPONENT_BIAS;
}

/** Multiplies by a power of two. The lowest bit is set if any were lost, which is all that rounding needs of them. */
function scale(value: Int128, power: i32): void {
  if (power >= 0) {
    value.shiftLeft(power);
    return;
  }
  const count = u64(min(-power, 127));
  const losesBits = !value.isZero && value.trailingZeros < count;
  value.shiftRight(count, false);
  value.low |= u64(losesBits);
}

function align(value: Int128, distance: i32, negative: bool): void {
  scale(value, GUARD_BITS - distance);
  if (negative) value.negate();
}

/** Like `divide`, this returns the power of two that the result is still to be multiplied by. */
function multiply(left: Int128, right: Int128): i32 {
  scratch.copyFrom(left);
  scale(scratch, GUARD_BITS);
  left.setUnsigned(0);
  for (let step = 0; step < SIGNIFICAND_BITS; step++) {
    if ((right.low & 1) !== 0) left.add(scratch);
    right.shiftRight(1, false);
    scale(left, -1);
  }
  return SIGNIFICAND_BITS - GUARD_BITS;
}

function divide(left: Int128, right: Int128): i32 {
  const steps = SIGNIFICAND_BITS + GUARD_BITS;
  scratch.copyFrom(left);
  left.setUnsigned(0);
  for (let step = 0; step < steps; step++) {
    scale(left, 1);
    if (!scratch.isBelow(right, false)) {
      scratch.subtract(right);
      left.low |= 1;
    }
    scale(scratch, 1);
  }
  left.low |= u64(!scratch.isZero);
  return 1 - steps;
}

function truncate(opRow: i32, value: Int128, negative: bool): void {
  const type = opAt(opRow).argument;
  if (layoutOf(type).integer !== Builtin.Bool) {
    const exponent = unpack(value);
    if (exponent + SIGNIFICAND_BITS > 127) reportFault(Fault.FloatOutOfRange, opRow, NONE);
    if (exponent >= 0) scale(value, exponent);
    else value.shiftRight(min(-exponent, 127), false);
    if (negative) value.negate();
    scratch.copyFrom(value);
    castTo(scratch, type);
    if (!scratch.equals(value)) reportFault(Fault.FloatOutOfRange, opRow, NONE);
  }
  castTo(value, type);
}
