// A copy of a program's types that outlives the next layout. It has their numbers, and all that the core's rules
// read of them, so that a record can be laid out again with something changed.

import { ClassMeasure, FieldRole } from '../../../assembly/class-schema';
import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Measures } from '../../core/core';
import { fieldName } from '../../core/declarations';
import { exactLength, exactSizeBits } from '../../core/exact';
import type { Program } from '../../core/program';
import { describePart } from '../../core/roles';
import type { Target } from '../../targets/abi';
import type { PartsFirst } from '../parts-first';
import { TypeCopier, type UseOf } from '../uses';

/** The same thing on the earlier group's target, and on the other's. */
export type Pair<Item> = readonly [first: Item, other: Item];

/** An annotation with its value worked out. */
export interface Annotation {
  kind: AnnotationKind;
  value: number;
}

/** A type under all its names. */
export interface TypeCopy extends Measures {
  target: Target;
  kind: TypeKind;
  isRecord: boolean;
  /** NONE for a type that is not built in. */
  builtin: number;
  /** The built-in type that stores an integer or an enum, or NONE. */
  integer: number;
  fingerprint: number;
  /** What a cause calls the type. */
  noun: string;
  alignBits: number;
  annotations: readonly Annotation[];
  /** In an order that no target changes: bases, members and virtual bases. Hidden pointers are not among them. */
  parts: readonly Part[];
  element: MeasuredUse | undefined;
  /** The type under any arrays, if this is one. */
  innermost: MeasuredUse | undefined;
  length: number | null;
  /** For an enum without a fixed type: its least and its greatest value. */
  range: Pair<bigint> | undefined;
  asClass: ClassCopy | undefined;
}

export interface ClassCopy {
  /** A sum of ClassTraits. */
  traits: number;
  isDynamic: boolean;
  isEmpty: boolean;
  isPlain: boolean;
  lendsTailPadding: boolean;
  baseSizeBits: number;
  baseAlignBits: number;
  dataSizeBits: number;
  /** Where the data of all but its virtual bases ends. */
  endBits: number;
  /** The sizes of the pointers that it does not inherit, or 0. */
  vtablePointerBits: number;
  vbtablePointerBits: number;
  hasVtordisp: boolean;
}

/** A use of a type, with the measures that its typedefs give it. */
export interface MeasuredUse extends UseOf<TypeCopy>, Measures {}

/** A base or a member. */
export interface Part {
  name: string | null;
  role: FieldRole;
  type: MeasuredUse;
  annotations: readonly Annotation[];
  /** NONE unless it is a bit-field. */
  width: number;
  /** Its place in the list of direct bases, or NONE. */
  baseIndex: number;
  offsetBits: number;
  sizeBits: number;
}

const NOTHING: readonly never[] = [];
const LARGEST_OPERAND = 2 ** 30;

/** The kinds of annotation that the rules read, except those that link to another row. */
const COPIED_ANNOTATIONS = new Set([
  AnnotationKind.Align,
  AnnotationKind.Packed,
  AnnotationKind.PragmaPack,
  AnnotationKind.MsStruct,
  AnnotationKind.GccStruct,
  AnnotationKind.ShortEnums,
  AnnotationKind.Mac68k,
  AnnotationKind.ByteUnits,
  AnnotationKind.Overridden,
  AnnotationKind.NoUniqueAddress,
  AnnotationKind.Reference,
]);

export const PACKING_ANNOTATIONS = [
  AnnotationKind.Align,
  AnnotationKind.Packed,
  AnnotationKind.PragmaPack,
  AnnotationKind.ByteUnits,
  AnnotationKind.Mac68k,
];

/** An unnamed bit-field holds nothing, and only moves what follows. */
export function isFiller({ name, width }: Part): boolean {
  return name === null && width !== NONE;
}

/** Where a part ends in its record. The tail padding of a base that is not plain data does not count. */
export function dataEndBits({ role, type, offsetBits, sizeBits }: Part): number {
  const base = role === FieldRole.Member ? undefined : type.shape.asClass;
  return offsetBits + (base === undefined || base.isPlain ? sizeBits : base.endBits);
}

