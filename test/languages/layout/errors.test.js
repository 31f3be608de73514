import assert from 'node:assert/strict';
import { errorOf, library, numbers } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('errors');

/** `^` marks the place. */
const CASES = [
  ['A = struct { a ^itn }', 'unknown-name', /did you mean 'int'/],
  ['Packet = int\nB = ^Pakcet', 'unknown-name', /Packet/],
  ['A = int\n^A = char', 'duplicate-name'],
  ['^A = B\nB = [sizeof(C)]int\nC = A', 'cycle', /A -> B -> C -> A/],
  ['A = struct { ^int a; }', 'unexpected-token', /'a int,'/],
  ['A = struct { a int^; }', 'unexpected-token', /commas/],
  ['const C = 1 A = ^C', 'not-a-type'],
  ['A = int const C = ^A', 'not-a-constant'],
  ['A = ^@align(2) int', 'misplaced-annotation'],
  ['A = @pragma_pack(1) ^@pragma_pack(2) struct {}', 'duplicate-pack'],
  ['A = struct { ^@pragma_pack(1) a int }', 'misplaced-annotation'],
  ['A = ^@packed struct {}', 'unknown-annotation', /attr_packed/],
  ['A = struct { ^a int:0 }', 'named-zero-width'],
  ['A = struct { ^_ int }', 'unnamed-field'],
  ['A = struct {\r\n\t^a u8:9 }', 'bit-field-too-wide'],
  ['A = ^@align(3) struct {}', 'bad-alignment'],
  ['A = opaque { size: ^9, alignment: 8 }', 'bad-opaque-size'],
  ['A = opaque { size: 8, alignment: ^4 }', 'bad-alignment'],
  ['A = opaque ^{ size: 8 }', 'missing-key'],
  ['A = ^[-1]int', 'out-of-range'],
  ['const C = 1 ^/ 0', 'division-by-zero'],
  ['const C = 1 ^<< 128', 'bad-shift'],
  ['const C = ^170141183460469231731687303715884105728', 'number-too-large'],
  ['const C = 0b1^2', 'bad-number'],
  ['const C = ^offsetof(struct { a int:1 }, a)', 'bit-field-offset'],
  ['const C = offsetof(struct { width int }, ^widht)', 'no-such-field', /width/],
  ['const C = offsetof([2]int, [^3])', 'index-out-of-bounds'],
  ['/* é */ ^$', 'bad-character'],
  ['A = int ^/* open', 'unclosed-comment'],
];

for (const [marked, code, hint] of CASES) {
  test(`${code}: ${JSON.stringify(marked)}`, () => {
    const before = marked.slice(0, marked.indexOf('^')).split('\n');
    const error = errorOf(marked.replace('^', ''));
    assert.deepEqual([error.code, error.line, error.column], [code, before.length, before.at(-1).length + 1]);
    if (hint !== undefined) assert.match(error.hint, hint);
    assert.deepEqual(numbers('S = struct { a char, b int }'), [64, 32, 0, 32]);
  });
}

test('a duplicate gives both places', () => {
  const [note] = errorOf('\n A = int\nA = char').diagnostic.notes;
  assert.deepEqual([note.line, note.column], [2, 2]);
});

test('a huge line is cut round the caret, and control characters are escaped', () => {
  const { excerpt, caret } = errorOf(`/* ${'x'.repeat(1e5)}\x1b[2J */ ? ${'y'.repeat(1e5)}`).diagnostic;
  assert.ok(excerpt.length < 200 && !excerpt.includes('\x1b'));
  assert.equal(excerpt[caret], '?');
});

test('a bad call is a TypeError that names the argument', async () => {
  const calls = [
    [() => library.annotate(5), /source/],
    [() => library.annotateBytes('', null), /options/],
    [() => library.layout('', { target: 3 }), /target/],
    [() => library.layout('', { target: 'x86_64-linux-gnuu' }), /nearest are x86_64-linux-gnu/],
    [() => library.layout('', { target: 'wasm32-wasi', compiler: 'msvc' }), /compiler/],
    [() => library.layout('', { pack: 3 }), /pack/],
    [() => library.layout('', { lang: 'rust' }), /lang/],
    [() => library.layout('', { lang: 'c', defines: { 'A\nB': '' } }), /defines/],
    [() => library.generate({ odd: 2 }), /odd/],
    [() => library.show('', { cacheLine: 0 }), /cacheLine/],
    [() => library.show('', null), /options/],
    [() => library.diff('', {}), /target/],
    [() => library.check('', { startAlign: '4' }), /startAlign/],
    [() => library.batch([]), /paths/],
    [() => library.batch(['x'], { shard: '3/2' }), /shard/],
    [() => library.verify('', {}), /cc/],
  ];
  for (const [call, argument] of calls) {
    await assert.rejects(
      async () => call(),
      (error) => error instanceof TypeError && argument.test(error.message),
      String(call),
    );
  }
});

test.run();
