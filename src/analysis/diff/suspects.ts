// A suspect is something that may have caused a difference, with the edit that does away with it. It is named only
// if the difference then goes. Those in this file are facts: what the two targets hand to the rules.

import { ClassMeasure, FieldRole } from '../../../assembly/class-schema';
import { AbiWord, AlignKind, AnnotationKind, LayoutFlag, NONE, Scalar, ScalarColumn } from '../../../assembly/schema';
import type { Measures } from '../../core/core';
import { amount } from '../words';
import {
  alignBitsIn,
  changed,
  differOn,
  type Edit,
  type Ingredient,
  isMicrosoft,
  measuresOf,
  type Outcome,
  onSide,
  packedAlignments,
  type Recipe,
  revised,
  type Side,
  scalarWord,
  type Trial,
  takingWords,
  withClassChanges,
  withWord,
  withWordsOf,
} from './recipes';
import { hasMark, type Mark, nameOf, type Pair, type Part, type Use } from './specimens';
import { isNatural } from './type-causes';

/** Words, or two types whose alignments differ for a cause of their own. */
export type Reason = string | Pair<Use>;

export interface Suspect {
  reason: Reason;
  edit: Edit;
  /** For a fact: the edit that takes it the other way round. */
  reverse?: Edit;
}

/** The offset of a slot, or a measure of the whole record. */
export type Question = number | 'size' | 'alignment';

/** A difference that is to be explained. */
export interface Scene {
  trial: Trial;
  outcomes: Pair<Outcome>;
  question: Question;
  /** What lies before this slot has been cut off by a pin. */
  firstSlot: number;
  /** For an enum's size. */
  causeOfSize: (types: Pair<Use>) => string;
}

/** A fact about one part. */
interface PartFact {
  reason: Reason;
  /** Makes the two parts agree on it. */
  take: (parts: Pair<Ingredient | undefined>, isReversed: boolean) => Pair<Ingredient | undefined>;
  /** The greater of the parts' alignments. */
  weight: number;
}

/** These keep the number of experiments for one difference small. */
const MOST_FACTS = 12;
const LONGEST_RUN = 8;

export const POINTER_WORDS = [ScalarColumn.SizeBits, ScalarColumn.AlignBits, ScalarColumn.PreferredAlignBits].map(
  (column) => scalarWord(Scalar.Pointer, column),
);

export const PACKING_MARKS = [
  AnnotationKind.Align,
  AnnotationKind.Packed,
  AnnotationKind.PragmaPack,
  AnnotationKind.ByteUnits,
  AnnotationKind.Mac68k,
];

export function alignBitsOf(part: Ingredient): number {
  if (part.measures !== undefined) return alignBitsIn(part.measures, AlignKind.Field);
  return (
    (part.role === FieldRole.Member ? undefined : part.type.specimen.asClass)?.baseAlignBits ?? part.type.alignBits
  );
}

/** The measure that says how much room a part takes, if it may be less than its type's size. */
export function roomMeasureOf(part: Ingredient): ClassMeasure | undefined {
  const facts = part.type.specimen.asClass;
  if (facts === undefined || facts.isEmpty) return undefined;
  if (part.role !== FieldRole.Member) return ClassMeasure.BaseSizeBits;
  return hasMark(part.marks, AnnotationKind.NoUniqueAddress) ? ClassMeasure.DataSizeBits : undefined;
}

export function roomOf(part: Ingredient): number {
  const measure = roomMeasureOf(part);
  const facts = part.type.specimen.asClass;
  if (measure === undefined || facts === undefined) return measuresOf(part).sizeBits;
  const change = part.classChanges?.findLast(([changedMeasure]) => changedMeasure === measure);
  return change?.[1] ?? (measure === ClassMeasure.BaseSizeBits ? facts.baseSizeBits : facts.dataSizeBits);
}

