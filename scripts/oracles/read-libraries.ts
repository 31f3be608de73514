// Asks real compilers what each C library's headers declare, and writes the facts to targets/libraries/.
//
//   SYSROOTS=DIR npx tsx scripts/oracles/read-libraries.ts [--check] [LIBRARY]...

import type { Build, LibraryFacts } from '../../src/languages/c/library/facts';
import { CONFIGURATIONS, variantKey } from '../../src/languages/c/library/modes';
import { LIBRARY_ENTRIES } from '../../src/targets/libraries';
import { findBuilds, type RealBuild } from './libraries/builds';
import { SOURCES } from './libraries/catalog';
import { effectOf } from './libraries/effects';
import { Groups } from './libraries/groups';
import { modesOf, variantFacts } from './libraries/variants';
import { mapInParallel, writeData } from './toolchains';

function unreadHeaders(builds: readonly RealBuild[]): Pick<LibraryFacts, 'otherHeaders' | 'rareHeaders'> {
  const each = builds.map(({ real, batches }) => {
    const read = new Set(batches.flat());
    return new Set([...real.files.keys()].filter((name) => !read.has(name)));
  });
  const all = [...new Set(each.flatMap((names) => [...names]))].sort();
  const isEverywhere = (name: string): boolean => each.every((names) => names.has(name));
  return {
    otherHeaders: all.filter(isEverywhere).join(' '),
    rareHeaders: all.filter((name) => !isEverywhere(name)).join(' '),
  };
}

async function readLibrary(id: string): Promise<LibraryFacts> {
  const realBuilds = await findBuilds(id);
  const headers = [...new Set(realBuilds.flatMap(({ batches }) => batches.flat()))].sort();
  const groups = new Groups();
  const builds: Build[] = [];
  let variantCount = 0;
  for (const build of realBuilds) {
    const all = modesOf(id, build);
    const indices = build.batches.flat().map((header) => headers.indexOf(header));
    const variants: Record<string, number> = {};
    for (const [index, facts] of (await mapInParallel(all, (modes) => variantFacts(id, build, modes))).entries()) {
      for (const [fact, own] of facts)
        groups.add(
          fact,
          variantCount,
          own.map((index) => indices[index]),
        );
      variants[variantKey(all[index])] = variantCount++;
    }
    const { entries: targets, real, settings } = build;
    builds.push({ targets, abi: real.abi, headers: groups.headerSets.indexOf(indices), variants, settings });
    console.error(`${id}: ${real.target}, ${builds.length} of ${realBuilds.length}`);
  }
  const { isPartial = false, triedFamilies = 3 } = SOURCES[id];
  const families = new Map([...realBuilds].reverse().map((build) => [build.real.sysroot.family, build]));
  const tried = realBuilds.filter((build) => [...families.values()].includes(build)).slice(0, triedFamilies);
  const effects = await mapInParallel(CONFIGURATIONS[id].settings, async (setting) => [
    setting.key ?? setting.macro,
    await effectOf(setting, tried),
  ]);
  return {
    headers,
    ...unreadHeaders(realBuilds),
    isPartial,
    builds,
    effects: Object.fromEntries(effects),
    ...groups.finish(),
  };
}

async function main(): Promise<void> {
  const wanted = process.argv.slice(2).filter((word) => !word.startsWith('--'));
  for (const id of wanted.length > 0 ? wanted : LIBRARY_ENTRIES.map((entry) => entry.id)) {
    writeData(`libraries/${id}.json`, await readLibrary(id));
  }
}

void main();
