import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { suite } from '../support/suite';
import { assertRefuses, hex, inBothWays } from './support';

const test = suite('codec: views');

const SOURCE = `struct point { short x, y; };
  struct s { unsigned char low : 3, high : 5; struct point at; struct point path[2]; char grid[2][2]; };`;
const BYTES = '0a ee 0100 0200 0300 0400 0500 0600 0708 090a';
const VALUE = {
  low: 2,
  high: 1,
  at: { x: 1, y: 2 },
  path: [
    { x: 3, y: 4 },
    { x: 5, y: 6 },
  ],
  grid: [
    [7, 8],
    [9, 10],
  ],
};

inBothWays(test, 'a write changes its own bits, and no others', (codecOf) => {
  const bytes = hex(BYTES);
  const view = codecOf(SOURCE).view(bytes);
  view.high = 31;
  view.path[1].x = -1;
  view.at = view.path[0];
  view.grid[1] = 'a';
  assert.deepEqual(bytes, hex('fa ee 0300 0400 0300 0400 ffff 0600 0708 6100'));
  bytes[2] = 9;
  assert.equal(view.at.x, 9);
});

inBothWays(test, 'a write that is refused changes nothing, and gives the whole path', (codecOf) => {
  const bytes = hex(BYTES);
  const view = codecOf(SOURCE).view(bytes);
  const refusals = [
    [view, 'low', 8, 'does-not-fit', 'low'],
    [view.at, 'x', 1e5, 'does-not-fit', 'at.x'],
    [view.path[1], 'y', undefined, 'does-not-fit', 'path[1].y'],
    [view.path[1], 'z', 0, 'unknown-field', 'path[1].z'],
    [view, 'at', { x: 0 }, 'missing-field', 'at.y'],
    [
      view,
      'grid',
      [
        [0, 0],
        [0, 128],
      ],
      'does-not-fit',
      'grid[1][1]',
    ],
    [view.grid[0], 2, 0, 'does-not-fit', 'grid[0]'],
    [view.grid[0], -1, 0, 'does-not-fit', 'grid[0]'],
  ];
  for (const [holder, key, value, code, path] of refusals)
    assertRefuses(() => Reflect.set(holder, key, value), code, path);
  assert.deepEqual(bytes, hex(BYTES));
});

inBothWays(test, 'views print, serialise and iterate as their values do', (codecOf) => {
  const codec = codecOf(SOURCE);
  const view = codec.view(hex(BYTES));
  assert.deepEqual(
    [inspect(view), inspect(view.grid), JSON.stringify(view)],
    [inspect(VALUE), inspect(VALUE.grid), JSON.stringify(VALUE)],
  );
  assert.deepEqual(
    [view.grid, [...view.grid[1]], view.path.map(({ y }) => y), view.grid[2]],
    [VALUE.grid, [9, 10], [4, 6], undefined],
  );
  assert.deepEqual(codec.encode(view), codec.encode(VALUE));
  const lone = codecOf('typedef short s;').view(hex('0100'));
  lone.value++;
  assert.equal(lone.value, 2);
});

inBothWays(test, 'a Wasm memory may grow under a view', (codecOf) => {
  const codec = codecOf(SOURCE);
  for (const shared of [false, true]) {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 9, shared });
    const view = codec.view(memory, 64);
    const { at, path } = view;
    const uses = [
      () => Reflect.set(at, 'x', 1),
      () => Reflect.set(path, 1, { x: 5, y: 6 }),
      () => view.low,
      () => codec.decode(memory, 64),
    ];
    for (const use of uses) {
      memory.grow(1);
      use();
    }
    assert.deepEqual(new Uint8Array(memory.buffer, 64, 14), hex('0000 0100 0000 0000 0000 0500 0600'));
    assertRefuses(() => codec.view(memory, 5 << 16), 'too-few-bytes', 'low');
    memory.grow(1);
    codec.view(memory, 5 << 16).low = 3;
    assert.equal(new Uint8Array(memory.buffer)[5 << 16], 3);
  }
});

inBothWays(test, 'a buffer that was emptied gives an error, and never a value', async (codecOf) => {
  const codec = codecOf(SOURCE);
  const memory = new WebAssembly.Memory({ initial: 1 });
  const bytes = new Uint8Array(memory.buffer);
  const view = codec.view(bytes);
  memory.grow(1);
  assert.throws(() => view.low, /detached/);
  assert.throws(() => codec.decode(bytes), /detached|emptied/);
  await null;
  assert.throws(() => codec.decode(bytes), /pass the memory itself/);
});

test.run();
