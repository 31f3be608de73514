// Each version reads its own files: from its folder, from a git revision, or from a report that was saved.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LINUX, library } from '../../support/library';
import { cli, filesUnder, folderWith, program, ROOT, read, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('the files of two versions');

const HOLDER = '#include <inner.h>\nstruct s { struct inner m; };\n';
const inner = (type) => `struct inner { ${type} a; };\n`;
const GROWN = /size changed from 1 to 8 bytes/;

const diffIn =
  (cwd) =>
  (words, options = {}) =>
    cli(['diff', ...words.split(' '), ...(/--target|\.json|--compile/.test(words) ? [] : ['--target', LINUX])], {
      cwd,
      ...options,
    });

function twoTrees(more = {}) {
  const files = {
    'old/src/a.h': HOLDER,
    'old/inc/inner.h': inner('char'),
    'new/src/a.h': HOLDER,
    'new/inc/inner.h': inner('long'),
  };
  return folderWith({ ...files, ...more });
}

function assertGrown({ status, stdout, stderr }) {
  assert.equal(status, 1, stderr);
  assert.match(stdout, GROWN);
  assert.doesNotMatch(stderr, /error/);
}

test("a folder under either root is each version's own, however it is named", () => {
  const cwd = twoTrees({ flags: '-Inew/inc' });
  for (const flags of [
    '-I new/inc',
    '-Iold/inc',
    `-isystem ${cwd}/new/inc`,
    '-I old/inc -I new/inc',
    '@flags',
    '-Wp,-Inew/inc',
  ])
    assertGrown(diffIn(cwd)(`old/src/a.h new/src/a.h ${flags}`));
  assertGrown(diffIn(join(cwd, 'new/src'))('../../old/src/a.h a.h -I ../inc'));
  const [oldFileName, fileName] = ['old', 'new'].map((side) => join(cwd, side, 'src/a.h'));
  const options = { target: LINUX, oldFileName, fileName, includePaths: [join(cwd, 'new/inc')] };
  assert.match(library.diff(HOLDER, HOLDER, options).changes[0].message, GROWN);
});

test('one root may be inside the other, and a forced include is mapped too', () => {
  const source = 'struct s { struct inner m; };';
  const cwd = folderWith({
    'a.h': source,
    'inc/inner.h': inner('long'),
    'v1/a.h': source,
    'v1/inc/inner.h': inner('char'),
  });
  for (const flags of ['-include inc/inner.h', '-include v1/inc/inner.h', '-Iinc -include inner.h'])
    assertGrown(diffIn(cwd)(`v1/a.h a.h ${flags}`));
});

test("to read a file of the other's tree is an error", () => {
  const cwd = twoTrees({ 'old/src/b.h': '#include "../../new/inc/inner.h"\n', 'new/src/b.h': '' });
  const refused = (words) => {
    const { status, stdout, stderr } = diffIn(cwd)(words);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /error\[other-tree\]: the old version would read '.*new.inc.inner\.h'/);
  };
  refused('old/src/b.h new/src/b.h');
  rmSync(join(cwd, 'old/inc/inner.h'));
  refused('old/src/a.h new/src/a.h -I new/inc');
  symlinkSync(join(cwd, 'new/inc/inner.h'), join(cwd, 'old/inc/inner.h'));
  refused('old/src/a.h new/src/a.h -I new/inc');
});

test('a renamed header or a linked folder still finds its root, and a file that both read is told', () => {
  const cwd = twoTrees({ 'new/src/b.h': HOLDER, 'new/lib/a.h': HOLDER });
  symlinkSync(join(cwd, 'old/src'), join(cwd, 'baseline'));
  assertGrown(diffIn(cwd)('old/src/a.h new/src/b.h -I new/inc'));
  assertGrown(diffIn(cwd)('baseline new/src -I new/inc'));
  const { status, stdout } = diffIn(cwd)('old/src new/lib -I new/inc --strict');
  assert.equal(status, 1);
  assert.match(stdout, /not compared: both versions read the same new.inc.inner\.h/);
});

