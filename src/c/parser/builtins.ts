// The built-in functions that can stand in a constant expression.

import { Builtin, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { problems } from '../../diagnostics/catalog';
import { plainAttributeName } from '../attribute-names';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, type CType, Sort } from '../types';
import { conditional, constantExpression, expression, unevaluatedExpression } from './expressions';
import { stepIntoMember } from './operands';
import type { Parser } from './parser';
import { startsTypeName, typeName } from './specifiers';
import { loaded, pushInteger, typedValue, type Value } from './values';

const RULES = new Map<string, (parser: Parser, position: number) => Value>([
  ['__builtin_offsetof', offsetof],
  ['__builtin_has_attribute', hasAttribute],
  ['__builtin_choose_expr', choose],
  ['__builtin_constant_p', isConstant],
  ['__builtin_expect', expect],
]);

/** builtin-call = NAME '(' arguments ')' */
export function builtinCall(parser: Parser): Value {
  const { text, position } = parser.token;
  const rule = RULES.get(text);
  if (rule === undefined) throw new Failure(position, cProblems.unsupported(text));
  parser.enter();
  parser.advance();
  parser.advance();
  const value = rule(parser, position);
  parser.expect(')');
  parser.leave();
  return value;
}

/** type-name ',' NAME ('.' NAME | '[' expression ']')* */
function offsetof(parser: Parser, position: number): Value {
  const { core, types, sizeType } = parser.unit;
  const record = typeName(parser);
  parser.expect(',');
  core.addOp(OpCode.PathStart, types.rowOf(record, position), position);
  let { type } = stepIntoMember(parser, record);
  while (parser.is('.') || parser.is('[')) {
    const step = parser.advance();
    if (step.kind === '.') {
      type = stepIntoMember(parser, type).type;
      continue;
    }
    if (type.plain.sort !== Sort.Array || type.plain.inner === undefined)
      throw new Failure(step.position, problems.notAnArray());
    loaded(parser, expression(parser), step.position);
    parser.expect(']');
    core.addOp(OpCode.PathIndex, 0, step.position);
    type = type.plain.inner;
  }
  core.addOp(OpCode.ToBytes, NONE, position);
  return { type: sizeType };
}

/** (type-name | conditional) ',' NAME ('(' constant-expression ')')? */
function hasAttribute(parser: Parser, position: number): Value {
  const { core, types } = parser.unit;
  const subject: Value = startsTypeName(parser, parser.token)
    ? { type: typeName(parser) }
    : unevaluatedExpression(parser, conditional);
  if (subject.type.cause !== undefined) throw subject.type.cause;
  parser.expect(',');
  const name = plainAttributeName(parser.advance().text);
  let wanted: bigint | undefined;
  if (parser.is('(') && name !== 'aligned' && name !== 'vector_size')
    throw new Failure(position, cProblems.unsupported(`asking for the arguments of '${name}'`));
  if (parser.accept('(')) {
    wanted = core.value(constantExpression(parser).operand);
    parser.expect(')');
  }
  const matches = (attribute: Attribute): boolean =>
    attribute.name === name &&
    (wanted === undefined || (attribute.value !== NONE && core.value(attribute.value) === wanted));
  let has = (subject.member?.attributes ?? subject.attributes ?? []).some(matches);
  for (
    let type: CType | undefined = subject.type;
    type !== undefined;
    type = type.sort === Sort.Alias ? type.inner : undefined
  ) {
    has ||= type.attributes.some((attribute) => matches(attribute) && (name !== 'packed' || type?.sort !== Sort.Alias));
  }
  if (name === 'vector_size' && types.kindOf(subject.type) === TypeKind.Vector) {
    has = wanted === undefined || wanted === core.value(core.typeExtra(subject.type.plain.row));
  }
  pushInteger(parser, BigInt(has), position);
  return typedValue(parser, Builtin.Bool);
}

/** constant-expression ',' conditional ',' conditional */
function choose(parser: Parser): Value {
  const takesFirst = constantExpression(parser).operand !== 0;
  const arm = (isTaken: boolean): Value => {
    parser.expect(',');
    return isTaken ? conditional(parser) : unevaluatedExpression(parser, conditional);
  };
  const [first, second] = [arm(takesFirst), arm(!takesFirst)];
  return takesFirst ? first : second;
}

/** Only "yes" is certain: a compiler folds more than we do. */
function isConstant(parser: Parser, position: number): Value {
  constantExpression(parser);
  pushInteger(parser, 1n, position);
  return typedValue(parser, Builtin.Int);
}

function expect(parser: Parser, position: number): Value {
  loaded(parser, conditional(parser), position);
  parser.unit.core.addOp(OpCode.Cast, Builtin.Long, position);
  parser.expect(',');
  unevaluatedExpression(parser, conditional);
  return typedValue(parser, Builtin.Long);
}
