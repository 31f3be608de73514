// Makes types, and has the core lay each out as soon as it is complete. A type that cannot be made
// carries its failure, which matters only if something needs its layout.

import { AnnotationKind, ATOMIC_IN_ARRAY, Builtin, isIntegerBuiltin, NONE, TypeKind } from '../../../assembly/schema';
import { addTo } from '../../base/add-to';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import type { Core } from '../../core/core';
import { pointerBitsIn } from './address-spaces';
import { cProblems } from './problems';
import { asFailure, Failure } from './reporter';
import { spellType } from './spell';
import type { TokenRun } from './tokens/token-list';
import type { Word } from './tokens/words';
import { CType, failedType, type Qualifier, Sort } from './types';
import type { Unit } from './unit';

/** A report writes out an unnamed type at each use, so a heavier one is written out only once. */
const MAX_REPEATED_WEIGHT = 256;

export class TypeBuilder {
  /** The type of each row. A built-in, or an array that its row describes in full, is made when it is needed. */
  private readonly byRow = new Array<CType | undefined>(Builtin.Count).fill(undefined);
  private readonly core: Core;
  private readonly twins = new Map<string, CType>();
  /** The aliases that were declared while a record or an enum was incomplete. */
  private readonly waiting = new Map<CType, { alias: CType; annotations: number }[]>();

  constructor(private readonly unit: Unit) {
    this.core = unit.core;
  }

  builtin(builtin: Builtin): CType {
    if (builtin !== Builtin.Char) this.unit.target.noteBuiltin(builtin);
    return this.ofRow(builtin);
  }

  ofRow(row: number): CType {
    this.byRow[row] ??= row < Builtin.Count ? builtinType(row, this.unit.isCpp) : this.arrayAt(row);
    return this.byRow[row];
  }

  /** Whether it shares its row with a built-in type. */
  isTwin(type: CType): boolean {
    return type.row >= 0 && type.row < Builtin.Count && type !== this.byRow[type.row];
  }

  private arrayAt(row: number): CType {
    const { core } = this;
    const element = this.ofRow(core.typeInner(row));
    const type = new CType(Sort.Array, element, core.typePosition(row));
    type.row = row;
    type.weight = this.weightOf(element) + 1;
    type.detail = this.spellLength(core.typeExtra(row));
    return type;
  }

  private spellLength(length: number): string {
    return length === NONE ? '' : `${length >= 0 ? length : this.core.value(length)}`;
  }

  /** A type that has a built-in's layout and is not compatible with it, as `_Float32` is not with `float`. */
  twin(builtin: Builtin, key: string): CType {
    const { sort, row, name } = this.builtin(builtin);
    const type = this.twins.get(key) ?? namedType(sort, row, name);
    type.detail = key;
    this.twins.set(key, type);
    return type;
  }

  sizeBitsOf(builtin: Builtin): number {
    return this.core.sizeBits(this.builtin(builtin).row);
  }

  /** The first standard integer type of exactly this width. */
  integerOfWidth(bits: number, isSigned: boolean): CType | undefined {
    const signed = [Builtin.Int, Builtin.SignedChar, Builtin.Short, Builtin.Long, Builtin.LongLong, Builtin.I128].find(
      (integer) => this.core.sizeBits(integer) === bits,
    );
    return signed === undefined ? undefined : this.builtin(signed + Number(!isSigned));
  }

  /** The row to use wherever the type's layout is needed. It throws if there is none. */
  rowOf(type: CType, position: number): number {
    if (type.row === NONE) this.unit.cpp?.complete(type.plain, position);
    if (type.cause !== undefined) throw type.cause;
    this.unit.noteDoubt(type.doubt);
    if (type.sort === Sort.Pointer && type.row === NONE)
      this.setRow(type, TypeKind.Pointer, NONE, pointerBitsIn(type.innerQualifiers), NONE);
    if (type.row === NONE) throw new Failure(position, cProblems.incomplete(spellType(type)));
    if (type.row === Builtin.VaList) this.unit.target.noteBuiltin(type.row);
    if (!type.isNamed || type.row < Builtin.Count) return type.row;
    if (type.reference === NONE) type.reference = this.addRow(type, TypeKind.Reference, type.row, NONE, NONE);
    return type.reference;
  }

