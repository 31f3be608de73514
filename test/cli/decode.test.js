// `decode` and `encode`.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { hex } from '../codec/support';
import { LINUX } from '../support/library';
import { CLI, cli, folderWith, program, ROOT, read, run, startCli } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('decode and encode');

const HEADER = `enum __attribute__((packed)) level { LOW, HIGH };
  struct entry { enum level level; unsigned char on : 1, rest : 7; short at; };
  struct odd { double d[4]; unsigned long big; char text[8]; };
  struct list { unsigned char n; char items[] __attribute__((counted_by(n))); };
  struct open { unsigned char n, items[]; };
  struct text { char n, items[]; };
  struct wide { unsigned long n; char items[] __attribute__((counted_by(n))); };
  struct block { char text[1 << 16]; };
  struct empty {};`;
const ENTRIES = hex('01 05 feff 07 00 0300');
const cwd = folderWith({ 'a.h': HEADER, 'a.bin': ENTRIES, 'sparse.bin': '' });
const words = (command, type, args) => [command, 'a.h', '--type', type, '-t', LINUX, ...args];
const decode = (type, args, input) => cli(words('decode', type, args), { cwd, input });
const encode = (type, args, input) =>
  cli(words('encode', type, args), { cwd, input: Buffer.from(input), encoding: 'buffer' });
const FIRST = '{"level":1,"on":1,"rest":2,"at":-2}\n';
const SECOND = '{"level":7,"on":0,"rest":0,"at":3}\n';

test('the three formats, from a file or a pipe', () => {
  assert.deepEqual(decode('entry', ['a.bin', '--offset', '0x4']).stdout.split('\n').slice(0, 3), [
    'struct entry [0] at offset 4',
    '  offset  bytes                    name   value',
    '     4    07                       level  7',
  ]);
  assert.match(
    decode('entry', [], ENTRIES).stdout,
    /0 {4}01 +level {2}HIGH \(1\)\n +1\.0 {2}05 +on +1\n +1\.1 {2}05 +rest +2\n/,
  );
  assert.equal(decode('entry', ['--format', 'json'], ENTRIES).stdout, FIRST + SECOND);
  assert.equal(decode('entry', ['-', '--format', 'csv'], ENTRIES).stdout, 'level,on,rest,at\n1,1,2,-2\n7,0,0,3\n');
  assert.equal(decode('entry', ['--json', '--offset', '4'], ENTRIES).stdout, SECOND);
  assert.equal(decode('entry', ['--json', '--hex', '01 05 fe ff']).stdout, FIRST);
  assert.equal(
    decode('entry', ['--json', '--hex'], Buffer.from('\ufeff0x01, 0x05,\r\n0xfe, 0xff', 'utf16le')).stdout,
    FIRST,
  );
});

