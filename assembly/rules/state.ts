// What every rule family knows about the record in hand and the field that it is placing.

import { abi } from '../abi';
import { annotationBits, askedAlignBits, findAnnotation, hasAnnotation } from '../annotations';
import { fieldAt, Layout, layoutOf, Placement, placementOf, typeAt } from '../rows';
import { AnnotationKind, NONE, RuleFamily, TypeKind } from '../schema';
import { BYTE_BITS, isPowerOfTwo, NO_CAP, startMeasuring } from '../sizes';

@unmanaged
export class RecordState {
  row: i32;
  firstField: i32;
  isUnion: bool;
  packed: bool;
  hasByteUnits: bool;
  isMac68k: bool;
  /** Whether GCC or Clang put bit-fields in Microsoft-style units. */
  msBitFields: bool;
  /** The largest `@align`, or 0. */
  askedAlignBits: u64;
  /** The cap on field alignment, or NO_CAP. */
  packBits: u64;

  /** The end of the fields so far. */
  sizeBits: u64;
  /** The furthest that `sizeBits` has been before it went back. */
  reachedBits: u64;
  alignBits: u64;
  pointerAlignBits: u64;
  requiredAlignBits: u64;
  preferredAlignBits: u64;
  userAligned: bool;

  /** The size of the unit that the last field, a bit-field, went into; else 0. */
  unitBits: u64;
  unitFreeBits: u64;
}

@unmanaged
export class FieldState {
  type: Layout;
  placement: Placement;
  /** The next field's row. */
  next: i32;
  isBitField: bool;
  isNamed: bool;
  /** Whether the field or its record is packed. */
  packed: bool;
  /** Whether it is a bit-field that Keil's `__packed` applies to. */
  inByteUnit: bool;
  /** The largest `@align`, or 0. */
  askedAlignBits: u64;
  /** The width of a bit-field, or the size of the type. */
  sizeBits: u64;

  @inline get isZeroWidth(): bool {
    return this.isBitField && this.sizeBits === 0;
  }
}

const record = changetype<RecordState>(memory.data(offsetof<RecordState>(), 8));
const field = changetype<FieldState>(memory.data(offsetof<FieldState>(), 8));

export function startRecord(row: i32, askedBits: u64): RecordState {
  const type = typeAt(row);
  const annotations = type.firstAnnotation;
  startMeasuring(row);
  record.row = row;
  record.firstField = type.inner;
  record.isUnion = type.kind === TypeKind.Union;
  record.packed = hasAnnotation(annotations, AnnotationKind.Packed);
  record.hasByteUnits = hasAnnotation(annotations, AnnotationKind.ByteUnits);
  record.isMac68k = hasAnnotation(annotations, AnnotationKind.Mac68k);
  record.msBitFields = abi.msBitFields
    ? !hasAnnotation(annotations, AnnotationKind.GccStruct)
    : hasAnnotation(annotations, AnnotationKind.MsStruct);
  record.askedAlignBits = askedBits;
  record.packBits = packBits(annotations);
  record.sizeBits = 0;
  record.reachedBits = 0;
  record.alignBits = BYTE_BITS;
  record.pointerAlignBits = BYTE_BITS;
  record.requiredAlignBits = BYTE_BITS;
  record.preferredAlignBits = BYTE_BITS;
  record.userAligned = askedBits !== 0;
  record.unitBits = 0;
  record.unitFreeBits = 0;
  return record;
}

export function readField(row: i32): FieldState {
  const source = fieldAt(row);
  const annotations = source.firstAnnotation;
  field.type = layoutOf(source.type);
  field.placement = placementOf(row);
  field.next = source.next;
  field.isBitField = source.isBitField;
  field.isNamed = source.isNamed;
  field.packed = record.packed || hasAnnotation(annotations, AnnotationKind.Packed);
  field.inByteUnit = field.isBitField && (record.hasByteUnits || hasAnnotation(annotations, AnnotationKind.ByteUnits));
  field.askedAlignBits = annotations === NONE ? 0 : askedAlignBits(annotations);
  field.sizeBits = field.placement.sizeBits;
  return field;
}

export function capFrom(bits: u64): u64 {
  return bits === 0 ? NO_CAP : bits;
}

/** A pack value that the compiler would not take leaves the one from the command line in force. */
function packBits(annotations: i32): u64 {
  const pragma = annotations === NONE ? NONE : findAnnotation(annotations, AnnotationKind.PragmaPack);
  if (pragma !== NONE) {
    const bits = annotationBits(pragma);
    if (isPowerOfTwo(bits) && bits <= abi.largestPackBits) return bits;
    if (abi.family === RuleFamily.Msvc && isPowerOfTwo(bits) && bits <= 128) return msvcPackBits(bits);
    // To GCC, 0 is no packing at all. To Clang it is the default.
    if (bits === 0 && abi.family === RuleFamily.Gcc) return NO_CAP;
  }
  if (abi.flagPackBits === 0) return capFrom(abi.defaultPackBits);
  return abi.family === RuleFamily.Msvc ? msvcPackBits(abi.flagPackBits) : abi.flagPackBits;
}

/** MSVC takes a value as large as the target's own default to mean no cap. */
function msvcPackBits(bits: u64): u64 {
  if (bits <= abi.largestPackBits) return bits;
  return bits === 128 ? capFrom(abi.pack16Bits) : NO_CAP;
}