test('in a folder, a header is also compared as another includes it, and defines what another only declares', () => {
  const cwd = folderWith({
    'old/a.h': '#include "b.h"',
    'old/b.h': 'struct b { char c; int i; };',
    'old/c.h': 'struct c { struct d *p; };',
    'old/d.h': 'struct d { int x; };',
    'new/a.h': '#pragma pack(push, 1)\n#include "b.h"\n#pragma pack(pop)',
    'new/b.h': 'struct b { char c; int i; };',
    'new/c.h': 'struct c { struct d *p; };',
    'new/d.h': 'struct d { float x; };',
  });
  for (const flag of ['', ' --breaking'])
    assert.match(diffIn(cwd)(`old new${flag}`).stdout, /i moved from offset 4 to 1/);
  assert.match(diffIn(cwd)('old new --breaking --type c').stdout, /^struct d in new.d\.h\n {2}breaking: x changed/);
});

test('what a saved report lacks is told, and a folder of -isystem may have changed since', () => {
  const cwd = folderWith({
    'src/a.h': '#include <t.h>\nstruct a { struct t *p; }; struct b { int i; };',
    'src/c.hpp': 'class C {};',
    'inc/t.h': 'struct t { char c; };',
  });
  const flags = ['-isystem', join(cwd, 'inc')];
  cli(['src/a.h', ...flags, '--type', 'a', '--json', '-o', 'a.json'], { cwd });
  cli(['batch', 'src', ...flags, '--json', '-o', 'all.json'], { cwd });
  writeFileSync(join(cwd, 'inc/t.h'), 'struct t { long c; };');
  const [one, all] = ['a.json src/a.h', 'all.json src'].map((words) =>
    diffIn(cwd)(`${words} ${flags.join(' ')} --breaking`),
  );
  assertGrown(one);
  assert.match(one.stdout, /not compared: a\.json was saved with --type/);
  assert.match(all.stdout, /not compared: src.c\.hpp has no saved report/);
});

test('a lone copy shares the headers that it lacks, and says so', () => {
  const cwd = twoTrees({ 'copy.h': HOLDER, 'new/inc/a.h': HOLDER });
  for (const [words, input] of [['copy.h'], ['-', HOLDER]]) {
    const { status, stderr } = diffIn(cwd)(`${words} new/inc/a.h -I new/inc`, { input });
    assert.equal(status, 0);
    assert.match(stderr, /both versions read the same new.inc.inner\.h/);
  }
});

test('each version has its own compilation database, or else the flags of the other', () => {
  const database = (root, flags) =>
    JSON.stringify([
      { directory: join(root, 'build'), file: '../src/a.c', command: `x86_64-linux-gnu-gcc -I../inc ${flags}` },
    ]);
  const cwd = twoTrees({
    'old/inc/inner.h': inner('T'),
    'new/inc/inner.h': inner('T'),
    'old/build/.keep': '',
    'new/build/.keep': '',
  });
  const save = (side, root, flags) =>
    writeFileSync(join(cwd, side, 'build/compile_commands.json'), database(join(cwd, root), flags));
  const words = 'old/src/a.h new/src/a.h --compile-commands new/build';
  save('new', 'new', '-DT=long');
  const alone = diffIn(cwd)(words);
  assert.equal(alone.status, 0);
  assert.match(alone.stderr, /old.src.a\.h gets the same flags as new.src.a\.h/);
  // The second is a copy, whose paths still lead to the other tree.
  for (const root of ['old', 'new']) {
    save('old', root, '-DT=char');
    assertGrown(diffIn(cwd)(words));
  }
  rmSync(join(cwd, 'old/build'), { recursive: true });
  writeFileSync(join(cwd, 'old/inc/inner.h'), inner('char'));
  assertGrown(diffIn(cwd)(words));
});

