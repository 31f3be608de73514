// The suspects among the rules for C++ classes. The core has no switch for one rule of an ABI, so each edit changes
// the class just enough that the rule has nothing to act on.

import { ClassMeasure, ClassTrait, FieldRole } from '../../../assembly/class-schema';
import { AnnotationKind, NONE } from '../../../assembly/schema';
import {
  type Edit,
  eachPart,
  type Ingredient,
  isMicrosoft,
  type Outcome,
  onBoth,
  onSide,
  opposite,
  type Recipe,
  type Side,
  withClassChanges,
  withWord,
} from './recipes';
import { type ClassSpecimen, hasMark, nameOf } from './specimens';
import { alignBitsOf, POINTER_WORDS, roomMeasureOf, roomOf, type Scene, type Suspect } from './suspects';

export const OWN_POINTER =
  'MSVC finds virtual bases through a pointer of their own, and the Itanium ABI through the vtable';

/** Only the nearest parts can lend their room. */
const MOST_LENDERS = 4;

/** One side of a trial between the two ABIs. */
interface Party {
  side: Side;
  recipe: Recipe;
  facts: ClassSpecimen;
  outcome: Outcome;
}

interface Parties {
  microsoft: Party;
  itanium: Party;
  /** The part whose offset is in question, if any is. */
  asked: Ingredient | undefined;
  /** Whether the virtual bases, or the size that they add to, are in question. */
  isAfterMembers: boolean;
}

function isEmpty(part: Ingredient | undefined): boolean {
  return part?.type.specimen.asClass?.isEmpty === true;
}

function isEmptyBase(part: Ingredient | undefined): boolean {
  return isEmpty(part) && part?.role !== FieldRole.Member;
}

function slotsWith({ slots }: Recipe, role: FieldRole): number[] {
  return slots.flatMap((part, slot) => (part?.role === role ? slot : []));
}

export function classRules(scene: Scene): Suspect[] {
  const { trial, outcomes, question } = scene;
  const [first, other] = trial.map(({ record }) => record.asClass);
  if (first === undefined || other === undefined) return [];
  if (isMicrosoft(trial[0]) === isMicrosoft(trial[1])) return [...lenders(scene, false), ...emptyPlacing(scene)];
  const party = (side: Side): Party => ({
    side,
    recipe: trial[side],
    facts: side === 0 ? first : other,
    outcome: outcomes[side],
  });
  const side = isMicrosoft(trial[0]) ? 0 : 1;
  const asked = typeof question === 'number' ? trial[0].slots[question] : undefined;
  const isAfterMembers = asked === undefined || asked.role === FieldRole.VirtualBase;
  const parties: Parties = { microsoft: party(side), itanium: party(opposite(side)), asked, isAfterMembers };
  if (question === 'alignment') return lenders(scene, true);
  return [
    ...lenders(scene, true),
    ...(scene.firstSlot === 0 ? [...baseOrders(parties), ...pointerRules(parties)] : []),
    ...emptyRules(parties),
    ...(isAfterMembers ? virtualBaseRules(parties) : []),
  ];
}

