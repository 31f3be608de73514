// C's operators, by precedence climbing.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type CType, Qualifier, Sort } from '../types';
import { conditional } from './conditional';
import { commonType, convert, reserveConversion, setConversion } from './conversions';
import { pushFloatingOperator } from './floating';
import { postfix, primary, query, startsQuery } from './operands';
import { Liberty, type Parser } from './parser';
import { qualifiedTypeName, startsTypeName } from './specifiers';
import { integerOf, loaded, pushLayoutFact, pushNotConstant, settle, typedValue, type Value } from './values';
import { compoundLiteral } from './variables';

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
const PREFIXES = new Set(['+', '-', '~', '!', '*', '&', '++', '--', '__extension__']);
const ASSIGNMENTS = new Set('= *= /= %= += -= <<= >>= &= ^= |='.split(' '));

/** constant-expression = conditional. In a few places the compiler folds less than in the rest, and those are strict. */
export function constantExpression(parser: Parser, isStrict: boolean = false): { operand: number; type: CType } {
  const { unit, liberties } = parser;
  const { position } = parser.token;
  const firstOp = unit.core.opCount;
  parser.liberties = Liberty.None;
  try {
    const { type } = loaded(parser, conditional(parser), position);
    const isRefused = isStrict && parser.liberties & Liberty.Folding && parser.cpp === undefined;
    if (type.plain.sort === Sort.Pointer || integerOf(unit, type) === NONE || isRefused)
      throw new Failure(position, problems.notConstant());
    return { operand: unit.evaluateFrom(firstOp, position), type };
  } finally {
    unit.core.opCount = firstOp;
    parser.liberties = liberties;
  }
}

/** For an operand that is wanted only for its type. */
export function unevaluatedExpression(parser: Parser, rule: (parser: Parser) => Value = expression): Value {
  const { liberties } = parser;
  const { core } = parser.unit;
  const firstOp = core.opCount;
  const value = rule(parser);
  core.opCount = firstOp;
  parser.liberties = liberties;
  return value;
}

/** expression = assignment (',' assignment)* */
export function expression(parser: Parser): Value {
  const { core } = parser.unit;
  const firstOp = core.opCount;
  parser.enter();
  let value = assignment(parser);
  while (parser.is(',')) {
    const { position } = parser.advance();
    core.opCount = firstOp;
    value = { type: loaded(parser, assignment(parser), position).type };
    parser.liberties |= Liberty.Comma;
  }
  parser.leave();
  return value;
}

/** assignment = conditional (assignment-operator conditional)* */
export function assignment(parser: Parser): Value {
  const left = conditional(parser);
  if (!left.isObject || !ASSIGNMENTS.has(parser.token.kind)) return left;
  const { position } = parser.token;
  while (ASSIGNMENTS.has(parser.token.kind)) {
    parser.advance();
    unevaluatedExpression(parser, conditional);
  }
  return modified(parser, left, position);
}

/** The value of an assignment to an object, or of `++` or `--` on it. */
export function modified(parser: Parser, { type, isObject }: Value, position: number): Value {
  if (!isObject) throw new Failure(position, cProblems.invalid('only an object can be changed'));
  pushNotConstant(parser, position);
  return { type: parser.unit.types.withoutAtomic(type), varies: true };
}

/** binary = cast (operator cast)* */
export function binary(parser: Parser, leastPrecedence: number): Value {
  const { unit } = parser;
  const { core } = unit;
  let left = cast(parser);
  for (let operator = BINARY.get(parser.token.kind); operator !== undefined; operator = BINARY.get(parser.token.kind)) {
    const [code, precedence] = operator;
    if (precedence < leastPrecedence || (parser.angleGroups === parser.groups && closesAngle(code))) break;
    const { kind, position } = parser.advance();
    const first = loaded(parser, left, position);
    const isLogical = code === OpCode.AndThen || code === OpCode.OrElse;
    // What the left operand is converted to is known only after the right one.
    const pending = isLogical ? core.addOp(code, NONE, position) : reserveConversion(unit, position);
    const second = loaded(parser, binary(parser, precedence + 1), position);
    parser.cpp?.checkOperator(kind, first.type, position);
    parser.cpp?.checkOperator(kind, second.type, position);
    if (isLogical) core.setOpArgument(pending, core.addOp(OpCode.ToBoolean, NONE, position));
    left = isLogical ? truthValue(parser) : combine(parser, code, first.type, second.type, pending, position);
    if (first.varies || second.varies) left.varies = !isLogical && stillVaries(parser, code, pending);
  }
  return left;
}

function closesAngle(code: OpCode): boolean {
  return code === OpCode.Greater || code === OpCode.ShiftRight;
}

function truthValue(parser: Parser): Value {
  return typedValue(parser, parser.cpp === undefined ? Builtin.Int : Builtin.Bool);
}

/** GCC knows that `x * 0` and `x - x` are 0, and much more algebra. Clang only evaluates. */
function stillVaries({ unit: { isGcc, core } }: Parser, code: OpCode, conversion: number): boolean {
  const addsNumber = (code === OpCode.Add || code === OpCode.Subtract) && core.opCount === conversion + 4;
  return !isGcc || (addsNumber && core.opCode(conversion + 1) === OpCode.Small);
}

