// `--type` on the main command prints whole declarations, and no others.

import assert from 'node:assert/strict';
import { LINUX, library } from '../support/library';
import { cli, program, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('excerpts');

function printed(lang, input, ...names) {
  return cli(['--lang', lang, '--target', LINUX, ...names.flatMap((name) => ['--type', name])], { input }).stdout;
}

/** `lines` has each declaration, with a name if it is asked for. The notes are left out of the comparison. */
function assertPrints(lang, separator, lines) {
  const asked = lines.filter(([, name]) => name !== undefined);
  const output = printed(lang, lines.map(([text]) => text).join(separator), ...asked.map(([, name]) => name));
  assert.equal(output.replace(/ \/\* [^*]* bits \*\//g, ''), asked.map(([text]) => `${text}\n`).join(''));
}

test('digit separators and raw strings are no quotes', () => {
  assert.equal(
    printed('c++', "struct P { char a[1'000]; }; struct Q { char b[2'000]; };", 'Q'),
    "struct Q { /* { size: 16000, alignment: 8 } bits */ char b[2'000]; /* { offset: 0, size: 16000 } bits */ };\n",
  );
  assertPrints('c++', ' ', [
    ['const char *text = R"(" }; struct {\n)";'],
    ['struct A { const char *s = R"x(};)")x"; int a; };', 'A'],
    ['struct B { int b; };'],
  ]);
});

test('a use of a macro is printed whole, and without its neighbours', () => {
  const macros = '#define API\n#define OPEN {\n#define SAME(x) x\n#define DEFINE(n) struct n { int x; };\n';
  for (const lang of ['c', 'c++'])
    assertPrints(lang, ' ', [
      [macros],
      ['DEFINE(a)'],
      ['DEFINE(b)', 'b'],
      ['DEFINE(c);', 'c'],
      ['SAME(struct d { int x; };)', 'd'],
      ['API struct e OPEN int x; };', 'e'],
      ['int f(void) { return 0; }'],
      ['extern "C" typedef long g;', 'g'],
      ['DEFINE(h)'],
    ]);
});

test('a nested type is its own declaration, and an instance is its template', () => {
  assertPrints('c++', ' ', [
    ['namespace n { class A { public:'],
    ['struct B { int b; };', 'B'],
    ['void f() {}'],
    ['using I = int;', 'I'],
    ['}; }'],
  ]);
  const template = 'template <class T> struct V { T t; };';
  assert.equal(
    printed('c++', `${template} int after;`, 'V<char>', 'V<int>'),
    `${template} /* struct V<char>: { size: 8, alignment: 8 } bits */ /* struct V<int>: { size: 32, alignment: 32 } bits */\n`,
  );
});

const P = 'struct X { char a; int b; };';
const END = '#define BEGIN _Pragma("pack(push, 1)")\n#define END _Pragma("pack(pop)")\n';
const packed = (text, value = 1) => `#pragma pack(push, ${value})\n${text}\n#pragma pack(pop)`;

/** Each is an input, what `--type X` prints of it, and the size of X there. */
const TAKEN_OUT = [
  [`#pragma pack(push,1)\n${P}\n#pragma pack(pop)`, packed(P), 5],
  ['#pragma pack(2)\ntypedef struct { char a; int b; } X;', packed('typedef struct { char a; int b; } X;', 2), 6],
  [`${END}BEGIN\n${P}\nEND`, packed(P), 5],
  [`${END}BEGIN\nstruct before { int a; };\nEND\n${P}`, P, 8],
  [`#define DONE\nstruct before { int a; }; DONE\n${P}`, P, 8],
  ['struct X { int y;\n#ifdef K\n int k; };\n#else\n};\n#endif', 'struct X { int y;\n};', 4],
  ['struct X { int y;\n#ifndef K\n int k; };\n#else\n};\n#endif', 'struct X { int y;\n int k; };', 8],
  ['#ifdef K\nstruct X { int k;\n#else\nstruct X {\n#endif\nint y; };', 'struct X {\nint y; };', 4],
  [
    '#if 1\r\nstruct X {\r\n#elif 1\r\nunion X {\r\n#endif\r\n#if 0\r\nint k;\r\n#endif\r\nint y; };',
    'struct X {\r\n#if 0\r\nint k;\r\n#endif\r\nint y; };',
    4,
  ],
  ['struct O { char z; const struct X { int i; } m, *p; };', 'struct X { int i; };', 4],
  ['struct O { char z; enum X { A } m : 2; };', 'enum X { A };', 4],
  [`#pragma pack(1)\nstruct O { ${P.slice(0, -1)} m; };`, packed(P), 5],
];

test('what is printed is whole input, whose notes hold', () => {
  for (const lang of ['c', 'c++']) {
    for (const [input, expected] of TAKEN_OUT) {
      const output = printed(lang, input, 'X');
      assert.equal(output.replace(/ \/\* [^*]* bits \*\//g, ''), `${expected}\n`);
      assert.equal(library.annotate(output, { lang, target: LINUX }), output);
    }
  }
});

test.needing([program('clang-22')], 'a compiler gives a printed type the size that it had', () => {
  for (const [input, expected, size] of TAKEN_OUT) {
    const name = expected.includes('typedef') ? 'X' : /\w+ X/.exec(expected)[0];
    for (const text of [input, expected]) {
      const checked = { input: `${text}\n_Static_assert(sizeof(${name}) == ${size}, "");` };
      assert.equal(run('clang-22', [`--target=${LINUX}`, '-fsyntax-only', '-w', '-x', 'c', '-'], checked).stderr, '');
    }
  }
});

test('an old note is replaced, and the types of included files follow', () => {
  const input = '#include <stdint.h>\ntypedef int A; /* { size: 1, alignment: 1 } bits */ // a\ntypedef char B;';
  assert.equal(
    printed('c', input, 'A', 'uint8_t'),
    'typedef int A; /* { size: 32, alignment: 32 } bits */\n' +
      '/* Layouts of included types, in bits:\n   uint8_t: { size: 8, alignment: 8 }\n*/\n',
  );
});

test('a declaration of the layout language ends at its last token', () => {
  assert.equal(
    printed('layout', 'A = u8 /* a */ const N = 1 B = unsigned // b\n short // c\nC = u8', 'A', 'B'),
    'A = { size: 8, alignment: 8 }u8\nB = { size: 16, alignment: 16 }unsigned // b\n short\n',
  );
});

test.run();
