import assert from 'node:assert/strict';
import { hexChunks } from '../../src/codec/hex/hex';
import { Random } from '../../src/fuzz/generate/random';
import { library } from '../support/library';
import { folderWith, program, run } from '../support/machine';
import { suite } from '../support/suite';
import { hex } from './support';

const test = suite('hex');
const { parseHex } = library;

test('plain digits, as people write them', () => {
  const forms = [
    'dead0abe',
    'DE AD 0A BE\r\n',
    '\ufeffde\u00a0ad\r0a\tbe',
    'dead 0abe',
    'dead 0a be',
    '0xde, 0xAD, 0xa,0XBE,',
    '0xdead0abe',
    'de:ad:0a:be',
    'DE-AD-0A-BE',
    '[0xde ad, 0a 0xbe]',
    '# a header\nde ad # 12 34\n0a /* 56\n78 */ be // 9a',
    '"\\xde\\xad" \\\n"\\x0a\\xbe"',
    "b'\\xde\\xad\\x0a\\xbe'",
    '<Buffer de ad 0a be>',
    '/* Frame (4 bytes) */\nstatic const unsigned char pkt1[4] = {\n0xde, 0xad, /* .. */\n0x0a, 0xbe /* .. */\n};',
  ];
  for (const text of forms) assert.deepEqual(parseHex(text), hex('dead0abe'), text);
  assert.deepEqual([parseHex(' \n'), parseHex('0000 0a 0b\n0003 01')], [hex(''), hex('0000 0a0b 0003 01')]);
});

test('Wireshark, tcpdump and gdb', () => {
  const first = '47 45 54 20 2f 20 48 54 54 50 2f 31 2e 31 0d 0a';
  const split = first.replace('54 54', '54  54');
  const forms = [
    `0000   ${first}   GET / HTTP/1.1..\n0010   61 62 31 32                                       ab12`,
    `0000   ${first}\n0010   61 62 31 32\n`,
    `0000  ${split}   GET / HT TP/1.1..\r\n0010  61 62 31 32                                        ab12\r\n`,
    `    00000000  ${split}   GET / HT TP/1.1..\n    00000010  61 62 31 32   ab12`,
    `0000 ${first}\n0010 61 62 31 32`,
    `00: ${first}\n10: 61 62 31 32`,
    `0000  ${first}   GET / HTTP/1.1··\n\n0000  61 62 31 32  ab12`,
    '\t0x0000:  4745 5420 2f20 4854 5450 2f31 2e31 0d0a  GET./.HTTP/1.1..\n\t0x0010:  6162 3132                                ab12',
    `0x7ffe0 <buffer>:${first.replace(/ ?(..)/g, '\t0x$1')}\n0x7fff0 <buffer+16>:\t0x61\t0x62\t0x31\t0x32`,
    // The digits were edited, and the text was not.
    `00000000: 4745 5420 2f20 4854 5450 2f31 2e31 0d0a  0123456789abcdef\n00000010: 6162 3132                                0000`,
  ];
  for (const text of forms) assert.deepEqual(parseHex(text), hex(`${first} 61623132`), text);
});

test('literals of C and Python', () => {
  const forms = [
    [String.raw`b'\x00 ,\n\\\'az'`, '00 20 2c 0a 5c 27 61 7a'],
    [String.raw`bytearray(b"it's\x01")`, '69 74 27 73 01'],
    [String.raw`char s[] = "\177ELF\0" "\x1" "\t";`, '7f 45 4c 46 00 01 09'],
    ["['0xde', '0x1'], ['ad']", 'de 01 ad'],
    ["'dead'", 'dead'],
    ['const uint8_t a[] = {0x10, 0x20};', '1020'],
    ['[10, 2a]', '102a'],
    ['[01, 10]', '0110'],
    ['10 20', '1020'],
    ['0b10 0c11', '0b10 0c11'],
    ['0x0102 0x0304', '0102 0304'],
    ['2001:0db8', '2001 0db8'],
    ['31 32  # 12\n# if it is set\n33', '313233'],
    ['#ifndef A\n#define A\n#include <a.h>\nchar a[0x2] = {0x01, 0x02};\n#endif', '0102'],
    ['unsigned char a[2][2] = {{0x01, 0x02}, {0x03, 0x04}};\nchar b[1] = "\\x05";', '01020304 05'],
    ['char a[][2] = {0x01, 0x02};', '0102'],
    ['(gdb) p/x v\n$1 = {0x1, 0xff}\n(gdb) ', '01ff'],
    ['(gdb) x/2xb &v\n0x4010 <v>:\t0x01\t0x02\n(gdb)', '0102'],
    ['S104000001FA\nS604000001FA', '01'],
  ];
  for (const [text, bytes] of forms) assert.deepEqual(parseHex(text), hex(bytes), text);
});