function withAlignment(part: Ingredient, alignBits: number, rival: Measures): Ingredient {
  const own = measuresOf(part);
  const prefersMore = alignBitsIn(own, AlignKind.Preferred) > alignBitsIn(own, AlignKind.Field);
  const preferredBits = prefersMore ? Math.max(alignBits, alignBitsIn(rival, AlignKind.Preferred)) : alignBits;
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

/** Whether its tail padding is free for others is a rule of its own, so that stays as it was. */
function withSizeOf(part: Ingredient, rival: Ingredient): Ingredient {
  const { alignments, flags } = measuresOf(part);
  const { sizeBits } = measuresOf(rival);
  let resized = part.role === FieldRole.Member ? revised(part, { sizeBits, alignments, flags }) : part;
  if (isNatural([part.type, rival.type])) resized = withAlignment(resized, alignBitsOf(rival), measuresOf(rival));
  const measure = roomMeasureOf(part);
  const own = part.type.specimen.asClass;
  const theirs = rival.type.specimen.asClass;
  if (measure === undefined || own === undefined || theirs === undefined) return resized;
  let roomBits = measure === ClassMeasure.BaseSizeBits ? theirs.baseSizeBits : theirs.dataSizeBits;
  if (theirs.lendsTailPadding && !own.lendsTailPadding)
    roomBits = Math.ceil(roomBits / theirs.baseAlignBits) * theirs.baseAlignBits;
  if (own.lendsTailPadding && !theirs.lendsTailPadding && measure === ClassMeasure.BaseSizeBits)
    roomBits = theirs.endBits;
  return withClassChanges(resized, [measure, roomBits]);
}

export function differInside(a: Part, b: Part): boolean {
  return a.width === NONE && a.type.specimen.fingerprint !== b.type.specimen.fingerprint;
}

export function widthCause(a: Part, b: Part): string {
  return `its width is ${b.width} bits, not ${a.width}`;
}

/** Why the hidden pointers differ in size, if they do. */
export function pointerCause([first, other]: Trial): string | undefined {
  if (first.traits === NONE) return undefined;
  const classes = [first.record.asClass, other.record.asClass];
  const [a, b] = [first.abi[POINTER_WORDS[0]], other.abi[POINTER_WORDS[0]]];
  if (a === b || !classes.every((each) => each?.vtablePointerBits || each?.vbtablePointerBits)) return undefined;
  return `the ${classes[1]?.vtablePointerBits ? 'vtable' : 'vbtable'} pointer is ${amount(b)}, not ${a / 8}`;
}

/** GCC for i386 lowers the alignment of any class of 8 bytes to that of a `long long`, so that is turned off too. */
function takingPointer(side: Side): Edit {
  return onSide(side, ({ abi }, rival) => ({
    abi: withWord(
      withWordsOf(abi, rival.abi, POINTER_WORDS),
      scalarWord(Scalar.LongLong, ScalarColumn.PreferredAlignBits),
      abi[scalarWord(Scalar.LongLong, ScalarColumn.AlignBits)],
    ),
  }));
}

/** Does away with the differences that are plain to see, and so need no proof: parts that are there on one target only, or have another size. */
export function withSizesTaken(trial: Trial): Trial {
  const [first, other] = trial;
  let isChanged = false;
  const slots = other.slots.map((b, slot) => {
    const a = first.slots[slot];
    let taken = b;
    if (a === undefined || b === undefined) taken = (a ?? b)?.name === null && (a ?? b)?.width !== NONE ? b : lent(a);
    else if (a.width !== b.width && a.name !== null) taken = { ...b, width: a.width };
    else if (differInside(a, b)) taken = withSizeOf(b, a);
    isChanged ||= taken !== b;
    return taken;
  });
  const resized: Trial = isChanged ? [first, changed(other, { slots })] : trial;
  return pointerCause(trial) === undefined ? resized : takingPointer(1)(resized);
}

/** A part for the other target's record, where the built-in types are not its own. */
function lent(part: Ingredient | undefined): Ingredient | undefined {
  return part && revised(part, measuresOf(part));
}

export function factsAbout(scene: Scene): Suspect[] {
  const { trial, question } = scene;
  const pointer = pointerCause(trial);
  const suspects: Suspect[] =
    pointer === undefined ? [] : [{ reason: pointer, edit: takingPointer(1), reverse: takingPointer(0) }];
  if (typeof question === 'number') {
    const { slots } = trial[0];
    for (let slot = question; slot >= Math.max(scene.firstSlot, question - LONGEST_RUN); slot--) {
      if (slot < question && slots[slot]?.width === NONE) break;
      for (const fact of partFacts(scene, slot, slot === question)) suspects.push(suspectAt([slot], fact));
    }
  }
  // Where a class's hidden pointers and bases go can hang on any of its parts.
  if (typeof question !== 'number' || trial[0].record.asClass?.isDynamic) suspects.push(...factsOfAllParts(scene));
  const marks = marksCause(trial[0].marks, trial[1].marks, trial[1].record.noun);
  if (marks !== undefined)
    suspects.push({
      reason: marks,
      edit: onSide(1, (own, rival) => ({ marks: withPackingOf(own.marks, rival.marks) })),
    });
  return suspects.concat(packFacts(trial));
}

function suspectAt(slots: readonly number[], { reason, take }: PartFact): Suspect {
  const taking =
    (isReversed: boolean): Edit =>
    (trial) => {
      const edited = [trial[0].slots.slice(), trial[1].slots.slice()];
      for (const slot of slots)
        [edited[0][slot], edited[1][slot]] = take([edited[0][slot], edited[1][slot]], isReversed);
      const next = (recipe: Recipe, parts: Recipe['slots']): Recipe =>
        slots.every((slot) => parts[slot] === recipe.slots[slot]) ? recipe : changed(recipe, { slots: parts });
      return [next(trial[0], edited[0]), next(trial[1], edited[1])];
    };
  return { reason, edit: taking(false), reverse: taking(true) };
}

/** One suspect for all the parts that share a reason, and the most aligned first. */
function factsOfAllParts(scene: Scene): Suspect[] {
  const groups = new Map<unknown, { fact: PartFact; slots: number[] }>();
  for (let slot = 0; slot < scene.trial[0].slots.length; slot++) {
    for (const fact of partFacts(scene, slot, false)) {
      const key = typeof fact.reason === 'string' ? fact.reason : fact.reason[0];
      if (groups.get(key)?.slots.push(slot) === undefined) groups.set(key, { fact, slots: [slot] });
    }
  }
  return [...groups.values()]
    .sort((a, b) => b.fact.weight - a.fact.weight)
    .slice(0, MOST_FACTS)
    .map(({ fact, slots }) => suspectAt(slots, fact));
}

function partFacts({ trial, question, causeOfSize }: Scene, slot: number, isAsked: boolean): PartFact[] {
  const a = trial[0].slots[slot];
  const b = trial[1].slots[slot];
  if (a === undefined || b === undefined) {
    const only = a ?? b;
    if (only === undefined) return [];
    const reason = `the source declares ${nameOf(only)} on only one of the targets`;
    return [{ reason, take: ([first]) => [first, lent(first)], weight: alignBitsOf(only) }];
  }
  const facts: PartFact[] = [];
  const weight = Math.max(alignBitsOf(a), alignBitsOf(b));
  // A record is as aligned as its most aligned part. To lower one of several would show nothing, so it is raised.
  const add = (reason: Reason, take: (own: Ingredient, rival: Ingredient) => Ingredient, raises = false): void => {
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
  const types: Pair<Use> = [a.type, b.type];
  const isResized = a.role === FieldRole.Member && measuresOf(a).sizeBits !== measuresOf(b).sizeBits;
  const isOneFact = isResized && isNatural(types);
  if (isOneFact || (isResized && a.width !== NONE)) add(causeOfSize(types), withSizeOf, true);
  if (!isOneFact && alignBitsOf(a) !== alignBitsOf(b))
    add(alignmentReason(trial, a, b), (own, rival) => withAlignment(own, alignBitsOf(rival), measuresOf(rival)), true);
  if (a.role !== FieldRole.Member && differInside(a, b) && b.classChanges === undefined && roomOf(a) !== roomOf(b))
    add(`${baseName(trial, a, b)} is ${amount(roomOf(b))}, not ${roomOf(a) / 8}`, withSizeOf);
  const marks = marksCause(a.marks, b.marks, nameOf(b));
  if (marks !== undefined) add(marks, (own, rival) => ({ ...own, marks: withPackingOf(own.marks, rival.marks) }));
  return facts;
}

function baseName(trial: Trial, a: Ingredient, b: Ingredient): string {
  const isOnlyPointer = (part: Ingredient, side: number): boolean =>
    roomOf(part) === trial[side].abi[POINTER_WORDS[0]] &&
    roomOf(part) === part.type.specimen.asClass?.vtablePointerBits;
  return [a, b].every(isOnlyPointer) ? 'the vtable pointer' : nameOf(b);
}

function alignmentReason(trial: Trial, a: Ingredient, b: Ingredient): Reason {
  if (alignBitsOf(a) === a.type.alignBits && alignBitsOf(b) === b.type.alignBits) return [a.type, b.type];
  if (a.type.alignBits === b.type.alignBits && isMicrosoft(trial[0]) !== isMicrosoft(trial[1]))
    return `MSVC aligns ${nameOf(b)} for its virtual bases too, and the Itanium ABI does not`;
  return `${nameOf(b)} is aligned to ${amount(alignBitsOf(b))}, not ${alignBitsOf(a) / 8}`;
}

function withPackingOf(own: readonly Mark[], rival: readonly Mark[]): Mark[] {
  const isPacking = ({ kind }: Mark): boolean => PACKING_MARKS.includes(kind);
  return own.filter((mark) => !isPacking(mark)).concat(rival.filter(isPacking));
}

/** Undefined if both ask for the same. */
function marksCause(first: readonly Mark[], other: readonly Mark[], name: string): string | undefined {
  if (first.length === 0 && other.length === 0) return undefined;
  const asked = (marks: readonly Mark[], kind: AnnotationKind): number | undefined =>
    hasMark(marks, kind)
      ? marks.reduce((most, mark) => Math.max(most, mark.kind === kind ? mark.value : 0), 0)
      : undefined;
  const kinds = PACKING_MARKS.filter((kind) => asked(first, kind) !== asked(other, kind));
  if (kinds.length === 0) return undefined;
  if (!kinds.includes(AnnotationKind.Align)) return `the targets read different packing for ${name} from the source`;
  if (kinds.length > 1) return `the targets read different packing and alignment for ${name} from the source`;
  const [a, b] = [asked(first, AnnotationKind.Align), asked(other, AnnotationKind.Align)];
  if (a === undefined || b === undefined) return `an alignment is asked of ${name} on only one of the targets`;
  return `the alignment asked of ${name} is ${amount(b * 8)}, not ${a}`;
}

function packFacts(trial: Trial): Suspect[] {
  const suspects: Suspect[] = [];
  if (differOn(trial, [AbiWord.FlagPackBits]))
    suspects.push({
      reason: "the targets' flags pack records differently",
      edit: takingWords(1, [AbiWord.FlagPackBits]),
    });
  const a = trial[0].abi[AbiWord.DefaultPackBits] || Infinity;
  const b = trial[1].abi[AbiWord.DefaultPackBits] || Infinity;
  const side = a < b ? 0 : 1;
  if (a !== b && trial[side].slots.some((part) => part !== undefined && alignBitsOf(part) > Math.min(a, b))) {
    const reason = `one of the targets aligns no field to more than ${amount(Math.min(a, b))} unless it is asked to`;
    suspects.push({ reason, edit: takingWords(side, [AbiWord.DefaultPackBits]) });
  }
  return suspects;
}
