import assert from 'node:assert/strict';
import { chmodSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitWindowsWords } from '../../src/node/project/entry';
import { cli, filesUnder, folderWith, program, read, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite("a project's flags");

const HEADER = 'struct s { char tag; long items[COUNT]; };\n';

/** The target, the compiler and the size in bytes of the last record, with what was said. */
function shown(cwd, ...words) {
  const { stdout, stderr, status } = cli(['show', '--json', ...words], { cwd });
  assert.equal(status, 0, stderr);
  const { target, compiler, records } = JSON.parse(stdout);
  return { result: `${target} ${compiler} ${records.at(-1).sizeBits / 8}`, size: records.at(-1).sizeBits / 8, stderr };
}

function withDatabase(entries, files = { 'a.h': HEADER }) {
  const full = entries.map((entry) => ({ directory: '.', file: '../a.c', ...entry }));
  return folderWith({ ...files, 'build/compile_commands.json': JSON.stringify(full) });
}

const DATABASE = ['--compile-commands', 'build'];

test('the target and the compiler come from the command', () => {
  for (const [command, expected] of [
    ['ccache /opt/bin/arm-none-eabi-gcc-12.2.1 -DCOUNT=2 -c ../a.c -o a.o', 'arm-none-eabi gcc 12'],
    ['cd . && LANG=C avr-g++ -std=gnu++17 -x c++ -D COUNT=2 -c ../a.c && strip -DCOUNT=9', 'avr gcc 9'],
    ['aarch64-linux-android24-clang -DCOUNT=2', 'aarch64-linux-android clang 24'],
    ['clang-22 --target=i686-linux-gnu -DCOUNT=2', 'i686-linux-gnu clang 12'],
    ['zig cc -target x86_64-linux-musl -DCOUNT=2', 'x86_64-linux-musl clang 24'],
    ['gcc -arch arm64 -isysroot /SDKs/iPhoneOS17.0.sdk -DCOUNT=2', 'arm64-apple-ios clang 24'],
    ['emcc -DCOUNT=2', 'wasm32-unknown-emscripten clang 12'],
    ['C:\\msys64\\mingw64\\bin\\gcc.exe -DCOUNT=2', 'x86_64-w64-mingw32 gcc 12'],
    [
      '"C:\\Program Files\\VC\\bin\\Hostx64\\x86\\cl.exe" /nologo /DCOUNT#2 /Zp2 /Foa.obj /c a.c',
      'i686-pc-windows-msvc msvc 10',
    ],
    ['clang-cl -D COUNT=2 -MD /Zp -c /Users/me/a.c', 'x86_64-pc-windows-msvc clang 9'],
  ])
    assert.equal(shown(withDatabase([{ command }]), 'a.h', ...DATABASE).result, expected, command);
});

test("a Windows command line is split as Microsoft's manual says", () => {
  assert.deepEqual(splitWindowsWords('"a b c" d e'), ['a b c', 'd', 'e']);
  assert.deepEqual(splitWindowsWords('"ab\\"c" "\\\\" d'), ['ab"c', '\\', 'd']);
  assert.deepEqual(splitWindowsWords('a\\\\\\b d"e f"g h'), ['a\\\\\\b', 'de fg', 'h']);
  assert.deepEqual(splitWindowsWords('a\\\\\\"b c ""'), ['a\\"b', 'c', '']);
});

test("paths are relative to the entry's directory, and what the user types wins", () => {
  const files = {
    'a.h': `#include <count.h>\n${HEADER.replace('COUNT', 'COUNT * MORE')}`,
    'my inc/count.h': '#define COUNT 2',
    'build/config.h': '#ifndef MORE\n#define MORE 3\n#endif',
    'build/gcc.rsp': '-I"../my inc"',
    'build/cl.rsp': Buffer.from('\ufeff/I "..\\my inc" /FIconfig.h', 'utf16le'),
  };
  const cwd = withDatabase([{ arguments: ['avr-gcc', '@gcc.rsp', '-include', 'config.h', '-c', '../a.c'] }], files);
  assert.equal(shown(cwd, 'a.h', ...DATABASE).result, 'avr gcc 25');
  assert.equal(shown(join(cwd, 'my inc'), '../a.h', '--compile-commands', '..', '-DMORE=1').result, 'avr gcc 9');
  assert.equal(shown(cwd, 'a.h', ...DATABASE, '-t', 'wasm32-wasi').result, 'wasm32-wasi clang 28');
  assert.equal(shown(withDatabase([{ command: 'cl @cl.rsp' }], files), 'a.h', ...DATABASE).size, 28);
});

test('each file borrows from the nearest source, in every command', () => {
  const sources = [
    'main.c',
    'src/other.c',
    'src/ring.c',
    'lib/first.cpp',
    'lib/second.c',
    'lib/third.c',
    'lib/boot.asm',
  ];
  const headers = { 'include/ring.h': 3, 'include/misc.h': 1, 'lib/used.h': 6, 'lib/deep/any.h': 5, 'src/other.c': 2 };
  const cwd = withDatabase(
    sources.map((file, index) => ({ file: `../${file}`, command: `avr-gcc -DCOUNT=${index + 1}` })),
    { ...Object.fromEntries(Object.keys(headers).map((name) => [name, HEADER])), 'lib/third.c': '#include "used.h"' },
  );
  const paths = Object.keys(headers);
  const { files } = JSON.parse(cli(['show', ...paths, '--json', ...DATABASE], { cwd }).stdout);
  assert.deepEqual(
    Object.fromEntries(files.map(({ file, records }) => [file, (records[0].sizeBits - 8) / 32])),
    headers,
  );

  const { stderr } = cli(['batch', '.', '-o', 'out', ...DATABASE], { cwd });
  assert.match(stderr, /include\/ring\.h borrows the flags of src\/ring\.c \(avr, gcc\)\n.*4 files, 0 failed/s);
  for (const name of filesUnder(join(cwd, 'out/avr')))
    assert.match(read(cwd, 'out/avr', name), new RegExp(`size: ${headers[name] * 32 + 8},`));
  assert.match(cli(['check', 'lib', '--strict', ...DATABASE], { cwd }).stdout, /2 files checked, 0 findings\n/);
  assert.equal(cli(['diff', 'lib/used.h', 'include/ring.h', ...DATABASE], { cwd }).status, 0);

  symlinkSync(join(cwd, 'lib'), join(cwd, 'include/link'));
  assert.equal(shown(cwd, 'include/link/used.h', ...DATABASE).size, 25);
});

test('a bad database is an error that says why', () => {
  for (const [text, message] of [
    ['[{"file": "a.c",\n oops}]', /json:2:2: error\[bad-database\]/],
    ['{}', /is a JSON array/],
    ['[]', /lists no C or C\+\+ file/],
    ['[null]', /entry 1 needs/],
    ['[{"file": "a.c", "arguments": [1]}]', /entry 1 needs "command"/],
    ['[{"file": "a.c", "command": "iccarm a.c"}]', /'iccarm', which does not say its target/],
    ['[{"file": "a.c", "command": "xc32-gcc a.c"}]', /target 'xc32' is unknown/],
    ['[{"file": "a.c", "command": "gcc @absent"}]', /absent: error\[cannot-read\]/],
  ]) {
    const cwd = folderWith({ 'a.h': HEADER, 'db.json': text });
    const { status, stdout, stderr } = cli(['a.h', '--compile-commands', 'db.json'], { cwd });
    assert.deepEqual([status, stdout], [1, ''], text);
    assert.match(stderr, message);
  }
});

function writeScript(folder, name, body) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`);
  chmodSync(join(folder, name), 0o755);
  return join(folder, name);
}

test.needing([program('sh'), program('gcc')], 'nothing in a database is run, also with --cc', () => {
  const cwd = folderWith({ 'a.h': HEADER });
  const script = writeScript(cwd, 'gcc', `touch "${cwd}/ran"`);
  const command = `${script} -DCOUNT=1 -wrapper ${script} -B${cwd} -fplugin=${script} \`${script}\``;
  writeFileSync(join(cwd, 'db.json'), JSON.stringify([{ directory: cwd, file: 'a.c', command }]));
  for (const more of [[], ['--cc', 'gcc']])
    assert.match(shown(cwd, 'a.h', '--compile-commands', 'db.json', ...more).stderr, /is for a shell, and none is run/);
  assert.ok(!existsSync(join(cwd, 'ran')));
});

