// Compares the enumerators that belong to no type, as in `enum { LIMIT = 4 };`. A report lists them only as constants.

import { spendHeap } from '../../../base/heap';
import type { ConstantReport, TypeReport } from '../../../output/report-types';
import type { Version } from '../pairing';
import type { Both, Snapshot } from '../snapshot';
import type { Found } from '../wording';
import { enumeratorAdded, enumeratorChange, enumeratorsOf } from './enums';

export interface LooseChanges {
  comparedCount: number;
  /** For each enumerator whose value may be wrong: why. */
  doubts: string[];
  changes: { snapshot: Snapshot; change: Found }[];
}

export function compareLooseEnumerators([olds, news]: Both<Version>): LooseChanges {
  const [oldValues, newValues] = [olds, news].map(valuesByName);
  const result: LooseChanges = { comparedCount: 0, doubts: [], changes: [] };
  for (const [key, snapshot] of olds) {
    for (const { name, value } of looseEnumeratorsOf(snapshot)) {
      const places = newValues.get(name) ?? new Map<string, string>();
      // It may have moved to a file that had none of that name.
      const moved = [...places].find(([other]) => !oldValues.get(name)?.has(other))?.[1];
      const now = places.get(key) ?? news.get(key)?.facts.includedEnumerators?.get(name)?.toString() ?? moved;
      const change = enumeratorChange(name, `${value}`, now);
      if (now !== undefined) result.comparedCount++;
      if (change !== undefined) result.changes.push({ snapshot, change: { ...change, breaking: true } });
    }
  }
  for (const snapshot of news.values()) {
    for (const { name, value } of looseEnumeratorsOf(snapshot))
      if (!oldValues.has(name))
        result.changes.push({ snapshot, change: { ...enumeratorAdded(name, `${value}`), breaking: false } });
  }
  for (const snapshot of [...olds.values(), ...news.values()])
    for (const { name, doubt } of looseEnumeratorsOf(snapshot))
      if (doubt !== undefined) result.doubts.push(`${name} is in doubt: ${doubt}`);
  return result;
}

/** By name, and then by file. */
function valuesByName(version: Version): Map<string, Map<string, string>> {
  const values = new Map<string, Map<string, string>>();
  for (const [key, { report }] of version) {
    for (const { name, value } of report.constants) {
      spendHeap(384);
      values.set(name, (values.get(name) ?? new Map()).set(key, `${value}`));
    }
  }
  return values;
}

/** The layout language's constants are no enumerators unless an enum lists them. */
function looseEnumeratorsOf({ report, facts }: Snapshot): ConstantReport[] {
  if (facts.isLayoutLanguage || report.constants.length === 0) return [];
  // In C++ a constant's name has its scopes, and an enumerator's has none.
  const inTypes = new Map<string, number>();
  const pending: TypeReport[] = [
    ...facts.chosen,
    ...(report.definitions ?? []).filter(({ name }) => name.includes('{...}')),
  ];
  for (let type = pending.pop(); type !== undefined; type = pending.pop()) {
    spendHeap(64);
    for (const { name, value } of enumeratorsOf(type))
      inTypes.set(`${name}=${value}`, (inTypes.get(`${name}=${value}`) ?? 0) + 1);
    for (const part of [type.type, type.element]) if (part !== undefined) pending.push(part);
    for (const field of type.fields ?? []) pending.push(field.type);
  }
  const keyOf = (name: string, value: bigint): string => `${name.replace(/^.*::/, '')}=${value}`;
  const counts = new Map<string, number>();
  for (const { name, value } of report.constants)
    counts.set(keyOf(name, value), (counts.get(keyOf(name, value)) ?? 0) + 1);
  return report.constants.filter(
    ({ name, value, isSystem }) =>
      !isSystem && (counts.get(keyOf(name, value)) ?? 0) > (inTypes.get(keyOf(name, value)) ?? 0),
  );
}
