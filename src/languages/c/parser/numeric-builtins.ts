// The built-in functions of one number: those that count or reverse its bits, and `abs`.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type CType, Sort } from '../types';
import { convert } from './conversions';
import { assignment } from './expressions';
import type { Parser } from './parser';
import { loaded, typedValue, type Value } from './values';

const COUNTS: Readonly<Record<string, OpCode>> = {
  clz: OpCode.LeadingZeros,
  ctz: OpCode.TrailingZeros,
  ffs: OpCode.FirstSetBit,
  clrsb: OpCode.SignBits,
  popcount: OpCode.SetBits,
  parity: OpCode.SetBits,
};
/** The signed type that each suffix stands for. With `g` it is the argument's own. */
const SUFFIXES: Readonly<Record<string, Builtin>> = {
  s: Builtin.Short,
  '': Builtin.Int,
  l: Builtin.Long,
  ll: Builtin.LongLong,
  imax: Builtin.LongLong,
};
const ABSOLUTES = new Map([
  ['abs', Builtin.Int],
  ['labs', Builtin.Long],
  ['llabs', Builtin.LongLong],
  ['fabsf', Builtin.Float],
  ['fabs', Builtin.Double],
  ['fabsl', Builtin.LongDouble],
]);

/** The rule for the arguments of `__builtin_NAME`. */
export function numericBuiltin(name: string): ((parser: Parser, position: number) => Value) | undefined {
  const [, count, suffix] = /^(clz|ctz|ffs|clrsb|popcount|parity)(|s|l|ll|imax|g)$/.exec(name) ?? [];
  if (count !== undefined) return (parser, position) => countBits(parser, count, suffix, position);
  const [, reversal, bits] = /^(bswap|bitreverse)(8|16|32|64|128)$/.exec(name) ?? [];
  const code = reversal === 'bswap' ? OpCode.ReverseBytes : OpCode.ReverseBits;
  if (reversal !== undefined) return (parser, position) => reverse(parser, code, Number(bits), position);
  const builtin = ABSOLUTES.get(name);
  return builtin === undefined ? undefined : (parser, position) => absolute(parser, builtin, position);
}

/** Returns its type, which is `parameter` if there is one. */
function argument(parser: Parser, parameter: CType | undefined, position: number): CType {
  const { type } = loaded(parser, assignment(parser), position);
  convert(parser.unit, type, parameter ?? type, 'cast', position);
  return parameter ?? type;
}

function countBits(parser: Parser, name: string, suffix: string, position: number): Value {
  const { core, types } = parser.unit;
  const takesSigned = name === 'ffs' || name === 'clrsb';
  const parameter = suffix === 'g' ? undefined : types.builtin(SUFFIXES[suffix] + Number(!takesSigned));
  const { sort, row } = argument(parser, parameter, position).plain;
  if (sort !== Sort.Integer || parser.unit.isSigned(row) !== takesSigned)
    throw new Failure(position, cProblems.unsupported(`__builtin_${name}g of this type`));
  let exit = NONE;
  // A second argument is the result for 0.
  if (suffix === 'g' && (name === 'clz' || name === 'ctz') && parser.accept(',')) {
    const test = core.addOp(OpCode.OrElse, NONE, position);
    argument(parser, types.builtin(Builtin.Int), position);
    exit = core.addOp(OpCode.Jump, NONE, position);
    core.setOpArgument(test, core.opCount);
  }
  core.addOp(COUNTS[name], row, position);
  if (exit !== NONE) core.setOpArgument(exit, core.opCount);
  if (name === 'parity') {
    core.addOp(OpCode.Small, 1, position);
    core.addOp(OpCode.BitAnd, Builtin.Int, position);
  }
  return typedValue(parser, Builtin.Int);
}

function reverse(parser: Parser, code: OpCode, bits: number, position: number): Value {
  const { unit } = parser;
  const exact = bits < 32 || bits > 64 ? undefined : unit.predefinedType(`__UINT${bits}_TYPE__`);
  const type = argument(parser, exact ?? unit.types.integerOfWidth(bits, false), position);
  unit.core.addOp(code, type.row, position);
  return { type };
}

function absolute(parser: Parser, builtin: Builtin, position: number): Value {
  const { unit } = parser;
  const type = argument(parser, unit.types.builtin(builtin), position);
  unit.core.addOp(OpCode.Absolute, NONE, position);
  convert(unit, type, type, 'cast', position);
  return { type };
}
