// Builds dist/: `index.ts [--if-stale] [PART...]`. Without a name it builds every part.

import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { PARTS, type Part } from './parts';
import { ROOT } from './paths';
import { buildStamped, isFresh } from './stamps';

function runSteps({ steps }: Part): void {
  for (const step of steps) {
    const { status } = spawnSync(process.execPath, step, { cwd: ROOT, stdio: 'inherit' });
    if (status !== 0) process.exit(status ?? 1);
  }
}

const { values, positionals } = parseArgs({ options: { 'if-stale': { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !PARTS.some((part) => part.name === name));
if (unknown !== undefined) throw new Error(`the build has no part '${unknown}'`);

for (const part of PARTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
  if (values['if-stale']) {
    if (isFresh(ROOT, part)) continue;
    console.log(`building the ${part.name}`);
  }
  buildStamped(ROOT, part, () => runSteps(part));
}
