// Asks GCC and Clang what their flags do, and writes targets/flags.json (the flags of every target) and
// targets/processors.json (those of one kind of processor). With --check it only compares. It runs the compilers
// some 20,000 times: `--cache DIR` keeps their answers, and `common`, `x86`, `arm` and so on ask for only those parts.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RuleTables } from '../../src/targets/compiler-flags/rules';
import recorded from '../../targets/processors.json';
import { COMMON, FAMILIES, type Family } from './flags/families';
import { survey } from './flags/survey';
import { writeData } from './toolchains';

async function tablesOf(family: Family): Promise<RuleTables> {
  return { gcc: await survey('gcc', family), clang: await survey('clang', family) };
}

async function main(): Promise<void> {
  // Some flags make a compiler write files.
  const scratch = mkdtempSync(join(tmpdir(), 'layout-wasm-'));
  process.chdir(scratch);
  const named = process.argv.filter((word) => word === 'common' || word in FAMILIES);
  const processors: Record<string, RuleTables> = { ...recorded };
  for (const name of named.length > 0 ? named : ['common', ...Object.keys(FAMILIES)]) {
    if (name === 'common') writeData('flags.json', await tablesOf(COMMON));
    else writeData('processors.json', Object.assign(processors, { [name]: await tablesOf(FAMILIES[name]) }));
    console.log(`${name}: done`);
  }
  rmSync(scratch, { recursive: true });
}

void main();
