// A hypothesis is a possible cause of a difference, with the edit that does away with it. It is named only if the
// difference then goes. This file has those about facts: the sizes, alignments and attributes that the rules read.

import { ClassMeasure, FieldRole } from '../../../assembly/class-schema';
import { AbiWord, AlignKind, AnnotationKind, LayoutFlag, NONE, Scalar, ScalarColumn } from '../../../assembly/schema';
import type { Measures } from '../../core/core';
import { amount } from '../words';
import {
  alignBitsIn,
  type ComputedLayout,
  changed,
  differOn,
  type Edit,
  type InputPair,
  isMicrosoft,
  measuresOf,
  onSide,
  opposite,
  type PairIndex,
  type PartInput,
  packedAlignments,
  type RecordInput,
  revised,
  scalarWord,
  takingWords,
  withClassChanges,
  withWord,
  withWordsOf,
} from './record-inputs';
import { namesakeIn, redeclaredCause } from './slots';
import { isNatural } from './type-causes';
import {
  type Annotation,
  hasAnnotation,
  isFiller,
  isPacking,
  type MeasuredUse,
  nameOf,
  PACKING_ANNOTATIONS,
  type Pair,
  type Part,
} from './type-copies';

/** Words, or two types whose alignments differ for a cause of their own. */
export type Reason = string | Pair<MeasuredUse>;

export interface Hypothesis {
  reason: Reason;
  edit: Edit;
  /** For a fact: the edit that takes it the other way round. */
  reverse?: Edit;
}

/** The offset of a slot, or a measure of the whole record. */
export type Question = number | 'size' | 'alignment';

/** A difference that is to be explained. */
export interface Mismatch {
  inputs: InputPair;
  layouts: Pair<ComputedLayout>;
  question: Question;
  /** What lies before this slot has been cut off by a pin. */
  firstSlot: number;
  /** Says why two scalars differ in size. For an enum that takes an experiment. */
  causeOfSize: (types: Pair<MeasuredUse>) => string;
}

/** A fact about one part. */
interface PartFact {
  reason: Reason;
  /** Makes the two parts agree on the fact. */
  take: (parts: Pair<PartInput | undefined>, isReversed: boolean) => Pair<PartInput | undefined>;
  /** The greater of the parts' alignments. */
  weight: number;
}

/** These limits keep the number of experiments for one difference small. */
const MOST_FACTS = 12;
const LONGEST_RUN = 8;

export const POINTER_WORDS = [ScalarColumn.SizeBits, ScalarColumn.AlignBits, ScalarColumn.PreferredAlignBits].map(
  (column) => scalarWord(Scalar.Pointer, column),
);

export function alignBitsOf(part: PartInput): number {
  if (part.measures !== undefined) return alignBitsIn(part.measures, AlignKind.Field);
  return (part.role === FieldRole.Member ? undefined : part.type.shape.asClass)?.baseAlignBits ?? part.type.alignBits;
}

/** The measure that says how much room a part takes, if it may be less than its type's size. */
export function roomMeasureOf(part: PartInput): ClassMeasure | undefined {
  const facts = part.type.shape.asClass;
  if (facts === undefined || facts.isEmpty) return undefined;
  if (part.role !== FieldRole.Member) return ClassMeasure.BaseSizeBits;
  return hasAnnotation(part.annotations, AnnotationKind.NoUniqueAddress) ? ClassMeasure.DataSizeBits : undefined;
}

export function roomOf(part: PartInput): number {
  const measure = roomMeasureOf(part);
  const facts = part.type.shape.asClass;
  if (measure === undefined || facts === undefined) return measuresOf(part).sizeBits;
  const change = part.classChanges?.findLast(([changedMeasure]) => changedMeasure === measure);
  return change?.[1] ?? (measure === ClassMeasure.BaseSizeBits ? facts.baseSizeBits : facts.dataSizeBits);
}

function withAlignment(part: PartInput, alignBits: number, counterpart: Measures): PartInput {
  const own = measuresOf(part);
  const prefersMore = alignBitsIn(own, AlignKind.Preferred) > alignBitsIn(own, AlignKind.Field);
  const preferredBits = prefersMore ? Math.max(alignBits, alignBitsIn(counterpart, AlignKind.Preferred)) : alignBits;
  const alignments = packedAlignments(
    alignBits,
    Math.min(alignBits, alignBitsIn(own, AlignKind.Required)),
    preferredBits,
  );
  // In registers, GCC for i386 would lower the record's alignment again.
  const flags = (own.flags | LayoutFlag.MemoryOnly) & ~LayoutFlag.WordLike;

  const realigned = revised(part, { sizeBits: own.sizeBits, alignments, flags });
  if (part.role === FieldRole.Member) return realigned;
  return withClassChanges(
    realigned,
    [ClassMeasure.BaseAlignBits, alignBits],
    [ClassMeasure.BasePreferredAlignBits, alignBits],
  );
}

