// The heads of classes, and their lists of bases.

import { ClassTrait, Inheritance } from '../../../../assembly/class-schema';
import { NONE } from '../../../../assembly/schema';
import { warnIgnored } from '../../c/parser/attribute-effects';
import { attributes } from '../../c/parser/attributes';
import { MemberList } from '../../c/parser/member-list';
import { attributesOrPacked } from '../../c/parser/packed-keyword';
import { recordAnnotations } from '../../c/parser/records';
import type { Specifiers } from '../../c/parser/specifiers';
import { startDefinition, trailingAttributes } from '../../c/parser/tags';
import { cProblems } from '../../c/problems';
import { Failure } from '../../c/reporter';
import { spellType } from '../../c/spell';
import { type Attribute, type CType, joined, Sort } from '../../c/types';
import type { Argument, Entity } from '../entities';
import { isPolymorphic } from '../indirect-types';
import { MAX_ANCESTORS } from '../limits';
import { ancestorsOf } from '../lookup';
import { cppProblems, invalid, unsupported } from '../problems';
import type { ClassScope } from '../scopes';
import { expansions } from '../templates/packs';
import { completeClass } from './class-rows';
import { memberDeclarations } from './members';
import { path } from './names';
import { afterFinal, headOf } from './outline';
import type { CppParser } from './parser';
import { itemEnd } from './skipping';
import { newClass, tagNamed } from './tags';
import { noType } from './types';

const INHERITANCES: Readonly<Record<string, Inheritance>> = {
  __single_inheritance: Inheritance.Single,
  __multiple_inheritance: Inheritance.Multiple,
  __virtual_inheritance: Inheritance.Virtual,
};

/** class = ('class' | 'struct' | 'union') attributes path? ('final'? bases? '{' member* '}' gnu-attributes)? */
export function classSpecifier(parser: CppParser, shared: Specifiers): CType {
  const { reading, unit, tape, defining } = parser;
  parser.defining = undefined;
  const head = headOf(reading, parser.index);
  const { kind: keyword, position } = parser.advance();
  const own = attributesOrPacked(parser);
  const inheritance = Object.hasOwn(INHERITANCES, parser.token.text) ? INHERITANCES[parser.token.text] : undefined;
  parser.passOver(head.path);
  const tag = head.path === head.afterName ? undefined : parser.token.copy();
  if (defining !== undefined) parser.seek(head.afterName);
  const named = defining?.type ?? tagNamed(parser, keyword, head, position);
  if (head.next !== 'body') {
    keepForDefinition(parser, named, own, inheritance);
    return named;
  }

  // One whose name has failed is still read, so that it is an error by that name.
  const scope =
    reading.classOf(named) ?? newClass(reading, reading.scopes.current, keyword, tag?.word, named.name ?? '', position);
  const { type } = scope;
  type.failure ??= named.failure;
  if (type.isNamed) type.label = `${keyword} ${scope.name}`;
  if (head.stray !== NONE)
    type.failure ??= new Failure(tape.position(head.stray), cppProblems.undefinedMacro(tape.text(head.stray)));
  scope.pending = undefined;
  scope.inheritance ??= inheritance;
  startDefinition(type, { keyword, position, tag, attributes: own }, shared);
  scope.isFinal = /final|sealed/.test(tape.list.spell(parser.index, afterFinal(reading, parser.index)));
  parser.passOver(afterFinal(reading, parser.index));

  const outerDoubt = unit.doubt;
  parser.enter();
  reading.scopes.within(scope, () => {
    if (parser.accept(':')) bases(parser, scope);
    body(parser, scope, keyword === 'class', position);
  });
  parser.leave();
  type.addDoubt(unit.doubt);
  unit.doubt = outerDoubt;
  return type;
}

/** A definition has the attributes of the declarations before it. */
function keepForDefinition(
  parser: CppParser,
  type: CType,
  all: readonly Attribute[],
  inheritance: Inheritance | undefined,
): void {
  const { unit, reading } = parser;
  const scope = reading.classOf(type);
  if (scope !== undefined) scope.inheritance ??= inheritance;
  if (all.length === 0) return;
  if (type.isDefined || !parser.is(';')) warnIgnored(unit, all, 'where the type is not being defined');
  else type.attributes = joined(type.attributes, all).slice(-100);
}

