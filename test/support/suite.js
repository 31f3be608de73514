// A uvu suite whose tests can name what they need. A test that lacks it is skipped with the reason,
// and under CI that is a failure.

import { suite as uvuSuite } from 'uvu';

const counts = { passed: 0, failed: 0 };
const skipped = [];

process.on('exit', () => {
  for (const line of skipped) console.log(`skipped: ${line}`);
  console.log(`${counts.passed} passed, ${counts.failed} failed, ${skipped.length} skipped`);
  if (counts.failed > 0 || counts.passed === 0) process.exitCode = 1;
});

export function suite(title) {
  const inner = uvuSuite(title);
  const test = (name, body) =>
    inner(name, async () => {
      counts.failed++;
      await body();
      counts.failed--;
      counts.passed++;
    });
  /** Each need is `{ name, isMet }`. */
  test.needing = (needs, name, body) => {
    const missing = needs.filter(({ isMet }) => !isMet).map((need) => need.name);
    if (missing.length === 0) return test(name, body);
    const reason = `it needs ${missing.join(' and ')}`;
    if (!process.env.CI) return skipped.push(`${title}: ${name}: ${reason}`);
    return test(name, () => {
      throw new Error(`a skip is a failure under CI: ${reason}`);
    });
  };
  test.run = inner.run;
  return test;
}
