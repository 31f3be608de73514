// Finds for each chosen type of the old version the one that it has become.

import { addTo } from '../../base/add-to';
import { spendHeap } from '../../base/heap';
import type { NamedTypeReport, TypeReport } from '../../output/report-types';
import { type Both, otherClassKey, type Snapshot } from './snapshot';

/** The files of one version, by what they are called in both. */
export type Version = ReadonlyMap<string, Snapshot>;

export interface Located {
  snapshot: Snapshot;
  type: NamedTypeReport;
}

/** A type that was added or removed has only one side. */
export interface Match {
  name: string;
  old?: Located;
  now?: Located;
}

/** The same for all the ways that includes spell the path of one file. */
export function fileOf({ place }: Pick<TypeReport, 'place'>): string {
  const parts: string[] = [];
  for (const part of place?.file.split(/[\\/]/) ?? []) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** A declaration is one type, however many files include it. */
export function identityOf(type: NamedTypeReport): string {
  spendHeap(256);
  return `${type.name} ${fileOf(type)}`;
}

/**
 * A type is looked for in the same file and in what that includes, and then in the other files, since it may have
 * moved. One that has failed in either version has no match.
 */
export function matchTypes([olds, news]: Both<Version>): Match[] {
  const hasFailed = (version: Version, key: string, name: string): boolean =>
    [name, otherClassKey(name)].some((each) => version.get(key)?.failed.has(each));
  let definers: ReturnType<typeof definersIn> | undefined;
  const successorOf = (key: string, type: NamedTypeReport): Located | undefined => {
    const { name } = type;
    const same = news.get(key);
    const inSame = same?.chosenAs(name) ?? same?.named(name);
    if (same !== undefined && inSame !== undefined) return { snapshot: same, type: inSame };
    definers ??= definersIn(news);
    // A file that had a type of its own by that name has not been given this one.
    return [...(definers.get(name) ?? []), ...(definers.get(otherClassKey(name)) ?? [])].find((other) => {
      const earlier = olds.get(other.key)?.chosenAs(name);
      return earlier === undefined || fileOf(earlier) === fileOf(type);
    });
  };

  const matches: Match[] = [];
  const taken = new Set<NamedTypeReport>();
  for (const [key, snapshot] of olds) {
    for (const [name, type] of snapshot.chosen) {
      spendHeap(192);
      const now = successorOf(key, type);
      if (now !== undefined) taken.add(now.type);
      if (now !== undefined || !hasFailed(news, key, name)) matches.push({ name, old: { snapshot, type }, now });
    }
  }
  const takenElsewhere = new Set(news.size > 1 ? Array.from(taken, identityOf) : []);
  for (const [key, snapshot] of news) {
    for (const [name, type] of snapshot.chosen) {
      if (taken.has(type) || takenElsewhere.has(identityOf(type)) || hasFailed(olds, key, name)) continue;
      matches.push({ name, now: { snapshot, type } });
    }
  }
  return matches;
}

/** The types that a file includes from the version's other files, where both of its versions do. */
export function matchIncludedTypes([olds, news]: Both<Version>): Match[] {
  return Array.from(olds).flatMap(([key, old]) => {
    const now = news.get(key);
    return (old.facts.includedTypes ?? []).flatMap((name): Match[] => {
      spendHeap(192);
      const [oldType, newType] = [old.named(name), now?.named(name)];
      return now && oldType && newType
        ? [{ name, old: { snapshot: old, type: oldType }, now: { snapshot: now, type: newType } }]
        : [];
    });
  });
}

function definersIn(version: Version): Map<string, (Located & { key: string })[]> {
  const definers = new Map<string, (Located & { key: string })[]>();
  for (const [key, snapshot] of version) {
    for (const [name, type] of snapshot.chosen) {
      spendHeap(192);
      addTo(definers, name, { key, snapshot, type });
    }
  }
  return definers;
}

/** Makes one worker for each pair of files that types are matched in. */
export function perFilePair<Worker>(make: (snapshots: Both<Snapshot>) => Worker): {
  all: Worker[];
  of(old: Snapshot, now: Snapshot): Worker;
} {
  const byOld = new Map<Snapshot, Map<Snapshot, Worker>>();
  const all: Worker[] = [];
  const of = (old: Snapshot, now: Snapshot): Worker => {
    const byNew = byOld.get(old) ?? new Map<Snapshot, Worker>();
    const worker = byNew.get(now) ?? all[all.push(make([old, now])) - 1];
    byOld.set(old, byNew.set(now, worker));
    return worker;
  };
  return { all, of };
}
