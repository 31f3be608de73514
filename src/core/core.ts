// One instance of the core: its tables, the calls that lay them out, and the results.
// The calls throw a CoreFault, which faults.ts puts into words.

import { type ClassMeasure, FieldRole } from '../../assembly/class-schema';
import {
  AlignKind,
  AnnotationKind,
  EXPRESSION_OPERAND,
  LAYOUT_FLAGS_MASK,
  LayoutColumn,
  NONE,
  PLAIN_ALIGN_SHIFT,
  PlacementColumn,
  TypeKind,
  ValueColumn,
} from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import type { Target } from '../targets/abi';
import { abiBlock } from './abi-block';
import { Tables } from './tables';

/** What the layout rules have worked out for a type. */
export interface Measures {
  sizeBits: number;
  /** The exponent of each AlignKind, a byte each. */
  alignments: number;
  /** A sum of LayoutFlags. */
  flags: number;
  /** The field alignment outside records with Microsoft-style bit-fields, if it differs inside them. */
  plainAlignBits?: number | undefined;
}

export class Core extends Tables {
  /** The target of the last `startRun`. */
  target: Target | undefined = undefined;
  /** What the results of this run have in their Run column. */
  private run = 0;
  /** Empty before its first use, and after the memory has grown. */
  private abiWords = new Int32Array(0);

  /** Forgets all results, and sets the target for those to come. */
  startRun(target: Target): void {
    if (target !== this.target) {
      this.adoptAbi(abiBlock(target));
      this.target = target;
    }
    this.run = this.wasm.startRun();
  }

  /** Changes the rules within a run. The results so far stay, but for those of the built-in types. */
  adoptAbi(block: Int32Array): void {
    if (this.abiWords.length === 0)
      this.abiWords = new Int32Array(this.wasm.memory.buffer, this.wasm.abiAddress(), block.length);
    this.abiWords.set(block);
    this.wasm.adoptAbi();
    this.target = undefined;
  }

  /** Gives a type a layout from outside. The core takes it as done for the rest of the run. */
  setLayout(type: number, { sizeBits, alignments, flags, plainAlignBits }: Measures): void {
    const plainExponent = plainAlignBits === undefined ? alignments & 0xff : Math.log2(plainAlignBits);
    const { layouts } = this;
    const at = type * LayoutColumn.Count;
    layouts[at + LayoutColumn.SizeBitsLow] = sizeBits | 0;
    layouts[at + LayoutColumn.SizeBitsHigh] = Math.floor(sizeBits / 2 ** 32);
    layouts[at + LayoutColumn.Alignments] = alignments;
    layouts[at + LayoutColumn.Flags] = flags | (plainExponent << PLAIN_ALIGN_SHIFT);
    layouts[at + LayoutColumn.Run] = this.run;
  }

  /** Goes with `setLayout`, for a type that the core has never laid out. */
  setUnderlyingTypes(type: number, resolved: number, base: number, integer: number): void {
    const { layouts } = this;
    const at = type * LayoutColumn.Count;
    layouts[at + LayoutColumn.Resolved] = resolved;
    layouts[at + LayoutColumn.Base] = base;
    layouts[at + LayoutColumn.Integer] = integer;
  }

  layOutDeclarations(firstInOrder: number): void {
    try {
      this.wasm.layOutDeclarations(firstInOrder);
    } finally {
      this.refreshViewsIfDetached();
    }
  }

  /** Lays out the rows from `first` up to `end`. Each may use only rows that are earlier or done. */
  layOutTypes(first: number, end: number): void {
    try {
      this.wasm.layOutTypes(first, end);
    } finally {
      this.refreshViewsIfDetached();
    }
  }

  /** For a row that has changed since it was laid out, and that nothing else uses. */
  layOutAgain(type: number): void {
    try {
      this.wasm.layOutAgain(type);
    } finally {
      this.refreshViewsIfDetached();
    }
  }

  evaluate(operand: number): bigint {
    return this.value(this.evaluateToOperand(operand));
  }

