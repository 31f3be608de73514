// The members of a record while its body is read, and C's rules for what can be one.

import { Builtin, NONE, OpCode, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { MAX_NESTING } from '../../../base/limits';
import { hasMicrosoftRules } from '../../../targets/abi';
import { cProblems } from '../problems';
import type { Body } from '../record-tables';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { Word } from '../tokens/words';
import { type Attribute, type CType, type Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { fieldAnnotations } from './attribute-effects';

/** The names in all the open records are one stack, and each word points to its latest row. */
export const enum OpenName {
  Spelling,
  Position,
  /** The row that this one hides. */
  Hidden,
  Count,
}

export class MemberList implements Body {
  first = NONE;
  last = NONE;
  lastDeclaration = NONE;
  anonymousDepth = 0;
  /** A bit-field whose type, a wide `_BitInt`, has a size that is no power of two. */
  oddUnitPosition = NONE;
  private flexiblePosition = NONE;
  private readonly firstName: number;

  constructor(
    private readonly unit: Unit,
    readonly record: CType,
  ) {
    this.firstName = unit.memberNames.count;
  }

  /** The first failure is the record's. The others are told too, if the record is in the input itself. */
  fail(failure: Failure): void {
    const { reporter, sources } = this.unit;
    this.record.failure ??= failure;
    if (sources.isOwn(this.record.position) && sources.isOwn(failure.position)) reporter.report(failure);
  }

  /** Returns its field. */
  add(
    name: Word | undefined,
    type: CType,
    qualifiers: Qualifier,
    width: number,
    attributes: readonly Attribute[],
    position: number,
  ): number {
    const { unit, record } = this;
    const { core, types, records } = unit;
    const row = types.rowOf(type, position);
    if (this.flexiblePosition !== NONE)
      invalid(this.flexiblePosition, 'an array without a length must be the last member');
    if (type.plain.sort === Sort.Array && record.sort === Sort.Struct && core.isFlexibleArray(row))
      this.flexiblePosition = position;
    if (width !== NONE) this.checkBitField(type, row, width, position);
    if (attributes.length > 0)
      for (const attribute of attributes) if (attribute.syntax === 'alignas') this.checkAlignas(attribute, row, width);

    const field = core.addField(name?.spelling ?? NONE, row, width, fieldAnnotations(unit, attributes), position);
    records.addMember(field, type, qualifiers, attributes);
    if (this.last === NONE) this.first = field;
    else core.setFieldNext(this.last, field);
    this.last = field;
    record.weight += types.weightOf(type);
    if (name !== undefined) {
      this.enter(name, position);
    } else if (width === NONE) {
      this.anonymousDepth = Math.max(this.anonymousDepth, records.anonymousDepthOf(type.plain) + 1);
      if (this.anonymousDepth > MAX_NESTING) unit.reporter.stop(position, problems.tooDeep());
      this.enterNamesOf(type.plain.row);
    }
    return field;
  }

  /** For a declaration that ends at the token, and has added the fields after `before`. */
  endDeclaration(end: Token, before: number): void {
    const { core, anchors } = this.unit;
    for (let field = before === NONE ? this.first : core.fieldNext(before); field !== NONE; ) {
      anchors.add(end, this.record, field);
      field = core.fieldNext(field);
    }
  }

  /** For each declaration in the body, whether or not it has fields. `before` is the end of the token before it. */
  addSpan(before: number, start: number, last: Token, access: number = 0): void {
    const { sourceMap } = this.unit;
    if (sourceMap !== undefined)
      this.lastDeclaration = sourceMap.addDeclaration(before, start, last, this.last, this.lastDeclaration, access);
  }

  close(): void {
    const { memberNames: names, words } = this.unit;
    while (names.count > this.firstName) {
      const row = --names.count;
      words.of(names.get(row, OpenName.Spelling)).member = names.get(row, OpenName.Hidden);
    }
  }

  private enter(name: Word, position: number): void {
    const names = this.unit.memberNames;
    if (name.member >= this.firstName) {
      const note = { position: names.get(name.member, OpenName.Position), message: 'the first is here' };
      throw new Failure(position, problems.duplicateName(name.text), note);
    }
    const row = names.add();
    names.set(row, OpenName.Spelling, name.spelling);
    names.set(row, OpenName.Position, position);
    names.set(row, OpenName.Hidden, name.member);
    name.member = row;
  }

  /** For the record of an anonymous member. */
  private enterNamesOf(record: number): void {
    const { core, words } = this.unit;
    for (let field = core.typeInner(record); field !== NONE; field = core.fieldNext(field)) {
      const name = core.fieldName(field);
      if (name !== NONE) this.enter(words.of(name), core.fieldPosition(field));
      else if (core.fieldWidth(field) === NONE) this.enterNamesOf(core.resolvedType(core.fieldType(field)));
    }
  }

  private checkBitField(type: CType, row: number, width: number, position: number): void {
    const { core, types, target } = this.unit;
    const isBitInt = types.kindOf(type) === TypeKind.BitInt;
    if (!isBitInt && type.plain.sort !== Sort.Integer && type.plain.sort !== Sort.Enum)
      invalid(position, 'a bit-field must have an integer type');
    const sizeBits = core.sizeBits(row);
    const valueBits = isBitInt ? core.typeExtra(type.plain.row) : type.plain.row === Builtin.Bool ? 1 : sizeBits;
    const limitBits = target.compiler === 'msvc' || (this.unit.isCpp && !isBitInt) ? sizeBits : valueBits;
    const mayBeWider = this.unit.isCpp && !hasMicrosoftRules(target.abi) && !isBitInt;
    if ((width > limitBits && !mayBeWider) || (width < 0 && core.value(width) > 0n))
      throw new Failure(position, problems.widerThanType(BigInt(limitBits)));
    if (isBitInt && !Number.isInteger(Math.log2(sizeBits))) this.oddUnitPosition = position;
  }

  private checkAlignas({ value, position }: Attribute, row: number, width: number): void {
    const { unit } = this;
    if (width !== NONE) invalid(position, 'a bit-field cannot have _Alignas');
    const firstOp = unit.core.opCount;
    unit.core.addOp(OpCode.LeastAlignBits, row, position);
    const leastBits = unit.core.value(unit.evaluateFrom(firstOp, position));
    // g++ takes it, and it does nothing.
    if (value > 0 && !(unit.isCpp && unit.isGcc) && BigInt(value * 8) < leastBits)
      invalid(position, "_Alignas cannot ask for less than the type's alignment");
  }
}

function invalid(position: number, message: string): never {
  throw new Failure(position, cProblems.invalid(message));
}
