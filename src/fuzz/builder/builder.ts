// Builds types straight into the core's tables, with no text and no allocation, for fuzzers.
//
// A handle is a row plus a base that moves on at each reset, and each builder counts in a range of
// its own. So one comparison tells a live handle from a stale or a foreign one.

import { AlignKind, AnnotationKind, Builtin, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { checkObject, refuseArgument } from '../../base/arguments';
import { problems } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError, type Problem, startOf } from '../../base/diagnostics/diagnostic';
import { ANNOTATION_NAMES, warnOfMisspeltKeys } from '../../base/option-names';
import type { TargetOptions } from '../../base/options';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import { Core } from '../../core/core';
import { faultPosition, faultProblem } from '../../core/faults';
import { IntList } from '../../core/int-list';
import { CoreFault } from '../../core/wasm';
import type { Target } from '../../targets/abi';
import { reportFlags } from '../../targets/compiler-flags/warnings';
import { resolveTarget } from '../../targets/resolve';
import type { BuiltinName, FieldAnnotations, OpaqueLayout, TypeAnnotations, TypeHandle, Whole } from './types';

/** More than twice the type rows that Wasm memory can hold. */
const HANDLES_PER_RANGE = 2 ** 28;
const FILE_NAME = '<builder>';

const BUILTINS = new Map<string, Builtin>([
  ...BUILTIN_NAMES.slice(0, Builtin.Float16).map(({ layout }, builtin): [string, Builtin] => [layout, builtin]),
  ['ptr', Builtin.Pointer],
  ['signed', Builtin.Int],
  ['unsigned', Builtin.UnsignedInt],
]);

/** Small numbers are never handles, so that a length passed by mistake is caught. */
const FIRST_BUILTIN_HANDLE = 1 << 20;
let nextRange = FIRST_BUILTIN_HANDLE + Builtin.Count;

function takeRange(): number {
  nextRange += HANDLES_PER_RANGE;
  return nextRange - HANDLES_PER_RANGE;
}

export class LayoutBuilder {
  readonly #core = new Core();
  /** For each record row, how many fields it has. They are consecutive rows. */
  readonly #fieldCounts = new IntList();
  #range = takeRange();
  #base = this.#range;
  /** The first field of the record being built, or NONE. */
  #openFrom = NONE;
  #openKind = TypeKind.Struct;
  #openAnnotations = NONE;
  /** Rows below this one have results. */
  #laidOut = 0;
  /** The record whose fields were last read, so that it is checked once. NONE after a reset or a layout. */
  #readRow = NONE;
  #readHandle = 0;
  #readFirstField = 0;
  #readFieldCount = 0;
  #lastName = '';
  #lastNamed: Target | undefined;

  /** A built-in type. Its handle is the same for every builder, and outlives a reset. */
  builtin(name: BuiltinName): TypeHandle {
    const builtin = BUILTINS.get(name) ?? refuseArgument('name', 'the name of a built-in type', name);
    return (FIRST_BUILTIN_HANDLE + builtin) as TypeHandle;
  }

  /** Without a length, the array is flexible. */
  array(element: TypeHandle, length?: Whole): TypeHandle {
    const inner = this.#row(element, 'element');
    return this.#add(TypeKind.Array, inner, length === undefined ? NONE : this.#unsigned(length, 'length'), NONE);
  }

  typedef(type: TypeHandle, annotations?: TypeAnnotations): TypeHandle {
    return this.#add(TypeKind.Typedef, this.#row(type, 'type'), NONE, this.#annotations(annotations, true));
  }

  enum(values: readonly Whole[], annotations?: TypeAnnotations): TypeHandle {
    if (!Array.isArray(values)) refuseArgument('values', 'an array', values);
    let first = NONE;
    for (let index = values.length - 1; index >= 0; index--) {
      const row = this.#core.addEnumerator(this.#operand(values[index], 'values[]'));
      this.#core.setEnumeratorNext(row, first);
      first = row;
    }
    return this.#add(TypeKind.Enum, first, NONE, this.#annotations(annotations, true));
  }

