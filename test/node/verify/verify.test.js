import assert from 'node:assert/strict';
import { LINUX, library } from '../../support/library';
import { cli, filesUnder, folderWith, program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('verify');

const clang = program('clang-22');
const CLANG_TARGETS = [
  LINUX,
  'i686-pc-windows-msvc',
  'x86_64-pc-windows-gnu',
  'powerpc64-ibm-aix',
  'armv7-apple-ios',
  'wasm32-wasi',
];
const LIVE = [
  ...['x86_64-linux-gnu', 'aarch64-linux-gnu', 's390x-linux-gnu', 'arm-none-eabi', 'x86_64-w64-mingw32'].map((name) => [
    [`${name}:gcc`],
    `${name}-gcc`,
  ]),
  ...CLANG_TARGETS.map((name) => [[`${name}:clang`], `clang-22 --target=${name}`]),
  [
    [`${LINUX}:gcc`, '--pack', '2', '--short-enums', '--ms-bitfields'],
    'x86_64-linux-gnu-gcc -fpack-struct=2 -fshort-enums -mms-bitfields',
  ],
];

for (const [target, cc] of LIVE) {
  test.needing([program(cc.split(' ')[0])], `random declarations agree with ${cc}`, () => {
    const { status, stdout } = cli([
      'verify',
      '--random',
      '1000',
      '--odd',
      '0.5',
      '--format',
      'json',
      '--cc',
      cc,
      '--target',
      ...target,
    ]);
    const { agreed, mismatches } = JSON.parse(stdout);
    assert.deepEqual([status, mismatches], [0, []]);
    assert.ok(agreed > 850);
  });
}

test.needing([clang], 'the wrong target fails, with a minimal case', () => {
  const input = 'S = struct { a char, b [3]struct { x short, y long }, c int:3 }';
  const { status, stdout } = cli(['verify', '--target', `${LINUX}:clang`, '--cc', 'clang-22 --target=i686-linux-gnu'], {
    input,
  });
  assert.equal(status, 1);
  assert.match(stdout, /minimal case:\n {4}T = long(?: long)?\n/);
});

test.needing([clang], "a bit-field's position alone is a mismatch", async () => {
  const source = 'S = struct { a u8:3, b u16:3, c u32 }';
  const { mismatches } = await library.verify(source, {
    target: `${LINUX}:clang`,
    cc: 'clang-22 --target=x86_64-pc-windows-msvc',
    shrink: 0,
  });
  assert.deepEqual(mismatches[0].differences, [
    { subject: 'S.b', property: 'offset', oursBits: 3n, compilerBits: 16n },
  ]);
});

test.needing([clang], 'what the compiler refuses is counted apart', async () => {
  const source = 'Bad = struct { a float:3 } Holder = [2]Bad Good = int';
  const { agreed, refused } = await library.verify(source, {
    target: `${LINUX}:clang`,
    cc: `clang-22 --target=${LINUX}`,
  });
  assert.deepEqual([agreed, refused.map(({ name }) => name)], [1, ['Bad', 'Holder']]);
});

test.needing([clang], '--format c compiles for its target and no other', () => {
  const input = cli(['--format', 'c', '--target', `${LINUX}:clang`], {
    input: 'do = struct { for long, linux [2]enum { 1 } }',
  }).stdout;
  const compiles = (target) =>
    run('clang-22', [`--target=${target}`, '-fsyntax-only', '-xc', '-'], { input }).status === 0;
  assert.deepEqual([compiles(LINUX), compiles('i686-linux-gnu')], [true, false]);
});

test('the command goes through no shell, and a missing compiler is a message', () => {
  const cwd = folderWith();
  const { status, stderr } = cli(['verify', '--cc', 'no-such-compiler > made'], { cwd, input: 'A = int' });
  assert.deepEqual([status, filesUnder(cwd)], [1, []]);
  assert.match(stderr, /cannot run 'no-such-compiler'/);
});

test.run();
