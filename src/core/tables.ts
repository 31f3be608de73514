// The host's view of the tables that front ends write: one method to add a row, and one for each column.

import {
  AnnotationColumn,
  type AnnotationKind,
  Builtin,
  columnCount,
  DeclarationColumn,
  type DeclarationKind,
  EnumeratorColumn,
  EXPRESSION_OPERAND,
  ExpressionColumn,
  FieldColumn,
  LiteralColumn,
  NONE,
  type OpCode,
  OpColumn,
  Table,
  TypeColumn,
  TypeKind,
} from '../../assembly/schema';
import { type CoreExports, instantiateCore } from './wasm';

const FIRST_CAPACITY = 256;
const NO_ROWS = new Int32Array(0);

export class Tables {
  typeCount = 0;
  fieldCount = 0;
  enumeratorCount = 0;
  annotationCount = 0;
  expressionCount = 0;
  opCount = 0;
  declarationCount = 0;
  literalCount = 0;

  memoryBytes = 0;

  protected readonly wasm: CoreExports;
  private readonly capacities = new Int32Array(Table.Count);
  private types: Int32Array = NO_ROWS;
  private fields: Int32Array = NO_ROWS;
  private enumerators: Int32Array = NO_ROWS;
  private annotations: Int32Array = NO_ROWS;
  private expressions: Int32Array = NO_ROWS;
  private ops: Int32Array = NO_ROWS;
  private declarations: Int32Array = NO_ROWS;
  private literals: Int32Array = NO_ROWS;
  protected layouts: Int32Array = NO_ROWS;
  protected placements: Int32Array = NO_ROWS;
  protected values: Int32Array = NO_ROWS;

  constructor(memoryBytes: number = 0) {
    this.wasm = instantiateCore(memoryBytes);
    for (let table = Table.Types; table <= Table.Declarations; table++) this.move(table, FIRST_CAPACITY, 0);
    this.refreshViews();
    for (let builtin = 0; builtin < Builtin.Count; builtin++) this.addType(TypeKind.Builtin, NONE, NONE, NONE, 0);
  }

  /** Empties every table but for the built-in types. The memory is kept for the next input. */
  clear(): void {
    this.typeCount = Builtin.Count;
    this.fieldCount = this.enumeratorCount = this.annotationCount = 0;
    this.expressionCount = this.opCount = this.literalCount = this.declarationCount = 0;
  }

  /** Makes room for `rows` rows in all, of which `usedRows` are written. Room costs nothing until it is used. */
  reserve(table: Table, rows: number, usedRows: number): void {
    const capacity = this.capacities[table];
    if (rows <= capacity) return;
    try {
      this.move(table, Math.max(rows, capacity * 2), usedRows);
    } finally {
      this.refreshViews();
    }
  }

  private move(table: Table, capacity: number, usedRows: number): void {
    if (table === Table.Types) this.moveOne(Table.Layouts, capacity, usedRows);
    if (table === Table.Fields) this.moveOne(Table.Placements, capacity, usedRows);
    if (table === Table.Expressions) this.moveOne(Table.Values, capacity, usedRows);
    this.moveOne(table, capacity, usedRows);
  }

  private moveOne(table: Table, capacity: number, usedRows: number): void {
    this.wasm.moveTable(table, capacity, usedRows);
    this.capacities[table] = capacity;
  }

  /** Growing the memory detaches every view of it. */
  protected refreshViewsIfDetached(): void {
    if (this.types.length === 0) this.refreshViews();
  }

  private refreshViews(): void {
    this.memoryBytes = this.wasm.memory.buffer.byteLength;
    this.types = this.view(Table.Types);
    this.fields = this.view(Table.Fields);
    this.enumerators = this.view(Table.Enumerators);
    this.annotations = this.view(Table.Annotations);
    this.expressions = this.view(Table.Expressions);
    this.ops = this.view(Table.Ops);
    this.declarations = this.view(Table.Declarations);
    this.literals = this.view(Table.Literals);
    this.layouts = this.view(Table.Layouts);
    this.placements = this.view(Table.Placements);
    this.values = this.view(Table.Values);
  }

  private view(table: Table): Int32Array {
    const words = this.capacities[table] * columnCount(table);
    return new Int32Array(this.wasm.memory.buffer, this.wasm.tableAddress(table) >>> 0, words);
  }

  addType(kind: TypeKind, inner: number, extra: number, firstAnnotation: number, position: number): number {
    const row = this.typeCount;
    const at = row * TypeColumn.Count;
    if (at >= this.types.length) this.reserve(Table.Types, row + 1, row);
    const { types } = this;
    types[at + TypeColumn.Kind] = kind;
    types[at + TypeColumn.Inner] = inner;
    types[at + TypeColumn.Extra] = extra;
    types[at + TypeColumn.FirstAnnotation] = firstAnnotation;
    types[at + TypeColumn.Position] = position;
    this.typeCount = row + 1;
    return row;
  }

