// The hypotheses among the rules for C++ classes. The core has no switch for one rule of an ABI, so each edit changes
// the class just enough that the rule has nothing to act on.

import { ClassMeasure, ClassTrait, FieldRole } from '../../../assembly/class-schema';
import { AnnotationKind, NONE } from '../../../assembly/schema';
import { alignBitsOf, type Hypothesis, type Mismatch, POINTER_WORDS, roomMeasureOf, roomOf } from './hypotheses';
import {
  type ComputedLayout,
  type Edit,
  eachPart,
  isMicrosoft,
  onBoth,
  onSide,
  opposite,
  type PairIndex,
  type PartInput,
  type RecordInput,
  withClassChanges,
  withWord,
} from './record-inputs';
import { type ClassCopy, hasAnnotation, nameOf } from './type-copies';

export const OWN_POINTER =
  'MSVC finds virtual bases through a pointer of their own, and the Itanium ABI through the vtable';

/** A field can lie in the tail padding of only the nearest parts before it. */
const MOST_OVERLAPPED_PARTS = 4;

/** A class on one of two targets, of which one has Microsoft's ABI and the other Itanium's. */
interface AbiSide {
  side: PairIndex;
  input: RecordInput;
  facts: ClassCopy;
  layout: ComputedLayout;
}

interface AbiSides {
  microsoft: AbiSide;
  itanium: AbiSide;
  /** The part whose offset is in question, if any is. */
  asked: PartInput | undefined;
  /** Whether the virtual bases, or the size that they add to, are in question. */
  isAfterMembers: boolean;
}

function isEmpty(part: PartInput | undefined): boolean {
  return part?.type.shape.asClass?.isEmpty === true;
}

function isEmptyBase(part: PartInput | undefined): boolean {
  return isEmpty(part) && part?.role !== FieldRole.Member;
}

function slotsWith({ slots }: RecordInput, role: FieldRole): number[] {
  return slots.flatMap((part, slot) => (part?.role === role ? slot : []));
}

export function classRules(mismatch: Mismatch): Hypothesis[] {
  const { inputs, layouts, question } = mismatch;
  const [first, other] = inputs.map(({ record }) => record.asClass);
  if (first === undefined || other === undefined) return [];
  if (isMicrosoft(inputs[0]) === isMicrosoft(inputs[1]))
    return [...overlapRules(mismatch, false), ...emptyPlacing(mismatch)];
  const abiSide = (side: PairIndex): AbiSide => ({
    side,
    input: inputs[side],
    facts: side === 0 ? first : other,
    layout: layouts[side],
  });
  const side = isMicrosoft(inputs[0]) ? 0 : 1;
  const asked = typeof question === 'number' ? inputs[0].slots[question] : undefined;
  const isAfterMembers = asked === undefined || asked.role === FieldRole.VirtualBase;
  const sides: AbiSides = { microsoft: abiSide(side), itanium: abiSide(opposite(side)), asked, isAfterMembers };
  if (question === 'alignment') return overlapRules(mismatch, true);
  return [
    ...overlapRules(mismatch, true),
    ...(mismatch.firstSlot === 0 ? [...baseOrders(sides), ...pointerRules(sides)] : []),
    ...emptyRules(sides),
    ...(isAfterMembers ? virtualBaseRules(sides) : []),
  ];
}

