// The declarations in a class. A bad one costs its class, and reading goes on with the next.

import { ClassTrait } from '../../../../assembly/class-schema';
import { AnnotationKind, NONE } from '../../../../assembly/schema';
import type { Target } from '../../../targets/abi';
import { staticAssertion } from '../../c/parser/assertions';
import { attributes } from '../../c/parser/attributes';
import { declarator } from '../../c/parser/declarators';
import { constantExpression } from '../../c/parser/expressions';
import type { MemberList } from '../../c/parser/member-list';
import { anonymousMember, dataMember } from '../../c/parser/members';
import { withBase } from '../../c/parser/qualifiers';
import { type Specifiers, specifiers } from '../../c/parser/specifiers';
import { featureAnswer } from '../../c/preprocessor/feature-answers';
import { unquote } from '../../c/preprocessor/pragmas';
import { cProblems } from '../../c/problems';
import { asFailure, Failure } from '../../c/reporter';
import { type CType, NO_ATTRIBUTES, Sort } from '../../c/types';
import { unknown } from '../entities';
import { isReference } from '../indirect-types';
import { cppProblems, unsupported } from '../problems';
import type { ClassScope } from '../scopes';
import { templateDeclaration } from '../templates/declarations';
import { deferMemberClass } from '../templates/instances';
import { bindFunction, memberFunction, noteFunctionOfTypedef } from './functions';
import { nameLoggerOf } from './name-logger';
import { isFunction, type Outline, outlineOf, Says } from './outline';
import type { CppParser } from './parser';
import { simpleDeclaration } from './simple-declarations';
import { afterDeclaration } from './skipping';
import { usingDeclaration } from './using';

const ACCESSES = ['public', 'protected', 'private'];
const PUBLIC = 1;

export function memberDeclarations(
  parser: CppParser,
  scope: ClassScope,
  members: MemberList,
  isPrivate: boolean,
): void {
  const { unit, braces, groups, undeclared, reading, angleGroups } = parser;
  const { depth } = unit;
  let access = isPrivate ? 1 << ACCESSES.indexOf('private') : PUBLIC;
  parser.angleGroups = NONE;
  while (!parser.is('}') && !parser.is('end')) {
    const { index } = parser;
    const { kind, position } = parser.token;
    const before = parser.previous.end;
    scope.type.addDoubt(unit.doubt);
    parser.undeclared = unit.doubt = undefined;
    try {
      if (parser.is('access')) {
        access = 1 << ACCESSES.indexOf(parser.advance().text);
        parser.expect(':');
      } else {
        const firstDefined = unit.defined.length;
        memberOnce(parser, scope, members, access);
        nameLoggerOf(reading)?.declaration(index, parser.index);
        if (access !== PUBLIC) noteNonPublic(parser, firstDefined, position);
      }
      if (kind !== ';') members.addSpan(before, position, parser.previous, access);
    } catch (error) {
      const failure = asFailure(error);
      // Nobody may need the layout of an instance.
      if (scope.isDependent) scope.type.failure ??= failure;
      else members.fail(failure);
      Object.assign(parser, { braces, groups, angleGroups: NONE });
      unit.depth = depth;
      parser.seek(Math.max(afterDeclaration(reading, index), index + 1));
      if (!reading.layoutFailures.has(failure)) scope.gap ??= failure;
    }
  }
  Object.assign(parser, { undeclared, angleGroups });
}

/** A member may also have made instances of templates, which stand elsewhere. */
function noteNonPublic({ unit, previous }: CppParser, firstDefined: number, start: number): void {
  for (let index = firstDefined; index < unit.defined.length; index++) {
    const type = unit.defined[index];
    if (type.position >= start && type.position < previous.end) unit.nonPublic.add(type);
  }
}

/** Most of a template is functions, and one instance tells which of those the later ones can pass over. */
function memberOnce(parser: CppParser, scope: ClassScope, members: MemberList, access: number): void {
  const { reading, index } = parser;
  const known = reading.idleFunctions.get(index);
  // In this instance it may override a function of a base.
  if (known !== undefined && !scope.inheritsVirtual) {
    if (known.name !== NONE) bindFunction(reading, parser.tokenAt(known.name));
    parser.seek(known.end);
    return;
  }
  scope.idleFunction = undefined;
  member(parser, scope, members, access);
  if (scope.isDependent && scope.idleFunction !== undefined) reading.idleFunctions.set(index, scope.idleFunction);
}

/** member = ';' | static-assertion | using | template | function | simple-declaration | data-members */
function member(parser: CppParser, scope: ClassScope, members: MemberList, access: number): void {
  while (parser.accept('__extension__'));
  if (parser.accept(';')) return;
  if (parser.is('_Static_assert')) assertion(parser, scope);
  else if (parser.is('using')) usingDeclaration(parser);
  else if (parser.is('template')) templateDeclaration(parser);
  else if (parser.token.word?.startsWithUnderscore && parser.token.text === '__lw_require') requirement(parser);
  else otherMember(parser, scope, members, access);
}

function otherMember(parser: CppParser, scope: ClassScope, members: MemberList, access: number): void {
  const { reading, tape } = parser;
  const outline = outlineOf(reading, parser.index);
  if (outline.stray !== NONE)
    throw new Failure(tape.position(outline.stray), cppProblems.undefinedMacro(tape.text(outline.stray)));
  if (isFunction(outline) && memberFunction(parser, scope, outline, false)) return;
  if (outline.says & Says.Friend) parser.seek(afterDeclaration(reading, parser.index));
  else if (outline.says & (Says.Typedef | Says.Static)) nonData(parser, outline);
  else if (outline.form !== 'type' || !scope.isDependent || !deferMemberClass(parser, scope, outline))
    dataMembers(parser, scope, members, access, outline);
}