test('folders: a type may move between files, C++ is not passed over, and each change is told once', () => {
  const user = '#include "a.h"\nstruct user { struct s *p; };';
  const cwd = folderWith({
    'old/a.h': 'struct s { int x; }; struct mover { int m; }; enum { LIMIT = 1 };',
    'old/user.h': user,
    'old/c.hpp': 'class C { int c; };',
    'old/gone.h': 'struct gone { int g; };',
    'new/a.h': 'struct s { unsigned x; };',
    'new/user.h': user,
    'new/sub/b.h': 'struct mover { int m; }; enum { LIMIT = 1 };',
    'new/c.hpp': 'class C { float c; };',
  });
  const { changes, compared } = JSON.parse(diffIn(cwd)('old new --breaking --json').stdout);
  assert.deepEqual(
    changes.map(({ type, kind, file }) => `${type} ${kind} ${file}`),
    ['struct s retyped new/a.h', 'class C retyped new/c.hpp', 'struct gone removed old/gone.h'],
  );
  assert.deepEqual(compared, { types: 4, enumerators: 1 });
  assert.equal(diffIn(cwd)('old new --breaking --type mover').status, 0);
  assert.equal(diffIn(cwd)('old new/a.h').status, 2);
});

test('files that each have their own type of one name are not mixed up, and a bad one fails the verdict', () => {
  const same = 'A = struct { a u8 }';
  const cwd = folderWith({
    'old/1.layout': same,
    'old/2.layout': same,
    'new/1.layout': same,
    'new/2.layout': 'B = u8',
  });
  assert.match(diffIn(cwd)('old new --breaking').stdout, /^A in old.2\.layout\n {2}breaking: removed\n/);
  writeFileSync(join(cwd, 'new/2.layout'), 'A = {');
  const { status, stdout } = diffIn(cwd)('old new --breaking');
  assert.equal(status, 1);
  assert.match(
    stdout,
    /^not compared: new.2\.layout could not be read.*\nno verdict on \S+ not everything could be compared/,
  );
});

test('several targets get a verdict each, also those that differ only in a sign', () => {
  const cwd = folderWith({ 'a.h': 'struct s { char c; };', 'b.h': 'struct s { signed char c; };' });
  const { stdout, status } = diffIn(cwd)(
    'a.h b.h --breaking --json --target x86_64-linux-gnu --target aarch64-linux-gnu',
  );
  assert.deepEqual([status, JSON.parse(stdout).reports.map(({ differs }) => differs)], [1, [false, true]]);
});

test('to compare nothing is an error that says why', () => {
  const cwd = twoTrees({ 'old/all.h': '#include "inc/inner.h"', 'new/all.h': '#include "inc/inner.h"', 'empty.h': '' });
  for (const [words, why] of [
    ['old/all.h new/all.h', /in included files\n.*--all-types/],
    ['empty.h empty.h', /no type that could be laid out/],
    ['empty.h new/inc/inner.h --breaking', /the old version has none of these types/],
  ]) {
    const { status, stdout, stderr } = diffIn(cwd)(words);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /error\[nothing-compared\]/);
    assert.match(stderr, why);
  }
  assertGrown(diffIn(cwd)('old/all.h new/all.h --all-types'));
  assert.throws(() => library.diff('', ''), { code: 'nothing-compared' });
});

test('a type that failed in either version is neither unchanged, added nor removed', () => {
  const [good, bad] = ['int', 'lost'].map((type) => `struct fine { int i; }; struct s { ${type} a; };`);
  for (const [old, now] of [
    [good, bad],
    [bad, good],
    [bad, bad],
  ]) {
    for (const more of [{}, { breaking: true }, { type: 's' }]) {
      const { differs, changes, unchecked } = library.diff(old, now, { lang: 'c', onDiagnostic: () => {}, ...more });
      assert.deepEqual([differs, changes, unchecked[0].type], [true, [], 'struct s']);
    }
  }
  const cwd = folderWith({ 'a.h': '#include "bad.h"', 'bad.h': bad });
  const { status, stdout } = diffIn(cwd)('a.h a.h --type s');
  assert.equal(status, 1);
  assert.doesNotMatch(stdout, /no change/);
});

