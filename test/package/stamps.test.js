// `npm run test:quick` builds a part only if it is stale.

import assert from 'node:assert/strict';
import { renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PARTS } from '../../scripts/build/parts';
import { buildStamped, isFresh } from '../../scripts/build/stamps';
import { filesUnder, folderWith, ROOT, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('stale builds');
const PART = { name: 'part', inputs: ['src', 'config.json'], outputs: ['dist/out'] };

/** Whether the part is still fresh after a change, which gets a function from a name to its path. */
function isFreshAfter(change, duringBuild = () => {}) {
  const root = folderWith({ 'src/deep/a.ts': 'a', 'src/b.ts': 'b', 'config.json': '1', 'dist/out/a.js': '' });
  const path = (name) => join(root, name);
  assert.equal(isFresh(root, PART), false);
  buildStamped(root, PART, () => {
    writeFileSync(path('dist/out/a.js'), 'built');
    duringBuild(path);
  });
  change(path);
  return isFresh(root, PART);
}

test('a new time, another file or a code cache needs no build', () => {
  assert.ok(isFreshAfter((path) => utimesSync(path('src/b.ts'), 1, 1)));
  assert.ok(isFreshAfter((path) => writeFileSync(path('README.md'), 'text')));
  assert.ok(isFreshAfter((path) => writeFileSync(path('dist/out/a.js.cache'), 'bytecode')));
});

test('any change to an input or an output needs one', () => {
  for (const change of [
    (path) => writeFileSync(path('src/deep/a.ts'), 'A'),
    (path) => writeFileSync(path('config.json'), '2'),
    (path) => writeFileSync(path('src/new.ts'), ''),
    (path) => renameSync(path('src/b.ts'), path('src/c.ts')),
    (path) => rmSync(path('src/b.ts')),
    (path) => writeFileSync(path('dist/out/a.js'), 'other'),
    (path) => rmSync(path('dist/out'), { recursive: true }),
  ])
    assert.equal(isFreshAfter(change), false, `${change}`);
});

test('so does an input that was saved during the build', () => {
  const save = (path) => writeFileSync(path('src/b.ts'), 'B');
  assert.equal(
    isFreshAfter(() => {}, save),
    false,
  );
});

test("what a part's sources import is among its inputs", () => {
  for (const { name, inputs } of PARTS) {
    const folders = inputs.filter((input) => /^[a-z/]+$/.test(input));
    const sources = folders.flatMap((folder) => filesUnder(join(ROOT, folder)).map((file) => join(ROOT, folder, file)));
    const imported = sources
      .filter((file) => file.endsWith('.ts'))
      .flatMap((file) =>
        Array.from(read(file).matchAll(/ from '(\.\.\/[^']+)';/g), ([, path]) => join(dirname(file), path)),
      );
    const isInput = (path) => inputs.some((input) => !relative(join(ROOT, input), path).startsWith('..'));
    assert.ok(imported.length > 0);
    assert.deepEqual([name, imported.filter((path) => !isInput(path))], [name, []]);
  }
});

test.run();
