// Integers of any width, at any bit, in either order.

import { describeValue, Misfit, refuseValue } from './misfit';
import type { IntegerPlan } from './plan';

export const MAX_NUMBER_BITS = 53;
/** So many bytes make a whole that a number holds exactly. */
const MAX_NUMBER_BYTES = 6;

/** How many bits are below it, when its bytes are read as one number. */
export function shiftOf({ little, size, bits, firstBit }: IntegerPlan): number {
  return little ? firstBit : size * 8 - firstBit - bits;
}

function readSmall(data: DataView, at: number, size: number, little: boolean): number {
  let whole = 0;
  for (let index = 0; index < size; index++)
    whole = whole * 256 + data.getUint8(at + (little ? size - 1 - index : index));
  return whole;
}

// Long ones go through hex digits, since shifting a byte at a time takes quadratic time.

export function readWhole(data: DataView, at: number, size: number, little: boolean): bigint {
  if (size <= MAX_NUMBER_BYTES) return BigInt(readSmall(data, at, size, little));
  if (size === 8) return data.getBigUint64(at, little);
  let digits = '0x';
  for (let index = 0; index < size; index++)
    digits += (data.getUint8(at + (little ? size - 1 - index : index)) + 256).toString(16).slice(1);
  return BigInt(digits);
}

export function writeWhole(data: DataView, at: number, size: number, little: boolean, whole: bigint): void {
  const digits = whole.toString(16).padStart(size * 2, '0');
  for (let index = 0; index < size; index++)
    data.setUint8(
      at + (little ? size - 1 - index : index),
      Number.parseInt(digits.slice(index * 2, index * 2 + 2), 16),
    );
}

export function readInteger(plan: IntegerPlan, data: DataView, at: number): number | bigint {
  const { size, little, valueBits, kind } = plan;
  if (size <= 4) {
    const atTop = readSmall(data, at, size, little) << (32 - shiftOf(plan) - valueBits);
    return kind === 'signed' ? atTop >> (32 - valueBits) : atTop >>> (32 - valueBits);
  }
  if (size <= MAX_NUMBER_BYTES) {
    const range = 2 ** valueBits;
    const value = Math.floor(readSmall(data, at, size, little) / 2 ** shiftOf(plan)) % range;
    return kind === 'signed' && value >= range / 2 ? value - range : value;
  }
  const whole = readWhole(data, at, size, little) >> BigInt(shiftOf(plan));
  const value = kind === 'signed' ? BigInt.asIntN(valueBits, whole) : BigInt.asUintN(valueBits, whole);
  return valueBits > MAX_NUMBER_BITS ? value : Number(value);
}

/** The bits round it stay as they are. */
export function writeInteger(plan: IntegerPlan, data: DataView, at: number, value: number | bigint): void {
  const { size, little, bits } = plan;
  if (size > MAX_NUMBER_BYTES) {
    const shift = BigInt(shiftOf(plan));
    const others = readWhole(data, at, size, little) & ~(BigInt.asUintN(bits, -1n) << shift);
    writeWhole(data, at, size, little, others | (BigInt.asUintN(bits, BigInt(value)) << shift));
    return;
  }
  const range = 2 ** bits;
  const unit = 2 ** shiftOf(plan);
  let whole = readSmall(data, at, size, little);
  whole += (Number(value) + (value < 0 ? range : 0) - (Math.floor(whole / unit) % range)) * unit;
  for (let index = 0; index < size; index++, whole = Math.floor(whole / 256))
    data.setUint8(at + (little ? index : size - 1 - index), whole % 256);
}

export function checkedInteger(plan: IntegerPlan, given: unknown): number | bigint {
  const { kind, valueBits } = plan;
  if (kind === 'boolean')
    return typeof given === 'boolean' || given === 0 || given === 1 ? Number(given) : refuseValue(given, 'a boolean');
  const value = wholeNumberIn(plan, given);
  const isSigned = kind === 'signed';
  const magnitudeBits = valueBits - Number(isSigned);
  if (magnitudeBits < 1000) {
    const limit = 2 ** magnitudeBits;
    if (value < limit && value >= (isSigned ? -limit : 0)) return value;
  } else if (BigInt(value) >> BigInt(magnitudeBits) === (isSigned && value < 0 ? -1n : 0n)) return value;
  const most = (1n << BigInt(magnitudeBits)) - 1n;
  const range = valueBits > 128 ? '' : ` (${isSigned ? -most - 1n : 0} to ${most})`;
  throw new Misfit('does-not-fit', `${describeValue(given)} does not fit ${valueBits} ${kind} bits${range}`);
}

function wholeNumberIn({ valueBits, enumerators }: IntegerPlan, given: unknown): number | bigint {
  if (typeof given === 'bigint') return given;
  const isWide = valueBits > MAX_NUMBER_BITS;
  if (typeof given === 'number' && Number.isInteger(given)) {
    if (Number.isSafeInteger(given) || !isWide) return given;
    return refuseValue(given, 'exact, as it is past 2^53: give a bigint or a decimal string');
  }
  if (typeof given === 'string') {
    if (isWide && /^-?\d+$/.test(given)) return BigInt(given);
    const named: number | bigint | undefined = Object.getOwnPropertyDescriptor(enumerators ?? {}, given)?.value;
    if (named !== undefined) return named;
  }
  return refuseValue(given, enumerators === undefined ? 'a whole number' : 'a whole number or a member of the enum');
}
