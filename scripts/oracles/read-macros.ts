// Asks each compiler in targets/compilers.json for its predefined macros. With --check it only compares.
// Macros that always come together form a group in macro-groups.json, and macro-sets.json lists each
// compiler's groups.

import { macroSets } from './macro-sets';
import { toolchains, writeData } from './toolchains';

const ownersOfMacro = new Map<string, string[]>();
const sets: Record<string, number[]> = {};
for (const toolchain of toolchains.targets) {
  for (const [compiler, macros] of macroSets(toolchain)) {
    const owner = `${toolchain.names[0]}:${compiler}`;
    sets[owner] = [];
    for (const macro of Array.from(macros, ([name, rest]) => name + rest))
      ownersOfMacro.set(macro, [...(ownersOfMacro.get(macro) ?? []), owner]);
  }
}

const groups = new Map<string, string[]>();
for (const macro of [...ownersOfMacro.keys()].sort()) {
  const owners = ownersOfMacro.get(macro) ?? [];
  const key = owners.join();
  if (!groups.has(key)) for (const owner of owners) sets[owner].push(groups.size);
  groups.set(key, [...(groups.get(key) ?? []), macro]);
}
writeData(
  'macro-groups.json',
  [...groups.values()].map((macros) => macros.join('\n')),
);
writeData('macro-sets.json', Object.fromEntries(Object.entries(sets).map(([owner, list]) => [owner, list.join(' ')])));
