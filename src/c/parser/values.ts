// The types of expressions. The parser works out each operand's C type and emits ops that name it;
// the core does the arithmetic. A pointer is an integer of its width, which is all that the old
// idiom for `offsetof` needs.

import { Builtin, NONE, OpCode } from '../../../assembly/schema';
import { pointerBitsIn } from '../address-spaces';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, type CType, type Member, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import type { Parser } from './parser';

/** An expression whose ops have been emitted. They leave one number on the core's stack. */
export interface Value {
  type: CType;
  /** Whether that number is the address of an object of the type. */
  isObject?: boolean;
  /** For an object. */
  qualifiers?: Qualifier;
  member?: Member;
  /** For a variable. */
  attributes?: readonly Attribute[];
  /** For a floating constant, which a cast can make an integer. */
  floating?: number;
}

export function typedValue({ unit }: Parser, builtin: Builtin): Value {
  return { type: unit.types.builtin(builtin) };
}

export function pushInteger({ unit: { core } }: Parser, value: bigint, position: number): void {
  if (value >= 0n && value <= 0x7fffffffn) core.addOp(OpCode.Small, Number(value), position);
  else core.addOp(OpCode.Literal, core.addLiteral(value), position);
}

export function pushNotConstant({ unit }: Parser, position: number): void {
  unit.core.addOp(OpCode.NotConstant, NONE, position);
}

/** Pushes a size or an alignment in bytes. To GNU C those of `void` and of a function are 1. */
export function pushLayoutFact({ unit }: Parser, code: OpCode, type: CType, position: number): void {
  const { core, types } = unit;
  const hasNoLayout = type.plain.sort === Sort.Void || (type.plain.sort === Sort.Function && code === OpCode.SizeBits);
  const row = hasNoLayout ? Builtin.Char : types.rowOf(type, position);
  if (code === OpCode.SizeBits && core.isFlexibleArray(row))
    throw new Failure(position, cProblems.incomplete('an array without a length'));
  core.addOp(code, row, position);
  core.addOp(OpCode.ToBytes, NONE, position);
}

/** The built-in integer that holds the type's values, or NONE. */
export function integerOf(unit: Unit, type: CType): number {
  const { sort, row } = type.plain;
  if (type.cause !== undefined) throw type.cause;
  unit.noteDoubt(type.doubt);
  if (sort === Sort.Pointer) return pointerBitsIn(type.plain.innerQualifiers) === NONE ? unit.sizeType.row : NONE;
  return (sort === Sort.Integer || sort === Sort.Enum) && row !== NONE ? unit.core.integerType(row) : NONE;
}

export function fitsIn({ core }: Unit, operand: number, integer: Builtin): boolean {
  if (operand >= 0 && operand <= 1) return true;
  const value = core.value(operand);
  const bits = integer === Builtin.Bool ? 1 : core.sizeBits(integer);
  return (core.isSigned(integer) ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value;
}

/** Turns an object into its value. Only an array or a function has one that is known: its address. */
export function loaded(parser: Parser, value: Value, position: number): Value {
  if (!value.isObject) return value;
  const { types } = parser.unit;
  const { sort, inner } = value.type.plain;
  if (sort === Sort.Array && inner !== undefined)
    return { type: types.pointerTo(inner, value.qualifiers ?? Qualifier.None, position) };
  if (sort === Sort.Function) return { type: types.pointerTo(value.type, Qualifier.None, position) };
  pushNotConstant(parser, position);
  const width = value.member === undefined ? NONE : parser.unit.core.fieldWidth(value.member.field);
  const isNarrow = width >= 0 && width < parser.unit.core.sizeBits(Builtin.Int);
  return { type: isNarrow ? types.builtin(Builtin.Int) : value.type };
}

/** The integer promotions. The schema lists the integers by rank, each signed one just before its unsigned twin. */
export function promoted(parser: Parser, integer: Builtin): Builtin {
  const { core } = parser.unit;
  const least = parser.inDirective ? Builtin.LongLong : Builtin.Int;
  if (integer >= least) return integer;
  const staysUnsigned =
    !core.isSigned(integer) &&
    (core.sizeBits(integer) === core.sizeBits(least) || (parser.inDirective && integer >= Builtin.Int));
  return least + Number(staysUnsigned);
}

/** AVR's 24-bit integers come between its `int` and its `long`. */
function rank(integer: Builtin): number {
  return integer < Builtin.I24 ? integer : Builtin.UnsignedInt + (integer - Builtin.I24 + 1) / 3;
}

/** The usual arithmetic conversions. */
export function commonType(parser: Parser, left: CType, right: CType, position: number): CType {
  const { unit } = parser;
  const { core } = unit;
  const integers = [integerOf(unit, left), integerOf(unit, right)];
  if (integers.includes(NONE)) {
    const [first, second] = [left.plain, right.plain].filter((_, index) => integers[index] === NONE);
    if (first === second || (first.sort === Sort.Floating && second === undefined)) return first;
    if (first.sort === Sort.Floating && second.sort === Sort.Floating)
      return core.sizeBits(first.row) > core.sizeBits(second.row) ? first : second;
    throw new Failure(position, cProblems.unsupported('this operator on these types'));
  }
  const [first, second] = integers.map((integer) => promoted(parser, integer));
  const [low, high] = rank(first) < rank(second) ? [first, second] : [second, first];
  const needsUnsigned = core.isSigned(high) && !core.isSigned(low) && core.sizeBits(low) === core.sizeBits(high);
  return unit.types.builtin(high + Number(needsUnsigned));
}

/** The argument for a Cast op. Where the type is no integer the op is never reached, so any will do. */
export function castArgument(unit: Unit, type: CType): Builtin {
  const integer = integerOf(unit, type);
  return integer === NONE ? Builtin.Int : integer;
}
