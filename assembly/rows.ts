// Typed views of table rows. This is the only file that turns a schema column into an address.

import { tableAddress } from './arena';
import { Int128 } from './int128';
import {
  AlignKind,
  AnnotationColumn,
  AnnotationKind,
  DeclarationColumn,
  DeclarationKind,
  EnumeratorColumn,
  ExpressionColumn,
  FieldColumn,
  LayoutColumn,
  LayoutFlag,
  LiteralColumn,
  MemberColumn,
  NONE,
  OpCode,
  OpColumn,
  PLAIN_ALIGN_BYTE,
  PlacementColumn,
  Table,
  TypeColumn,
  TypeKind,
  ValueColumn,
} from './schema';

function rowAddress(table: Table, row: i32, columns: i32): usize {
  return tableAddress(table) + usize(row) * usize(columns * 4);
}

export function word<Row>(row: Row, column: i32): i32 {
  return load<i32>(changetype<usize>(row) + column * 4);
}

function setWord<Row>(row: Row, column: i32, value: i32): void {
  store<i32>(changetype<usize>(row) + column * 4, value);
}

function doubleWord<Row>(row: Row, column: i32): u64 {
  return load<u64>(changetype<usize>(row) + column * 4);
}

function setDoubleWord<Row>(row: Row, column: i32, value: u64): void {
  store<u64>(changetype<usize>(row) + column * 4, value);
}

function alignBits(layout: Layout, kind: AlignKind): u64 {
  return u64(1) << load<u8>(changetype<usize>(layout) + LayoutColumn.Alignments * 4 + kind);
}

function setAlignBits(layout: Layout, kind: AlignKind, bits: u64): void {
  store<u8>(changetype<usize>(layout) + LayoutColumn.Alignments * 4 + kind, u8(ctz(bits)));
}

@unmanaged
export class Type {
  @inline get kind(): TypeKind {
    return word(this, TypeColumn.Kind);
  }
  @inline get inner(): i32 {
    return word(this, TypeColumn.Inner);
  }
  @inline get extra(): i32 {
    return word(this, TypeColumn.Extra);
  }
  @inline get firstAnnotation(): i32 {
    return word(this, TypeColumn.FirstAnnotation);
  }
}

export function typeAt(row: i32): Type {
  return changetype<Type>(rowAddress(Table.Types, row, TypeColumn.Count));
}

@unmanaged
export class Field {
  @inline get name(): i32 {
    return word(this, FieldColumn.Name);
  }
  @inline get type(): i32 {
    return word(this, FieldColumn.Type);
  }
  @inline get width(): i32 {
    return word(this, FieldColumn.Width);
  }
  @inline get firstAnnotation(): i32 {
    return word(this, FieldColumn.FirstAnnotation);
  }
  @inline get next(): i32 {
    return word(this, FieldColumn.Next);
  }
  @inline get isBitField(): bool {
    return this.width !== NONE;
  }
  @inline get isNamed(): bool {
    return this.name !== NONE;
  }
}

export function fieldAt(row: i32): Field {
  return changetype<Field>(rowAddress(Table.Fields, row, FieldColumn.Count));
}

@unmanaged
export class Enumerator {
  @inline get value(): i32 {
    return word(this, EnumeratorColumn.Value);
  }
  @inline get next(): i32 {
    return word(this, EnumeratorColumn.Next);
  }
}

export function enumeratorAt(row: i32): Enumerator {
  return changetype<Enumerator>(rowAddress(Table.Enumerators, row, EnumeratorColumn.Count));
}

@unmanaged
export class Annotation {
  @inline get kind(): AnnotationKind {
    return word(this, AnnotationColumn.Kind);
  }
  @inline get value(): i32 {
    return word(this, AnnotationColumn.Value);
  }
  @inline get next(): i32 {
    return word(this, AnnotationColumn.Next);
  }
}

export function annotationAt(row: i32): Annotation {
  return changetype<Annotation>(rowAddress(Table.Annotations, row, AnnotationColumn.Count));
}

@unmanaged
export class Expression {
  @inline get firstOp(): i32 {
    return word(this, ExpressionColumn.FirstOp);
  }
  @inline get endOp(): i32 {
    return word(this, ExpressionColumn.EndOp);
  }
}

export function expressionAt(row: i32): Expression {
  return changetype<Expression>(rowAddress(Table.Expressions, row, ExpressionColumn.Count));
}

@unmanaged
export class Op {
  @inline get code(): OpCode {
    return word(this, OpColumn.Code);
  }
  @inline get argument(): i32 {
    return word(this, OpColumn.Argument);
  }
}

export function opAt(row: i32): Op {
  return changetype<Op>(rowAddress(Table.Ops, row, OpColumn.Count));
}

@unmanaged
export class Declaration {
  @inline get kind(): DeclarationKind {
    return word(this, DeclarationColumn.Kind);
  }
  @inline get body(): i32 {
    return word(this, DeclarationColumn.Body);
  }
  @inline get nextInOrder(): i32 {
    return word(this, DeclarationColumn.NextInOrder);
  }
}

export function declarationAt(row: i32): Declaration {
  return changetype<Declaration>(rowAddress(Table.Declarations, row, DeclarationColumn.Count));
}

export function literalAt(row: i32): Int128 {
  return changetype<Int128>(rowAddress(Table.Literals, row, LiteralColumn.Count));
}

