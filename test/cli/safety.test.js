// No file and no verdict is lost.

import assert from 'node:assert/strict';
import {
  chmodSync,
  chownSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { LINUX, library, readC } from '../support/library';
import { CLI, cli, filesUnder, folderWith, program, read, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('safety');

const HEADER = 'struct a { char c; int i; };\n';
const STALE = 'A = { size: 16, alignment: 8 }int\n';
const FRESH = 'A = { size: 32, alignment: 32 }int\n';
const onLinux = { name: 'Linux', isMet: process.platform === 'linux' };

const inFolder = (cwd, ...args) => cli([...args, '--target', LINUX], { cwd, input: '' });
const inShell = (cwd, script, env = {}) =>
  run('bash', ['-c', `set -o pipefail; lw() { "$NODE" "$CLI" "$@"; }; ${script}`], {
    cwd,
    env: { ...process.env, NODE: process.execPath, CLI, ...env },
  });

test('--html replaces a page, and nothing else', () => {
  const cwd = folderWith({
    'a.h': HEADER,
    'b.h': HEADER,
    'empty.h': '',
    notes: 'mine',
    'old.html': 'old',
    temporary: '',
  });
  symlinkSync('a.h', join(cwd, 'link.html'));
  for (const out of ['a.h', 'empty.h', 'notes', 'link.html']) {
    const { status, stderr } = inFolder(cwd, 'show', '--html', out, 'b.h');
    assert.deepEqual([status, /would-overwrite/.test(stderr)], [1, true], out);
  }
  assert.deepEqual([read(cwd, 'a.h'), read(cwd, 'notes')], [HEADER, 'mine']);
  for (const out of ['old.html', 'temporary', 'new', 'new']) {
    assert.equal(inFolder(cwd, 'show', '--html', out, 'b.h').status, 0);
    assert.match(read(cwd, out), /^<!doctype html>/);
  }
});

test('errors that leave no result leave the old file, and those that cost only a part do not', () => {
  const page = '<!doctype html>old';
  const broken = 'struct b { nope n; };\n';
  const files = {
    'a.h': HEADER,
    'b.h': broken,
    'both.h': HEADER + broken,
    short: 'abc',
    hex: `${'00 '.repeat(8)}\n0z`,
  };
  const cwd = folderWith(files);
  const outcome = (line) => {
    writeFileSync(join(cwd, 'old.html'), page);
    const { status } = inFolder(cwd, ...line.split(' '), 'old.html');
    return [line, status, read(cwd, 'old.html') === page];
  };
  for (const line of [
    'decode a.h missing --type a --format csv -o',
    'decode a.h short --type a --format csv -o',
    'decode a.h hex --hex --type a -o',
    'bindings b.h -o',
    'b.h --json -o',
    'b.h -o',
    'show b.h missing.h --json -o',
    'show b.h --html',
  ])
    assert.deepEqual(outcome(line), [line, 1, true]);
  for (const line of ['bindings both.h -o', 'both.h --json -o', 'show both.h --html', 'check a.h --no-padding -o'])
    assert.deepEqual(outcome(line), [line, 1, false]);
  assert.equal(inFolder(cwd, 'decode', 'a.h', 'missing', '--type', 'a', '--format', 'csv').stdout, '');
  assert.equal(inFolder(cwd, 'batch', 'b.h', 'both.h', '--json').status, 1);
  assert.deepEqual(filesUnder(join(cwd, 'layout-out', LINUX)), ['both.h.json']);
});

test.needing([onLinux], 'a signal during the write ends the command, and leaves a whole file and no other', () => {
  for (const [signal, ...args] of [
    ['SIGINT', 'a.h', '-o'],
    ['SIGTERM', 'show', 'a.h', '--html'],
    ['SIGHUP', 'playground', '--out'],
  ]) {
    const stop = `const fs = require('fs'), sync = fs.fsyncSync;
      fs.fsyncSync = (descriptor) => (process.kill(process.pid, '${signal}'), sync(descriptor));`;
    const cwd = folderWith({ 'a.h': HEADER, 'stop.js': stop });
    assert.equal(run(process.execPath, ['-r', './stop.js', CLI, ...args, 'out'], { cwd }).signal, signal);
    assert.deepEqual(filesUnder(cwd), ['a.h', 'out', 'stop.js']);
    assert.ok(read(cwd, 'out') === cli([...args, '-'], { cwd }).stdout);
  }
});

test('batch replaces its own outputs in a shared folder, and neither replaces nor removes another file', () => {
  const cwd = folderWith({
    'in/io.h': HEADER,
    'in/bad.layout': 'A = ?',
    'in/plain.h': '#define A 1\n',
    'in/ok.layout': STALE,
  });
  for (const round of ['#define A 2\n', HEADER, '']) {
    assert.doesNotMatch(inFolder(cwd, 'batch', 'in', '--out', 'own').stderr, /would-overwrite/);
    writeFileSync(join(cwd, 'in/plain.h'), round);
  }
  const mine = {
    'io.h': 'struct mine { int i; };',
    'bad.layout': 'Mine = int',
    'io.h.json': '{}',
    'io.h.c': 'int main;',
  };
  const shared = folderWith(Object.fromEntries(Object.entries(mine).map(([name, text]) => [`${LINUX}/${name}`, text])));
  for (const format of ['annotated', 'json', 'c'])
    assert.match(inFolder(cwd, 'batch', 'in', '--out', shared, '--format', format).stderr, /would-overwrite/);
  for (const [name, text] of Object.entries(mine)) assert.equal(read(shared, LINUX, name), text);
  assert.equal(read(shared, LINUX, 'ok.layout'), FRESH);
});

test('generate writes over layout files alone', () => {
  const cwd = folderWith({ 'a.h': HEADER });
  assert.deepEqual(
    [1, 2].map(() => cli(['generate', '--out', 'out'], { cwd }).status),
    [0, 0],
  );
  symlinkSync('a.h', join(cwd, '000000.layout'));
  assert.deepEqual([cli(['generate', '--out', '.'], { cwd }).status, read(cwd, 'a.h')], [1, HEADER]);
});

test.needing([program('bash')], 'a closed pipe keeps the verdict, and stops a generator', () => {
  const cwd = folderWith({ 'big.layout': library.generate({ count: 20_000 }) });
  const status = (command) => inShell(cwd, `lw ${command} | head -1`).status;
  const commands = [
    'check --no-padding big.layout',
    'diff big.layout --target avr --target wasm32-wasi --format json',
    'show big.layout',
    'generate --count 2000000',
  ];
  assert.deepEqual(commands.map(status), [1, 1, 0, 0]);
});

test('--fix keeps hard links and the owner, and leaves a read-only file alone', () => {
  const cwd = folderWith({
    'linked.layout': STALE,
    'shrinks.layout': STALE.replace('16', '1000000'),
    'owned.layout': STALE,
    'frozen.layout': STALE,
  });
  for (const name of ['linked', 'shrinks']) linkSync(join(cwd, `${name}.layout`), join(cwd, `${name}.twin`));
  chmodSync(join(cwd, 'frozen.layout'), 0o444);
  if (process.getuid?.() === 0) chownSync(join(cwd, 'owned.layout'), 1234, 5678);
  const owner = () => [statSync(join(cwd, 'owned.layout')).uid, statSync(join(cwd, 'owned.layout')).gid];
  const before = [owner(), readdirSync(cwd)];
  const { status, stderr } = inFolder(cwd, 'check', '.', '--fix');
  assert.deepEqual([status, owner(), readdirSync(cwd)], [1, ...before]);
  assert.match(stderr, /frozen\.layout.*read-only/);
  assert.deepEqual(
    ['linked.twin', 'shrinks.twin', 'owned.layout', 'frozen.layout'].map((name) => read(cwd, name)),
    [FRESH, FRESH, FRESH, STALE],
  );
});

test("a search passes over a project's other text, and what is excluded", () => {
  const cwd = folderWith({
    'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.5)\nset(A = int)\n',
    'LICENSE.txt': 'Anyone may use this.\n',
    'requirements.txt': 'numpy==2.0\n',
    'boards.txt': 'name=Uno\nspeed=115200\n',
    'node_modules/x/notes.txt': 'A = ?',
    'node_modules/x/api.h': 'struct A {',
    'types/plain.txt': '// types\nA=B\nB=int',
    'types/wide.txt': Buffer.from('\ufeffA = int', 'utf16le'),
    'src/a.h': HEADER,
    'src/old/b.h': 'struct B {',
    'src/c_gen.h': 'struct C {',
  });
  const excludes = ['--exclude', 'old/', '--exclude', 'src/*_gen.h'];
  assert.equal(inFolder(cwd, 'check', '.', ...excludes).stdout, '3 files checked, 0 findings\n');
  assert.equal(inFolder(cwd, 'batch', '.', ...excludes).status, 0);
  assert.deepEqual(filesUnder(join(cwd, 'layout-out', LINUX)), ['src/a.h', 'types/plain.txt', 'types/wide.txt']);
  for (const path of ['LICENSE.txt', 'node_modules/x', 'src'])
    assert.equal(inFolder(cwd, 'check', path).status, 1, path);
  for (const broken of ['A = nope', 'oops\nA = struct { a int }', 'A = struct {'])
    assert.equal(inFolder(folderWith({ 'a.txt': broken, 'b.cly': '' }), 'check', '.').status, 1, broken);
});

test.needing([onLinux, program('bash')], 'names that are not UTF-8 are read, written and fixed', () => {
  const cwd = folderWith();
  const path = (name) => Buffer.from(`${cwd}/${name}`, 'latin1');
  mkdirSync(path('d\xe9j\xe0'));
  writeFileSync(path('d\xe9j\xe0/caf\xe9.layout'), STALE);
  writeFileSync(path('d\xe9j\xe0/a.h'), '#include "b.h"\ntypedef b a;');
  writeFileSync(path('d\xe9j\xe0/b.h'), 'typedef int b;');
  assert.match(inFolder(cwd, 'check', '.').stdout, /d\\xe9j\\xe0\/caf\\xe9\.layout:1:5: error\[stale-note\]/);
  assert.equal(inShell(cwd, `lw d*/*.layout --target ${LINUX}`).stdout, FRESH);
  assert.deepEqual([inFolder(cwd, 'check', '.', '--fix').status, inFolder(cwd, 'batch', '.').status], [0, 0]);
  for (const folder of ['.', `layout-out/${LINUX}`])
    assert.equal(readFileSync(path(`${folder}/d\xe9j\xe0/caf\xe9.layout`), 'utf8'), FRESH);
  inShell(cwd, 'rm -r ./*');
});

const manyFiles = () =>
  folderWith(
    Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`in/${index}.layout`, 'A = int'.padEnd(1_000_000)])),
  );

