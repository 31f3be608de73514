// The type specifiers in which C++ differs from C, and how to tell a type from an expression.

import { AnnotationKind, NONE, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { isArithmeticWord } from '../../c/parser/arithmetic-types';
import { constantExpression, unevaluatedExpression } from '../../c/parser/expressions';
import { isPackedKeyword } from '../../c/parser/packed-keyword';
import { type Specifiers, typeName } from '../../c/parser/specifiers';
import { isTargetDependentType } from '../../c/parser/target-types';
import { Failure } from '../../c/reporter';
import { CType, failedType, Qualifier, Sort } from '../../c/types';
import { type Entity, qualifiersOf, type TypeEntity, typeEntity, unknown } from '../entities';
import { referenceTo } from '../indirect-types';
import { lookUp } from '../lookup';
import { invalid, unsupported } from '../problems';
import { shortened } from '../scopes';
import { classSpecifier } from './classes';
import { startsIndirection } from './declarators';
import { enumSpecifier } from './enums';
import { path } from './names';
import type { CppParser } from './parser';
import { afterPath } from './skipping';

/** Undefined where C's answer holds. `T(x)` and `T{x}` are expressions. */
export function startsType(parser: CppParser, index: number): boolean | undefined {
  const { tape, unit, reading } = parser;
  const kind = tape.kind(index);
  const isValue = (after: number): boolean =>
    tape.kind(after) === '{' ||
    (tape.kind(after) === '(' && tape.kind(after + 1) !== '*' && !startsIndirection(reading, after + 1));
  if (kind === 'class' || kind === '__auto_type') return true;
  if (isArithmeticWord(kind)) return !isValue(index + 1);
  if (kind === 'typename') return !isValue(afterPath(reading, index + 1));
  if (kind !== 'name' && kind !== '::' && kind !== 'decltype') return undefined;
  if (isForC(parser, index)) return undefined;
  if (tape.text(index) === '__underlying_type') return true;
  const { doubt } = unit;
  const ahead = parser.fork(index);
  const entity = ahead.attempt(() => path(ahead, 'anything'));
  unit.doubt = doubt;
  if (entity instanceof Failure || isValue(ahead.index)) return false;
  // An unknown type can still be pointed to, as in `sizeof(T *)`.
  const isPointer = ahead.is('*') && /^[)*]$/.test(tape.kind(ahead.index + 1));
  return entity.kind === 'type' || (entity.kind === 'unknown' && isPointer);
}

function isForC({ tape, reading, token }: CppParser, index: number): boolean {
  const word = tape.word(index);
  if (word?.kind !== 'name' || !word.startsWithUnderscore) return false;
  return (isTargetDependentType(word) || isPackedKeyword(token)) && lookUp(reading, word, 'anything') === undefined;
}

/** named-type = class | enum | 'typename'? path */
export function namedType(parser: CppParser, result: Specifiers): CType | undefined {
  const { kind, position } = parser.token;
  if (kind === 'class' || kind === 'struct' || kind === 'union') return classSpecifier(parser, result);
  if (kind === 'enum') return enumSpecifier(parser, result);
  const saysTypename = parser.accept('typename');
  if (!saysTypename && kind !== 'name' && kind !== '::' && kind !== 'decltype') return undefined;
  if (isForC(parser, parser.index)) return undefined;
  const start = parser.index;
  const entity = builtInType(parser) ?? path(parser, 'anything');
  if (entity.kind !== 'type') return noType(parser, entity, start, position);
  result.inherited = qualifiersOf(entity);
  result.saysSigned = entity.type.saysSigned;
  return entity.type;
}

/** It keeps its spelling, for a pointer to it. */
export function noType(parser: CppParser, entity: Entity, start: number, position: number): CType {
  const label = shortened(parser.tape.list.spell(start, Math.min(parser.index, start + 500)));
  const failure =
    entity.kind === 'unknown'
      ? entity.failure
      : entity.kind === 'template'
        ? unsupported(position, 'a template without its arguments')
        : new Failure(position, problems.notAType(label));
  if (failure.problem.code === 'unknown-name') parser.undeclared ??= { name: label, failure };
  const type = Object.assign(failedType(failure), { label });
  if (entity.kind === 'unknown' && entity.is === 'library class') parser.reading.libraryClasses.add(type);
  return type;
}

