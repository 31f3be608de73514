// What values look like, and what is refused. The bytes are worked out from the C standard and the x86-64 ABI.

import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { anyTarget, library, property } from '../support/library';
import { ROOT, run } from '../support/machine';
import { suite } from '../support/suite';
import { assertRefuses, codecOf, hex, inBothWays } from './support';

const test = suite('codec: values');

const NESTED = `enum e { A, B = 5 };
  struct s { unsigned char id; struct { short x; int n : 3; } at[2]; enum e e; _Bool on; float f; long big; };`;
const VALUE = {
  id: 1,
  at: [
    { x: 2, n: -4 },
    { x: -1, n: 3 },
  ],
  e: 5,
  on: true,
  f: 0.5,
  big: -2n,
};
const BYTES = hex('01000000 02000400 ffff0300 05000000 01000000 0000003f feffffffffffffff');

inBothWays(test, 'a plain object with its keys in order, from any kind of bytes', (codecOf) => {
  const { decode, encode, sizeBytes } = codecOf(NESTED);
  assert.deepEqual([sizeBytes, Object.keys(decode(BYTES)), encode(VALUE)], [32, Object.keys(VALUE), BYTES]);
  const longer = Uint8Array.of(9, 9, 9, ...BYTES, 9);
  const shared = new SharedArrayBuffer(32);
  new Uint8Array(shared).set(BYTES);
  const foreign = runInNewContext('Uint8Array.from(bytes)', { bytes: BYTES });
  const sources = [Buffer.from(BYTES), BYTES.buffer, shared, new Uint32Array(BYTES.buffer), foreign, foreign.buffer];
  for (const source of [...sources, longer.subarray(3), new DataView(longer.buffer, 3)])
    assert.deepEqual(decode(source), VALUE);
  assert.deepEqual(decode(longer, 3), VALUE);
  for (const other of [{ e: 'B' }, { big: -2 }, { big: '-2' }, { id: 1n }, { on: 1 }])
    assert.deepEqual(encode({ ...VALUE, ...other }), BYTES);
});

inBothWays(test, 'a value that does not fit gives its path', (codecOf) => {
  const { encode } = codecOf(NESTED);
  const wrong = {
    id: [256, -1, 1.5, '1', null, Number.NaN, 2 ** 32 + 1],
    e: ['C', 'toString', -1],
    on: [2, 'true'],
    f: [1e39, '1', 1n],
  };
  for (const [key, values] of Object.entries({
    ...wrong,
    big: [2n ** 63n, 2 ** 53, '0x1', ''],
    at: [[], {}, 'ab', [...VALUE.at, 0]],
  }))
    for (const value of values) assertRefuses(() => encode({ ...VALUE, [key]: value }), 'does-not-fit', key);
  const withSecond = (second) => () => encode({ ...VALUE, at: [VALUE.at[0], second] });
  assertRefuses(withSecond({ x: 0, n: 4 }), 'does-not-fit', 'at[1].n');
  assertRefuses(withSecond({ x: 0 }), 'missing-field', 'at[1].n');
  assertRefuses(withSecond({ x: 0, m: 0 }), 'unknown-field', 'at[1].m');
  assertRefuses(withSecond({ x: 0, n: 0, m: 0 }), 'unknown-field', 'at[1].m');
  assertRefuses(() => encode([]), 'does-not-fit', '');
  assertRefuses(() => codecOf('typedef _Float16 s;').encode(65520), 'does-not-fit', '');
  assert.deepEqual(encode(VALUE), BYTES);
});

inBothWays(test, 'too few bytes name the first value that they lack', (codecOf) => {
  const codec = codecOf(NESTED);
  for (const [length, path] of [
    [0, 'id'],
    [9, 'at[1].x'],
    [10, 'at[1].n'],
    [31, 'big'],
  ])
    for (const call of [codec.decode, codec.view, codec.explain])
      assertRefuses(() => call(BYTES.subarray(0, length)), 'too-few-bytes', path);
  assertRefuses(() => codec.decode(BYTES, 1), 'too-few-bytes', 'big');
  assertRefuses(() => codec.decode(BYTES, 2 ** 32), 'too-few-bytes', 'id');
  for (const call of [
    [BYTES, -1],
    [BYTES, 0.5],
    [BYTES, '0'],
    [BYTES, 0n],
    [BYTES, 0, 1],
    [[1]],
    ['00'],
    [undefined],
    [null],
  ])
    assert.throws(() => codec.decode(...call), TypeError);
});

