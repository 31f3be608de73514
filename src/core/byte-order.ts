// The byte order that `scalar_storage_order` gives a record's fields. It moves nothing, but a bit-field's offset then
// counts bits in that order.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../assembly/schema';
import type { ByteOrder } from '../targets/abi';
import type { Core } from './core';

/** Undefined where the record does not say, and the target's holds. */
export function recordByteOrder(
  core: Core,
  record: number,
  kind: AnnotationKind = AnnotationKind.ScalarOrder,
): ByteOrder | undefined {
  for (let row = core.typeFirstAnnotation(record); row !== NONE; row = core.annotationNext(row))
    if (core.annotationKind(row) === kind) return core.annotationValue(row) === 0 ? 'little' : 'big';
  return undefined;
}

/** A nested record has its own order, and GCC leaves pointers and vectors in the target's. */
export function fieldByteOrder(core: Core, record: number, field: number): ByteOrder | undefined {
  if (recordByteOrder(core, record) === undefined) return undefined;
  const type = core.resolvedType(core.fieldType(field));
  const base = core.baseType(type);
  const kind = core.typeKind(base);
  const isNumber =
    base < Builtin.Pointer || kind === TypeKind.Enum || kind === TypeKind.Complex || kind === TypeKind.BitInt;
  if (!isNumber) return undefined;
  const isArray = core.typeKind(type) === TypeKind.Array;
  return recordByteOrder(core, record, isArray ? AnnotationKind.ArrayOrder : AnnotationKind.ScalarOrder);
}