@unmanaged
export class Layout {
  @inline get sizeBits(): u64 {
    return doubleWord(this, LayoutColumn.SizeBitsLow);
  }
  @inline set sizeBits(value: u64) {
    setDoubleWord(this, LayoutColumn.SizeBitsLow, value);
  }
  @inline get plainAlignBits(): u64 {
    return u64(1) << load<u8>(changetype<usize>(this) + LayoutColumn.Flags * 4 + PLAIN_ALIGN_BYTE);
  }
  /** The field alignment follows it, until reportMsAlignment sets that apart. */
  @inline set plainAlignBits(bits: u64) {
    store<u8>(changetype<usize>(this) + LayoutColumn.Flags * 4 + PLAIN_ALIGN_BYTE, u8(ctz(bits)));
    setAlignBits(this, AlignKind.Field, bits);
  }
  @inline get fieldAlignBits(): u64 {
    return alignBits(this, AlignKind.Field);
  }
  @inline set fieldAlignBits(bits: u64) {
    setAlignBits(this, AlignKind.Field, bits);
  }
  @inline get pointerAlignBits(): u64 {
    return alignBits(this, AlignKind.Pointer);
  }
  @inline set pointerAlignBits(bits: u64) {
    setAlignBits(this, AlignKind.Pointer, bits);
  }
  @inline get requiredAlignBits(): u64 {
    return alignBits(this, AlignKind.Required);
  }
  @inline set requiredAlignBits(bits: u64) {
    setAlignBits(this, AlignKind.Required, bits);
  }
  @inline get preferredAlignBits(): u64 {
    return alignBits(this, AlignKind.Preferred);
  }
  @inline set preferredAlignBits(bits: u64) {
    setAlignBits(this, AlignKind.Preferred, bits);
  }
  @inline get flags(): i32 {
    return load<u16>(changetype<usize>(this) + LayoutColumn.Flags * 4);
  }
  @inline set flags(value: i32) {
    store<u16>(changetype<usize>(this) + LayoutColumn.Flags * 4, value);
  }
  @inline get resolved(): i32 {
    return word(this, LayoutColumn.Resolved);
  }
  @inline set resolved(value: i32) {
    setWord(this, LayoutColumn.Resolved, value);
  }
  @inline get base(): i32 {
    return word(this, LayoutColumn.Base);
  }
  @inline set base(value: i32) {
    setWord(this, LayoutColumn.Base, value);
  }
  @inline get integer(): i32 {
    return word(this, LayoutColumn.Integer);
  }
  @inline set integer(value: i32) {
    setWord(this, LayoutColumn.Integer, value);
  }
  @inline get run(): i32 {
    return word(this, LayoutColumn.Run);
  }
  @inline set run(value: i32) {
    setWord(this, LayoutColumn.Run, value);
  }

  @inline has(flag: LayoutFlag): bool {
    return (this.flags & flag) !== 0;
  }

  @inline copyFrom(other: Layout): void {
    setDoubleWord(this, LayoutColumn.SizeBitsLow, doubleWord(other, LayoutColumn.SizeBitsLow));
    setDoubleWord(this, LayoutColumn.Alignments, doubleWord(other, LayoutColumn.Alignments));
    setDoubleWord(this, LayoutColumn.Resolved, doubleWord(other, LayoutColumn.Resolved));
    setDoubleWord(this, LayoutColumn.Integer, doubleWord(other, LayoutColumn.Integer));
  }
}

export function layoutOf(row: i32): Layout {
  return changetype<Layout>(rowAddress(Table.Layouts, row, LayoutColumn.Count));
}

@unmanaged
export class Placement {
  @inline get offsetBits(): u64 {
    return doubleWord(this, PlacementColumn.OffsetBitsLow);
  }
  @inline set offsetBits(value: u64) {
    setDoubleWord(this, PlacementColumn.OffsetBitsLow, value);
  }
  @inline get sizeBits(): u64 {
    return doubleWord(this, PlacementColumn.SizeBitsLow);
  }
  @inline set sizeBits(value: u64) {
    setDoubleWord(this, PlacementColumn.SizeBitsLow, value);
  }
  @inline get alignBits(): u64 {
    return u64(1) << word(this, PlacementColumn.Alignment);
  }
  @inline set alignBits(bits: u64) {
    setWord(this, PlacementColumn.Alignment, i32(ctz(bits)));
  }
}

export function placementOf(row: i32): Placement {
  return changetype<Placement>(rowAddress(Table.Placements, row, PlacementColumn.Count));
}

@unmanaged
export class Value {
  @inline get number(): Int128 {
    return changetype<Int128>(changetype<usize>(this) + ValueColumn.Word0 * 4);
  }
  @inline get run(): i32 {
    return word(this, ValueColumn.Run);
  }
  @inline set run(value: i32) {
    setWord(this, ValueColumn.Run, value);
  }
}

export function valueFor(row: i32): Value {
  return changetype<Value>(rowAddress(Table.Values, row, ValueColumn.Count));
}

@unmanaged
export class Member {
  @inline get record(): i32 {
    return word(this, MemberColumn.Record);
  }
  @inline set record(value: i32) {
    setWord(this, MemberColumn.Record, value);
  }
  @inline get name(): i32 {
    return word(this, MemberColumn.Name);
  }
  @inline set name(value: i32) {
    setWord(this, MemberColumn.Name, value);
  }
  @inline get field(): i32 {
    return word(this, MemberColumn.Field);
  }
  @inline set field(value: i32) {
    setWord(this, MemberColumn.Field, value);
  }
  @inline get run(): i32 {
    return word(this, MemberColumn.Run);
  }
  @inline set run(value: i32) {
    setWord(this, MemberColumn.Run, value);
  }
}

export function memberAt(row: i32): Member {
  return changetype<Member>(rowAddress(Table.Members, row, MemberColumn.Count));
}
