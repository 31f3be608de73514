// A plan says where a type's values are in its bytes. Sizes and offsets count bytes.

import type { Span, Trail } from './span';

export type Plan = IntegerPlan | FloatPlan | ArrayPlan | RecordPlan;

interface AnyPlan {
  readonly size: number;
  /** About how many words of memory its decoded value takes. */
  readonly weight: number;
  /** Whether it ends in a flexible array. The functions that take a `count` give that array so many elements. */
  readonly isOpen: boolean;
}

export type Enumerators = Readonly<Record<string, number | bigint>>;

/** Its `size` is that of the bytes which it touches. */
export interface IntegerPlan extends AnyPlan {
  readonly kind: 'signed' | 'unsigned' | 'boolean';
  readonly little: boolean;
  readonly bits: number;
  /** How many bits of its first byte come before it. */
  readonly firstBit: number;
  /** Fewer than `bits` only in a `_BitInt`. */
  readonly valueBits: number;
  readonly enumerators: Enumerators | undefined;
}

export type FloatKind =
  | 'binary16'
  | 'binary32'
  | 'binary64'
  | 'binary128'
  | 'bfloat16'
  | 'arm-alternative-half'
  | 'x87-extended'
  | 'm68k-extended'
  | 'double-double';

export interface FloatPlan extends AnyPlan {
  readonly kind: 'float';
  readonly format: FloatKind;
  readonly little: boolean;
}

/** Generated code, which does for one plan what the general code does for any. */
export interface FastLanes {
  read?: (data: DataView, at: number, count: number) => unknown;
  /** Returns false at anything unusual, and the general code starts again. */
  write?: (data: DataView, at: number, value: unknown) => boolean;
  View?: new (span: Span, at: number, trail: Trail) => object;
}

export interface ArrayPlan extends AnyPlan {
  readonly kind: 'array';
  readonly element: Plan;
  readonly length: number;
  /** Both of the last two are arrays of `char`, and take a string. Only the last is decoded to one. */
  readonly form: 'elements' | 'chars' | 'string';
  readonly lanes: FastLanes;
}

export interface Member<Name = string | null> {
  /** Null for an anonymous record. */
  readonly name: Name;
  readonly offset: number;
  readonly plan: Plan;
}

export type Field = Member<string>;

export interface RecordPlan extends AnyPlan {
  readonly kind: 'struct' | 'union';
  readonly members: readonly Member[];
  /** With those of its anonymous members in their place. */
  readonly fields: readonly Field[];
  readonly names: ReadonlySet<string>;
  /** A copy of it has each name as its own key, so that assigning to `__proto__` is harmless. */
  readonly blank: Readonly<Record<string, unknown>>;
  /** The field that is, or ends in, the flexible array. */
  readonly tail: Field | undefined;
  readonly lanes: FastLanes;
}

/** An object or an array, before its contents. */
const HOLDER_WEIGHT = 8;

export function integerPlan(
  kind: IntegerPlan['kind'],
  bits: number,
  little: boolean,
  firstBit: number = 0,
  valueBits: number = bits,
  enumerators: Enumerators | undefined = undefined,
): IntegerPlan {
  const size = Math.ceil((firstBit + bits) / 8);
  return { kind, size, weight: 1, isOpen: false, little, bits, firstBit, valueBits, enumerators };
}

export function floatPlan(format: FloatKind, size: number, little: boolean): FloatPlan {
  return { kind: 'float', size, weight: 1, isOpen: false, format, little };
}

/** Older C writes a flexible array with a length of 0, so the two are one here. */
export function arrayPlan(element: Plan, length: number, size: number, form: ArrayPlan['form']): ArrayPlan {
  const weight = HOLDER_WEIGHT + length * element.weight;
  return { kind: 'array', size, weight, isOpen: length === 0, element, length, form, lanes: {} };
}

export function recordPlan(
  kind: RecordPlan['kind'],
  size: number,
  parts: readonly (readonly [name: string | null, offset: number, plan: Plan])[],
): RecordPlan {
  const members = parts.map(([name, offset, plan]) => ({ name, offset, plan }));
  const fields = members.flatMap(({ name, offset, plan }): Field[] => {
    if (name !== null) return [{ name, offset, plan }];
    return 'fields' in plan ? plan.fields.map((field) => ({ ...field, offset: offset + field.offset })) : [];
  });
  const weight = fields.reduce((sum, { plan }) => sum + plan.weight, HOLDER_WEIGHT);
  const isOpen = kind === 'struct' && members[members.length - 1]?.plan.isOpen === true;
  const names = new Set(fields.map(({ name }) => name));
  const tail = isOpen ? fields[fields.length - 1] : undefined;
  const blank = Object.fromEntries(fields.map(({ name }) => [name, undefined]));
  return { kind, size, weight, isOpen, members, fields, names, blank, tail, lanes: {} };
}

/** Whether it decodes to one value, so that a view of it needs a field to hold that. */
export function isLone(plan: Plan): boolean {
  return !('lanes' in plan) || (plan.kind === 'array' && plan.form === 'string');
}

/** The size with `count` elements in its flexible array, which may start in the padding at its end. */
export function extentOf(plan: Plan, count: number): number {
  if (plan.kind === 'array' && plan.isOpen) return count * plan.element.size;
  const tail = 'tail' in plan ? plan.tail : undefined;
  return tail === undefined ? plan.size : Math.max(plan.size, tail.offset + extentOf(tail.plan, count));
}