test('bytes that are left over are an error, after the whole records', () => {
  const longer = Uint8Array.of(...ENTRIES, 1, 2, 3);
  const { status, stdout, stderr } = decode('entry', ['--json'], longer);
  assert.deepEqual([status, stdout, JSON.parse(stderr).code], [1, FIRST + SECOND, 'leftover-bytes']);
  assert.match(stderr, /3 bytes are left over after 2 records, at offset 8/);
  assert.equal(decode('entry', ['--json', '-o', 'kept.json'], longer).status, 1);
  assert.equal(read(cwd, 'kept.json'), FIRST + SECOND);

  const outcome = (...call) =>
    [decode(...call)].flatMap(({ status, stderr }) => [status, /error\[(.*?)\]/.exec(stderr)?.[1]]);
  assert.deepEqual(outcome('entry', ['--count', '2'], longer), [0, undefined]);
  assert.deepEqual(outcome('entry', [], ''), [0, undefined]);
  assert.deepEqual(outcome('entry', ['a.bin', '--count', '3']), [1, 'too-few-bytes']);
  assert.deepEqual(outcome('entry', ['a.bin', '--offset', '9']), [1, 'too-few-bytes']);
  assert.deepEqual(outcome('entry', ['--offset', '9'], ENTRIES), [1, 'too-few-bytes']);
  assert.deepEqual(outcome('wide', [], hex('ffffffffffffff7f 00')), [1, 'leftover-bytes']);
  assert.deepEqual(outcome('entry', ['--hex'], '01 05 fe ff\n0z'), [1, 'bad-hex']);
  assert.deepEqual(outcome('entry', ['missing.bin']), [1, 'cannot-read']);
  assert.deepEqual(outcome('entry', ['.']), [1, 'cannot-read']);
  assert.deepEqual(outcome('entry', ['a.bin', '-o', 'a.bin']), [1, 'would-overwrite']);
  assert.deepEqual(outcome('entyr', ['a.bin']), [1, 'unknown-type']);
  assert.deepEqual(outcome('empty', ['a.bin']), [2, 'usage']);
  assert.deepEqual(outcome('entry', ['a.bin', '--length', '1']), [2, 'usage']);
  for (const args of [[], ['a.h'], ['-', '--type', 'entry']])
    assert.equal(cli(['decode', ...args], { cwd, input: '' }).status, 2);
});

test('records of several lengths', () => {
  const lines = '{"n":2,"items":[97,98]}\n{"n":0,"items":[]}\n{"n":1,"items":[99]}\n';
  const bytes = hex('026162 00 0163');
  assert.equal(decode('list', ['--json'], bytes).stdout, lines);
  assert.equal(decode('open', ['--json', '--length', 'n'], bytes).stdout, lines);
  assert.equal(decode('open', ['--format', 'csv', '--length', 'rest'], bytes).stdout, 'n,items\n2,"[97,98,0,1,99]"\n');
  assert.match(decode('open', [], bytes).stderr, /nothing gives the length of items/);
  assert.deepEqual(Uint8Array.from(encode('list', [], lines).stdout), bytes);
});

test('encode gives back what decode was given', () => {
  const doubles = new Uint8Array(Float64Array.of(-0, Number.NaN, Number.NEGATIVE_INFINITY, 5e-324).buffer);
  const bytes = Uint8Array.of(...doubles, ...hex('ffffffffffffffff 22 5c ff 1b c29b 0a 00'));
  for (const flags of [[], ['--strings']]) {
    const { stdout } = decode('odd', ['--json', ...flags], bytes);
    assert.deepEqual(
      [JSON.parse(stdout).d, JSON.parse(stdout).big],
      [[-0, 'NaN', '-Infinity', 5e-324], '18446744073709551615'],
    );
    assert.deepEqual(Uint8Array.from(encode('odd', flags, stdout).stdout), bytes);
  }
  const spread = `\ufeff${JSON.stringify(JSON.parse(FIRST), null, 2)}\n\n${SECOND.trim()}`.replaceAll('\n', '\r\n');
  for (const input of [spread, Buffer.from(spread, 'utf16le')])
    assert.equal(`${encode('entry', ['--hex'], input).stdout}`, '01 05 fe ff\n07 00 03 00\n');
});

test('encode says where a value is wrong, and leaves the output file alone', () => {
  const errorFor = (type, line) => `${encode(type, ['-o', 'a.bin'], (type === 'entry' ? FIRST : '\n') + line).stderr}`;
  assert.match(
    errorFor('entry', FIRST.replace('2,', '200,')),
    /^<stdin>:2:19: error\[does-not-fit\]: rest in struct entry: 200/,
  );
  assert.match(errorFor('entry', '{"level":1 "on":1}'), /^<stdin>:2:12: error\[bad-json\]/);
  assert.match(errorFor('entry', '{"\\u001bc":1}'), /^<stdin>:2:2: error\[unknown-field\]: \\x1bc/);
  assert.match(errorFor('wide', '{"n":9007199254740993,"items":[]}'), /error\[does-not-fit\]: n .*decimal string/);
  assert.match(errorFor('odd', '{"d":[1e999]}'), /error\[bad-json\].*too large/);
  assert.deepEqual(Uint8Array.from(readFileSync(join(cwd, 'a.bin'))), ENTRIES);
});

