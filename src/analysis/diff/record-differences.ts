// Finds the independent differences between two layouts of one record, without looking inside its parts.
//
// It goes through the parts in order, and does away with each difference that it meets, so that a part which only moved
// with the others now agrees, and one that still differs has a cause of its own. Take this record on x86-64 and i686:
//
//     struct { void *p; int i; double d; };      // p, i and d are at 0, 8 and 16, or at 0, 4 and 8
//
// 1. `p` has another size. That needs no proof, and i686's copy of the record gets a pointer of 8 bytes.
// 2. The core lays that copy out, which is an experiment. `i` is now at 8 on both, so it only moved, and is not listed.
// 3. `d` is at 16 and at 12. One hypothesis is that `double` is aligned differently, and its edit gives i686's `d` the
//    other's alignment. The next experiment has `d` at 16 on both, so that is the cause.
//
// Such an edit takes a fact from the other target, and stays. An edit that turns a rule off would also hide the rule's
// later effects. So after one, or after a difference that nothing accounts for, the next member is pinned instead:
// padding brings it to one offset on both targets.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { haveOtherContents, pointerCause, type Question, type Reason, widthCause, withSizesTaken } from './hypotheses';
import { costOf, edited, type Proof, type Prover } from './proof';
import { type InputPair, isUnion, onBoth, opposite, realInput } from './record-inputs';
import { linedUp, namesakeIn, otherFieldsCause, redeclaredCause } from './slots';
import { isNatural } from './type-causes';
import { dataEndBits, isFiller, type Pair, type Part, type TypeCopy } from './type-copies';

export interface RecordDifference {
  /** For `inside`, the differences are those of the parts' types. */
  kind: 'offset' | 'size' | 'alignment' | 'contents' | 'inside';
  /** Undefined if it is about the record as a whole. */
  parts: Pair<Part> | undefined;
  /** The reasons that account for the difference together. There are none if no cause is proved. */
  reasons: readonly Reason[];
  /** As in TargetDifference. */
  shiftBits: number | null;
}

export interface RecordDifferences {
  list: RecordDifference[];
  /** Whether there may be more. */
  isCut: boolean;
}

/** Each proof lays the whole record out several times, so a very large one gets fewer. */
const MOST_PROOFS = 200;
const MOST_WORK = 400_000;

/** A pin moves a part by a multiple of this at least, which no unit of bit-fields exceeds. */
const LEAST_PIN_STEP_BITS = 1024;

function reasonsOf(proof: Proof | undefined): Reason[] {
  return proof === undefined ? [] : [...proof.facts, ...proof.rules].map(({ reason }) => reason);
}

function realInputs([a, b]: Pair<TypeCopy>): InputPair {
  const slots = linedUp([a, b]);
  return [realInput(a, slots[0]), realInput(b, slots[1])];
}

function holdsData(part: Part | undefined): boolean {
  return part !== undefined && !isFiller(part) && (part.role === FieldRole.Member || !part.type.shape.asClass?.isEmpty);
}

/** A class cannot be given another's base. */
function haveSameBases([first, other]: InputPair): boolean {
  if (first.traits === NONE) return true;
  return first.slots.every((a, slot) => {
    const b = other.slots[slot];
    return (a ?? b)?.role === FieldRole.Member || a?.baseIndex === b?.baseIndex;
  });
}

/** Why the records' alignments differ, whatever else does. */
export function alignmentReasons(records: Pair<TypeCopy>, prover: Prover): Reason[] {
  const inputs = realInputs(records);
  return haveSameBases(inputs) ? reasonsOf(prover.prove(inputs, 'alignment', false)) : [];
}

