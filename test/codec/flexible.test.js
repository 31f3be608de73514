import assert from 'node:assert/strict';
import { library } from '../support/library';
import { suite } from '../support/suite';
import { assertRefuses, hex, inBothWays } from './support';

const test = suite('codec: flexible arrays');

const COUNTED = 'struct s { short n; short items[] __attribute__((counted_by(n))); };';

inBothWays(test, 'counted_by gives the length', (codecOf) => {
  const codec = codecOf(COUNTED);
  const bytes = hex('0200 0700 0800 0900');
  assert.deepEqual(
    [codec.sizeBytes, codec.sizeAt(bytes.subarray(0, 2)), codec.decode(bytes)],
    [2, 6, { n: 2, items: [7, 8] }],
  );
  assert.deepEqual(codec.encode({ n: 2, items: [7, 8] }), bytes.subarray(0, 6));
  assert.deepEqual(codec.decode(bytes, 0, 3).items, [7, 8, 9]);
  assertRefuses(() => codec.encode({ n: 1, items: [7, 8] }), 'does-not-fit', 'items');
  assertRefuses(() => codec.encode({ n: 0 }), 'missing-field', 'items');
  assertRefuses(() => codec.encode({ n: 0, items: 5 }), 'does-not-fit', 'items');
  assertRefuses(() => codec.decode(hex('ffff')), 'does-not-fit', 'items');
});

inBothWays(test, 'a count is never believed beyond the data', (codecOf) => {
  assertRefuses(() => codecOf(COUNTED).decode(hex('0300 0700 08')), 'too-few-bytes', 'items[1]');
  const huge = hex('ffffffffffffff7f 00');
  const counted = (element) => codecOf(`struct s { long n; ${element} items[] __attribute__((counted_by(n))); };`);
  assertRefuses(() => counted('char').decode(huge), 'too-few-bytes', 'items[1]');
  assertRefuses(() => counted('char').view(huge).items.length, 'too-few-bytes', 'items[1]');
  assertRefuses(() => counted('struct {}').decode(huge), 'too-few-bytes', 'items');
  assertRefuses(() => counted('char').encode({ n: 2n ** 62n, items: '' }), 'too-large', '');
});

inBothWays(test, 'at the end of a nested or an anonymous struct', (codecOf) => {
  const source = `struct body { struct { char n; }; struct { char tag; [[gnu::counted_by(n)]] char text[]; }; };
    struct s { int id; struct body body; };`;
  const codec = codecOf(source, { strings: true });
  const bytes = hex('01000000 04 09 61626300');
  const value = { id: 1, body: { n: 4, tag: 9, text: 'abc' } };
  assert.deepEqual([codec.decode(bytes), codec.encode(value), codec.view(bytes).body.text], [value, bytes, 'abc']);
  // The array starts in the padding, which is part of the record in any case.
  assert.deepEqual(codec.encode({ id: 1, body: { n: 1, tag: 9, text: 'a' } }), hex('01000000 01 09 6100'));
  assert.deepEqual(
    codecOf(`${COUNTED} struct t { struct s pair[2]; };`, { type: 't' }).decode(hex('0100 0000')).pair[0].items,
    [],
  );
  assert.throws(() => codecOf(COUNTED.replace('(n)', '(m)')), { code: 'no-such-field', column: 27 });
});

inBothWays(test, 'the caller gives the length', (codecOf) => {
  const bytes = hex('0100 0700 0800');
  for (const brackets of ['[]', '[0]']) {
    const source = `struct s { struct { short n; } head; short items${brackets}; };`;
    const itemsWith = (length) => codecOf(source, { length }).decode(bytes).items;
    assert.deepEqual([undefined, 2, 'head.n', 'rest'].map(itemsWith), [[], [7, 8], [7], [7, 8]]);
    assert.deepEqual(codecOf(source).encode({ head: { n: 1 }, items: [7, 8] }), bytes);
    assertRefuses(() => codecOf(source, { length: 'rest' }).decode(bytes.subarray(0, 5)), 'too-few-bytes', 'items[1]');
    assertRefuses(() => codecOf(source, { length: 1 }).encode({ head: { n: 1 }, items: [] }), 'does-not-fit', 'items');
    assert.throws(() => itemsWith('head'), TypeError);
  }
  assert.deepEqual(library.codec('s = []u8', { type: 's' }).decode(bytes, 2, 1), [7]);
});

inBothWays(test, 'a view follows the count', (codecOf) => {
  const bytes = new Uint8Array(6);
  const view = codecOf(COUNTED).view(bytes);
  const { items } = view;
  view.n = 2;
  items[1] = 8;
  assert.deepEqual([items.length, bytes], [2, hex('0200 0000 0800')]);
  view.items = [1, 2];
  assert.deepEqual(bytes, hex('0200 0100 0200'));
  view.n = 3;
  assertRefuses(() => items[0], 'too-few-bytes', 'items[2]');
});

test.run();
