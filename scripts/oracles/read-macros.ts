// Asks each compiler in targets/compilers.json for its predefined macros. With --check it only compares.
// macro-groups.json has the macros in groups, and macro-sets.json lists each compiler's groups.

import { grouped } from './grouping';
import { macroSets } from './macro-sets';
import { toolchains, writeData } from './toolchains';

const macrosByOwner = new Map<string, string[]>();
for (const toolchain of toolchains.targets) {
  for (const [compiler, macros] of macroSets(toolchain))
    macrosByOwner.set(
      `${toolchain.names[0]}:${compiler}`,
      Array.from(macros, ([name, rest]) => name + rest),
    );
}
const { groups, sets } = grouped(macrosByOwner);
writeData('macro-groups.json', groups);
writeData('macro-sets.json', sets);
