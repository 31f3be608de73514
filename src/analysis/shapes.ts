// A copy of a program's layouts as linked objects. Unlike the tables it outlives the next layout, so
// targets and versions can be compared. Each type is copied once, however often it is used.

import { AlignKind, Builtin, NONE, TypeKind } from '../../assembly/schema';
import { exactAlignBits, exactLength, exactSizeBits } from '../output/exact';
import { fieldName } from '../output/report';
import type { Program } from '../program';
import { Memo } from './memo';

/** A type under all its names. */
export interface Shape {
  row: number;
  kind: 'struct' | 'union' | 'array' | 'integer' | 'enum' | 'floating' | 'pointer' | 'opaque';
  /** For a scalar, what to call it. */
  noun: string;
  sizeBits: number;
  alignBits: number;
  /** What a scalar's address must be a multiple of, on a machine that allows nothing misaligned. */
  naturalAlignBits: number;
  fields: readonly ShapeField[];
  element: Use | undefined;
  length: number | null;
  /** Whether it ends in a flexible array, or in the empty one that older C uses for that. */
  isOpenEnded: boolean;
}

/** A type as one place names it. A typedef may have realigned it. */
export interface Use {
  shape: Shape;
  spelling: string;
  alignBits: number;
  /** Whether the shape has no name, and is declared right here. */
  isInPlace: boolean;
}

export interface ShapeField {
  name: string | null;
  type: Use;
  offsetBits: number;
  sizeBits: number;
  isBitField: boolean;
  position: number;
}

const NO_FIELDS: readonly ShapeField[] = [];

export function isRecord({ kind }: Shape): boolean {
  return kind === 'struct' || kind === 'union';
}

export function partsOf({ fields, element }: Shape): Shape[] {
  return element === undefined ? fields.map(({ type }) => type.shape) : [element.shape];
}

/** An unnamed bit-field holds nothing, and only moves what follows. */
export function isFiller({ name, isBitField }: ShapeField): boolean {
  return name === null && isBitField;
}

export class Shapes {
  private readonly uses = new Map<number, Use>();
  private readonly shapes = new Memo<number, Shape>(
    (row) => this.innerRows(row),
    (row) => this.build(row),
  );

  constructor(private readonly program: Program) {}

  of(type: number): Use {
    const { program } = this;
    const { core } = program;
    let use = this.uses.get(type);
    if (use === undefined) {
      let under = type;
      while (core.typeKind(under) === TypeKind.Typedef || core.typeKind(under) === TypeKind.Atomic)
        under = core.typeInner(under);
      use = {
        shape: this.shapes.get(core.resolvedType(type)),
        spelling: program.spell(type),
        alignBits: exactAlignBits(program, type, core.alignBits(type)),
        isInPlace: core.typeKind(under) !== TypeKind.Reference,
      };
      // An atomic may be larger than the type that it resolves to.
      if (core.sizeBits(type) !== use.shape.sizeBits)
        use.shape = { ...use.shape, sizeBits: exactSizeBits(program, type) };
      this.uses.set(type, use);
    }
    return use;
  }

  private innerRows(row: number): number[] {
    const { core } = this.program;
    if (core.isRecord(row)) return core.fieldsOf(row).map((field) => core.resolvedType(core.fieldType(field)));
    return core.typeKind(row) === TypeKind.Array ? [core.resolvedType(core.typeInner(row))] : [];
  }

  private build(row: number): Shape {
    const { program } = this;
    const { core } = program;
    const typeKind = core.typeKind(row);
    const kind = this.kindOf(row);
    const sizeBits = exactSizeBits(program, row);
    const isArray = kind === 'array';
    const fields = core.isRecord(row) ? core.fieldsOf(row).map((field) => this.field(field)) : NO_FIELDS;
    const length = isArray ? exactLength(program, row) : null;
    const partBits = typeKind === TypeKind.Complex ? sizeBits / 2 : sizeBits;
    const goesByAlignment = kind === 'opaque' && typeKind !== TypeKind.Vector;
    return {
      row,
      kind,
      noun:
        kind === 'pointer' ? 'a pointer' : kind === 'enum' ? 'the enum' : isArray ? 'the array' : program.spell(row),
      sizeBits,
      alignBits: core.alignBits(row),
      naturalAlignBits:
        sizeBits === 0 ? 8 : goesByAlignment ? core.alignBits(row, AlignKind.Pointer) : lowestBit(partBits),
      fields,
      element: isArray ? this.of(core.typeInner(row)) : undefined,
      length,
      isOpenEnded: isArray ? !length : fields.at(-1)?.type.shape.isOpenEnded === true,
    };
  }

  private kindOf(row: number): Shape['kind'] {
    const { core } = this.program;
    switch (core.typeKind(row)) {
      case TypeKind.Struct:
        return 'struct';
      case TypeKind.Union:
        return 'union';
      case TypeKind.Array:
        return 'array';
      case TypeKind.Enum:
        return 'enum';
      case TypeKind.Pointer:
        return 'pointer';
      case TypeKind.Complex:
        return 'floating';
      case TypeKind.Builtin:
        if (row === Builtin.Unit || row === Builtin.VaList) return 'opaque';
        return row === Builtin.Pointer ? 'pointer' : core.integerType(row) === NONE ? 'floating' : 'integer';
      default:
        return 'opaque';
    }
  }

  private field(field: number): ShapeField {
    const { core } = this.program;
    return {
      name: fieldName(this.program, field),
      type: this.of(core.fieldType(field)),
      offsetBits: core.fieldOffsetBits(field),
      sizeBits: core.fieldSizeBits(field),
      isBitField: core.fieldWidth(field) !== NONE,
      position: core.fieldPosition(field),
    };
  }
}

/** The largest power of two that divides a positive number. */
export function lowestBit(value: number): number {
  const low = value % 2 ** 30;
  return low === 0 ? 2 ** 30 * lowestBit(value / 2 ** 30) : low & -low;
}
