// The last lines of a run, and its exit code.

/**
 * Each result is `{ name, outcome }`. An outcome is `passed`, `failed`, `skipped` with a `reason`, or in a quick run
 * `slow` or `heavy`.
 */
export function printSummary(results) {
  const [passed, failed, skipped, slow, heavy] = ['passed', 'failed', 'skipped', 'slow', 'heavy'].map((wanted) =>
    results.filter(({ outcome }) => outcome === wanted),
  );
  for (const { name, reason } of skipped) console.log(`skipped: ${name}: ${reason}`);
  if (slow.length + heavy.length > 0)
    console.log(
      `left to npm test: ${heavy.length} tests that need a compiler, a browser or the whole package, ` +
        `and ${slow.length} slow ones from test/support/quick/slow.js`,
    );
  console.log(`${passed.length} passed, ${failed.length} failed, ${skipped.length} skipped`);
  if (failed.length > 0 || passed.length === 0) process.exitCode = 1;
}
