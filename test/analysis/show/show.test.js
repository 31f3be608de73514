import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, LINUX, library, numbers, property } from '../../support/library';
import { cli, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('show');

const view = (source, options) => library.show(source, { target: LINUX, ...options }).records.at(-1);
const rows = ({ entries }) =>
  entries.map(
    ({ kind, name, offsetBits, sizeBits, depth }) => `${'>'.repeat(depth)}${name ?? kind} ${offsetBits} ${sizeBits}`,
  );

test('holes and tail padding are marked, and --expand opens nested types', () => {
  const source = 'In = struct { x u16, y u8 } S = struct { a u8:3, b u32, c [2]In, d u8 }';
  assert.deepEqual(rows(view(source)), ['a 0 3', 'hole 3 29', 'b 32 32', 'c 64 64', 'd 128 8', 'tail-padding 136 24']);
  assert.deepEqual(rows(view(source, { expand: true })).slice(3, 8), [
    'c 64 64',
    '>x 64 16',
    '>y 80 8',
    '>tail-padding 88 8',
    'd 128 8',
  ]);
  const { holeBits, tailPaddingBits, paddingBits, nestedPaddingBits } = view(source);
  assert.deepEqual([holeBits, tailPaddingBits, paddingBits, nestedPaddingBits], [29, 24, 53, 16]);
  assert.deepEqual(rows(view('U = union { a [5]u8, b u32 }')), ['a 0 40', 'b 0 32', 'tail-padding 40 24']);
});

test('a record with two names is shown once, and --type finds any', () => {
  const source = '#include <stddef.h>\ntypedef struct s { int i; } s_t;';
  const names = (type) => library.show(source, { lang: 'c', type }).records.map(({ name }) => name);
  assert.deepEqual([names(), names('s'), names(['s_t', 'size_t'])], [['struct s'], ['struct s'], ['size_t', 's_t']]);
});

test('cache lines are marked, and the summary goes by waste', () => {
  const input = 'Tight = struct { a [2]u32, b [3]u32 } Loose = struct { a u8, b u64 }';
  assert.match(
    cli(['show', '--cache-line', '8', '--target', LINUX], { input }).stdout,
    /a\n.*cache line 1 starts at byte 8 -.*\n.* b\n.*cache line 2 starts at byte 16, inside/,
  );
  assert.match(cli(['show', '--summary', '--target', LINUX], { input }).stdout, /\n +7 +16 .*Loose\n +0 +20 .*Tight\n/);
});

test('a proposal is source with the size that it claims, and is never larger', () => {
  property([fc.nat(), anyTarget], (seed, target) => {
    const source = library.generate({ seed, target, count: 8, odd: 0.4 });
    for (const { sizeBits, reorder, entries } of library.show(library.annotate(source, { target }), {
      target,
      reorder: true,
    }).records) {
      if (reorder === undefined) continue;
      assert.ok(reorder.savedBits >= 0 && reorder.sizeBits === sizeBits - reorder.savedBits);
      assert.deepEqual(
        reorder.order.toSorted(),
        entries
          .filter(({ kind, depth }) => kind === 'field' && depth === 0)
          .map((entry) => entry.name)
          .sort(),
      );
      if (reorder.order.includes('rest')) assert.equal(reorder.order.at(-1), 'rest');
      if (reorder.source !== null)
        assert.equal(numbers(`${source}\n${reorder.source.replace(/^\w+/, 'New')}`, { target })[0], reorder.sizeBits);
    }
  });
});

test('a proposal fills the gap after an over-aligned field', () => {
  assert.equal(
    view('S = struct { a u64, @align(16) b u8, c u8, d u16, e u32, f [0]u8, g unit }', { reorder: true }).reorder
      .sizeBits,
    128,
  );
});

test('a C proposal keeps macros, comments, packing and what depends on what', () => {
  const source = `#define N 2
#pragma pack(4)
typedef struct {
    char a; // first
    struct in { char c; } b;
    /* above */
    union { struct in x; double y[N]; };
    short d, e;
    char f;
    int rest[];
} T;`;
  const { reorder } = view(library.annotate(source, { lang: 'c' }), { lang: 'c', reorder: true });
  assert.deepEqual([reorder.savedBits, reorder.order.at(-1)], [32, 'rest']);
  assert.equal(numbers(`#define N 2\n${reorder.source}`, { lang: 'c' })[0], 192);
  for (const kept of ['char a; // first', '/* above */\n    union', 'y[N]'])
    assert.ok(reorder.source.includes(kept), kept);
  assert.doesNotMatch(reorder.source, /bits/);
  const touching = 'struct s { char a; unsigned /* { size: 8, alignment: 8 } bits */int b; char c; };';
  assert.match(view(touching, { lang: 'c', reorder: true }).reorder.source, /unsigned int b;/);
});

test('JSON is what the library returns', () => {
  const expected = library.show(read(ROOT, 'examples/proto.h'), { lang: 'c', reorder: true });
  assert.deepEqual(JSON.parse(cli(['show', 'examples/proto.h', '--reorder', '--format', 'json']).stdout), expected);
});

test.run();