export class DifferenceSearch {
  private readonly list: RecordDifference[] = [];
  private readonly real: InputPair;
  /** The inputs with the facts taken so far, and the last pin. */
  private pinned: InputPair;
  /** `pinned` with the edits for the rules that were proved since that pin. */
  private current: InputPair;
  /** Whether the sides have come apart for no known cause. Nothing can be said until the next pin. */
  private hasUnexplainedGap = false;
  /** Whether the last pin is at the other side's offset, since that side's rules forbade the first's. */
  private isPinnedAtOtherOffset = false;
  private canExperiment: boolean;
  private proofsLeft: number;
  private isCut = false;
  /** Whether a cause has been done away with that no listed difference names. */
  private hasUnlistedCause = false;
  /** The parts that both targets declare, though differently, and that are listed already. */
  private redeclared: Set<Part> | undefined = undefined;

  /** `wanted` is how many differences are enough. */
  constructor(
    private readonly records: Pair<TypeCopy>,
    private readonly prover: Prover,
    private readonly wanted: number,
  ) {
    this.real = realInputs(records);
    this.pinned = this.real;
    this.current = this.real;
    this.canExperiment = haveSameBases(this.real);
    this.proofsLeft = Math.min(MOST_PROOFS, 2 + MOST_WORK / costOf(records[0]));
  }

  run(): RecordDifferences {
    const [first, other] = this.real;
    let unpairedEnd = 0;
    for (let slot = 0; slot < first.slots.length; slot++) {
      if (this.list.length >= this.wanted) return { list: this.list, isCut: true };
      const a = first.slots[slot];
      const b = other.slots[slot];
      const part = a ?? b;
      if (part === undefined || isFiller(part)) continue;
      if (a !== undefined && b !== undefined) this.compare([a, b], slot);
      else if (slot >= unpairedEnd) unpairedEnd = this.addUnpaired(slot);
    }
    if (this.list.length >= this.wanted) return { list: this.list, isCut: true };
    const pointer = pointerCause(this.real);
    if (pointer !== undefined) this.add('contents', undefined, [pointer]);
    this.compareWholes();
    return { list: this.list, isCut: this.isCut };
  }

  private add(
    kind: RecordDifference['kind'],
    parts: RecordDifference['parts'],
    reasons: readonly Reason[],
    shiftBits: number | null = null,
  ): void {
    spendHeap(128);
    this.list.push({ kind, parts, reasons, shiftBits });
  }

  /** Lists a run of parts that stand opposite empty slots. Returns the slot after the run. */
  private addUnpaired(start: number): number {
    const [first, other] = this.real;
    const lone: Pair<Part[]> = [[], []];
    const namesakes: Pair<Part>[] = [];
    let slot = start;
    for (; slot < first.slots.length && !(first.slots[slot] && other.slots[slot]); slot++) {
      const side = first.slots[slot] === undefined ? 1 : 0;
      const part = this.real[side].slots[slot];
      if (part === undefined || isFiller(part)) continue;
      const namesake = namesakeIn(this.records[opposite(side)], part);
      if (namesake === undefined) lone[side].push(part);
      else namesakes.push(side === 0 ? [part, namesake] : [namesake, part]);
    }
    if (lone.some(({ length }) => length > 0)) this.add('contents', undefined, [otherFieldsCause(lone)]);
    for (const parts of namesakes) this.addRedeclared(parts);
    return slot;
  }

  /** For a part that is in another place among the fields, or is a bit-field on one target only. */
  private addRedeclared(parts: Pair<Part>): void {
    const [a, b] = parts;
    this.redeclared ??= new Set();
    if (this.redeclared.has(a)) return;
    this.redeclared.add(a);
    const reasons = [redeclaredCause(parts)];
    const isSameSort = (a.width === NONE) === (b.width === NONE);
    if (a.offsetBits !== b.offsetBits) this.add('offset', parts, reasons);
    else if (!isSameSort && a.sizeBits !== b.sizeBits) this.add('size', parts, reasons);
    else this.add('contents', undefined, reasons);
    if (isSameSort) this.compareContents(parts, undefined);
  }