/** decltype = 'decltype' '(' expression ')'. C gives some operators another type, so those are left alone. */
export function declaredType(parser: CppParser): Entity {
  const { tape, reading } = parser;
  const { position } = parser.advance();
  const opening = parser.index;
  parser.expect('(');
  const end = tape.afterGroup(opening) - 1;
  const entity = parser.inside(')', (): TypeEntity => {
    const pointer = functionAddress(parser, end);
    if (pointer !== undefined) return typeEntity(pointer, Qualifier.None);
    for (let index = opening + 1; index < end; index = Math.max(afterPath(reading, index), index + 1))
      if (/^(?:[?,]|\+\+|--|string|cast|[^=!<>]?=)$/.test(tape.kind(index)))
        throw unsupported(position, 'decltype of this expression');
    const isName = afterPath(reading, opening + 1) === end;
    const named = isName ? path(parser.fork(), 'anything') : undefined;
    const { type, qualifiers = Qualifier.None, isObject, member } = unevaluatedExpression(parser);
    if (named?.kind === 'variable') return typeEntity(named.type, named.qualifiers);
    if (member !== undefined && tape.kind(end - 1) === 'name') return typeEntity(member.type, member.qualifiers);
    return typeEntity(isObject ? referenceTo(type, '&', qualifiers, '', position) : type, Qualifier.None);
  });
  // Whether a compiler would refuse the expression too is more than we know.
  return entity instanceof Failure ? unknown(new Failure(entity.position, entity.problem)) : entity;
}

/** As in `decltype(&fclose)`. We keep no function's type, and the pointer's layout needs none. */
function functionAddress(parser: CppParser, end: number): CType | undefined {
  const { tape, index, unit } = parser;
  const { position } = parser.token;
  // With the name of a class it would be a pointer to a member.
  if (
    !parser.is('&') ||
    !/^(?:(?:std)?::)?\w+$/.test(tape.list.spell(index + 1, Math.min(end, index + 5)).replaceAll(' ', ''))
  )
    return undefined;
  const entity = path(parser.fork(index + 1), 'anything');
  if (entity.kind !== 'unknown') return undefined;
  parser.seek(end);
  const target = Object.assign(failedType(entity.failure), { label: `decltype(${tape.text(end - 1)})` });
  return unit.types.pointerTo(target, Qualifier.None, position);
}

/** built-in-type = '__underlying_type' '(' type-name ')' | '__lw_opaque' '(' size ',' alignment ')' */
function builtInType(parser: CppParser): Entity | undefined {
  const { token, unit } = parser;
  const { core, types } = unit;
  const { position } = token;
  const text = token.word?.startsWithUnderscore ? token.text : '';
  if (text !== '__underlying_type' && (text !== '__lw_opaque' || !unit.sources.fileAt(position).isBuiltIn))
    return undefined;
  parser.advance();
  parser.expect('(');
  const type = parser.inside(')', () => {
    if (text === '__underlying_type') {
      const written = typeName(parser);
      const row = types.rowOf(written, position);
      if (written.plain.sort !== Sort.Enum) throw invalid(position, 'only an enum has an underlying type');
      return parser.reading.fixedTypes.get(written.plain) ?? types.builtin(core.integerType(row));
    }
    if (parser.token.text.startsWith('__lw_'))
      throw unsupported(position, 'this type of the standard library, with this target and its flags,');
    const size = types.annotate(AnnotationKind.Size, constantExpression(parser).operand * 8, position, NONE);
    parser.expect(',');
    const keys = types.annotate(AnnotationKind.Alignment, constantExpression(parser).operand * 8, position, size);
    const opaque = Object.assign(new CType(Sort.Sealed, undefined, position), { detail: 'opaque' });
    types.complete(opaque, TypeKind.Opaque, NONE, NONE, keys);
    return opaque;
  });
  return type instanceof Failure ? unknown(type) : type;
}
