// `npm run test:quick [-- TEXT...]`: the test files, or those whose paths hold a TEXT, shared among a process for each core.

import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { filesUnder, ROOT } from '../machine';
import { printSummary } from '../summary';
import { staleEntries } from './scope';

const MAX_PROCESSES = 8;
/** A test that takes longer belongs in slow.js. */
const LONG_SECONDS = 5;

const WORDS = {
  passed: 'passed',
  failed: 'FAILED',
  skipped: 'skipped',
  slow: 'left out as slow',
  heavy: 'left out for their needs',
};

// Node reads those certificates at each of the hundreds of starts, and no test here uses the network.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, LAYOUT_WASM_TESTS: 'quick' };
const filters = process.argv.slice(2);
const waiting = filesUnder(join(ROOT, 'test'))
  .map((name) => join('test', name))
  .filter((path) => path.endsWith('.test.js') && (filters.length === 0 || filters.some((text) => path.includes(text))));
const results = [];

function record(file, answer) {
  results.push(...answer.results);
  const count = (wanted) => answer.results.filter(({ outcome }) => outcome === wanted).length;
  if (count('failed') > 0) console.log(answer.output);
  const counts = Object.entries(WORDS).flatMap(([outcome, words]) =>
    count(outcome) > 0 ? `${count(outcome)} ${words}` : [],
  );
  console.log(`${file}: ${counts.join(', ')}`);
}

/** Gives files to one process until none is left. If the process dies, its file has failed and another takes over. */
function startWorker() {
  let file;
  const worker = fork(join(__dirname, 'worker.js'), { cwd: ROOT, env });
  const next = () => {
    file = waiting.shift();
    if (file === undefined) worker.disconnect();
    else worker.send(join(ROOT, file));
  };
  worker.on('message', (answer) => {
    record(file, answer);
    next();
  });
  worker.on('exit', (status, signal) => {
    if (file === undefined) return;
    record(file, { output: `its process ended with ${signal ?? status}`, results: [{ outcome: 'failed' }] });
    startWorker();
  });
  next();
}

process.on('exit', () => {
  console.log();
  for (const { name, seconds } of results.filter((result) => result.seconds > LONG_SECONDS))
    console.log(`took ${Math.round(seconds)} s, so it may belong in test/support/quick/slow.js: ${name}`);
  for (const name of staleEntries(results, filters.length === 0)) {
    console.log(`FAILED: no test matches this entry of test/support/quick/slow.js: ${name}`);
    results.push({ name, outcome: 'failed' });
  }
  printSummary(results);
});

for (let count = Math.min(availableParallelism(), MAX_PROCESSES, waiting.length); count > 0; count--) startWorker();
