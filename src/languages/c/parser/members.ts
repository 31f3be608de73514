// Member declarations.

import { Builtin, NONE } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, type CType, joined, NO_ATTRIBUTES, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { startsStaticAssertion, staticAssertion } from './assertions';
import { changesType, screen, warnIgnored, withTypeChanges } from './attribute-effects';
import { attributes } from './attributes';
import { type Declarator, declarator } from './declarators';
import { constantExpression } from './expressions';
import { checkNameAfterBody } from './lost-attributes';
import type { MemberList } from './member-list';
import { warnOfUndeclaredTarget } from './names';
import { attributesOrPacked, packedQualifier } from './packed-keyword';
import type { Parser } from './parser';
import { withBase } from './qualifiers';
import { type Specifiers, specifiers } from './specifiers';

/** member-declaration = ';' | static-assertion | specifiers list(declarator? (':' constant-expression)? attributes) ';' */
export function memberDeclaration(parser: Parser, members: MemberList): void {
  const { unit } = parser;
  while (parser.accept('__extension__'));
  if (parser.accept(';')) return;
  if (startsStaticAssertion(parser)) {
    staticAssertion(parser);
    return;
  }
  const start = parser.token.position;
  if (parser.token.known === 'static') parser.refuseCPlusPlus('a static member');
  const shared = specifiers(parser);
  if (shared.isTypedef) throw new Failure(start, cProblems.invalid('a member cannot be a typedef'));
  const before = members.last;
  if (parser.is(';') || parser.is('}')) {
    anonymousMember(parser, members, shared, start);
  } else {
    member(parser, members, shared, shared.type);
    while (parser.accept(',')) member(parser, members, shared, unit.types.repeated(shared.type));
  }
  if (parser.is('=') || parser.is('{')) parser.refuseCPlusPlus("a member's initialiser");
  // Compilers let the last semicolon be left out.
  members.endDeclaration(parser.is('}') ? parser.previous : parser.expect(';'), before);
}

function member(parser: Parser, members: MemberList, shared: Specifiers, base: CType): void {
  const { position } = parser.token;
  const leading = attributes(parser);
  const declared: Declarator = parser.is(':')
    ? { name: undefined, type: base, attributes: NO_ATTRIBUTES, qualifiers: shared.written }
    : declarator(parser, withBase(shared, base), 'named');
  if (
    declared.type.sort === Sort.Function &&
    base.cause === undefined &&
    (parser.is(';') || parser.is('{') || parser.is('const'))
  ) {
    parser.refuseCPlusPlus('a member function', declared.name?.position);
  }
  dataMember(parser, members, shared, declared, leading, position);
}

/** What follows a member's declarator. Returns its field. */
export function dataMember(
  parser: Parser,
  members: MemberList,
  shared: Specifiers,
  declared: Declarator,
  leading: readonly Attribute[],
  position: number,
): number {
  const beforeWidth = attributesOrPacked(parser);
  const width = parser.accept(':') ? constantExpression(parser).operand : NONE;
  const after = joined(beforeWidth, attributesOrPacked(parser));
  const own = parser.unit.isGcc ? joined(after, declared.attributes) : joined(declared.attributes, after);
  let all = joined(own, joined(leading, shared.attributes));
  if (declared.qualifiers & Qualifier.Packed) all = [...all, packedQualifier(position)];
  if (declared.name !== undefined) checkNameAfterBody(parser, shared, declared.name, 'a member');
  if (!parser.is(',') && !parser.is(';') && !parser.is('}') && !parser.is('=') && !parser.is('{'))
    parser.unexpected("',' or ';'");
  const failure = screen(parser.unit, all);
  if (failure !== undefined) throw failure;
  warnOfUndeclaredTarget(parser.unit, declared.type);
  return members.add(
    declared.name?.word,
    withTypeChanges(
      parser.unit,
      width === NONE ? declared.type : bitFieldType(parser.unit, declared.type, shared),
      all,
    ),
    declared.qualifiers,
    width,
    width === NONE ? withoutIdlePacked(parser.unit, declared.type, all) : all,
    declared.name?.position ?? position,
  );
}

/** With `-funsigned-bitfields`, one is signed only if it says so. */
function bitFieldType(unit: Unit, type: CType, { saysSigned }: Specifiers): CType {
  const { target, types, isGcc } = unit;
  const { sort, row } = type.plain;
  if (!isGcc || !target.abi.unsignedBitFields || saysSigned || sort !== Sort.Integer || !unit.isSigned(row))
    return type;
  return types.builtin(row === Builtin.Char ? Builtin.UnsignedChar : row + 1);
}

/** GCC drops `packed` from a field that is aligned to a byte, even if a later attribute gives it another type. */
function withoutIdlePacked(unit: Unit, declared: CType, all: readonly Attribute[]): readonly Attribute[] {
  if (!unit.isGcc || !all.some(changesType)) return all;
  let type = declared;
  return all.filter((attribute) => {
    type = withTypeChanges(unit, type, [attribute]);
    return attribute.name !== 'packed' || unit.core.alignBits(unit.types.rowOf(type, attribute.position)) > 8;
  });
}

export function anonymousMember(parser: Parser, members: MemberList, shared: Specifiers, start: number): void {
  const { unit } = parser;
  const { type, definition } = shared;
  if (type.cause !== undefined && type.sort === Sort.Unknown) throw type.cause;
  const isUnnamed = definition?.isRecord === true && !definition.isNamed;
  if (type.isRecord && (isUnnamed || unit.target.abi.embedsNamedRecords)) {
    // With no declarator to take them, GCC drops the GNU attributes among the specifiers.
    const acts = ({ syntax }: Attribute): boolean => (unit.isGcc ? syntax === 'alignas' : isUnnamed);
    const failure = screen(unit, shared.attributes);
    if (failure !== undefined) throw failure;
    warnIgnored(
      unit,
      shared.attributes.filter((attribute) => !acts(attribute)),
      'before an anonymous member',
    );
    members.add(undefined, type, shared.written, NONE, shared.attributes.filter(acts), start);
  } else if (isUnnamed) {
    throw new Failure(start, cProblems.unsupported('an anonymous member of this type'));
  } else if (definition === undefined || definition.isRecord) {
    unit.reporter.warn(start, cProblems.declaresNothing());
  }
}