  weightOf(type: CType): number {
    return type.isNamed ? 1 : type.weight;
  }

  /** `spelling` has those of the target's qualifiers that no typedef hides. */
  pointerTo(target: CType, qualifiers: Qualifier, position: number, spelling: string = ''): CType {
    if (target.pointer?.innerQualifiers === qualifiers && target.pointer.detail === spelling) return target.pointer;
    const type = new CType(Sort.Pointer, target, position);
    target.pointer = type;
    type.detail = spelling;
    type.innerQualifiers = qualifiers;
    return type;
  }

  functionReturning(result: CType, parameters: TokenRun, position: number): CType {
    const type = new CType(Sort.Function, result, position);
    type.parameters = parameters;
    return type;
  }

  /** An array's length as an operand, or NONE. */
  lengthOf({ plain }: CType): number {
    return plain.row === NONE ? NONE : this.core.typeExtra(plain.row);
  }

  /** `length` is an operand, NONE, or why it is not known. */
  arrayOf(element: CType, length: number | Failure, position: number): CType {
    if (length instanceof Failure)
      return Object.assign(new CType(Sort.Array, element, position), { failure: length, detail: '?' });
    const { core, unit } = this;
    const stored = unit.isGcc && element.cause === undefined ? this.gccElement(element) : element;
    const type = this.derive(Sort.Array, TypeKind.Array, element, length, position, stored);
    type.detail = this.spellLength(length);
    if (type.failure !== undefined) return type;
    if (stored === element && element.sort !== Sort.Array && !this.isTwin(element)) this.byRow[type.row] = undefined;
    const row = this.rowOf(stored, position);
    // Clang asks this only of the innermost element, and MSVC not at all.
    const mustTile = unit.isGcc || (unit.target.compiler === 'clang' && element.plain.sort !== Sort.Array);
    if (core.isFlexibleArray(row)) {
      type.failure = new Failure(position, cProblems.incomplete(spellType(element)));
    } else if (mustTile && !core.tiles(row)) {
      type.failure = new Failure(
        position,
        cProblems.invalid("the size of this array's element is not a multiple of its alignment"),
      );
    }
    return type;
  }

  /** GCC builds an array from the type under an atomic one, and so loses what `_Atomic` aligned. */
  private gccElement(element: CType): CType {
    const bare = this.kindOf(element) === TypeKind.Atomic ? element.plain.inner : undefined;
    if (bare === undefined) return element;
    if (bare.main.sort === Sort.Alias) this.unit.tellDoubt(element.position, cProblems.fragileAlignment());
    return this.sealed(TypeKind.Atomic, bare, ATOMIC_IN_ARRAY, spellType(element), element.position);
  }

  sealed(kind: TypeKind, inner: CType, extra: number, spelling: string, position: number): CType {
    const type = this.derive(Sort.Sealed, kind, inner, extra, position);
    type.detail = spelling.slice(0, 1000);
    return type;
  }

  atomic(inner: CType, position: number): CType {
    if (this.kindOf(inner) === TypeKind.Atomic) return inner;
    if (inner.plain.sort === Sort.Array)
      return failedType(new Failure(position, cProblems.invalid('an array cannot be _Atomic')));
    return this.sealed(TypeKind.Atomic, inner, NONE, `_Atomic(${spellType(inner)})`, position);
  }

  withoutAtomic(type: CType): CType {
    return this.kindOf(type) === TypeKind.Atomic ? (type.plain.inner ?? type) : type;
  }

  /** The kind of the row under any aliases. */
  kindOf({ plain }: CType): TypeKind | undefined {
    return plain.row === NONE ? undefined : this.core.typeKind(plain.row);
  }