/** A hypothesis for each part that others may overlap on one target only. */
function overlapRules({ inputs, question, firstSlot }: Mismatch, isMixed: boolean): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  const { slots } = inputs[0];
  const isMember = typeof question === 'number' && slots[question]?.role === FieldRole.Member;
  for (
    let slot = isMember ? question : slots.length - 1;
    slot >= firstSlot && hypotheses.length < MOST_OVERLAPPED_PARTS;
    slot--
  ) {
    const a = slots[slot];
    const b = inputs[1].slots[slot];
    if (a === undefined || b === undefined || a.type.shape.asClass === undefined) continue;
    const marked = [a, b].map(({ annotations }) => hasAnnotation(annotations, AnnotationKind.NoUniqueAddress));
    if (marked[0] !== marked[1] || (marked[0] && isMixed && !isEmpty(a))) {
      const why = isMixed ? ': MSVC heeds [[msvc::no_unique_address]] alone, and only for an empty class' : '';
      const reason = `${nameOf(b)} may be overlapped on only one of the targets${why}`;
      hypotheses.push({ reason, edit: withoutOverlap((_, at) => at === slot) });
      continue;
    }
    const side = roomOf(a) < roomOf(b) ? 0 : 1;
    const [overlapped, padded] = side === 0 ? [a, b] : [b, a];
    const measure = roomMeasureOf(overlapped);
    const lends = ({ type }: PartInput): boolean => type.shape.asClass?.lendsTailPadding === true;
    if (measure === undefined || roomOf(a) === roomOf(b) || !lends(overlapped) || lends(padded)) continue;
    const reason = isMixed
      ? `the Itanium ABI reuses the tail padding of ${nameOf(b)}, which is not plain data, and MSVC never does`
      : `only one of the compilers counts ${nameOf(b)} as plain data, whose tail padding is not reused`;
    const edit = onSide(side, (own, counterpart) =>
      eachPart(own, (part, at) =>
        at === slot ? withClassChanges(part, [measure, roomOf(counterpart.slots[slot] ?? padded)]) : part,
      ),
    );
    hypotheses.push({ reason, edit });
  }
  return hypotheses;
}

function withoutOverlap(isChosen: (part: PartInput, slot: number) => boolean): Edit {
  return onBoth((input) =>
    eachPart(input, (part, slot) =>
      isChosen(part, slot)
        ? { ...part, annotations: part.annotations.filter(({ kind }) => kind !== AnnotationKind.NoUniqueAddress) }
        : part,
    ),
  );
}

/** Has an empty class placed as any other, though it takes no room. */
function asIfFilled(part: PartInput): PartInput {
  return withClassChanges(
    part,
    [ClassMeasure.IsEmpty, 0],
    [ClassMeasure.BaseSizeBits, 0],
    [ClassMeasure.LargestEmptyBits, 0],
  );
}

/** The hypothesis that two compilers of one ABI place empty classes differently. */
function emptyPlacing({ inputs }: Mismatch): Hypothesis[] {
  const isOverlaid = (part: PartInput | undefined): boolean =>
    isEmptyBase(part) || (isEmpty(part) && hasAnnotation(part?.annotations ?? [], AnnotationKind.NoUniqueAddress));
  if (!inputs[0].slots.some(isOverlaid)) return [];
  const edit = onBoth((input) => eachPart(input, (part) => (isOverlaid(part) ? asIfFilled(part) : part)));
  return [{ reason: 'the compilers place empty classes differently', edit }];
}

/** The slots of the bases that hold data, as this side has placed them. */
function placedOrder({ input, layout }: AbiSide, role: FieldRole): number[] {
  return slotsWith(input, role)
    .filter((slot) => !isEmpty(input.slots[slot]))
    .sort((a, b) => layout.offsets[a] - layout.offsets[b]);
}

function baseOrders({ microsoft, itanium }: AbiSides): Hypothesis[] {
  const [theirs, ours] = [microsoft, itanium].map((abiSide) => placedOrder(abiSide, FieldRole.Base));
  if (theirs.join() === ours.join()) return [];
  const declaredAs = (side: PairIndex, order: readonly number[]): Edit =>
    onSide(side, (input) => {
      const places = order.map((slot) => input.slots[slot]?.baseIndex ?? NONE).sort((a, b) => a - b);
      const indices = new Map(order.map((slot, index) => [slot, places[index]]));
      return eachPart(input, (part, slot) => ({ ...part, baseIndex: indices.get(slot) ?? part.baseIndex }));
    });
  if (theirs[0] === ours[0]) {
    const reason = 'MSVC puts all the bases that have a vtable first, and the Itanium ABI only the first of them';
    return [{ reason, edit: declaredAs(itanium.side, theirs) }];
  }
  const reason = 'the Itanium ABI puts first a base that has virtual bases, and MSVC only one with virtual functions';
  return [{ reason, edit: declaredAs(microsoft.side, ours) }];
}

