// Lays out one type, and first whatever it is made of. It recurses only within a declaration: the
// host orders declarations so that a reference always finds its type done.

import { abi } from './abi';
import { annotationValue, askedAlignBits, findAnnotation, hasAnnotation } from './annotations';
import { setPlainLayout, smallestInteger } from './builtins';
import { layOutAtomic, layOutBitInt, layOutComplex, layOutPointer, layOutVector } from './c-types';
import { layOutMemberPointer } from './classes/member-pointers';
import { evaluate, evaluateToU64 } from './evaluate';
import { reportFault } from './host';
import { layOutRecord } from './record';
import { enumeratorAt, Layout, layoutOf, Type, typeAt } from './rows';
import { msTypeAlignBits } from './rules/clang';
import { baseRequiredAlignBits } from './rules/clang-msvc';
import { applyStrictMode, arrayModeFlags } from './rules/gcc-modes';
import { currentRun } from './run';
import { AnnotationKind, Builtin, Fault, LayoutFlag, NONE, RuleFamily, TypeKind } from './schema';
import { alignUp, BYTE_BITS, isPowerOfTwo, multiplyBits, startMeasuring } from './sizes';

export function layOutType(row: i32): Layout {
  const layout = layoutOf(row);
  if (row >= Builtin.Count && layout.run !== currentRun) layOutAnew(row, layout);
  return layout;
}

/** What `_Alignof` says. GCC promises no more than the target's biggest alignment unless an attribute asked for it. */
export function leastAlignBits(row: i32): u64 {
  const layout = layOutType(row);
  const capped = abi.family === RuleFamily.Gcc && !layout.has(LayoutFlag.UserAligned);
  return capped ? min(layout.plainAlignBits, abi.biggestAlignBits) : ownAlignBits(layout);
}

/** The alignment of the type itself. Where Clang imitates MSVC, that can be less than a field of the type gets. */
export function ownAlignBits(layout: Layout): u64 {
  return abi.family === RuleFamily.ClangMsvc ? layout.preferredAlignBits : layout.plainAlignBits;
}

function layOutAnew(row: i32, layout: Layout): void {
  const type = typeAt(row);
  switch (type.kind) {
    case TypeKind.Reference:
      layout.copyFrom(layOutType(type.inner));
      break;
    case TypeKind.Struct:
    case TypeKind.Union:
      layOutRecord(row);
      break;
    case TypeKind.Typedef:
      layout.copyFrom(layOutType(type.inner));
      realign(layout, typedefAlignBits(type, layout), LayoutFlag.AlignedByTypedef);
      // Clang places a field by the type under the typedefs, so a typedef cannot lower its alignment.
      if (abi.family === RuleFamily.ClangMsvc)
        layout.plainAlignBits = max(layout.plainAlignBits, layoutOf(layout.resolved).plainAlignBits);
      break;
    case TypeKind.Array:
      layOutArray(row, type, layout);
      break;
    case TypeKind.Enum:
      layOutEnum(row, type, layout);
      break;
    case TypeKind.Opaque:
      layOutOpaque(row, type.firstAnnotation);
      break;
    case TypeKind.Complex:
      layOutComplex(row, type);
      break;
    case TypeKind.Vector:
      layOutVector(row, type);
      break;
    case TypeKind.Atomic:
      layOutAtomic(row, type);
      break;
    case TypeKind.BitInt:
      layOutBitInt(row, type);
      break;
    case TypeKind.MemberPointer:
      layOutMemberPointer(row, type);
      break;
    default:
      layOutPointer(row, type);
  }
  if (abi.msBitFields) reportMsAlignment(layout);
  layout.run = currentRun;
}

/** Microsoft-style bit-fields move plain fields too, past what `_Alignof` says of their types. */
export function reportMsAlignment(layout: Layout): void {
  if (abi.family === RuleFamily.Clang) layout.fieldAlignBits = msTypeAlignBits(layout);
  else if (abi.family === RuleFamily.Gcc) layout.fieldAlignBits = max(layout.plainAlignBits, layout.preferredAlignBits);
}

/** GCC makes a flexible array member's type anew from its element, so what a typedef of the array asked is lost. */
function typedefAlignBits(type: Type, inner: Layout): u64 {
  const askedBits = askedAlignBits(type.firstAnnotation);
  if (askedBits === 0 || abi.family !== RuleFamily.Gcc) return askedBits;
  const resolved = typeAt(inner.resolved);
  return resolved.kind === TypeKind.Array && resolved.extra === NONE ? 0 : askedBits;
}

/**
 * Applies `@align` to a typedef or an enum, whose size stays. MSVC only ever raises the alignment.
 * The others replace it, and then an array's second element shows that pointers can only lose.
 */