test('a saved report gives the target, and is refused for another', () => {
  const cwd = twoTrees();
  writeFileSync(
    join(cwd, 'saved.json'),
    cli(['old/src/a.h', '-Iold/inc', '--target', 'avr', '--json'], { cwd }).stdout,
  );
  assert.match(
    diffIn(cwd)('saved.json new/src/a.h -Inew/inc').stdout,
    /from 1 to 4 bytes.*on avr \(1 type compared\)/s,
  );
  assert.equal(diffIn(cwd)('saved.json old/src/a.h -Iold/inc --type inner').status, 0);
  assert.match(diffIn(cwd)('saved.json old/src/a.h -Iold/inc --target win64').stderr, /error\[other-target\]/);
  // As PowerShell saves it.
  writeFileSync(join(cwd, 'wide.json'), Buffer.from(`\ufeff${read(cwd, 'saved.json')}`, 'utf16le'));
  assert.equal(diffIn(cwd)('wide.json saved.json').status, 0);

  cli(['batch', 'old', '-Iold/inc', '--target', 'avr', '--target', 'win64', '--json', '--out', 'saved.json.d'], {
    cwd,
  });
  const { reports } = JSON.parse(diffIn(cwd)('saved.json.d new -Inew/inc --json').stdout);
  assert.deepEqual(
    reports.map(({ target, compared, changes }) => [target, compared.types, changes[0].newBits]),
    [
      ['avr', 2, 32],
      ['x86_64-pc-windows-msvc', 2, 32],
    ],
  );
});

test("every release's reports equal their sources", () => {
  const released = join(ROOT, 'test/fixtures/released');
  const first = filesUnder(released).find((name) => /^(?:4de2d7a.)?outputs\.json$/.test(name));
  const outputs = JSON.parse(read(released, first));
  const inputs = join(released, dirname(first), 'inputs');
  for (const name of ['ffi.layout', 'packet.layout', 'registers.layout', 'proto.h', 'mixed.h']) {
    const saved = outputs[`${name} --target ${LINUX} --format json`].stdout;
    for (const breaking of [false, true]) {
      const options = { fileName: join(inputs, name), systemIncludes: true, breaking, onDiagnostic: () => {} };
      const { differs, changes, unchecked } = library.diff(saved, read(inputs, name), options);
      assert.deepEqual([name, differs, changes], [name, false, []]);
      assert.match(unchecked[0].message, /save it again/);
    }
  }
  const cwd = join(released, '78732a9/inputs');
  for (const name of filesUnder(join(cwd, 'reports'))) {
    const source = JSON.parse(read(cwd, 'reports', name)).types[0].place.file;
    const { status, stdout } = diffIn(cwd)(`reports/${name} ${source} -Iinclude --breaking`);
    assert.equal(status, 0, stdout);
  }
});

test('JSON that is no report is refused', () => {
  const saved = JSON.parse(library.toJson(library.layout('A = struct { b B } B = struct { c u8 }')));
  const [a, b] = saved.types;
  for (const [text, why] of [
    ['{"version":1,', /not valid JSON/],
    [JSON.stringify(library.show('A = struct { a u8 }')), /lists no types/],
    [JSON.stringify({ ...saved, version: 2 }), /version/],
    [JSON.stringify({ ...saved, types: [{ ...a, fields: [null] }] }), /'types' has the wrong form/],
    [JSON.stringify({ ...saved, types: [a] }), /lacks 'B'/],
    [JSON.stringify({ ...saved, types: [a, { ...b, fields: a.fields }] }), /holds itself/],
  ])
    assert.throws(() => library.diff(text, 'A = u8'), { code: 'bad-report', message: why });
});

function repository(files) {
  const cwd = folderWith(files);
  const git = (...words) => {
    const settings = ['user.name=test', 'user.email=test@example.invalid', 'protocol.file.allow=always'];
    const { status, stdout, stderr } = run('git', [...settings.flatMap((each) => ['-c', each]), ...words], { cwd });
    assert.equal(status, 0, stderr);
    return stdout;
  };
  const write = (name, text) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  };
  const commit = () => [git('add', '-A'), git('commit', '-qm', 'a step')];
  git('init', '-q');
  return { cwd, git, write, commit, diff: diffIn(cwd) };
}

