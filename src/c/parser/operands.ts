// The operands of C's operators: names, calls, members, and the queries such as `sizeof`.

import { Builtin, NONE, OpCode } from '../../../assembly/schema';
import { problems } from '../../diagnostics/catalog';
import { didYouMean } from '../../diagnostics/nearest';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type CType, type Member, Qualifier, Sort } from '../types';
import { builtinCall } from './builtins';
import { character, number, strings } from './constants';
import { compoundLiteral, expression, pointedTo, pointerArithmetic, unary, unevaluatedExpression } from './expressions';
import { undeclaredName } from './names';
import type { Parser } from './parser';
import { startsTypeName, typeName } from './specifiers';
import { loaded, pushInteger, pushLayoutFact, pushNotConstant, typedValue, type Value } from './values';

/** primary = NUMBER | CHARACTER | STRING+ | NAME | builtin-call | '(' expression ')' */
export function primary(parser: Parser): Value {
  const { token, unit } = parser;
  const { kind, word, text, position } = token;
  if (kind === 'number') return number(parser);
  if (kind === 'character') return character(parser);
  if (kind === 'string') return strings(parser);
  if (parser.accept('(')) {
    if (parser.is('{')) throw new Failure(position, cProblems.unsupported('a statement in an expression'));
    const value = expression(parser);
    parser.expect(')');
    return value;
  }
  if (word !== undefined && parser.inDirective) {
    parser.advance();
    pushInteger(parser, 0n, position);
    return typedValue(parser, Builtin.Int);
  }
  if (kind === '_Generic') throw new Failure(position, cProblems.unsupported('_Generic'));
  if (text.startsWith('__builtin_') && parser.peek().kind === '(') return builtinCall(parser);
  const binding = word?.binding;
  if (kind !== 'name' || binding?.kind === 'type') return parser.unexpected('an expression');
  if (binding === undefined) throw undeclaredName(unit, token, 'constant');
  parser.advance();
  unit.noteDoubt(binding.doubt);
  if (binding.kind === 'variable') {
    pushNotConstant(parser, position);
    return { type: binding.type, isObject: true, qualifiers: binding.qualifiers, attributes: binding.attributes };
  }
  if (binding.failure !== undefined) throw binding.failure;
  unit.core.addOp(OpCode.Constant, binding.operand, position);
  return { type: binding.type };
}

/** postfix = '[' expression ']' | '(' token* ')' | ('.' | '->') NAME */
export function postfix(parser: Parser, operand: Value): Value {
  for (let value = operand; !parser.inDirective; ) {
    const { kind, position } = parser.token;
    if (kind === '[') {
      const pointer = loaded(parser, value, parser.advance().position);
      const index = loaded(parser, expression(parser), position);
      parser.expect(']');
      value = pointedTo(pointerArithmetic(parser, OpCode.Add, pointer.type, index.type, position), position);
    } else if (kind === '(') {
      const { plain } = pointedTo(loaded(parser, value, position), position).type;
      if (plain.sort !== Sort.Function || plain.inner === undefined)
        throw new Failure(position, cProblems.invalid('this is not a function'));
      parser.skipGroup();
      pushNotConstant(parser, position);
      value = { type: plain.inner };
    } else if (kind === '.' || kind === '->') {
      parser.advance();
      value = memberAccess(
        parser,
        kind === '.' ? value : pointedTo(loaded(parser, value, position), position),
        position,
      );
    } else {
      return value;
    }
  }
  return operand;
}

function memberAccess(parser: Parser, record: Value, position: number): Value {
  const { core, types, sizeType } = parser.unit;
  core.addOp(OpCode.PathStart, types.rowOf(record.type, position), position);
  const member = stepIntoMember(parser, record.type);
  core.addOp(OpCode.ToBytes, NONE, position);
  core.addOp(OpCode.Add, sizeType.row, position);
  return {
    type: member.type,
    isObject: true,
    qualifiers: member.qualifiers | (record.qualifiers ?? Qualifier.None),
    member,
  };
}

/** Reads a member's name, and takes an `offsetof` path to it through any anonymous members. */
export function stepIntoMember(parser: Parser, record: CType): Member {
  const { word, text, position } = parser.expect('name', "a member's name");
  const { members } = record.plain;
  if (members === undefined) throw new Failure(position, problems.notARecord(text));
  let member = word && members.get(word);
  if (member === undefined) {
    const hint =
      parser.unit.hintsLeft-- > 0
        ? didYouMean(
            text,
            Array.from(members.keys(), (key) => key.text),
          )
        : undefined;
    throw new Failure(position, problems.noSuchField(text, hint));
  }
  for (; ; member = member.next) {
    parser.unit.core.addOp(OpCode.PathMember, member.field, position);
    if (member.next === undefined) return member;
  }
}

export function startsQuery(parser: Parser): boolean {
  const { kind, text, word } = parser.token;
  const isQuery =
    kind === 'sizeof' ||
    kind === '_Alignof' ||
    kind === '__alignof__' ||
    (text === 'alignof' && word?.binding === undefined);
  return isQuery && !parser.inDirective;
}

/** query = ('sizeof' | '_Alignof' | '__alignof__') ('(' type-name ')' | unary) */
export function query(parser: Parser): Value {
  const { unit } = parser;
  const { kind, position } = parser.advance();
  let isType = false;
  const { type, member, attributes } = unevaluatedExpression(parser, () => {
    if (!parser.is('(') || !startsTypeName(parser, parser.peek())) {
      parser.enter();
      const value = unary(parser);
      parser.leave();
      return value;
    }
    parser.advance();
    const named = typeName(parser);
    parser.expect(')');
    isType = !parser.is('{');
    return isType ? { type: named } : compoundLiteral(parser, named, position);
  });
  if (member !== undefined && unit.core.fieldWidth(member.field) !== NONE) {
    throw new Failure(position, cProblems.invalid('a bit-field has no size or alignment in bytes'));
  }
  if (kind === 'sizeof') {
    pushLayoutFact(parser, OpCode.SizeBits, type, position);
  } else if (member !== undefined) {
    unit.core.addOp(OpCode.PathStart, member.record.row, position);
    unit.core.addOp(OpCode.MemberAlignBits, member.field, position);
    unit.core.addOp(OpCode.ToBytes, NONE, position);
  } else if (attributes?.some(({ name }) => name === 'aligned')) {
    throw new Failure(position, cProblems.unsupported('the alignment of an aligned variable'));
  } else {
    pushLayoutFact(
      parser,
      isType && kind !== '__alignof__' ? OpCode.LeastAlignBits : OpCode.PreferredAlignBits,
      type,
      position,
    );
  }
  return { type: unit.sizeType };
}
