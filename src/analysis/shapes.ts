// A copy of a program's layouts as linked objects. Each type is copied once, however often it is used.

import { AlignKind, Builtin, NONE, TypeKind } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { fieldByteOrder, recordByteOrder } from '../core/byte-order';
import type { Core } from '../core/core';
import { fieldName } from '../core/declarations';
import { exactLength, exactSizeBits } from '../core/exact';
import { type FieldRole, isBase, roleOf } from '../core/roles';
import type { ByteOrder } from '../targets/abi';
import { TypeCopier, type UseOf } from './uses';

/** A type under all its names. */
export interface Shape {
  row: number;
  kind: 'struct' | 'union' | 'array' | 'integer' | 'enum' | 'floating' | 'pointer' | 'opaque';
  sizeBits: number;
  alignBits: number;
  /** What a scalar's address must be a multiple of, on a machine that allows nothing misaligned. */
  naturalAlignBits: number;
  fields: readonly ShapeField[];
  /** For a record with an order of its own. */
  byteOrder: ByteOrder | undefined;
  element: Use | undefined;
  length: number | null;
  /** Whether it ends in a flexible array, or in the empty one that older C uses for that. */
  isOpenEnded: boolean;
  /** For a class as a base, or as a member that others overlap: the shape that this one is cut from. */
  whole: Shape | undefined;
}

export type Use = UseOf<Shape>;

export interface ShapeField {
  name: string | null;
  type: Use;
  offsetBits: number;
  sizeBits: number;
  isBitField: boolean;
  role: FieldRole | undefined;
  /** If its record's own order holds for it. */
  byteOrder: ByteOrder | undefined;
  position: number;
}

const NO_FIELDS: readonly ShapeField[] = [];

export function isRecord({ kind }: Shape): boolean {
  return kind === 'struct' || kind === 'union';
}

export function partsOf({ fields, element }: Shape): Shape[] {
  return element === undefined ? fields.map(({ type }) => type.shape) : [element.shape];
}

function kindOfType(core: Core, row: number): Shape['kind'] {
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

export class Shapes extends TypeCopier<Shape, Use> {
  private readonly cuts = new Map<string, Shape>();

  protected complete(use: Use): Use {
    return use;
  }

  protected copy(row: number): Shape {
    spendHeap(256);
    const { program } = this;
    const { core } = program;
    const typeKind = core.typeKind(row);
    const kind = kindOfType(core, row);
    const sizeBits = exactSizeBits(program, row);
    const isArray = kind === 'array';
    const byteOrder = core.isRecord(row) ? recordByteOrder(core, row) : undefined;
    const fields = core.isRecord(row) ? this.fields(row) : NO_FIELDS;
    const length = isArray ? exactLength(program, row) : null;
    const partBits = typeKind === TypeKind.Complex ? sizeBits / 2 : sizeBits;
    const goesByAlignment = kind === 'opaque' && typeKind !== TypeKind.Vector;
    return {
      row,
      kind,
      sizeBits,
      alignBits: core.alignBits(row),
      naturalAlignBits:
        sizeBits === 0 ? 8 : goesByAlignment ? core.alignBits(row, AlignKind.Pointer) : lowestBit(partBits),
      fields,
      byteOrder,
      element: isArray ? this.of(core.typeInner(row)) : undefined,
      length,
      isOpenEnded: isArray ? !length : fields.length > 0 && fields[fields.length - 1].type.shape.isOpenEnded,
      whole: undefined,
    };
  }

  /** A base leaves its virtual bases to the class that derives from it. */
  private cutTo(use: Use, sizeBits: number, asBase: boolean): Use {
    const { shape } = use;
    const isDropped = ({ role }: ShapeField): boolean =>
      sizeBits === 0 || (asBase && (role === 'virtual-base' || role === 'vtordisp'));
    if (sizeBits === shape.sizeBits && !(asBase && shape.fields.some(isDropped))) return use;
    const key = `${shape.row} ${sizeBits} ${asBase}`;
    const cut = this.cuts.get(key) ?? {
      ...shape,
      sizeBits,
      fields: shape.fields.filter((field) => !isDropped(field)),
      whole: shape,
    };
    spendHeap(256);
    this.cuts.set(key, cut);
    return { ...use, shape: cut };
  }

  private fields(record: number): ShapeField[] {
    const { core } = this.program;
    const isClass = core.isClass(record);
    let count = 0;
    for (let field = core.typeInner(record); field !== NONE; field = core.fieldNext(field)) count++;
    spendHeap(count * 96);
    const fields = new Array<ShapeField>(count);
    for (let index = 0, field = core.typeInner(record); index < count; index++, field = core.fieldNext(field)) {
      const role = roleOf(core, field);
      const type = this.of(core.fieldType(field));
      fields[index] = {
        name: fieldName(this.program, field),
        type: isClass && isRecord(type.shape) ? this.cutTo(type, core.fieldSizeBits(field), isBase(role)) : type,
        role,
        offsetBits: core.fieldOffsetBits(field),
        sizeBits: core.fieldSizeBits(field),
        isBitField: core.fieldWidth(field) !== NONE,
        byteOrder: fieldByteOrder(core, record, field),
        position: core.fieldPosition(field),
      };
    }
    return fields;
  }
}

/** The largest power of two that divides a positive number. */
export function lowestBit(value: number): number {
  const low = value % 2 ** 30;
  return low === 0 ? 2 ** 30 * lowestBit(value / 2 ** 30) : low & -low;
}