  opaque(layout: OpaqueLayout): TypeHandle {
    checkObject(layout, 'layout');
    const { sizeBits, fieldAlignBits, pointerAlignBits = fieldAlignBits, requiredAlignBits = 8 } = layout;
    let keys = this.#link(AnnotationKind.Size, this.#unsigned(sizeBits, 'layout.sizeBits'), NONE);
    keys = this.#link(AnnotationKind.FieldAlignment, this.#unsigned(fieldAlignBits, 'layout.fieldAlignBits'), keys);
    keys = this.#link(
      AnnotationKind.PointerAlignment,
      this.#unsigned(pointerAlignBits, 'layout.pointerAlignBits'),
      keys,
    );
    keys = this.#link(
      AnnotationKind.RequiredAlignment,
      this.#unsigned(requiredAlignBits, 'layout.requiredAlignBits'),
      keys,
    );
    return this.#add(TypeKind.Opaque, NONE, NONE, keys);
  }

  /** Opens a record, for `field` calls and then `end`. Build a nested record before the one that holds it. */
  beginStruct(annotations?: TypeAnnotations): this {
    return this.#begin(TypeKind.Struct, annotations);
  }

  beginUnion(annotations?: TypeAnnotations): this {
    return this.#begin(TypeKind.Union, annotations);
  }

  field(type: TypeHandle, annotations?: FieldAnnotations): this {
    return this.#addField(0, this.#row(type, 'type'), NONE, annotations);
  }

  bitField(type: TypeHandle, width: number, annotations?: FieldAnnotations): this {
    return this.#addField(0, this.#row(type, 'type'), this.#unsigned(width, 'width'), annotations);
  }

  /** `_ type:width`, whose width may be 0. */
  unnamedBitField(type: TypeHandle, width: number, annotations?: FieldAnnotations): this {
    return this.#addField(NONE, this.#row(type, 'type'), this.#unsigned(width, 'width'), annotations);
  }

  end(): TypeHandle {
    const first = this.#openFrom;
    if (first === NONE) throw new TypeError('end() needs beginStruct() or beginUnion() first');
    const core = this.#core;
    const count = core.fieldCount - first;
    const counts = this.#fieldCounts;
    counts.reserve(core.typeCount + 1);
    counts.words[core.typeCount] = count;
    counts.length = core.typeCount + 1;
    this.#openFrom = NONE;
    return this.#add(this.#openKind, count === 0 ? NONE : first, NONE, this.#openAnnotations);
  }

  /**
   * Lays out every type built so far. It throws a LayoutError for one that is not valid on the
   * target; the error's line is the number of that type since the last reset, from 1.
   */
  layOut(options: TargetOptions | string = {}): this {
    if (this.#openFrom !== NONE) throw new TypeError('layOut() needs end() first: a record is still open');
    if (typeof options !== 'string') {
      checkObject(options, 'options');
      warnOfMisspeltKeys(options);
    }
    const target = typeof options === 'string' ? this.#targetNamed(options) : resolveTarget(options);
    if (target.flags?.packsRecords)
      throw new TypeError("layOut() does not follow GCC's -fpack-struct without a number");
    if (target.flags !== undefined) reportFlags([target], {});
    const core = this.#core;
    const first = target === core.target ? this.#laidOut : 0;
    if (first === 0) core.startRun(target);
    this.#laidOut = 0;
    this.#readRow = NONE;
    try {
      core.layOutTypes(Math.max(first, Builtin.Count), core.typeCount);
    } catch (error) {
      if (!(error instanceof CoreFault)) throw error;
      this.#fail(faultPosition(error, core), faultProblem(error, core, String));
    }
    this.#laidOut = core.typeCount;
    return this;
  }

  sizeBits(type: TypeHandle): number {
    const row = this.#result(type);
    return this.#exact(this.#core.sizeBits(row), row);
  }

  fieldAlignBits(type: TypeHandle): number {
    return this.#core.alignBits(this.#result(type), AlignKind.Field);
  }

  pointerAlignBits(type: TypeHandle): number {
    return this.#core.alignBits(this.#result(type), AlignKind.Pointer);
  }

  requiredAlignBits(type: TypeHandle): number {
    return this.#core.alignBits(this.#result(type), AlignKind.Required);
  }

  /** Fields count from 0 in the order that they were added, unnamed ones too. */
  offsetBits(record: TypeHandle, index: number): number {
    const field = this.#fieldRow(record, index);
    return this.#exact(this.#core.fieldOffsetBits(field), this.#readRow);
  }

  fieldSizeBits(record: TypeHandle, index: number): number {
    const field = this.#fieldRow(record, index);
    return this.#exact(this.#core.fieldSizeBits(field), this.#readRow);
  }

  /** Forgets every type. Their handles throw from now on. */
  reset(): this {
    this.#base += this.#core.typeCount - Builtin.Count;
    if (this.#base - this.#range > HANDLES_PER_RANGE / 2) this.#base = this.#range = takeRange();
    this.#core.clear();
    this.#fieldCounts.length = this.#laidOut = 0;
    this.#openFrom = this.#readRow = NONE;
    return this;
  }

  #targetNamed(target: string): Target {
    if (this.#lastNamed === undefined || target !== this.#lastName) this.#lastNamed = resolveTarget({ target });
    this.#lastName = target;
    return this.#lastNamed;
  }

  #row(handle: TypeHandle, argument: string): number {
    if (typeof handle === 'number') {
      const builtin = handle - FIRST_BUILTIN_HANDLE;
      if (builtin >>> 0 === builtin && builtin < Builtin.Count) return builtin;
      const own = handle - this.#base;
      if (own >>> 0 === own && own < this.#core.typeCount - Builtin.Count) return (own + Builtin.Count) | 0;
    }
    return refuseArgument(argument, 'a type that this builder made since its last reset', handle);
  }

  #result(handle: TypeHandle): number {
    const row = this.#row(handle, 'type');
    if (row >= this.#laidOut) throw new TypeError('type has no layout yet: call layOut() after building it');
    return row;
  }

  #fieldRow(handle: TypeHandle, index: number): number {
    if (this.#readRow === NONE || handle !== this.#readHandle) this.#startReading(handle);
    const isField = typeof index === 'number' && index >>> 0 === index && index < this.#readFieldCount;
    return isField ? this.#readFirstField + index : refuseArgument('index', 'the index of a field', index);
  }

  #startReading(handle: TypeHandle): void {
    const core = this.#core;
    const row = this.#result(handle);
    const record = core.resolvedType(row);
    if (!core.isRecord(record)) throw new TypeError('record must be a struct or a union');
    this.#readHandle = handle;
    this.#readRow = row;
    this.#readFirstField = core.typeInner(record);
    this.#readFieldCount = this.#fieldCounts.words[record];
  }

  #exact(bits: number, row: number): number {
    return bits <= Number.MAX_SAFE_INTEGER ? bits : this.#fail(row, problems.inexactNumber('number'));
  }

  /** A row's position is the type row that it belongs to. */
  #fail(position: number, problem: Problem): never {
    throw new LayoutError(errorAt({ ...startOf(FILE_NAME), line: Math.max(1, position - Builtin.Count + 1) }, problem));
  }

  #add(kind: TypeKind, inner: number, extra: number, annotations: number): TypeHandle {
    const row = this.#core.addType(kind, inner, extra, annotations, this.#core.typeCount);
    return (this.#base + row - Builtin.Count) as TypeHandle;
  }

  #begin(kind: TypeKind, annotations: TypeAnnotations | undefined): this {
    if (this.#openFrom !== NONE) throw new TypeError('a record is already open: build a nested record first');
    this.#openAnnotations = this.#annotations(annotations, true);
    this.#openKind = kind;
    this.#openFrom = this.#core.fieldCount;
    return this;
  }

  #addField(name: number, type: number, width: number, annotations: FieldAnnotations | undefined): this {
    if (this.#openFrom === NONE) throw new TypeError('a field needs beginStruct() or beginUnion() first');
    const core = this.#core;
    const row = core.addField(
      name,
      type,
      width,
      annotations === undefined ? NONE : this.#annotations(annotations, false),
      core.typeCount,
    );
    if (row > this.#openFrom) core.setFieldNext(row - 1, row);
    return this;
  }

  #annotations(annotations: TypeAnnotations | undefined, onType: boolean): number {
    if (annotations === undefined) return NONE;
    checkObject(annotations, 'annotations');
    warnOfMisspeltKeys(annotations, ANNOTATION_NAMES);
    const { align, packed = false, pragmaPack } = annotations;
    if (typeof packed !== 'boolean') refuseArgument('annotations.packed', 'a boolean', packed);
    if (pragmaPack !== undefined && !onType)
      refuseArgument('annotations.pragmaPack', 'left out for a field', pragmaPack);
    let first = packed ? this.#link(AnnotationKind.Packed, NONE, NONE) : NONE;
    if (align !== undefined)
      first = this.#link(
        AnnotationKind.Align,
        align === true ? NONE : this.#unsigned(align, 'annotations.align'),
        first,
      );
    if (pragmaPack !== undefined)
      first = this.#link(AnnotationKind.PragmaPack, this.#unsigned(pragmaPack, 'annotations.pragmaPack'), first);
    return first;
  }

  #link(kind: AnnotationKind, value: number, next: number): number {
    const row = this.#core.addAnnotation(kind, value, this.#core.typeCount);
    this.#core.setAnnotationNext(row, next);
    return row;
  }

  #unsigned(value: Whole, argument: string): number {
    if (typeof value === 'number' && (value & 0x7fffffff) === value) return value | 0;
    const isNumeric = typeof value === 'number' || typeof value === 'bigint';
    return isNumeric && value >= 0
      ? this.#operand(value, argument)
      : refuseArgument(argument, 'a whole number, 0 or more', value);
  }

  #operand(value: Whole, argument: string): number {
    if (typeof value === 'number' && (value & 0x7fffffff) === value) return value | 0;
    const isExact = typeof value === 'bigint' ? BigInt.asIntN(128, value) === value : Number.isSafeInteger(value);
    if (!isExact) refuseArgument(argument, 'a safe integer or a 128-bit bigint', value);
    const core = this.#core;
    const op = core.addOp(OpCode.Literal, core.addLiteral(BigInt(value)), core.typeCount);
    return core.addExpression(op, op + 1, core.typeCount);
  }
}