inBothWays(test, '53 bits are a number, and 54 a bigint', (codecOf) => {
  const { decode } = codecOf('struct s { unsigned long a : 53, b : 54; long c : 53; void *p; };');
  assert.deepEqual(decode(new Uint8Array(32).fill(255)), {
    a: 2 ** 53 - 1,
    b: 2n ** 54n - 1n,
    c: -1,
    p: 2n ** 64n - 1n,
  });
});

inBothWays(test, 'a union takes one member, or several that agree', (codecOf) => {
  const { decode, encode } = codecOf('union s { _Bool on; float f; struct { char low, high; }; unsigned raw; };');
  assert.deepEqual([encode({ f: 1 }), encode({ low: 1, high: 2 })], [hex('0000803f'), hex('01020000')]);
  // A signalling NaN, whose first byte is no proper boolean.
  const odd = hex('0700807f');
  assert.deepEqual(decode(odd), { on: true, f: Number.NaN, low: 7, high: 0, raw: 0x7f800007 });
  assert.deepEqual(encode(decode(odd)), odd);
  assertRefuses(() => encode({ ...decode(odd), low: 8 }), 'members-disagree', '');
  assertRefuses(() => encode({ low: 1 }), 'missing-field', 'high');
  assertRefuses(() => encode({}), 'missing-field', '');
});

test('unions within unions take no exponential time or memory', () => {
  let [type, value] = ['char c;', { c: 1 }];
  for (let level = 0; level < 60; level++) [type, value] = [`union { ${type} } u; char c;`, { u: value, c: 1 }];
  assert.deepEqual(codecOf(`union s { ${type} };`).encode(value), hex('01'));

  const doubling = Array.from({ length: 60 }, (_, level) => `U${level + 1} = union { a U${level}, b U${level} }`);
  const codec = codecOf(`U0 = u8 ${doubling.join(' ')}`, { lang: 'layout', type: 'U60' });
  assertRefuses(() => codec.decode(hex('07')), 'too-large', '');
  assert.equal(
    Array.from({ length: 60 }).reduce((view) => view.b, codec.view(hex('07'))),
    7,
  );
});

inBothWays(test, 'arrays of char as strings', (codecOf) => {
  const source = 'typedef char letter; struct s { letter a[4]; char b[2][2]; unsigned char c[1]; };';
  const { decode, encode } = codecOf(source, { strings: true });
  assert.deepEqual(decode(hex('c3a90078 6162 ff00 41')), { a: 'é', b: ['ab', '\udcff'], c: [65] });
  assert.deepEqual(encode({ a: '😀', b: ['', [1, 2]], c: hex('03') }), hex('f09f9880 0000 0102 03'));
  assert.deepEqual(codecOf(source).decode(hex('c3a90078 6162 ff00 41')).a, [-61, -87, 0, 120]);
  for (const a of ['ééa', '\ud800']) assertRefuses(() => encode({ a, b: ['', ''], c: [0] }), 'does-not-fit', 'a');
  assertRefuses(() => encode({ a: '', b: ['', ''], c: 'a' }), 'does-not-fit', 'c');

  const text = codecOf('typedef char s[12];', { strings: true });
  const byte = fc.oneof(
    fc.integer({ min: 1, max: 255 }),
    fc.constantFrom(0x80, 0xa0, 0xbf, 0xc0, 0xe0, 0xed, 0xf0, 0xf4),
  );
  property([fc.array(byte, { minLength: 12, maxLength: 12 })], (list) =>
    assert.deepEqual(text.encode(text.decode(Uint8Array.from(list))), Uint8Array.from(list)),
  );
  property([fc.string({ unit: 'binary', maxLength: 3 })], (string) =>
    assert.equal(text.decode(Buffer.concat([Buffer.from(string)], 12)), string.split('\0')[0]),
  );
});

inBothWays(test, 'any name is an ordinary key', (codecOf) => {
  const names = [
    '__proto__',
    'constructor',
    'toString',
    'toJSON',
    'hasOwnProperty',
    'then',
    'prototype',
    'get',
    'data',
    'plan$1',
    'é',
  ];
  const codec = codecOf(`enum __attribute__((packed)) e { __proto__ = 3 }; struct s { enum e ${names}; };`);
  const bytes = Uint8Array.from(names, (_, index) => index);
  const value = codec.decode(bytes);
  assert.deepEqual(
    Object.entries(value),
    names.map((name, index) => [name, index]),
  );
  assert.equal(Object.getPrototypeOf(value), Object.prototype);
  assert.deepEqual(codec.encode(JSON.parse(JSON.stringify(value))), bytes);
  for (const name of names) {
    const { [name]: _, ...rest } = value;
    assertRefuses(() => codec.encode(rest), 'missing-field', name);
    codec.view(bytes)[name] = '__proto__';
  }
  assert.deepEqual(
    names.map((name) => codec.view(bytes)[name]),
    names.map(() => 3),
  );
});

