// The linter holds the folders to their order. Its rules are patterns, so each is tried on a file that breaks it.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { folderWith, ROOT, read, run } from './support/machine';
import { suite } from './support/suite';

const test = suite('imports');

const LEVELS = [
  ['cli'],
  ['node', 'browser'],
  ['analysis', 'codec', 'fuzz'],
  ['languages', 'output'],
  ['core'],
  ['targets'],
  ['base'],
];
const ROOMS = LEVELS.flat();
const levelOf = (room) => LEVELS.findIndex((level) => level.includes(room));

/** The names of the files that the linter refuses. */
function refused(files) {
  const cwd = folderWith({ ...files, 'biome.json': read(ROOT, 'biome.json') });
  const args = ['lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = run(join(ROOT, 'node_modules/.bin/biome'), args, { cwd });
  return [...new Set(stdout.match(/(?<=^::error .*file=\S*?)(?:src|playground)\/[^,]+/gm))].sort();
}

test('a folder imports only from those below it', () => {
  const files = {};
  const wrong = [];
  for (const from of ROOMS) {
    for (const to of ROOMS.filter((room) => room !== from)) {
      const paths = [`src/${from}/uses-${to}.ts`, `src/${from}/a/b/uses-${to}.ts`];
      files[paths[0]] = `export { x } from '../${to}/x';\n`;
      files[paths[1]] = `export type { X } from '../../../${to}/deep/x';\n`;
      if (levelOf(to) <= levelOf(from) && ![from, to].every((room) => levelOf(room) === levelOf('codec')))
        wrong.push(...paths);
    }
  }
  assert.deepEqual(refused(files), wrong.sort());
});

test('Node stays at the edge, and the playground outside', () => {
  const uses = {
    module: "export { readFileSync } from 'node:fs';\n",
    global: 'export const x = process.pid;\n',
    require: "export const x = require('./x');\n",
    folder: 'export const x = __dirname;\n',
  };
  const files = { 'playground/inner.ts': "export { x } from '../src/base/x';\n" };
  const wrong = Object.keys(files);
  for (const folder of [...ROOMS.map((room) => `src/${room}`), 'playground']) {
    for (const [use, text] of Object.entries(uses)) {
      files[`${folder}/${use}.ts`] = text;
      if (!/node|cli/.test(folder) || use === 'require' || use === 'folder') wrong.push(`${folder}/${use}.ts`);
    }
  }
  assert.deepEqual(refused(files), wrong.sort());
});

test.run();