test('a text with two readings is refused, and both are named', () => {
  const zeros = ' 0000'.repeat(8);
  const cases = [
    [`0000000${zeros}\n*\n0000140\n`, /hex offsets.*octal offsets/],
    ['{10, 20}', /hex.*decimal/],
    ['[10 20]', /hex.*decimal/],
    ['10,\n20', /hex.*decimal/],
    ['{0b10, 0b11}', /hex.*binary/],
    ['0b10 0b11', /hex.*binary/],
    ['0x01 0b11', /hex.*binary/],
    [`0000000${' 00'.repeat(16)}\n*\n0000040\n`, /hex offsets.*octal offsets/],
    [`0000000${zeros}     \n*\n0000140     \n`, /hex offsets.*octal offsets/],
    ['char a[] = {\n#ifdef A\n0x01,\n#else\n0x02,\n#endif\n};', /comment.*directive/],
    ['#if A\nchar a[] = {0x01};\n#else\nchar a[] = {0x02};\n#endif', /comment.*directive/],
    ['01\n#  if defined A\n02\n#  endif', /comment.*directive/],
    ['0x01,\n#include "more.inc"', /comment.*directive/],
    ['unsigned char a[4] = {0x01, 0x02};', /2 bytes given.*4 declared/],
    ['char a[4]="\\x01";', /1 byte given.*4 declared/],
    ['char a[][2] = {{0x01}, {0x02}};', /row.*1 byte given.*2 declared/],
    [' 3132 3334                                1234', /hex.*as text/],
    ['; 0000  31 32   12', /hex.*as text/],
    ['[12] 00000000: 0102', /hex.*address/],
    ['{0x0102, 0x0304}', /hex.*wider/],
    ['uint16_t a[] = {0x1, 0x2};', /wider/],
    ["b'ab'", /hex digits.*characters/],
    ['"ab"', /hex digits.*characters/],
    ['  10  20\n', /hex.*decimal.*od/],
    [' 0201 0403\n', /hex.*words.*od/],
    ['0x4010 <a>:\t0x0102\n', /order written.*little-endian/],
    ['0x4010 <a>:\t10\t20\n', /hex.*decimal/],
    ['00000000:     0201                             ..\n', /order written.*little-endian/],
    [`000000${' 01'.repeat(16)}\n`, /hex.*offset/],
  ];
  for (const [text, message] of cases) assert.throws(() => parseHex(text), { code: 'bad-hex', message }, text);
});

/** Short ones, and longer ones with runs that a dump folds and with text that looks like hex. */
const RANDOM_INPUTS = (() => {
  const random = new Random(1);
  const kinds = [
    () => 0,
    () => 0,
    () => 0x20,
    () => random.between(0, 255),
    () => random.between(10, 99),
    () => random.pick([0, 1, 0x10, 0x11]),
    () => random.pick([...Buffer.from('0a1f  |.*>')]),
  ];
  const part = () =>
    Array.from({ length: random.pick([random.between(1, 70), 16 * random.between(1, 9)]) }, random.pick(kinds));
  return Array.from({ length: 48 }, (_, index) => {
    const bytes = Uint8Array.from(Array.from({ length: random.between(1, 3) }, part).flat());
    return index % 3 === 0 ? bytes.slice(0, random.between(1, 8)) : bytes;
  });
})();
const INPUTS = [
  ...RANDOM_INPUTS,
  ...['1234', 'abcd', 'ab 31 12', '20 20 31 12 12 12 ab 20 31 12 31'].map((text) => new TextEncoder().encode(text)),
];
const cwd = folderWith(Object.fromEntries(INPUTS.map((bytes, index) => [index, bytes])));
const BETWEEN = '@@@@';

