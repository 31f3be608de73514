// `--format c` warns of just what the target's compiler refuses.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { library } from '../../support/library';
import { cli, folderWith, program, read, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('refused C');

const I686 = 'i686-unknown-linux-gnu';
const WIDE = 'A = int\nWide = i128\nHolder = struct { w Wide }\n';

test('the command warns of what it writes, and still writes it', () => {
  const outcome = (...args) => cli(['--format', 'c', '-t', I686, ...args], { input: WIDE });
  const { status, stdout, stderr } = outcome();
  assert.deepEqual([status, stdout.includes('__int128')], [0, true]);
  assert.match(stderr, /^<stdin>:2:1: warning\[not-on-target\]: gcc would refuse the C for 'Wide'/);
  assert.deepEqual([outcome('--type', 'Holder').stderr, outcome('--type', 'A').stderr], [stderr, '']);
});

test('a batch counts the files, and only for C', async () => {
  const cwd = folderWith({ 'in/a.layout': WIDE, 'in/b.layout': 'B = int' });
  const { status, stderr } = cli(['batch', 'in', '--format', 'c', '-t', I686, '-t', 'avr'], { cwd });
  assert.equal(status, 0);
  assert.match(stderr, /warning\[not-on-target\].*would refuse the C for 1 file.*\n2 files, 0 failed/s);
  const { refused, diagnostics } = await library.batch(join(cwd, 'in'), { target: I686, out: join(cwd, 'out') });
  assert.deepEqual([refused, diagnostics], [0, []]);
});

for (const [command, target, lang, sources] of [
  ['avr-gcc -xc', 'avr', 'layout', ['T = @align(4) enum { 22, 63 }', 'T = @align(1) enum { 22 }', 'T = enum { 22 }']],
  ['avr-gcc -xc', 'avr', 'c', ['enum __attribute__((aligned(2))) e { A };', 'enum e { A };']],
  [
    'i686-linux-gnu-gcc -xc',
    `${I686}:gcc`,
    'c',
    [
      'struct s { int a; } @;',
      'struct s { struct { int a @; } b; };',
      'typedef int t @;',
      'typedef struct { int a; } t @;',
      'enum @ e { A };',
      'void f(void) @; struct s { int a : 2 @; };',
    ].map((source) => source.replaceAll('@', '__attribute__((unavailable))')),
  ],
  [
    'clang-22 --target=i686-linux-gnu -xc++',
    `${I686}:clang`,
    'c++',
    [
      'class A { int x; };',
      'class A { struct B { int y; }; public: int x; };',
      'struct A { int x; protected: using B = int; };',
      'class A { enum E { X }; };',
      'template <class T> struct V { T t; }; class A { static_assert(sizeof(V<int>) == 4, ""); };',
      'struct A { struct { protected: int x; } y; };',
      'class A { int x : 3; void f(); };',
      'class A { public: int x; struct B { int y; }; };',
      'struct B { int x; }; class A : B { public: int y; };',
    ],
  ],
]) {
  const [cc, ...flags] = command.split(' ');
  test.needing([program(cc)], `${command} refuses the assertions for ${lang} just where there is a warning`, () => {
    for (const input of sources) {
      const { stdout, stderr } = cli(['--format', 'c', '-t', target, '--lang', lang], { input });
      const compile = (...more) => run(cc, [...flags, ...more, '-fsyntax-only', '-'], { input: stdout }).status;
      assert.equal(stderr.includes('would refuse'), compile() !== 0, input);
      if (stderr.includes('private')) assert.equal(compile(/-fno-access-control/.exec(stderr)[0]), 0, input);
    }
  });
}

const EDGES = `enum {}
  enum { 0x10000000000000000 }
  @align(0x2000) typedef int
  @align(0x4000) typedef int
  @align(0x10000000) typedef int
  @align(0x20000000) typedef int
  opaque { size: 24, alignment: 16 }
  opaque { size: 64, alignment: 32, required_alignment: 16 }
  opaque { size: 64, alignment: 0x100000000000 }
  [0x100000000]unit
  struct { a int, b @align(16) typedef []int }`.split('\n');

for (const [target, command] of [
  [`${I686}:gcc`, 'i686-linux-gnu-gcc'],
  [`${I686}:clang`, 'clang-22 --target=i686-linux-gnu -ferror-limit=0'],
  ['x86_64-pc-windows-gnu:clang', 'clang-22 --target=x86_64-pc-windows-gnu -ferror-limit=0'],
  ['x86_64-pc-windows-msvc:clang', 'clang-22 --target=x86_64-pc-windows-msvc -ferror-limit=0'],
]) {
  const [cc, ...flags] = command.split(' ');
  test.needing([program(cc)], `${command} refuses just the files that have a warning`, async () => {
    const random = Array.from({ length: 60 }, (_, seed) => library.generate({ seed, count: 3, odd: 0.6 }));
    const sources = [...EDGES.map((type) => `T = ${type}`), ...random];
    const cwd = folderWith(Object.fromEntries(sources.map((source, index) => [`in/${index}.layout`, source])));
    const { diagnostics, refused } = await library.batch(join(cwd, 'in'), {
      target,
      format: 'c',
      out: join(cwd, 'out'),
    });
    const folder = join(cwd, 'out', ...readdirSync(join(cwd, 'out')));
    const names = sources.map((_, index) => `${index}.layout.c`);
    const { stderr } = run(cc, [...flags, '-fsyntax-only', '-w', ...names], { cwd: folder });
    assert.ok(refused > 5 && refused < sources.length - 5, `${refused}`);
    for (const [index, name] of names.entries())
      assert.equal(
        diagnostics.some(({ file }) => file === join(cwd, 'in', `${index}.layout`)),
        new RegExp(`^${name}:.*error:`, 'm').test(stderr),
        read(folder, name),
      );
  });
}

test.run();
