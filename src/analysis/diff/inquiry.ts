// Finds the independent differences between two layouts of one record, without looking inside its parts.
//
// It goes through the parts in order, and does away with each difference that it meets. A fact that was to blame is
// taken from the other target. After a rule, or a difference that nothing accounts for, the next member is pinned to
// one offset on both. So a part that only moved with the others now agrees, and one that still differs has a cause of
// its own.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { costOf, edited, type Proof, type Prover } from './proof';
import { isUnion, onBoth, realRecipe, type Trial } from './recipes';
import { linedUp } from './slots';
import { isFiller, nameOf, type Pair, type Part, type Specimen } from './specimens';
import { differInside, pointerCause, type Question, type Reason, widthCause, withSizesTaken } from './suspects';
import { isNatural } from './type-causes';

export interface Finding {
  /** For `inside`, the differences are those of the parts' types. */
  kind: 'offset' | 'size' | 'alignment' | 'contents' | 'inside';
  /** Undefined if it is about the record as a whole. */
  parts: Pair<Part> | undefined;
  /** They account for it together. There are none if no cause is proved. */
  reasons: readonly Reason[];
  /** For an offset: how far the part moves once the earlier differences are gone. */
  shiftBits: number | null;
}

export interface Findings {
  list: Finding[];
  /** Whether there may be more. */
  isCut: boolean;
}

interface Move {
  reasons: Reason[];
  shiftBits: number;
}

/** Each proof lays the whole record out several times, so a very large one gets fewer. */
const MOST_PROOFS = 200;
const MOST_WORK = 400_000;

/** A pin moves a part by a multiple of this at least, which no unit of bit-fields exceeds. */
const LEAST_PIN_STEP_BITS = 1024;

function reasonsOf(proof: Proof | undefined): Reason[] {
  return proof === undefined ? [] : [...proof.facts, ...proof.rules].map(({ reason }) => reason);
}

function realTrial([a, b]: Pair<Specimen>): Trial {
  const slots = linedUp([a.parts, b.parts]);
  return [realRecipe(a, slots[0]), realRecipe(b, slots[1])];
}

/** A class cannot be given another's base. */
function haveSameBases([first, other]: Trial): boolean {
  if (first.traits === NONE) return true;
  return first.slots.every((a, slot) => {
    const b = other.slots[slot];
    return (a ?? b)?.role === FieldRole.Member || a?.baseIndex === b?.baseIndex;
  });
}

/** Why the records' alignments differ, whatever else does. */
export function alignmentReasons(records: Pair<Specimen>, prover: Prover): Reason[] {
  const trial = realTrial(records);
  return haveSameBases(trial) ? reasonsOf(prover.prove(trial, 'alignment', false)) : [];
}

export class Inquiry {
  private readonly list: Finding[] = [];
  private readonly real: Trial;
  /** With the facts taken so far, and the last pin. */
  private pinned: Trial;
  /** The same with the edits for the rules that were proved since that pin. */
  private current: Trial;
  /** Whether the sides have come apart for no known cause. Nothing can be said until the next pin. */
  private isLost = false;
  /** Whether the last pin is at the other side's offset, since that side's rules forbade the first's. */
  private isAdrift = false;
  private canExperiment: boolean;
  private proofsLeft: number;
  private isCut = false;

  /** `wanted` is how many findings are enough. */
  constructor(
    private readonly records: Pair<Specimen>,
    private readonly prover: Prover,
    private readonly wanted: number,
  ) {
    this.real = realTrial(records);
    this.pinned = this.real;
    this.current = this.real;
    this.canExperiment = haveSameBases(this.real);
    this.proofsLeft = Math.min(MOST_PROOFS, 2 + MOST_WORK / costOf(records[0]));
  }

  run(): Findings {
    const [first, other] = this.real;
    let isInMismatch = false;
    for (let slot = 0; slot < first.slots.length; slot++) {
      if (this.list.length >= this.wanted) return { list: this.list, isCut: true };
      const a = first.slots[slot];
      const b = other.slots[slot];
      const part = a ?? b;
      if (part === undefined || isFiller(part)) continue;
      if (a !== undefined && b !== undefined) this.compare([a, b], slot);
      else if (!isInMismatch) this.add('contents', undefined, [this.otherFields(slot)]);
      isInMismatch = a === undefined || b === undefined;
    }
    if (this.list.length >= this.wanted) return { list: this.list, isCut: true };
    const pointer = pointerCause(this.real);
    if (pointer !== undefined) this.add('contents', undefined, [pointer]);
    this.compareWholes();
    return { list: this.list, isCut: this.isCut };
  }

  private add(
    kind: Finding['kind'],
    parts: Finding['parts'],
    reasons: readonly Reason[],
    shiftBits: number | null = null,
  ): void {
    spendHeap(128);
    this.list.push({ kind, parts, reasons, shiftBits });
  }

  private otherFields(from: number): string {
    const [first, other] = this.real.map(({ slots }) => {
      for (let slot = from; slot < slots.length; slot++) {
        const part = slots[slot];
        if (part !== undefined && !isFiller(part)) return nameOf(part);
      }
      return 'no field';
    });
    return `the source declares other fields here: ${other} in place of ${first}`;
  }