/** Gives a part its counterpart's size. Whether others may use its tail padding is a rule of its own, and stays. */
function withSizeOf(part: PartInput, counterpart: PartInput): PartInput {
  const { alignments, flags } = measuresOf(part);
  const { sizeBits } = measuresOf(counterpart);
  let resized = part.role === FieldRole.Member ? revised(part, { sizeBits, alignments, flags }) : part;
  if (isNatural([part.type, counterpart.type]))
    resized = withAlignment(resized, alignBitsOf(counterpart), measuresOf(counterpart));
  const measure = roomMeasureOf(part);
  const own = part.type.shape.asClass;
  const theirs = counterpart.type.shape.asClass;
  if (measure === undefined || own === undefined || theirs === undefined) return resized;
  let roomBits = measure === ClassMeasure.BaseSizeBits ? theirs.baseSizeBits : theirs.dataSizeBits;
  if (theirs.lendsTailPadding && !own.lendsTailPadding)
    roomBits = Math.ceil(roomBits / theirs.baseAlignBits) * theirs.baseAlignBits;
  if (own.lendsTailPadding && !theirs.lendsTailPadding && measure === ClassMeasure.BaseSizeBits)
    roomBits = theirs.endBits;
  return withClassChanges(resized, [measure, roomBits]);
}

export function haveOtherContents(a: Part, b: Part): boolean {
  return a.width === NONE && a.type.shape.fingerprint !== b.type.shape.fingerprint;
}

export function widthCause(a: Part, b: Part): string {
  return `its width is ${b.width} bits, not ${a.width}`;
}

/** Why the hidden pointers differ in size, if they do. */
export function pointerCause([first, other]: InputPair): string | undefined {
  if (first.traits === NONE) return undefined;
  const classes = [first.record.asClass, other.record.asClass];
  const [a, b] = [first.abi[POINTER_WORDS[0]], other.abi[POINTER_WORDS[0]]];
  if (a === b || !classes.every((each) => each?.vtablePointerBits || each?.vbtablePointerBits)) return undefined;
  return `the ${classes[1]?.vtablePointerBits ? 'vtable' : 'vbtable'} pointer is ${amount(b)}, not ${a / 8}`;
}

/** GCC for i386 lowers the alignment of any class of 8 bytes to that of a `long long`, so that is turned off too. */
function takingPointer(side: PairIndex): Edit {
  return onSide(side, ({ abi }, counterpart) => ({
    abi: withWord(
      withWordsOf(abi, counterpart.abi, POINTER_WORDS),
      scalarWord(Scalar.LongLong, ScalarColumn.PreferredAlignBits),
      abi[scalarWord(Scalar.LongLong, ScalarColumn.AlignBits)],
    ),
  }));
}

/** Does away with the differences that need no proof: parts that only one target has there, or that have another size. */
export function withSizesTaken(inputs: InputPair): InputPair {
  const [first, other] = inputs;
  let isChanged = false;
  const slots = other.slots.map((b, slot) => {
    const a = first.slots[slot];
    let taken = b;
    if (a === undefined || b === undefined)
      taken = (a ?? b)?.name === null && (a ?? b)?.width !== NONE ? b : withOwnMeasures(a);
    else if (a.width !== b.width && a.name !== null) taken = { ...b, width: a.width };
    else if (haveOtherContents(a, b)) taken = withSizeOf(b, a);
    isChanged ||= taken !== b;
    return taken;
  });
  const resized: InputPair = isChanged ? [first, changed(other, { slots })] : inputs;
  return pointerCause(inputs) === undefined ? resized : takingPointer(1)(resized);
}

/** Makes a part keep its size and alignment in the other target's record, where the built-in types differ. */
function withOwnMeasures(part: PartInput | undefined): PartInput | undefined {
  return part && revised(part, measuresOf(part));
}

