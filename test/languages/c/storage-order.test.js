// `scalar_storage_order`. The oracle is a program that GCC has compiled, since its initialisers differ from its stores.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { LINUX, library, readC } from '../../support/library';
import { folderWith, program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('scalar_storage_order');
const C = { lang: 'c', target: LINUX };

const MACROS = `#define BE __attribute__((scalar_storage_order("big-endian")))
  #define LE __attribute__((__scalar_storage_order__("little-endian")))
  struct in { short x; };\n`;
const BODY = '{ short a; unsigned b : 3, c : 11; short list[2]; struct in in; struct { short d; }; void *p; }';
const STORES = 's.a = 1; s.b = 2; s.c = 3; s.list[1] = 4; s.in.x = 5; s.d = 6; s.p = (void *)7;';
const VALUE = { a: 1, b: 2, c: 3, list: [0, 4], in: { x: 5 }, d: 6, p: 7n };

const FORMS = [
  `typedef struct BE ${BODY} t;`,
  `typedef struct ${BODY} BE t;`,
  `typedef struct ${BODY} t BE;`,
  `typedef struct ${BODY} other BE, t;`,
  `typedef struct ${BODY} other, t BE;`,
  `struct s ${BODY}; typedef struct s BE t;`,
  `struct s ${BODY}; typedef struct s BE other; typedef struct s t;`,
  `struct BE s; struct s ${BODY}; typedef struct s t;`,
  `typedef struct BE LE ${BODY} t;`,
  `typedef struct [[gnu::scalar_storage_order("big-endian")]] ${BODY} t;`,
  `#pragma scalar_storage_order big-endian\ntypedef struct ${BODY} t;`,
  `#pragma scalar_storage_order big-endian\ntypedef struct LE ${BODY} t;`,
  `_Pragma("scalar_storage_order big-endian")\n#pragma scalar_storage_order default\ntypedef struct ${BODY} t;`,
  `typedef struct ${BODY.slice(0, -1)}\n#pragma scalar_storage_order big-endian\n} t;`,
];

test.needing([program('gcc')], 'each form stores what GCC stores', () => {
  const main = `\nt s; int main(void) { ${STORES} for (unsigned i = 0; i < sizeof s; i++) __builtin_printf("%02x", ((unsigned char *)(void *)&s)[i]); }`;
  for (const form of FORMS) {
    const cwd = folderWith({ 'a.c': MACROS + form + main });
    assert.equal(run('gcc', ['-w', 'a.c'], { cwd }).status, 0, form);
    const bytes = library.parseHex(run(join(cwd, 'a.out'), []).stdout);
    const codec = library.codec(MACROS + form, { ...C, type: 't', strict: true });
    assert.deepEqual([codec.decode(bytes), codec.encode(VALUE)], [VALUE, bytes], form);
  }
});

test.needing([program('gcc')], 'verify counts its bits in its order', async () => {
  const { mismatches, agreed } = await library.verify(`${MACROS}struct BE s ${BODY};`, { ...C, cc: 'gcc' });
  assert.deepEqual([mismatches, agreed], [[], 2]);
});

test('show says so, and draws it as a big-endian target would', () => {
  const bits = '{ unsigned char a : 3, b : 4; }';
  const [swapped, native] = [
    library.show(`${MACROS}struct BE s ${bits};`, { ...C, type: 's' }),
    library.show(`struct s ${bits};`, { ...C, target: 's390x-linux-gnu' }),
  ];
  const [ours, theirs] = library.byteMaps([swapped, native]).maps.map(([map]) => map);
  assert.match(ours, /unsigned char:3, big-endian/);
  assert.equal(ours.replaceAll(', big-endian', ''), theirs);
});

test('a change of order is a change of the ABI', () => {
  const changes = (attribute) =>
    library.diff(`${MACROS}struct s { short a; void *p; };`, `${MACROS}struct ${attribute} s { short a; void *p; };`, C)
      .changes;
  assert.deepEqual(
    [changes('BE').map(({ message }) => message), changes('LE')],
    [['a changed from little-endian to big-endian'], []],
  );
});

test('where it is not followed, there is a warning', () => {
  const codes = (source, options) => readC(MACROS + source, options).codes;
  assert.deepEqual(codes(`struct BE s ${BODY};`), []);
  assert.deepEqual(codes(`struct BE s ${BODY};`, { compiler: 'clang' }), ['warning ignored-attribute']);
  assert.deepEqual(codes('#pragma scalar_storage_order big-endian\n', { compiler: 'clang' }), [
    'warning ignored-pragma',
  ]);
  assert.deepEqual(codes('struct s { short a BE; };'), ['warning ignored-attribute']);
  assert.deepEqual(codes('struct __attribute__((scalar_storage_order("big"))) s { int a; };'), ['error invalid-c']);
  for (const source of [
    'struct BE s { long double d; };',
    'struct BE s { short v __attribute__((vector_size(4))); };',
    'struct BE s { int a; }; typedef struct s LE t;',
  ])
    assert.deepEqual(
      [codes(source), typeof readC(MACROS + source).types.at(-1).doubt],
      [['warning unsupported'], 'string'],
      source,
    );
});

test.run();