export function nameOf(part: Part): string {
  if (part.role !== FieldRole.Member)
    return describePart(part.role === FieldRole.Base ? 'base' : 'virtual-base', part.type.spelling);
  return part.name ?? (isFiller(part) ? 'an unnamed bit-field' : 'an anonymous member');
}

export function underArrays({ shape }: MeasuredUse): TypeCopy {
  return shape.innermost?.shape ?? shape;
}

export function hasAnnotation(annotations: readonly Annotation[], kind: AnnotationKind): boolean {
  return annotations.some((annotation) => annotation.kind === kind);
}

export function isPacking({ kind }: Annotation): boolean {
  return PACKING_ANNOTATIONS.includes(kind);
}

/** Whether it is a field of our own model of the C or C++ library. Its name means nothing to the user. */
export function isStandIn({ name }: Part): boolean {
  return name?.startsWith('__lw_') === true;
}

/** Some fields of our own C and C++ libraries only stand for bytes, and say nothing of the real ones. */
export function haveComparableParts([a, b]: Pair<TypeCopy>): boolean {
  if (!a.parts.some(isStandIn) && !b.parts.some(isStandIn)) return true;
  const isKnown = ({ name }: Part, index: number): boolean =>
    name === b.parts[index].name && name !== '__lw_data' && name !== '__lw_opaque';
  return a.parts.length === b.parts.length && a.parts.every(isKnown);
}

export class TypeCopies extends TypeCopier<TypeCopy, MeasuredUse> {
  constructor(
    program: Program,
    private readonly fingerprints: PartsFirst,
  ) {
    super(program);
  }

  protected complete({ shape, spelling, alignBits, isInPlace }: UseOf<TypeCopy>, type: number): MeasuredUse {
    const { core } = this.program;
    return {
      sizeBits: shape.sizeBits,
      alignments: core.alignments(type),
      flags: core.layoutFlags(type),
      plainAlignBits: core.plainAlignBits(type),
      shape,
      spelling,
      alignBits,
      isInPlace,
    };
  }

  protected copy(row: number): TypeCopy {
    spendHeap(256);
    const { program } = this;
    const { core } = program;
    const kind = core.typeKind(row);
    const sizeBits = exactSizeBits(program, row);
    const isRecord = core.isRecord(row);
    const element = kind === TypeKind.Array ? this.of(core.typeInner(row)) : undefined;
    const isClass = isRecord && core.isClass(row);
    const parts = isClass ? this.classParts(row) : isRecord ? this.members(row, false) : NOTHING;
    return {
      sizeBits,
      alignments: core.alignments(row),
      flags: core.layoutFlags(row),
      plainAlignBits: core.plainAlignBits(row),
      target: program.target,
      kind,
      isRecord,
      builtin: row < Builtin.Count ? row : NONE,
      integer: core.integerType(row),
      fingerprint: this.fingerprints.numberOf(row),
      noun: this.noun(row, kind),
      alignBits: core.alignBits(row),
      annotations: this.annotations(core.typeFirstAnnotation(row)),
      parts,
      element,
      innermost: element && (element.shape.innermost ?? element),
      length: element === undefined ? null : exactLength(program, row),
      range: kind === TypeKind.Enum && core.typeExtra(row) === NONE ? this.range(row) : undefined,
      asClass: isClass ? this.asClass(row, parts) : undefined,
    };
  }

  private noun(row: number, kind: TypeKind): string {
    if (kind === TypeKind.Pointer || row === Builtin.Pointer) return 'a pointer';
    return kind === TypeKind.Enum ? 'the enum' : kind === TypeKind.Array ? 'the array' : this.program.spell(row);
  }

  private annotations(first: number): readonly Annotation[] {
    if (first === NONE) return NOTHING;
    const { core, target } = this.program;
    const annotations: Annotation[] = [];
    for (let row = first; row !== NONE; row = core.annotationNext(row)) {
      const kind = core.annotationKind(row);
      if (!COPIED_ANNOTATIONS.has(kind)) continue;
      spendHeap(48);
      const operand = core.annotationValue(row);
      const bare = kind === AnnotationKind.Align ? target.abi.bareAlignBits / 8 : NONE;
      annotations.push({
        kind,
        value: operand === NONE ? bare : Math.min(core.smallValue(operand) >>> 0, LARGEST_OPERAND),
      });
    }
    return annotations;
  }

