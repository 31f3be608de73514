import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { LINUX, library, MSVC, property } from '../../support/library';
import { cli, folderWith, program, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('check');

const check = (source, options) => library.check(source, { target: LINUX, ...options });
const codes = (source, options) => check(source, options).findings.map(({ code }) => code);

for (const name of ['ffi.layout', 'proto.h']) {
  test(`an annotated ${name} is a snapshot, and --fix renews it`, () => {
    const annotated = (target) => library.annotate(read(ROOT, 'examples', name), { target, fileName: name });
    const cwd = folderWith({ real: annotated(MSVC) });
    chmodSync(join(cwd, 'real'), 0o640);
    symlinkSync('real', join(cwd, name));
    const status = (...args) => cli(['check', '.', ...args], { cwd }).status;
    assert.deepEqual([status('--target', MSVC), status('--target', LINUX), read(cwd, 'real')], [0, 1, annotated(MSVC)]);
    assert.deepEqual([status('--target', LINUX, '--fix'), read(cwd, 'real')], [0, annotated(LINUX)]);
    assert.deepEqual(
      [lstatSync(join(cwd, name)).isSymbolicLink(), statSync(join(cwd, 'real')).mode & 0o777],
      [true, 0o640],
    );
  });
}

test('a field without a note is found in a record that has notes, and --fix writes it', () => {
  for (const [lang, source, field] of [
    ['layout', 'S = struct { a int, b char, }\nT = struct { t char }', 'c char, '],
    ['c', 'struct s { int a; char b; };\nstruct t { char t; };', 'char c; '],
    ['c++', 'class s { int a; char b; };\nclass t { char t; };', 'char c; '],
  ]) {
    const [first, second] = source.split('\n');
    const annotate = (text) => library.annotate(text, { target: LINUX, lang });
    const grow = (text) => text.replace(/\};?$/, (end) => field + end);
    // The new field fits in the tail padding, so every note still holds. The second record never had any.
    const grown = `${grow(annotate(first))}\n${second}`;
    assert.deepEqual([codes(annotate(first), { lang }), codes(grown, { lang })], [[], ['missing-note']]);
    assert.equal(
      Buffer.from(check(grown, { lang, fix: true }).fixed).toString(),
      annotate(`${grow(first)}\n${second}`),
    );
  }
});

test('it says how much it compared, and that a file has no notes', () => {
  const cwd = folderWith({ 'plain.layout': 'A = u8', 'noted.layout': 'A = { size: 8, alignment: 8 }u8 B = u8' });
  const [plain, noted] = ['plain', 'noted'].map((name) => cli(['check', `${name}.layout`], { cwd }));
  assert.deepEqual([plain.status, noted.status], [0, 0]);
  assert.match(plain.stderr, /1 type checked, but the file has no notes/);
  assert.match(cli(['check', '-'], { input: '' }).stderr, /error\[nothing-compared\]/);
  assert.match(noted.stderr, /2 types checked, and 1 note compared/);
});

test('a note is judged by its meaning, wherever it stands', () => {
  assert.deepEqual(
    codes('A = {pointer_alignment:32, size: 0x20, field_alignment: 3_2,}int const C = { - 1 }-1 B = [{2}2]u8'),
    [],
  );
  assert.deepEqual(
    codes('A = { size: 32, alignment: 8 }int const C = {1}-1 B = [{3}2]u8'),
    Array(3).fill('stale-note'),
  );
  assert.deepEqual(codes(check('B = [{3}2]u8', { fix: true }).fixed), []);
  assert.deepEqual(codes('struct s { int a;\t /* { offset: 0, size: 32 } bits */ };', { lang: 'c' }), []);
  assert.deepEqual(codes('A = {size:8,alignment:8}int B = int', { type: 'B' }), []);
});

test('--fix keeps UTF-16, and leaves alone a file that is plain or has errors', () => {
  const wide = (text) => Buffer.from(`\ufeff${text} // é\r\n`, 'utf16le');
  const broken = 'struct s { nope n; /* { offset: 0, size: 8 } bits */ };';
  const cwd = folderWith({
    'w.layout': wide('A = {size:8,alignment:8}u16'),
    'plain.layout': 'A = int',
    'broken.h': broken,
  });
  assert.equal(cli(['check', '.', '--fix', '--target', LINUX], { cwd }).status, 1);
  assert.deepEqual(readFileSync(join(cwd, 'w.layout')), wide('A = { size: 16, alignment: 16 }u16'));
  assert.deepEqual([read(cwd, 'plain.layout'), read(cwd, 'broken.h')], ['A = int', broken]);
});

