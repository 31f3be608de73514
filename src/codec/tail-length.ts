// Where the flexible array of a type gets its length.

import { ArgumentError } from '../base/arguments';
import { problem } from '../base/diagnostics/catalog';
import { quote } from '../base/diagnostics/escape';
import { didYouMean } from '../base/diagnostics/nearest';
import { type Planner, refuseType } from './planner';
import type { Plan } from './runtime/plan';
import { type Counter, type TailLength, tailOf } from './runtime/root';

/** What the caller asks for wins over `counted_by`. */
export function tailLengthOf(plan: Plan, planner: Planner, asked: number | string | undefined): TailLength {
  const tail = tailOf(plan);
  if (asked !== undefined && tail === undefined)
    throw new ArgumentError('options.length', 'is for a flexible array, and this type does not end in one');
  if (tail === undefined) return undefined;
  if (typeof asked === 'number') return asked;
  if (asked !== undefined) return counterAt(plan, asked.split('.')) ?? restOrRefusal(plan, asked);

  const outerSteps = tail.steps.slice(0, -1);
  const holder = outerSteps.reduce<Plan | undefined>(
    (outer) => (outer && 'tail' in outer ? outer.tail?.plan : undefined),
    plan,
  );
  const { countedBy, place } = (holder?.kind === 'struct' && planner.countedFields.get(holder)) || {};
  if (countedBy === undefined) return undefined;
  const complaint = `counted_by names ${quote(countedBy)}, which is no integer field of this record`;
  return counterAt(plan, [...outerSteps, countedBy]) ?? refuseType(place, problem('no-such-field', complaint));
}

function counterAt(root: Plan, steps: readonly string[]): Counter | undefined {
  let plan = root;
  let offset = 0;
  for (const step of steps) {
    const field = 'fields' in plan ? plan.fields.find(({ name }) => name === step) : undefined;
    if (field === undefined) return undefined;
    plan = field.plan;
    offset += field.offset;
  }
  return plan.kind === 'signed' || plan.kind === 'unsigned' ? { path: steps.join('.'), offset, plan } : undefined;
}

function restOrRefusal(plan: Plan, asked: string): 'rest' {
  if (asked === 'rest') return asked;
  const hint = didYouMean(asked, 'names' in plan ? plan.names : []);
  const complaint = `must be a number, an integer field or rest, not ${quote(asked)}`;
  throw new ArgumentError('options.length', hint === undefined ? complaint : `${complaint}; ${hint}`);
}