test('encode reads UTF-8 and UTF-16, and names any other encoding at its first byte', () => {
  const line = '{"n":6,"items":"é😀"}\n';
  const expected = Buffer.from('\x06é😀');
  const little = Buffer.from(line, 'utf16le');
  const marked = Buffer.from(`\ufeff${line}`, 'utf16le');
  // Enough lines for characters to fall across the ends of reads.
  for (const one of [Buffer.from(line), Buffer.from(`\ufeff${line}`), marked, Buffer.from(little).swap16()])
    assert.ok(
      encode('list', [], Buffer.concat(Array(20_000).fill(one))).stdout.equals(
        Buffer.concat(Array(20_000).fill(expected)),
      ),
    );
  assert.equal(`${encode('list', ['--hex'], '{"n":4,"items":"\ufffd\\udce9"}').stdout}`, '04 ef bf bd e9\n');

  const cases = [
    [
      Buffer.from('{"n":0,"items":""}\n{"n":1,"items":"é"}\n', 'latin1'),
      /^<stdin>:2:17: error\[bad-encoding\].*0xe9.*Latin-1.*'é'/,
    ],
    [Buffer.from('{"n":0,"items":""}\n\xc3', 'latin1'), /^<stdin>:2:1: error\[bad-encoding\]/],
    [Buffer.from('{"n":3,"items":"\xed\xa0\x80"}', 'latin1'), /^<stdin>:1:17: error\[bad-encoding\]/],
    [Buffer.from('{"n":3,"items":"\ud800"}', 'utf16le'), /^<stdin>:1:17: error\[bad-encoding\].*UTF-16/],
    [little.subarray(0, -1), /error\[bad-encoding\].*UTF-16/],
    [Buffer.from(Uint32Array.from(line, (character) => character.codePointAt(0)).buffer), /bad-encoding.*UTF-32/],
    ['{"n":3,"items":"\\ud800"}', /error\[does-not-fit\].*well-formed/],
  ];
  for (const [input, message] of cases) {
    const { status, stderr } = encode('list', [], input);
    assert.deepEqual([status, message.test(stderr)], [1, true], `${stderr}`);
  }
});

test('JSON of any depth is an error with a place', () => {
  const nested = (number) => `{"n":1,"items":${'['.repeat(20_000)}${number}${']'.repeat(20_000)}}`;
  assert.match(`${encode('list', [], nested('1e99')).stderr}`, /^<stdin>:1:8: error\[does-not-fit\]/);
  assert.match(`${encode('list', [], nested('1e999')).stderr}`, /^<stdin>:1:1: error\[bad-json\].*too large/);
});

test('a long flexible array takes little heap in any format, and one that is too long is an error', () => {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
  const inSmallHeap = (command, args, input) =>
    cli(words(command, 'text', ['--length', 'rest', ...args]), { cwd, env, input });
  const count = 1_200_000;
  const text = `"😀\x01`.repeat(count / 6);
  const bytes = Buffer.from(`\x01${text}`);
  const json = inSmallHeap('decode', ['--json', '--strings'], bytes).stdout;
  assert.ok(JSON.parse(json).items === text);
  assert.ok(inSmallHeap('encode', ['--hex'], json).stdout === `${bytes.toString('hex').match(/../g).join(' ')}\n`);
  const csv = (...args) => inSmallHeap('decode', ['--format', 'csv', ...args], bytes).stdout;
  assert.ok(csv() === `n,items\n1,"[${new Int8Array(bytes.subarray(1))}]"\n`);
  assert.ok(csv('--strings') === `n,items\n1,"${'""😀\\x01'.repeat(count / 6)}"\n`);
  assert.ok(inSmallHeap('decode', ['--strings'], bytes).stdout.includes(`"${'\\"😀\\x01'.repeat(count / 6)}"`));

  assert.match(inSmallHeap('decode', ['--format', 'csv'], Buffer.alloc(30e6)).stderr, /error\[out-of-memory\]/);
  assert.match(inSmallHeap('encode', [], `[${'{},'.repeat(3e6)}{}]`).stderr, /error\[out-of-memory\]/);
});

