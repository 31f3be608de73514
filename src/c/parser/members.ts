// The members of a record, and C's rules for what can be one.

import { Builtin, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { problems } from '../../diagnostics/catalog';
import { MAX_NESTING } from '../../limits';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token, Word } from '../tokens';
import { type Attribute, type CType, type Member, type MemberSpan, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { startsStaticAssertion, staticAssertion } from './assertions';
import { changesType, fieldAnnotations, screen, warnIgnored, withTypeChanges } from './attribute-effects';
import { attributes } from './attributes';
import { type Declarator, declarator } from './declarators';
import { constantExpression } from './expressions';
import { checkNameAfterBody } from './lost-attributes';
import { warnOfUndeclaredTarget } from './names';
import { attributesOrPacked, packedQualifier } from './packed-keyword';
import type { Parser } from './parser';
import { type Specifiers, specifiers } from './specifiers';

/** member-declaration = ';' | static-assertion | specifiers list(declarator? (':' constant-expression)? attributes) ';' */
export function memberDeclaration(parser: Parser, members: MemberList): void {
  const { unit } = parser;
  const firstPosition = parser.token.position;
  while (parser.accept('__extension__'));
  if (parser.accept(';')) return;
  if (startsStaticAssertion(parser)) {
    staticAssertion(parser);
    return;
  }
  const start = parser.token;
  if (start.text === 'static') parser.refuseCPlusPlus('a static member');
  const shared = specifiers(parser);
  if (shared.isTypedef) throw new Failure(start.position, cProblems.invalid('a member cannot be a typedef'));
  const fields: number[] = [];
  if (parser.is(';') || parser.is('}')) {
    anonymousMember(parser, members, shared, start, fields);
  } else {
    do
      fields.push(
        member(parser, members, shared, fields.length === 0 ? shared.type : unit.types.repeated(shared.type)),
      );
    while (parser.accept(','));
  }
  if (parser.is('=') || parser.is('{')) parser.refuseCPlusPlus("a member's initialiser");
  // Compilers let the last semicolon be left out.
  const end = parser.is('}') ? parser.previous : parser.expect(';');
  for (const field of fields) unit.anchor(end, members.record, field);
  members.spans.push({ start: firstPosition, end: end.end, fields, isTerminated: end.kind === ';' });
}

function member(parser: Parser, members: MemberList, shared: Specifiers, base: CType): number {
  const { position } = parser.token;
  const leading = attributes(parser);
  const declared: Declarator = parser.is(':')
    ? { name: undefined, type: base, attributes: [], qualifiers: shared.written }
    : declarator(parser, { type: base, written: shared.written, inherited: shared.inherited }, 'named');
  if (
    declared.type.sort === Sort.Function &&
    base.cause === undefined &&
    (parser.is(';') || parser.is('{') || parser.is('const'))
  ) {
    parser.refuseCPlusPlus('a member function', declared.name);
  }
  const beforeWidth = attributesOrPacked(parser);
  const width = parser.accept(':') ? constantExpression(parser).operand : NONE;
  const after = [...beforeWidth, ...attributesOrPacked(parser)];
  const own = parser.unit.isGcc ? [...after, ...declared.attributes] : [...declared.attributes, ...after];
  const all = [...own, ...leading, ...shared.attributes];
  if (declared.qualifiers & Qualifier.Packed) all.push(packedQualifier(position));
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
function bitFieldType({ target, types, core, isGcc }: Unit, type: CType, { saysSigned }: Specifiers): CType {
  const { sort, row } = type.plain;
  if (!isGcc || !target.abi.unsignedBitFields || saysSigned || sort !== Sort.Integer || !core.isSigned(row))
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

function anonymousMember(
  parser: Parser,
  members: MemberList,
  shared: Specifiers,
  start: Token,
  fields: number[],
): void {
  const { unit } = parser;
  const { type, definition } = shared;
  if (type.cause !== undefined && type.sort === Sort.Unknown) throw type.cause;
  const isUnnamed = definition?.isRecord === true && definition.name === undefined;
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
    fields.push(members.add(undefined, type, shared.written, NONE, shared.attributes.filter(acts), start.position));
  } else if (isUnnamed) {
    throw new Failure(start.position, cProblems.unsupported('an anonymous member of this type'));
  } else if (definition === undefined || definition.isRecord) {
    unit.reporter.warn(start.position, cProblems.declaresNothing());
  }
}

export class MemberList {
  first = NONE;
  readonly spans: MemberSpan[] = [];
  /** A bit-field whose type, a wide `_BitInt`, has a size that is no power of two. */
  oddUnitPosition = NONE;
  private last = NONE;
  private flexiblePosition = NONE;
  private readonly parts: Member[] = [];
  private readonly byName = new Map<Word, Member>();

  constructor(
    private readonly parser: Parser,
    readonly record: CType,
  ) {
    record.members = this.byName;
    record.parts = this.parts;
  }

  /** The first failure is the record's. The others are told too, if the record is in the input itself. */
  fail(failure: Failure): void {
    const { reporter, sources } = this.parser.unit;
    this.record.failure ??= failure;
    if (sources.isOwn(this.record.position) && sources.isOwn(failure.position)) reporter.report(failure);
  }

  /** Returns the field's row. */
  add(
    name: Word | undefined,
    type: CType,
    qualifiers: Qualifier,
    width: number,
    attributes: readonly Attribute[],
    position: number,
  ): number {
    const { unit } = this.parser;
    const { core, types } = unit;
    const { record } = this;
    const row = types.rowOf(type, position);
    if (this.flexiblePosition !== NONE)
      invalid(this.flexiblePosition, 'an array without a length must be the last member');
    if (record.sort === Sort.Struct && core.isFlexibleArray(row)) this.flexiblePosition = position;
    if (width !== NONE) this.checkBitField(type, row, width, position);
    for (const attribute of attributes) if (attribute.syntax === 'alignas') this.checkAlignas(attribute, row, width);

    const field = core.addField(
      name === undefined ? NONE : unit.addName(name.text),
      row,
      width,
      fieldAnnotations(unit, attributes),
      position,
    );
    if (this.last === NONE) this.first = field;
    else core.setFieldNext(this.last, field);
    this.last = field;
    record.weight += types.weightOf(type);
    if (name === undefined && width !== NONE) return field;
    const member = { type, qualifiers, field, index: this.parts.length, record, position, attributes, next: undefined };
    this.parts.push(member);
    if (name !== undefined) {
      this.enter(name, member);
    } else {
      record.anonymousDepth = Math.max(record.anonymousDepth, type.plain.anonymousDepth + 1);
      if (record.anonymousDepth > MAX_NESTING) unit.reporter.stop(position, problems.tooDeep());
      for (const [inner, next] of type.plain.members ?? [])
        this.enter(inner, { ...member, position: next.position, next });
    }
    return field;
  }

  private enter(name: Word, entry: Member): void {
    const earlier = this.byName.get(name);
    if (earlier !== undefined) {
      throw new Failure(entry.position, problems.duplicateName(name.text), {
        position: earlier.position,
        message: 'the first is here',
      });
    }
    this.byName.set(name, entry);
  }

  private checkBitField(type: CType, row: number, width: number, position: number): void {
    const { core, types } = this.parser.unit;
    const isBitInt = types.kindOf(type) === TypeKind.BitInt;
    if (!isBitInt && type.plain.sort !== Sort.Integer && type.plain.sort !== Sort.Enum)
      invalid(position, 'a bit-field must have an integer type');
    const valueBits = isBitInt
      ? core.value(core.typeExtra(type.plain.row))
      : type.plain.row === Builtin.Bool
        ? 1n
        : core.exactSizeBits(row);
    const limitBits = this.parser.unit.target.compiler === 'msvc' ? core.exactSizeBits(row) : valueBits;
    if (core.value(width) > limitBits) throw new Failure(position, problems.widerThanType(limitBits));
    if (isBitInt && !Number.isInteger(Math.log2(core.sizeBits(row)))) this.oddUnitPosition = position;
  }

  private checkAlignas({ value, position }: Attribute, row: number, width: number): void {
    const { unit } = this.parser;
    if (width !== NONE) invalid(position, 'a bit-field cannot have _Alignas');
    const firstOp = unit.core.opCount;
    unit.core.addOp(OpCode.LeastAlignBits, row, position);
    const leastBits = unit.core.value(unit.evaluateFrom(firstOp, position));
    if (value > 0 && BigInt(value * 8) < leastBits)
      invalid(position, "_Alignas cannot ask for less than the type's alignment");
  }
}

function invalid(position: number, message: string): never {
  throw new Failure(position, cProblems.invalid(message));
}
