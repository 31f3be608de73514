// The types of expressions. The parser works out each operand's C type and emits ops that name it;
// the core does the arithmetic. A pointer is an integer of its width, which is all that the old
// idiom for `offsetof` needs.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { pointerBitsIn } from '../address-spaces';
import { cProblems } from '../problems';
import type { Member } from '../record-tables';
import { Failure } from '../reporter';
import { type Attribute, type Contents, type CType, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { Liberty, type Parser } from './parser';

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
  /** For an object whose value the compiler knows. */
  known?: Known;
  /** Whether it is a floating constant as it is written, which a cast makes an integer constant. */
  isFloatingLiteral?: boolean;
  /** The code units of a string literal, without the closing zero. */
  units?: readonly number[];
  isNullPointer?: boolean;
  /** Whether no compiler could know it. Of other values that we do not know, a compiler may know some. */
  varies?: boolean;
}

/** A part of an object with known contents. */
export interface Known {
  contents: Contents;
  path: readonly number[];
  /** Where the ops for its address start. Its value takes their place. */
  firstOp: number;
  /** The parser's, before the object was named. */
  liberties: Liberty;
}

export function knownObject({ unit, liberties }: Parser, contents: Contents | undefined): Known | undefined {
  return contents && { contents, path: [], firstOp: unit.core.opCount, liberties };
}

export function partOf(known: Known | undefined, ...steps: number[]): Known | undefined {
  return known && { ...known, path: [...known.path, ...steps] };
}

export function typedValue({ unit }: Parser, builtin: Builtin): Value {
  return { type: unit.types.builtin(builtin) };
}

export function pushInteger({ unit: { core } }: Parser, value: bigint, position: number): void {
  if (value >= 0n && value <= 0x7fffffffn) core.addOp(OpCode.Small, Number(value), position);
  else core.addOp(OpCode.Literal, core.addLiteral(value), position);
}

/** `excuse` is the failure of an expression that needs the value. */
export function pushNotConstant(parser: Parser, position: number, excuse?: Failure): void {
  const { core, excuses } = parser.unit;
  parser.liberties |= Liberty.Address;
  core.addOp(OpCode.NotConstant, excuse === undefined ? NONE : excuses.push(excuse) - 1, position);
}

/** Evaluates the ops from `firstOp` on now, and leaves their value in their place. They may be in a branch that is not taken. */
export function settle(parser: Parser, firstOp: number, position: number): number | Failure {
  const { unit } = parser;
  const operand = parser.attempt(() => unit.evaluateFrom(firstOp, position));
  unit.core.opCount = firstOp;
  if (operand instanceof Failure) pushNotConstant(parser, position, operand);
  else unit.core.addOp(OpCode.Constant, operand, position);
  return operand;
}

/** Pushes a size or an alignment in bytes. To GNU C those of `void` and of a function are 1. */
export function pushLayoutFact({ unit }: Parser, code: OpCode, type: CType, position: number): void {
  const { core, types } = unit;
  const hasNoLayout = type.plain.sort === Sort.Void || (type.plain.sort === Sort.Function && code === OpCode.SizeBits);
  const row = hasNoLayout ? Builtin.Char : types.rowOf(type.withoutReference, position);
  if (code === OpCode.SizeBits && core.isFlexibleArray(row))
    throw new Failure(position, cProblems.incomplete('an array without a length'));
  core.addOp(code, row, position);
  core.addOp(OpCode.ToBytes, NONE, position);
}

/** The built-in integer that holds the type's values, or NONE. */
export function integerOf(unit: Unit, type: CType): number {
  const { sort, row } = type.plain;
  if (type.sort === Sort.Integer) return row;
  if (type.cause !== undefined) throw type.cause;
  unit.noteDoubt(type.doubt);
  const promoted = sort === Sort.Enum ? unit.cpp?.promotionOf(type.plain) : undefined;
  if (promoted !== undefined) return promoted;
  if (sort === Sort.Pointer) return pointerBitsIn(type.plain.innerQualifiers) === NONE ? unit.sizeType.row : NONE;
  return (sort === Sort.Integer || sort === Sort.Enum) && row !== NONE ? unit.core.integerType(row) : NONE;
}

export function fitsIn(unit: Unit, operand: number, integer: Builtin): boolean {
  const { core } = unit;
  if (operand >= 0 && operand <= 1) return true;
  const bits = integer === Builtin.Bool ? 1 : core.sizeBits(integer);
  if (operand >= 0 && bits >= 32) return true;
  const value = core.value(operand);
  return (unit.isSigned(integer) ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value;
}

export function isArithmetic({ plain: { sort } }: CType): boolean {
  return sort === Sort.Integer || sort === Sort.Enum || sort === Sort.Floating;
}

/** Turns an object into its value. That of an array or a function is its address. */
export function loaded(parser: Parser, value: Value, position: number): Value {
  if (!value.isObject) return value;
  const { types, core } = parser.unit;
  const { known, varies, qualifiers = Qualifier.None } = value;
  const { sort, inner } = value.type.plain;
  if (sort === Sort.Array && inner !== undefined) return { type: types.pointerTo(inner, qualifiers, position) };
  if (sort === Sort.Function) return { type: types.pointerTo(value.type, Qualifier.None, position) };
  const width = value.member === undefined ? NONE : core.fieldWidth(value.member.field);
  if (known === undefined || width !== NONE || !isArithmetic(value.type)) {
    pushNotConstant(parser, position);
  } else {
    const operand = known.contents.read(known.path);
    core.opCount = known.firstOp;
    parser.liberties = known.liberties | (known.contents.isConstexpr ? Liberty.None : Liberty.Folding);
    if (operand instanceof Failure) pushNotConstant(parser, position, operand);
    else core.addOp(OpCode.Constant, operand, position);
  }
  const intBits = core.sizeBits(Builtin.Int);
  if (width < 0 || width > intBits) return { type: types.withoutAtomic(value.type), varies };
  return {
    type: types.builtin(Builtin.Int + Number(width === intBits && !parser.unit.isSigned(value.type.row))),
    varies,
  };
}
