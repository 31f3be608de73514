import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LINUX, library } from '../support/library';
import { CLI, cli, folderWith, program, ROOT, read, run, startCli } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('command line');

test("cly's command line works", () => {
  assert.equal(
    cli(['--target', 'i686-pc-windows-msvc'], { input: 'A = ptr' }).stdout,
    'A = { size: 32, alignment: 32 }ptr',
  );
  assert.equal(cli(['examples/ffi.layout']).stdout, library.annotate(read(ROOT, 'examples/ffi.layout')));
  assert.deepEqual(cli(['--print-targets']).stdout.trimEnd().split('\n'), library.targets);
  assert.equal(cli(['--version']).stdout, `layout-wasm ${JSON.parse(read(ROOT, 'package.json')).version}\n`);
});

test('every help has an example', () => {
  for (const command of [[], ['batch'], ['show'], ['diff'], ['check'], ['generate'], ['verify'], ['targets']]) {
    const { status, stdout } = cli([...command, '--help']);
    assert.equal(status, 0);
    assert.match(stdout, /Examples?:\n {2}layout-wasm /);
  }
});

test('JSON is the report, with constants as strings', () => {
  for (const [lang, input] of [
    ['layout', library.generate({ count: 300, odd: 0.7 })],
    ['c', read(ROOT, 'test/fixtures/constructs.h')],
  ]) {
    const expected = JSON.stringify(library.layout(input, { lang, fileName: '<stdin>' }), (_, value) =>
      typeof value === 'bigint' ? `${value}` : value,
    );
    assert.deepEqual(JSON.parse(cli(['--format', 'json', '--lang', lang], { input }).stdout), JSON.parse(expected));
  }
});

test('bad input is 1, and wrong usage is 2', () => {
  const outcomes = [
    [['absent.layout'], 1, /no such file/],
    [['--target', 'mips64-linux'], 1, /nearest are/],
    [['--target', 'wasm32-wasi', '--compiler', 'gcc'], 1, /no compiler 'gcc'/],
    [['show', 'examples/proto.h', '--type', 'raeding'], 1, /did you mean 'reading'/],
    [['--taget', 'x'], 2, /did you mean '--target'/],
    [['--format', 'xml'], 2, /must be one of/],
    [['a', 'b'], 2, /unexpected argument/],
    [['batch'], 2, /needs a file/],
    [['batch', '.', '--jobs', '0'], 2, /--jobs/],
    [['diff', 'examples/proto.h'], 2, /two/],
    [['check', '.', '--start-align', 'x'], 2, /A\+OFFSET/],
  ];
  for (const [args, code, message] of outcomes) {
    const { status, stdout, stderr } = cli(args, { input: '' });
    assert.deepEqual([status, stdout], [code, ''], args.join(' '));
    assert.match(stderr, message);
  }
});

test('an error shows its line with a caret, or is JSON', () => {
  const input = 'A = int\nB = [2]itn\n';
  assert.equal(
    cli([], { input }).stderr,
    "<stdin>:2:8: error[unknown-name]: 'itn' is not declared\n  B = [2]itn\n         ^\n  hint: did you mean 'int'?\n",
  );
  const { code, line, column } = JSON.parse(cli(['--format', 'json'], { input }).stderr);
  assert.deepEqual([code, line, column], ['unknown-name', 2, 8]);
});

test('C with one bad type shows the rest, and exits 1', () => {
  const cwd = folderWith({
    'a.h': '#include "b.h"\n#include <c.h>\nstruct ok { B b[C * D]; };\nstruct bad { nope n; };',
    'b.h': 'typedef short B;',
    'inc/c.h': '#define C 2',
  });
  const { status, stdout } = cli(['a.h', '-Iinc', '-D', 'D=3'], { cwd });
  assert.equal(status, 1);
  assert.match(stdout, /struct ok \{ \/\* \{ size: 96,/);
});

test.needing([program('script')], 'colour needs a terminal, and NO_COLOR turns it off', () => {
  const onTerminal = (NO_COLOR) => {
    const env = { ...process.env, TERM: 'xterm', NO_COLOR, NODE: process.execPath, CLI };
    return run('script', ['-qc', '"$NODE" "$CLI" package.json', '/dev/null'], { env }).stdout;
  };
  assert.deepEqual(
    ['', '1'].map((setting) => onTerminal(setting).includes('\x1b[1;31m')),
    [true, false],
  );
});

test('a closed pipe ends quietly, and a slow one gets everything', async () => {
  const source = library.generate({ count: 20_000 });
  const args = [`${folderWith({ 'a.layout': source })}/a.layout`, '--target', LINUX];
  const closed = startCli(args);
  await once(closed.child.stdout, 'data');
  closed.child.stdout.destroy();
  assert.deepEqual(await closed.finished, { status: 0, signal: null, stderr: '' });

  const chunks = [];
  for await (const chunk of startCli(args).child.stdout) {
    if (chunks.push(chunk) < 10) await sleep(30);
  }
  assert.ok(Buffer.concat(chunks).toString() === library.annotate(source, { target: LINUX }));
});

test('targets lists the compiler, data model, byte order and evidence', () => {
  assert.match(
    cli(['targets', 's390x-linux-gnu']).stdout,
    /s390x-linux-gnu +gcc, clang +LP64 +big +gcc 12[\d.]*, clang 22/,
  );
  assert.match(cli(['targets', 'x86_64-pc-windows-msvc']).stdout, /msvc, clang +LLP64 +little +msvc by recorded data/);
});

test.run();
