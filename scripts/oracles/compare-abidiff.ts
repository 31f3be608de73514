// Holds `diff --breaking` to abidiff, of libabigail, on this machine's target.
//
//   tsx scripts/oracles/compare-abidiff.ts edits COUNT SEED      random edits: COUNT in C, and as many in C++
//   tsx scripts/oracles/compare-abidiff.ts releases [NAME...]    two releases of each project, from its clone in $PROJECTS
//
// It prints each case in which the two disagree, and exits 1 if one has no known reason.

import { join } from 'node:path';
import * as library from '../../src';
import { compareEdits } from './abidiff/compare-edits';
import { compareReleases, RELEASES } from './abidiff/compare-releases';

const BATCH = 500;

function edits(count: number, seed: number): void {
  const total = { breaks: 0, passes: 0, unexplained: 0 };
  const reasons = new Map<string, number>();
  for (let done = 0; done < count; done += BATCH) {
    for (const isCpp of [false, true]) {
      const tally = compareEdits(library, seed * 1e6 + done + Number(isCpp), Math.min(BATCH, count - done), isCpp);
      total.breaks += tally.breaks;
      total.passes += tally.passes;
      total.unexplained += tally.unexplained.length;
      for (const [reason, times] of tally.explained) reasons.set(reason, (reasons.get(reason) ?? 0) + times);
      for (const each of tally.unexplained) console.log(`${each}\n`);
    }
  }
  console.log(`both find ${total.breaks} breaks and pass ${total.passes} edits; ${total.unexplained} are unexplained`);
  for (const [reason, times] of reasons) console.log(`${times} breaks are ours alone: ${reason}`);
  if (total.unexplained > 0) process.exitCode = 1;
}

function releases(names: readonly string[]): void {
  for (const each of RELEASES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const tally = compareReleases(library, each, join(process.env.PROJECTS ?? '.', each.name));
    const { breaks, passes, onlyOurs, onlyAbidiff } = tally;
    for (const [type, said] of onlyOurs) console.log(`only we: ${type}\n${said}\n`);
    for (const [type, said] of onlyAbidiff) console.log(`only abidiff: ${type}\n${each.explained?.[type] ?? said}\n`);
    if (onlyOurs.size > 0 || [...onlyAbidiff.keys()].some((type) => each.explained?.[type] === undefined))
      process.exitCode = 1;
    const counts = `${breaks} types break and ${passes} pass for both, ${onlyOurs.size} break only for us, and ${onlyAbidiff.size} only for abidiff`;
    console.log(`${each.name} ${each.tags.join(' to ')}: ${counts}`);
  }
}

const [what, ...rest] = process.argv.slice(2);
if (what === 'edits') edits(Number(rest[0]), Number(rest[1]));
else releases(rest);
