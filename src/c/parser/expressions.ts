// C's operators, by precedence climbing.

import { Builtin, NONE, OpCode } from '../../../assembly/schema';
import { problems } from '../../diagnostics/catalog';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type CType, Qualifier, Sort } from '../types';
import { postfix, primary, query, startsQuery } from './operands';
import type { Parser } from './parser';
import { startsTypeName, typeName } from './specifiers';
import {
  castArgument,
  commonType,
  integerOf,
  loaded,
  pushInteger,
  pushLayoutFact,
  pushNotConstant,
  typedValue,
  type Value,
} from './values';

const BINARY = new Map<string, readonly [code: OpCode, precedence: number]>([
  ['*', [OpCode.Multiply, 10]],
  ['/', [OpCode.Divide, 10]],
  ['%', [OpCode.Remainder, 10]],
  ['+', [OpCode.Add, 9]],
  ['-', [OpCode.Subtract, 9]],
  ['<<', [OpCode.ShiftLeft, 8]],
  ['>>', [OpCode.ShiftRight, 8]],
  ['<', [OpCode.Less, 7]],
  ['<=', [OpCode.LessOrEqual, 7]],
  ['>', [OpCode.Greater, 7]],
  ['>=', [OpCode.GreaterOrEqual, 7]],
  ['==', [OpCode.Equal, 6]],
  ['!=', [OpCode.NotEqual, 6]],
  ['&', [OpCode.BitAnd, 5]],
  ['^', [OpCode.BitXor, 4]],
  ['|', [OpCode.BitOr, 3]],
  ['&&', [OpCode.AndThen, 2]],
  ['||', [OpCode.OrElse, 1]],
]);
const PREFIXES = new Set(['+', '-', '~', '!', '*', '&', '__extension__']);

/** constant-expression = conditional */
export function constantExpression(parser: Parser): { operand: number; type: CType } {
  const { unit } = parser;
  const { position } = parser.token;
  const firstOp = unit.core.opCount;
  try {
    const { type } = loaded(parser, conditional(parser), position);
    if (type.plain.sort === Sort.Pointer || integerOf(unit, type) === NONE)
      throw new Failure(position, problems.notConstant());
    return { operand: unit.evaluateFrom(firstOp, position), type };
  } finally {
    unit.core.opCount = firstOp;
  }
}

/** For an operand that is wanted only for its type. */
export function unevaluatedExpression(parser: Parser, rule: (parser: Parser) => Value = expression): Value {
  const { core } = parser.unit;
  const firstOp = core.opCount;
  const value = rule(parser);
  core.opCount = firstOp;
  return value;
}

/** expression = conditional (',' conditional)* */
export function expression(parser: Parser): Value {
  const { core } = parser.unit;
  const firstOp = core.opCount;
  parser.enter();
  let value = conditional(parser);
  while (parser.is(',')) {
    const { position } = parser.advance();
    core.opCount = firstOp;
    value = loaded(parser, conditional(parser), position);
  }
  parser.leave();
  return value;
}

/** conditional = binary ('?' expression? ':' conditional)?. A chain is a loop, so that its length is no nesting. */
export function conditional(parser: Parser): Value {
  const { unit } = parser;
  const { core } = unit;
  const arms: { type: CType; exit: number; position: number }[] = [];
  let value = binary(parser, 1);
  while (parser.is('?')) {
    const { position } = parser.advance();
    const condition = loaded(parser, value, position);
    // GNU's `a ?: b` is `a` unless that is zero.
    const isShort = parser.is(':');
    const test = core.addOp(isShort ? OpCode.OrElse : OpCode.JumpIfZero, NONE, position);
    const { type } = isShort ? condition : loaded(parser, expression(parser), position);
    const exit = isShort ? test : core.addOp(OpCode.Jump, NONE, position);
    arms.push({ type, exit, position });
    parser.expect(':');
    core.setOpArgument(test, core.opCount);
    value = binary(parser, 1);
  }
  for (const { type, exit, position } of arms.reverse()) {
    const other = loaded(parser, value, position).type;
    const pointer = [type, other].find(({ plain }) => plain.sort === Sort.Pointer);
    value = { type: pointer ?? commonType(parser, type, other, position) };
    core.setOpArgument(exit, core.addOp(OpCode.Cast, castArgument(unit, value.type), position));
  }
  return value;
}

/** binary = cast (operator cast)* */
function binary(parser: Parser, leastPrecedence: number): Value {
  const { core } = parser.unit;
  let left = cast(parser);
  for (let operator = BINARY.get(parser.token.kind); operator !== undefined; operator = BINARY.get(parser.token.kind)) {
    const [code, precedence] = operator;
    if (precedence < leastPrecedence) break;
    const { position } = parser.advance();
    const { type } = loaded(parser, left, position);
    const isLogical = code === OpCode.AndThen || code === OpCode.OrElse;
    // What the left operand is converted to is known only after the right one.
    const pending = core.addOp(isLogical ? code : OpCode.Cast, Builtin.Int, position);
    const right = loaded(parser, binary(parser, precedence + 1), position);
    if (isLogical) core.setOpArgument(pending, core.addOp(OpCode.ToBoolean, NONE, position));
    left = isLogical ? typedValue(parser, Builtin.Int) : combine(parser, code, type, right.type, pending, position);
  }
  return left;
}

