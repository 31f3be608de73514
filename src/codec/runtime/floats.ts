// The floating formats. Each is read to the nearest number and written to its own nearest value, with ties to even.

import { readWhole, writeWhole } from './integers';
import { describeValue, Misfit, refuseValue } from './misfit';
import type { FloatKind, FloatPlan } from './plan';

/** From the top: a sign, an exponent, `unusedBits` and a fraction. */
interface FloatLayout {
  exponentBits: number;
  unusedBits: number;
  fractionBits: number;
  /** Whether the fraction's top bit is the leading one, which the other formats imply. */
  storesLead: boolean;
  /** Whether the largest exponent means infinity and NaN. */
  hasSpecials: boolean;
}

function plainLayout(exponentBits: number, fractionBits: number): FloatLayout {
  return { exponentBits, unusedBits: 0, fractionBits, storesLead: false, hasSpecials: true };
}

const FLOAT_LAYOUTS: Readonly<Record<Exclude<FloatKind, 'binary32' | 'binary64' | 'double-double'>, FloatLayout>> = {
  binary16: plainLayout(5, 10),
  binary128: plainLayout(15, 112),
  bfloat16: plainLayout(8, 7),
  'arm-alternative-half': { ...plainLayout(5, 10), hasSpecials: false },
  'x87-extended': { ...plainLayout(15, 64), storesLead: true },
  'm68k-extended': { ...plainLayout(15, 64), storesLead: true, unusedBits: 16 },
};

function signBitOf({ exponentBits, unusedBits, fractionBits }: FloatLayout): number {
  return exponentBits + unusedBits + fractionBits;
}

/** `whole / 2 ** shift`, rounded. */
function roundedShift(whole: bigint, shift: number): bigint {
  if (shift <= 0) return whole << BigInt(-shift);
  const kept = whole >> BigInt(shift);
  const twiceRest = (whole - (kept << BigInt(shift))) << 1n;
  const unit = 1n << BigInt(shift);
  return twiceRest > unit || (twiceRest === unit && (kept & 1n) === 1n) ? kept + 1n : kept;
}

function nearestNumber(significand: bigint, exponent: number): number {
  if (significand === 0n) return 0;
  const lowest = Math.max(exponent + significand.toString(2).length - 53, -1074);
  // In two steps, since some engines lose the smallest powers of two.
  const half = Math.trunc(lowest / 2);
  return Number(roundedShift(significand, lowest - exponent)) * 2 ** half * 2 ** (lowest - half);
}

export function readFloat({ format, little }: FloatPlan, data: DataView, at: number): number {
  if (format === 'binary32') return data.getFloat32(at, little);
  if (format === 'binary64') return data.getFloat64(at, little);
  if (format === 'double-double') {
    const [high, low] = [data.getFloat64(at, little), data.getFloat64(at + 8, little)];
    return low === 0 || !Number.isFinite(high) ? high : high + low;
  }
  const layout = FLOAT_LAYOUTS[format];
  const { exponentBits, unusedBits, fractionBits, storesLead, hasSpecials } = layout;
  const whole = readWhole(data, at, (signBitOf(layout) + 1) / 8, little);
  const sign = whole >> BigInt(signBitOf(layout)) === 0n ? 1 : -1;
  const stored = Number(BigInt.asUintN(exponentBits, whole >> BigInt(unusedBits + fractionBits)));
  const pointBits = fractionBits - Number(storesLead);
  // The processor takes no such number without its leading one.
  if (format === 'x87-extended' && stored !== 0 && ((whole >> 63n) & 1n) === 0n) return Number.NaN;
  if (hasSpecials && stored === 2 ** exponentBits - 1)
    return BigInt.asUintN(pointBits, whole) === 0n ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  const lead = storesLead || stored === 0 ? 0n : 1n << BigInt(pointBits);
  const exponent = Math.max(stored, 1) - (2 ** (exponentBits - 1) - 1) - pointBits;
  return sign * nearestNumber(BigInt.asUintN(fractionBits, whole) | lead, exponent);
}

const doubleBits = new DataView(new ArrayBuffer(8));

/** Its stored exponent and its significand with the leading one, or undefined if the format cannot reach it. */
function floatParts(layout: FloatLayout, magnitude: number): [stored: number, significand: bigint] | undefined {
  const { exponentBits, fractionBits, storesLead, hasSpecials } = layout;
  const pointBits = fractionBits - Number(storesLead);
  const largest = 2 ** exponentBits - 1;
  if (magnitude === 0) return [0, 0n];
  // Motorola's infinity is written without its leading one.
  if (magnitude === Number.POSITIVE_INFINITY && layout.unusedBits > 0) return [largest, 0n];
  if (!Number.isFinite(magnitude))
    return hasSpecials ? [largest, (Number.isNaN(magnitude) ? 3n : 2n) << BigInt(pointBits - 1)] : undefined;
  doubleBits.setFloat64(0, magnitude);
  const doubleStored = doubleBits.getUint16(0) >> 4;
  const whole = BigInt.asUintN(52, doubleBits.getBigUint64(0)) | (doubleStored === 0 ? 0n : 1n << 52n);
  const exponent = Math.max(doubleStored, 1) - 1075;
  const bias = 2 ** (exponentBits - 1) - 1;
  const top = Math.max(exponent + whole.toString(2).length - 1, 1 - bias);
  const rounded = roundedShift(whole, top - pointBits - exponent);
  // 0 for a subnormal value, and 2 where rounding has carried.
  const lead = Number(rounded >> BigInt(pointBits));
  const stored = top + bias + lead - 1;
  return stored > largest - Number(hasSpecials) ? undefined : [stored, lead === 2 ? rounded >> 1n : rounded];
}

export function writeFloat({ format, little }: FloatPlan, data: DataView, at: number, value: number): void {
  const tooLarge = (): Misfit => new Misfit('does-not-fit', `${describeValue(value)} does not fit ${format}`);
  if (format === 'binary32') {
    if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) throw tooLarge();
    data.setFloat32(at, value, little);
  } else if (format === 'binary64' || format === 'double-double') {
    data.setFloat64(at, value, little);
    if (format === 'double-double') data.setFloat64(at + 8, 0);
  } else {
    const layout = FLOAT_LAYOUTS[format];
    const parts = floatParts(layout, Math.abs(value));
    if (parts === undefined) throw tooLarge();
    const { unusedBits, fractionBits } = layout;
    const sign = value < 0 || Object.is(value, -0) ? 1n << BigInt(signBitOf(layout)) : 0n;
    const whole =
      sign | (BigInt(parts[0]) << BigInt(unusedBits + fractionBits)) | BigInt.asUintN(fractionBits, parts[1]);
    writeWhole(data, at, (signBitOf(layout) + 1) / 8, little, whole);
  }
}

/** JSON has only strings for the values that are not finite. */
export function checkedFloat(given: unknown): number {
  if (typeof given === 'number') return given;
  return given === 'NaN' || given === 'Infinity' || given === '-Infinity'
    ? Number(given)
    : refuseValue(given, 'a number');
}