test('text from the data stays text', () => {
  const listOf = (text) => Buffer.from([Buffer.byteLength(text), ...Buffer.from(text)]);
  const texts = ['=1+1', '+1', '-1', '@a', '\t=1', ' =1', 'a,"b"\n=1', '\x1b[2J\u009b\u202e'];
  const printed = (format) =>
    decode('list', ['--strings', '--format', format], Buffer.concat(texts.map(listOf))).stdout;
  assert.equal(
    printed('csv'),
    `n,items\n4,"'=1+1"\n2,"'+1"\n2,"'-1"\n2,"'@a"\n3,"'\t=1"\n3,"' =1"\n8,"a,""b""\n=1"\n9,"\\x1b[2J\\x9b\\u{202e}"\n`,
  );
  assert.deepEqual(
    printed('json')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).items),
    texts,
  );
  for (const format of ['text', 'json']) assert.doesNotMatch(printed(format), /[^\n -~]/);
});

test('a record is printed as soon as it has arrived, and a closed reader ends an endless stream', async () => {
  const { child, finished } = startCli(words('decode', 'entry', ['--json']), { cwd });
  child.stdin.on('error', () => {}).write(ENTRIES.subarray(0, 6));
  assert.equal(`${await once(child.stdout, 'data')}`, FIRST);
  child.stdout.destroy();
  const feeding = setInterval(() => child.stdin.write(new Uint8Array(4096)), 5);
  const { status, stderr } = await finished;
  clearInterval(feeding);
  assert.deepEqual([status, stderr], [0, '']);
});

test.needing([program('head')], 'memory does not grow with the data', () => {
  const preload = join(
    folderWith({ 'p.js': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))" }),
    'p.js',
  );
  const command = words('decode', 'block', ['--json', '--strings']).join(' ');
  const script = `head -c ${2 ** 30} /dev/zero | "$0" -r "$1" "$2" ${command}`;
  const { stdout, stderr } = run('sh', ['-c', script, process.execPath, preload, CLI], { cwd });
  assert.equal(stdout, '{"text":""}\n'.repeat(2 ** 14));
  assert.ok(Number(stderr) < 200_000, `${stderr} kB`);

  truncateSync(join(cwd, 'sparse.bin'), 2 ** 33 + 4);
  assert.match(
    decode('entry', ['sparse.bin', '--offset', `${2 ** 33}`]).stdout,
    /^struct entry \[0\] at offset 8589934592\n/,
  );
});

test('laying out loads nothing of the codecs', () => {
  const texts = "Object.keys(require.cache).map((path) => require('fs').readFileSync(path, 'utf8'))";
  const probe = `process.on('exit', () => console.error(${texts}.some((text) => /members-disagre[e]|bad-he[x]/.test(text))))`;
  const preload = join(folderWith({ 'p.js': probe }), 'p.js');
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: '1' };
  const loads = (...args) => run(process.execPath, ['-r', preload, ...args], { env, cwd, input: '' }).stderr.trim();
  const call = (name) => ['-e', `require(${JSON.stringify(ROOT)}).${name}('s = u8', { type: 's' })`];
  const runs = [
    [CLI, 'a.h'],
    [CLI, 'a.h', '--json'],
    [CLI, 'show', 'a.h'],
    call('layout'),
    call('codec'),
    [CLI, ...words('decode', 'entry', [])],
  ];
  assert.deepEqual(
    runs.map((args) => loads(...args)),
    ['false', 'false', 'false', 'false', 'true', 'true'],
  );
});

test.run();
