// Inputs that overflow a stack, or take quadratic time, in a plain implementation.

import assert from 'node:assert/strict';
import { errorOf, LINUX, library, numbers } from '../../support/library';
import { run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('limits');

const MILLION = 1_000_000;
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const start = (source) => Buffer.from(library.annotateBytes(source, { target: LINUX }).subarray(0, 60)).toString();

test('256 levels of nesting are fine, and more are refused by name', () => {
  assert.deepEqual(numbers(`A = ${'[1]'.repeat(256)}int`), [32, 32]);
  const deep = ['[1]', 'struct { a ', 'typedef '].map((open) => `A = ${open.repeat(1e5)}`);
  for (const source of [
    `A = ${'[1]'.repeat(257)}int`,
    ...deep,
    ...['(', '-', '1 ? ', 'sizeof(['].map((open) => `const C = ${open.repeat(1e5)}`),
  ]) {
    assert.match(errorOf(source).message, /limit of 256 levels/);
  }
});

test('more than 128 MiB is refused by name', () => {
  for (const lang of ['layout', 'c']) assert.match(errorOf(new Uint8Array(2 ** 27 + 1), { lang }).message, /128 MiB/);
});

test('a million forward references, through types, constants and sizeof', () => {
  assert.match(start(`${lines(MILLION, (i) => `T${i} = T${i + 1}`)}\nT${MILLION} = u16`), /^T0 = \{ size: 16,/);
  assert.match(
    start(`${lines(MILLION, (i) => `const C${i} = C${i + 1} + 1`)}\nconst C${MILLION} = 0`),
    /^const C0 = \{1000000\}/,
  );
  assert.match(
    start(`${lines(MILLION, (i) => `T${i} = [sizeof(T${i + 1})]u8`)}\nT${MILLION} = u32`),
    /^T0 = \{ size: 32,/,
  );
});

test('a cycle of a million is an error of a few lines', () => {
  assert.match(errorOf(lines(MILLION, (i) => `T${i} = T${(i + 1) % MILLION}`)).hint, /^.{20,200}$/);
});

test('a sum of a million terms, and a struct of a million fields', () => {
  assert.match(start(`const C = ${'1 + '.repeat(MILLION)}0`), /\{1000000\}/);
  assert.match(start(`S = struct { ${lines(MILLION, (i) => `m${i} u16,`)} }`), /size: 16000000,/);
});

test('100,000 lookups into a struct of 100,000 fields', () => {
  const source = `S = struct { ${lines(1e5, (i) => `m${i} u16,`)} }\n${lines(1e5, (i) => `const C${i} = offsetof(S, m${i})`)}`;
  assert.ok(library.layout(source).constants.every(({ value }, index) => value === BigInt(index * 2)));
});

test('types that double at each level', () => {
  const doubling = (levels) => `T0 = u8\n${lines(levels, (i) => `T${i + 1} = struct { a T${i}, b T${i} }`)}`;
  assert.equal(numbers(doubling(45))[0], 8 * 2 ** 45);
  assert.equal(errorOf(doubling(70)).code, 'size-overflow');
  assert.equal(library.check(doubling(45), { startAlign: 1, noPadding: true }).findings.length, 0);
  assert.equal(library.diff(doubling(45), { target: [LINUX, 'avr'] }).differs, false);
  assert.throws(() => library.show(doubling(45), { expand: true }), { code: 'output-too-large' });
});

test('the analyses follow a long chain without recursion', () => {
  const source = `${lines(50_000, (i) => `T${i} = struct { a T${i + 1} }`)}\nT50000 = long`;
  assert.match(
    library.diff(source, { target: [LINUX, 'i686-linux-gnu'], type: 'T0' }).types[0].groups[1].cause,
    /long is 4 bytes/,
  );
  assert.equal(library.check(source, { target: LINUX, startAlign: 4, type: 'T0' }).findings.length, 1);
  assert.equal(library.show(source, { reorder: true }).records.length, 50_000);
});

test('names that collide under the usual string hashes', () => {
  const name = (index) =>
    `long_shared_prefix_${index
      .toString(2)
      .padStart(17, '0')
      .replace(/./g, (bit) => (bit === '0' ? 'Aa' : 'BB'))}`;
  assert.equal(library.layout(lines(2 ** 17, (i) => `const ${name(i)} = ${i}`)).constants.length, 2 ** 17);
});

test('a million good and bad calls leave memory flat', () => {
  const script = `
    const { annotate } = require('./dist/node');
    Error.stackTraceLimit = 0;
    const after = (calls) => {
      for (let i = 0; i < calls; i++) try { annotate(i % 4 ? 'S' + i + ' = struct { a [' + i + ']int }' : i % 8 ? 'const C = 1 / 0' : 'S = ?'); } catch {}
      gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const before = after(50000);
    console.log(after(1000000) - before);`;
  const { stdout, stderr } = run(process.execPath, ['--expose-gc', '-e', script]);
  assert.ok(Number.parseInt(stdout, 10) < 2_000_000, stdout + stderr);
});

test.run();
