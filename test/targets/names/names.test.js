import assert from 'node:assert/strict';
import { interpretName } from '../../../src/targets/names/index';
import chips from '../../../targets/chips.json';
import rules from '../../../targets/names.json';
import { library, readC } from '../../support/library';
import { cli, program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('target names');

/** The name as typed, then ours, and then any compiler and flags. */
const NAMES = `win64 x86_64-pc-windows-msvc
  WIN32 i686-pc-windows-msvc
  macos arm64-apple-macosx
  wasm wasm32-unknown-unknown
  Cortex-M4 arm-none-eabi -mcpu=cortex-m4 -mthumb
  cortex-m0+ arm-none-eabi -mcpu=cortex-m0plus -mthumb
  rp2040 arm-none-eabi -mcpu=cortex-m0plus -mthumb
  ATmega328P avr -mmcu=atmega328p
  esp32 xtensa-esp32-espidf gcc
  esp32-c3 riscv32imc-esp-espidf gcc
  xtensa-esp32s3-elf xtensa-esp32s3-espidf gcc
  x86_64-suse-linux x86_64-linux-gnu
  ppc64le-redhat-linux powerpc64le-linux-gnu
  armv7hl-redhat-linux-gnueabi armv7-unknown-linux-gnueabihf
  armv6-alpine-linux-musleabihf arm-unknown-linux-musleabihf
  mips-openwrt-linux mips-unknown-linux-musl
  arm-buildroot-linux-uclibcgnueabihf armv7-unknown-linux-uclibceabihf
  arm-none-linux-gnueabihf arm-linux-gnueabihf
  arm-zephyr-eabi arm-none-eabi
  arm-arm-none-eabi arm-none-eabi
  x86_64-pc-msys x86_64-pc-cygwin
  amd64-unknown-openbsd7.4 x86_64-unknown-openbsd
  x86_64--netbsd x86_64-unknown-netbsd
  arm-linux-androideabi21 arm-linux-androideabi
  x86_64-apple-ios17.0-simulator x86_64-apple-ios
  x86-windows-gnu i686-w64-mingw32 clang
  x86_64-windows.win10-msvc x86_64-pc-windows-msvc
  aarch64-macos.13.0...15.0-none aarch64-apple-macosx
  aarch64-linux.4.19...6.0-gnu.2.17 aarch64-linux-gnu
  wasm32-freestanding wasm32-unknown-unknown clang
  linux/arm64 aarch64-linux-gnu`;

test('each spelling is taken for its target', () => {
  for (const [typed, ...expected] of NAMES.split('\n').map((line) => line.trim().split(' '))) {
    const { name, compiler, flags } = interpretName(typed) ?? assert.fail(typed);
    assert.deepEqual([name, compiler, ...flags].filter(Boolean), expected);
  }
  assert.equal(library.layout('', { target: 'native' }).target, library.layout('').target);
});

test('a name that leaves the layout open is an error', () => {
  const open = `linux arm64 cortex-a53 arm-linux mips64-linux-gnu arm-linux-eabi aarch64-linux-none x86_64-kfreebsd-gnu constructor
    x86_64-buildroot-linux-uclibc x86_64-linux-msvc x86_64-linux-gnu24 x86_64-apple-macos17 x86_64-<b>-linux-gnu atmega329x`;
  for (const target of open.split(/\s+/))
    assert.throws(() => library.layout('', { target }), { code: 'unknown-target' }, target);
  assert.match(cli(['-t', 'atmega382p']).stderr, /nearest are .*atmega328p/);
});

test('every plain name resolves, with flags that are known', () => {
  for (const { as, compiler } of rules.plain) {
    const [target, ...flags] = as[0].split(' ');
    assert.deepEqual(readC('', { target, compiler, flags }).diagnostics, [], as[0]);
  }
  for (const target of [...chips.cortex, ...chips.avr]) assert.deepEqual(readC('', { target }).diagnostics, [], target);
});

/** From Clang 22. */
const VERSIONS = [
  ['arm64-apple-macos13.2.1', '__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__', 130201n],
  ['x86_64-apple-macos10.9.5', '__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__', 1095n],
  ['x86_64-apple-darwin19.6.0', '__ENVIRONMENT_OS_VERSION_MIN_REQUIRED__', 101500n],
  ['arm64-apple-darwin25.1.0', '__ENVIRONMENT_OS_VERSION_MIN_REQUIRED__', 260000n],
  ['arm64-apple-ios17.0-simulator', '__ENVIRONMENT_IPHONE_OS_VERSION_MIN_REQUIRED__', 170000n],
  ['aarch64-linux-android24', '__ANDROID_API__', 24n],
  ['x86_64-unknown-freebsd14.1', '__FreeBSD__', 14n],
  ['x86_64-pc-windows-msvc19.38.33130', '_MSC_FULL_VER', 193833130n],
  ['powerpc64-ibm-aix7.2.0.0', '_AIX71', 1n],
];

test('a version sets its macros', () => {
  for (const [target, macro, value] of VERSIONS)
    assert.equal(readC(`enum { A = ${macro} };`, { target }).constants[0]?.value, value, target);
});

test.needing([program('clang-22')], 'those are what Clang sets', () => {
  for (const [target, macro, value] of VERSIONS)
    assert.equal(run('clang-22', [`--target=${target}`, '-E', '-P', '-'], { input: macro }).stdout.trim(), `${value}`);
});

test('every command says what a name was taken for, and nothing of a known one', () => {
  const file = 'examples/ffi.layout';
  for (const words of [[file], ['show', file], ['check', file], ['diff', file, file], ['generate']]) {
    const typed = cli([...words, '-t', 'win64']);
    assert.match(typed.stdout + typed.stderr, /win64.* taken for x86_64-pc-windows-msvc, msvc/, words[0]);
    const known = cli([...words, '-t', 'x86_64-pc-windows-msvc']);
    assert.doesNotMatch(known.stdout + known.stderr, /taken for/);
  }
  for (const words of [[file], ['show', file]]) {
    const { stdout, stderr } = cli([...words, '-t', 'win64', '--json']);
    const { target, typedName } = JSON.parse(stdout);
    assert.deepEqual([target, typedName, stderr], ['x86_64-pc-windows-msvc', 'win64', '']);
  }
});

test("targets gives each one's C library in JSON, and as a column on request", () => {
  assert.match(JSON.parse(cli(['targets', 'x86_64-linux-musl', '--json']).stdout).targets[0].library, /^musl/);
  assert.match(cli(['targets', 'cortex-m4', '--libraries']).stdout, /C library\narm-none-eabi .* newlib/);
});

test.run();
