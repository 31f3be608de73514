// C's conversions between arithmetic types, and the ops that carry them out.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import { type CType, Sort } from '../types';
import type { Unit } from '../unit';
import { evaluationBits, precisionBits, widerFloating } from './floating';
import type { Parser } from './parser';
import { integerOf } from './values';

/** The integer promotions. The schema lists the integers by rank, each signed one just before its unsigned twin. */
export function promoted(parser: Parser, integer: Builtin): Builtin {
  const { unit } = parser;
  const { core } = unit;
  const least = parser.inDirective ? Builtin.LongLong : Builtin.Int;
  if (integer >= least) return integer;
  const staysUnsigned =
    !unit.isSigned(integer) &&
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
  const leftInteger = integerOf(unit, left);
  const rightInteger = integerOf(unit, right);
  if (leftInteger === NONE || rightInteger === NONE) {
    const others = [leftInteger === NONE && left.plain, rightInteger === NONE && right.plain];
    const [first, second] = others.filter((type) => type !== false);
    if (first === second || (first.sort === Sort.Floating && second === undefined)) return first;
    if (first.sort === Sort.Floating && second.sort === Sort.Floating) return widerFloating(unit, first, second);
    throw new Failure(position, cProblems.unsupported('this operator on these types'));
  }
  const first = promoted(parser, leftInteger);
  const second = promoted(parser, rightInteger);
  if (first === second) return unit.types.builtin(first);
  const [low, high] = rank(first) < rank(second) ? [first, second] : [second, first];
  const needsUnsigned = unit.isSigned(high) && !unit.isSigned(low) && core.sizeBits(low) === core.sizeBits(high);
  return unit.types.builtin(high + Number(needsUnsigned));
}

/** Adds an op for `setConversion` to fill in, once it is known what an operand is converted to. */
export function reserveConversion({ core }: Unit, position: number): number {
  return core.addOp(OpCode.NotConstant, NONE, position);
}

/** A cast or an initialiser rounds to the type itself. An operator may keep more precision than that. */
export function setConversion(unit: Unit, op: number, from: CType, to: CType, cause: 'cast' | 'operator'): void {
  const { core } = unit;
  const source = integerOf(unit, from);
  const target = integerOf(unit, to);
  const fromFloating = from.plain.sort === Sort.Floating;
  if (source === NONE && !fromFloating) return;
  if (target !== NONE) {
    core.setOp(op, fromFloating ? OpCode.FloatToInteger : OpCode.Cast, target);
  } else if (to.plain.sort === Sort.Floating) {
    // Before C11, an integer is rounded to the other operand's own type.
    const isExact = cause === 'cast' || (!fromFloating && unit.dialect.version < 201112);
    const bits = isExact ? precisionBits(unit, to) : evaluationBits(unit, to);
    if (bits !== undefined && source !== Builtin.U128) {
      core.setOp(op, fromFloating ? OpCode.RoundFloat : OpCode.IntegerToFloat, bits);
    } else {
      const problem = cProblems.unsupported(`converting '${spellType(from)}' to '${spellType(to)}' in a constant`);
      core.setOpArgument(op, unit.excuses.push(new Failure(core.opPosition(op), problem)) - 1);
    }
  }
}

export function convert(unit: Unit, from: CType, to: CType, cause: 'cast' | 'operator', position: number): void {
  setConversion(unit, reserveConversion(unit, position), from, to, cause);
}
