import assert from 'node:assert/strict';
import { hexChunks } from '../../src/codec/hex/hex';
import { Random } from '../../src/fuzz/generate/random';
import { library } from '../support/library';
import { program, run } from '../support/machine';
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

/** With runs that a dump folds, and text that looks like hex. */
function randomBytes(random) {
  const parts = Array.from({ length: random.between(1, 5) }, () => {
    const length = random.between(1, 70);
    const byteOf = random.pick([
      () => 0,
      () => random.between(0, 255),
      () => random.pick([...Buffer.from('0a1f  |.*>')]),
    ]);
    return Array.from({ length }, byteOf);
  });
  return Uint8Array.from(parts.flat());
}

const TOOLS = [
  'xxd',
  'xxd -a -u',
  'xxd -g1',
  'xxd -c 8 -g1',
  'xxd -p',
  'xxd -i -n data',
  'hexdump -C',
  'hexdump',
  'hexdump -x',
  'od -t x1',
  'od -A x -t x1z',
  'od -A n -t x1 -v',
];
for (const tool of TOOLS) {
  const [name, ...flags] = tool.split(' ');
  test.needing([program(name)], `what ${tool} prints`, () => {
    const random = new Random(1);
    for (let round = 0; round < 60; round++) {
      const input = randomBytes(random);
      const { stdout } = run(name, flags, { input });
      assert.deepEqual(parseHex(stdout), input, stdout);
    }
  });
}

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
    ['0000000 042577 043114\n0000004', 1, 1],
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

test.run();
