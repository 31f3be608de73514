// A uvu suite whose tests can name what they need. A test that lacks it is skipped with the reason,
// and under CI that is a failure.

import { suite as uvuSuite } from 'uvu';
import { isQuick, reasonToLeaveOut } from './quick/scope';
import { printSummary } from './summary';

export const results = [];

// A quick run sums up the results of all its processes.
if (!isQuick) process.on('exit', () => printSummary(results));

export function suite(title) {
  const inner = uvuSuite(title);
  const add = (name, body) =>
    inner(name, async () => {
      const result = { name: `${title}: ${name}`, outcome: 'failed' };
      const start = performance.now();
      results.push(result);
      await body();
      Object.assign(result, { outcome: 'passed', seconds: (performance.now() - start) / 1000 });
    });
  const test = (name, body) => test.needing([], name, body);
  /** Each need is `{ name, isMet }`, and has `isHeavy` if it is too much for a quick run. */
  test.needing = (needs, name, body) => {
    const leftOut = isQuick ? reasonToLeaveOut(title, name, needs) : undefined;
    if (leftOut !== undefined) return results.push({ name: `${title}: ${name}`, outcome: leftOut });
    const missing = needs.filter(({ isMet }) => !isMet).map((need) => need.name);
    if (missing.length === 0) return add(name, body);
    const reason = `it needs ${missing.join(' and ')}`;
    if (!process.env.CI) return results.push({ name: `${title}: ${name}`, outcome: 'skipped', reason });
    return add(name, () => {
      throw new Error(`a skip is a failure under CI: ${reason}`);
    });
  };
  test.run = inner.run;
  return test;
}
