// A RecordInput is a record as the core is to lay it out in an experiment: its parts, its attributes and the rules. It
// starts as what one target was given. Inputs are never changed; an edit makes new ones.

import type { ClassMeasure } from '../../../assembly/class-schema';
import { AbiWord, AlignKind, NONE, RuleFamily, type Scalar, ScalarColumn, TypeKind } from '../../../assembly/schema';
import { abiBlock } from '../../core/abi-block';
import { alignExponent, type Measures } from '../../core/core';
import type { Annotation, Pair, Part, TypeCopy } from './type-copies';

/** What the class of a part is to answer, in place of the truth. */
export type ClassChange = readonly [measure: ClassMeasure, value: number];

/** A part, perhaps with a type that measures other than it did. Its offset and size are still the real ones. */
export interface PartInput extends Part {
  measures?: Measures | undefined;
  classChanges?: readonly ClassChange[] | undefined;
}

/** A member that the source does not have. */
export interface Spacer {
  /** The slot that the spacer comes before. */
  slot: number;
  sizeBits: number;
  alignBits: number;
}

/** Padding before a slot, as much as it takes to reach an offset. It cuts off the effect of all that comes earlier. */
export interface Pin {
  slot: number;
  offsetBits: number;
}

export interface RecordInput {
  record: TypeCopy;
  abi: Int32Array;
  annotations: readonly Annotation[];
  /** A sum of ClassTraits, or NONE for a record that is no class. */
  traits: number;
  /** The same index means the same part on both targets. One that a target lacks is undefined. */
  slots: readonly (PartInput | undefined)[];
  /** The slots of the virtual bases, if they are to be placed in another order. */
  virtualOrder: readonly number[] | undefined;
  spacers: readonly Spacer[];
  pin: Pin | undefined;
  /** Here and in every base: no vtordisp in Microsoft's ABI, and no primary virtual base in Itanium's. */
  hasPlainVirtualBases: boolean;
  /** Null if the core refuses the input, and undefined before it is asked. */
  layout: ComputedLayout | null | undefined;
}

export interface ComputedLayout {
  /** The offset of each slot's part, or NONE for an empty slot. */
  offsets: readonly number[];
  sizeBits: number;
  alignBits: number;
}

/** One record on both targets. */
export type InputPair = Pair<RecordInput>;
export type PairIndex = 0 | 1;
export type Edit = (inputs: InputPair) => InputPair;

const NO_SPACERS: readonly Spacer[] = [];

/** The input that a target was really given, whose layout is known. */
export function realInput(record: TypeCopy, slots: readonly (Part | undefined)[]): RecordInput {
  const { sizeBits, alignBits } = record;
  return {
    record,
    abi: abiBlock(record.target),
    annotations: record.annotations,
    traits: record.asClass?.traits ?? NONE,
    slots,
    virtualOrder: undefined,
    spacers: NO_SPACERS,
    pin: undefined,
    hasPlainVirtualBases: false,
    layout: { offsets: slots.map((part) => part?.offsetBits ?? NONE), sizeBits, alignBits },
  };
}

/** `changed` and `revised` spell every key out, since a spread costs more than the experiment itself. */
export function changed(input: RecordInput, change: Partial<RecordInput>): RecordInput {
  return {
    record: input.record,
    abi: change.abi ?? input.abi,
    annotations: change.annotations ?? input.annotations,
    traits: change.traits ?? input.traits,
    slots: change.slots ?? input.slots,
    virtualOrder: change.virtualOrder ?? input.virtualOrder,
    spacers: change.spacers ?? input.spacers,
    pin: change.pin ?? input.pin,
    hasPlainVirtualBases: change.hasPlainVirtualBases ?? input.hasPlainVirtualBases,
    layout: undefined,
  };
}

export function revised(
  part: PartInput,
  measures: Measures | undefined,
  classChanges: PartInput['classChanges'] = part.classChanges,
): PartInput {
  const { name, role, type, annotations, width, baseIndex, offsetBits, sizeBits } = part;
  return { name, role, type, annotations, width, baseIndex, offsetBits, sizeBits, measures, classChanges };
}

export function opposite(side: PairIndex): PairIndex {
  return side === 0 ? 1 : 0;
}

export function onSide(
  side: PairIndex,
  change: (input: RecordInput, counterpart: RecordInput) => Partial<RecordInput>,
): Edit {
  return ([first, other]) =>
    side === 0 ? [changed(first, change(first, other)), other] : [first, changed(other, change(other, first))];
}

export function onBoth(change: (input: RecordInput) => Partial<RecordInput>): Edit {
  return ([first, other]) => [changed(first, change(first)), changed(other, change(other))];
}

export function eachPart(
  { slots }: RecordInput,
  change: (part: PartInput, slot: number) => PartInput | undefined,
): Partial<RecordInput> {
  return { slots: slots.map((part, slot) => part && change(part, slot)) };
}

export function measuresOf(part: PartInput): Measures {
  return part.measures ?? part.type;
}

export function alignBitsIn({ alignments }: Measures, kind: AlignKind): number {
  const exponent = alignExponent(alignments, kind);
  return exponent < 30 ? 1 << exponent : 2 ** exponent;
}

/** Three alignments as the core's word of four. No rule reads the fourth, which is for pointers to the type. */
export function packedAlignments(fieldBits: number, requiredBits: number, preferredBits: number): number {
  return (
    alignByte(fieldBits, AlignKind.Field) |
    alignByte(fieldBits, AlignKind.Pointer) |
    alignByte(requiredBits, AlignKind.Required) |
    alignByte(preferredBits, AlignKind.Preferred)
  );
}

function alignByte(bits: number, kind: AlignKind): number {
  return (bits < 2 ** 30 ? 31 - Math.clz32(bits) : Math.log2(bits)) << (kind * 8);
}

export function withClassChanges(part: PartInput, ...changes: ClassChange[]): PartInput {
  return revised(part, part.measures, (part.classChanges ?? []).concat(changes));
}

export function scalarWord(scalar: Scalar, column: ScalarColumn): number {
  return AbiWord.Scalars + scalar * ScalarColumn.Count + column;
}

export function withWord(abi: Int32Array, word: number, value: number): Int32Array {
  const copy = abi.slice();
  copy[word] = value;
  return copy;
}

export function withWordsOf(abi: Int32Array, counterpart: Int32Array, words: readonly number[]): Int32Array {
  const copy = abi.slice();
  for (const word of words) copy[word] = counterpart[word];
  return copy;
}

/** Gives one side these words of the other's ABI. */
export function takingWords(side: PairIndex, words: readonly number[]): Edit {
  return onSide(side, ({ abi }, counterpart) => ({ abi: withWordsOf(abi, counterpart.abi, words) }));
}

export function differOn([first, other]: InputPair, words: readonly number[]): boolean {
  return words.some((word) => first.abi[word] !== other.abi[word]);
}

export function isMicrosoft({ abi }: RecordInput): boolean {
  return abi[AbiWord.Family] === RuleFamily.Msvc || abi[AbiWord.Family] === RuleFamily.ClangMsvc;
}

export function isUnion({ record }: RecordInput): boolean {
  return record.kind === TypeKind.Union;
}