export function factsAbout(mismatch: Mismatch): Hypothesis[] {
  const { inputs, question } = mismatch;
  const pointer = pointerCause(inputs);
  const hypotheses: Hypothesis[] =
    pointer === undefined ? [] : [{ reason: pointer, edit: takingPointer(1), reverse: takingPointer(0) }];
  if (typeof question === 'number') {
    const { slots } = inputs[0];
    for (let slot = question; slot >= Math.max(mismatch.firstSlot, question - LONGEST_RUN); slot--) {
      if (slot < question && slots[slot]?.width === NONE) break;
      for (const fact of partFacts(mismatch, slot, slot === question)) hypotheses.push(hypothesisAt([slot], fact));
    }
  }
  // Where a class's hidden pointers and bases go can hang on any of its parts.
  if (typeof question !== 'number' || inputs[0].record.asClass?.isDynamic)
    hypotheses.push(...factsOfAllParts(mismatch));
  const packing = packingCause(inputs[0].annotations, inputs[1].annotations, inputs[1].record.noun);
  if (packing !== undefined)
    hypotheses.push({
      reason: packing,
      edit: onSide(1, (own, counterpart) => ({ annotations: withPackingOf(own.annotations, counterpart.annotations) })),
    });
  return hypotheses.concat(packFacts(inputs));
}

function hypothesisAt(slots: readonly number[], { reason, take }: PartFact): Hypothesis {
  const taking =
    (isReversed: boolean): Edit =>
    (inputs) => {
      const edited = [inputs[0].slots.slice(), inputs[1].slots.slice()];
      for (const slot of slots)
        [edited[0][slot], edited[1][slot]] = take([edited[0][slot], edited[1][slot]], isReversed);
      const next = (input: RecordInput, parts: RecordInput['slots']): RecordInput =>
        slots.every((slot) => parts[slot] === input.slots[slot]) ? input : changed(input, { slots: parts });
      return [next(inputs[0], edited[0]), next(inputs[1], edited[1])];
    };
  return { reason, edit: taking(false), reverse: taking(true) };
}

/** One hypothesis for all the parts that share a reason, and the most aligned first. */
function factsOfAllParts(mismatch: Mismatch): Hypothesis[] {
  const groups = new Map<unknown, { fact: PartFact; slots: number[] }>();
  for (let slot = 0; slot < mismatch.inputs[0].slots.length; slot++) {
    for (const fact of partFacts(mismatch, slot, false)) {
      const key = typeof fact.reason === 'string' ? fact.reason : fact.reason[0];
      if (groups.get(key)?.slots.push(slot) === undefined) groups.set(key, { fact, slots: [slot] });
    }
  }
  return [...groups.values()]
    .sort((a, b) => b.fact.weight - a.fact.weight)
    .slice(0, MOST_FACTS)
    .map(({ fact, slots }) => hypothesisAt(slots, fact));
}

function partFacts({ inputs, question, causeOfSize }: Mismatch, slot: number, isAsked: boolean): PartFact[] {
  const a = inputs[0].slots[slot];
  const b = inputs[1].slots[slot];
  if (a === undefined || b === undefined) {
    const only = a ?? b;
    if (only === undefined) return [];
    const reason = unpairedReason(only, a === undefined ? 1 : 0, inputs);
    return [{ reason, take: ([first]) => [first, withOwnMeasures(first)], weight: alignBitsOf(only) }];
  }
  const facts: PartFact[] = [];
  const weight = Math.max(alignBitsOf(a), alignBitsOf(b));
  // A record is as aligned as its most aligned part. To lower one of several would show nothing, so it is raised.
  const add = (reason: Reason, take: (own: PartInput, counterpart: PartInput) => PartInput, raises = false): void => {
    facts.push({
      reason,
      weight,
      take: ([first, other], isReversed) => {
        if (first === undefined || other === undefined) return [first, other];
        const isFirstLower = raises && question === 'alignment' && alignBitsOf(first) < alignBitsOf(other);
        return isReversed !== isFirstLower ? [take(first, other), other] : [first, take(other, first)];
      },
    });
  };
  if (a.width !== b.width) {
    const reason = isAsked ? widthCause(a, b) : `the width of ${nameOf(b)} is ${b.width} bits, not ${a.width}`;
    add(reason, (own, { width }) => ({ ...own, width }));
  }
  const types: Pair<MeasuredUse> = [a.type, b.type];
  const isResized = a.role === FieldRole.Member && measuresOf(a).sizeBits !== measuresOf(b).sizeBits;
  const isOneFact = isResized && isNatural(types);
  if (isOneFact || (isResized && a.width !== NONE)) add(causeOfSize(types), withSizeOf, true);
  if (!isOneFact && alignBitsOf(a) !== alignBitsOf(b))
    add(
      alignmentReason(inputs, a, b),
      (own, counterpart) => withAlignment(own, alignBitsOf(counterpart), measuresOf(counterpart)),
      true,
    );
  if (a.role !== FieldRole.Member && haveOtherContents(a, b) && b.classChanges === undefined && roomOf(a) !== roomOf(b))
    add(`${baseName(inputs, a, b)} is ${amount(roomOf(b))}, not ${roomOf(a) / 8}`, withSizeOf);
  const packing = packingCause(a.annotations, b.annotations, nameOf(b));
  if (packing !== undefined)
    add(packing, (own, counterpart) => ({
      ...own,
      annotations: withPackingOf(own.annotations, counterpart.annotations),
    }));
  return facts;
}