function realign(layout: Layout, askedBits: u64, cause: LayoutFlag): void {
  if (askedBits === 0) return;
  if (abi.family === RuleFamily.Msvc) {
    layout.plainAlignBits = max(layout.plainAlignBits, askedBits);
    layout.requiredAlignBits = max(layout.requiredAlignBits, askedBits);
  } else {
    layout.plainAlignBits = askedBits;
    layout.pointerAlignBits = min(layout.pointerAlignBits, askedBits);
    if (abi.family === RuleFamily.ClangMsvc) layout.requiredAlignBits = askedBits;
  }
  layout.preferredAlignBits = layout.plainAlignBits;
  layout.flags = (layout.flags & ~LayoutFlag.UserAligned) | cause;
}

function layOutArray(row: i32, type: Type, layout: Layout): void {
  const element = layOutType(type.inner);
  const length = type.extra === NONE ? 0 : evaluateToU64(type.extra, Fault.BadLength, row);
  startMeasuring(row);
  layout.copyFrom(element);
  layout.sizeBits = multiplyBits(element.sizeBits, length);
  const elementAlignBits = ownAlignBits(element);
  // Only an over-aligned typedef leaves anything to round. Clang thinks that 64-bit MSVC rounds too.
  if (!abi.isMicrosoft || (abi.family === RuleFamily.ClangMsvc && abi.is64Bit)) {
    layout.sizeBits = alignUp(layout.sizeBits, elementAlignBits);
    layout.pointerAlignBits = elementAlignBits;
  }
  // An array does keep what a typedef lowered, down to what a record under it requires.
  if (elementAlignBits < element.plainAlignBits)
    layout.plainAlignBits = max(elementAlignBits, baseRequiredAlignBits(element));
  layout.flags = (element.flags & LayoutFlag.UserAligned) | arrayModeFlags(element, layout.sizeBits);
  if (abi.strictModeLimitBits !== 0) applyStrictMode(layout);
  layout.resolved = row;
  layout.integer = NONE;
}

function layOutEnum(row: i32, type: Type, layout: Layout): void {
  let magnitudeBits: u64 = 0;
  let signed = false;
  for (let enumerator = type.inner; enumerator !== NONE; enumerator = enumeratorAt(enumerator).next) {
    const value = evaluate(enumeratorAt(enumerator).value);
    magnitudeBits = max(magnitudeBits, value.magnitudeBits);
    if (value.isNegative) signed = true;
  }
  const askedBits = askedAlignBits(type.firstAnnotation);

  if (type.extra !== NONE) {
    layout.copyFrom(layoutOf(layOutType(type.extra).integer));
  } else if (abi.enumsAreInt) {
    layout.copyFrom(layoutOf(Builtin.Int));
  } else {
    const option = findAnnotation(type.firstAnnotation, AnnotationKind.ShortEnums);
    const short =
      (option === NONE ? abi.shortEnums : annotationValue(option) !== 0) ||
      hasAnnotation(type.firstAnnotation, AnnotationKind.Packed);
    const leastBits = short ? BYTE_BITS : layoutOf(Builtin.Int).sizeBits;
    const bits = max(magnitudeBits + u64(signed), leastBits);
    const fitsInt = !short && bits === leastBits;
    layout.copyFrom(layoutOf(fitsInt ? (signed ? Builtin.Int : Builtin.UnsignedInt) : smallestInteger(bits, signed)));
  }
  layout.resolved = row;
  layout.base = row;
  // GCC sets an enum's alignment from its values after it has read the attribute.
  if (abi.family !== RuleFamily.Gcc) realign(layout, askedBits, LayoutFlag.AlignedByEnum);
}

function layOutOpaque(row: i32, keys: i32): void {
  const sizeKey = findAnnotation(keys, AnnotationKind.Size);
  const sizeBits = annotationValue(sizeKey);
  if (sizeBits % BYTE_BITS !== 0) reportFault(Fault.OpaqueSizeNotBytes, sizeKey, NONE);
  const bothBits = opaqueAlignBits(keys, AnnotationKind.Alignment, BYTE_BITS);
  const layout = setPlainLayout(row, sizeBits, opaqueAlignBits(keys, AnnotationKind.FieldAlignment, bothBits));
  layout.pointerAlignBits = opaqueAlignBits(keys, AnnotationKind.PointerAlignment, bothBits);
  layout.requiredAlignBits = opaqueAlignBits(keys, AnnotationKind.RequiredAlignment, BYTE_BITS);
  // In C it would be bytes under an aligned typedef.
  if (!abi.isMicrosoft) layout.flags = LayoutFlag.AlignedByTypedef | LayoutFlag.MemoryOnly;
}

function opaqueAlignBits(keys: i32, kind: AnnotationKind, fallbackBits: u64): u64 {
  const key = findAnnotation(keys, kind);
  if (key === NONE) return fallbackBits;
  const bits = annotationValue(key);
  if (bits < BYTE_BITS) reportFault(Fault.OpaqueAlignBelowByte, key, NONE);
  if (!isPowerOfTwo(bits)) reportFault(Fault.NotPowerOfTwo, key, NONE);
  return bits;
}
