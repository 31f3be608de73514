// Finds the hypotheses that account for a difference: with their edits made, the core gives both sides the same number.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { classRules } from './class-rules';
import type { ExperimentRunner } from './experiments';
import { factsAbout, type Hypothesis, type Mismatch, type Question } from './hypotheses';
import type { InputPair } from './record-inputs';
import { recordRules, ruleSwitches } from './record-rules';
import { isFiller, type TypeCopy } from './type-copies';

/** Hypotheses that account for a difference together. None can be left out. */
export interface Proof {
  facts: Hypothesis[];
  rules: Hypothesis[];
}

/** Of a class's rules, so many may act on one number together. */
const MOST_JOINT_RULES = 3;

/** No cause is sought for the offset of one of more virtual bases than this. The search is slow, and mostly in vain. */
const MOST_VIRTUAL_BASES = 24;

const LEAST_EXPERIMENTS = 6;
const WORK_PER_PROOF = 4_000_000;

/** The rough cost of one experiment on a record, counted in fields. Virtual bases take time with the square of their number. */
export function costOf(record: TypeCopy): number {
  return record.parts.length + 50 * virtualBaseCount(record) ** 2;
}

function virtualBaseCount({ parts }: TypeCopy): number {
  return parts.length - 1 - parts.findLastIndex(({ role }) => role !== FieldRole.VirtualBase);
}

export function edited(inputs: InputPair, hypotheses: readonly Hypothesis[]): InputPair {
  return hypotheses.reduce((soFar, { edit }) => edit(soFar), inputs);
}

export class Prover {
  constructor(
    private readonly runner: ExperimentRunner,
    readonly causeOfSize: Mismatch['causeOfSize'],
  ) {}

  /** How much greater the other side's number is. Undefined if the core refuses a side. */
  gap(inputs: InputPair, question: Question): number | undefined {
    const a = this.runner.layoutOf(inputs[0]);
    const b = this.runner.layoutOf(inputs[1]);
    if (a === null || b === null) return undefined;
    if (typeof question === 'number') return b.offsets[question] - a.offsets[question];
    return question === 'size' ? b.sizeBits - a.sizeBits : b.alignBits - a.alignBits;
  }

  agree(inputs: InputPair, question: Question): boolean {
    return this.gap(inputs, question) === 0;
  }

  /** Unless the first side is to stay as it is, a fact may also be taken from the other side to that one. */
  prove(inputs: InputPair, question: Question, keepsFirst: boolean): Proof | undefined {
    const isVirtualBase = typeof question === 'number' && inputs[0].slots[question]?.role === FieldRole.VirtualBase;
    if (isVirtualBase && virtualBaseCount(inputs[0].record) > MOST_VIRTUAL_BASES) return undefined;
    const a = this.runner.layoutOf(inputs[0]);
    const b = this.runner.layoutOf(inputs[1]);
    if (a === null || b === null) return undefined;
    const firstSlot = inputs[0].pin?.slot ?? 0;
    const mismatch: Mismatch = { inputs, layouts: [a, b], question, firstSlot, causeOfSize: this.causeOfSize };
    let experimentsLeft = LEAST_EXPERIMENTS + WORK_PER_PROOF / costOf(inputs[0].record);
    const accounts = (hypotheses: readonly Hypothesis[]): boolean =>
      experimentsLeft-- > 0 && this.settles(mismatch, edited(inputs, hypotheses));
    const alone = (hypotheses: readonly Hypothesis[]): Hypothesis[] | undefined => {
      const found = hypotheses.find((hypothesis) => accounts([hypothesis]));
      return found && [found];
    };

    // Either a type or a rule can account for a bit-field's place, and the rule says more.
    const isBitField = typeof question === 'number' && inputs[0].slots[question]?.width !== NONE;
    const switches = ruleSwitches(mismatch);
    let rules = isBitField ? alone(switches) : undefined;
    if (rules !== undefined) return { facts: [], rules };
    const facts = factsAbout(mismatch);
    for (const { reason, edit, reverse } of facts) {
      const fact = alone(
        keepsFirst || reverse === undefined
          ? [{ reason, edit }]
          : [
              { reason, edit },
              { reason, edit: reverse },
            ],
      );
      if (fact !== undefined) return { facts: fact, rules: [] };
    }

    rules = isBitField ? undefined : alone(switches);
    if (rules !== undefined) return { facts: [], rules };

    // A rule is tried only on what is left when all the facts agree.
    const rulesAccount = (some: readonly Hypothesis[]): boolean => accounts([...facts, ...some]);
    rules = facts.length > 1 && accounts(facts) ? [] : undefined;
    rules ??= jointly([...switches, ...classRules(mismatch)], recordRules(mismatch), rulesAccount);
    if (rules === undefined) return undefined;
    let needed = facts;
    for (const hypothesis of facts.toReversed()) {
      const fewer = needed.filter((other) => other !== hypothesis);
      if (accounts([...fewer, ...rules])) needed = fewer;
    }
    return experimentsLeft < 0 ? undefined : { facts: needed, rules };
  }

  /** An edit must not buy one agreement with an earlier one. */
  private settles({ inputs, layouts: [a, b], question, firstSlot }: Mismatch, after: InputPair): boolean {
    if (!this.agree(after, question)) return false;
    const { slots } = inputs[0];
    for (let slot = firstSlot; typeof question === 'number' && slot < question; slot++) {
      const part = slots[slot];
      const isKept = part !== undefined && !isFiller(part) && after[0].slots[slot] !== undefined;
      if (isKept && a.offsets[slot] === b.offsets[slot] && !this.agree(after, slot)) return false;
    }
    return true;
  }
}

/** The fewest hypotheses that pass. The broad ones come last, and only ever alone. */
function jointly(
  narrow: readonly Hypothesis[],
  broad: readonly Hypothesis[],
  pass: (hypotheses: readonly Hypothesis[]) => boolean,
): Hypothesis[] | undefined {
  const search = (chosen: Hypothesis[], from: number, count: number): Hypothesis[] | undefined => {
    if (count === 0) return pass(chosen) ? chosen : undefined;
    for (let index = from; index < narrow.length; index++) {
      if (chosen.some(({ reason }) => reason === narrow[index].reason)) continue;
      const found = search([...chosen, narrow[index]], index + 1, count - 1);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  for (let count = 1; count <= MOST_JOINT_RULES; count++) {
    const found = search([], 0, count);
    if (found !== undefined) return found;
  }
  const found = broad.find((hypothesis) => pass([hypothesis]));
  return found && [found];
}
