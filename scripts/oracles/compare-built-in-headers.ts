// Compares the built-in headers' macros with each compiler's, in C17 and C23.
//
//   tsx scripts/oracles/compare-built-in-headers.ts [FILTER]

import { compareBuiltInHeaders } from './built-in-headers';
import { distinctCompilers, mapInParallel } from './toolchains';

async function main(): Promise<void> {
  const filter = new RegExp(process.argv[2] ?? '');
  // MinGW's GCC has no freestanding headers: they bring in its C library.
  const compilers = distinctCompilers().filter(
    ({ label, isOld }) => filter.test(label) && !isOld && !/windows-gnu:gcc/.test(label),
  );
  const counts = await mapInParallel(compilers, async ({ name, compiler, label, cc }) => {
    let count = 0;
    for (const standard of ['gnu17', 'gnu2x']) {
      const { macros, problems } = await compareBuiltInHeaders(name, compiler, cc, standard);
      if (problems.length > 0) console.log(`${label} ${standard}: ${problems.join('; ')}`);
      if (problems.length > 0) process.exitCode = 1;
      count += macros;
    }
    return count;
  });
  console.log(`${compilers.length} compilers, ${counts.reduce((sum, count) => sum + count, 0)} macros`);
}

void main();
