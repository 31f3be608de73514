// Runs experiments: has the core lay a RecordInput out. The type of each part is a stand-in that has only the right
// measures, so an experiment costs as much as the record's own fields, however deep they nest. A class is the exception,
// since the rules look into it. Each class is built once, and stays in the tables.

import { ClassMeasure, FieldRole } from '../../../assembly/class-schema';
import { AnnotationKind, Builtin, LayoutFlag, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { abiBlock } from '../../core/abi-block';
import type { Core, Measures } from '../../core/core';
import { CoreFault } from '../../core/wasm';
import type { Target } from '../../targets/abi';
import { Memo } from '../memo';
import {
  type ComputedLayout,
  isMicrosoft,
  type PartInput,
  packedAlignments,
  type RecordInput,
  realInput,
} from './record-inputs';
import { type Annotation, type Pair, type Part, type TypeCopy, underArrays } from './type-copies';

/** The core compares names, and cares only whether a field has one. */
const ANY_NAME = 0;

/** A record in the tables. */
interface Built {
  row: number;
  /** By slot. */
  fields: number[];
  /** The padding of the input's pin, or NONE. */
  pinField: number;
}

/** Gives the row of a class. */
type ClassRows = Memo<TypeCopy, number>;

export class ExperimentRunner {
  private readonly classes = this.newClassRows(false);
  private readonly classesWithPlainVirtualBases = this.newClassRows(true);
  private abi: Int32Array | undefined = undefined;

  /** The runner takes the core's tables over. */
  constructor(
    private readonly core: Core,
    anyTarget: Target,
  ) {
    core.clear();
    core.startRun(anyTarget);
  }

  layoutOf(input: RecordInput): ComputedLayout | null {
    if (input.layout === undefined) input.layout = orNull(() => this.run(input));
    return input.layout;
  }

  /** The size of an enum with these values. */
  enumBits(abi: Int32Array, annotations: readonly Annotation[], range: Pair<bigint>): number | null {
    const { core } = this;
    return orNull(() =>
      this.withTemporaryRows(() => {
        const [least, greatest] = range.map((value) => {
          const op = core.addOp(OpCode.Literal, core.addLiteral(value), 0);
          return core.addEnumerator(core.addExpression(op, op + 1, 0));
        });
        core.setEnumeratorNext(least, greatest);
        const row = core.addType(TypeKind.Enum, least, NONE, this.annotate(annotations, NONE), 0);
        this.layOut(row, abi);
        return core.sizeBits(row);
      }),
    );
  }

  private newClassRows(hasPlainVirtualBases: boolean): ClassRows {
    const classRows: ClassRows = new Memo(
      ({ parts }) => parts.flatMap((part) => classIn(part) ?? []),
      (shape) => {
        const { row } = this.build({ ...realInput(shape, shape.parts), hasPlainVirtualBases }, classRows);
        this.core.setLayout(row, shape);
        if (hasPlainVirtualBases) this.core.setClassMeasure(row, ClassMeasure.IsNearlyEmpty, 0);
        return row;
      },
    );
    return classRows;
  }

  /** Frees the rows that `work` adds, except those of expressions, which keep their values. */
  private withTemporaryRows<Result>(work: () => Result): Result {
    const { core } = this;
    const { typeCount, fieldCount, annotationCount } = core;
    try {
      return work();
    } finally {
      core.typeCount = typeCount;
      core.fieldCount = fieldCount;
      core.annotationCount = annotationCount;
    }
  }

  private run(input: RecordInput): ComputedLayout | null {
    spendHeap(256 + input.slots.length * 32);
    const { core } = this;
    const classRows = input.hasPlainVirtualBases ? this.classesWithPlainVirtualBases : this.classes;
    const undoings: (() => void)[] = [];
    try {
      const parts = input.traits === NONE ? [] : input.slots.filter((part) => part !== undefined);
      // Every class is built before any is changed, since it may hold another.
      for (const shape of parts.map(classIn)) if (shape !== undefined) classRows.get(shape);
      for (const part of parts) this.changeClass(part, classRows, undoings);
      return this.withTemporaryRows(() => {
        const { row, fields, pinField } = this.build(input, classRows);
        if (input.pin !== undefined) {
          const paddingBits = input.pin.offsetBits - core.fieldOffsetBits(pinField);
          if (paddingBits < 0) return null;
          core.setLayout(core.fieldType(pinField), padding(paddingBits, 8));
          this.layOut(row, input.abi);
        }
        const offsets = fields.map((field) => (field === NONE ? NONE : core.fieldOffsetBits(field)));
        return { offsets, sizeBits: core.sizeBits(row), alignBits: core.alignBits(row) };
      });
    } finally {
      for (const undo of undoings.reverse()) undo();
    }
  }

  /** The rules know a class by its row, so it is changed where it stands. */
  private changeClass(part: PartInput, classRows: ClassRows, undoings: (() => void)[]): void {
    const { core } = this;
    const { shape } = part.type;
    if (shape.asClass === undefined) return;
    const row = classRows.get(shape);
    for (const [measure, value] of part.classChanges ?? []) {
      this.adopt(abiBlock(shape.target));
      const real = core.classMeasure(row, measure);
      undoings.push(() => core.setClassMeasure(row, measure, real));
      core.setClassMeasure(row, measure, value);
    }
    if (part.measures === undefined) return;
    undoings.push(() => core.setLayout(row, shape));
    core.setLayout(row, part.measures);
  }

  private adopt(abi: Int32Array): void {
    if (abi !== this.abi) this.core.adoptAbi(abi);
    this.abi = abi;
  }

  private layOut(row: number, abi: Int32Array): void {
    this.adopt(abi);
    this.core.layOutAgain(row);
  }

  private build(input: RecordInput, classRows: ClassRows): Built {
    const { core } = this;
    const { slots, spacers, pin } = input;
    const fields: number[] = [];
    const firstField = core.fieldCount;
    let pinField = NONE;
    for (let slot = 0; slot <= slots.length; slot++) {
      for (const spacer of spacers) if (spacer.slot === slot) this.addPadding(spacer.sizeBits, spacer.alignBits);
      if (pin?.slot === slot) pinField = this.addPadding(0, 8);
      if (slot === slots.length) break;
      const part = slots[slot];
      fields.push(part === undefined ? NONE : this.addPart(part, input, classRows));
    }
    let firstAnnotation = this.annotate(input.annotations, NONE);
    if (input.traits !== NONE) firstAnnotation = this.addClassLinks(input, fields, firstAnnotation);
    for (let field = firstField + 1; field < core.fieldCount; field++) core.setFieldNext(field - 1, field);
    const row = core.addType(
      input.record.kind,
      firstField < core.fieldCount ? firstField : NONE,
      NONE,
      firstAnnotation,
      0,
    );
    this.layOut(row, input.abi);
    return { row, fields, pinField };
  }

  private addPadding(sizeBits: number, alignBits: number): number {
    const measures = padding(sizeBits, alignBits);
    return this.core.addField(ANY_NAME, this.standIn(TypeKind.Opaque, measures, NONE, NONE, NONE), NONE, NONE, 0);
  }

  private addPart(part: PartInput, input: RecordInput, classRows: ClassRows): number {
    let { annotations } = part;
    if (input.hasPlainVirtualBases) annotations = annotations.filter(({ kind }) => kind !== AnnotationKind.Overridden);
    let firstAnnotation = this.annotate(annotations, NONE);
    if (part.role === FieldRole.VirtualBase && isMicrosoft(input))
      firstAnnotation = this.link(
        AnnotationKind.Vtordisp,
        this.addHidden(FieldRole.Vtordisp, Builtin.Int),
        firstAnnotation,
      );
    if (part.role !== FieldRole.Member) firstAnnotation = this.link(AnnotationKind.Role, part.role, firstAnnotation);
    const type = this.addTypeOf(part, input.traits === NONE ? undefined : classRows);
    return this.core.addField(part.name === null ? NONE : ANY_NAME, type, part.width, firstAnnotation, 0);
  }

  /** The rules look at a type, at the one under its typedefs, and at the one under its arrays too. */
  private addTypeOf(part: PartInput, classRows: ClassRows | undefined): number {
    const { type, measures } = part;
    const { shape } = type;
    const innermost = underArrays(type);
    let base = measures === undefined ? innermost.builtin : NONE;
    if (classRows !== undefined && innermost.asClass !== undefined) base = classRows.get(innermost);
    else if (base === NONE) base = this.standIn(innermost.kind, measures ?? innermost, NONE, NONE, NONE);
    let resolved = base;
    if (innermost !== shape) {
      resolved = this.standIn(TypeKind.Array, measures ?? shape, NONE, base, NONE);
      if (shape.length !== null) this.core.setTypeExtra(resolved, 0);
    }
    return this.standIn(TypeKind.Typedef, measures ?? type, resolved, base, shape.integer);
  }

  /** NONE for `resolved` or `base` means the stand-in itself. */
  private standIn(kind: TypeKind, measures: Measures, resolved: number, base: number, integer: number): number {
    const { core } = this;
    const row = core.addType(kind, NONE, NONE, NONE, 0);
    core.setLayout(row, measures);
    core.setUnderlyingTypes(row, resolved === NONE ? row : resolved, base === NONE ? row : base, integer);
    return row;
  }

  private addClassLinks(input: RecordInput, fields: readonly number[], rest: number): number {
    const { slots } = input;
    let first = rest;
    if (input.record.asClass?.isDynamic) {
      first = this.link(AnnotationKind.VtablePointer, this.addHidden(FieldRole.VtablePointer, Builtin.Pointer), first);
      if (isMicrosoft(input))
        first = this.link(
          AnnotationKind.VbtablePointer,
          this.addHidden(FieldRole.VbtablePointer, Builtin.Pointer),
          first,
        );
    }
    const direct: number[] = [];
    const virtual: number[] = [];
    for (let slot = 0; slot < slots.length; slot++) {
      const part = slots[slot];
      if (part !== undefined && part.baseIndex !== NONE) direct[part.baseIndex] = slot;
      if (part?.role === FieldRole.VirtualBase) virtual.push(slot);
    }
    const linked = (kind: AnnotationKind, list: readonly number[], next: number): number =>
      list.reduceRight((later, slot) => (fields[slot] === NONE ? later : this.link(kind, fields[slot], later)), next);
    first = linked(AnnotationKind.VirtualBase, input.virtualOrder ?? virtual, first);
    return this.link(AnnotationKind.Class, input.traits, linked(AnnotationKind.Base, direct, first));
  }

  private addHidden(role: FieldRole, type: Builtin): number {
    return this.core.addField(NONE, type, NONE, this.link(AnnotationKind.Role, role, NONE), 0);
  }

  private annotate(annotations: readonly Annotation[], rest: number): number {
    let first = rest;
    for (let index = annotations.length - 1; index >= 0; index--)
      first = this.link(annotations[index].kind, annotations[index].value, first);
    return first;
  }

  private link(kind: AnnotationKind, value: number, next: number): number {
    const row = this.core.addAnnotation(kind, value, 0);
    this.core.setAnnotationNext(row, next);
    return row;
  }
}

/** The class that a part is, or is an array of. */
function classIn({ type }: Part): TypeCopy | undefined {
  const innermost = underArrays(type);
  return innermost.asClass && innermost;
}

function padding(sizeBits: number, alignBits: number): Measures {
  return { sizeBits, alignments: packedAlignments(alignBits, 8, alignBits), flags: LayoutFlag.MemoryOnly };
}

/** An experiment that the core refuses, such as a bit-field that is now wider than its type, proves nothing. */
function orNull<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof CoreFault) return null;
    throw error;
  }
}