  /** How much more padding the other target has between a part and the one before it. */
  private shiftBitsAt(slot: number): number {
    const [first, other] = this.real.map(({ slots }) => {
      let before = slot - 1;
      while (before >= 0 && !holdsData(slots[before])) before--;
      const part = slots[before];
      return (slots[slot]?.offsetBits ?? 0) - (part === undefined ? 0 : dataEndBits(part));
    });
    return other - first;
  }

  private compare(parts: Pair<Part>, slot: number): void {
    const [a, b] = parts;
    const isMoved = a.offsetBits !== b.offsetBits;
    // The first difference has nothing before it to share the blame, so its cause is to account for all of it.
    const isFirst = this.list.length === 0;
    let reasons: Reason[] | undefined;
    if (isFirst && isMoved) reasons = this.canExperiment ? reasonsOf(this.prove(this.real, slot, false)) : [];
    const isEnough = this.wanted === 1 && (isMoved || a.width !== b.width || haveOtherContents(a, b));
    if (!isEnough && (isMoved || !isFirst) && !isUnion(this.real[0])) {
      const own = this.settle(parts, slot);
      if (own !== undefined && isMoved && this.isRealMove(parts, slot, own.gapBits)) reasons ??= own.reasons;
      else if (own !== undefined) this.hasUnlistedCause = true;
    }
    if (reasons !== undefined) this.add('offset', parts, reasons, this.shiftBitsAt(slot));
    this.compareContents(parts, reasons);
  }

  /**
   * Whether the real layouts show the move that an experiment found. The earlier differences may have undone it or
   * turned it round, or their removal may be all that brought it about.
   */
  private isRealMove([a, b]: Pair<Part>, slot: number, gapBits: number): boolean {
    if (gapBits * this.shiftBitsAt(slot) > 0) return true;
    // Bases need not lie in the order of their slots, so the padding next to one proves nothing.
    const isAmongMembers = a.role === FieldRole.Member && this.real[0].slots[slot - 1]?.role !== FieldRole.Base;
    return !isAmongMembers && gapBits * (b.offsetBits - a.offsetBits) > 0;
  }

  /** `reasons` are those given for the part's offset, which need not be said again. */
  private compareContents(parts: Pair<Part>, reasons: readonly Reason[] | undefined): void {
    const [a, b] = parts;
    if (a.width !== b.width) {
      if (!reasons?.includes(widthCause(a, b))) this.add('size', parts, [widthCause(a, b)]);
    } else if (haveOtherContents(a, b)) {
      const isTold = isNatural([a.type, b.type]) && reasons?.includes(this.prover.causeOfSize([a.type, b.type]));
      if (!isTold || a.type.shape.length !== b.type.shape.length) this.add('inside', parts, []);
    }
  }

  /** Until there is a difference, the real records serve. */
  private start(): void {
    if (this.pinned !== this.real) return;
    this.pinned = [...withSizesTaken(this.real)];
    this.current = this.pinned;
  }

  /** Makes the sides agree on a part's offset. Returns how far and why it moved, if they did not yet. */
  private settle(parts: Pair<Part>, slot: number): { gapBits: number; reasons: Reason[] } | undefined {
    if (!this.canExperiment) return undefined;
    this.start();
    const [{ role, width, offsetBits }, other] = parts;
    const isUnsettled = (): boolean => this.hasUnexplainedGap || this.current !== this.pinned;
    const startsVirtualBases = role === FieldRole.VirtualBase && this.real[0].slots[slot - 1]?.role !== role;
    if (startsVirtualBases && isUnsettled()) this.pin(slot, this.records[0].asClass?.endBits ?? 0, false);
    const gapBits = this.hasUnexplainedGap ? 0 : this.prover.gap(this.current, slot);
    const reasons = gapBits ? this.ask(slot) : undefined;
    this.hasUnexplainedGap ||= gapBits === undefined;
    // A pin ends a run of bit-fields, so it goes before one only where the sides have just come apart.
    const mayPin = role === FieldRole.Member && (width === NONE || reasons !== undefined);
    if (mayPin && (isUnsettled() || (this.isPinnedAtOtherOffset && width === NONE))) {
      if (this.pin(slot, offsetBits, true)) this.isPinnedAtOtherOffset = false;
      else if (this.pin(slot, other.offsetBits, true)) this.isPinnedAtOtherOffset = true;
    }
    return reasons && gapBits ? { gapBits, reasons } : undefined;
  }

