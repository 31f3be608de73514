// Finds the suspects that account for a difference: with their edits made, the core gives both sides the same number.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { classRules } from './class-rules';
import type { Lab } from './lab';
import type { Trial } from './recipes';
import { recordRules, ruleSwitches } from './record-rules';
import { isFiller, type Specimen } from './specimens';
import { factsAbout, type Question, type Scene, type Suspect } from './suspects';

/** Together they account for a difference, and none can be left out. */
export interface Proof {
  facts: Suspect[];
  rules: Suspect[];
}

/** Of a class's rules, so many may act on one number together. */
const MOST_JOINT_RULES = 3;

const LEAST_EXPERIMENTS = 6;
const WORK_PER_PROOF = 4_000_000;

/** About that of one experiment, in fields. Virtual bases take time with the square of their number. */
export function costOf({ parts }: Specimen): number {
  const virtualCount = parts.length - 1 - parts.findLastIndex(({ role }) => role !== FieldRole.VirtualBase);
  return parts.length + 50 * virtualCount ** 2;
}

export function edited(trial: Trial, suspects: readonly Suspect[]): Trial {
  return suspects.reduce((soFar, { edit }) => edit(soFar), trial);
}

export class Prover {
  constructor(
    private readonly lab: Lab,
    readonly causeOfSize: Scene['causeOfSize'],
  ) {}

  /** How much greater the other side's number is. Undefined if the core refuses a side. */
  gap(trial: Trial, question: Question): number | undefined {
    const a = this.lab.outcomeOf(trial[0]);
    const b = this.lab.outcomeOf(trial[1]);
    if (a === null || b === null) return undefined;
    if (typeof question === 'number') return b.offsets[question] - a.offsets[question];
    return question === 'size' ? b.sizeBits - a.sizeBits : b.alignBits - a.alignBits;
  }

  agree(trial: Trial, question: Question): boolean {
    return this.gap(trial, question) === 0;
  }

  /** Unless the first side is to stay as it is, a fact may also be taken from the other side to that one. */
  prove(trial: Trial, question: Question, keepsFirst: boolean): Proof | undefined {
    const a = this.lab.outcomeOf(trial[0]);
    const b = this.lab.outcomeOf(trial[1]);
    if (a === null || b === null) return undefined;
    const firstSlot = trial[0].pin?.slot ?? 0;
    const scene: Scene = { trial, outcomes: [a, b], question, firstSlot, causeOfSize: this.causeOfSize };
    let experimentsLeft = LEAST_EXPERIMENTS + WORK_PER_PROOF / costOf(trial[0].record);
    const accounts = (suspects: readonly Suspect[]): boolean =>
      experimentsLeft-- > 0 && this.settles(scene, edited(trial, suspects));
    const alone = (suspects: readonly Suspect[]): Suspect[] | undefined => {
      const found = suspects.find((suspect) => accounts([suspect]));
      return found && [found];
    };

    // Either a type or a rule can account for a bit-field's place, and the rule says more.
    const isBitField = typeof question === 'number' && trial[0].slots[question]?.width !== NONE;
    const switches = ruleSwitches(scene);
    let rules = isBitField ? alone(switches) : undefined;
    if (rules !== undefined) return { facts: [], rules };
    const facts = factsAbout(scene);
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

    // A rule is suspected only of what is left when all the facts agree.
    const rulesAccount = (some: readonly Suspect[]): boolean => accounts([...facts, ...some]);
    rules = facts.length > 1 && accounts(facts) ? [] : undefined;
    rules ??= jointly([...switches, ...classRules(scene)], recordRules(scene), rulesAccount);
    if (rules === undefined) return undefined;
    let needed = facts;
    for (const suspect of facts.toReversed()) {
      const fewer = needed.filter((other) => other !== suspect);
      if (accounts([...fewer, ...rules])) needed = fewer;
    }
    return experimentsLeft < 0 ? undefined : { facts: needed, rules };
  }

  /** An edit must not buy one agreement with an earlier one. */
  private settles({ trial, outcomes: [a, b], question, firstSlot }: Scene, after: Trial): boolean {
    if (!this.agree(after, question)) return false;
    const { slots } = trial[0];
    for (let slot = firstSlot; typeof question === 'number' && slot < question; slot++) {
      const part = slots[slot];
      const isKept = part !== undefined && !isFiller(part) && after[0].slots[slot] !== undefined;
      if (isKept && a.offsets[slot] === b.offsets[slot] && !this.agree(after, slot)) return false;
    }
    return true;
  }
}

/** The fewest suspects that pass. The broad ones come last, and only ever alone. */
function jointly(
  narrow: readonly Suspect[],
  broad: readonly Suspect[],
  pass: (suspects: readonly Suspect[]) => boolean,
): Suspect[] | undefined {
  const search = (chosen: Suspect[], from: number, count: number): Suspect[] | undefined => {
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
  const found = broad.find((suspect) => pass([suspect]));
  return found && [found];
}
