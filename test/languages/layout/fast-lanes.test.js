// Plain fields and plain records take shortcuts, which must give what the full way does.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, errorOf, LINUX, library, numbers, property, withoutPlaces } from '../../support/library';
import { cli } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('fast lanes');
const plainProgram = fc.nat().map((seed) => library.generate({ seed, count: 30, odd: 0.02, classic: true }));

test('a comment before each field, which needs the full parser, changes nothing', () => {
  property([plainProgram, anyTarget], (source, target) => {
    const commented = source.replace(/[{,] /g, '$&/**/');
    assert.equal(library.annotate(commented, { target }).replaceAll('/**/', ''), library.annotate(source, { target }));
  });
});

test('space of any length around a plain field is kept', () => {
  const gap = fc.oneof(fc.nat(20), fc.constantFrom(128, 129, 140_000)).map((length) => ' '.repeat(length + 1));
  const holds = (gaps) => {
    const source = `T = u8 S = struct {${gaps.map(([before, between]) => `${before}a${between}T,`).join('')}}`;
    const annotated = library.annotate(source.replaceAll('a ', '/**/a '));
    assert.ok(annotated.replaceAll('/**/', '') === library.annotate(source));
  };
  property([fc.array(fc.tuple(gap, gap), { maxLength: 6 })], holds, 50);
});

test('a file that is long enough to be read in place gives the same', () => {
  const input = library.generate({ seed: 1, count: 3000, target: LINUX });
  assert.ok(cli(['--target', LINUX], { input }).stdout === library.annotate(input, { target: LINUX }));
});

test('an ignored pack value, which needs the full rules, changes nothing', () => {
  property([plainProgram, anyTarget], (source, target) => {
    const annotated = source.replace(/= (?=struct|union)/g, '= @pragma_pack(3) ');
    assert.deepEqual(...[annotated, source].map((text) => withoutPlaces(library.layout(text, { target }))));
  });
});

test('a field that only starts plainly is read in full', () => {
  assert.deepEqual(numbers('S = struct { a i128:100, b u8:1+1, c u8:0x3, d u8:1_0 - 8, e long long }'), [
    ...[256, 128],
    ...[0, 100, 104, 107, 128],
  ]);
  assert.equal(errorOf('S = struct { a int,, b int }').column, 20);
  assert.equal(errorOf('S = struct { a int b int }').column, 20);
  assert.equal(errorOf('S = struct { a int:').column, 20);
});

test('an array or an integer of several words is read as the full parser reads it', () => {
  const piece = fc.constantFrom(
    ...'[ ] [0] [7] [12] [123] [08] [1+1] : :3 :12 :03 1 ,b long int char short'.split(' '),
  );
  const words = fc.constantFrom('unsigned', 'signed', 'long', 'short', 'double', 'T', 'struct', '/*,*/', '\n', '$');
  const rest = fc.array(fc.tuple(fc.oneof(piece, words), fc.constantFrom('', ' ', ' ')), { maxLength: 4 });
  const outcome = (source) => {
    try {
      return library.annotate(source, { target: LINUX }).replace(/\/\*\*\/| {4}/, '');
    } catch ({ message, line, column }) {
      return [message, line, column];
    }
  };
  const holds = (gap, pieces) => {
    const field = `a${gap}${pieces.flat().join('')}}`;
    assert.deepEqual(outcome(`T = u8 S = struct {    ${field}`), outcome(`T = u8 S = struct {/**/${field}`));
  };
  property([fc.constantFrom('', ' '), rest], holds, 3000);
});

test('a plain array counts toward the limit of nesting', () => {
  const nested = (levels) => `S = ${'struct { a '.repeat(levels)}[2]u8${' }'.repeat(levels)}`;
  assert.equal(library.layout(nested(255)).types[0].sizeBits, 16);
  assert.equal(errorOf(nested(256)).code, 'nesting-too-deep');
});

test('names that differ in one character are apart, at every length', () => {
  const names = Array.from({ length: 24 }, (_, length) => 'n'.repeat(length + 1)).flatMap((name) => [
    name,
    ...Array.from(name, (_, at) => `${name.slice(0, at)}m${name.slice(at + 1)}`),
  ]);
  const types = names.map((name, index) => `${name} = [${index}]u8`).join('\n');
  const { fields } = library.layout(`${types} S = struct { ${names.map((name) => `f ${name}`)} }`).types.at(-1);
  assert.deepEqual(
    fields.map(({ sizeBits }) => sizeBits / 8),
    [...names.keys()],
  );
});

test('comment bytes that read as NaN are copied exactly', () => {
  for (let spaces = 0; spaces < 8; spaces++) {
    const comment = Buffer.from(`/*${' '.repeat(spaces)}\x01\xf0\xff*/`, 'latin1');
    const output = library.annotateBytes(Buffer.concat([comment, Buffer.from('A=u8')]));
    assert.deepEqual(Buffer.from(output), Buffer.concat([comment, Buffer.from('A={ size: 8, alignment: 8 }u8')]));
  }
});

test.run();