test('it works where code cannot be made from strings', () => {
  const script = `const { decode, view } = require('./dist/node').codec('s = struct { a u8:3, b u8:5 }', { type: 's', target: 'avr' });
    console.log(decode(Uint8Array.of(0x2b)), view(Uint8Array.of(0x2b)).b)`;
  const { stdout, stderr } = run(process.execPath, ['--disallow-code-generation-from-strings', '-e', script], {
    cwd: ROOT,
  });
  assert.equal(stdout + stderr, '{ a: 3, b: 5 } 5\n');
});

inBothWays(test, 'the layout language', (codecOf) => {
  const source = `const ON = 1 Inner = struct { a u8:3, _ u8:1, b i8:4 }
    s = @attr_packed struct { inner Inner, p ptr, e enum { ON, 2 }, o opaque { size: 16, alignment: 8 }, u unit, w i128, d f64 }`;
  const codec = codecOf(source, { lang: 'layout', target: 'powerpc-linux-gnu' });
  const bytes = hex(`ae 00000102 00000001 0708 ${'ff'.repeat(15)}fd 3ff8000000000000`);
  const value = { inner: { a: 5, b: -2 }, p: 258, e: 1, o: [7, 8], u: [], w: -3n, d: 1.5 };
  assert.deepEqual([codec.decode(bytes), codec.encode({ ...value, e: 'ON' })], [value, bytes]);
  assert.throws(() => codecOf('s = struct { a u8,\n a u8 }', { lang: 'layout' }), {
    code: 'duplicate-name',
    line: 2,
    column: 2,
  });
});

test('whatever the layout language can say is read alike with and without generated code', () => {
  const options = { lang: 'layout' };
  property(
    [fc.nat(), anyTarget],
    (seed, target) => {
      const source = library.generate({ seed, count: 6, odd: 0.3, target });
      const { name: type, sizeBits } = library.layout(source, { target }).types.at(-1) ?? {};
      fc.pre(sizeBits < 1 << 16);
      const bytes = Uint8Array.from({ length: sizeBits / 8 }, (_, index) => Math.imul(seed + index, 0x9e3779b1) >>> 24);
      const [quick, general] = [true, false].map((compile) => codecOf(source, { ...options, target, type, compile }));
      const value = quick.decode(bytes);
      assert.deepEqual([general.decode(bytes), quick.decode(quick.encode(value))], [value, value]);
      assert.deepEqual(quick.encode(value), general.encode(value));
    },
    300,
  );
});

test('which type is meant, and bad options', () => {
  const source = 'struct s { char c; }; typedef int s; struct deep { unknown_t u; };';
  const quiet = { onDiagnostic: () => {} };
  assert.deepEqual(
    [codecOf(source, quiet).sizeBytes, codecOf(source, { ...quiet, type: 'struct s' }).sizeBytes],
    [4, 1],
  );
  assert.equal(codecOf(source).sizeBytes, 4);
  assert.throws(() => codecOf(source, { type: 'deep' }), { code: 'unknown-name' });
  assert.throws(() => codecOf(source, { ...quiet, type: 'deep' }), { code: 'unknown-type' });
  for (const options of [{ type: undefined }, { type: ['s'] }, { strings: 1 }, { length: -1 }, { length: 1 }])
    assert.throws(() => codecOf('struct s { int a; };', options), TypeError);

  const chain = (link) =>
    `T0 = u8 ${Array.from({ length: 20_000 }, (_, at) => `T${at + 1} = ${link(`T${at}`)}`).join(' ')}`;
  const last = { lang: 'layout', type: 'T20000' };
  assert.equal(
    codecOf(
      chain((inner) => inner),
      last,
    ).decode(hex('09')),
    9,
  );
  assert.throws(
    () =>
      codecOf(
        chain((inner) => `[1]${inner}`),
        last,
      ),
    { code: 'nesting-too-deep' },
  );
});

test('explain', () => {
  const codec = codecOf(
    'enum e { A = 1 }; struct s { enum e e : 4, f : 4; char t[3]; float x; void *p; short v[5]; };',
  );
  const rows = codec.explain(hex('21 610a00 cdcccc3d 0010000000000000 0100 0200 0300 0400 0500 000000000000'));
  assert.deepEqual(rows.map(Object.values), [
    ['e', 0, 4, 'A (1)'],
    ['f', 4, 4, '2'],
    ['t', 8, 24, '"a\\n"'],
    ['x', 32, 32, '0.1'],
    ['p', 64, 64, '0x1000'],
    ['v[0..3]', 128, 64, '[1, 2, 3, 4]'],
    ['v[4]', 192, 16, '5'],
  ]);
});

test.run();
