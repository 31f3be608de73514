// Small inputs that other tools get wrong. The numbers are those of GCC 12.2 and Clang 22.

import assert from 'node:assert/strict';
import { errorOf, LINUX, MSVC, numbers } from '../support/library';
import { suite } from '../support/suite';

const test = suite('known answers');

const I686 = 'i686-unknown-linux-gnu';
const MINGW = 'x86_64-pc-windows-gnu';
const realigned = (width) => `W = @align(8) typedef unsigned\nS = struct { a int, b W:${width} }`;
const SMALL_ENUM = 'E = enum { 0, 1 }\nS = struct { a char, b E }';
const PACKED_BITS = (more) => `struct __attribute__((packed${more})) s { unsigned a:3, b:13; unsigned short c; };`;
const FIVE_THREES = 'typedef struct { char a:3, b:3, c:3, d:3, e:3; } t;';
const ALIGNED_4 = 'struct s { unsigned a; unsigned long long b; } __attribute__((aligned(4)));';
const MIXED = 'struct s { unsigned level:5; _Bool on:1; int v[2]; };';

const ANSWERS = [
  ['E = enum { -1, 0x80000000 }', `${LINUX}:gcc`, [64, 64]],
  ['E = enum { -1, 0x80000000 }', `${LINUX}:clang`, [64, 64]],
  ['E = @attr_packed enum { -1, 255 }', `${LINUX}:gcc`, [16, 16]],
  ['E = @attr_packed enum { -1, 255 }', `${LINUX}:clang`, [16, 16]],
  [realigned(16), `${LINUX}:gcc`, [64, 64, 0, 32]],
  [realigned(16), `${I686}:gcc`, [64, 64, 0, 32]],
  [realigned(16), `${LINUX}:clang`, [128, 64, 0, 64]],
  [realigned(15), `${LINUX}:gcc`, [128, 64, 0, 64]],
  [SMALL_ENUM, 'thumbv7em-none-eabi:gcc', [16, 8, 0, 8]],
  [SMALL_ENUM, 'thumbv7em-none-eabi:clang', [64, 32, 0, 32]],
  ['U = union { a unsigned:6 }', `${MINGW}:clang`, [32, 8, 0]],
  ['U = union { a unsigned:6 }', `${MINGW}:gcc`, [32, 32, 0]],
  [MIXED, LINUX, [96, 32, 0, 5, 32]],
  [MIXED, MSVC, [128, 32, 0, 32, 64]],
  [PACKED_BITS(''), LINUX, [32, 8, 0, 3, 16]],
  [PACKED_BITS(''), MINGW, [48, 8, 0, 3, 32]],
  [PACKED_BITS(', gcc_struct'), MINGW, [32, 8, 0, 3, 16]],
  ['typedef struct { char a; int b; } t __attribute__((packed));', LINUX, [64, 32, 0, 32]],
  [FIVE_THREES, LINUX, [24, 8, 0, 3, 8, 11, 16]],
  [`#pragma pack(1)\n${FIVE_THREES}`, LINUX, [16, 8, 0, 3, 6, 9, 12]],
  [`#pragma pack(1)\n${FIVE_THREES}`, MSVC, [24, 8, 0, 3, 8, 11, 16]],
  [ALIGNED_4, LINUX, [128, 64, 0, 64]],
  [ALIGNED_4, I686, [96, 32, 0, 32]],
];

for (const [source, target, expected] of ANSWERS) {
  test(`${target}: ${source.replace('\n', ' ')}`, () => {
    assert.deepEqual(numbers(source, { target, lang: source.includes(';') ? 'c' : 'layout' }), expected);
  });
}

test('what would wrap round is an error', () => {
  assert.equal(errorOf('A = @align(0x4000000000000001) struct { a int }').code, 'out-of-range');
  assert.equal(errorOf('const B = (-170141183460469231731687303715884105727 - 1) / -1').code, 'overflow');
  assert.equal(errorOf('A = [0x2000000000000000]u8').code, 'size-overflow');
  assert.equal(errorOf('A = [0x1000000000000000]u8 B = struct { a A, b A }').code, 'size-overflow');
  assert.equal(errorOf('A = struct { a [0x1fffffffffffffff]u8, b u64 }').code, 'size-overflow');
  assert.equal(errorOf('const C = offsetof([]u64, [0x400000000000000])').code, 'size-overflow');
});

test("the compilers' flags act as their own do", () => {
  assert.deepEqual(numbers(SMALL_ENUM, { shortEnums: true }), [16, 8, 0, 8]);
  assert.deepEqual(numbers(SMALL_ENUM, { target: 'arm-none-eabi', shortEnums: false }), [64, 32, 0, 32]);
  assert.deepEqual(numbers('S = struct { a char, b long }', { pack: 2 }), [80, 16, 0, 16]);
  assert.deepEqual(numbers(MIXED, { lang: 'c', msBitfields: true }), [128, 32, 0, 32, 64]);
  assert.deepEqual(numbers(MIXED, { lang: 'c', target: MINGW, msBitfields: false }), [96, 32, 0, 5, 32]);
});

test('AIX pads a record that starts with a double, and does not align a later one', () => {
  const target = 'powerpc64-ibm-aix';
  assert.deepEqual(numbers('S = struct { a double, b char }', { target }), [128, 32, 0, 64]);
  assert.deepEqual(numbers('S = struct { a char, b double }', { target }), [96, 32, 0, 32]);
});

test.run();