/** The parts that leave room to others on one side only. */
function lenders({ trial, question, firstSlot }: Scene, isMixed: boolean): Suspect[] {
  const suspects: Suspect[] = [];
  const { slots } = trial[0];
  const isMember = typeof question === 'number' && slots[question]?.role === FieldRole.Member;
  for (let slot = isMember ? question : slots.length - 1; slot >= firstSlot && suspects.length < MOST_LENDERS; slot--) {
    const a = slots[slot];
    const b = trial[1].slots[slot];
    if (a === undefined || b === undefined || a.type.specimen.asClass === undefined) continue;
    const marked = [a, b].map(({ marks }) => hasMark(marks, AnnotationKind.NoUniqueAddress));
    if (marked[0] !== marked[1] || (marked[0] && isMixed && !isEmpty(a))) {
      const why = isMixed ? ': MSVC heeds [[msvc::no_unique_address]] alone, and only for an empty class' : '';
      const reason = `${nameOf(b)} may be overlapped on only one of the targets${why}`;
      suspects.push({ reason, edit: withoutOverlap((_, at) => at === slot) });
      continue;
    }
    const side = roomOf(a) < roomOf(b) ? 0 : 1;
    const [lender, keeper] = side === 0 ? [a, b] : [b, a];
    const measure = roomMeasureOf(lender);
    const lends = ({ type }: Ingredient): boolean => type.specimen.asClass?.lendsTailPadding === true;
    if (measure === undefined || roomOf(a) === roomOf(b) || !lends(lender) || lends(keeper)) continue;
    const reason = isMixed
      ? `the Itanium ABI reuses the tail padding of ${nameOf(b)}, which is not plain data, and MSVC never does`
      : `only one of the compilers counts ${nameOf(b)} as plain data, whose tail padding is not reused`;
    const edit = onSide(side, (own, rival) =>
      eachPart(own, (part, at) =>
        at === slot ? withClassChanges(part, [measure, roomOf(rival.slots[slot] ?? keeper)]) : part,
      ),
    );
    suspects.push({ reason, edit });
  }
  return suspects;
}

function withoutOverlap(isChosen: (part: Ingredient, slot: number) => boolean): Edit {
  return onBoth((recipe) =>
    eachPart(recipe, (part, slot) =>
      isChosen(part, slot)
        ? { ...part, marks: part.marks.filter(({ kind }) => kind !== AnnotationKind.NoUniqueAddress) }
        : part,
    ),
  );
}

/** An empty class is then placed as any other, though it takes no room. */
function asIfFilled(part: Ingredient): Ingredient {
  return withClassChanges(
    part,
    [ClassMeasure.IsEmpty, 0],
    [ClassMeasure.BaseSizeBits, 0],
    [ClassMeasure.LargestEmptyBits, 0],
  );
}

/** Between two compilers of one ABI. */
function emptyPlacing({ trial }: Scene): Suspect[] {
  const isOverlaid = (part: Ingredient | undefined): boolean =>
    isEmptyBase(part) || (isEmpty(part) && hasMark(part?.marks ?? [], AnnotationKind.NoUniqueAddress));
  if (!trial[0].slots.some(isOverlaid)) return [];
  const edit = onBoth((recipe) => eachPart(recipe, (part) => (isOverlaid(part) ? asIfFilled(part) : part)));
  return [{ reason: 'the compilers place empty classes differently', edit }];
}

/** The slots of the bases that hold data, as this side has placed them. */
function placedOrder({ recipe, outcome }: Party, role: FieldRole): number[] {
  return slotsWith(recipe, role)
    .filter((slot) => !isEmpty(recipe.slots[slot]))
    .sort((a, b) => outcome.offsets[a] - outcome.offsets[b]);
}

function baseOrders({ microsoft, itanium }: Parties): Suspect[] {
  const [theirs, ours] = [microsoft, itanium].map((party) => placedOrder(party, FieldRole.Base));
  if (theirs.join() === ours.join()) return [];
  const declaredAs = (side: Side, order: readonly number[]): Edit =>
    onSide(side, (recipe) => {
      const places = order.map((slot) => recipe.slots[slot]?.baseIndex ?? NONE).sort((a, b) => a - b);
      const indices = new Map(order.map((slot, index) => [slot, places[index]]));
      return eachPart(recipe, (part, slot) => ({ ...part, baseIndex: indices.get(slot) ?? part.baseIndex }));
    });
  if (theirs[0] === ours[0]) {
    const reason = 'MSVC puts all the bases that have a vtable first, and the Itanium ABI only the first of them';
    return [{ reason, edit: declaredAs(itanium.side, theirs) }];
  }
  const reason = 'the Itanium ABI puts first a base that has virtual bases, and MSVC only one with virtual functions';
  return [{ reason, edit: declaredAs(microsoft.side, ours) }];
}