test.needing([onLinux, program('bash')], 'a limit on address space is named, with a remedy that works', () => {
  const cwd = manyFiles();
  const { status, stderr } = inShell(cwd, 'ulimit -v 4000000; lw in/0.layout');
  assert.equal(status, 1);
  assert.match(stderr, /^layout-wasm: error\[out-of-memory\]: .*ulimit -v.*--disable-wasm-trap-handler/);
  for (const [limit, NODE_OPTIONS] of [
    [4_000_000, '--disable-wasm-trap-handler'],
    [16_000_000, ''],
  ])
    assert.match(
      inShell(cwd, `ulimit -v ${limit}; lw batch in --jobs 4`, { NODE_OPTIONS }).stderr,
      /^40 files, 0 failed/,
    );
});

test('a worker that cannot start costs no file', () => {
  const cwd = manyFiles();
  for (const fault of [
    'WebAssembly.Memory = function () { throw new RangeError("no room"); };',
    'throw new Error("no start");',
  ]) {
    writeFileSync(join(cwd, 'fault.js'), `if (!require('node:worker_threads').isMainThread) { ${fault} }`);
    const env = { ...process.env, NODE_OPTIONS: `--require "${join(cwd, 'fault.js')}"` };
    const targets = library.targets.slice(0, 10).flatMap((target) => ['--target', target]);
    const { status, stderr } = cli(['batch', 'in', '--jobs', '3', ...targets], { cwd, env });
    assert.deepEqual([status, filesUnder(join(cwd, 'layout-out')).length], [0, 400], stderr);
  }
});

