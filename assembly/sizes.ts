// Arithmetic on sizes and offsets in bits. Whatever does not fit 64 bits is a fault, never a wrap.

import { reportFault } from './host';
import { highProduct } from './int128';
import { Fault, NONE } from './schema';

export const BYTE_BITS: u64 = 8;

/** A cap that caps nothing. */
export const NO_CAP: u64 = u64.MAX_VALUE;

let measuredType = NONE;

/** Names the type that an overflow from now on is reported against. */
export function startMeasuring(type: i32): void {
  measuredType = type;
}

export function addBits(a: u64, b: u64): u64 {
  const sum = a + b;
  if (sum < a) reportFault(Fault.TypeTooLarge, measuredType, NONE);
  return sum;
}

export function multiplyBits(bits: u64, count: u64): u64 {
  if (highProduct(bits, count) !== 0) reportFault(Fault.TypeTooLarge, measuredType, NONE);
  return bits * count;
}

export function alignDown(bits: u64, alignBits: u64): u64 {
  return bits & ~(alignBits - 1);
}

export function alignUp(bits: u64, alignBits: u64): u64 {
  return alignDown(addBits(bits, alignBits - 1), alignBits);
}

export function isPowerOfTwo(value: u64): bool {
  return popcnt(value) === 1;
}

export function nextPowerOfTwo(value: u64): u64 {
  return value <= 1 ? 1 : u64(1) << (64 - clz(value - 1));
}

/** The largest alignment that an offset has; NO_CAP for 0. */
export function alignmentOf(offsetBits: u64): u64 {
  return offsetBits === 0 ? NO_CAP : offsetBits & (0 - offsetBits);
}
