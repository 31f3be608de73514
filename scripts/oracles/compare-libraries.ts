// Compares the built-in C libraries with their real headers: every type, and every macro's presence and value.
//
//   SYSROOTS=DIR npx tsx scripts/oracles/compare-libraries.ts [--each] [--verbose] [TARGET-PATTERN [FLAG]...]
//
// The headers of a batch are included together or, with --each, one at a time.

import { LIBRARY_ENTRIES } from '../../src/targets/libraries';
import { SOURCES } from './libraries/catalog';
import { compareLibrary } from './libraries/comparison';
import { preprocess } from './libraries/reading';
import { realLibraries } from './libraries/real-library';
import { usableHeaders } from './libraries/visibility';
import { mapInParallel } from './toolchains';

const OWN_FLAGS = ['--each', '--verbose'];

async function main(): Promise<void> {
  const [isEach, isVerbose] = OWN_FLAGS.map((flag) => process.argv.includes(flag));
  const [pattern = '', ...flags] = process.argv.slice(2).filter((word) => !OWN_FLAGS.includes(word));
  const chosen = LIBRARY_ENTRIES.flatMap(({ id }) =>
    realLibraries(id, new RegExp(pattern)).map((real) => ({ id, real })),
  );
  const total = { numbers: 0, leftOut: 0, wrong: 0 };
  await mapInParallel(chosen, async ({ id, real }) => {
    const flagged = { ...real, cc: [...real.cc, ...flags] };
    for (const batch of SOURCES[id].batches) {
      const all = await usableHeaders(flagged, batch.headers);
      const others = isEach ? [...(await preprocess(flagged.cc, all)).macros.keys()] : [];
      for (const headers of isEach ? all.map((header) => [header]) : [all]) {
        if (isEach && (await usableHeaders(flagged, headers)).length === 0) continue;
        const { numbers, leftOut, wrong } = await compareLibrary(real, flags, headers, others);
        const label = `${real.target} ${headers[0]}`;
        if (wrong.length > 0) console.log(`${label}: WRONG ${wrong.length}: ${wrong.slice(0, 20).join('; ')}`);
        if (isVerbose && leftOut.length > 0) console.log(`${label}: left out ${leftOut.length}: ${leftOut.join('; ')}`);
        total.numbers += numbers;
        total.leftOut += leftOut.length;
        total.wrong += wrong.length;
      }
    }
  });
  console.log(
    `${chosen.length} targets: ${total.numbers} facts equal, ${total.leftOut} left out, ${total.wrong} wrong`,
  );
  if (total.wrong > 0) process.exitCode = 1;
}

void main();