/** Has the compiler confirm the size of `struct s` in the header. */
function confirm(cwd, command, header, size) {
  const input = `#include "${header}"\ntypedef char same[sizeof(struct s) == ${size} ? 1 : -1];\n`;
  const [name, ...words] = command;
  const { status, stderr } = run(name, [...words, '-fsyntax-only', '-xc', '-'], { cwd, input });
  assert.equal(status, 0, `${command.join(' ')}: ${stderr}`);
}

for (const [cc, ...settings] of [
  ['gcc'],
  [
    'arm-none-eabi-gcc',
    '-DCMAKE_SYSTEM_NAME=Generic',
    '-DCMAKE_C_FLAGS=-mcpu=cortex-m4',
    '-DCMAKE_C_USE_RESPONSE_FILE_FOR_INCLUDES=1',
  ],
]) {
  test.needing([program('cmake'), program('make'), program(cc)], `a database that CMake wrote for ${cc}`, () => {
    const cwd = folderWith({
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
        project(p C)
        add_library(p STATIC src/s.c)
        target_include_directories(p PRIVATE "my inc")
        target_compile_definitions(p PRIVATE "NAME=\\"a b\\"")
        target_compile_options(p PRIVATE -fshort-wchar -Wall)`,
      'src/s.c': '',
      'my inc/kind.h': '#include <stddef.h>\nenum kind { A };',
      'include/s.h':
        '#include <kind.h>\nstruct s { char name[sizeof NAME]; enum kind kind; wchar_t text[9]; long l; };',
    });
    const common = ['-DCMAKE_EXPORT_COMPILE_COMMANDS=ON', '-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY'];
    assert.equal(run('cmake', ['-B', 'build', `-DCMAKE_C_COMPILER=${cc}`, ...common, ...settings], { cwd }).status, 0);
    const { size, stderr } = shown(cwd, 'include/s.h', ...DATABASE);
    assert.match(stderr, /^\{"severity":"info","message":"include\/s\.h borrows the flags of src\/s\.c [^\n]*\n$/);
    confirm(cwd, [cc, '-Imy inc', '-DNAME="a b"', '-fshort-wchar'], 'include/s.h', size);
  });
}

const PROBED = `#include <stddef.h>
  #include <stdint.h>
  struct s { char tag; enum { A } kind; wchar_t text[9]; double d; long double ld; int_fast16_t fast; char version[__GNUC__];
  #ifdef __OPTIMIZE__
    char optimized[64];
  #endif
    char count[COUNT]; };`;

for (const [cc, ...flags] of [
  ['gcc', '-O2', '-fshort-wchar'],
  ['gcc -m32 -ffreestanding'],
  ['clang-22 -ffreestanding', '-target', 'riscv32-unknown-elf'],
  ['arm-none-eabi-gcc', '-mcpu=cortex-m4', '-fno-short-enums'],
  ['riscv64-unknown-elf-gcc', '-march=rv32imac', '-mabi=ilp32', '-ffreestanding'],
  ['x86_64-w64-mingw32-gcc'],
  ['avr-gcc', '-mmcu=atmega328p'],
]) {
  const command = cc.split(' ');
  test.needing([program(command[0])], `--cc ${[cc, ...flags].join(' ')}`, () => {
    const cwd = folderWith({ 's.h': PROBED });
    confirm(
      cwd,
      [...command, ...flags, '-DCOUNT=16'],
      's.h',
      shown(cwd, 's.h', '--cc', cc, ...flags, '-DCOUNT=16').size,
    );
  });
}

test.needing([program('sh'), program('gcc')], "--cc follows defaults that a compiler's name does not show", () => {
  const cwd = folderWith({ 's.h': PROBED });
  for (const hidden of ['-fshort-enums -fshort-wchar', '-fpack-struct=2', '-m32 -malign-double', '-mlong-double-64']) {
    const script = writeScript(cwd, 'wrapped', `exec gcc -ffreestanding -DCOUNT=3 ${hidden} "$@"`);
    const { size, stderr } = shown(cwd, 's.h', '--cc', script);
    confirm(cwd, [script], 's.h', size);
    for (const flag of hidden.split(' ')) assert.ok(stderr.includes(` ${flag}`), stderr);
  }
});

test.needing([program('clang-22')], '--cc tells Clang the target', () => {
  const cwd = folderWith({ 'a.h': HEADER.replace('COUNT', '__ENVIRONMENT_OS_VERSION_MIN_REQUIRED__ / 10000') });
  assert.equal(
    shown(cwd, 'a.h', '--cc', 'clang-22', '-t', 'arm64-apple-macos13').result,
    'aarch64-apple-macosx clang 112',
  );
});

test.needing([program('clang-22')], "--cc tells Clang a database's target", () => {
  const cwd = withDatabase([{ command: 'clang --target=i686-linux-gnu -DCOUNT=2' }]);
  assert.equal(shown(cwd, 'a.h', '--cc', 'clang-22', ...DATABASE).result, 'i686-linux-gnu clang 12');
});

test.needing([program('avr-gcc')], 'a compiler that disagrees, or cannot be asked, is an error', () => {
  for (const [words, message] of [
    [['--cc', 'avr-gcc', '-t', 'arm-none-eabi'], /the size of int is 2, not 4/],
    [['--cc', 'avr-gcc', '--compiler', 'clang'], /is gcc, not clang/],
    [['--cc', 'avr-gcc', '-mnonsense'], /cannot ask .*-mnonsense/],
    [['--cc', 'no-such-compiler'], /cannot run 'no-such-compiler'/],
  ]) {
    const { status, stdout, stderr } = cli(words, { input: HEADER });
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, message);
  }
});

test.run();