/** `mayRefuse` says which texts need not be read. None may be misread. */
function checkOutputs(output, mayRefuse) {
  const texts = output.split(`${BETWEEN}\n`).slice(0, -1);
  assert.equal(texts.length, INPUTS.length);
  for (const [index, text] of texts.entries()) {
    let bytes;
    try {
      bytes = parseHex(text);
    } catch (error) {
      assert.ok(error.code === 'bad-hex' && mayRefuse(text, error), `${error.message}\n${text}`);
      continue;
    }
    // A text of nothing but blanks has no bytes, whatever printed it.
    if (text.trim() !== '') assert.deepEqual(bytes, INPUTS[index], text);
  }
}

const never = () => false;
const always = () => true;
const whereBaseIsUnsure = (text, { message }) => text.includes('*') && /offsets, or/.test(message);
const each = (name, flags) => flags.split(',').map((some) => `${name} ${some}`);

const TOOLS = [
  [never, each('xxd', ',-u,-g1,-c8 -g1,-c1,-c32,-c32 -g1,-c256,-d,-o 4096,-p,-i,-i -n data')],
  [never, each('hexdump', '-C,-v,-x,-o -v')],
  [never, ['xxd', 'hexdump -C', 'od -v', 'xxd -i'].map((tool) => `${tool} | sed 's/^/> /'`)],
  [never, each('od', '-v,-xv,-tx1 -v,-Ad -tx1 -v,-Ax -x,-Ax -tx1z,-An -tx1 -v,-An -tx1z -v')],
  [never, each('srec_cat', './$i -binary -offset 0xfff8 -o - -intel,./$i -binary -offset 0xfffff8')],
  [never, each('objcopy', '-I binary -O ihex $i out && cat out,-I binary -O srec $i out && cat out')],
  [whereBaseIsUnsure, ['xxd -a', 'xxd -a -d', 'hexdump', ...each('od', '-x,-tx1,-tx2z,-Ad -x,-Ad -tx1')]],
  [whereBaseIsUnsure, ['od', String.raw`hexdump -e '"%07_ax" 16/1 " %02x" "\n"' -e '"%07_Ax\n"'`]],
  [always, ['xxd | cut -d: -f2', 'xxd -g1 | cut -c10-', 'xxd | grep -n .']],
  [
    always,
    each(
      'srec_cat',
      './$i -binary -o - -emon52,./$i -binary -fill 0 -within ./$i -binary -range-pad 2 -o - -atmel-generic',
    ),
  ],
  [always, each('xxd', '-e,-e -g8,-g4,-g0,-b,-b -c1')],
  [always, each('hexdump', '-b,-c,-d,-o')],
  [always, ['', '-Ax', '-An'].flatMap((base) => each(`od ${base}`, ',-c,-d,-i,-tu1,-td1,-tx4,-tx8'))],
  [always, ['od -An -x']],
];
for (const [mayRefuse, tools] of TOOLS) {
  for (const tool of tools) {
    test.needing([program(tool.split(' ')[0]), program('sh')], `what ${tool} prints`, () => {
      const script = `for i in ${[...INPUTS.keys()].join(' ')}; do { ${tool}; } < $i || exit; echo ${BETWEEN}; done`;
      checkOutputs(run('sh', ['-c', script], { cwd }).stdout, mayRefuse);
    });
  }
}

test.needing([program('srec_cat')], 'records with addresses are not plain digits', () => {
  for (const format of ['-spasm', '-spasm-le', '-brecord']) {
    const { stdout } = run('srec_cat', ['-generate', '0x100', '0x140', '-repeat-string', 'layout', '-o', '-', format]);
    assert.throws(() => parseHex(stdout), { code: 'bad-hex', message: /hex, or records.*address/ }, format);
  }
});

test.needing([program('python3')], 'what Python prints', () => {
  for (const [expression, mayRefuse] of [
    ['b', (_, { message }) => /hex digits, or/.test(message)],
    ['[hex(x) for x in b]', never],
    ["b.hex(' ')", never],
    ['list(b)', always],
    ["'{%s}' % ', '.join(map(bin, b))", always],
  ]) {
    const script = `for i in range(${INPUTS.length}): b = open(str(i), 'rb').read(); print(${expression}); print('${BETWEEN}')`;
    checkOutputs(run('python3', ['-c', script], { cwd }).stdout, mayRefuse);
  }
});

