// Tokens are made a passage at a time, and kept from one inclusion, target and call to the next. None of that may show.

import assert from 'node:assert/strict';
import { LINUX, library, MSVC, numbers, readC } from '../../support/library';
import { CLI, folderWith, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C tokens');

const C = { lang: 'c' };
const repeated = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');

test('a passage may end anywhere', () => {
  // The string is "a + b c", and the `#` after `;` is no directive.
  const rest = '\n#define S(x) #x\n#define N 3\nstruct s { char a[sizeof S(a + b\nc)]; char b[N]; };';
  for (let before = 990; before < 1030; before++) {
    assert.deepEqual(numbers(';'.repeat(before) + rest, C), [88, 8, 0, 64]);
    assert.deepEqual(readC(`${';'.repeat(before)} #define N\n`).codes, ['error unexpected-token']);
  }
});

test('the only old comment is found wherever it is in a long file', () => {
  const annotated = (sizeBits) => `typedef char t; /* { size: ${sizeBits}, alignment: 8 } bits */`;
  for (let before = 65_480; before < 65_500; before++)
    assert.equal(library.annotate(' '.repeat(before) + annotated(9), C).slice(before), annotated(8));
});

test('a header that is included again is read under the macros of that place', () => {
  const folder = folderWith({ 'list.h': '#if WIDE\nX(long)\n#elif defined NONE\n#else\nX(char)\n#endif\nX(char)' });
  const use = (wide, index) =>
    `#undef WIDE\n#define WIDE ${wide}\n#undef X\n#define X(t) + sizeof(t)\nchar m${index}[0\n#include <list.h>\n];\n`;
  const source = `struct s {\n${[0, 1, 1, 0, 1].map(use).join('')}};`;
  assert.deepEqual(numbers(source, { ...C, includePaths: [folder] }), [31 * 8, 8, 0, 16, 88, 160, 176]);
});

test('more tokens than are kept are lexed again', () => {
  const folder = folderWith({ 'long.h': `${';'.repeat(1_100_000)}\nchar NAME[SIZE];` });
  const use = (index) => `#undef NAME\n#define NAME m${index}\n#define SIZE 2\n#include <long.h>\n`;
  const source = `struct s {\n${repeated(4, use)}};`;
  for (let call = 0; call < 2; call++)
    assert.deepEqual(numbers(source, { ...C, includePaths: [folder] }), [64, 8, 0, 16, 32, 48]);
});

test('a comment that ends in half a character is told for each target, in its turn', () => {
  const source = Buffer.from('#warning one\n// \x95\\\nint lost;\n#warning two\nstruct s { long a; };', 'latin1');
  const lines = [];
  library.diff(source, { ...C, target: [LINUX, MSVC, 'avr'], onDiagnostic: ({ line }) => lines.push(line) });
  assert.deepEqual(lines, [1, 2, 4, 1, 2, 4, 1, 2, 4]);
});

test('a comment that is not closed is an error, also inside _Pragma', () => {
  for (const line of ['int a; /*', '#define A /*', '#if 0\n/*\n#endif', '_Pragma("pack(1 /*)")'])
    assert.throws(() => readC(`\n${line}\nstruct s { int a; };`), { code: 'unclosed-comment' });
});

test('no call leaves a meaning to the next, even one that stops or is nested', () => {
  const probe = '#if defined A || defined B || !defined __linux__\n#error leaked\n#endif\nstruct t { char a, x; };';
  const meanings = '#define A 1\n#define B A\n#undef __linux__\ntypedef int a;\nstruct t { int x[B];';
  assert.deepEqual(readC(`${meanings} };`).codes, []);
  assert.deepEqual(numbers(probe, C), [16, 8, 0, 8]);
  assert.throws(() => readC(`${meanings} /*`), { code: 'unclosed-comment' });
  assert.deepEqual(numbers(probe, C), [16, 8, 0, 8]);
  const resolveInclude = () => ({ path: 'n.h', source: `char y[${numbers(probe, C)[0]}];` });
  assert.deepEqual(numbers(`${meanings}\n#include "n.h"\na z[A]; };`, { ...C, resolveInclude }), [192, 32, 0, 32, 160]);
});

test('names that differ in one byte, at any place and length, are different names', () => {
  const names = Array.from({ length: 20 }, (_, length) =>
    Array.from({ length: length + 2 }, (_, at) => `${'a'.repeat(at)}b`.padEnd(length + 1, 'a').slice(0, length + 1)),
  ).flat();
  const { types, codes } = readC(`struct s { char ${names.join(', ')}; };`);
  assert.deepEqual([codes, types[0].fields.map(({ name }) => name)], [[], names]);
});

test("a member's name clashes within its record, and not with a nested one's", () => {
  assert.deepEqual(readC('struct a { int x; struct b { int x; } y; struct { int z; } w; int z; };').codes, []);
  for (const members of ['int x; struct b { int x; } y; int x;', 'int x; union { struct { int x; }; };'])
    assert.deepEqual(readC(`struct a { ${members} };`).codes, ['error duplicate-name']);
});

test("a member's array keeps its type for expressions", () => {
  const source = `struct a { short m[3][5]; _Float32 f[2]; };
    struct s { char a[sizeof ((struct a *)0)->m[0]], b[_Generic(((struct a *)0)->f[0], float: 1, default: 2)]; };`;
  assert.deepEqual(numbers(source, { ...C, compiler: 'gcc' }), [96, 8, 0, 80]);
});

test("a header's name that looks like a comment hides no old note", () => {
  const options = { ...C, target: LINUX, onDiagnostic: () => {} };
  const once = library.annotate('#include <a/*b.h>\nstruct s { int a; };\n', options);
  assert.match(once, /size: 32/);
  assert.equal(library.annotate(once, options), once);
});

test('a hint names only what is declared, also a macro that nothing has used', () => {
  const hintFor = (source) => readC(source).diagnostics[0].hint;
  assert.doesNotMatch(hintFor('int name; struct s { Time t; };'), /did you mean/);
  assert.equal(hintFor('#define LENGTH 4\nstruct s { char a[LENGHT]; };'), "did you mean 'LENGTH'?");
});

test('what does not fit the heap is an error, and no abort', () => {
  const shapes = {
    'structs.h': repeated(150_000, (index) => `struct s${index} { int a; };`),
    'declarators.h': `int a${',a'.repeat(1_000_000)};`,
    'errors.h': `enum { ${'a,'.repeat(500_000)} };`,
    'pragma.h': `#pragma ${'a '.repeat(1_000_000)}`,
    'string.h': `char s[] = "${'a'.repeat(8_000_000)}";`,
    'macros.h': `#define A ${'a,'.repeat(1000)}\nint ${'A '.repeat(2000)} a;`,
  };
  const cwd = folderWith(shapes);
  for (const name of Object.keys(shapes)) {
    const { status, stderr } = run(process.execPath, ['--max-old-space-size=32', CLI, name], { cwd });
    assert.deepEqual([name, status, /error\[([\w-]+)\]/.exec(stderr)?.[1]], [name, 1, 'out-of-memory']);
  }
});

test.run();
