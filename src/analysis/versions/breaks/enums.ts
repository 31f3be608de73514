// Compares enumerators: by name, and by value where they have no names.

import type { TypeReport } from '../../../output/report-types';
import type { Both } from '../snapshot';
import { type Found, found } from '../wording';
import { addChange, type Site } from './findings';

export interface Enumerator {
  name: string | null;
  value: string;
}

export function enumeratorsOf({ values = [], names = [] }: TypeReport): Enumerator[] {
  return values.map((value, index) => ({ name: names[index] ?? null, value: `${value}` }));
}

/** Undefined if the old enumerator still has its value. */
export function enumeratorChange(name: string, old: string, now: string | undefined): Found | undefined {
  if (now === undefined) return found(name, 'removed', `removed, which was ${old}`);
  return old === now ? undefined : found(name, 'renumbered', `renumbered from ${old} to ${now}`);
}

export function enumeratorAdded(name: string, value: string): Found {
  return found(name, 'added', `added as ${value}`);
}

export function compareEnums({ findings, isResized }: Site, types: Both<TypeReport>): void {
  const [olds, news] = types.map(enumeratorsOf);
  const byName = types.every(({ names }) => names !== undefined);
  const valueFinder = (others: readonly Enumerator[]): ((each: Enumerator) => string | undefined) => {
    const valuesByName = new Map(others.map(({ name, value }) => [name, value]));
    const values = new Set(others.map(({ value }) => value));
    const unnamedValues = new Set(others.flatMap(({ name, value }) => (name === null ? [value] : [])));
    return ({ name, value }) => {
      if (name === null || !byName) return values.has(value) ? value : undefined;
      return valuesByName.get(name) ?? (unnamedValues.has(value) ? value : undefined);
    };
  };
  const [valueInOld, valueInNew] = [valueFinder(olds), valueFinder(news)];
  for (const each of olds) {
    const change = enumeratorChange(each.name ?? 'a value', each.value, valueInNew(each));
    if (change !== undefined) addChange(findings, change);
  }
  const added = news.filter((each) => valueInOld(each) === undefined);
  for (const { name, value } of added) addChange(findings, enumeratorAdded(name ?? 'a value', value), false);

  // The first negative enumerator makes a compiler choose a signed type, in which the old values read as they did.
  const [{ scalar: oldSign }, { scalar: newSign }] = types;
  const [hadNegative, hasNegative] = [olds, news].map((list) => list.some(({ value }) => value.startsWith('-')));
  if (oldSign !== newSign && oldSign && newSign && hadNegative === hasNegative && !isResized)
    addChange(findings, found(null, 'retyped', `changed from ${oldSign} to ${newSign}`));
}