  /** The value itself if it can stand as an operand, and otherwise the operand, which now has its value. */
  evaluateToOperand(operand: number): number {
    if (operand >= 0) return operand;
    try {
      this.wasm.evaluateOperand(operand);
    } finally {
      this.refreshViewsIfDetached();
    }
    const { values } = this;
    const at = (EXPRESSION_OPERAND - operand) * ValueColumn.Count;
    const high = values[at + ValueColumn.Word1] | values[at + ValueColumn.Word2] | values[at + ValueColumn.Word3];
    return high === 0 && values[at + ValueColumn.Word0] >= 0 ? values[at + ValueColumn.Word0] : operand;
  }

  /** Like every size and offset given as a number, this is exact only up to 2^53. */
  sizeBits(type: number): number {
    return doubleWord(this.layouts, type * LayoutColumn.Count + LayoutColumn.SizeBitsLow);
  }

  exactSizeBits(type: number): bigint {
    return exactDoubleWord(this.layouts, type * LayoutColumn.Count + LayoutColumn.SizeBitsLow);
  }

  /** All four alignments in one word, to compare or to use as a key. */
  alignments(type: number): number {
    return this.layouts[type * LayoutColumn.Count + LayoutColumn.Alignments];
  }

  /** A sum of LayoutFlags. */
  layoutFlags(type: number): number {
    return this.layouts[type * LayoutColumn.Count + LayoutColumn.Flags] & LAYOUT_FLAGS_MASK;
  }

  /** See PLAIN_ALIGN_BYTE. Undefined if it equals the field alignment. */
  plainAlignBits(type: number): number | undefined {
    const exponent = (this.layouts[type * LayoutColumn.Count + LayoutColumn.Flags] >> PLAIN_ALIGN_SHIFT) & 0xff;
    return exponent === alignExponent(this.alignments(type), AlignKind.Field) ? undefined : 2 ** exponent;
  }

  /** Whether any of the four is 2^32 bits or more. */
  hasHugeAlignment(type: number): boolean {
    return (this.alignments(type) & 0xe0e0e0e0) !== 0;
  }

  alignBits(type: number, kind: AlignKind = AlignKind.Field): number {
    const exponent = alignExponent(this.alignments(type), kind);
    return exponent < 30 ? 1 << exponent : 2 ** exponent;
  }

  /** Whether the size is a multiple of an array element's alignment. Where Clang imitates MSVC, a field can get more. */
  tiles(type: number): boolean {
    const alignBits = Math.min(this.alignBits(type), this.alignBits(type, AlignKind.Preferred));
    const sizeBits = this.sizeBits(type);
    return sizeBits < 2 ** 53 ? sizeBits % alignBits === 0 : this.exactSizeBits(type) % BigInt(alignBits) === 0n;
  }

  /** False where `_Alignof` says less than the alignment that the compiler gives the type in a record. */
  alignofIsFieldAlign(type: number): boolean {
    return this.wasm.alignofIsFieldAlign(type) !== 0;
  }

  /** The type under any references and typedefs. */
  resolvedType(type: number): number {
    return this.layouts[type * LayoutColumn.Count + LayoutColumn.Resolved];
  }

  /** The type under any references, typedefs and arrays. */
  baseType(type: number): number {
    return this.layouts[type * LayoutColumn.Count + LayoutColumn.Base];
  }

  /** The built-in that stores an integer or an enum; NONE for other types. */
  integerType(type: number): number {
    return this.layouts[type * LayoutColumn.Count + LayoutColumn.Integer];
  }

  isSigned(type: number): boolean {
    return this.wasm.isSigned(this.integerType(type)) !== 0;
  }

  isRecord(type: number): boolean {
    const kind = this.typeKind(type);
    return kind === TypeKind.Struct || kind === TypeKind.Union;
  }

  isClass(type: number): boolean {
    const first = this.typeFirstAnnotation(type);
    return first !== NONE && this.annotationKind(first) === AnnotationKind.Class;
  }

  /** For the row of a class: whether it is plain data, by the rules of C++98. */
  isPlainClass(type: number): boolean {
    return this.wasm.isPlainClass(type) !== 0;
  }

  isEmptyClass(type: number): boolean {
    return this.wasm.isEmptyClass(type) !== 0;
  }