function assertion(parser: CppParser, scope: ClassScope): void {
  const { unit } = parser;
  const { doubt } = unit;
  // In a template, a false one costs the instance, and one that is beyond us is no news to its user.
  if (scope.isDependent) {
    const failure = unit.reporter.holding([], () => staticAssertion(parser));
    if (failure !== undefined && unit.doubt === undefined) scope.type.failure ??= failure;
  } else {
    staticAssertion(parser);
  }
  unit.doubt = doubt;
}

/** requirement = '__lw_require' '(' constant-expression ',' STRING ')' ';'. Our own headers refuse a type with it. */
function requirement(parser: CppParser): void {
  const { position } = parser.advance();
  parser.expect('(');
  const { operand } = constantExpression(parser);
  parser.expect(',');
  const what = unquote(parser.expect('string').text);
  parser.expect(')');
  parser.expect(';');
  if (operand === 0) throw unsupported(position, what);
}

/** A typedef or a static member that fails costs only what uses its name. */
function nonData(parser: CppParser, { form, name }: Outline): void {
  const { reading, index, braces, groups, tape } = parser;
  const failure = parser.attempt(() => simpleDeclaration(parser));
  if (failure === undefined) return;
  if (form === 'type' || name === NONE) throw failure;
  reading.scopes.bind(tape.word(name), unknown(failure));
  Object.assign(parser, { braces, groups, angleGroups: NONE });
  parser.seek(afterDeclaration(reading, index));
}

/** data-members = specifiers list(declarator? (':' constant-expression)? initialiser?) ';' */
function dataMembers(
  parser: CppParser,
  scope: ClassScope,
  members: MemberList,
  access: number,
  outline: Outline,
): void {
  const { unit, reading } = parser;
  const { position } = parser.token;
  const before = members.last;
  parser.accept('virtual');
  const shared = specifiers(parser, true);
  if (!parser.is(';')) {
    for (let base = shared.type; ; base = unit.types.repeated(shared.type)) {
      const { last } = members;
      oneMember(parser, scope, members, shared, base, outline);
      if (members.last !== last) noteAccess(scope, access, unit.core.fieldName(members.last) !== NONE);
      if (!parser.accept(',')) break;
    }
  } else if (shared.definition?.isRecord && !shared.definition.isNamed) {
    anonymousMember(parser, members, shared, position);
    noteAccess(scope, access, true);
    for (const [word, { entity }] of reading.classOf(shared.definition)?.names ?? []) reading.scopes.bind(word, entity);
  } else if (parser.undeclared !== undefined) {
    throw parser.undeclared.failure;
  }
  const end = parser.expect(';');
  if (members.last !== before) members.endDeclaration(end, before);
}

function noteAccess(scope: ClassScope, access: number, isMember: boolean): void {
  if (isMember) scope.accesses |= access;
  if (access !== PUBLIC) scope.traits |= isMember ? ClassTrait.HidesMember : ClassTrait.HidesUnnamedBitField;
  if ((scope.accesses & (scope.accesses - 1)) !== 0) scope.traits |= ClassTrait.MixesAccess;
}

function oneMember(
  parser: CppParser,
  scope: ClassScope,
  members: MemberList,
  shared: Specifiers,
  base: CType,
  outline: Outline,
): void {
  const { reading } = parser;
  const { position } = parser.token;
  const leading = attributes(parser);
  const declared = parser.is(':')
    ? { name: undefined, type: base, attributes: NO_ATTRIBUTES, qualifiers: shared.written }
    : declarator(parser, withBase(shared, base), 'named');
  const { name, type, qualifiers } = declared;
  if (type.plain.sort === Sort.Function) {
    noteFunctionOfTypedef(parser, scope, name ?? parser.token, type, outline);
    return;
  }
  reading.scopes.bind(name?.word, { kind: 'variable', type, qualifiers, attributes: NO_ATTRIBUTES });
  // Microsoft's properties look like data, and are calls.
  if (shared.attributes.some((attribute) => attribute.name === 'property')) return;
  try {
    markField(parser, dataMember(parser, members, shared, declared, leading, position), type);
  } catch (error) {
    if (/^[;={]$/.test(parser.token.kind)) reading.layoutFailures.add(asFailure(error));
    throw error;
  }
  if (parser.is('=') || parser.is('{')) {
    scope.traits |= ClassTrait.InitialisesMember;
    const { index } = parser;
    parser.skipItem();
    nameLoggerOf(reading)?.initialiser(index, parser.index);
  }
}

function hasAttribute(target: Target, name: string): boolean {
  return Number(featureAnswer('__has_cpp_attribute', name, target)) > 0;
}

function markField({ unit }: CppParser, field: number, type: CType): void {
  const { core, types, records, target } = unit;
  const mark = (kind: AnnotationKind): void =>
    core.setFieldFirstAnnotation(field, types.annotate(kind, NONE, type.position, core.fieldFirstAnnotation(field)));
  if (isReference(type)) mark(AnnotationKind.Reference);
  for (const { name, syntax, position } of records.attributesOf(field)) {
    if (!name.endsWith('no_unique_address')) continue;
    if (syntax === 'standard' && target.ask(hasAttribute, name)) mark(AnnotationKind.NoUniqueAddress);
    else {
      const hint = `it takes [[${unit.isMicrosoft ? 'msvc::' : ''}no_unique_address]]`;
      unit.reporter.warn(position, cProblems.ignoredAttribute(name, "by this target's compiler", hint));
    }
  }
}