  private compare(parts: Pair<Part>, slot: number): void {
    const [a, b] = parts;
    const isMoved = a.offsetBits !== b.offsetBits;
    // The first difference has nothing before it to share the blame, so its cause is to account for all of it.
    const isFirst = this.list.length === 0;
    let move: Move | undefined;
    if (isFirst && isMoved) {
      const reasons = this.canExperiment ? reasonsOf(this.prove(this.real, slot, false)) : [];
      move = { reasons, shiftBits: b.offsetBits - a.offsetBits };
    }
    const isEnough = this.wanted === 1 && (isMoved || a.width !== b.width || differInside(a, b));
    if (!isEnough && (isMoved || !isFirst) && !isUnion(this.real[0])) {
      const own = this.settle(parts, slot);
      if (isMoved) move ??= own;
    }
    const reasons = move?.reasons;
    if (move !== undefined) this.add('offset', parts, move.reasons, move.shiftBits);
    if (a.width !== b.width) {
      if (!reasons?.includes(widthCause(a, b))) this.add('size', parts, [widthCause(a, b)]);
    } else if (differInside(a, b)) {
      const isTold = isNatural([a.type, b.type]) && reasons?.includes(this.prover.causeOfSize([a.type, b.type]));
      if (!isTold || a.type.specimen.length !== b.type.specimen.length) this.add('inside', parts, []);
    }
  }

  /** Until there is a difference, the real records serve. */
  private start(): void {
    if (this.pinned !== this.real) return;
    this.pinned = [...withSizesTaken(this.real)];
    this.current = this.pinned;
  }

  /** Makes the sides agree on a part's offset. Returns how and why it moved, if they did not yet. */
  private settle(parts: Pair<Part>, slot: number): Move | undefined {
    if (!this.canExperiment) return undefined;
    this.start();
    const [{ role, width, offsetBits }, other] = parts;
    const isUnsettled = (): boolean => this.isLost || this.current !== this.pinned;
    const startsVirtualBases = role === FieldRole.VirtualBase && this.real[0].slots[slot - 1]?.role !== role;
    if (startsVirtualBases && isUnsettled()) this.pin(slot, this.records[0].asClass?.endBits ?? 0, false);
    const shiftBits = this.isLost ? 0 : this.prover.gap(this.current, slot);
    const reasons = shiftBits ? this.ask(slot) : undefined;
    this.isLost ||= shiftBits === undefined;
    // A pin ends a run of bit-fields, so it goes before one only where the sides have just come apart.
    const mayPin = role === FieldRole.Member && (width === NONE || reasons !== undefined);
    if (mayPin && (isUnsettled() || (this.isAdrift && width === NONE))) {
      if (this.pin(slot, offsetBits, true)) this.isAdrift = false;
      else if (this.pin(slot, other.offsetBits, true)) this.isAdrift = true;
    }
    return reasons && shiftBits ? { reasons, shiftBits } : undefined;
  }

  /** Undefined if the sides agree. Otherwise it makes them, if it can. */
  private ask(question: Question): Reason[] | undefined {
    if (this.prover.agree(this.current, question)) return undefined;
    const proof = this.prove(this.current, question, typeof question === 'number');
    const hasRules = this.current !== this.pinned;
    if (proof === undefined) {
      this.isLost = true;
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
  private prove(trial: Trial, question: Question, keepsFirst: boolean): Proof | undefined {
    const proof = this.prover.prove(trial, question, keepsFirst);
    const { slots, pin } = trial[0];
    if (proof !== undefined || typeof question !== 'number' || slots[question]?.role !== FieldRole.Member) return proof;
    let slot = question - 1;
    while (slot > 0 && slots[slot]?.width !== NONE) slot--;
    const part = slots[slot];
    if (slot <= (pin?.slot ?? 0) || part?.role !== FieldRole.Member) return undefined;
    const pinned = this.withPin(trial, slot, part.offsetBits);
    const isSameGap = this.prover.gap(pinned, question) === this.prover.gap(trial, question);
    return isSameGap && this.prover.agree(pinned, slot) ? this.prover.prove(pinned, question, keepsFirst) : undefined;
  }

  /** Pads both sides to an offset that is like the given one, and lies beyond all that comes before the slot. */
  private withPin(trial: Trial, slot: number, likeBits: number): Trial {
    const [a, b] = this.records;
    const stepBits = Math.max(LEAST_PIN_STEP_BITS, a.alignBits, b.alignBits);
    const offsetBits = (Math.ceil((a.sizeBits + b.sizeBits) / stepBits) + 2) * stepBits + (likeBits % stepBits);
    return onBoth(() => ({ pin: { slot, offsetBits } }))(trial);
  }

  private pin(slot: number, likeBits: number, mustAgree: boolean): boolean {
    if (likeBits % 8 !== 0) return false;
    const pinned = this.withPin(this.pinned, slot, likeBits);
    if (mustAgree && !this.prover.agree(pinned, slot)) return false;
    this.pinned = pinned;
    this.current = pinned;
    this.isLost = false;
    return true;
  }

  private compareWholes(): void {
    const [a, b] = this.records;
    const isResized = a.sizeBits !== b.sizeBits;
    if (!this.canExperiment || (!isResized && a.alignBits === b.alignBits)) return;
    this.start();
    const hasOwnSize = isResized && !this.isLost && !this.prover.agree(this.current, 'size');
    this.isLost = false;
    const ofAlignment = this.ask('alignment');
    if (ofAlignment !== undefined && a.alignBits !== b.alignBits) this.add('alignment', undefined, ofAlignment);
    if (hasOwnSize) this.add('size', undefined, this.isLost ? [] : (this.ask('size') ?? ofAlignment ?? []));
  }
}
