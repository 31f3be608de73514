// `--type` on the main command prints whole declarations, and no others.

import assert from 'node:assert/strict';
import { LINUX } from '../support/library';
import { cli } from '../support/machine';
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
    ['struct B { int b; } first, second;', 'B'],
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
