// Which parts of a record's body must stay in their order, because one declares a name that another uses. It goes by the
// names that the parser has logged, and compares them by their spelling. A name that only looks like a use costs some
// freedom, and one that is missed is found when the edit is read again.

import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import type { LoggedName, NameRole } from '../name-log';

/** What is known of one part. */
export interface PartNames {
  logged: readonly LoggedName[];
  /** The names that are written in it, also in directives and skipped branches. */
  written: readonly string[];
  /** It defines or undefines these. */
  macros: readonly string[];
  /** The types and enumerators that it defines. */
  definitions: readonly string[];
  /** The data members that it declares, with those of its anonymous members. */
  members: readonly string[];
  hasFields: boolean;
}

/** By name: the indices of the parts that declare it. */
type Declarers = Map<string, number[]>;

/** Returns the needs of each part. */
export function needsOf(parts: readonly PartNames[], isCpp: boolean): number[][] {
  spendHeap(parts.length * 1024);
  const needs = parts.map(() => new Set<number>());
  const macros = declarersOf(parts, (part) => part.macros);
  const members = declarersOf(parts, (part) => part.members);
  const tags = declarersOf(parts, (part) => namesAs('new tag', part));
  const definitions = declarersOf(parts, (part) => [
    ...part.definitions,
    ...namesAs('declared', part).filter((name) => !members.has(name)),
  ]);
  /** An earlier use of the name means something else, and must go on doing so if `keepsEarlier`. */
  const link = (user: number, declarers: readonly number[] = [], keepsEarlier: boolean = false): void => {
    spendHeap(declarers.length * 32);
    for (const declarer of declarers) {
      if (declarer < user) needs[user].add(declarer);
      else if (declarer > user && keepsEarlier) needs[declarer].add(user);
    }
  };

  let lastCaller = 0;
  for (const [index, part] of parts.entries()) {
    for (const name of macros.size === 0 ? [] : part.written) link(index, macros.get(name), true);
    for (const { role, name, member = '' } of part.logged) {
      if (role === 'tag' || role === 'used' || role === 'read') link(index, definitions.get(name), isCpp);
      // C++ needs the tag for the name alone. In C, a tag that is first mentioned among parameters is another type.
      if (role === 'used' || role === 'read') link(index, tags.get(name));
      if (role === 'read') link(index, members.get(name));
      if (role === 'read for member') for (const user of members.get(member) ?? []) link(user, members.get(name));
    }
    // Whatever is given the object may read any member that has its value by then.
    const isGivenObject = (name: string): boolean => name === 'this' || definitions.has(name) || members.has(name);
    if (part.hasFields && namesAs('called', part).some(isGivenObject)) {
      for (let earlier = lastCaller; earlier < index; earlier++) if (parts[earlier].hasFields) link(index, [earlier]);
      lastCaller = index;
    }
  }
  return needs.map((set) => [...set]);
}

function namesAs(wanted: NameRole, { logged }: PartNames): string[] {
  return logged.flatMap(({ role, name }) => (role === wanted ? name : []));
}

function declarersOf(parts: readonly PartNames[], namesOf: (part: PartNames) => readonly string[]): Declarers {
  const declarers: Declarers = new Map();
  for (const [index, part] of parts.entries()) for (const name of namesOf(part)) addTo(declarers, name, index);
  return declarers;
}
