// Lines the parts of two records up, since a source may declare other fields for each target.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { isFiller, nameOf, type Pair, type Part, type TypeCopy } from './type-copies';

type Slots = readonly (Part | undefined)[];

const MOST_NAMES = 20;

const partsByKey = new WeakMap<TypeCopy, Map<string | undefined, Part>>();

/** What a part is known by on every target. An anonymous member goes by its first field. */
function keyOf(part: Part): string | undefined {
  if (part.role !== FieldRole.Member) return nameOf(part);
  let named: Part | undefined = part;
  while (named?.name === null) named = named.type.shape.parts.find((inner) => !isFiller(inner));
  return named && (named === part ? `${named.name}` : `{${named.name}}`);
}

/** Whether two parts may share a slot. */
function areAlike(a: Part, b: Part): boolean {
  return a.name === b.name && a.role === b.role && (a.width === NONE) === (b.width === NONE);
}

/** The record's own version of a part of the other target's record, wherever it stands. */
export function namesakeIn(record: TypeCopy, part: Part): Part | undefined {
  const key = keyOf(part);
  if (key === undefined) return undefined;
  let parts = partsByKey.get(record);
  if (parts === undefined) {
    spendHeap(record.parts.length * 64);
    parts = new Map(record.parts.map((each) => [keyOf(each), each]));
    partsByKey.set(record, parts);
  }
  return parts.get(key);
}

/** Two lists of one length, each in its record's order. A part that has no match there stands opposite undefined. */
export function linedUp(records: Pair<TypeCopy>): Pair<Slots> {
  const [{ parts: firsts }, { parts: others }] = records;
  const isSame = (a: Part, b: Part): boolean => areAlike(a, b) && keyOf(a) === keyOf(b);
  if (firsts.length === others.length && firsts.every((part, index) => isSame(part, others[index])))
    return [firsts, others];
  spendHeap((firsts.length + others.length) * 128);
  const slots: Pair<(Part | undefined)[]> = [[], []];
  let [first, other] = [0, 0];
  const take = (takesFirst: boolean, takesOther: boolean): void => {
    slots[0].push(takesFirst ? firsts[first++] : undefined);
    slots[1].push(takesOther ? others[other++] : undefined);
  };
  /** Between two matches, parts without names are paired as they come. */
  const takeUpTo = (firstEnd: number, otherEnd: number): void => {
    while (first < firstEnd && other < otherEnd) {
      const [a, b] = [firsts[first], others[other]];
      const isFirstFree = a.name === null && namesakeIn(records[1], a) === undefined;
      if (isFirstFree && areAlike(a, b) && namesakeIn(records[0], b) === undefined) take(true, true);
      else if (rankOf(b) < rankOf(a) || (rankOf(b) === rankOf(a) && isFirstFree && b.name !== null)) take(false, true);
      else take(true, false);
    }
    while (first < firstEnd) take(true, false);
    while (other < otherEnd) take(false, true);
  };
  for (const match of matchesInOrder(records)) {
    takeUpTo(match.first, match.other);
    take(true, true);
  }
  takeUpTo(firsts.length, others.length);
  return slots;
}

/** Bases come first, then members, then virtual bases. */
function rankOf({ role }: Part): number {
  return role === FieldRole.Base ? 0 : role === FieldRole.Member ? 1 : 2;
}

/** The indices of one part in the two records. */
interface Match {
  first: number;
  other: number;
  previous: Match | undefined;
}

/** As many parts as both records have in the same order: a longest increasing subsequence. */
function matchesInOrder([a, b]: Pair<TypeCopy>): Match[] {
  const indices = new Map(b.parts.map((part, index) => [part, index]));
  /** By length less one: the last match of the sequence that ends earliest. */
  const ends: Match[] = [];
  for (const [first, part] of a.parts.entries()) {
    const namesake = namesakeIn(b, part);
    const other = namesake && areAlike(part, namesake) ? indices.get(namesake) : undefined;
    if (other === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle].other < other) low = middle + 1;
      else high = middle;
    }
    ends[low] = { first, other, previous: ends[low - 1] };
  }
  const matches: Match[] = [];
  for (let match = ends.at(-1); match !== undefined; match = match.previous) matches.push(match);
  return matches.reverse();
}

function listed(parts: readonly Part[]): string {
  const names = parts.slice(0, MOST_NAMES).map(nameOf);
  const last = parts.length > MOST_NAMES ? `${parts.length - MOST_NAMES} more` : names.pop();
  return names.length === 0 ? `${last}` : `${names.join(', ')} and ${last}`;
}

/** Names the parts that only the first target has at one place, and those that only the other has there. */
export function otherFieldsCause([firsts, others]: Pair<readonly Part[]>): string {
  if (firsts.length === 0) return `the source also declares ${listed(others)}`;
  if (others.length === 0) return `the source leaves out ${listed(firsts)}`;
  return `the source declares other fields here: ${listed(others)} in place of ${listed(firsts)}`;
}

/** Says why a part that both targets have does not share a slot. */
export function redeclaredCause([a, b]: Pair<Part>): string {
  if (areAlike(a, b))
    return `the source declares the ${b.role === FieldRole.Member ? 'fields' : 'bases'} in another order`;
  const [own, theirs] = [b, a].map(({ width }) => (width === NONE ? 'a plain field' : 'a bit-field'));
  return `the source declares ${nameOf(b)} as ${own}, not ${theirs}`;
}
