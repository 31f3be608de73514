// Gathers the facts of all variants, so that each is stored once.

import { type Declaration, type Group, hashOf, type LibraryFacts } from '../../../src/languages/c/library/facts';
import type { Fact } from './reading';

function hexSet(members: readonly number[]): string {
  const digits = new Array<number>((Math.max(0, ...members) >> 2) + 1).fill(0);
  for (const member of members) digits[member >> 2] |= 1 << (member & 3);
  return String.fromCharCode(...digits.map((digit) => digit + (digit > 9 ? 0x57 : 0x30)));
}

export function hashes(names: Iterable<string>): string {
  return [...new Set([...names].map(hashOf))].sort().join('');
}

class SetTable {
  readonly indices = new Map<string, number>();

  indexOf(members: readonly number[]): number {
    const set = hexSet(members);
    if (!this.indices.has(set)) this.indices.set(set, this.indices.size);
    return this.indices.get(set) ?? 0;
  }
}

export class Groups {
  readonly headerSets = new SetTable();
  /** For each fact as JSON: the variants that have it, by the index of the headers that bring it in. */
  private readonly places = new Map<string, Map<number, number[]>>();

  add(fact: string, variant: number, headers: readonly number[]): void {
    const places = this.places.get(fact) ?? new Map<number, number[]>();
    this.places.set(fact, places);
    const set = this.headerSets.indexOf(headers);
    if (places.get(set)?.push(variant) === undefined) places.set(set, [variant]);
  }

  finish(): Pick<LibraryFacts, 'variantSets' | 'headerSets' | 'groups'> {
    const variantSets = new SetTable();
    const byPlace = new Map<string, Fact[]>();
    for (const [text, places] of this.places) {
      const where = [...places].flatMap(([headers, variants]) => [variantSets.indexOf(variants), headers]).join();
      if (byPlace.get(where)?.push(JSON.parse(text)) === undefined) byPlace.set(where, [JSON.parse(text)]);
    }
    const groups = [...byPlace].map(([where, facts]): Group => {
      const types = facts.flatMap((fact): Declaration[] => ('type' in fact ? [fact.type] : []));
      const includes = facts.flatMap((fact) => ('include' in fact ? fact.include : []));
      return {
        where: where.split(',').map(Number),
        macros: facts.flatMap((fact) => ('macro' in fact ? fact.macro : [])).join('\n') || undefined,
        types: types.length > 0 ? types : undefined,
        includes: includes.length > 0 ? includes : undefined,
        unsure: hashes(facts.flatMap((fact) => ('unsure' in fact ? fact.unsure : []))) || undefined,
      };
    });
    return { variantSets: [...variantSets.indices.keys()], headerSets: [...this.headerSets.indices.keys()], groups };
  }
}