test.needing([program('gdb'), program('gcc')], 'what gdb prints', () => {
  const source = INPUTS.map((bytes, index) => `unsigned char a${index}[] = {${bytes}};`).join('\n');
  assert.equal(run('gcc', ['-g', '-c', '-xc', '-', '-o', 'data.o'], { cwd, input: source }).status, 0);
  for (const format of ['xb', 'xh', 'xw', 'ub', 'uh', 'dw', 'ob', 'tb']) {
    const width = { b: 1, h: 2, w: 4 }[format[1]];
    const commands = INPUTS.flatMap(({ length }, index) => [
      length % width === 0 ? `x/${length / width}${format} a${index}` : 'echo',
      `echo ${BETWEEN}\\n`,
    ]);
    const { stdout } = run('gdb', ['-nx', '-batch', ...commands.flatMap((line) => ['-ex', line]), 'data.o'], { cwd });
    checkOutputs(stdout, format === 'xb' ? never : always);
  }
});

test('what could be misread is refused, with its place', () => {
  const row = '00 01 02 03 04 05 06 07  08 09 0a 0b 0c 0d 0e 0f';
  const cases = [
    ['01 02\n03 0', 2, 4],
    ['01 0g', 1, 5],
    ['0x123', 1, 1],
    ['01, -02', 1, 5],
    ['1.5', 1, 2],
    ['{ 0x01, 10 }', 1, 9],
    ["b'\\x00ab'", 1, 3],
    ['<Buffer 01 ... 10 more bytes>', 1, 12],
    [`00000000  ${row}\n00000020  ${row}`, 2, 1],
    [`00000000  ${row}\n*`, 2, 1],
    [`00000000  ${row}\n$ ls`, 2, 1],
    ['00000000: 0001 02g3  ....', 1, 16],
    ['00000000: 464c457f 00010102  .ELF....', 1, 1],
    ['00000000: 04030201 08070605  ........', 1, 1],
    ['0x7ffe0:\t0x0001\t0x0002', 1, 1],
    [':0100000001FF', 1, 12],
    [':0100000001FE\n:0100020001FC', 2, 1],
    [':00000001FF\n:0100000001FE', 2, 1],
    ['01\n:0100000001FE', 2, 1],
    [';010000200021', 1, 1],
    ['S1040000 01FA', 1, 1],
    ['"\\x01', 1, 1],
    [':0100000001FE\n', 1, 1],
    ['S104000001FA\n', 1, 1],
    ['S104000001FA\nS5030002FA', 2, 1],
    ['S104000001FA\nS604000002F9\nS9030000FC', 2, 1],
    ['char a[1] = {0x01, 0x02};', 1, 1],
    ['char a[][N] = {{0x01}, {0x02, 0x03}};', 1, 1],
    ['char a[][2] = {"\\x01", "\\x02"};', 1, 16],
    ['$1 = 0x1234', 1, 1],
    ['$1 = {0x0 <repeats 16 times>}', 1, 11],
    ['> 01\n> 0g', 2, 4],
    ['0b10101 0b11', 1, 1],
  ];
  for (const [text, line, column] of cases)
    assert.throws(() => parseHex(text), { code: 'bad-hex', line, column }, text);
  assert.throws(() => parseHex(`00000000  ${row}\n*\nfffffffff0`), { code: 'input-too-large' });
});

test('one endless line is read in pieces, wherever they are cut', () => {
  const bytes = Uint8Array.from({ length: 150_000 }, (_, index) => Math.imul(index, 0x9e3779b1) >>> 24);
  const digits = Buffer.from(bytes).toString('hex');
  for (const form of ['$&', '$& ', '0x$&,', '\\x$&', '-$&']) {
    const text = digits.replace(/../g, form).replace(/^-/, '');
    const chunks = [...hexChunks(text.match(/.{1,9973}/g), 'a')];
    assert.ok(
      chunks.every(({ length }) => length < 50_000),
      form,
    );
    assert.ok(Buffer.concat(chunks).equals(bytes), form);
  }
});

test('a long literal may be cut anywhere', () => {
  const text = `b'${String.raw`\\\'"z\x00, `.repeat(20_000)}'`;
  const chunks = [...hexChunks(text.match(/.{1,9973}/g), 'a')];
  assert.ok(Buffer.concat(chunks).equals(Buffer.from(`\\'"z\0, `.repeat(20_000))));
});

test.run();