  /** `aligns` are operands. The alias of an incomplete record gets its row when the record does. */
  alias(inner: CType, name: Word | string | undefined, aligns: readonly number[], position: number): CType {
    const alias = new CType(Sort.Alias, inner, position);
    let annotations = NONE;
    for (let index = 0; index < aligns.length; index++)
      annotations = this.annotate(AnnotationKind.Align, aligns[index], position, annotations);
    const { plain } = inner;
    alias.plain = plain;
    if (name !== undefined || inner.isRecord || plain.sort === Sort.Enum) alias.main = inner.main;
    alias.label = name;
    alias.failure = inner.failure;
    alias.weight = this.weightOf(inner) + 1;
    if (inner.row !== NONE || inner.sort === Sort.Pointer) {
      this.finishAlias(alias, annotations);
    } else if (plain.isRecord || plain.sort === Sort.Enum || plain.sort === Sort.MemberPointer) {
      addTo(this.waiting, plain, { alias, annotations });
    }
    return alias;
  }

  /** For a second use of a type that may have been written in place. */
  repeated(type: CType): CType {
    if (this.weightOf(type) <= MAX_REPEATED_WEIGHT) return type;
    return this.alias(type, spellType(type).slice(0, 200), [], type.position);
  }

  /** Gives a record or an enum its row. */
  complete(type: CType, kind: TypeKind, inner: number, extra: number, annotations: number): void {
    try {
      if (type.failure === undefined) this.setRow(type, kind, inner, extra, annotations);
    } catch (error) {
      type.failure = asFailure(error);
    }
    type.reference = NONE;
    const waiting = this.waiting.size === 0 ? undefined : this.waiting.get(type);
    if (waiting === undefined) return;
    // The aliases belong to other declarations.
    const { doubt } = this.unit;
    for (const { alias, annotations } of waiting) this.finishAlias(alias, annotations);
    this.unit.doubt = doubt;
    this.waiting.delete(type);
  }

  /** Adds an annotation at the head of a list. */
  annotate(kind: AnnotationKind, value: number, position: number, next: number): number {
    const row = this.core.addAnnotation(kind, value, position);
    this.core.setAnnotationNext(row, next);
    return row;
  }

  private finishAlias(alias: CType, annotations: number): void {
    try {
      this.setRow(alias, TypeKind.Typedef, this.rowOf(alias.inner ?? alias, alias.position), NONE, annotations);
    } catch (error) {
      alias.failure = asFailure(error);
    }
  }

  private derive(
    sort: Sort,
    kind: TypeKind,
    inner: CType,
    extra: number,
    position: number,
    stored: CType = inner,
  ): CType {
    const type = new CType(sort, inner, position);
    type.weight = this.weightOf(stored) + 1;
    try {
      this.setRow(type, kind, this.rowOf(stored, position), extra, NONE);
    } catch (error) {
      type.failure = asFailure(error);
    }
    return type;
  }

  private setRow(type: CType, kind: TypeKind, inner: number, extra: number, annotations: number): void {
    type.row = this.addRow(type, kind, inner, extra, annotations);
  }

  private addRow(type: CType, kind: TypeKind, inner: number, extra: number, annotations: number): number {
    const row = this.core.addType(kind, inner, extra, annotations, type.position);
    try {
      this.core.layOutTypes(row, row + 1);
    } catch (error) {
      throw this.unit.failureOf(error);
    }
    this.byRow[row] = type;
    return row;
  }
}

function builtinType(builtin: Builtin, isCpp: boolean): CType {
  const name = isCpp && builtin === Builtin.Bool ? 'bool' : BUILTIN_NAMES[builtin].c;
  if (builtin === Builtin.Unit) return namedType(Sort.Void, NONE, name);
  const sort = isIntegerBuiltin(builtin) ? Sort.Integer : builtin < Builtin.Pointer ? Sort.Floating : Sort.Sealed;
  return namedType(sort, builtin, name);
}

function namedType(sort: Sort, row: number, name: string | undefined): CType {
  const type = new CType(sort, undefined, 0);
  type.row = row;
  type.label = name;
  return type;
}