function combine(parser: Parser, code: OpCode, left: CType, right: CType, conversion: number, position: number): Value {
  const { unit } = parser;
  const isAdditive = code === OpCode.Add || code === OpCode.Subtract;
  if (isAdditive && (left.plain.sort === Sort.Pointer || right.plain.sort === Sort.Pointer)) {
    setConversion(unit, conversion, left, unit.sizeType, 'operator');
    return pointerArithmetic(parser, code, left, right, position);
  }
  const isShift = code === OpCode.ShiftLeft || code === OpCode.ShiftRight;
  const type = commonType(parser, left, isShift && right.plain.sort !== Sort.Floating ? left : right, position);
  setConversion(unit, conversion, left, type, 'operator');
  if (!isShift) convert(unit, right, type, 'operator', position);
  if (type.sort === Sort.Floating) pushFloatingOperator(parser, code, type, position);
  else unit.core.addOp(code, integerOf(unit, type), position);
  return code >= OpCode.Less && code <= OpCode.NotEqual ? truthValue(parser) : { type };
}

export function pointerArithmetic(parser: Parser, code: OpCode, left: CType, right: CType, position: number): Value {
  const { core, sizeType, differenceType } = parser.unit;
  const target = left.plain.inner;
  if (left.plain.sort !== Sort.Pointer || target === undefined) {
    pushNotConstant(parser, position);
    return { type: right };
  }
  const difference = differenceType.row;
  if (right.plain.sort === Sort.Pointer) core.addOp(OpCode.Subtract, difference, position);
  pushLayoutFact(parser, OpCode.SizeBits, target, position);
  if (right.plain.sort === Sort.Pointer) {
    core.addOp(OpCode.Divide, difference, position);
    return { type: differenceType };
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
  const { type, qualifiers } = qualifiedTypeName(parser);
  parser.expect(')');
  if (parser.is('{')) return postfix(parser, compoundLiteral(parser, type, qualifiers, position));
  const { liberties } = parser;
  const firstOp = unit.core.opCount;
  parser.liberties = Liberty.None;
  parser.enter();
  const value = loaded(parser, cast(parser), position);
  parser.leave();
  convert(unit, value.type, type, 'cast', position);
  const { sort, inner, innerQualifiers } = type.plain;
  const isNullPointer =
    sort === Sort.Pointer &&
    inner?.plain.sort === Sort.Void &&
    innerQualifiers === Qualifier.None &&
    parser.liberties === Liberty.None &&
    settle(parser, firstOp, position) === 0;
  if (sort === Sort.Pointer) parser.liberties |= Liberty.Address;
  else if (sort === Sort.Floating) parser.liberties |= Liberty.Folding;
  else if (value.isFloatingLiteral) parser.liberties = Liberty.None;
  parser.liberties |= liberties;
  // To GCC a cast gives a value, which has no typedef's alignment.
  return { type: unit.isGcc ? type.plain : type.unqualified, isNullPointer, varies: value.varies };
}

/** unary = ('+' | '-' | '~' | '!' | '*' | '&' | '++' | '--') cast | query | primary postfix* */
export function unary(parser: Parser): Value {
  const { unit } = parser;
  const { kind, position } = parser.token;
  if (startsQuery(parser)) return query(parser);
  if (!PREFIXES.has(kind) || (parser.inDirective && kind.length > 1)) return postfix(parser, primary(parser));
  parser.enter();
  parser.advance();
  const operand = cast(parser);
  parser.leave();
  if (kind === '__extension__') return operand;
  if (kind === '++' || kind === '--') return modified(parser, operand, position);
  if (kind === '&') {
    if (!operand.isObject) throw new Failure(position, cProblems.invalid("'&' needs an object"));
    return { type: unit.types.pointerTo(operand.type, operand.qualifiers ?? Qualifier.None, position) };
  }
  const value = loaded(parser, operand, position);
  const { varies } = value;
  parser.cpp?.checkOperator(kind, value.type, position);
  if (kind === '*') return pointedTo(value, position);
  if (kind === '!') {
    unit.core.addOp(OpCode.Not, NONE, position);
    return { ...truthValue(parser), varies };
  }
  const type = commonType(parser, value.type, value.type, position);
  if (kind === '~' && type.sort === Sort.Floating)
    throw new Failure(position, cProblems.invalid("'~' needs an integer"));
  if (kind !== '+') unit.core.addOp(kind === '-' ? OpCode.Negate : OpCode.Complement, integerOf(unit, type), position);
  return { type, varies };
}

export function pointedTo({ type, varies }: Value, position: number): Value {
  if (type.cause !== undefined) throw type.cause;
  if (type.plain.sort !== Sort.Pointer || type.plain.inner === undefined)
    throw new Failure(position, cProblems.invalid('this is not a pointer'));
  return { type: type.plain.inner, isObject: true, qualifiers: type.plain.innerQualifiers, varies };
}
