// Holds `diff --breaking` to abidiff on random edits.

import type * as Library from '../../../src';
import { Random } from '../../../src/fuzz/generate/random';
import { abidiffChanges } from './abidiff';
import { randomEdit } from './random-edits';

export interface EditTally {
  /** Both find a break, and both find none. */
  breaks: number;
  passes: number;
  /** By the reason. */
  explained: Map<string, number>;
  /** The cases with no known reason. */
  unexplained: string[];
}

/** By the edit: why only we may object. Nothing excuses a break that only abidiff finds. */
const BEYOND_ABIDIFF: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:remove a field|resize a field|change a \w+|add a parameter|make a field .*|\w+ (?:an|two) enumerators?) in a union$/,
    'abidiff calls any change to a union harmless if its size stays',
  ],
  [/^(?:align|pack) the record/, 'abidiff does not compare alignments'],
  [/^make a field a bit-field/, "abidiff does not compare a bit-field's width"],
];

export function compareEdits(library: typeof Library, seed: number, count: number, isCpp: boolean): EditTally {
  const cases = Array.from({ length: count }, (_, index) => randomEdit(new Random(seed, index), `c${index}_`, isCpp));
  const builds = (['old', 'now'] as const).map((side) => ({
    source: cases.map((each) => each[side]).join('\n'),
    flags: [],
  }));
  const theirs = abidiffChanges(
    builds,
    cases.map(({ root }) => root),
    isCpp,
  );
  const tally: EditTally = { breaks: 0, passes: 0, explained: new Map(), unexplained: [] };
  for (const { edit, old, now, root } of cases) {
    const { changes } = library.diff(old, now, { lang: isCpp ? 'c++' : 'c', type: root, breaking: true });
    const differs = changes.some(({ breaking }) => breaking);
    const report = theirs.get(root);
    if (differs === (report !== undefined)) {
      tally[differs ? 'breaks' : 'passes']++;
      continue;
    }
    const said = report ?? changes.map(({ type, message }) => `${type}: ${message}`).join('\n');
    const [, reason] = (differs ? BEYOND_ABIDIFF : []).find(([edits]) => edits.test(edit)) ?? [];
    if (reason === undefined)
      tally.unexplained.push(`${edit}, only ${differs ? 'we' : 'abidiff'}:\n${old}\n${now}\n${said}`);
    else tally.explained.set(reason, (tally.explained.get(reason) ?? 0) + 1);
  }
  return tally;
}