function combine(parser: Parser, code: OpCode, left: CType, right: CType, conversion: number, position: number): Value {
  const { unit } = parser;
  const { core } = unit;
  const isAdditive = code === OpCode.Add || code === OpCode.Subtract;
  if (isAdditive && (left.plain.sort === Sort.Pointer || right.plain.sort === Sort.Pointer)) {
    core.setOpArgument(conversion, unit.sizeType.row);
    return pointerArithmetic(parser, code, left, right, position);
  }
  const isShift = code === OpCode.ShiftLeft || code === OpCode.ShiftRight;
  const type = commonType(parser, left, isShift ? left : right, position);
  const integer = castArgument(unit, type);
  core.setOpArgument(conversion, integer);
  if (!isShift) core.addOp(OpCode.Cast, integer, position);
  core.addOp(code, integer, position);
  return code >= OpCode.Less && code <= OpCode.NotEqual ? typedValue(parser, Builtin.Int) : { type };
}

export function pointerArithmetic(parser: Parser, code: OpCode, left: CType, right: CType, position: number): Value {
  const { core, sizeType, types } = parser.unit;
  const target = left.plain.inner;
  if (left.plain.sort !== Sort.Pointer || target === undefined) {
    pushNotConstant(parser, position);
    return { type: right };
  }
  const difference = sizeType.row - 1;
  if (right.plain.sort === Sort.Pointer) core.addOp(OpCode.Subtract, difference, position);
  pushLayoutFact(parser, OpCode.SizeBits, target, position);
  if (right.plain.sort === Sort.Pointer) {
    core.addOp(OpCode.Divide, difference, position);
    return { type: types.builtin(difference) };
  }
  core.addOp(OpCode.Multiply, sizeType.row, position);
  core.addOp(code, sizeType.row, position);
  return { type: left };
}

/** cast = '(' type-name ')' (cast | initialiser) | unary */
export function cast(parser: Parser): Value {
  if (!parser.is('(') || !startsTypeName(parser, parser.peek())) return unary(parser);
  const { unit } = parser;
  const { position } = parser.advance();
  const type = typeName(parser);
  parser.expect(')');
  if (parser.is('{')) return compoundLiteral(parser, type, position);
  const firstOp = unit.core.opCount;
  parser.enter();
  const value = loaded(parser, cast(parser), position);
  parser.leave();
  const integer = integerOf(unit, type);
  if (integer !== NONE && value.floating !== undefined && Math.abs(value.floating) < 2 ** 53) {
    unit.core.opCount = firstOp;
    pushInteger(parser, BigInt(integer === Builtin.Bool ? value.floating !== 0 : Math.trunc(value.floating)), position);
  } else if (integer === NONE || integerOf(unit, value.type) === NONE) {
    pushNotConstant(parser, position);
  }
  unit.core.addOp(OpCode.Cast, castArgument(unit, type), position);
  // A cast gives a value, which has no typedef's alignment.
  return { type: type.plain };
}

export function compoundLiteral(parser: Parser, type: CType, position: number): Value {
  parser.skipGroup();
  pushNotConstant(parser, position);
  return postfix(parser, { type, isObject: true });
}

/** unary = ('+' | '-' | '~' | '!' | '*' | '&') cast | query | primary postfix* */
export function unary(parser: Parser): Value {
  const { unit } = parser;
  const { kind, position } = parser.token;
  if (startsQuery(parser)) return query(parser);
  if (!PREFIXES.has(kind) || (parser.inDirective && kind === '__extension__')) return postfix(parser, primary(parser));
  parser.enter();
  parser.advance();
  const operand = cast(parser);
  parser.leave();
  if (kind === '__extension__') return operand;
  if (kind === '&') {
    if (!operand.isObject) throw new Failure(position, cProblems.invalid("'&' needs an object"));
    return { type: unit.types.pointerTo(operand.type, operand.qualifiers ?? Qualifier.None, position) };
  }
  const value = loaded(parser, operand, position);
  if (kind === '*') return pointedTo(value, position);
  if (kind === '!') {
    unit.core.addOp(OpCode.Not, NONE, position);
    return typedValue(parser, Builtin.Int);
  }
  const type = commonType(parser, value.type, value.type, position);
  if (kind !== '+')
    unit.core.addOp(kind === '-' ? OpCode.Negate : OpCode.Complement, castArgument(unit, type), position);
  return {
    type,
    floating:
      kind === '-' && value.floating !== undefined ? -value.floating : kind === '+' ? value.floating : undefined,
  };
}

export function pointedTo({ type }: Value, position: number): Value {
  if (type.cause !== undefined) throw type.cause;
  if (type.plain.sort !== Sort.Pointer || type.plain.inner === undefined)
    throw new Failure(position, cProblems.invalid('this is not a pointer'));
  return { type: type.plain.inner, isObject: true, qualifiers: type.plain.innerQualifiers };
}