  lendsTailPadding(type: number): boolean {
    return this.wasm.lendsTailPadding(type) !== 0;
  }

  classMeasure(type: number, measure: ClassMeasure): number {
    return this.wasm.classMeasure(type, measure);
  }

  setClassMeasure(type: number, measure: ClassMeasure, value: number): void {
    this.wasm.setClassMeasure(type, measure, value);
  }

  fieldRole(field: number): FieldRole {
    const first = this.fieldFirstAnnotation(field);
    const hasRole = first !== NONE && this.annotationKind(first) === AnnotationKind.Role;
    return hasRole ? this.annotationValue(first) : FieldRole.Member;
  }

  fieldsOf(record: number): number[] {
    const fields: number[] = [];
    for (let field = this.typeInner(record); field !== NONE; field = this.fieldNext(field)) addRow(fields, field);
    return fields;
  }

  enumeratorsOf(type: number): number[] {
    const rows: number[] = [];
    for (let row = this.typeInner(type); row !== NONE; row = this.enumeratorNext(row)) addRow(rows, row);
    return rows;
  }

  /** The annotations of one kind in the list that starts at `first`. */
  annotationsOf(first: number, kind: AnnotationKind): number[] {
    const rows: number[] = [];
    for (let row = first; row !== NONE; row = this.annotationNext(row))
      if (this.annotationKind(row) === kind) addRow(rows, row);
    return rows;
  }

  /** Whether the type, under any names, is an array without a length. */
  isFlexibleArray(type: number): boolean {
    const resolved = this.resolvedType(type);
    return this.typeKind(resolved) === TypeKind.Array && this.typeExtra(resolved) === NONE;
  }

  fieldOffsetBits(field: number): number {
    return doubleWord(this.placements, field * PlacementColumn.Count + PlacementColumn.OffsetBitsLow);
  }

  exactFieldOffsetBits(field: number): bigint {
    return exactDoubleWord(this.placements, field * PlacementColumn.Count + PlacementColumn.OffsetBitsLow);
  }

  fieldSizeBits(field: number): number {
    return doubleWord(this.placements, field * PlacementColumn.Count + PlacementColumn.SizeBitsLow);
  }

  exactFieldSizeBits(field: number): bigint {
    return exactDoubleWord(this.placements, field * PlacementColumn.Count + PlacementColumn.SizeBitsLow);
  }

  /** The alignment that a plain field has in its record, after packing. */
  fieldAlignBits(field: number): number {
    return 2 ** this.placements[field * PlacementColumn.Count + PlacementColumn.Alignment];
  }

  /** The same as `value` if that is from 0 to 2^31 - 1, and otherwise NONE. */
  smallValue(operand: number): number {
    if (operand >= 0) return operand;
    const { values } = this;
    const at = (EXPRESSION_OPERAND - operand) * ValueColumn.Count;
    const high = values[at + ValueColumn.Word1] | values[at + ValueColumn.Word2] | values[at + ValueColumn.Word3];
    return high === 0 && values[at + ValueColumn.Word0] >= 0 ? values[at + ValueColumn.Word0] : NONE;
  }

  /** The value of an operand that this run has evaluated. */
  value(operand: number): bigint {
    if (operand >= 0) return BigInt(operand);
    const at = (EXPRESSION_OPERAND - operand) * ValueColumn.Count;
    const high = exactDoubleWord(this.values, at + ValueColumn.Word2);
    return BigInt.asIntN(128, (high << 64n) | exactDoubleWord(this.values, at + ValueColumn.Word0));
  }
}

function addRow(rows: number[], row: number): void {
  spendHeap(32);
  rows.push(row);
}

export function alignExponent(alignments: number, kind: AlignKind): number {
  return (alignments >> (kind * 8)) & 0xff;
}

function doubleWord(words: Int32Array, at: number): number {
  const low = words[at];
  const high = words[at + 1];
  return high === 0 && low >= 0 ? low : (high >>> 0) * 2 ** 32 + (low >>> 0);
}

function exactDoubleWord(words: Int32Array, at: number): bigint {
  return (BigInt(words[at + 1] >>> 0) << 32n) | BigInt(words[at] >>> 0);
}