/** For a part that stands opposite an empty slot. The other target may have it in another slot. */
function unpairedReason(part: Part, side: PairIndex, inputs: InputPair): Reason {
  if (isFiller(part)) return 'the source declares other unnamed bit-fields here';
  const namesake = namesakeIn(inputs[opposite(side)].record, part);
  if (namesake === undefined) return `the source declares ${nameOf(part)} on only one of the targets`;
  const [a, b] = side === 0 ? [part, namesake] : [namesake, part];
  if (a.width === NONE && b.width === NONE && a.type.alignBits !== b.type.alignBits) return [a.type, b.type];
  return redeclaredCause([a, b]);
}

function baseName(inputs: InputPair, a: PartInput, b: PartInput): string {
  const isOnlyPointer = (part: PartInput, side: number): boolean =>
    roomOf(part) === inputs[side].abi[POINTER_WORDS[0]] && roomOf(part) === part.type.shape.asClass?.vtablePointerBits;
  return [a, b].every(isOnlyPointer) ? 'the vtable pointer' : nameOf(b);
}

function alignmentReason(inputs: InputPair, a: PartInput, b: PartInput): Reason {
  if (alignBitsOf(a) === a.type.alignBits && alignBitsOf(b) === b.type.alignBits) return [a.type, b.type];
  if (a.type.alignBits === b.type.alignBits && isMicrosoft(inputs[0]) !== isMicrosoft(inputs[1]))
    return `MSVC aligns ${nameOf(b)} for its virtual bases too, and the Itanium ABI does not`;
  return `${nameOf(b)} is aligned to ${amount(alignBitsOf(b))}, not ${alignBitsOf(a) / 8}`;
}

function withPackingOf(own: readonly Annotation[], counterpart: readonly Annotation[]): Annotation[] {
  return own.filter((annotation) => !isPacking(annotation)).concat(counterpart.filter(isPacking));
}

/** How the packing or the alignment that the source asks for differs, if it does. */
function packingCause(first: readonly Annotation[], other: readonly Annotation[], name: string): string | undefined {
  if (first.length === 0 && other.length === 0) return undefined;
  const asked = (annotations: readonly Annotation[], kind: AnnotationKind): number | undefined =>
    hasAnnotation(annotations, kind)
      ? annotations.reduce((most, annotation) => Math.max(most, annotation.kind === kind ? annotation.value : 0), 0)
      : undefined;
  const kinds = PACKING_ANNOTATIONS.filter((kind) => asked(first, kind) !== asked(other, kind));
  if (kinds.length === 0) return undefined;
  if (!kinds.includes(AnnotationKind.Align)) return `the targets read different packing for ${name} from the source`;
  if (kinds.length > 1) return `the targets read different packing and alignment for ${name} from the source`;
  const [a, b] = [asked(first, AnnotationKind.Align), asked(other, AnnotationKind.Align)];
  if (a === undefined || b === undefined) return `an alignment is asked of ${name} on only one of the targets`;
  return `the alignment asked of ${name} is ${amount(b * 8)}, not ${a}`;
}

function packFacts(inputs: InputPair): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  if (differOn(inputs, [AbiWord.FlagPackBits]))
    hypotheses.push({
      reason: "the targets' flags pack records differently",
      edit: takingWords(1, [AbiWord.FlagPackBits]),
    });
  const a = inputs[0].abi[AbiWord.DefaultPackBits] || Infinity;
  const b = inputs[1].abi[AbiWord.DefaultPackBits] || Infinity;
  const side = a < b ? 0 : 1;
  if (a !== b && inputs[side].slots.some((part) => part !== undefined && alignBitsOf(part) > Math.min(a, b))) {
    const reason = `one of the targets aligns no field to more than ${amount(Math.min(a, b))} unless it is asked to`;
    hypotheses.push({ reason, edit: takingWords(side, [AbiWord.DefaultPackBits]) });
  }
  return hypotheses;
}
