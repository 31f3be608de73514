// Sorts a library's targets into builds: those whose headers give the same facts.

import { CONFIGURATIONS } from '../../../src/languages/c/library/modes';
import { splitCommand } from '../../../src/node/compiler';
import { mapInParallel } from '../toolchains';
import { cached } from './cache';
import { SOURCES } from './catalog';
import { preprocess, type Reading, read } from './reading';
import { digest, type RealLibrary, realLibraries } from './real-library';
import { usableHeaders } from './visibility';

export interface RealBuild {
  real: RealLibrary;
  entries: string[];
  /** The headers that it has, for each batch. */
  batches: string[][];
  settings: Record<string, string>;
  /** The first build of its family. */
  reference: RealBuild;
}

type Readable = Pick<RealBuild, 'real' | 'batches'>;

/** Undefined if the compiler refuses the headers with these flags. */
export async function tryBatch(
  { real, batches }: Readable,
  batch: number,
  flags: string,
): Promise<Reading | undefined> {
  const words = splitCommand(flags);
  const attempt = (): Promise<Reading | null> => read(real, words, batches[batch]).catch(() => null);
  return (await cached('facts', [real.cc, words, batches[batch]], attempt)) ?? undefined;
}

/** In a strict mode, some headers miss what they need from others, and are left out. */
export async function readBatch(build: Readable, batch: number, flags: string): Promise<Reading> {
  const { real, batches } = build;
  const words = splitCommand(flags);
  const readUsable = async (): Promise<Reading> =>
    read(real, words, await usableHeaders({ ...real, cc: [...real.cc, ...words] }, batches[batch]));
  return (
    (await tryBatch(build, batch, flags)) ?? cached('facts', ['usable', real.cc, words, batches[batch]], readUsable)
  );
}

export async function findBuilds(id: string): Promise<RealBuild[]> {
  // A family goes by its best-known member, which has the shortest command.
  const reals = realLibraries(id).sort((a, b) => a.cc.length - b.cc.length);
  const each = await mapInParallel(reals, async (real) => {
    const batches: string[][] = [];
    for (const { headers } of SOURCES[id].batches)
      batches.push(await cached('names', [real.cc, headers], () => usableHeaders(real, headers)));
    const { predefined } = await preprocess(real.cc, []);
    const macros = CONFIGURATIONS[id].settings.map(({ macro }) => macro).filter((macro) => predefined.has(macro));
    const settings = Object.fromEntries(macros.map((macro) => [macro, predefined.get(macro) ?? '']));
    const facts: unknown[] = [];
    for (const batch of batches.keys())
      facts.push(Object.values(await readBatch({ real, batches }, batch, '')).map(({ fact }) => fact));
    return { real, batches, settings, identity: digest([real.abi, real.sysroot, batches, settings, facts]) };
  });
  const builds = new Map<string, RealBuild>();
  const references = new Map<string, RealBuild>();
  for (const { identity, ...found } of each) {
    const build = builds.get(identity) ?? ({ ...found, entries: [] as string[] } as RealBuild);
    const family = digest([found.real.sysroot.family, found.batches]);
    if (!references.has(family)) references.set(family, build);
    build.reference = references.get(family) ?? build;
    build.entries.push(found.real.entry);
    builds.set(identity, build);
  }
  return [...builds.values()];
}
