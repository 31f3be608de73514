// The bytes here are the compilers' own.

import assert from 'node:assert/strict';
import { compileSamples, faultsOf } from '../../scripts/oracles/codec/compare';
import { factsOf } from '../../scripts/oracles/codec/compiler-facts';
import { realCompilers } from '../../scripts/oracles/toolchains';
import { Random } from '../../src/fuzz/generate/random';
import { compile } from '../../src/node/compiler';
import { BYTE_ORDER_PROBE, ProbeReader, probe } from '../../src/node/verify/probes';
import { LINUX, MSVC } from '../support/library';
import { folderWith, program, run } from '../support/machine';
import { suite } from '../support/suite';
import { codecOf } from './support';

const test = suite('codec and the compilers');

const commandOf = (label) => realCompilers().find((each) => each.label === label).cc;

const LABELS = [
  `${LINUX}:gcc`,
  `${LINUX}:clang`,
  's390x-unknown-linux-gnu:gcc',
  'm68k-unknown-linux-gnu:gcc',
  'powerpc-unknown-linux-gnu:gcc',
  'powerpc64le-unknown-linux-gnu:clang',
  'aarch64_be-unknown-linux-gnu:clang',
  'arm-none-eabi:gcc',
  'x86_64-pc-windows-gnu:gcc',
  `${MSVC}:clang`,
  'avr-unknown-unknown:gcc',
  'wasm32-unknown-unknown:clang',
];

for (const [seed, label] of LABELS.entries()) {
  const cc = commandOf(label);
  test.needing([program(cc[0])], `random values on ${label}`, async () => {
    const { compiled } = await compileSamples(cc, await factsOf(cc), seed, 120);
    const faults = compiled.map((sample) => faultsOf(sample, label)).filter((each) => each !== undefined);
    assert.deepEqual(faults.flat().slice(0, 1), []);
    assert.ok(faults.length > 110, `only ${faults.length} were compared`);
  });
}

test.needing([program('gcc')], 'the comparison notices a target that is nearly right', async () => {
  const { compiled } = await compileSamples(['gcc'], await factsOf(['gcc']), 1, 60);
  for (const target of ['s390x-linux-gnu', 'x86_64-pc-windows-gnu'])
    assert.ok(compiled.filter((sample) => faultsOf(sample, target)?.length === 2).length > 10, target);
});

/** The bytes of an object of the type with each initialiser. */
async function objectsOf(cc, type, size, initialisers) {
  const probes = initialisers.map((text, index) => probe(index + 1, `${type} __lw`, `.__lw = ${text}`));
  const { output, messages } = await compile(cc, `${BYTE_ORDER_PROBE}\n${probes.join('\n')}\n`);
  assert.ok(output, messages);
  const reader = new ProbeReader(output);
  return initialisers.map((_, index) => Uint8Array.from(reader.before(index + 1, size)));
}

/** Hex digits that often make a tie, or miss one by the last bit. */
function digitsOf(random, count) {
  const some = Array.from({ length: count }, () => random.between(0, 15).toString(16)).join('');
  const kept = some.slice(0, random.between(0, count - 1));
  return random.pick([some, kept.padEnd(count, '0'), kept.padEnd(count, 'f'), `${kept.padEnd(count - 1, '0')}1`]);
}

for (const [label, type, least, most, flags = []] of [
  [`${LINUX}:gcc`, '_Float16', -28, 14],
  [`${LINUX}:gcc`, 'float', -153, 126],
  [`${LINUX}:clang`, '__bf16', -137, 126],
  ['arm-none-eabi:gcc', '__fp16', -28, 15, ['-mfp16-format=alternative']],
]) {
  const cc = [...commandOf(label), ...flags];
  test.needing([program(cc[0])], `a number is rounded to ${type} as C rounds it ${flags}`, async () => {
    const random = new Random(1);
    const cases = Array.from({ length: 1500 }, () => [digitsOf(random, 13), random.between(least, most)]);
    const codec = codecOf(`typedef ${type} s;`, { target: label, flags });
    const objects = await objectsOf(
      cc,
      type,
      codec.sizeBytes,
      cases.map(([digits, power]) => `0x1.${digits}p${power}`),
    );
    const values = cases.map(([digits, power]) => (Number(`0x1${digits}`) / 2 ** 52) * 2 ** power);
    assert.deepEqual(values.map(codec.encode), objects);
    assert.deepEqual(
      objects.map((bytes) => codec.encode(codec.decode(bytes))),
      objects,
    );
  });
}

