// Two's complement 128-bit arithmetic, in place. Each operation wraps round, and those that can
// overflow as signed numbers say whether they did.

const HALF_MASK: u64 = 0xffffffff;

@unmanaged
export class Int128 {
  low: u64;
  high: i64;

  @inline get isZero(): bool {
    return (this.low | u64(this.high)) === 0;
  }

  @inline get isNegative(): bool {
    return this.high < 0;
  }

  @inline get fitsU64(): bool {
    return this.high === 0;
  }

  @inline setUnsigned(value: u64): void {
    this.low = value;
    this.high = 0;
  }

  @inline copyFrom(other: Int128): void {
    this.low = other.low;
    this.high = other.high;
  }

  equals(other: Int128): bool {
    return this.low === other.low && this.high === other.high;
  }

  isBelow(other: Int128, signed: bool): bool {
    if (this.high === other.high) return this.low < other.low;
    return signed ? this.high < other.high : u64(this.high) < u64(other.high);
  }

  /** The bits that the value needs, not counting a sign bit. */
  get magnitudeBits(): u64 {
    const sign = this.high >> 63;
    const high = u64(this.high ^ sign);
    return high !== 0 ? 128 - clz(high) : 64 - clz(this.low ^ u64(sign));
  }

  get trailingZeros(): u64 {
    return this.low !== 0 ? ctz(this.low) : 64 + ctz(u64(this.high));
  }

  complement(): void {
    this.low = ~this.low;
    this.high = ~this.high;
  }

  negate(): bool {
    const wasNegative = this.isNegative;
    this.high = ~this.high + i64(this.low === 0);
    this.low = 0 - this.low;
    return wasNegative && this.isNegative;
  }

  add(other: Int128): bool {
    const low = this.low + other.low;
    const high = this.high + other.high + i64(low < this.low);
    const overflowed = ((this.high ^ high) & (other.high ^ high)) < 0;
    this.low = low;
    this.high = high;
    return overflowed;
  }

  subtract(other: Int128): bool {
    const high = this.high - other.high - i64(this.low < other.low);
    const overflowed = ((this.high ^ other.high) & (this.high ^ high)) < 0;
    this.low -= other.low;
    this.high = high;
    return overflowed;
  }

  /** Leaves `other` changed. */
  multiply(other: Int128): bool {
    const negative = this.isNegative !== other.isNegative;
    if (this.isNegative) this.negate();
    if (other.isNegative) other.negate();

    const carry = highProduct(this.low, other.low);
    const cross = u64(this.high) * other.low + this.low * u64(other.high);
    const overflowed =
      (this.high !== 0 && other.high !== 0) ||
      highProduct(u64(this.high), other.low) !== 0 ||
      highProduct(this.low, u64(other.high)) !== 0 ||
      carry + cross < carry;
    this.low *= other.low;
    this.high = i64(carry + cross);

    if (negative) this.negate();
    return overflowed || (!this.isZero && this.isNegative !== negative);
  }

  /** Truncates toward zero, and leaves the remainder in `divisor`, which must not be zero. */
  divide(divisor: Int128, signed: bool): bool {
    const dividendNegative = signed && this.isNegative;
    const divisorNegative = signed && divisor.isNegative;
    if (dividendNegative) this.negate();
    if (divisorNegative) divisor.negate();
    this.divideUnsigned(divisor);
    if (dividendNegative) divisor.negate();
    if (dividendNegative === divisorNegative) return this.isNegative;
    this.negate();
    return false;
  }

  private divideUnsigned(divisor: Int128): void {
    if (this.fitsU64 && divisor.fitsU64) {
      const rest = this.low % divisor.low;
      this.low /= divisor.low;
      divisor.low = rest;
      return;
    }
    // Long division: the dividend's bits move up into the remainder as the quotient's come in below.
    const remainder = changetype<Int128>(memory.data(16, 8));
    remainder.setUnsigned(0);
    for (let step = 0; step < 128; step++) {
      const carried = remainder.isNegative;
      remainder.shiftLeft(1);
      remainder.low |= u64(this.isNegative);
      this.shiftLeft(1);
      if (carried || !remainder.isBelow(divisor, false)) {
        remainder.subtract(divisor);
        this.low |= 1;
      }
    }
    divisor.copyFrom(remainder);
  }

  /** `count` is below 128. */
  shiftLeft(count: u64): bool {
    const overflowed = !this.isZero && this.magnitudeBits + count > 127;
    if (count >= 64) {
      this.high = i64(this.low << (count - 64));
      this.low = 0;
    } else if (count !== 0) {
      this.high = (this.high << count) | i64(this.low >> (64 - count));
      this.low <<= count;
    }
    return overflowed;
  }

  /** `count` is below 128. */
  shiftRight(count: u64, signed: bool): void {
    const high = this.high;
    if (count >= 64) {
      this.low = signed ? u64(high >> (count - 64)) : u64(high) >> (count - 64);
      this.high = signed ? high >> 63 : 0;
    } else if (count !== 0) {
      this.low = (this.low >> count) | (u64(high) << (64 - count));
      this.high = signed ? high >> count : high >>> count;
    }
  }

  /** Keeps the lowest `bits` bits, and extends them again. */
  wrap(bits: u64, signed: bool): void {
    if (bits >= 128) return;
    this.shiftLeft(128 - bits);
    this.shiftRight(128 - bits, signed);
  }
}

/** The upper half of a 64 by 64-bit product. */
export function highProduct(a: u64, b: u64): u64 {
  const lowTimesLow = (a & HALF_MASK) * (b & HALF_MASK);
  const highTimesLow = (a >> 32) * (b & HALF_MASK) + (lowTimesLow >> 32);
  const lowTimesHigh = (a & HALF_MASK) * (b >> 32) + (highTimesLow & HALF_MASK);
  return (a >> 32) * (b >> 32) + (highTimesLow >> 32) + (lowTimesHigh >> 32);
}
