// Compares the C front end with the compilers on random C, once for each ABI record that has a compiler.
//
//   tsx scripts/verify-c.ts [PROGRAMS [FILTER [FIRST-SEED]]]     FILTER is matched against `TARGET:COMPILER`

import { splitCommand } from '../src/fuzz/compiler';
import type { Compiler } from '../src/targets/abi';
import { TARGET_ENTRIES } from '../src/targets/resolve';
import { checkRandomC } from './random-c-check';
import { clangCommand, mapInParallel, toolchains } from './toolchains';

const LINES_PER_PROGRAM = 400;
const [programs = '4', filter = '', firstSeed = '1'] = process.argv.slice(2);

async function main(): Promise<void> {
  const done = new Set<string | undefined>();
  for (const [index, toolchain] of toolchains.targets.entries()) {
    const [name] = toolchain.names;
    const commands: [Compiler, string[]][] = [['clang', clangCommand(toolchain)]];
    if (toolchain.gcc !== undefined) commands.push(['gcc', splitCommand(toolchain.gcc)]);
    for (const [compiler, cc] of commands) {
      const record = TARGET_ENTRIES[index].abis[compiler];
      if (done.has(record) || !new RegExp(filter).test(`${name}:${compiler}`)) continue;
      done.add(record);
      const seeds = Array.from({ length: Number(programs) }, (_, program) => Number(firstSeed) + index * 1000 + program);
      const results = await mapInParallel(seeds, (seed) => checkRandomC(name, compiler, cc, seed, LINES_PER_PROGRAM));
      const wrong = results.flatMap((result) => result.wrong);
      const refused = results.flatMap((result) => result.refused);
      const agreed = results.reduce((sum, result) => sum + result.agreed, 0);
      console.log(`${name}:${compiler} ${agreed} agreed, ${wrong.length} wrong, ${refused.length} refused by us`);
      for (const list of [wrong, refused]) for (const line of list.sort((a, b) => a.length - b.length).slice(0, 6)) console.log(`    ${line}`);
      if (wrong.length > 0) process.exitCode = 1;
    }
  }
}

void main();
