import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, LINUX, library, MSVC, numbers, property } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('builder');

const { LayoutBuilder } = library;

test('it lays one type out for several targets', () => {
  const builder = new LayoutBuilder();
  const [unsigned, bool, int] = ['unsigned', 'bool', 'int'].map((name) => builder.builtin(name));
  const pair = builder.array(int, 2);
  const record = builder.beginStruct().bitField(unsigned, 5).bitField(bool, 1).field(pair).end();
  const read = () => [builder.sizeBits(record), ...[0, 1, 2].map((index) => builder.offsetBits(record, index))];
  builder.layOut(LINUX);
  assert.deepEqual(read(), [96, 0, 5, 32]);
  builder.layOut({ target: MSVC });
  assert.deepEqual(read(), [128, 0, 32, 64]);
});

test('it equals the same types as text', () => {
  const builder = new LayoutBuilder();
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const annotations = { align: maybe(fc.constantFrom(1, 4, 16)), packed: fc.boolean() };
  const field = fc.record({
    type: fc.constantFrom('char', 'short', 'long', 'u64'),
    width: maybe(fc.nat(8)),
    ...annotations,
  });
  const spell = ({ align, packed, pragmaPack }) =>
    `${align ? `@align(${align})` : ''} ${packed ? '@attr_packed' : ''} ${pragmaPack ? `@pragma_pack(${pragmaPack})` : ''}`;
  const record = fc.record({ ...annotations, pragmaPack: maybe(fc.constantFrom(1, 2, 8)) });
  property([fc.array(field), record, fc.boolean(), anyTarget], (fields, own, isUnion, target) => {
    builder.reset()[isUnion ? 'beginUnion' : 'beginStruct'](own);
    for (const each of fields) {
      if (each.width === undefined) builder.field(builder.builtin(each.type), each);
      else builder[each.width === 0 ? 'unnamedBitField' : 'bitField'](builder.builtin(each.type), each.width, each);
    }
    const built = builder.end();
    builder.layOut(target);
    const members = fields.map(
      (each) =>
        `${spell(each)} ${each.width === 0 ? '_' : 'f'} ${each.type}${each.width === undefined ? '' : `:${each.width}`}`,
    );
    const expected = numbers(`S = ${spell(own)} ${isUnion ? 'union' : 'struct'} { ${members.join()} }`, { target });
    assert.deepEqual(
      [
        builder.sizeBits(built),
        builder.fieldAlignBits(built),
        ...fields.map((_, index) => builder.offsetBits(built, index)),
      ],
      expected,
    );
  });
});

test('enums, typedefs and opaque types', () => {
  const builder = new LayoutBuilder();
  const wide = builder.enum([-1, 2n ** 31n]);
  const aligned = builder.typedef(builder.builtin('int'), { align: 8 });
  const opaque = builder.opaque({ sizeBits: 24, fieldAlignBits: 16 });
  builder.layOut(LINUX);
  assert.deepEqual(
    [
      builder.sizeBits(wide),
      builder.fieldAlignBits(aligned),
      builder.pointerAlignBits(aligned),
      builder.sizeBits(opaque),
    ],
    [64, 64, 32, 24],
  );
});

test('every misuse throws, and the builder still works', () => {
  const builder = new LayoutBuilder();
  const int = builder.builtin('int');
  const stale = builder.array(int, 1);
  const foreign = new LayoutBuilder().array(int, 1);
  const record = builder.reset().beginStruct().field(int).end();
  assert.throws(() => builder.sizeBits(record), TypeError);
  builder.layOut(LINUX);
  const misuses = [
    ...[stale, foreign, 0, -1, record + 0.5, Number.NaN, `${record}`, undefined].map(
      (handle) => () => builder.sizeBits(handle),
    ),
    ...[1, -1, 0.5, '0'].map((index) => () => builder.offsetBits(record, index)),
    () => builder.offsetBits(int, 0),
    () => builder.array(stale, 1),
    () => builder.array(int, -1),
    () => builder.field(int),
    () => builder.end(),
    () => builder.builtin('integer'),
  ];
  for (const misuse of misuses) assert.throws(misuse, TypeError, String(misuse));
  assert.equal(builder.sizeBits(record), 32);
  builder.beginStruct().bitField(int, 33).end();
  assert.throws(() => builder.layOut(LINUX), { name: 'LayoutError', code: 'bit-field-too-wide' });
  assert.throws(() => builder.sizeBits(record), TypeError);
});

test('a record that was just read is refused after a reset', () => {
  const builder = new LayoutBuilder();
  const pair = (name) => builder.beginStruct().field(builder.builtin(name)).field(builder.builtin(name)).end();
  const old = pair('u8');
  assert.equal(builder.layOut(LINUX).offsetBits(old, 1), 8);
  assert.throws(() => builder.reset().offsetBits(old, 1), TypeError);
  const fresh = pair('u32');
  assert.throws(() => builder.layOut(LINUX).offsetBits(old, 1), TypeError);
  assert.equal(builder.offsetBits(fresh, 1), 32);
});

test.run();
