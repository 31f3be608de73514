// Compares random hierarchies of C++ classes with real compilers.
//
//   tsx scripts/oracles/verify-classes.ts COUNT SEED TARGET:COMPILER...
//
// COUNT is for each compiler. `clang` stands for one Clang of each kind of ABI and of class rules.

import * as library from '../../src';
import { cppTarget } from '../../src/targets/cpp';
import { resolveTarget } from '../../src/targets/resolve';
import { compareClasses } from './cpp/compare-classes';
import { mapInParallel, type RealCompiler, realCompilers } from './toolchains';

const BATCH = 1000;
const SHOWN = 3;

function compilersNamed(name: string): RealCompiler[] {
  const all = realCompilers();
  if (name !== 'clang') {
    const { entry, compiler } = resolveTarget({ target: name });
    return all.filter((real) => real.index === entry && real.compiler === compiler);
  }
  const kindOf = ({ label }: RealCompiler): string => {
    const { abi, cpp } = cppTarget(resolveTarget({ target: label }));
    return JSON.stringify([abi, cpp?.classRules]);
  };
  return [
    ...new Map(
      all
        .filter(({ compiler }) => compiler === 'clang')
        .reverse()
        .map((real) => [kindOf(real), real]),
    ).values(),
  ];
}

async function main([count, seed, ...names]: string[]): Promise<void> {
  const total = { agreed: 0, classes: 0, refused: 0, wrong: 0 };
  const compilers = names.flatMap(compilersNamed);
  const jobs = compilers.flatMap((real) =>
    Array.from({ length: Math.ceil(Number(count) / BATCH) }, (_, batch) => ({ real, batch })),
  );
  const wrong = new Map<string, string[]>();
  await mapInParallel([...jobs.entries()], async ([index, { real, batch }]) => {
    const tally = await compareClasses(
      library,
      real,
      Number(seed) * 1e6 + index,
      Math.min(BATCH, Number(count) - batch * BATCH),
    );
    for (const key of ['agreed', 'classes', 'refused'] as const) total[key] += tally[key];
    total.wrong += tally.wrong.length;
    if (tally.wrong.length > 0) wrong.set(real.label, [...(wrong.get(real.label) ?? []), ...tally.wrong]);
  });
  for (const [label, faults] of wrong) {
    console.log(`${label}: ${faults.length} wrong`);
    for (const fault of faults.sort((a, b) => a.length - b.length).slice(0, SHOWN)) console.log(`${fault}\n`);
  }
  console.log(
    `${compilers.length} compilers: ${total.agreed} hierarchies of ${total.classes} classes agree, ${total.wrong} are wrong, and the compiler refuses ${total.refused}`,
  );
  if (total.wrong > 0) process.exitCode = 1;
}

main(process.argv.slice(2));