const GIT = [program('git')];

test.needing(GIT, '--since reads includes from the revision, and writes nothing', () => {
  const { cwd, git, write, commit, diff } = repository({ 'src/a.h': HOLDER, 'real/inner.h': inner('char') });
  symlinkSync('real', join(cwd, 'inc'));
  commit();
  git('tag', 'v1');
  assert.match(diff('--since v1 src/a.h -Iinc').stdout, /^no change to any layout on \S+ \(1 type compared\)\n$/);
  write('real/inner.h', inner('long'));
  const state = () => filesUnder(cwd).map((name) => [name, readFileSync(join(cwd, name), 'latin1')]);
  const before = state();
  assertGrown(diff('--since v1 src/a.h -Iinc'));
  assertGrown(diff(`--since HEAD src -I${cwd}/inc --breaking`));
  assertGrown(diffIn(join(cwd, 'src'))('--since v1 a.h -I../inc'));
  const options = { since: 'v1', fileName: join(cwd, 'src/a.h'), includePaths: [join(cwd, 'inc')], target: LINUX };
  assert.match(library.diff(HOLDER, options).changes[0].message, GROWN);
  assert.deepEqual(state(), before);

  for (const [words, why] of [
    ['--since nowhere src', /git knows no revision 'nowhere'/],
    ['--since=--output=x src', /git knows no revision/],
    ['--since v1 missing.h', /neither v1 nor the working tree/],
    [`--since v1 src ${folderWith({ 'a.h': '' })}`, /outside the repository/],
  ])
    assert.match(diff(words).stderr, why);
  assert.match(diffIn(folderWith({ 'a.h': '' }))('--since v1 a.h').stderr, /needs a git repository/);
});

test.needing(GIT, '--since sees files come, go and move', () => {
  const { cwd, write, commit, diff } = repository({
    'inc/a.h': 'struct a { int i; };',
    'inc/b.h': 'struct b { int i; };',
  });
  commit();
  rmSync(join(cwd, 'inc/b.h'));
  assert.match(diff('--since HEAD inc/b.h --breaking').stdout, /^struct b\n {2}breaking: removed\n/);
  write('inc/new/c.h', 'struct b { int i; }; struct c { int i; };');
  assert.match(diff('--since HEAD inc/a.h inc/new/c.h --breaking').stdout, /not compared: inc.new.c\.h is not in HEAD/);
  const { status, stdout } = diff('--since HEAD inc --breaking');
  assert.deepEqual([status, stdout.split('\n')[0]], [0, 'struct c in inc/new/c.h']);
});

test.needing(GIT, '--since shares only the files that git ignores', () => {
  const { write, commit, diff } = repository({ 'a.h': HOLDER });
  commit();
  write('build/inner.h', inner('char'));
  assert.match(diff('--since HEAD a.h -Ibuild').stderr, /HEAD:a\.h:1:2: error\[other-tree\]/);
  write('.gitignore', 'build');
  const { status, stdout } = diff('--since HEAD . -Ibuild');
  assert.deepEqual([status, /1 type compared/.test(stdout)], [0, true]);
  assert.equal(diff('--since HEAD . -Ibuild --strict').status, 1);
  assert.match(stdout, /both versions read the same build.inner\.h/);
});

test.needing(GIT, "--since reads a submodule at the revision's commit", () => {
  const library = repository({ 'inner.h': inner('char') });
  library.commit();
  const { git, write, commit, diff } = repository({ 'a.h': HOLDER });
  git('submodule', 'add', '-q', library.cwd, 'vendor');
  commit();
  write('vendor/inner.h', inner('long'));
  assertGrown(diff('--since HEAD a.h -Ivendor'));
  assertGrown(diff('--since HEAD . -Ivendor'));
  // As in a shallow clone, the submodule lacks the old commit.
  git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},vendor`);
  git('commit', '-qm', 'another commit of the submodule');
  assert.match(diff('--since HEAD . -Ivendor --breaking').stderr, /error\[bad-revision\]: git cannot list/);
});

test.run();
