// Has the core lay recipes out. The type of each part is a stand-in that has only the right measures, so an experiment
// costs as much as the record's own fields, however deep they nest. A class is the exception, since the rules look into
// it. Each is built once, and stays in the tables.

import { ClassMeasure, FieldRole } from '../../../assembly/class-schema';
import { AnnotationKind, Builtin, LayoutFlag, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { abiBlock } from '../../core/abi-block';
import type { Core, Measures } from '../../core/core';
import { CoreFault } from '../../core/wasm';
import type { Target } from '../../targets/abi';
import { Memo } from '../memo';
import { type Ingredient, isMicrosoft, type Outcome, packedAlignments, type Recipe, realRecipe } from './recipes';
import { type Mark, type Pair, type Part, type Specimen, underArrays } from './specimens';

/** The core compares names, and cares only whether a field has one. */
const ANY_NAME = 0;

/** A record in the tables. */
interface Built {
  row: number;
  /** By slot. */
  fields: number[];
  /** The padding of the recipe's pin, or NONE. */
  pinField: number;
}

/** Gives the row of a class. */
type Shelf = Memo<Specimen, number>;

export class Lab {
  private readonly classes = this.shelf(false);
  private readonly classesWithPlainVirtualBases = this.shelf(true);
  private abi: Int32Array | undefined = undefined;

  /** It takes the core's tables over. */
  constructor(
    private readonly core: Core,
    anyTarget: Target,
  ) {
    core.clear();
    core.startRun(anyTarget);
  }

  outcomeOf(recipe: Recipe): Outcome | null {
    if (recipe.outcome === undefined) recipe.outcome = orNull(() => this.tryOut(recipe));
    return recipe.outcome;
  }

  /** The size of an enum with these values. */
  enumBits(abi: Int32Array, marks: readonly Mark[], range: Pair<bigint>): number | null {
    const { core } = this;
    return orNull(() =>
      this.forNow(() => {
        const [least, greatest] = range.map((value) => {
          const op = core.addOp(OpCode.Literal, core.addLiteral(value), 0);
          return core.addEnumerator(core.addExpression(op, op + 1, 0));
        });
        core.setEnumeratorNext(least, greatest);
        const row = core.addType(TypeKind.Enum, least, NONE, this.annotate(marks, NONE), 0);
        this.layOut(row, abi);
        return core.sizeBits(row);
      }),
    );
  }

  private shelf(hasPlainVirtualBases: boolean): Shelf {
    const shelf: Shelf = new Memo(
      ({ parts }) => parts.flatMap((part) => classIn(part) ?? []),
      (specimen) => {
        const { row } = this.build({ ...realRecipe(specimen, specimen.parts), hasPlainVirtualBases }, shelf);
        this.core.setLayout(row, specimen);
        if (hasPlainVirtualBases) this.core.setClassMeasure(row, ClassMeasure.IsNearlyEmpty, 0);
        return row;
      },
    );
    return shelf;
  }

  /** The next experiment takes over the rows of this one. Those of expressions are not reused: they keep their values. */
  private forNow<Result>(work: () => Result): Result {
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

  private tryOut(recipe: Recipe): Outcome | null {
    spendHeap(256 + recipe.slots.length * 32);
    const { core } = this;
    const shelf = recipe.hasPlainVirtualBases ? this.classesWithPlainVirtualBases : this.classes;
    const undoings: (() => void)[] = [];
    try {
      const parts = recipe.traits === NONE ? [] : recipe.slots.filter((part) => part !== undefined);
      // Every class is built before any is changed, since it may hold another.
      for (const specimen of parts.map(classIn)) if (specimen !== undefined) shelf.get(specimen);
      for (const part of parts) this.changeClass(part, shelf, undoings);
      return this.forNow(() => {
        const { row, fields, pinField } = this.build(recipe, shelf);
        if (recipe.pin !== undefined) {
          const paddingBits = recipe.pin.offsetBits - core.fieldOffsetBits(pinField);
          if (paddingBits < 0) return null;
          core.setLayout(core.fieldType(pinField), padding(paddingBits, 8));
          this.layOut(row, recipe.abi);
        }
        const offsets = fields.map((field) => (field === NONE ? NONE : core.fieldOffsetBits(field)));
        return { offsets, sizeBits: core.sizeBits(row), alignBits: core.alignBits(row) };
      });
    } finally {
      for (const undo of undoings.reverse()) undo();
    }
  }

  /** The rules know a class by its row, so it is changed where it stands. */
  private changeClass(part: Ingredient, shelf: Shelf, undoings: (() => void)[]): void {
    const { core } = this;
    const { specimen } = part.type;
    if (specimen.asClass === undefined) return;
    const row = shelf.get(specimen);
    for (const [measure, value] of part.classChanges ?? []) {
      this.adopt(abiBlock(specimen.target));
      const real = core.classMeasure(row, measure);
      undoings.push(() => core.setClassMeasure(row, measure, real));
      core.setClassMeasure(row, measure, value);
    }
    if (part.measures === undefined) return;
    undoings.push(() => core.setLayout(row, specimen));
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

  private build(recipe: Recipe, shelf: Shelf): Built {
    const { core } = this;
    const { slots, spacers, pin } = recipe;
    const fields: number[] = [];
    const firstField = core.fieldCount;
    let pinField = NONE;
    for (let slot = 0; slot <= slots.length; slot++) {
      for (const spacer of spacers) if (spacer.slot === slot) this.addPadding(spacer.sizeBits, spacer.alignBits);
      if (pin?.slot === slot) pinField = this.addPadding(0, 8);
      if (slot === slots.length) break;
      const part = slots[slot];
      fields.push(part === undefined ? NONE : this.addPart(part, recipe, shelf));
    }
    let annotations = this.annotate(recipe.marks, NONE);
    if (recipe.traits !== NONE) annotations = this.addClassLinks(recipe, fields, annotations);
    for (let field = firstField + 1; field < core.fieldCount; field++) core.setFieldNext(field - 1, field);
    const row = core.addType(
      recipe.record.kind,
      firstField < core.fieldCount ? firstField : NONE,
      NONE,
      annotations,
      0,
    );
    this.layOut(row, recipe.abi);
    return { row, fields, pinField };
  }

  private addPadding(sizeBits: number, alignBits: number): number {
    const measures = padding(sizeBits, alignBits);
    return this.core.addField(ANY_NAME, this.standIn(TypeKind.Opaque, measures, NONE, NONE, NONE), NONE, NONE, 0);
  }

  private addPart(part: Ingredient, recipe: Recipe, shelf: Shelf): number {
    let { marks } = part;
    if (recipe.hasPlainVirtualBases) marks = marks.filter(({ kind }) => kind !== AnnotationKind.Overridden);
    let annotations = this.annotate(marks, NONE);
    if (part.role === FieldRole.VirtualBase && isMicrosoft(recipe))
      annotations = this.link(AnnotationKind.Vtordisp, this.addHidden(FieldRole.Vtordisp, Builtin.Int), annotations);
    if (part.role !== FieldRole.Member) annotations = this.link(AnnotationKind.Role, part.role, annotations);
    const type = this.addTypeOf(part, recipe.traits === NONE ? undefined : shelf);
    return this.core.addField(part.name === null ? NONE : ANY_NAME, type, part.width, annotations, 0);
  }

  /** The rules look at a type, at the one under its typedefs, and at the one under its arrays too. */
  private addTypeOf(part: Ingredient, shelf: Shelf | undefined): number {
    const { type, measures } = part;
    const { specimen } = type;
    const innermost = underArrays(type);
    let base = measures === undefined ? innermost.builtin : NONE;
    if (shelf !== undefined && innermost.asClass !== undefined) base = shelf.get(innermost);
    else if (base === NONE) base = this.standIn(innermost.kind, measures ?? innermost, NONE, NONE, NONE);
    let resolved = base;
    if (innermost !== specimen) {
      resolved = this.standIn(TypeKind.Array, measures ?? specimen, NONE, base, NONE);
      if (specimen.length !== null) this.core.setTypeExtra(resolved, 0);
    }
    return this.standIn(TypeKind.Typedef, measures ?? type, resolved, base, specimen.integer);
  }

  /** NONE for `resolved` or `base` means the stand-in itself. */
  private standIn(kind: TypeKind, measures: Measures, resolved: number, base: number, integer: number): number {
    const { core } = this;
    const row = core.addType(kind, NONE, NONE, NONE, 0);
    core.setLayout(row, measures);
    core.setUnderlyingTypes(row, resolved === NONE ? row : resolved, base === NONE ? row : base, integer);
    return row;
  }

  private addClassLinks(recipe: Recipe, fields: readonly number[], rest: number): number {
    const { slots } = recipe;
    let first = rest;
    if (recipe.record.asClass?.isDynamic) {
      first = this.link(AnnotationKind.VtablePointer, this.addHidden(FieldRole.VtablePointer, Builtin.Pointer), first);
      if (isMicrosoft(recipe))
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
    first = linked(AnnotationKind.VirtualBase, recipe.virtualOrder ?? virtual, first);
    return this.link(AnnotationKind.Class, recipe.traits, linked(AnnotationKind.Base, direct, first));
  }

  private addHidden(role: FieldRole, type: Builtin): number {
    return this.core.addField(NONE, type, NONE, this.link(AnnotationKind.Role, role, NONE), 0);
  }

  private annotate(marks: readonly Mark[], rest: number): number {
    let first = rest;
    for (let index = marks.length - 1; index >= 0; index--)
      first = this.link(marks[index].kind, marks[index].value, first);
    return first;
  }

  private link(kind: AnnotationKind, value: number, next: number): number {
    const row = this.core.addAnnotation(kind, value, 0);
    this.core.setAnnotationNext(row, next);
    return row;
  }
}

/** The class that a part is, or is an array of. */
function classIn({ type }: Part): Specimen | undefined {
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
