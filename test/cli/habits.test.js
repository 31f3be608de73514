import assert from 'node:assert/strict';
import { closeSync, linkSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { cli, filesUnder, folderWith, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('habits');

const FILES = {
  'inc/base.h': '#pragma once\ntypedef struct { char c; long l; } base;\n',
  'inc/a.h': '#include "base.h"\nstruct a { base b; char tail; };\n',
  'inc/b.h': '#include "base.h"\nstruct b { short s; };\n',
  'two.layout': '// Two types.\nA = int // first\nconst N = 2\nB = struct { a [N]A }\n// No more.\nC = ptr',
};

/** Runs in a folder of its own, for AVR. */
function project(files = FILES) {
  const cwd = folderWith(files);
  return { cwd, lw: (line, options) => cli([...line.split(' '), '-t', 'avr'], { cwd, ...options }) };
}

test('help, alone or with a command', () => {
  assert.equal(cli(['help']).stdout, cli(['--help']).stdout);
  assert.equal(cli(['help', 'show']).stdout, cli(['show', '--help']).stdout);
  const { status, stderr } = cli(['help', 'shwo']);
  assert.equal(status, 2);
  assert.match(stderr, /did you mean 'show'/);
});

test('options may come before the command, and a value is no command', () => {
  const { lw } = project({ ...FILES, check: 'show = int' });
  assert.equal(lw('--json -O2 --type a show inc/a.h').stdout, lw('show inc/a.h --type a --format json').stdout);
  assert.match(lw('--json --type a show inc/a.h').stdout, /"records":\[\n\{"name":"struct a"/);
  assert.equal(lw('--type show check').stdout, 'show = { size: 16, alignment: 8 }int\n');
});

test('-o writes what standard output would have had', () => {
  const { cwd, lw } = project();
  for (const line of ['inc/a.h', 'show inc', 'diff inc/a.h inc/b.h', 'check inc --no-padding --json', 'generate']) {
    const [plain, filed] = [lw(line), lw(`${line} -o out.txt`)];
    assert.deepEqual([read(cwd, 'out.txt'), filed.stdout, filed.status], [plain.stdout, '', plain.status], line);
  }
  lw('batch two.layout -o made');
  assert.deepEqual(filesUnder(join(cwd, 'made')), [join('avr', 'two.layout')]);
});

test('-o never replaces an input, and a failure leaves the old output', () => {
  const files = { ...FILES, 'flags.rsp': '-O2', 'old.txt': 'old', 'bad.layout': 'A = nope' };
  const { cwd, lw } = project(files);
  linkSync(join(cwd, 'two.layout'), join(cwd, 'link.txt'));
  const stdin = openSync(join(cwd, 'inc/b.h'), 'r');
  for (const line of [
    'inc/a.h -o inc/a.h',
    'inc/a.h -o inc/base.h',
    'two.layout -o link.txt',
    'show . -o link.txt',
    'inc/a.h @flags.rsp -o flags.rsp',
    'show -o inc/a.h inc/b.h',
    '-o inc/b.h -Iinc',
  ])
    assert.match(lw(line, { stdio: [stdin, 'pipe', 'pipe'] }).stderr, /error\[would-overwrite\]/, line);
  closeSync(stdin);
  assert.deepEqual([lw('bad.layout -o old.txt').status, lw('bad.layout -o new.txt').status], [1, 1]);
  for (const [name, text] of Object.entries(files)) assert.equal(read(cwd, name), text);
  assert.equal(filesUnder(cwd).length, Object.keys(files).length + 1);
});

test('--type on the main command, in each format', () => {
  const { lw } = project();
  assert.equal(
    lw('two.layout --type C --type A').stdout,
    'A = { size: 16, alignment: 8 }int\nC = { size: 16, alignment: 8 }ptr\n',
  );
  const { types, constants } = JSON.parse(lw('two.layout --type B --json').stdout);
  assert.deepEqual([types.map(({ name }) => name), constants], [['B'], []]);
  assert.deepEqual(lw('two.layout --type B --format c').stdout.match(/\w+(?=;\n_Static)/g), ['A', 'B']);
  assert.match(lw('inc/a.h --type base').stdout, /^\/\* Layouts of included.*\n {3}base: \{ size: 40,/);
  assert.match(lw('inc/a.h --type bsae').stderr, /did you mean 'base'/);

  const input = "int f(void) { return ';'; } typedef struct n n_t; struct o { int z; }; struct n { char c; }; int v;";
  assert.equal(
    lw('--type n_t', { input }).stdout.replace(/ \/\*.*?size: (\d+).*?\*\//g, '<$1>'),
    'typedef struct n n_t;<8>\nstruct n {<8> char c;<8> };\n',
  );
});

test('show takes several files and folders, and goes on after a bad one', () => {
  const { lw } = project();
  const shown = (line) =>
    JSON.parse(lw(`show ${line} --json`).stdout).files.map(({ file, records }) =>
      [file, ...records.map(({ name }) => name)].join(),
    );
  assert.deepEqual(shown('inc'), ['inc/a.h,struct a', 'inc/b.h,struct b', 'inc/base.h,base']);
  assert.deepEqual(shown('inc --type base --type b'), ['inc/b.h,struct b', 'inc/base.h,base']);
  assert.deepEqual(shown('inc/a.h inc/b.h --type base'), ['inc/a.h,base']);
  const { status, stdout } = lw('show absent.h inc/b.h');
  assert.deepEqual([status, stdout.split('\n')[0]], [1, 'inc/b.h: avr, gcc']);
  assert.match(lw('show inc two.layout --summary').stdout, /B in two.layout\n4 records/);
  assert.match(lw('show inc --html -').stdout, /struct a in inc\/a.h.*struct b in inc\/b.h/s);
  assert.match(lw('show inc --type nope').stderr, /no type named 'nope'/);
});

test('piped C is recognised, and the layout language stays what it was', () => {
  const { lw } = project();
  const record = 'struct s { long a; };';
  for (const input of [
    record,
    `/* A = int ${'.'.repeat(70_000)} */ ${record}`,
    `const int n = 1; ${record}`,
    Buffer.from(`\ufeff${record}`, 'utf16le'),
  ])
    assert.match(lw('show', { input }).stdout, /size 4, alignment 1/);
  assert.match(lw('--all-types', { input: '#include "inc/b.h"' }).stdout, /struct b: \{ size: 16/);
  assert.equal(lw('diff - inc/b.h', { input: 'struct b { short s; };' }).status, 0);
  for (const input of [
    'A = int // a;',
    '',
    '// #define;\nA struct {}',
    'A = struct { int a; }',
    '# a note\nA = int',
    'const N = 1;',
  ]) {
    const [guessed, told] = [lw('-', { input }), lw('--lang layout', { input })];
    assert.deepEqual([guessed.stdout, guessed.stderr], [told.stdout, told.stderr]);
  }
});

test('a message quotes the whole option, and has no position where there is none', () => {
  const { lw } = project();
  for (const word of ['-zebra', '-xyz', '-thumb', '-opt', '--nope=1'])
    assert.ok(lw(`two.layout ${word}`).stderr.includes(`unknown option '${word}'`), word);
  assert.match(lw('two.layout -format json').stderr, /'-format'; did you mean '--format'/);
  assert.match(lw('absent.h').stderr, /^absent\.h: error\[cannot-read\]/);
  assert.match(lw('inc/a.h -mnonsense').stderr, /^<command line>: warning.*'-mnonsense'/);
  assert.match(lw('-', { input: '?' }).stderr, /^<stdin>:1:1: error/);
});

test('pasted flags and response files work on every command', () => {
  const { lw } = project({
    'n.h': '#include <size.h>\nstruct n { char a[SIZE * MORE]; };',
    'my inc/size.h': '#define SIZE 3',
    'flags.rsp': '-isystem "my inc" @more.rsp',
    'more.rsp': '-D MORE=2 --compiler gcc',
    '@scope/a.layout': 'A = int',
  });
  const flags = '-O2 -g -Wall -Wl,-z,now -std=c11 -MD -MF n.d -ffunction-sections -pipe @flags.rsp';
  for (const line of ['n.h', 'show n.h', 'check n.h', 'diff n.h n.h', 'generate']) {
    const { status, stderr } = lw(`${line} ${flags}`);
    assert.deepEqual([status, stderr.replace(/^.*note: 1 type (?:checked|compared).*\n/, '')], [0, ''], line);
  }
  assert.match(lw(`n.h ${flags}`).stdout, /size: 48/);
  assert.equal(lw(`batch n.h ${flags}`).status, 0);
  assert.match(lw('@scope/a.layout').stdout, /size: 16/);
  assert.match(lw('n.h @absent').stderr, /^absent: error\[cannot-read\]/);
});

test.run();