function body(parser: CppParser, scope: ClassScope, isPrivate: boolean, start: number): void {
  const { reading, unit, tape } = parser;
  const { type } = scope;
  if (!parser.is('{')) parser.unexpected("'{'");
  const opening = parser.index;
  const bodyStart = parser.token.end;
  const members = new MemberList(unit, type);
  scope.state = 'open';
  if (unit.sources.fileAt(start).isBuiltIn && scope.prefix.startsWith('std::') && scope.word?.text !== 'enable_if')
    scope.gap = reading.libraryGap;
  unit.anchors.add(parser.advance(), type);
  try {
    memberDeclarations(parser, scope, members, isPrivate);
  } finally {
    members.close();
    scope.state = 'defined';
    unit.defined.push(type);
  }
  const closing = parser.index;
  unit.records.addBody(type, members, bodyStart, parser.expect('}').position);
  trailingAttributes(parser, type);
  unit.sourceMap?.addSpecifier(type, start, parser.previous.end);

  const loss = tape.lossWithin(opening, closing);
  const { packing, msStruct, packStruct, doubt, classDoubt } = tape.pragmasAt(opening);
  scope.gap ??= loss;
  type.failure ??= loss ?? packing.failure;
  type.addDoubt(doubt);
  if (unit.isMicrosoft && scope.virtualBases.size > 0) type.addDoubt(classDoubt);
  if (packStruct)
    type.attributes = [...type.attributes, { name: 'packed', syntax: 'gnu', position: start, value: NONE }];
  if (type.attributes.some(({ name }) => name === 'empty_bases')) scope.traits |= ClassTrait.EmptyBases;
  for (const { name, position } of type.attributes)
    if (name === 'scalar_storage_order') unit.reporter.warn(position, cProblems.ignoredAttribute(name, 'in C++'));
  completeClass(
    reading,
    scope,
    members.first,
    recordAnnotations(unit, members, unit.isGcc ? tape.pragmasAt(closing).packing : packing, msStruct),
  );
}

/** bases = list(attributes ('virtual' | ACCESS)* path '...'?) */
function bases(parser: CppParser, scope: ClassScope): void {
  const { reading } = parser;
  do {
    attributes(parser);
    let isVirtual = false;
    while (parser.is('virtual') || parser.is('access')) isVirtual = parser.advance().kind === 'virtual' || isVirtual;
    const { index, token } = parser;
    const { position } = token;
    const { dependentUses } = reading;
    const end = itemEnd(reading, index, '{');
    const types = expansions(reading, index, end, (): Argument => baseType(parser.fork(index), end));
    for (const base of types) {
      const isDependent = reading.dependentUses > dependentUses;
      const failure =
        base.kind === 'type' ? addBase(parser, scope, base.type, isVirtual, isDependent, position) : undefined;
      scope.type.failure ??= failure;
    }
    parser.passOver(end);
  } while (parser.accept(','));
  if (scope.bases.length > 0 && ancestorsOf(scope).size > MAX_ANCESTORS) {
    scope.gap = scope.type.failure = new Failure(scope.type.position, cppProblems.tooManyBases(MAX_ANCESTORS));
    scope.bases.length = 0;
    scope.virtualBases.clear();
  }
}

function baseType(parser: CppParser, end: number): CType {
  const { index } = parser;
  const { position } = parser.token;
  const entity = parser.attempt((): Entity => {
    const named = path(parser, 'type');
    if (parser.index !== end && !parser.is('...'))
      throw parser.undeclared?.failure ?? (named.kind === 'unknown' ? named.failure : parser.unexpected("',' or '{'"));
    return named;
  });
  if (entity instanceof Failure) return noType(parser, { kind: 'unknown', failure: entity }, index, position);
  return entity.kind === 'type' ? entity.type : noType(parser, entity, index, position);
}

/** A base without a layout still lends its names. */
function addBase(
  parser: CppParser,
  derived: ClassScope,
  type: CType,
  isVirtual: boolean,
  isDependent: boolean,
  position: number,
): Failure | undefined {
  const { reading, unit } = parser;
  const scope = reading.classOf(type);
  const row = parser.attempt(() => unit.types.rowOf(type.isRecord ? type.plain : type, position));
  const failure = row instanceof Failure ? row : undefined;
  unit.noteDoubt(type.doubt);
  if (scope?.state !== 'defined' || type.plain.sort !== Sort.Struct || derived.type.sort !== Sort.Struct) {
    derived.gap ??= failure ?? invalid(position, `'${spellType(type)}' cannot be a base here`);
    return derived.gap;
  }
  if (derived.bases.some((base) => base.scope === scope))
    return invalid(position, `'${scope.name}' is a direct base twice`);
  derived.bases.push({ scope, isVirtual, isDependent, position });
  for (const base of scope.virtualBases) derived.virtualBases.add(base);
  if (isVirtual) derived.virtualBases.add(scope);
  derived.inheritsVirtual ||= isPolymorphic(scope);
  const isInterface = scope.names.has(unit.words.get('lpVtbl')) && unit.sources.fileAt(scope.type.position).isBuiltIn;
  return isInterface
    ? unsupported(position, "deriving from a COM interface of the built-in C library, which has C's form of it,")
    : failure;
}
