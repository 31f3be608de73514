import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LINUX } from '../support/library';
import { filesUnder, program, read } from '../support/machine';
import { suite } from '../support/suite';
import { APPS, ON_NODE } from './apps';
import { copyOfSources, npm, projectWith, succeed } from './support';

const test = suite('installed package');

const INPUTS = { 'in/a.layout': 'A = long\n', 'in/b.h': '#include <stdint.h>\ntypedef uint16_t b;\n' };

function checkCommand(cwd, [command, ...args]) {
  succeed(command, [...args, 'batch', 'in', '--target', LINUX], cwd);
  assert.equal(read(cwd, 'layout-out', LINUX, 'a.layout'), 'A = { size: 64, alignment: 64 }long\n');
  assert.match(read(cwd, 'layout-out', LINUX, 'b.h'), /size: 16/);
  succeed(command, [...args, 'bindings', 'in/b.h', '-o', 'b.ts'], cwd);
  assert.match(read(cwd, 'b.ts'), /^class Root /m);
  succeed(command, [...args, 'playground'], cwd);
  assert.match(read(cwd, 'layout-playground.html'), /<title>layout-wasm playground/);
}

const NPX = ['npx', '--no', '--', 'layout-wasm'];

test.needing([npm], 'from npm pack', () => {
  const cwd = projectWith(INPUTS);
  checkCommand(cwd, NPX);
  succeed(process.execPath, ['-e', "require('layout-wasm/report.schema.json')"], cwd);
  const notices = read(cwd, 'node_modules/layout-wasm/dist/NOTICES.txt');
  for (const name of ['@assemblyscript/loader', 'fflate', 'picomatch']) assert.ok(notices.includes(name), name);
  for (const file of filesUnder(join(cwd, 'node_modules/layout-wasm/dist')).filter((name) => !name.endsWith('.cache')))
    assert.doesNotMatch(
      read(cwd, 'node_modules/layout-wasm/dist', file),
      /layout-wasm-test-/,
      `${file} has the builder's path`,
    );
});

test.needing([npm, program('git')], 'from a git URL', () => {
  const copy = copyOfSources();
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  succeed('git', ['init', '-q'], copy);
  succeed('git', ['add', '-A'], copy);
  succeed('git', [...settings.flatMap((setting) => ['-c', setting]), 'commit', '-qm', 'Copy'], copy);
  const cwd = projectWith({ ...INPUTS, ...APPS }, `git+${pathToFileURL(copy).href}`);
  checkCommand(cwd, NPX);
  assert.deepEqual(JSON.parse(succeed(process.execPath, ['imports.mjs'], cwd)), ON_NODE);
});

// .ci/run installs them under these names.
for (const runtime of [
  ['node-20'],
  ['node-newest'],
  ['bun', '--no-install'],
  ['deno', 'run', '--allow-all', '--cached-only'],
]) {
  const [command, ...args] = runtime;
  test.needing([npm, program(command)], `under ${command}`, () => {
    const cwd = projectWith({ ...INPUTS, ...APPS });
    for (const app of ['imports.mjs', 'requires.cjs'])
      assert.deepEqual(JSON.parse(succeed(command, [...args, app], cwd)), ON_NODE);
    checkCommand(cwd, [...runtime, 'node_modules/layout-wasm/dist/node/cli.js']);
  });
}

test.needing([npm], 'import and require, of either entry, give the same objects', () => {
  const script = `const all = [require('layout-wasm'), require('layout-wasm/lite')];
    Promise.all([import('layout-wasm'), import('layout-wasm/lite')]).then((imported) =>
      console.log(new Set([...all, ...imported].flatMap(({ LayoutError, targets }) => [LayoutError, targets])).size))`;
  assert.equal(succeed(process.execPath, ['-e', script], projectWith({})), '2\n');
});

test.run();
