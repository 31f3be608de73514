// The facts of one build in one mode, each with the headers that bring it in.

import { INERT, YIELDS } from '../../../src/c/library/facts';
import { type Axis, CONFIGURATIONS, type Mode } from '../../../src/c/library/modes';
import { splitCommand } from '../../../src/fuzz/compiler';
import { ABIS } from '../../../src/targets/resolve';
import { type RealBuild, readBatch } from './builds';
import { cached } from './cache';
import { SOURCES } from './catalog';
import type { Entry, Fact } from './reading';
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
function headersByFile({ files }: Entry, visibility: Visibility): readonly number[] {
  return visibility.files[files.find((file) => Object.hasOwn(visibility.files, file)) ?? ''] ?? [];
}

export const disagreements = new Set<string>();

/** For a macro that a header by itself defines in another way than all the headers together. */
function withoutValue(key: string, written: string): Fact {
  return { macro: `${YIELDS}${key.slice(1)}${written === '=()' ? '()' : ''} ${INERT}` };
}

/** By each fact as JSON. */
export async function variantFacts(id: string, build: RealBuild, modes: Modes): Promise<Map<string, Set<string>>> {
  const { axes } = CONFIGURATIONS[id];
  const { batches, perhaps } = SOURCES[id];
  const placed = new Map<string, Set<string>>();
  const place = (fact: Fact, headers: readonly string[]): void => {
    const text = JSON.stringify(fact);
    if (headers.length > 0) placed.set(text, new Set([...(placed.get(text) ?? []), ...headers]));
  };
  const readings = async (
    of: RealBuild,
    batch: number,
    ...more: (readonly string[] | undefined)[]
  ): Promise<Map<string, Entry>> => {
    const own = await readBatch(of, batch, flagsOf(axes, modes, batches[batch].factAxes, ...more));
    const first = batch === 0 ? own : await readBatch(of, 0, flagsOf(axes, modes, batches[0].factAxes, ...more));
    const isShared = (key: string): boolean => Object.hasOwn(first, key) && first[key].written === own[key].written;
    return new Map(
      Object.keys(own).map((key) => [key, isShared(key) ? { ...first[key], files: own[key].files } : own[key]]),
    );
  };
  for (const [batch, { nameAxes }] of batches.entries()) {
    const visibility = await visibilityOf(build.reference, batch, flagsOf(axes, modes, nameAxes));
    const reference = await readings(build.reference, batch, nameAxes);
    const named = (indices: readonly number[]): string[] => indices.map((index) => build.batches[batch][index]);
    for (const [key, entry] of await readings(build, batch)) {
      if (!Object.hasOwn(visibility.names, key)) {
        if (!reference.has(key) || nameAxes?.includes('WIN32_LEAN_AND_MEAN') !== true)
          place(entry.fact, named(headersByFile(entry, visibility)));
        continue;
      }
      const expected = reference.get(key)?.written;
      for (const [written, indices] of Object.entries(visibility.names[key])) {
        const agrees = expected === undefined || written === `=${expected}`;
        if (!agrees) disagreements.add(`${key} is ${expected}, and ${written} in ${named(indices)[0]}`);
        place(agrees ? entry.fact : withoutValue(key, written), named(indices));
      }
    }
  }
  if (perhaps !== undefined) {
    const { names } = await visibilityOf(build.reference, 0, flagsOf(axes, modes, batches[0].nameAxes));
    const headers = Object.values(names[`#${perhaps.besides}`]).flatMap((indices) =>
      indices.map((at) => build.batches[0][at]),
    );
    const paths = [...build.real.files].filter(([name]) => perhaps.files.test(name));
    for (const [, path] of paths)
      for (const [, name] of textOfFile(path).matchAll(/^\s*#\s*define\s+([A-Z]\w*)/gm))
        place({ unsure: `#${name}` }, headers);
  }
  return placed;
}
