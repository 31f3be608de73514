// `__packed` as Keil's and IAR's manuals describe it, and words that would be attributes if their macros were there.

import assert from 'node:assert/strict';
import { readC } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('__packed');
const ARM = { target: 'arm-none-eabi' };

/** Size and alignment in bytes, then each field's offset in bits. */
const LAYOUTS = [
  ['typedef __packed struct { char c; int i; } t;', 5, 1, 0, 8],
  ['__packed typedef volatile struct tag { char c; int i; } t;', 5, 1],
  ['__packed struct s { char c; int i; };', 5, 1, 0, 8],
  ['typedef __packed union { char c[3]; short h; } t;', 3, 1, 0, 0],
  ['struct s { char c; int i; } __packed;', 5, 1, 0, 8],
  ['typedef struct { char c; int i; } __packed t;', 5, 1, 0, 8],
  ['struct __packed s { char c; int i; };', 5, 1, 0, 8],
  ['typedef struct __packed { char c; int i; } t;', 5, 1, 0, 8],
  ['struct s { char c; int i; } __packed __attribute__((aligned(2)));', 6, 2, 0, 8],
  ['struct s { char c; __packed int i; short h; };', 8, 2, 0, 8, 48],
  ['struct s { char c; int __packed i[2]; };', 9, 1, 0, 8],
  ['struct s { char c; int i __packed; };', 5, 1, 0, 8],
  ['struct s { char c; __packed int *p; };', 8, 4, 0, 32],
  ['struct s { char c; int *__packed p; };', 5, 1, 0, 8],
  ['typedef __packed int loose; struct s { char c; loose i; loose *p; };', 12, 4, 0, 8, 64],
  ['typedef __packed int loose;', 4, 1],
  ['struct s { char c[sizeof *(__packed short *)0]; };', 2, 1, 0],
  ['struct in { char c; int i; }; __packed struct s { char c; struct in in; };', 9, 1, 0, 8],
  ['struct s { char c; __packed struct { char d; int i; }; };', 6, 1, 0, 8],
  // A bit-field's unit may start at any byte, and the bit-field stays inside it.
  ['__packed struct s { int z : 17; };', 3, 1, 0],
  ['__packed struct s { char y : 1; int z : 31; };', 4, 1, 0, 1],
  ['__packed struct s { char y : 1; int z : 32; };', 5, 1, 0, 8],
  ['struct s { char y : 5; __packed short z : 12; };', 3, 1, 0, 8],
  ['__packed struct s { char y : 1; int : 0; char z; };', 2, 1, 0, 8, 8],
];
for (const [source, sizeBytes, alignBytes, ...offsets] of LAYOUTS) {
  test(`it packs, with one note: ${source}`, () => {
    for (const compiler of ['gcc', 'clang']) {
      const { types, codes } = readC(source, { ...ARM, compiler, strict: true });
      const { sizeBits, fieldAlignBits, fields = [] } = types.at(-1);
      assert.deepEqual(
        [sizeBits / 8, fieldAlignBits / 8, fields.map(({ offsetBits }) => offsetBits), codes],
        [sizeBytes, alignBytes, offsets, ['warning vendor-keyword']],
      );
    }
  });
}

test('it is never the tag or the name of a typedef', () => {
  const source = 'typedef struct __packed { int i; } a; typedef __packed struct { int i; } b;';
  assert.deepEqual(readC(source, ARM).names, ['a', 'b']);
});

test('a macro or a member of that name is only that', () => {
  const sizes = ['#define __packed\nstruct s { char c; int i; } __packed;', 'struct s { char c; int __packed; };'].map(
    (source) => readC(source, ARM),
  );
  for (const { types, codes } of sizes) assert.deepEqual([types[0].sizeBits, codes], [64, []]);
});

const LOST = [
  'typedef struct PACKED { char c; int i; } t;',
  'typedef struct __PACKED { char c; int i; } packed_t;',
  'struct TU_ATTR_PACKED { char c; int i; };',
  'typedef struct __wire { char c; int i; } message;',
  '#include "absent.h"\ntypedef struct WIRE { char c; int i; } message;',
  'struct s { char c; int i; } WIRE;',
  'struct s { char c; int i; } __wire;',
  'struct s { char c; int i; } WIRE(1);',
  'struct s { struct { char c; int i; } PACKED; };',
];
for (const source of LOST) {
  test(`a word that may be a lost attribute is told of: ${source}`, () => {
    assert.equal(readC(source, ARM).diagnostics.at(-1)?.code, 'undefined-macro');
  });
}

test('an unknown word that cannot be the tag or a variable costs the type', () => {
  const sources = [
    'typedef WIRE struct { char c; int i; } t;',
    'WIRE struct s { char c; int i; };',
    'struct WIRE s { char c; int i; };',
    'typedef struct { char c; int i; } WIRE t;',
    'typedef struct { char c; int i; } t WIRE;',
  ];
  for (const source of sources) {
    const { names, codes } = readC(source, ARM);
    assert.deepEqual([names, codes.some((code) => code.startsWith('error'))], [[], true], source);
  }
});

test('ordinary tags and variables get no warning', () => {
  const source = `typedef struct __UART_Handle { int i; } UART_Handle_t;
    typedef struct _PACK_HEADER { int i; } PACK_HEADER;
    typedef struct __node { struct __node *next; } list;
    typedef struct NODE { int i; } item;
    extern struct regs { int i; } UART0;
    struct table { int i; } TABLE = { 1 };
    struct { int i; } GPIO;
    struct outer { union { int i; } DATA; };`;
  assert.deepEqual(readC(source, ARM).codes, []);
});

test.run();