function pointerRules({ microsoft, itanium, isAfterMembers }: AbiSides): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  const { vtablePointerBits, vbtablePointerBits } = microsoft.facts;
  const pointerBits = itanium.input.abi[POINTER_WORDS[0]];
  const alignBits = ownAlignBits(itanium);
  // The rule must have acted on the real class, and not only on one that has been given the other target's types.
  const isPadded =
    alignBits > pointerBits && microsoft.input.record.alignBits > (vtablePointerBits || vbtablePointerBits);
  if (itanium.facts.vtablePointerBits && (vtablePointerBits || vbtablePointerBits) && isPadded) {
    hypotheses.push({
      reason: `MSVC pads the ${vtablePointerBits ? 'vtable' : 'vbtable'} pointer to the alignment of the whole class`,
      edit: onSide(itanium.side, ({ abi }) => ({ abi: withWord(abi, POINTER_WORDS[0], alignBits) })),
    });
  }
  const addsVirtual = (microsoft.input.traits & ClassTrait.AddsVirtual) !== 0;
  if (vbtablePointerBits && !isAfterMembers) {
    const edit = onBoth((input) => ({
      ...eachPart(input, (part) => (part.role === FieldRole.VirtualBase ? undefined : part)),
      traits: addsVirtual ? input.traits : input.traits & ~ClassTrait.DeclaresVirtual,
    }));
    hypotheses.push({ reason: OWN_POINTER, edit });
  }
  // In the next two cases, Microsoft's ABI has one pointer more.
  if (vbtablePointerBits && isAfterMembers && (vtablePointerBits || !itanium.facts.vtablePointerBits)) {
    const spacer = { slot: 0, sizeBits: pointerBits, alignBits: itanium.input.abi[POINTER_WORDS[1]] };
    hypotheses.push({
      reason: OWN_POINTER,
      edit: onSide(itanium.side, (own) => ({ spacers: [...own.spacers, spacer] })),
    });
  }
  if (vtablePointerBits && !itanium.facts.vtablePointerBits) {
    const edit = onSide(microsoft.side, ({ traits }) => ({ traits: traits & ~ClassTrait.AddsVirtual }));
    hypotheses.push({ reason: OWN_POINTER, edit });
  }
  return hypotheses;
}

/** The alignment of a class without its virtual bases. */
function ownAlignBits({ input, facts, layout }: AbiSide): number {
  let bits = facts.vtablePointerBits && input.abi[POINTER_WORDS[1]];
  for (const part of input.slots) {
    if (part === undefined || part.role === FieldRole.VirtualBase) continue;
    bits = Math.max(bits, alignBitsOf(part));
    for (const { kind, value } of part.annotations) if (kind === AnnotationKind.Align) bits = Math.max(bits, value * 8);
  }
  return Math.max(8, Math.min(bits, layout.alignBits));
}

function emptyRules({ microsoft, itanium, asked }: AbiSides): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  const { slots, traits } = microsoft.input;
  const inItanium = (change: (part: PartInput) => PartInput): Edit =>
    onSide(itanium.side, (input) => eachPart(input, change));
  if ((traits & ClassTrait.EmptyBases) === 0 && slots.some((part) => part && part.role !== FieldRole.Member)) {
    const rule = isEmptyBase(asked)
      ? 'gives each empty base an address of its own'
      : slots.filter(isEmptyBase).length > 1
        ? 'keeps empty bases apart'
        : 'keeps a base that ends with an empty class apart from one that starts with one';
    hypotheses.push({
      reason: `MSVC ${rule}, unless the class has __declspec(empty_bases)`,
      edit: onSide(microsoft.side, (own) => ({ traits: own.traits | ClassTrait.EmptyBases })),
    });
  }
  if (slots.some(isEmptyBase)) {
    hypotheses.push({
      reason: 'the Itanium ABI puts an empty base at the start if it can, and MSVC after what comes before it',
      edit: inItanium((part) => (isEmptyBase(part) ? asIfFilled(part) : part)),
    });
  }
  if (slots.some((part) => part?.type.shape.asClass !== undefined)) {
    const collisions: Hypothesis = {
      reason:
        'the Itanium ABI keeps two empty objects of one type at different addresses, and MSVC has other rules for them',
      edit: inItanium((part) => withClassChanges(part, [ClassMeasure.LargestEmptyBits, 0])),
    };
    hypotheses.splice(hypotheses.length - Number(slots.some(isEmptyBase)), 0, collisions);
  }
  return hypotheses;
}

