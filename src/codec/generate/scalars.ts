// Code that reads or writes one scalar with DataView's own methods, as one would by hand.

import { MAX_NUMBER_BITS, shiftOf } from '../runtime/integers';
import type { FloatPlan, IntegerPlan } from '../runtime/plan';

/** Both are code: a DataView, and an offset to which `offset` is added. */
export interface Spot {
  data: string;
  at: string;
  offset: number;
}

export function addressOf({ at, offset }: Spot, more: number = 0): string {
  return offset + more === 0 ? at : `${at} + ${offset + more}`;
}

function call(spot: Spot, more: number, method: string, little: boolean, value?: string): string {
  const order = little && !method.endsWith('8') ? ', true' : '';
  return `${spot.data}.${method}(${addressOf(spot, more)}${value === undefined ? '' : `, ${value}`}${order})`;
}

/** The end of the name of the methods that fit it exactly. */
function methodOf(plan: IntegerPlan | FloatPlan): string | undefined {
  if (plan.kind === 'float')
    return plan.format === 'binary32' ? 'Float32' : plan.format === 'binary64' ? 'Float64' : undefined;
  const { bits, valueBits, firstBit, kind } = plan;
  if (firstBit !== 0 || valueBits !== bits || ![8, 16, 32, 64].includes(bits)) return undefined;
  return `${bits === 64 ? 'Big' : ''}${kind === 'signed' ? 'Int' : 'Uint'}${bits}`;
}

/** One to four bytes, as one unsigned number. */
function word(spot: Spot, start: number, size: number, little: boolean): string {
  if (size !== 3) return call(spot, start, `getUint${size * 8}`, little);
  const [low, high] = little ? [start, start + 2] : [start + 1, start];
  return `(${word(spot, low, 2, little)} | ${word(spot, high, 1, little)} << 16)`;
}

function bitsOf(code: string, shift: number, bits: number, isSigned: boolean): string {
  if (isSigned) return `(${code} << ${32 - shift - bits} >> ${32 - bits})`;
  return bits === 32 ? code : `(${code}${shift === 0 ? '' : ` >>> ${shift}`} & ${2 ** bits - 1})`;
}

function integerReading(plan: IntegerPlan, spot: Spot): string | undefined {
  const { size, little, valueBits, bits } = plan;
  const [shift, isSigned] = [shiftOf(plan), plan.kind === 'signed'];
  if (size <= 4) return bitsOf(word(spot, 0, size, little), shift, valueBits, isSigned);
  if (valueBits !== bits || bits > MAX_NUMBER_BITS) return undefined;
  const low = word(spot, little ? 0 : size - 4, 4, little);
  const high = bitsOf(word(spot, little ? 4 : 0, size - 4, little), 0, bits + shift - 32, isSigned);
  return `(${high} * ${2 ** (32 - shift)} + (${low} >>> ${shift}))`;
}

/** Undefined for what only the general code reads. */
export function scalarReading(plan: IntegerPlan | FloatPlan, spot: Spot): string | undefined {
  const method = methodOf(plan);
  if (method !== undefined && plan.kind !== 'boolean') return call(spot, 0, `get${method}`, plan.little);
  const code = plan.kind === 'float' ? undefined : integerReading(plan, spot);
  return code !== undefined && plan.kind === 'boolean' ? `${code} !== 0` : code;
}

/** A condition under which `value` surely fits, and is of the type that decoding gives. */
export function scalarTest(plan: IntegerPlan | FloatPlan, value: string): string | undefined {
  const isNumber = `typeof ${value} === 'number'`;
  if (plan.kind === 'float') {
    if (plan.format === 'binary32') return `${isNumber} && Math.abs(${value}) < 3.4e38`;
    return plan.format === 'binary64' ? isNumber : undefined;
  }
  const { kind, valueBits } = plan;
  const isSigned = kind === 'signed';
  if (kind === 'boolean') return `typeof ${value} === 'boolean'`;
  if (valueBits > MAX_NUMBER_BITS)
    return `typeof ${value} === 'bigint' && BigInt.as${isSigned ? 'Int' : 'Uint'}N(${valueBits}, ${value}) === ${value}`;
  if (valueBits <= 32)
    return `${isNumber} && ${value} << ${32 - valueBits} ${isSigned ? '>>' : '>>>'} ${32 - valueBits} === ${value}`;
  const limit = 2 ** (valueBits - Number(isSigned));
  return `${isNumber} && Number.isInteger(${value}) && ${value} >= ${isSigned ? -limit : 0} && ${value} < ${limit}`;
}

/** For a value that has passed its test. `nameOfPlan` is called only if the code needs that. */
export function scalarWriting(
  plan: IntegerPlan | FloatPlan,
  spot: Spot,
  given: string,
  nameOfPlan: () => string,
): string {
  const value = plan.kind === 'boolean' ? `Number(${given})` : given;
  const method = methodOf(plan);
  if (plan.kind === 'float' || (method !== undefined && plan.kind !== 'boolean'))
    return call(spot, 0, `set${method}`, plan.little, value);
  const { size, little, bits } = plan;
  if (size === 3 || size > 4) return `writeInteger(${nameOfPlan()}, ${spot.data}, ${addressOf(spot)}, ${value})`;
  const shift = shiftOf(plan);
  const mask = (2 ** bits - 1) * 2 ** shift;
  const merged = `${word(spot, 0, size, little)} & ~${mask} | ${value} << ${shift} & ${mask}`;
  return call(spot, 0, `setUint${size * 8}`, little, bits === size * 8 ? value : merged);
}
