// Compares the C front end with the compilers on random C, once for each ABI record that has a compiler.
//
//   tsx scripts/oracles/verify-c.ts [--folding] [PROGRAMS [FILTER [FIRST-SEED]]]
//
// FILTER is matched against `TARGET:COMPILER`. With --folding the programs are those of random-folding.ts.

import { checkRandomC } from './random-c-check';
import { randomFolding } from './random-folding';
import { distinctCompilers, mapInParallel } from './toolchains';

const LINES_PER_PROGRAM = 400;
const [programs = '4', filter = '', firstSeed = '1'] = process.argv.slice(2).filter((word) => word !== '--folding');
const generate = process.argv.includes('--folding') ? randomFolding : undefined;

async function main(): Promise<void> {
  for (const { name, compiler, label, index, cc, isOld } of distinctCompilers()) {
    if (isOld || !new RegExp(filter).test(label)) continue;
    const seeds = Array.from({ length: Number(programs) }, (_, program) => Number(firstSeed) + index * 1000 + program);
    const results = await mapInParallel(seeds, (seed) =>
      checkRandomC(name, compiler, cc, seed, LINES_PER_PROGRAM, generate),
    );
    const wrong = results.flatMap((result) => result.wrong);
    const refused = results.flatMap((result) => result.refused);
    const agreed = results.reduce((sum, result) => sum + result.agreed, 0);
    console.log(`${label} ${agreed} agreed, ${wrong.length} wrong, ${refused.length} refused by us`);
    const shortest = (list: string[], count: number): string[] =>
      list.sort((a, b) => a.length - b.length).slice(0, count);
    for (const line of shortest(wrong, 6)) console.log(`    wrong: ${line}`);
    for (const line of shortest(refused, 3)) console.log(`    refused: ${line}`);
    if (wrong.length > 0) process.exitCode = 1;
  }
}

void main();
