// Lines the parts of two records up, since a source may declare other fields for each target.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Pair, Part } from './specimens';

type Slots = readonly (Part | undefined)[];

function areTwins(a: Part, b: Part): boolean {
  return a.name === b.name && a.role === b.role && (a.width === NONE) === (b.width === NONE);
}

/** Two lists of one length. A part that has no twin stands opposite undefined. */
export function linedUp([firsts, others]: Pair<readonly Part[]>): Pair<Slots> {
  if (firsts.length === others.length && firsts.every((part, index) => areTwins(part, others[index])))
    return [firsts, others];
  spendHeap((firsts.length + others.length) * 64);
  const lastIndices = new Map(others.map(({ name }, index) => [name, index]));
  const slots: [(Part | undefined)[], (Part | undefined)[]] = [[], []];
  for (let first = 0, other = 0; first < firsts.length || other < others.length; ) {
    const a = firsts.at(first);
    const b = others.at(other);
    const isPair = a !== undefined && b !== undefined && areTwins(a, b);
    const twinIndex = a?.name ? (lastIndices.get(a.name) ?? NONE) : NONE;
    const waits = a === undefined || twinIndex > other || (a.role !== FieldRole.Base && b?.role === FieldRole.Base);
    const takesOther = b !== undefined && (isPair || waits || (a.role === FieldRole.VirtualBase && b.role !== a.role));
    slots[0].push(isPair || !takesOther ? firsts[first++] : undefined);
    slots[1].push(takesOther ? others[other++] : undefined);
  }
  return slots;
}
