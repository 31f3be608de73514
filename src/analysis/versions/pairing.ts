// Finds for each chosen type of the old version the one that it has become.

import { addTo } from '../../base/add-to';
import { spendHeap } from '../../base/heap';
import type { NamedTypeReport, TypeReport } from '../../output/report-types';
import { type Both, type Snapshot, twinOf } from './snapshot';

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
export function fileOf({ place }: TypeReport): string {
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
    [name, twinOf(name)].some((each) => version.get(key)?.failed.has(each));
  let definers: ReturnType<typeof definersIn> | undefined;
  const successorOf = (key: string, type: NamedTypeReport): Located | undefined => {
    const { name } = type;
    const same = news.get(key);
    const inSame = same?.chosenAs(name) ?? same?.named(name);
    if (same !== undefined && inSame !== undefined) return { snapshot: same, type: inSame };
    definers ??= definersIn(news);
    // A file that had a type of its own by that name has not been given this one.
    return [...(definers.get(name) ?? []), ...(definers.get(twinOf(name)) ?? [])].find((other) => {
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
