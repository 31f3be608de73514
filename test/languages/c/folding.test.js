// Floating point, initialisers and the types of expressions, on random C against the compilers.

import assert from 'node:assert/strict';
import { checkRandomC } from '../../../scripts/oracles/random-c-check';
import { randomFolding } from '../../../scripts/oracles/random-folding';
import { errorOf, readC } from '../../support/library';
import { program } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C folding');

for (const [target, compiler, cc] of [
  ['x86_64-linux-gnu', 'gcc', ['x86_64-linux-gnu-gcc']],
  ['aarch64-linux-gnu', 'clang', ['clang-22', '--target=aarch64-linux-gnu']],
]) {
  test.needing([program(cc[0])], `random constants equal ${compiler} for ${target}`, async () => {
    const { agreed, wrong } = await checkRandomC(target, compiler, cc, 1, 300, randomFolding);
    assert.deepEqual(wrong, []);
    assert.ok(agreed > 200);
  });
}

test('under GCC, a const variable as a length is an error that says why', () => {
  const { code, hint, column } = errorOf('const int n = 2; struct s { char a[n]; };', { lang: 'c' });
  assert.deepEqual([code, column], ['not-a-constant', 36]);
  assert.match(hint, /enumerator/);
});

test('an array whose elements may be missing has no length, and its element is still known', () => {
  const ends = 'struct bad { char a[sizeof v]; }; struct fine { char a[sizeof v[0]]; };';
  for (const elements of ['1,\n#include "absent.inc"\n', '1, LIST(X)', '1, MORE']) {
    const { names, codes } = readC(`int v[] = { ${elements} }; ${ends}`);
    assert.deepEqual([names, codes.at(-1).startsWith('error')], [['struct fine'], true], elements);
  }
});

test('a function that only the real headers declare is one element', () => {
  const { types, codes } = readC('int (*v[])(int) = { toupper, tolower }; struct s { char a[sizeof v / sizeof *v]; };');
  assert.deepEqual([types[0].sizeBits, codes], [16, []]);
});

test('a doubt about an element is a doubt about the length, and about a value', () => {
  const source = `#include "absent.h"
const int v[] = { 1,
#ifdef MORE
  2,
#endif
  3 };
struct length { char a[sizeof v]; };
struct value { char a[v[1]]; };`;
  const { types } = readC(source, { compiler: 'clang' });
  assert.deepEqual(
    types.map(({ doubt }) => /MORE/.test(doubt)),
    [true, true],
  );
});

test('long chains and tables are no nesting, and a variable that names itself is no constant', () => {
  const chain = Array.from({ length: 3000 }, (_, index) => `const int n${index + 1} = n${index} + 1;`).join('');
  const table = `const char t[] = { ${'1, '.repeat(50_000)} };`;
  const source = `const int n0 = 0; ${chain} ${table} struct s { char a[n3000 + sizeof t]; };`;
  assert.equal(readC(source, { compiler: 'clang' }).types[0].sizeBits, 53_000 * 8);
  const { codes } = readC('const int a[1] = { a[0] }, b = b; struct s { char m[a[0] + b]; };', { compiler: 'clang' });
  assert.deepEqual(codes, ['error not-a-constant']);
});

test('types and literals that would take exponential work stop at a limit', () => {
  const chain = (name) =>
    Array.from({ length: 40 }, (_, index) => `typedef void (*${name}${index + 1})(${name}${index}, ${name}${index});`);
  const sources = [
    `typedef int a0, b0; ${[...chain('a'), ...chain('b')].join('')} enum { E = __builtin_types_compatible_p(a40, b40) };`,
    `enum { E = ${'(int[][1]){ '.repeat(40)}1${' }[0][0] + 0'.repeat(40)} };`,
  ];
  for (const source of sources) assert.deepEqual(readC(source, { compiler: 'clang' }).codes, ['error expansion-limit']);
});

test.run();