  /** Why the sides disagree, or undefined if they agree. It then makes them agree, if it can. */
  private ask(question: Question): Reason[] | undefined {
    if (this.prover.agree(this.current, question)) return undefined;
    const proof = this.prove(this.current, question, typeof question === 'number');
    const hasRules = this.current !== this.pinned;
    if (proof === undefined) {
      this.hasUnexplainedGap = true;
    } else {
      this.pinned = edited(this.pinned, proof.facts);
      this.current = edited(hasRules ? edited(this.current, proof.facts) : this.pinned, proof.rules);
    }
    if (--this.proofsLeft <= 0) {
      this.canExperiment = false;
      this.isCut = true;
    }
    return reasonsOf(proof);
  }

  /** An edit may disturb earlier fields that agreed. If nothing is proved, it tries again with those cut off. */
  private prove(inputs: InputPair, question: Question, keepsFirst: boolean): Proof | undefined {
    const proof = this.prover.prove(inputs, question, keepsFirst);
    const { slots, pin } = inputs[0];
    if (proof !== undefined || typeof question !== 'number' || slots[question]?.role !== FieldRole.Member) return proof;
    let slot = question - 1;
    while (slot > 0 && slots[slot]?.width !== NONE) slot--;
    const part = slots[slot];
    if (slot <= (pin?.slot ?? 0) || part?.role !== FieldRole.Member) return undefined;
    const pinned = this.withPin(inputs, slot, part.offsetBits);
    const isSameGap = this.prover.gap(pinned, question) === this.prover.gap(inputs, question);
    return isSameGap && this.prover.agree(pinned, slot) ? this.prover.prove(pinned, question, keepsFirst) : undefined;
  }

  /** Pads both sides to an offset that is like the given one, and lies beyond all that comes before the slot. */
  private withPin(inputs: InputPair, slot: number, likeBits: number): InputPair {
    const [a, b] = this.records;
    const stepBits = Math.max(LEAST_PIN_STEP_BITS, a.alignBits, b.alignBits);
    const offsetBits = (Math.ceil((a.sizeBits + b.sizeBits) / stepBits) + 2) * stepBits + (likeBits % stepBits);
    return onBoth(() => ({ pin: { slot, offsetBits } }))(inputs);
  }

  private pin(slot: number, likeBits: number, mustAgree: boolean): boolean {
    if (likeBits % 8 !== 0) return false;
    const pinned = this.withPin(this.pinned, slot, likeBits);
    if (mustAgree && !this.prover.agree(pinned, slot)) return false;
    this.pinned = pinned;
    this.current = pinned;
    this.hasUnexplainedGap = false;
    return true;
  }

  private compareWholes(): void {
    const [a, b] = this.records;
    const isResized = a.sizeBits !== b.sizeBits;
    if (!this.canExperiment || (!isResized && a.alignBits === b.alignBits)) return;
    this.start();
    const gapBits = isResized && !this.hasUnexplainedGap ? (this.prover.gap(this.current, 'size') ?? 0) : 0;
    // What would make the record larger is no cause of its being smaller.
    const hasOwnSize = gapBits * (b.sizeBits - a.sizeBits) > 0;
    this.hasUnexplainedGap = false;
    let ofAlignment = this.ask('alignment');
    if (a.alignBits !== b.alignBits) {
      if (this.hasUnlistedCause) ofAlignment = alignmentReasons(this.records, this.prover);
      if (ofAlignment !== undefined) this.add('alignment', undefined, ofAlignment);
    }
    if (hasOwnSize) this.add('size', undefined, this.hasUnexplainedGap ? [] : (this.ask('size') ?? ofAlignment ?? []));
  }
}
