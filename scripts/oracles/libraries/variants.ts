// The facts of one build in one mode, each with the headers that bring it in.

import { splitType, type TypeFact } from '../../../src/languages/c/library/facts';
import { type Axis, CONFIGURATIONS, type Mode } from '../../../src/languages/c/library/modes';
import { splitCommand } from '../../../src/node/compiler';
import { ABIS } from '../../../src/targets/catalog';
import { type RealBuild, readBatch, tryBatch } from './builds';
import { cached } from './cache';
import { SOURCES } from './catalog';
import type { Entry, Fact, Reading } from './reading';
import { textOfFile } from './real-library';
import { readVisibility, type Visibility } from './visibility';

/** A mode for each axis, or undefined for its default. */
export type Modes = readonly (Mode | undefined)[];

export function modesOf(id: string, { real }: RealBuild): Modes[] {
  let all: Modes[] = [[]];
  for (const { modes } of CONFIGURATIONS[id].axes) {
    const choices = [undefined, ...modes.filter(({ isFor }) => isFor?.(ABIS[real.abi]) ?? true)];
    all = all.flatMap((earlier) => choices.map((mode) => [...earlier, mode]));
  }
  return all;
}

function flagsOf(axes: readonly Axis[], modes: Modes, ...wanted: (readonly string[] | undefined)[]): string {
  const isWanted = (axis: Axis): boolean => wanted.every((names) => names?.includes(axis.name) ?? true);
  return modes.flatMap((mode, index) => (mode !== undefined && isWanted(axes[index]) ? mode.flags : [])).join(' ');
}

function visibilityOf({ real, batches }: RealBuild, batch: number, flags: string): Promise<Visibility> {
  const words = splitCommand(flags);
  return cached('names', [real.cc, words, batches[batch]], () => readVisibility(real, words, batches[batch]));
}

/** A name that the family's reference lacks goes with the others of its file. */
function headersByFile({ files }: Entry, visibility: Visibility, headers: readonly string[]): readonly number[] {
  for (const file of files) {
    if (Object.hasOwn(visibility.files, file)) return visibility.files[file];
    if (headers.includes(file)) return [headers.indexOf(file)];
  }
  return [];
}

/** For a name that a header by itself has in another way than all the headers together. */
async function entryAlone(
  { real }: RealBuild,
  header: string,
  key: string,
  written: string,
  flags: string,
): Promise<Entry | undefined> {
  const alone = { real, batches: [[header]] };
  const usual = (await tryBatch(alone, 0, ''))?.[key];
  return `=${usual?.written}` === written ? usual : (await tryBatch(alone, 0, flags))?.[key];
}

/** Where a later batch has a name of the first one, the first one's fact serves. */
async function readEntries(
  id: string,
  build: RealBuild,
  batch: number,
  modes: Modes,
  only?: readonly string[],
): Promise<Reading> {
  const read = (index: number): Promise<Reading> =>
    readBatch(build, index, flagsOf(CONFIGURATIONS[id].axes, modes, SOURCES[id].batches[index].factAxes, only));
  const own = await read(batch);
  if (batch === 0 || SOURCES[id].batches[batch].factAxes?.length === 0) return own;
  const shared = Object.entries(await read(0)).filter(
    ([key, { written }]) => Object.hasOwn(own, key) && own[key].written === written,
  );
  return { ...own, ...Object.fromEntries(shared.map(([key, { fact }]) => [key, { ...own[key], fact }])) };
}

/** The types that need one that was left out. */
function brokenTypes(entries: Reading, { names }: Visibility): Set<string> {
  const broken = new Set(
    Object.keys(names).filter((key) => /^(?!#|__m\d|atomic_|max_align_t)/.test(key) && !Object.hasOwn(entries, key)),
  );
  const isBroken = (type: TypeFact): boolean => {
    if (typeof type !== 'string') return 'members' in type[0] && type[0].members.some(([, member]) => isBroken(member));
    const { name, derivations } = splitType(type);
    return broken.has(name) && !(name.includes(' ') && derivations.startsWith('*'));
  };
  for (let size = 0; size < broken.size; ) {
    size = broken.size;
    for (const [key, { fact }] of Object.entries(entries))
      if ('type' in fact && isBroken(fact.type[1])) broken.add(key);
  }
  return broken;
}

/** The names that some headers may have, and we cannot know. */
function perhapsFacts({ real }: RealBuild, files: RegExp): Fact[] {
  const texts = [...real.files].flatMap(([name, path]) => (files.test(name) ? textOfFile(path) : []));
  const names = texts.flatMap((text) => Array.from(text.matchAll(/^\s*#\s*define\s+([A-Z]\w*)/gm), ([, name]) => name));
  return [...new Set(names)].map((name) => ({ unsure: `#${name}` }));
}

/** For each fact as JSON: its headers, as indices into all those of the build. */
export async function variantFacts(id: string, build: RealBuild, modes: Modes): Promise<Map<string, number[]>> {
  const { axes } = CONFIGURATIONS[id];
  const { batches, perhaps } = SOURCES[id];
  const placed = new Map<string, number[]>();
  for (const [batch, { nameAxes, factAxes, hasExtras }] of batches.entries()) {
    const first = build.batches.slice(0, batch).flat().length;
    const place = (fact: Fact | undefined, headers: readonly number[]): void => {
      if (fact === undefined || headers.length === 0) return;
      const text = JSON.stringify(fact);
      placed.set(text, (placed.get(text) ?? []).concat(headers.map((index) => first + index)));
    };
    const visibility = await visibilityOf(build.reference, batch, flagsOf(axes, modes, nameAxes));
    const reference = await readEntries(id, build.reference, batch, modes, nameAxes);
    const entries = await readEntries(id, build, batch, modes);
    const usual = await visibilityOf(build.reference, batch, '');
    const broken = hasExtras ? brokenTypes(entries, visibility) : new Set();
    for (const [key, entry] of Object.entries(entries)) {
      const isHidden = hasExtras && Object.hasOwn(usual.names, key);
      if (!Object.hasOwn(visibility.names, key) && !isHidden && !broken.has(key))
        place(entry.fact, headersByFile(entry, visibility, build.batches[batch]));
    }
    for (const [key, ways] of Object.entries(visibility.names)) {
      for (const [written, headers] of Object.entries(ways)) {
        const expected = Object.hasOwn(reference, key) ? reference[key].written : undefined;
        if (expected !== undefined && `=${expected}` !== written) {
          const flags = flagsOf(axes, modes, factAxes);
          // A header that does not compile by itself is only ever used with the others.
          const entry =
            (await entryAlone(build, build.batches[batch][headers[0]], key, written, flags)) ?? entries[key];
          place(entry?.fact, headers);
        } else if (Object.hasOwn(entries, key) && !broken.has(key)) place(entries[key].fact, headers);
      }
    }
    if (perhaps === undefined || batch > 0) continue;
    const headers = Object.values(visibility.names[`#${perhaps.besides}`]).flat();
    for (const fact of perhapsFacts(build, perhaps.files)) place(fact, headers);
  }
  return placed;
}