function virtualBaseRules({ microsoft, itanium, asked }: AbiSides): Hypothesis[] {
  const virtual = slotsWith(microsoft.input, FieldRole.VirtualBase);
  if (virtual.length === 0) return [];
  const hypotheses: Hypothesis[] = [];
  const plainly = ({ side }: AbiSide): Edit => onSide(side, () => ({ hasPlainVirtualBases: true }));
  if (microsoft.facts.hasVtordisp) {
    const reason = 'MSVC puts 4 bytes, a vtordisp, before a virtual base whose functions are overridden';
    hypotheses.push({ reason, edit: plainly(microsoft) });
  }
  const sharesPointer = (part: PartInput | undefined): boolean => part?.sizeBits === 0 && !isEmpty(part);
  if (virtual.some((slot) => sharesPointer(itanium.input.slots[slot]))) {
    const reason =
      'the Itanium ABI lets a virtual base that has only a vtable pointer share that of the class, and MSVC does not';
    hypotheses.push({ reason, edit: plainly(itanium) });
  }
  const spacer = { slot: virtual[0], sizeBits: 0, alignBits: ownAlignBits(itanium) };
  hypotheses.push({
    reason: 'MSVC pads a class to its alignment before the virtual bases, and the Itanium ABI does not',
    edit: onSide(itanium.side, (own) => ({ spacers: [...own.spacers, spacer] })),
  });
  const order = graphOrder(itanium.input, virtual);
  if (order.join() !== virtual.join()) {
    hypotheses.push({
      reason: 'MSVC puts a virtual base after its own virtual bases, and the Itanium ABI before them',
      edit: onSide(microsoft.side, () => ({ virtualOrder: order })),
    });
  }
  if (asked === undefined && microsoft.layout.sizeBits % microsoft.layout.alignBits !== 0) {
    const anyAlignment = { kind: AnnotationKind.Align, value: 1 };
    hypotheses.push({
      reason: 'on a 32-bit target MSVC does not pad a class after its virtual bases',
      edit: onSide(microsoft.side, ({ annotations }) => ({ annotations: [...annotations, anyAlignment] })),
    });
  }
  return hypotheses;
}

/** The slots of the virtual bases in the order in which a walk down the bases first meets them. */
function graphOrder({ record, slots }: RecordInput, virtual: readonly number[]): number[] {
  const slotOf = new Map(virtual.map((slot) => [slots[slot]?.type.shape, slot]));
  const order = new Set<number>();
  const seen = new Set<unknown>();
  const basesOf = ({ parts }: RecordInput['record']): PartInput[] =>
    parts.filter(({ baseIndex }) => baseIndex !== NONE).sort((a, b) => b.baseIndex - a.baseIndex);
  for (let pending = basesOf(record), base = pending.pop(); base !== undefined; base = pending.pop()) {
    const { shape } = base.type;
    const slot = slotOf.get(shape);
    if (base.role === FieldRole.VirtualBase && slot !== undefined) order.add(slot);
    if (seen.has(shape) || shape.parts.at(-1)?.role !== FieldRole.VirtualBase) continue;
    seen.add(shape);
    for (const inner of basesOf(shape)) pending.push(inner);
  }
  return [...order];
}
