// Runs the mutation fuzzer against the built library.
//
//   npm run fuzz -- [LAYOUT-INPUTS [C-INPUTS [SEED [C++-INPUTS]]]]

import { fuzz } from './mutate';

const [layoutCount = 3_000_000, cCount = 300_000, seed = 1, cppCount = 300_000] = process.argv.slice(2).map(Number);
const library: typeof import('../../src') = require('../../dist/node/index.js');

for (const [lang, count] of [
  ['layout', layoutCount],
  ['c', cCount],
  ['c++', cppCount],
] as const) {
  const { accepted, refused } = fuzz(library, lang, seed, count);
  console.log(`${lang}: ${accepted} inputs annotated to themselves, and ${refused} were a LayoutError`);
}