for (const [label, type, suffix, digitCount, least, most] of [
  [`${LINUX}:gcc`, 'long double', 'L', 15, -1080, 1026],
  [`${LINUX}:gcc`, '__float128', 'Q', 28, -1080, 1026],
  ['m68k-unknown-linux-gnu:gcc', 'long double', 'L', 15, -1080, 1026],
  ['powerpc-unknown-linux-gnu:gcc', 'long double', 'L', 26, -900, 1000],
]) {
  const cc = commandOf(label);
  test.needing([program(cc[0])], `${type} on ${label} is read as the double that C makes of it`, async () => {
    const random = new Random(2);
    const literals = Array.from({ length: 1500 }, () => {
      const power = random.pick([
        random.between(least, least + 70),
        random.between(most - 5, most),
        random.between(-9, 9),
      ]);
      return `${random.pick(['', '-'])}0x1.${digitsOf(random, digitCount)}p${power}${suffix}`;
    });
    const pair = `{ ${type} wide; double narrow; }`;
    const codec = codecOf(`struct s ${pair};`, { target: label });
    const objects = await objectsOf(
      cc,
      `struct ${pair}`,
      codec.sizeBytes,
      literals.map((text) => `{ ${text}, ${text} }`),
    );
    const pairs = objects.map((bytes) => codec.decode(bytes));
    assert.deepEqual(
      pairs.map(({ wide }) => wide),
      pairs.map(({ narrow }) => narrow),
    );
    const [infinity] = await objectsOf(cc, `struct ${pair}`, codec.sizeBytes, ['{ -__builtin_inf(), 0 }']);
    assert.deepEqual(codec.encode({ wide: Number.NEGATIVE_INFINITY, narrow: 0 }), infinity);
    const [nan] = await objectsOf(cc, `struct ${pair}`, codec.sizeBytes, ['{ __builtin_nanl(""), 0 }']);
    assert.deepEqual(
      [codec.decode(nan).wide, codec.decode(codec.encode({ wide: Number.NaN, narrow: 0 })).wide],
      [Number.NaN, Number.NaN],
    );
  });
}

test.needing([program('gcc')], 'bits that x87 takes for no number are NaN', () => {
  const source = 'union s { unsigned long words[2]; long double value; };';
  const main =
    'int main(void) { volatile union s u = {{1UL << 62, 0x3fff}}; __builtin_printf("%f", (double)u.value); }';
  const cwd = folderWith({ 'a.c': source + main });
  run('gcc', ['a.c'], { cwd });
  const { decode, encode } = codecOf(source);
  assert.deepEqual(
    [/nan/.test(run('./a.out', [], { cwd }).stdout), decode(encode({ words: [1n << 62n, 0x3fff] })).value],
    [true, Number.NaN],
  );
});

test.needing([program('clang-22')], 'the types that Clang pads, and a very wide integer', async () => {
  // An atomic struct takes no initialiser, so the compiler is given one with its padding written out.
  const source = `typedef short three __attribute__((ext_vector_type(3))); typedef struct { char c[3]; } odd;
    struct s { _Atomic odd odds[2]; three vector; _BitInt(1100) wide; };`;
  const codec = codecOf(source, { target: `${LINUX}:clang` });
  const plain = `struct { struct { char c[3], padding; } odds[2]; short vector[4]; _BitInt(1100) wide; }`;
  const [bytes] = await objectsOf(['clang-22'], plain, codec.sizeBytes, [
    '{ {{{1, 2, 3}}, {{4, 5, 6}}}, {7, 8, 9}, -((_BitInt(1100))5 << 1090) }',
  ]);
  const value = { odds: [{ c: [1, 2, 3] }, { c: [4, 5, 6] }], vector: [7, 8, 9], wide: -(5n << 1090n) };
  assert.deepEqual([codec.decode(bytes), codec.encode(value)], [value, bytes]);
  assert.throws(() => codec.encode({ ...value, wide: 1n << 1099n }), /wide.*does not fit/);
});

test.run();
