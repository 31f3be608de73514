// `annotateTo` lends its chunks to a function that may do anything.

import assert from 'node:assert/strict';
import { LINUX, library } from '../support/library';
import { suite } from '../support/suite';

const test = suite('annotateTo');
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const LONG_COMMENT = `/* ${'é€'.repeat(100_000)} */\n`;
const INPUTS = [
  { lang: 'layout', source: lines(4000, (i) => `T${i} = struct { a long, /* € */ b ptr }`) },
  { lang: 'c', source: lines(4000, (i) => `struct t${i} { long a; /* € */ void *b; };`) },
].map(({ lang, source }) => ({ options: { lang, target: LINUX }, source: LONG_COMMENT + source }));

/** `during` gets each chunk before it is copied, and `after` once it has been. */
function chunksOf(source, options, during = () => {}, after = () => {}) {
  const chunks = [];
  const write = (chunk) => {
    during(chunk);
    chunks.push(Buffer.from(chunk));
    after(chunk);
  };
  assert.equal(library.annotateTo(source, write, options), undefined);
  return chunks;
}

function assertWhole(chunks, source, options) {
  assert.ok(chunks.length > 2 && chunks.every(({ length }) => length > 0));
  assert.ok(chunks.join('') === library.annotate(source, options));
}

test('a small input, and an empty one', () => {
  assert.deepEqual(chunksOf('A = long', { target: 'avr' }).map(String), ['A = { size: 32, alignment: 8 }long']);
  for (const lang of ['layout', 'c']) assert.deepEqual(chunksOf('', { lang }), []);
});

for (const { source, options } of INPUTS) {
  test(`${options.lang}: chunks end between characters, and make up the annotated text`, () => {
    assertWhole(chunksOf(source, options), source, options);
  });

  test(`${options.lang}: write may call the library, for another target too`, () => {
    const callBack = () => {
      for (const other of [
        ['O = struct { x long, y ptr }', { target: 'avr' }],
        ['#define a x\nstruct t1 { long a; char *y; };', { target: 'avr', lang: 'c' }],
      ]) {
        assert.match(chunksOf(...other).join(''), /size: 48, alignment: 8.*offset: 32, size: 16/s);
        assert.equal(library.layout(...other).types[0].sizeBits, 48);
      }
    };
    assertWhole(chunksOf(source, options, callBack), source, options);
  });

  test(`${options.lang}: write may change a chunk, or transfer its memory`, () => {
    const bytes = new TextEncoder().encode(source);
    for (const spoil of [(chunk) => chunk.fill(0), (chunk) => structuredClone(chunk, { transfer: [chunk.buffer] })])
      assertWhole(chunksOf(bytes, options, undefined, spoil), source, options);
    assert.ok(Buffer.from(source).equals(bytes));
  });

  test(`${options.lang}: what write throws reaches the caller, and the next call works`, () => {
    const thrown = new RangeError('the disk is full');
    let calls = 0;
    const failLater = () => {
      if (++calls === 2) throw thrown;
    };
    assert.throws(
      () => library.annotateTo(source, failLater, options),
      (error) => error === thrown,
    );
    assert.equal(calls, 2);
    assertWhole(chunksOf(source, options), source, options);
  });

  test(`${options.lang}: bad source throws before the first chunk`, () => {
    const bad = `${source}\nstruct bad { nothing x; };`;
    assert.throws(() => library.annotateTo(bad, () => assert.fail('written'), options), library.LayoutError);
  });
}

test('a bad call names its argument', () => {
  const write = () => {};
  assert.throws(() => library.annotateTo('A = u8', { target: LINUX }), /^TypeError: write must be a function/);
  assert.throws(() => library.annotateTo('A = u8'), /^TypeError: write must be a function, not undefined/);
  assert.throws(() => library.annotateTo(1, write), /^TypeError: source must be/);
  assert.throws(() => library.annotateTo('', write, null), /^TypeError: options must be/);
});

test.run();
