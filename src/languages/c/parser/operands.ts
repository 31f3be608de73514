// The operands of C's operators: names, calls, members, and the queries such as `sizeof`.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { didYouMean } from '../../../base/diagnostics/nearest';
import { cProblems } from '../problems';
import type { Member } from '../record-tables';
import { Failure } from '../reporter';
import { type Binding, type CType, Qualifier, Sort } from '../types';
import { builtinCall, startsBuiltinCall } from './builtins';
import { character, number, strings } from './constants';
import { expression, modified, pointedTo, pointerArithmetic, unary, unevaluatedExpression } from './expressions';
import { genericSelection } from './generic';
import { undeclaredName } from './names';
import type { Parser } from './parser';
import { qualifiedTypeName, startsTypeName } from './specifiers';
import {
  knownObject,
  loaded,
  partOf,
  pushInteger,
  pushLayoutFact,
  pushNotConstant,
  settle,
  typedValue,
  type Value,
} from './values';
import { compoundLiteral } from './variables';

/** primary = NUMBER | CHARACTER | STRING+ | NAME | generic-selection | builtin-call | '(' expression ')' */
export function primary(parser: Parser): Value {
  const inCpp = parser.cpp?.operand();
  if (inCpp !== undefined) return inCpp;
  const { token, unit } = parser;
  const { kind, word, known: knownName, position } = token;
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
    pushInteger(parser, BigInt(knownName === 'true' && (unit.isCpp || unit.dialect.isC23)), position);
    return typedValue(parser, Builtin.Int);
  }
  if (kind === '_Generic') return genericSelection(parser);
  if (startsBuiltinCall(parser)) return builtinCall(parser);
  const binding = word?.binding;
  if (kind !== 'name' || binding?.kind === 'type') return parser.unexpected('an expression');
  if (binding === undefined) throw undeclaredName(unit, token, 'constant');
  parser.logName('used', parser.advance());
  return boundValue(parser, binding, position);
}

export function boundValue(parser: Parser, binding: Exclude<Binding, { kind: 'type' }>, position: number): Value {
  const { unit } = parser;
  unit.noteDoubt(binding.doubt);
  if (binding.kind === 'variable') {
    const { type, qualifiers, attributes, contents } = binding;
    const known = knownObject(parser, contents);
    const isUnfolded = !unit.foldsConstants && qualifiers === Qualifier.Const && type.plain.sort !== Sort.Array;
    pushNotConstant(parser, position, isUnfolded ? new Failure(position, cProblems.notFolded()) : undefined);
    const varies = !(qualifiers & Qualifier.Const) || (isUnfolded && known === undefined && unit.scopes.isFileScope);
    return { type, isObject: true, qualifiers, attributes, known, varies };
  }
  if (binding.failure !== undefined) throw binding.failure;
  unit.core.addOp(OpCode.Constant, binding.operand, position);
  return { type: binding.type };
}

/** postfix = '[' expression ']' | '(' token* ')' | ('.' | '->') NAME | '++' | '--' */
export function postfix(parser: Parser, operand: Value): Value {
  for (let value = operand; !parser.inDirective; ) {
    const { kind, position } = parser.token;
    if (kind === '[') {
      value = subscript(parser, value);
    } else if (kind === '(') {
      const { plain } = pointedTo(loaded(parser, value, position), position).type;
      if (plain.sort !== Sort.Function || plain.inner === undefined)
        throw new Failure(position, cProblems.invalid('this is not a function'));
      // Compilers work out many of the library's functions, all of which take arguments.
      const varies = parser.peek().kind === ')';
      parser.skipGroup();
      pushNotConstant(parser, position);
      value = { type: plain.inner, varies };
    } else if (kind === '++' || kind === '--') {
      value = modified(parser, value, parser.advance().position);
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

function subscript(parser: Parser, array: Value): Value {
  const { core, types } = parser.unit;
  const { position } = parser.advance();
  const pointer = loaded(parser, array, position);
  const firstOp = core.opCount;
  const index = loaded(parser, expression(parser), position);
  parser.expect(']');
  if (index.type.plain.sort === Sort.Floating)
    throw new Failure(position, cProblems.invalid('an index must be an integer'));
  const at =
    array.known !== undefined && array.type.plain.sort === Sort.Array ? settle(parser, firstOp, position) : NONE;
  const element = pointedTo(pointerArithmetic(parser, OpCode.Add, pointer.type, index.type, position), position);
  const isInside = typeof at === 'number' && at >= 0 && at < types.lengthOf(array.type);
  return { ...element, known: isInside ? partOf(array.known, at) : undefined, varies: array.varies };
}

function memberAccess(parser: Parser, record: Value, position: number): Value {
  const { core, types, sizeType } = parser.unit;
  core.addOp(OpCode.PathStart, types.rowOf(record.type.withoutReference, position), position);
  const path: number[] = [];
  const member = stepIntoMember(parser, record.type.withoutReference, path);
  core.addOp(OpCode.ToBytes, NONE, position);
  core.addOp(OpCode.Add, sizeType.row, position);
  return {
    type: member.type,
    isObject: true,
    qualifiers: member.qualifiers | (record.qualifiers ?? Qualifier.None),
    member,
    known: partOf(record.known, ...path),
    varies: record.varies,
  };
}

/** Reads a member's name, and takes an `offsetof` path to it through any anonymous members. */
export function stepIntoMember(parser: Parser, record: CType, indices?: number[]): Member {
  const { position } = parser.token;
  for (let member = memberName(parser, record); ; member = member.next) {
    parser.unit.core.addOp(OpCode.PathMember, member.field, position);
    indices?.push(member.index);
    if (member.next === undefined) return member;
  }
}

export function memberName(parser: Parser, record: CType): Member {
  const { word, text, position } = parser.expect('name', "a member's name");
  const members = parser.unit.records.membersByName(record.plain);
  if (members === undefined) throw new Failure(position, problems.notARecord(text));
  const member = word && members.get(word);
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
  return member;
}

export function startsQuery(parser: Parser): boolean {
  const { kind, known, word } = parser.token;
  const isQuery =
    kind === 'sizeof' ||
    kind === '_Alignof' ||
    kind === '__alignof__' ||
    (known === 'alignof' && word?.binding === undefined);
  return isQuery && !parser.inDirective && (parser.cpp === undefined || parser.peek().kind !== '...');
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
    const named = qualifiedTypeName(parser);
    parser.expect(')');
    isType = !parser.is('{');
    return isType ? named : postfix(parser, compoundLiteral(parser, named.type, named.qualifiers, position));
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
