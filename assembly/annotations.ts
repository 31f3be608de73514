// Reads a list of annotations. Each function takes the list's first row.

import { abi } from './abi';
import { evaluateToU64 } from './evaluate';
import { reportFault } from './host';
import { annotationAt } from './rows';
import { AnnotationKind, Fault, NONE } from './schema';
import { BYTE_BITS, isPowerOfTwo } from './sizes';

export function findAnnotation(row: i32, kind: AnnotationKind): i32 {
  while (row !== NONE && annotationAt(row).kind !== kind) row = annotationAt(row).next;
  return row;
}

export function hasAnnotation(first: i32, kind: AnnotationKind): bool {
  return first !== NONE && findAnnotation(first, kind) !== NONE;
}

export function annotationValue(row: i32): u64 {
  return evaluateToU64(annotationAt(row).value, Fault.BadArgument, row);
}

/** The value of an annotation that counts bytes, in bits. */
export function annotationBits(row: i32): u64 {
  const bytes = annotationValue(row);
  if (bytes > u64.MAX_VALUE / BYTE_BITS) reportFault(Fault.BadArgument, row, NONE);
  return bytes * BYTE_BITS;
}

/** The largest `@align`, or 0. It evaluates every argument in the list, so that later reads lay nothing out. */
export function askedAlignBits(first: i32): u64 {
  let asked: u64 = 0;
  for (let row = first; row !== NONE; row = annotationAt(row).next) {
    const annotation = annotationAt(row);
    if (annotation.kind === AnnotationKind.PragmaPack) annotationBits(row);
    if (annotation.kind !== AnnotationKind.Align) continue;
    const bits = annotation.value === NONE ? abi.bareAlignBits : annotationBits(row);
    if (!isPowerOfTwo(bits)) reportFault(Fault.NotPowerOfTwo, row, NONE);
    asked = max(asked, bits);
  }
  return asked;
}
