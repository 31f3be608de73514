// The comparison of real projects must notice each way in which we could be wrong.

import * as assert from 'uvu/assert';
import { findPlatform } from '../../../scripts/oracles/projects/platforms';
import { tryProject } from '../../../scripts/oracles/projects/trial';
import { folderWith, program } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('trials of projects');
const needs = [program('aarch64-linux-gnu-gcc')];

/** Only the compiler is given `THEIRS`, which stands for any macro that we get wrong. */
async function tryHeader(text) {
  const saved = process.env.PROJECTS;
  process.env.PROJECTS = folderWith({ 'sample/sample.h': text });
  const platform = findPlatform('glibc64');
  const project = { name: 'sample', repositories: ['ours/sample'], folders: ['.'], headers: ['sample.h'] };
  try {
    return await tryProject(project, { ...platform, cc: [...platform.cc, '-DTHEIRS'] }, { scratch: folderWith() });
  } finally {
    if (saved === undefined) delete process.env.PROJECTS;
    else process.env.PROJECTS = saved;
  }
}

function either(theirs, ours) {
  return `#ifdef THEIRS\n${theirs}\n#else\n${ours}\n#endif\n`;
}

test.needing(needs, 'equal layouts pass', async () => {
  const trial = await tryHeader('enum { A = -1 }; struct s { int a : 3; struct { long b[2]; } c[2]; char d[]; };');
  assert.equal([trial.status, trial.wrong, trial.unchecked], [0, [], []]);
  assert.is(trial.numbers, 11);
});

for (const [what, theirs, ours, message] of [
  ['a size', 'typedef long t;', 'typedef int t;', 'the size of t is 64 bits, and we say 32'],
  ['an alignment', 'typedef char t[4];', 'typedef int t;', 'the alignment of t is 8 bits, and we say 32'],
  [
    'an offset',
    'struct s { struct { int a, b; } c; };',
    'struct s { struct { int b, a; } c; };',
    'offset of struct s.c.b',
  ],
  ['a width', 'struct s { int a : 3; };', 'struct s { int a : 4; };', 'field size of struct s.a is 3 bits'],
  ['a constant', 'enum { A = 1 };', 'enum { A = 2 };', 'the value 2 of A is wrong'],
  ['a missing type', 'typedef int t;', '', 't is missing'],
  ['a missing member', 'struct s { int a; char b, c; };', 'struct s { int a; char b; };', 'struct s.c is missing'],
  ['an extra member', 'struct s { int a; char b; };', 'struct s { int a; char b, c; };', "no member named 'c'"],
  ['an extra type', '', 'typedef struct { int a; } t;', "'t' undeclared"],
]) {
  test.needing(needs, `${what} is noticed`, async () => {
    const { status, wrong } = await tryHeader(either(theirs, ours));
    assert.is(status, 0);
    assert.match(wrong.join('\n'), message);
  });
}

test.needing(needs, 'a header that the compiler refuses is not counted, and one that only we refuse is', async () => {
  assert.is((await tryHeader(either('#error no', ''))).accepted, false);
  assert.is((await tryHeader(either('struct s { unknown a; };', ''))).accepted, false);
  assert.is((await tryHeader(either('', 'struct s { unknown a; };'))).status, 1);
});

test.run();