function pointerRules({ microsoft, itanium, isAfterMembers }: Parties): Suspect[] {
  const suspects: Suspect[] = [];
  const { vtablePointerBits, vbtablePointerBits } = microsoft.facts;
  const pointerBits = itanium.recipe.abi[POINTER_WORDS[0]];
  const alignBits = ownAlignBits(itanium);
  if (itanium.facts.vtablePointerBits && (vtablePointerBits || vbtablePointerBits) && alignBits > pointerBits) {
    suspects.push({
      reason: `MSVC pads the ${vtablePointerBits ? 'vtable' : 'vbtable'} pointer to the alignment of the whole class`,
      edit: onSide(itanium.side, ({ abi }) => ({ abi: withWord(abi, POINTER_WORDS[0], alignBits) })),
    });
  }
  const addsVirtual = (microsoft.recipe.traits & ClassTrait.AddsVirtual) !== 0;
  if (vbtablePointerBits && !isAfterMembers) {
    const edit = onBoth((recipe) => ({
      ...eachPart(recipe, (part) => (part.role === FieldRole.VirtualBase ? undefined : part)),
      traits: addsVirtual ? recipe.traits : recipe.traits & ~ClassTrait.DeclaresVirtual,
    }));
    suspects.push({ reason: OWN_POINTER, edit });
  }
  // In these two, Microsoft's ABI has one pointer more.
  if (vbtablePointerBits && isAfterMembers && (vtablePointerBits || !itanium.facts.vtablePointerBits)) {
    const spacer = { slot: 0, sizeBits: pointerBits, alignBits: itanium.recipe.abi[POINTER_WORDS[1]] };
    suspects.push({
      reason: OWN_POINTER,
      edit: onSide(itanium.side, (own) => ({ spacers: [...own.spacers, spacer] })),
    });
  }
  if (vtablePointerBits && !itanium.facts.vtablePointerBits) {
    const edit = onSide(microsoft.side, ({ traits }) => ({ traits: traits & ~ClassTrait.AddsVirtual }));
    suspects.push({ reason: OWN_POINTER, edit });
  }
  return suspects;
}

/** That of a class without its virtual bases. */
function ownAlignBits({ recipe, facts, outcome }: Party): number {
  let bits = facts.vtablePointerBits && recipe.abi[POINTER_WORDS[1]];
  for (const part of recipe.slots) {
    if (part === undefined || part.role === FieldRole.VirtualBase) continue;
    bits = Math.max(bits, alignBitsOf(part));
    for (const { kind, value } of part.marks) if (kind === AnnotationKind.Align) bits = Math.max(bits, value * 8);
  }
  return Math.max(8, Math.min(bits, outcome.alignBits));
}

function emptyRules({ microsoft, itanium, asked }: Parties): Suspect[] {
  const suspects: Suspect[] = [];
  const { slots, traits } = microsoft.recipe;
  const inItanium = (change: (part: Ingredient) => Ingredient): Edit =>
    onSide(itanium.side, (recipe) => eachPart(recipe, change));
  if ((traits & ClassTrait.EmptyBases) === 0 && slots.some((part) => part && part.role !== FieldRole.Member)) {
    const rule = isEmptyBase(asked)
      ? 'gives each empty base an address of its own'
      : slots.filter(isEmptyBase).length > 1
        ? 'keeps empty bases apart'
        : 'keeps a base that ends with an empty class apart from one that starts with one';
    suspects.push({
      reason: `MSVC ${rule}, unless the class has __declspec(empty_bases)`,
      edit: onSide(microsoft.side, (own) => ({ traits: own.traits | ClassTrait.EmptyBases })),
    });
  }
  if (slots.some(isEmptyBase)) {
    suspects.push({
      reason: 'the Itanium ABI puts an empty base at the start if it can, and MSVC after what comes before it',
      edit: inItanium((part) => (isEmptyBase(part) ? asIfFilled(part) : part)),
    });
  }
  if (slots.some((part) => part?.type.specimen.asClass !== undefined)) {
    const collisions: Suspect = {
      reason:
        'the Itanium ABI keeps two empty objects of one type at different addresses, and MSVC has other rules for them',
      edit: inItanium((part) => withClassChanges(part, [ClassMeasure.LargestEmptyBits, 0])),
    };
    suspects.splice(suspects.length - Number(slots.some(isEmptyBase)), 0, collisions);
  }
  return suspects;
}

