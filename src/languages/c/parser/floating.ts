// The formats of the floating types, for the core to round to.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { parseFloating } from '../literals';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { CType } from '../types';
import type { Unit } from '../unit';
import { Liberty, type Parser } from './parser';
import { targetDependentType } from './target-types';
import { pushInteger, pushNotConstant, type Value } from './values';

const PRECISION_BY_SIZE: Readonly<Record<number, number>> = { 32: 24, 64: 53, 96: 64 };
/** PowerPC's pair of doubles. Compilers agree on its arithmetic only where a double holds the result. */
const PAIR_BITS = 106;

/** The bits of the significand. Undefined for the 16-bit types, whose arithmetic differs from compiler to compiler. */
export function precisionBits({ core, target }: Unit, { plain: { row } }: CType): number | undefined {
  if (row === Builtin.Float128) return 113;
  if (core.sizeBits(row) < 128) return PRECISION_BY_SIZE[core.sizeBits(row)];
  const bits = Number(target.macro('__LDBL_MANT_DIG__'));
  return bits >= 64 ? bits : undefined;
}

/** In its strict modes GCC computes as the processor does, which on x87 is in `long double`. */
export function evaluationBits(unit: Unit, type: CType): number | undefined {
  const { dialect, types, target } = unit;
  const own = precisionBits(unit, type);
  const hasExcess = unit.isGcc && dialect.isStrict && dialect.version >= 199901;
  const method = hasExcess ? target.macro('__FLT_EVAL_METHOD__') : undefined;
  if (own === undefined || (method !== '1' && method !== '2')) return own;
  return Math.max(own, precisionBits(unit, types.builtin(method === '1' ? Builtin.Double : Builtin.LongDouble)) ?? own);
}

/** Of two with the same precision, `_FloatN` wins, then the standard types by rank, and last `_FloatNx`. */
export function widerFloating(unit: Unit, first: CType, second: CType): CType {
  const rank = (type: CType): number => {
    const tieBreak = type.detail === '' ? type.row : type.detail.endsWith('x') ? 0 : Builtin.Count;
    return (precisionBits(unit, type) ?? unit.core.sizeBits(type.row) / 2) * 100 + tieBreak;
  };
  return rank(first) > rank(second) ? first : second;
}

const OPERATORS = new Map([
  [OpCode.Multiply, OpCode.FloatMultiply],
  [OpCode.Divide, OpCode.FloatDivide],
  [OpCode.Add, OpCode.FloatAdd],
  [OpCode.Subtract, OpCode.FloatSubtract],
]);

/** For two operands that have been converted to `type`. */
export function pushFloatingOperator({ unit }: Parser, code: OpCode, type: CType, position: number): void {
  const floating = OPERATORS.get(code);
  // Without a format, the conversions have failed already.
  const bits = evaluationBits(unit, type) ?? NONE;
  if (floating !== undefined) unit.core.addOp(floating, bits === PAIR_BITS ? -PRECISION_BY_SIZE[64] : bits, position);
  else if (code >= OpCode.Less && code <= OpCode.NotEqual) unit.core.addOp(code, NONE, position);
  else throw new Failure(position, cProblems.invalid('this operator needs integers'));
}

const STANDARD_SUFFIXES: Readonly<Record<string, Builtin>> = {
  '': Builtin.Double,
  f: Builtin.Float,
  l: Builtin.LongDouble,
};

export function floatingConstant(parser: Parser, token: Token): Value {
  const { unit } = parser;
  const { text, position } = token;
  const literal = parseFloating(text);
  if (literal === undefined) throw new Failure(position, cProblems.badLiteral(text));
  const { significand, exponent, suffix } = literal;
  const name = suffix === 'q' ? '__float128' : suffix === 'w' ? '__float80' : `_Float${suffix.slice(1)}`;
  const standard = STANDARD_SUFFIXES[suffix];
  const type =
    standard === undefined ? targetDependentType(unit, { text: name, position }) : unit.types.builtin(standard);
  if (type.cause !== undefined) throw type.cause;
  const bits = evaluationBits(unit, type);
  parser.liberties |= Liberty.Folding;
  if (bits === undefined) {
    pushNotConstant(parser, position, new Failure(position, cProblems.unsupported(`a constant of ${name}`)));
  } else if (parser.inDirective) {
    pushNotConstant(parser, position);
  } else {
    pushInteger(parser, significand, position);
    pushInteger(parser, BigInt(exponent), position);
    unit.core.addOp(OpCode.ScaleToFloat, bits, position);
  }
  return { type, isFloatingLiteral: true };
}
