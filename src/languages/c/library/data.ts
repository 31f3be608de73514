// Loads a library's facts when a header is first looked for, and finds those of one target.

import type { Target } from '../../../targets/abi';
import { TARGET_ENTRIES } from '../../../targets/catalog';
import { targetData } from '../../../targets/data';
import type { LibraryEntry } from '../../../targets/libraries';
import { type Build, type Declaration, type Group, HASH_LENGTH, type LibraryFacts, setHas } from './facts';

/** What a system whose headers we have only seen in part surely lacks. */
const OF_OTHER_SYSTEMS = /^(?:(?:linux|asm|bits|gnu|android|avr)\/|win\w*\.h|features\.h)/;

/** A library in one mode. */
export class Variant {
  /** Each group, with the headers that bring it in. */
  private readonly groups = new Map<Group, string>();
  private readonly byHeader: Group[][] = [];
  private byName: Map<string, { declaration: Declaration; group: Group }> | undefined;

  constructor({ groups, variantSets, headerSets }: LibraryFacts, index: number) {
    const isIn = variantSets.map((set) => setHas(set, index));
    for (const group of groups) {
      const { where } = group;
      for (let at = 0; at < where.length; at += 2)
        if (isIn[where[at]]) this.groups.set(group, headerSets[where[at + 1]]);
    }
  }

  has(group: Group): boolean {
    return this.groups.has(group);
  }

  groupsOf(header: number): readonly Group[] {
    this.byHeader[header] ??= [...this.groups].flatMap(([group, headers]) => (setHas(headers, header) ? [group] : []));
    return this.byHeader[header];
  }

  find(name: string): { declaration: Declaration; group: Group } | undefined {
    if (this.byName === undefined) {
      this.byName = new Map();
      for (const group of this.groups.keys())
        for (const declaration of group.types ?? []) this.byName.set(declaration[0], { declaration, group });
    }
    return this.byName.get(name);
  }
}

/** A library for one target. */
export class LibraryBuild {
  private readonly variants = new Map<string, Variant>();
  private readonly indices = new Map<string, number>();

  constructor(
    readonly entry: LibraryEntry,
    readonly facts: LibraryFacts,
    readonly build: Build,
  ) {
    for (const [index, name] of [...facts.headers.entries()].reverse())
      this.indices.set(name, index).set(name.toLowerCase(), index);
  }

  /** Where letter case is ignored, the name is in lower case. */
  indexOf(header: string): number {
    return this.indices.get(header) ?? -1;
  }

  has(header: string): boolean {
    const index = this.indexOf(header);
    return index >= 0 && setHas(this.facts.headerSets[this.build.headers], index);
  }

  /** Whether the real library has a header that we do not. Undefined if that is not known. */
  hasUnread(header: string): boolean | undefined {
    const { otherHeaders, rareHeaders, isPartial } = this.facts;
    const isIn = (list: string): boolean => ` ${list} `.includes(` ${header} `);
    if (isIn(otherHeaders)) return true;
    return isIn(rareHeaders) || (isPartial && !OF_OTHER_SYSTEMS.test(header)) ? undefined : false;
  }

  variant(key: string): Variant {
    const variant = this.variants.get(key) ?? new Variant(this.facts, this.build.variants[key]);
    this.variants.set(key, variant);
    return variant;
  }
}

const builds = new Map<Build, LibraryBuild>();

export function loadLibrary(entry: LibraryEntry, target: Target): LibraryBuild | undefined {
  const facts = targetData<LibraryFacts>(`libraries/${entry.id}`);
  const [name] = TARGET_ENTRIES[target.entry].names;
  const build = facts.builds.find(({ targets }) => targets.includes(name));
  if (build !== undefined && !builds.has(build)) builds.set(build, new LibraryBuild(entry, facts, build));
  return build && builds.get(build);
}

const hashSets = new Map<string, ReadonlySet<string>>();

export function hashSet(hashes: string): ReadonlySet<string> {
  const set = hashSets.get(hashes) ?? new Set(hashes.match(new RegExp(`.{${HASH_LENGTH}}`, 'g')));
  hashSets.set(hashes, set);
  return set;
}