  private range(row: number): Pair<bigint> {
    const { core } = this.program;
    let [least, greatest] = [0n, 0n];
    for (let enumerator = core.typeInner(row); enumerator !== NONE; enumerator = core.enumeratorNext(enumerator)) {
      const value = core.value(core.enumeratorValue(enumerator));
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return [least, greatest];
  }

  private part(field: number, role: FieldRole, baseIndex: number): Part {
    spendHeap(96);
    const { core } = this.program;
    const sizeBits = core.fieldSizeBits(field);
    return {
      name: fieldName(this.program, field),
      role,
      type: this.of(core.fieldType(field)),
      annotations: this.annotations(core.fieldFirstAnnotation(field)),
      width: core.fieldWidth(field) === NONE ? NONE : Math.min(sizeBits, LARGEST_OPERAND),
      baseIndex,
      offsetBits: core.fieldOffsetBits(field),
      sizeBits,
    };
  }

  private members(record: number, isClass: boolean): Part[] {
    const { core } = this.program;
    const members: Part[] = [];
    for (let field = core.typeInner(record); field !== NONE; field = core.fieldNext(field))
      if (!isClass || core.fieldRole(field) === FieldRole.Member)
        members.push(this.part(field, FieldRole.Member, NONE));
    return members;
  }

  private linked(record: number, kind: AnnotationKind): number[] {
    const { core } = this.program;
    return core.annotationsOf(core.typeFirstAnnotation(record), kind).map((link) => core.annotationValue(link));
  }

  private classParts(record: number): Part[] {
    const { core } = this.program;
    const members = this.members(record, true);
    const direct = this.linked(record, AnnotationKind.Base);
    if (direct.length === 0) return members;
    const indices = new Map(direct.map((field, index) => [field, index]));
    const base = (field: number): Part => this.part(field, core.fieldRole(field), indices.get(field) ?? NONE);
    return direct
      .filter((field) => core.fieldRole(field) === FieldRole.Base)
      .map(base)
      .concat(members, this.linked(record, AnnotationKind.VirtualBase).map(base));
  }

  private asClass(row: number, parts: readonly Part[]): ClassCopy {
    spendHeap(128);
    const { core } = this.program;
    const facts: ClassCopy = {
      traits: core.annotationValue(core.typeFirstAnnotation(row)),
      isDynamic: this.linked(row, AnnotationKind.VtablePointer).length > 0,
      isEmpty: core.isEmptyClass(row),
      isPlain: core.isPlainClass(row),
      lendsTailPadding: core.lendsTailPadding(row),
      baseSizeBits: core.classMeasure(row, ClassMeasure.BaseSizeBits),
      baseAlignBits: core.classMeasure(row, ClassMeasure.BaseAlignBits),
      dataSizeBits: core.classMeasure(row, ClassMeasure.DataSizeBits),
      endBits: 0,
      vtablePointerBits: 0,
      vbtablePointerBits: 0,
      hasVtordisp: false,
    };
    for (const part of parts)
      if (part.role !== FieldRole.VirtualBase) facts.endBits = Math.max(facts.endBits, dataEndBits(part));
    for (let field = facts.isDynamic ? core.typeInner(row) : NONE; field !== NONE; field = core.fieldNext(field)) {
      const role = core.fieldRole(field);
      const sizeBits = core.fieldSizeBits(field);
      if (role === FieldRole.Vtordisp) facts.hasVtordisp = true;
      if (role === FieldRole.VtablePointer) facts.vtablePointerBits = sizeBits;
      else if (role === FieldRole.VbtablePointer) facts.vbtablePointerBits = sizeBits;
      else continue;
      facts.endBits = Math.max(facts.endBits, core.fieldOffsetBits(field) + sizeBits);
    }
    facts.endBits = Math.ceil(facts.endBits / 8) * 8;
    return facts;
  }
}
