// npx tsx scripts/oracles/verify-codec.ts [COUNT [SEED [PATTERN]]]
// Holds codecs to so many random values, shared among the compilers that are installed and whose labels match.

import { spawnSync } from 'node:child_process';
import { TARGET_ENTRIES } from '../../src/targets/catalog';
import { floatFormatOfLongDouble } from '../../src/targets/float-formats';
import { resolveTarget } from '../../src/targets/resolve';
import { compileSamples, faultsOf } from './codec/compare';
import { factsOf } from './codec/compiler-facts';
import { mapInParallel, type RealCompiler, realCompilers } from './toolchains';

const BATCH = 250;

/** One for each way to store values. PTX is left out, since its output is a listing. */
function distinct(pattern: RegExp): RealCompiler[] {
  const byKey = new Map<string, RealCompiler>();
  for (const each of realCompilers()) {
    if (!pattern.test(each.label) || each.name.startsWith('nvptx')) continue;
    const target = resolveTarget({ target: each.label });
    const key = `${TARGET_ENTRIES[each.index].abis[each.compiler]} ${target.byteOrder} ${floatFormatOfLongDouble(target)}`;
    if (!byKey.has(key) && spawnSync(each.cc[0], ['--version']).status === 0) byKey.set(key, each);
  }
  return [...byKey.values()];
}

async function main(): Promise<void> {
  const [count = '10000', seed = '1', pattern = ''] = process.argv.slice(2);
  const compilers = distinct(new RegExp(pattern));
  const total = { agreed: 0, wrong: 0, refused: 0, inDoubt: 0 };
  await mapInParallel(compilers, async ({ label, cc, index }) => {
    const facts = await factsOf(cc);
    const own = { agreed: 0, wrong: 0, refused: 0, inDoubt: 0 };
    for (let left = Math.ceil(Number(count) / compilers.length); left > 0; left -= BATCH) {
      const { compiled, refused } = await compileSamples(
        cc,
        facts,
        Number(seed) * 1e9 + index * 1e6 + left,
        Math.min(left, BATCH),
      );
      own.refused += refused;
      for (const sample of compiled) {
        const faults = faultsOf(sample, label);
        own[faults === undefined ? 'inDoubt' : faults.length === 0 ? 'agreed' : 'wrong']++;
        if (faults?.length && own.wrong <= 3) console.log(`${faults[0]}\n`);
      }
    }
    console.log(label, JSON.stringify(own));
    for (const key of ['agreed', 'wrong', 'refused', 'inDoubt'] as const) total[key] += own[key];
  });
  console.log(`${compilers.length} compilers`, JSON.stringify(total));
  if (total.wrong > 0 || total.agreed === 0) process.exitCode = 1;
}

void main();
