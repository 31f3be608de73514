// The built-in functions that can stand in a constant expression.

import { Builtin, NONE, OpCode, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import type { Problem } from '../../../base/diagnostics/diagnostic';
import { plainAttributeName } from '../attribute-names';
import { hasOurMacro } from '../library/header-writer';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, type CType, Sort } from '../types';
import { areCompatible } from './compatibility';
import { conditional } from './conditional';
import { convert } from './conversions';
import { assignment, constantExpression, expression, unevaluatedExpression } from './expressions';
import { numericBuiltin } from './numeric-builtins';
import { stepIntoMember } from './operands';
import { Liberty, type Parser } from './parser';
import { startsTypeName, typeName } from './specifiers';
import { loaded, pushInteger, pushNotConstant, settle, typedValue, type Value } from './values';

type Rule = (parser: Parser, position: number) => Value;

const RULES = new Map<string, Rule>([
  ['__builtin_offsetof', offsetof],
  ['__builtin_has_attribute', hasAttribute],
  ['__builtin_types_compatible_p', typesAreCompatible],
  ['__builtin_choose_expr', choose],
  ['__builtin_constant_p', isConstant],
  ['__builtin_expect', expect],
  ['__builtin_strlen', stringLength],
  ['strlen', stringLength],
]);

export function startsBuiltinCall(parser: Parser): boolean {
  const { word, known } = parser.token;
  const isBuiltIn =
    known === 'strlen'
      ? parser.unit.target.compiler !== 'msvc'
      : word?.startsWithUnderscore === true && word.text.startsWith('__builtin_');
  return isBuiltIn && parser.peek().kind === '(';
}

/** In our headers, a macro that stands for code becomes such a call. */
function unknownBuiltin({ unit }: Parser, text: string): Problem {
  const name = text.slice('__builtin_'.length);
  return hasOurMacro(unit.words.get(name)) ? cProblems.macroForCode(name) : cProblems.unsupported(text);
}

/** builtin-call = NAME '(' arguments ')' */
export function builtinCall(parser: Parser): Value {
  const { text, position } = parser.token;
  const rule = RULES.get(text) ?? numericBuiltin(text.slice('__builtin_'.length));
  if (rule === undefined) throw new Failure(position, unknownBuiltin(parser, text));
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
    const step = parser.take();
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

/** type-name ',' type-name. To GCC `_Atomic` is a qualifier, and those are ignored. */
function typesAreCompatible(parser: Parser, position: number): Value {
  const { types, isGcc } = parser.unit;
  const operand = (): CType => (isGcc ? types.withoutAtomic(typeName(parser)) : typeName(parser));
  const first = operand();
  parser.expect(',');
  pushInteger(parser, BigInt(areCompatible(parser, first, operand())), position);
  return typedValue(parser, Builtin.Int);
}

/** constant-expression ',' assignment ',' assignment */
function choose(parser: Parser): Value {
  const takesFirst = constantExpression(parser, parser.unit.foldsConstants).operand !== 0;
  parser.expect(',');
  if (!takesFirst) {
    parser.skipItem();
    parser.expect(',');
    return assignment(parser);
  }
  const value = assignment(parser);
  parser.expect(',');
  parser.skipItem();
  return value;
}

/** A compiler folds more than we do, so "no" needs more than our own failure to evaluate. */
function isConstant(parser: Parser, position: number): Value {
  const { core } = parser.unit;
  let answer: boolean | undefined;
  unevaluatedExpression(parser, () => {
    const firstOp = core.opCount;
    const isAddress = parser.is('&') && parser.peek().word?.binding?.kind === 'variable';
    parser.liberties = Liberty.None;
    const operand = assignment(parser);
    const value = loaded(parser, operand, position);
    const result = settle(parser, firstOp, position);
    // We have not looked for effects before a comma.
    if (parser.liberties & Liberty.Comma) return value;
    if (!(result instanceof Failure) || operand.units !== undefined) answer = true;
    else if (value.varies || (isAddress && value.type.sort === Sort.Pointer)) answer = false;
    else if (result.problem.code === 'division-by-zero' && value.type.sort !== Sort.Floating) answer = false;
    return value;
  });
  const excuse = new Failure(position, cProblems.unsupported('asking whether the compiler can fold this expression'));
  if (answer === undefined) pushNotConstant(parser, position, excuse);
  else pushInteger(parser, BigInt(answer), position);
  return typedValue(parser, Builtin.Int);
}

function expect(parser: Parser, position: number): Value {
  const type = parser.unit.types.builtin(Builtin.Long);
  convert(parser.unit, loaded(parser, assignment(parser), position).type, type, 'cast', position);
  parser.expect(',');
  unevaluatedExpression(parser, assignment);
  return { type };
}

function stringLength(parser: Parser, position: number): Value {
  const { units, type } = unevaluatedExpression(parser, assignment);
  if (units === undefined || type.inner?.row !== Builtin.Char) pushNotConstant(parser, position);
  else pushInteger(parser, BigInt([...units, 0].indexOf(0)), position);
  return { type: parser.unit.sizeType };
}
