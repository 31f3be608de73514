// Inputs that take quadratic time in a plain analysis, and those that do not fit the heap.

import '../../src';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { withInput } from '../../src/languages/inputs';
import { resolveTarget } from '../../src/targets/resolve';
import { LINUX, library, MSVC } from '../support/library';
import { CLI, folderWith, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('scale');

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

test('each struct of a chain has its path, its offset and the one cause', () => {
  const source = `T0 = long\n${lines(30_000, (i) => `T${i + 1} = struct { x u64, a T${i} }`)}`;
  const { types } = library.diff(source, { target: [LINUX, MSVC] });
  const partings = [3, 30_000].map((index) => types[index].groups[1]);
  assert.deepEqual(
    partings.map(({ field, cause }) => [field.path, field.offsetBits, field.sizeBits, cause]),
    [
      ['a.a.a', 3 * 64, 32, 'long is 4 bytes, not 8'],
      [`...${'.a'.repeat(100)}`, 30_000 * 64, 32, 'long is 4 bytes, not 8'],
    ],
  );
});

test('many names for one wide record', () => {
  const source = (last) =>
    `W = struct { ${lines(20_000, (i) => `m${i} u64,`)} z ${last} }\n${lines(20_000, (i) => `A${i} = W`)}`;
  const { types } = library.diff(source('long'), { target: [LINUX, MSVC] });
  assert.equal(types.at(-1).groups[1].field.offsetBits, 20_000 * 64);
  const { changes } = library.diff(source('u64'), source('f64'), { target: LINUX });
  assert.deepEqual([changes.length, changes.at(-1).message], [20_001, 'z changed type from u64 to f64']);
});

test('a chain of arrays is opened, and a chain of aligned names is reordered', () => {
  const arrays = `T0 = struct { m u8 }\n${lines(20_000, (i) => `T${i + 1} = [1]T${i}\nS${i} = struct { a T${i + 1} }`)}`;
  const { entries } = library.show(arrays, { expand: true }).records.at(-1);
  assert.deepEqual(
    entries.map(({ name }) => name),
    ['a', 'm'],
  );
  const names = `A0 = struct { a u8, b u32, c u8 }\n${lines(20_000, (i) => `A${i + 1} = @align(16) typedef A${i}`)}`;
  assert.equal(library.show(names, { target: LINUX, reorder: true }).records.at(-1).reorder.savedBits, 32);
});

test('places are found in any order', () => {
  withInput(`\ufeff${lines(3000, (i) => `/* ${'é'.repeat(i % 7)} */ T${i} = u8\r`)}`, {}, (input) => {
    const program = input.layOut(resolveTarget({ target: LINUX }));
    for (let step = 0; step < 3000; step++) {
      const row = (step * 1237) % 3000;
      const { line, column } = program.placeOf(program.core.declarationPosition(row));
      assert.deepEqual([line, column], [row + 1, 8 + (row % 7)]);
    }
  });
});

const SMALL_HEAP = '--max-old-space-size=32';
const folder = folderWith({
  'many.layout': lines(200_000, (i) => `T${i} = struct { a u8, b long }`),
  'wide.layout': `S = struct { ${lines(600_000, (i) => `m${i} long,`)} }`,
});

for (const [file, ...args] of [
  ['many.layout', 'show'],
  ['many.layout', 'diff', '--all-targets'],
  ['many.layout', 'verify', '--cc', 'never-run'],
  ['wide.layout', 'check'],
  ['wide.layout', '--format', 'c'],
]) {
  test(`${args.join(' ')} ${file} runs out of a small heap, and says so`, () => {
    const { status, stderr } = run(process.execPath, [SMALL_HEAP, CLI, ...args, join(folder, file)]);
    assert.match(stderr, /\.layout: error\[out-of-memory\]/);
    assert.equal(status, 1);
  });
}

const CALLS = `
  const { layout, LayoutError } = require('./dist/node');
  const source = require('node:fs').readFileSync(${JSON.stringify(join(folder, 'many.layout'))});
  try { layout(source) } catch (error) { console.log(error instanceof LayoutError, error.code) }
  console.log(layout(source.subarray(0, source.indexOf('T10000 '))).types.length);`;

test('the library throws out-of-memory, and its garbage does not cost the next call', () => {
  assert.equal(run(process.execPath, [SMALL_HEAP, '-e', CALLS]).stdout, 'true out-of-memory\n10000\n');
});

test("the same within a worker's own limit", () => {
  const options = '{ eval: true, resourceLimits: { maxOldGenerationSizeMb: 32 } }';
  const script = `new (require('node:worker_threads').Worker)(${JSON.stringify(CALLS)}, ${options})`;
  assert.equal(run(process.execPath, ['-e', script]).stdout, 'true out-of-memory\n10000\n');
});

test('small calls never measure the heap, however many there are', () => {
  const script = `
    const { layout } = require('./dist/node');
    for (let call = 0; call < 5000; call++) layout('S = struct { a int, b char }');
    console.log(Object.keys(require.cache).some((path) => path.includes('heap-gauge')));`;
  assert.equal(run(process.execPath, ['-e', script]).stdout, 'false\n');
});

test.run();