test('exit 1 comes with an error, also when the cause had a warning', () => {
  const cwd = folderWith({
    'a.h': 'typedef struct { nope *p; nope n; } t;\ntypedef struct { int i; } u EXTRA;',
    's.h': '#include "a.h"\nstruct s { u m; };',
  });
  for (const command of [[], ['batch', '--target', 'avr']]) {
    const { status, stderr } = inFolder(cwd, ...command, 's.h');
    assert.deepEqual([status, /error\[unexpected-token\]/.test(stderr)], [1, true], stderr);
  }
});

test('a declaration that does not parse leaves the types that it names as they were', () => {
  const lines = [
    'static UNKNOWN t f(void) { return 0; }',
    'UNKNOWN t v;',
    'UNKNOWN t (*p)(void);',
    'typedef UNKNOWN t (*fn)(void);',
    'typedef UNKNOWN t other;',
    'static UNKNOWN bool g(void);',
  ];
  for (const line of lines)
    assert.equal(readC(`typedef short t;\n${line}\nstruct s { t a; bool b; };`).types.at(-1).sizeBits, 32, line);
});

test('a near miss of an option warns once, and other keys pass in silence', () => {
  const script = `const l = require('./dist/node');
    for (const round of [1, 2]) l.annotate('', { traget: 'avr', id: 1, name: 'x', jobs: 2 });
    l.generate({ max_fields: 2 });
    new l.LayoutBuilder().beginStruct({ pakced: true });`;
  const { status, stderr } = run(process.execPath, ['-e', script]);
  assert.deepEqual([status, stderr.match(/(?<=did you mean ')\w+/g)], [0, ['target', 'maxFields', 'packed']]);
});

test('one cause is told once, with what it cost; --verbose and JSON keep everything', () => {
  const cwd = folderWith({
    'lib.h': '#include <one.h>\n#include <two.h>\nstruct base { handle h; };\n',
    's.h': `#include "lib.h"\n${[1, 2, 3, 4].map((index) => `struct s${index} { struct base b; }; struct t${index} { handle h; };\n`).join('')}struct u { other o; };`,
  });
  const count = (...flags) => inFolder(cwd, 's.h', ...flags).stderr.match(/: (?:error|warning)\[|"severity"/g).length;
  assert.deepEqual([count(), count('--verbose'), count('--format', 'json')], [3, 12, 12]);
  for (const command of [[], ['batch'], ['check'], ['show']]) {
    const { stderr } = inFolder(cwd, ...command, 's.h');
    assert.match(
      stderr,
      /^lib\.h:1:2: warning\[missing-include\]: cannot find 2 included files: 'one\.h', 'two\.h'.*\n\S/,
    );
    assert.match(stderr, /'handle' is not declared \(in 5 places; this costs 8 types: 'struct \w+', .* and 5 more\)/);
  }
});

test.run();