  typeKind(row: number): TypeKind {
    return this.types[row * TypeColumn.Count + TypeColumn.Kind];
  }

  typeInner(row: number): number {
    return this.types[row * TypeColumn.Count + TypeColumn.Inner];
  }

  typeExtra(row: number): number {
    return this.types[row * TypeColumn.Count + TypeColumn.Extra];
  }

  typeFirstAnnotation(row: number): number {
    return this.types[row * TypeColumn.Count + TypeColumn.FirstAnnotation];
  }

  typePosition(row: number): number {
    return this.types[row * TypeColumn.Count + TypeColumn.Position];
  }

  setTypeInner(row: number, inner: number): void {
    this.types[row * TypeColumn.Count + TypeColumn.Inner] = inner;
  }

  setTypeExtra(row: number, extra: number): void {
    this.types[row * TypeColumn.Count + TypeColumn.Extra] = extra;
  }

  addField(name: number, type: number, width: number, firstAnnotation: number, position: number): number {
    const row = this.fieldCount;
    const at = row * FieldColumn.Count;
    if (at >= this.fields.length) this.reserve(Table.Fields, row + 1, row);
    const { fields } = this;
    fields[at + FieldColumn.Name] = name;
    fields[at + FieldColumn.Type] = type;
    fields[at + FieldColumn.Width] = width;
    fields[at + FieldColumn.FirstAnnotation] = firstAnnotation;
    fields[at + FieldColumn.Next] = NONE;
    fields[at + FieldColumn.Position] = position;
    this.fieldCount = row + 1;
    return row;
  }

  /** Adds a field without annotations, and links it after `previous` unless that is NONE. */
  appendField(previous: number, name: number, type: number, width: number, position: number): number {
    const row = this.addField(name, type, width, NONE, position);
    if (previous !== NONE) this.setFieldNext(previous, row);
    return row;
  }

