// With --type, only the errors that bear on the asked types count.

import assert from 'node:assert/strict';
import { LINUX, library } from '../support/library';
import { cli, folderWith } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('--type and errors');

const C =
  'struct part { int i; };\nstruct good { struct part p; };\nstruct bad { lost x; };\nstruct user { struct bad b; };\n';
const STRAY = 'PACK_BEGIN\nstruct first { int i; };\nstruct good { char c; int i; };\n';
const cwd = folderWith({
  'a.h': C,
  'a.hpp': C,
  'a.layout': 'good = struct { p part }\npart = int\nbad = struct { x lost }\nuser = [2]bad',
  'wide.layout': 'good = int\nbad = struct { x u8:9 }\nuser = bad',
  'noted.h': library.annotate(C.replace('lost', 'int'), { lang: 'c', target: LINUX }).replace('int x', 'lost x'),
  'error.h': `#error not for this target\n${C}`,
  'assert.h': `${C}_Static_assert(sizeof(long) == 1, "not for this target");`,
  'lost.h': 'struct PACKED good { int i; };',
  'twice.h': 'struct i { int t; }; struct i { long t; }; struct good { struct i v; };',
  'stray.h': STRAY,
  'stray.hpp': STRAY,
  'plain.h': 'struct good { int i; };',
});

const status = (words) => cli([...words.split(' '), '--target', LINUX], { cwd }).status;

for (const file of ['a.h', 'a.hpp', 'a.layout', 'wide.layout', 'noted.h']) {
  test(`${file}: an error counts only if the type needs it`, () => {
    for (const command of [file, `check ${file}`, `diff ${file} ${file}`])
      assert.deepEqual([command, status(`${command} --type good`), status(`${command} --type user`)], [command, 0, 1]);
  });
}

test('the error is still told, as a warning', () => {
  assert.match(cli(['show', 'a.h', '--type', 'good'], { cwd }).stderr, /a\.h:3:14: warning\[unknown-name\]/);
});

test('an error about the whole input counts, and so does one that may have lost the type', () => {
  for (const words of [
    'error.h',
    'assert.h',
    'twice.h',
    'stray.h',
    'stray.hpp',
    'show lost.h plain.h',
    'check noted.h --fix',
  ])
    assert.deepEqual([words, status(`${words} --type good`)], [words, 1]);
});

test('a function that takes no type still throws for any error', () => {
  for (const call of [library.layout, library.annotate])
    assert.throws(() => call(C, { lang: 'c', type: 'good' }), { code: 'unknown-name' });
});

test.run();