const REFUSED = [
  ['S = struct { a int, a int }', 'duplicate-field'],
  ['S = struct { a float:3 }', 'bad-bit-field-type'],
  ['S = struct { a bool:2 }', 'bit-field-too-wide'],
  ['S = struct { n int, a []int, b int }', 'misplaced-flexible-array'],
  ['S = struct { a []int }', 'misplaced-flexible-array'],
  ['S = union { n int, a []int }', 'misplaced-flexible-array'],
  ['S = [2][]int', 'misplaced-flexible-array'],
  ['S = [0x80000000]u8', 'object-too-large'],
  ['S = [0x100000000]u8', 'object-too-large'],
  ['S = struct { a [0x7fffffff]u8, b u8 }', 'object-too-large'],
  ['S = [2]@align(8) typedef u8', 'over-aligned-element'],
  ['S = enum {}', 'empty-type'],
  ['S = i128', 'not-on-target'],
];

test('what GCC would refuse', () => {
  for (const [source, code] of REFUSED) assert.deepEqual(codes(source, { target: 'arm-none-eabi' }), [code], source);
});

for (const [target, cc] of [
  ['arm-none-eabi:gcc', 'arm-none-eabi-gcc'],
  ['arm-none-eabi:clang', 'clang-22 --target=arm-none-eabi'],
]) {
  test.needing([program(cc.split(' ')[0])], `it reports just what ${cc} refuses`, async () => {
    for (const source of [
      ...REFUSED.map(([each]) => each),
      'S = [0x7fffffff]u8',
      'S = struct { a struct { n int, f []int }, b int }',
      'S = struct {}',
    ]) {
      const { refused } = await library.verify(source, { target, cc });
      assert.equal(codes(source, { target }).length, refused.length, source);
    }
  });
}

test('misaligned scalars come with their paths, and huge arrays cost nothing', () => {
  const source = 'E = @attr_packed struct { v u32, t u8 } S = @attr_packed struct { h u16, w u32, e [1000000000000]E }';
  const paths = (startAlign, startOffset) =>
    check(source, { type: 'S', startAlign, startOffset }).findings.map(({ path }) => path);
  assert.deepEqual([paths(4, 2), paths(4, 0), paths(2, 0)], [['e[1].v'], ['w', 'e[0].v'], ['w', 'e[1].v']]);
  assert.deepEqual(check(source).starts, [
    { type: 'E', alignBytes: 4, offsetBytes: 0 },
    { type: 'S', alignBytes: null, offsetBytes: null },
  ]);
});

test('wire alignment equals a walk over every element', () => {
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 1, 2, 4, 8),
      fc.record({ length: fc.nat(3), element: tie('type') }),
      fc.array(tie('type'), { maxLength: 3 }),
    ),
  }));
  const spell = (t) =>
    Array.isArray(t)
      ? `@attr_packed struct { ${t.map((f, i) => `f${i} ${spell(f)}`).join()} }`
      : t.element
        ? `[${t.length}]${spell(t.element)}`
        : `u${t * 8}`;
  const sizes = (t) =>
    Array.isArray(t) ? t.flatMap(sizes) : t.element ? Array(t.length).fill(t.element).flatMap(sizes) : [t];
  property([fc.array(type, { maxLength: 3 })], (fields) => {
    const fits = (align, offset) =>
      sizes(fields).every(
        (size, at, all) => align % size === 0 && all.slice(0, at).reduce((a, b) => a + b, offset) % size === 0,
      );
    const starts = [1, 2, 4, 8].flatMap((align) => Array.from({ length: align }, (_, offset) => [align, offset]));
    const source = `S = ${spell(fields)}`;
    for (const [startAlign, startOffset] of starts)
      assert.equal(codes(source, { startAlign, startOffset }).length === 0, fits(startAlign, startOffset));
    const [{ alignBytes, offsetBytes }] = check(source).starts;
    assert.deepEqual([alignBytes, offsetBytes], starts.find((start) => fits(...start)) ?? [null, null]);
  });
});

test('--no-padding reports implicit padding alone, in held types too', () => {
  const source = 'In = struct { a u16, b u8 } S = struct { i In, c u8, d u32 } Tight = struct { a u8:3, _ u8:5 }';
  assert.deepEqual(
    check(source, { noPadding: true, type: ['S', 'Tight'] }).findings.map(({ message }) => message),
    [
      "a record in 'S' has 1 byte of padding at the tail, at offset 3",
      "'S' has 3 bytes of padding before 'd', at offset 5",
    ],
  );
  const { status, stdout } = cli(['check', '-', '--no-padding', '--format', 'json', '--target', LINUX], {
    input: source,
  });
  assert.deepEqual([status, JSON.parse(stdout).files[0].findings.length], [1, 2]);
});

test.run();