  fieldName(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.Name];
  }

  fieldType(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.Type];
  }

  fieldWidth(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.Width];
  }

  fieldFirstAnnotation(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.FirstAnnotation];
  }

  fieldNext(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.Next];
  }

  fieldPosition(row: number): number {
    return this.fields[row * FieldColumn.Count + FieldColumn.Position];
  }

  setFieldNext(row: number, next: number): void {
    this.fields[row * FieldColumn.Count + FieldColumn.Next] = next;
  }

  setFieldFirstAnnotation(row: number, first: number): void {
    this.fields[row * FieldColumn.Count + FieldColumn.FirstAnnotation] = first;
  }

  addEnumerator(value: number, name: number = NONE): number {
    const row = this.enumeratorCount;
    const at = row * EnumeratorColumn.Count;
    if (at >= this.enumerators.length) this.reserve(Table.Enumerators, row + 1, row);
    const { enumerators } = this;
    enumerators[at + EnumeratorColumn.Value] = value;
    enumerators[at + EnumeratorColumn.Name] = name;
    enumerators[at + EnumeratorColumn.Next] = NONE;
    this.enumeratorCount = row + 1;
    return row;
  }

  enumeratorValue(row: number): number {
    return this.enumerators[row * EnumeratorColumn.Count + EnumeratorColumn.Value];
  }

  enumeratorName(row: number): number {
    return this.enumerators[row * EnumeratorColumn.Count + EnumeratorColumn.Name];
  }

  enumeratorNext(row: number): number {
    return this.enumerators[row * EnumeratorColumn.Count + EnumeratorColumn.Next];
  }

  setEnumeratorNext(row: number, next: number): void {
    this.enumerators[row * EnumeratorColumn.Count + EnumeratorColumn.Next] = next;
  }

  addAnnotation(kind: AnnotationKind, value: number, position: number): number {
    const row = this.annotationCount;
    const at = row * AnnotationColumn.Count;
    if (at >= this.annotations.length) this.reserve(Table.Annotations, row + 1, row);
    const { annotations } = this;
    annotations[at + AnnotationColumn.Kind] = kind;
    annotations[at + AnnotationColumn.Value] = value;
    annotations[at + AnnotationColumn.Next] = NONE;
    annotations[at + AnnotationColumn.Position] = position;
    this.annotationCount = row + 1;
    return row;
  }

  annotationKind(row: number): AnnotationKind {
    return this.annotations[row * AnnotationColumn.Count + AnnotationColumn.Kind];
  }

  annotationValue(row: number): number {
    return this.annotations[row * AnnotationColumn.Count + AnnotationColumn.Value];
  }

  annotationNext(row: number): number {
    return this.annotations[row * AnnotationColumn.Count + AnnotationColumn.Next];
  }

  annotationPosition(row: number): number {
    return this.annotations[row * AnnotationColumn.Count + AnnotationColumn.Position];
  }

  setAnnotationNext(row: number, next: number): void {
    this.annotations[row * AnnotationColumn.Count + AnnotationColumn.Next] = next;
  }

  /** Returns the expression as an operand. */
  addExpression(firstOp: number, endOp: number, position: number): number {
    const row = this.expressionCount;
    const at = row * ExpressionColumn.Count;
    if (at >= this.expressions.length) this.reserve(Table.Expressions, row + 1, row);
    const { expressions } = this;
    expressions[at + ExpressionColumn.FirstOp] = firstOp;
    expressions[at + ExpressionColumn.EndOp] = endOp;
    expressions[at + ExpressionColumn.Position] = position;
    this.expressionCount = row + 1;
    return EXPRESSION_OPERAND - row;
  }

  expressionPosition(row: number): number {
    return this.expressions[row * ExpressionColumn.Count + ExpressionColumn.Position];
  }

  /** The op of an operand that has just one, or NONE. */
  soleOp(operand: number): number {
    if (operand >= NONE) return NONE;
    const at = (EXPRESSION_OPERAND - operand) * ExpressionColumn.Count;
    const first = this.expressions[at + ExpressionColumn.FirstOp];
    return this.expressions[at + ExpressionColumn.EndOp] === first + 1 ? first : NONE;
  }

  addOp(code: OpCode, argument: number, position: number): number {
    const row = this.opCount;
    const at = row * OpColumn.Count;
    if (at >= this.ops.length) this.reserve(Table.Ops, row + 1, row);
    const { ops } = this;
    ops[at + OpColumn.Code] = code;
    ops[at + OpColumn.Argument] = argument;
    ops[at + OpColumn.Position] = position;
    this.opCount = row + 1;
    return row;
  }

  opCode(row: number): OpCode {
    return this.ops[row * OpColumn.Count + OpColumn.Code];
  }

  opArgument(row: number): number {
    return this.ops[row * OpColumn.Count + OpColumn.Argument];
  }

  opPosition(row: number): number {
    return this.ops[row * OpColumn.Count + OpColumn.Position];
  }

  setOp(row: number, code: OpCode, argument: number): void {
    this.ops[row * OpColumn.Count + OpColumn.Code] = code;
    this.setOpArgument(row, argument);
  }

  setOpArgument(row: number, argument: number): void {
    this.ops[row * OpColumn.Count + OpColumn.Argument] = argument;
  }

  addDeclaration(kind: DeclarationKind, name: number, body: number, position: number): number {
    const row = this.declarationCount;
    const at = row * DeclarationColumn.Count;
    if (at >= this.declarations.length) this.reserve(Table.Declarations, row + 1, row);
    const { declarations } = this;
    declarations[at + DeclarationColumn.Kind] = kind;
    declarations[at + DeclarationColumn.Name] = name;
    declarations[at + DeclarationColumn.Body] = body;
    declarations[at + DeclarationColumn.NextInOrder] = NONE;
    declarations[at + DeclarationColumn.Position] = position;
    this.declarationCount = row + 1;
    return row;
  }

  declarationKind(row: number): DeclarationKind {
    return this.declarations[row * DeclarationColumn.Count + DeclarationColumn.Kind];
  }

  declarationName(row: number): number {
    return this.declarations[row * DeclarationColumn.Count + DeclarationColumn.Name];
  }

  declarationBody(row: number): number {
    return this.declarations[row * DeclarationColumn.Count + DeclarationColumn.Body];
  }

  declarationPosition(row: number): number {
    return this.declarations[row * DeclarationColumn.Count + DeclarationColumn.Position];
  }

  declarationNextInOrder(row: number): number {
    return this.declarations[row * DeclarationColumn.Count + DeclarationColumn.NextInOrder];
  }

  setDeclarationNextInOrder(row: number, nextInOrder: number): void {
    this.declarations[row * DeclarationColumn.Count + DeclarationColumn.NextInOrder] = nextInOrder;
  }

  addLiteral(value: bigint): number {
    const row = this.literalCount;
    this.reserve(Table.Literals, row + 1, row);
    for (let word = LiteralColumn.Word0; word < LiteralColumn.Count; word++) {
      this.literals[row * LiteralColumn.Count + word] = Number(BigInt.asIntN(32, value >> BigInt(32 * word)));
    }
    this.literalCount = row + 1;
    return row;
  }
}
