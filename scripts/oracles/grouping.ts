// Shrinks lists of facts that overlap: facts that always come together form a group.

/** Each set lists the groups of one owner, with spaces between. A group has a fact on each line. */
export function grouped(factsByOwner: ReadonlyMap<string, readonly string[]>): {
  groups: string[];
  sets: Record<string, string>;
} {
  const ownersOfFact = new Map<string, string[]>();
  const sets = new Map<string, number[]>();
  for (const [owner, facts] of factsByOwner) {
    sets.set(owner, []);
    for (const fact of facts) ownersOfFact.set(fact, [...(ownersOfFact.get(fact) ?? []), owner]);
  }
  const groups = new Map<string, string[]>();
  for (const fact of [...ownersOfFact.keys()].sort()) {
    const owners = ownersOfFact.get(fact) ?? [];
    const key = owners.join();
    if (!groups.has(key)) for (const owner of owners) sets.get(owner)?.push(groups.size);
    groups.set(key, [...(groups.get(key) ?? []), fact]);
  }
  return {
    groups: [...groups.values()].map((facts) => facts.join('\n')),
    sets: Object.fromEntries(Array.from(sets, ([owner, list]) => [owner, list.join(' ')])),
  };
}
