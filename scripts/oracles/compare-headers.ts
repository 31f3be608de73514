// Reads real system headers through our preprocessor, and compares every type with GCC.
//
//   tsx scripts/oracles/compare-headers.ts [FILTER]     FILTER is matched against `TARGET HEADER`

import { comparableHeaders, compareHeader, HEADER_SUITES } from './headers';
import { mapInParallel } from './toolchains';

async function main(): Promise<void> {
  const filter = new RegExp(process.argv[2] ?? '');
  for (const suite of HEADER_SUITES) {
    const headers = await comparableHeaders(suite, (header) => filter.test(`${suite.target} ${header}`));
    if (headers.length === 0) continue;
    const results = await mapInParallel(headers, (header) => compareHeader(suite, header));
    const problems = results.flatMap((result) => result.problems);
    const total = (key: 'types' | 'numbers'): number => results.reduce((sum, result) => sum + result[key], 0);
    for (const problem of problems) console.log(problem);
    console.log(
      `${suite.target}: ${headers.length} headers, ${total('types')} types, ${total('numbers')} numbers, ${problems.length} problems`,
    );
    if (problems.length > 0) process.exitCode = 1;
  }
}

void main();
