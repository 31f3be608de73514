import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, errorOf, LINUX, library, MSVC, numbers, property, withoutPlaces } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('annotated output');

const annotate = (source, target = LINUX) => library.annotate(source, { target });
const program = fc
  .record({ seed: fc.nat(), count: fc.nat(15), odd: fc.constantFrom(0.05, 0.5, 1) })
  .map(library.generate);
const INT = '{ size: 32, alignment: 32 }';

test('notes go before types, named fields and computed values', () => {
  assert.equal(annotate('const A = (2) const B = -A'), 'const A = (2) const B = {-2}-A');
  assert.equal(annotate('A = [1 + 1]int // é'), `A = { size: 64, alignment: 32 }[{2}1 + 1]${INT}int // é`);
  assert.equal(
    annotate('S = struct { _ int:3, @align(2*2) a int }'),
    `S = { size: 64, alignment: 32 }struct { _ ${INT}int:3, { offset: 32, size: 32 }@align({4}2*2) a ${INT}int }`,
  );
  assert.equal(annotate('const C = sizeof([2+2]int)'), 'const C = {16}sizeof([2+2]int)');
});

test('a note has the alignments that differ', () => {
  const source = 'A = @align(8) typedef int';
  assert.match(annotate(source), /^A = \{ size: 32, field_alignment: 64, pointer_alignment: 32 \}@/);
  assert.match(annotate(source, MSVC), /pointer_alignment: 32, required_alignment: 64 \}@/);
});

test('a size past 2^53 is exact in a note, and an error in a report', () => {
  const source = 'A = [0x1000000000000001]u8';
  assert.match(annotate(source), new RegExp(`size: ${(2n ** 60n + 1n) * 8n},`));
  assert.throws(() => library.layout(source), { name: 'LayoutError', code: 'inexact-number' });
});

test('annotating twice equals annotating once', () => {
  property(
    [program, anyTarget],
    (source, target) => annotate(annotate(source, target), target) === annotate(source, target),
  );
});

test('annotating for A and then B equals annotating for B', () => {
  property([program, anyTarget, anyTarget], (source, a, b) => annotate(annotate(source, a), b) === annotate(source, b));
});

test('the order of declarations changes no layout', () => {
  const sorted = (source) => withoutPlaces(library.layout(source)).types.sort((a, b) => a.name.localeCompare(b.name));
  property([program], (source) => assert.deepEqual(sorted(source.split('\n').reverse().join('\n')), sorted(source)));
});

test('the bytes of a result belong to the caller', () => {
  const first = library.annotateBytes('A = int', { target: LINUX });
  library.annotateBytes('B = char', { target: LINUX });
  assert.equal(Buffer.from(first).toString(), `A = ${INT}int`);
});

test('a report has the documented form', () => {
  const layoutOf = (bits) => ({ sizeBits: bits, fieldAlignBits: bits, pointerAlignBits: bits, requiredAlignBits: 8 });
  const at = (column) => ({ file: '<input>', line: 1, column });
  assert.deepEqual(library.layout('A = struct { b B, _ u8:0 } B = int const C = 9', { target: LINUX }), {
    version: 1,
    target: LINUX,
    compiler: 'gcc',
    byteOrder: 'little',
    types: [
      {
        name: 'A',
        place: at(1),
        kind: 'struct',
        ...layoutOf(32),
        fields: [
          {
            name: 'b',
            offsetBits: 0,
            sizeBits: 32,
            bitField: false,
            type: { name: 'B', kind: 'reference', ...layoutOf(32), scalar: 'signed' },
            place: at(14),
          },
          {
            name: null,
            offsetBits: 32,
            sizeBits: 0,
            bitField: true,
            type: { name: 'u8', kind: 'builtin', ...layoutOf(8), scalar: 'unsigned' },
            place: at(19),
          },
        ],
      },
      { name: 'B', kind: 'builtin', aliasOf: 'int', ...layoutOf(32), scalar: 'signed', place: at(28) },
    ],
    constants: [{ name: 'C', value: 9n }],
    definitions: [],
  });
});

const SAVED = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'lone CR': (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'Latin-1 no-break spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
  'a GBK comment': (text) => Buffer.from(text.replace('note', '\xd7\xa2\xca\xcd'), 'latin1'),
  'a Shift-JIS comment': (text) => Buffer.from(text.replace('note', '\x95\x5c\x8e\xa6'), 'latin1'),
};

for (const [lang, text] of Object.entries({
  layout: 'S = struct { // note\n a char,\n b int }\n',
  c: '#define T int\nstruct s { // note\n char a;\n T b; };\n',
})) {
  for (const [how, save] of Object.entries(SAVED)) {
    test(`${lang} with ${how} has the same layout, and keeps its bytes`, () => {
      assert.deepEqual(numbers(save(text), { lang }), [64, 32, 0, 32]);
      const output = Buffer.from(library.annotateBytes(save(text), { lang })).toString('latin1');
      const bare = output.replace(/ \/\* \{[^}]*\} bits \*\/|\{ (?:size|offset): [^}]*\}/g, '');
      assert.equal(bare, Buffer.from(how.startsWith('UTF-16') ? text : save(text)).toString('latin1'));
    });
  }
  test(`${lang}: an empty file is fine, and a damaged one names the cause`, () => {
    assert.equal(library.annotate('', { lang }), '');
    assert.match(errorOf(Buffer.from(`\ufeff${text}`, 'utf16le').subarray(0, -1), { lang }).message, /UTF-16/);
    assert.match(errorOf(Buffer.of(0xff, 0xfe, 0, 0, 0x41, 0, 0, 0), { lang }).message, /UTF-32/);
    assert.match(errorOf(text.replace('{', '｛'), { lang }).hint, /ASCII '\{'/);
  });
}

test.run();