function virtualBaseRules({ microsoft, itanium, asked }: Parties): Suspect[] {
  const virtual = slotsWith(microsoft.recipe, FieldRole.VirtualBase);
  if (virtual.length === 0) return [];
  const suspects: Suspect[] = [];
  const plainly = ({ side }: Party): Edit => onSide(side, () => ({ hasPlainVirtualBases: true }));
  if (microsoft.facts.hasVtordisp) {
    const reason = 'MSVC puts 4 bytes, a vtordisp, before a virtual base whose functions are overridden';
    suspects.push({ reason, edit: plainly(microsoft) });
  }
  const sharesPointer = (part: Ingredient | undefined): boolean => part?.sizeBits === 0 && !isEmpty(part);
  if (virtual.some((slot) => sharesPointer(itanium.recipe.slots[slot]))) {
    const reason =
      'the Itanium ABI lets a virtual base that has only a vtable pointer share that of the class, and MSVC does not';
    suspects.push({ reason, edit: plainly(itanium) });
  }
  const spacer = { slot: virtual[0], sizeBits: 0, alignBits: ownAlignBits(itanium) };
  suspects.push({
    reason: 'MSVC pads a class to its alignment before the virtual bases, and the Itanium ABI does not',
    edit: onSide(itanium.side, (own) => ({ spacers: [...own.spacers, spacer] })),
  });
  const order = graphOrder(itanium.recipe, virtual);
  if (order.join() !== virtual.join()) {
    suspects.push({
      reason: 'MSVC puts a virtual base after its own virtual bases, and the Itanium ABI before them',
      edit: onSide(microsoft.side, () => ({ virtualOrder: order })),
    });
  }
  if (asked === undefined && microsoft.outcome.sizeBits % microsoft.outcome.alignBits !== 0) {
    const anyAlignment = { kind: AnnotationKind.Align, value: 1 };
    suspects.push({
      reason: 'on a 32-bit target MSVC does not pad a class after its virtual bases',
      edit: onSide(microsoft.side, ({ marks }) => ({ marks: [...marks, anyAlignment] })),
    });
  }
  return suspects;
}

/** The slots of the virtual bases in the order in which a walk down the bases first meets them. */
function graphOrder({ record, slots }: Recipe, virtual: readonly number[]): number[] {
  const slotOf = new Map(virtual.map((slot) => [slots[slot]?.type.specimen, slot]));
  const order = new Set<number>();
  const seen = new Set<unknown>();
  const basesOf = ({ parts }: Recipe['record']): Ingredient[] =>
    parts.filter(({ baseIndex }) => baseIndex !== NONE).sort((a, b) => b.baseIndex - a.baseIndex);
  for (let pending = basesOf(record), base = pending.pop(); base !== undefined; base = pending.pop()) {
    const { specimen } = base.type;
    const slot = slotOf.get(specimen);
    if (base.role === FieldRole.VirtualBase && slot !== undefined) order.add(slot);
    if (seen.has(specimen) || specimen.parts.at(-1)?.role !== FieldRole.VirtualBase) continue;
    seen.add(specimen);
    for (const inner of basesOf(specimen)) pending.push(inner);
  }
  return [...order];
}
