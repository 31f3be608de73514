// What makes a report enough to read bytes by, and its schema. test/codec holds signs and formats to the compilers.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { randomC } from '../../scripts/oracles/random-c';
import { anyTarget, LINUX, library, property, readC } from '../support/library';
import { cli, ROOT, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('the report');

const fieldTypes = (source, options) =>
  readC(source, options)
    .types.at(-1)
    .fields.map(({ type }) => type);

test('the sign of plain char and of a plain bit-field', () => {
  const signs = (options) =>
    fieldTypes('enum e { A }; struct s { char c; int i : 3; enum e e : 3; _Bool b; };', options).map(
      ({ scalar }) => scalar,
    );
  assert.deepEqual(signs({}), ['signed', 'signed', 'unsigned', 'boolean']);
  assert.deepEqual(signs({ target: 'aarch64-linux-gnu' }), ['unsigned', 'signed', 'unsigned', 'boolean']);
  assert.deepEqual(signs({ target: 'win64' }), ['signed', 'signed', 'signed', 'boolean']);
  assert.deepEqual(signs({ flags: ['-funsigned-char', '-funsigned-bitfields'] }), [
    'unsigned',
    'unsigned',
    'unsigned',
    'boolean',
  ]);
});

test('byte order, and the format of long double in both languages', () => {
  const cases = [
    [LINUX, 'little x87-extended'],
    [LINUX, 'little binary128', '-mlong-double-128'],
    ['i686-linux-gnu', 'little x87-extended'],
    ['win64', 'little binary64'],
    ['avr', 'little binary32'],
    ['s390x-linux-gnu', 'big binary128'],
    ['aarch64-linux-gnu', 'big binary128', '-mbig-endian'],
    ['m68k-linux-gnu', 'big m68k-extended'],
    ['powerpc64le-linux-gnu', 'little double-double'],
    ['powerpc64le-linux-gnu', 'little binary128', '-mabi=ieeelongdouble'],
  ];
  for (const [target, expected, ...flags] of cases) {
    for (const { byteOrder, types } of [
      readC('typedef long double t;', { target, flags }),
      library.layout('t = long double', { target, flags }),
    ])
      assert.equal(`${byteOrder} ${types[0].floatFormat}`, expected, target);
  }
});

test('names of enumerators', () => {
  assert.deepEqual(readC('enum e { A = 2, B };').types[0].names, ['A', 'B']);
  assert.deepEqual(library.layout('const A = 1 E = enum { {1}A, 2, A + 1 }').types[0].names, ['A', null, null]);
});

test('what a pointer points to', () => {
  const source =
    'typedef void none; struct s { const char *a; struct s *b; struct hidden *c; none *d; int (*e)(void); short **f; };';
  const { types, definitions } = readC(source);
  assert.deepEqual(
    types
      .at(-1)
      .fields.map(({ type }) => Object.values(type.pointee).slice(0, type.pointee.signature ? -1 : undefined)),
    [
      ['char', 'builtin', true, 8, 'signed'],
      ['struct s', 'reference', false, 384],
      ['struct hidden', 'incomplete', false],
      ['none', 'void', false],
      ['int (void)', 'function', false],
      ['short *', 'reference', false, 64, 'pointer'],
    ],
  );
  assert.deepEqual(
    definitions.map(({ name, pointee }) => [name, pointee.name]),
    [['short *', 'short']],
  );
});

test("a function's parameters, without their typedefs and names", () => {
  const source = 'typedef unsigned short id; struct s { double (*f)(id key, const struct s all[], ...); };';
  assert.deepEqual(readC(source).types.at(-1).fields[0].type.pointee.signature, {
    result: { name: 'double', sizeBits: 64, scalar: 'floating', floatFormat: 'binary64' },
    parameters: [
      { name: 'unsigned short', sizeBits: 16, scalar: 'unsigned' },
      { name: 'struct s *', scalar: 'pointer', pointee: { name: 'struct s', sizeBits: 64 } },
    ],
    isVariadic: true,
  });
});

test('places count lines and characters, through includes and #line', () => {
  const resolveInclude = () => ({ path: 'inner.h', source: '\r\ntypedef int id;' });
  const source = '\ufeff#include "inner.h"\r\ntypedef struct { /* é😀 */ id a;\r#line 50 "made.h"\n\tint b; } t;';
  const { types, definitions } = readC(source, { fileName: 'a.h', resolveInclude });
  assert.deepEqual(
    [types[0], ...types[0].fields, definitions[0]].map(({ place }) => Object.values(place).join(':')),
    ['made.h:50:11', 'a.h:2:30', 'made.h:50:6', 'inner.h:2:13'],
  );
  const [{ place, fields }] = library.layout(`${'\n'.repeat(2000)} S = struct {\n  { offset: 0, size: 8 }a u8 }`).types;
  assert.deepEqual(
    [place, fields[0].place],
    [
      { file: '<input>', line: 2001, column: 2 },
      { file: '<input>', line: 2002, column: 25 },
    ],
  );
});

/** Each reference must lead to exactly one type, of its own size. Returns how many there are. */
function countReferences({ types, definitions }) {
  const byName = new Map([...types, ...definitions].map((type) => [type.name, type]));
  assert.equal(byName.size, types.length + definitions.length);
  let count = 0;
  JSON.stringify([types, definitions], (_, part) => {
    if (part?.kind === 'reference') {
      assert.equal(byName.get(part.refersTo ?? part.aliasOf ?? part.name)?.sizeBits, part.sizeBits, part.name);
      count++;
    }
    return typeof part === 'bigint' ? 0 : part;
  });
  return count;
}

const AWKWARD = `#include <stdint.h>
  #include <stdio.h>
  #include <signal.h>
  #include "missing.h"
  typedef char again; struct first { again a; };
  typedef char again __attribute__((aligned(2))); struct second { again a; };
  struct twice { struct { char ${Array.from({ length: 300 }, (_, index) => `m${index}`)}; } a, b; struct { int i; } *p; struct { long l; } *q; };
  struct __attribute__((scalar_storage_order("big-endian"))) s { uint16_t n; FILE *file, **files; struct sigaction action; _BitInt(9) b;
    _Atomic int c; _Complex float d; char rest[] __attribute__((counted_by(n))); };
  typedef int four __attribute__((vector_size(16)));
  struct hooks { void (*run)(int) __attribute__((aarch64_vector_pcs)); };
  enum e { A = -1 }; struct bad { unknown_t u; }; struct bad2 { int a, a; };`;

test('every type that is referred to is defined', () => {
  const report = readC(AWKWARD, { allTypes: false });
  assert.ok(countReferences(report) > 10);
  assert.equal(report.definitions.find(({ name }) => name === 'uint16_t').scalar, 'unsigned');
  const chosen = JSON.parse(cli(['--json', '--type', 'B'], { input: 'A = u8 B = [2]A C = B' }).stdout);
  assert.deepEqual([countReferences(chosen), chosen.definitions.length], [1, 1]);
  property(
    [fc.nat(), anyTarget],
    (seed, target) => void countReferences(readC(randomC(seed, 12, false).join('\n'), { target })),
    100,
  );
});

const schema = JSON.parse(read(ROOT, 'report.schema.json'));

/** The schema allows keys that it does not know, so a copy that does not tells whether it knows all of today's. */
function validator(isClosed) {
  const copy = structuredClone(schema);
  for (const part of [copy, ...Object.values(copy.definitions)])
    if (isClosed && part.properties) part.additionalProperties = false;
  const validate = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(copy);
  return (report) => (validate(report) ? [] : validate.errors);
}

test('the schema describes real output, and refuses what is not a report', () => {
  const errorsIn = validator(true);
  const printed = JSON.parse(cli(['--json', '--lang', 'c', '-t', 'arm64-linux'], { input: AWKWARD }).stdout);
  const classes = JSON.parse(cli(['--json', 'test/fixtures/classes.hpp']).stdout);
  assert.deepEqual([errorsIn(printed), errorsIn(classes)], [[], []]);
  const keys = Object.values(schema.definitions).flatMap(({ properties = {} }) => Object.keys(properties));
  assert.deepEqual(
    keys.filter((key) => !JSON.stringify([printed, classes]).includes(`"${key}":`)),
    [],
  );
  property(
    [fc.nat(), anyTarget],
    (seed, target) => {
      for (const report of [
        library.layout(library.generate({ seed, count: 10, odd: 0.3, target }), { target }),
        library.layout(randomC(seed, 12, false).join('\n'), { target, lang: 'c', onDiagnostic: () => {} }),
      ])
        assert.deepEqual(errorsIn(JSON.parse(library.toJson(report))), []);
    },
    60,
  );
  const { fields: _, ...fieldless } = printed.types.find(({ kind }) => kind === 'struct');
  for (const wrong of [
    { version: 2 },
    { byteOrder: 'middle' },
    { types: [fieldless] },
    { constants: [{ name: 'A', value: 1 }] },
  ])
    assert.notDeepEqual(validator(false)({ ...printed, ...wrong }), []);
});

test('released reports fit it too', () => {
  const outputs = Object.values(JSON.parse(read(join(ROOT, 'test/fixtures/released/outputs.json'))));
  const reports = outputs
    .filter(({ stdout }) => stdout.includes('\n"constants":['))
    .map(({ stdout }) => JSON.parse(stdout));
  assert.ok(reports.length > 1);
  assert.deepEqual(reports.flatMap(validator(false)), []);
});

test.run();
