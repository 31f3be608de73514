// The flags that change layouts. Each size is the compiler's, and is asked again where the compiler is installed.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { LINUX, library, numbers, readC } from '../../support/library.js';
import { cli, filesUnder, folderWith, program, read, run } from '../../support/machine.js';
import { suite } from '../../support/suite.js';

const test = suite('flags: layouts');

const after = (type) => `struct s { char c; ${type} m; };`;
const whether = (condition) => `#if ${condition}\nstruct s { char yes[2]; };\n#else\nstruct s { char no; };\n#endif`;
const WIDE = after("__typeof__(L'a')");
const ENUM = after('enum { A }');
const SIGNED_CHAR = 'struct s { char m[(char)-1 < 0 ? 2 : 1]; };';
const EMBEDDED = 'struct s { char c; union u { int i; }; };';
const ALIGNED = 'struct s { char c; int i; char m __attribute__((aligned(8))); };';
const VECTOR = 'typedef char v __attribute__((vector_size(64)));\nstruct s { char m[_Alignof(v)]; };';

/** For each target and its compiler: the flags, the source, and the size of `struct s`. */
const CASES = [
  [
    [LINUX, 'gcc'],
    ['-fshort-wchar', WIDE, 4],
    ['-fshort-wchar -fno-short-wchar', WIDE, 8],
    ['-fno-short-enums -fshort-enums', ENUM, 2],
    ['-funsigned-char', SIGNED_CHAR, 1],
    ['-funsigned-char -fsigned-char', SIGNED_CHAR, 2],
    ['-fno-signed-char', SIGNED_CHAR, 1],
    ['-fms-extensions', EMBEDDED, 8],
    ['-fms-extensions -fno-ms-extensions', EMBEDDED, 1],
    ['-fplan9-extensions', EMBEDDED, 8],
    ['-m32', after('long'), 8],
    ['-m32 -m64', after('long'), 16],
    ['-mx32', after('long long'), 16],
    ['-m32 -malign-double', after('double'), 16],
    ['-m32 -m128bit-long-double', after('long double'), 32],
    ['-mlong-double-64', after('long double'), 16],
    ['-mlong-double-64 -mlong-double-80', after('long double'), 32],
    ['-mms-bitfields', 'struct s { char a : 1; int b : 1; };', 8],
    ['-fpack-struct=2', ALIGNED, 8],
    ['-fpack-struct', ALIGNED, 16],
    ['-fpack-struct', `#pragma pack(4)\n${after('long')}`, 9],
    ['-fpack-struct -fno-pack-struct', after('long'), 16],
    ['-mavx', VECTOR, 32],
    ['-march=x86-64-v4', VECTOR, 64],
    ['-mno-avx -march=x86-64-v4', VECTOR, 16],
    ['-std=c99', whether('__STDC_VERSION__ == 199901L && __STRICT_ANSI__ && !defined linux'), 2],
    ['-O2 -Os', whether('__OPTIMIZE_SIZE__'), 2],
    ['-undef', whether('defined __GNUC__ || !__STDC__'), 1],
  ],
  [
    [`${LINUX}:clang`, 'clang-22'],
    ['-fpack-struct', ALIGNED, 6],
    ['-fms-extensions', EMBEDDED, 8],
    ['-fsanitize=undefined,address', whether('__has_feature(address_sanitizer)'), 2],
    ['-fsanitize=address -fno-sanitize=all', whether('__has_feature(address_sanitizer)'), 1],
    ['-std=c23', whether('true && __STDC_VERSION__ == 202311L'), 2],
    ['-fgnuc-version=9.1', whether('__GNUC__ == 9 && __GNUC_MINOR__ == 1'), 2],
  ],
  [
    ['i686-linux-gnu', 'i686-linux-gnu-gcc'],
    ['-malign-double', after('long long'), 16],
    ['-malign-double -mno-align-double', after('long long'), 12],
    ['-mlong-double-128', after('long double'), 32],
    ['-malign-double -mlong-double-64', after('long double'), 16],
    ['-mlong-double-64 -m128bit-long-double', after('long double'), 12],
  ],
  [
    ['x86_64-w64-mingw32', 'x86_64-w64-mingw32-gcc'],
    ['-mno-ms-bitfields', 'struct s { char a : 1; int b : 1; };', 4],
    ['-fno-ms-extensions', EMBEDDED, 1],
    ['-m32', after('long double'), 16],
  ],
  [
    ['arm64-apple-darwin', 'clang-22 --target=arm64-apple-darwin'],
    ['-arch x86_64', after('long double'), 32],
    ['-mmacosx-version-min=13.2', whether('__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__ == 130200'), 2],
    ['-miphoneos-version-min=15.0', whether('__ENVIRONMENT_IPHONE_OS_VERSION_MIN_REQUIRED__ == 150000'), 2],
  ],
  [
    ['arm-none-eabi', 'arm-none-eabi-gcc'],
    ['-mabi=aapcs-linux', ENUM, 8],
    ['-fshort-enums -mabi=aapcs-linux', ENUM, 2],
    ['-fshort-wchar', whether('__ARM_SIZEOF_WCHAR_T == 2'), 2],
    ['-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16', whether('__ARM_ARCH_7EM__ && __ARM_FP == 4'), 2],
    ['-mcpu=cortex-m4 -mfpu=fpv4-sp-d16', whether('defined __ARM_FP'), 1],
    ['-mbig-endian', whether('__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && __ARMEB__'), 2],
  ],
  [
    ['aarch64-linux-gnu', 'aarch64-linux-gnu-gcc'],
    ['-mabi=ilp32', after('void *'), 8],
    ['-fsigned-char', SIGNED_CHAR, 2],
  ],
  [
    ['riscv64-unknown-elf', 'riscv64-unknown-elf-gcc'],
    ['-march=rv32imac -mabi=ilp32', after('long'), 8],
    ['-march=rv32ec -mabi=ilp32e', whether('__riscv_32e && !defined __riscv_mul'), 2],
  ],
  [
    ['avr', 'avr-gcc'],
    ['-mint8', 'struct s { int i; long l; long long m; };', 7],
    ['-mmcu=atmega2560', whether('__AVR_ATmega2560__ && __AVR_3_BYTE_PC__'), 2],
  ],
  [
    ['s390x-linux-gnu', 's390x-linux-gnu-gcc'],
    ['-march=z13', VECTOR, 8],
    ['-m31', after('long'), 8],
    ['-mlong-double-64', after('long double'), 16],
  ],
];

for (const [[target, cc], ...rows] of CASES) {
  test(`${target} has the compiler's sizes`, () => {
    for (const [flags, source, size] of rows) {
      const { types, codes } = readC(source, { target, flags: flags.split(' ') });
      const sizeBits = types.find(({ name }) => name === 'struct s')?.sizeBits;
      assert.deepEqual([sizeBits, codes.filter((code) => /error|flag/.test(code))], [size * 8, []], flags);
    }
  });

  const [name, ...words] = cc.split(' ');
  test.needing([program(name)], `${cc} gives those sizes`, () => {
    for (const [flags, source, size] of rows) {
      const input = `${source}\ntypedef char holds[sizeof(struct s) == ${size} ? 1 : -1];\n`;
      const { status, stderr } = run(name, [...words, ...flags.split(' '), '-w', '-fsyntax-only', '-xc', '-'], {
        input,
      });
      assert.equal(status, 0, `${flags}: ${stderr}`);
    }
  });
}

test('flags apply to the layout language, and the options win over them', () => {
  const source = 'A = struct { c char, d double }';
  assert.deepEqual(numbers(source, { flags: ['-m32'] }), [96, 32, 0, 32]);
  assert.deepEqual(numbers(source, { flags: ['-m32', '-malign-double'] }), [128, 64, 0, 64]);
  assert.deepEqual(numbers(source, { flags: ['-fpack-struct'] }), [72, 8, 0, 8]);
  assert.deepEqual(numbers(source, { flags: ['-fpack-struct=4'], pack: 2 }), [80, 16, 0, 16]);
  assert.throws(() => numbers('A = struct { c char, @align(8) d int }', { flags: ['-fpack-struct'] }), {
    code: 'unfollowed-flag',
    line: 1,
  });
});

test('a flag leads to the target that it makes', () => {
  const reached = (target, flags) => {
    const report = library.layout('', { target, flags: flags.split(' ') });
    return `${report.target}:${report.compiler}`;
  };
  assert.equal(reached('x86_64-linux-gnu', '-m32'), 'i686-linux-gnu:gcc');
  assert.equal(reached('x86_64-linux-gnu:clang', '-mx32'), 'x86_64-linux-gnux32:clang');
  assert.equal(reached('aarch64-linux-gnu', '-mbig-endian'), 'aarch64_be-linux-gnu:gcc');
  assert.equal(reached('mips-linux-gnu', '-EL -mabi=64'), 'mips64el-linux-gnuabi64:gcc');
  assert.equal(reached('thumbv7em-none-eabi', '-mfloat-abi=hard'), 'thumbv7em-none-eabihf:clang');
  assert.equal(reached('riscv64-unknown-elf', '-march=rv32imc -mabi=ilp32'), 'riscv32-unknown-elf:gcc');
  assert.equal(reached(undefined, '-target arm-none-eabi'), 'arm-none-eabi:clang');
  assert.equal(reached(undefined, '--target=cortex-m4'), 'arm-none-eabi:gcc');
  assert.equal(reached(undefined, '-arch arm64'), 'arm64-apple-macosx:clang');
  assert.equal(reached('avr', '-target arm-none-eabi'), 'avr:gcc');
  assert.throws(() => reached('aarch64-linux-gnu', '-m32'), /has no flag '-m32'/);
  assert.throws(() => reached('riscv32', '-mcpu=sifive-u74'), /has no flag '-mcpu=sifive-u74'/);
  assert.throws(() => reached(LINUX, '-mbig-endian'), /has no flag '-mbig-endian'/);
});

test("MSVC gets only its own macros from Clang's spellings", () => {
  const source = whether(
    '_CHAR_UNSIGNED && __AVX2__ && __STDC_VERSION__ == 201112L && !__SSE4_2__ && !__STRICT_ANSI__',
  );
  const options = { target: 'x86_64-pc-windows-msvc', lang: 'c', flags: ['-funsigned-char', '-mavx2', '-std=c11'] };
  assert.equal(numbers(source, options)[0], 16);
  assert.equal(numbers(`#include <limits.h>\n${whether('CHAR_MIN == 0')}`, options)[0], 16);
});

const heard = (flags, options = {}) => {
  const messages = [];
  const onDiagnostic = ({ code, message }) => messages.push(`${code} ${/'(.*?)'/.exec(message)[1]}`);
  library.layout('A = int', { target: LINUX, flags: flags.split(' '), onDiagnostic, ...options });
  return messages;
};

test('flags with no bearing are taken in silence', () => {
  const flags = `-O2 -g3 -Wall -Werror=format -pipe -ffunction-sections -fno-common -fno-builtin-memcpy -fvisibility=hidden -flto=auto
    -fdebug-prefix-map=a=b -fstack-protector-strong -mtune=generic -mno-red-zone -mcmodel=kernel -mindirect-branch=thunk-extern
    -fcolor-diagnostics -MD -MF a.d -MT a.o -c -o a.o -lm -L. -Wl,--gc-sections -Xlinker -m32 --param ssp-buffer-size=4 --specs=nosys.specs`;
  for (const compiler of ['gcc', 'clang']) assert.deepEqual(heard(flags.split(/\s+/).join(' '), { compiler }), []);
});

test('a flag that is unknown or not followed is told', () => {
  assert.deepEqual(heard('-mfrobnicate -ffrobnicate -mfpu=neon -std=c++19'), [
    'unknown-flag -mfrobnicate',
    'unknown-flag -mfpu=neon',
    'unknown-flag -ffrobnicate',
    'unknown-flag -std=c++19',
  ]);
  for (const flag of [
    '-march=native',
    '-march=z80',
    '-fsso-struct=big-endian',
    '-frandomize-layout-seed=1',
    '-xobjective-c',
  ])
    assert.deepEqual(heard(flag, { lang: 'layout' }), [`unfollowed-flag ${flag}`]);
  const boundary = '-mstructure-size-boundary=32';
  assert.deepEqual(heard(boundary, { target: 'arm-none-eabi' }), [`unfollowed-flag ${boundary}`]);
  assert.throws(() => heard('-march=native', { strict: true }), { code: 'unfollowed-flag' });
});

test('without a listener, a warning goes to the process once', () => {
  const script =
    "const { layout } = require('./dist/node'); for (const a of 'AB') layout(a + ' = int', { flags: ['-fzap'] });";
  assert.equal(run(process.execPath, ['-e', script]).stderr.match(/'-fzap' is not known/g).length, 1);
});

test('-x c chooses the language', () => {
  assert.deepEqual(numbers('struct s { int i; };', { flags: ['-x', 'c'] }), [32, 32, 0]);
});

test('every function takes flags', async () => {
  const options = { target: LINUX, flags: ['-m32'] };
  assert.equal(library.annotate('A = long', options), 'A = { size: 32, alignment: 32 }long');
  assert.equal(library.show('A = struct { l long }', options).records[0].sizeBits, 32);
  assert.equal(library.check('A = { size: 32, alignment: 32 }long', options).findings.length, 0);
  assert.equal(
    library.diff('A = long', 'A = i32', options).differs,
    library.diff('A = i32', 'A = int', options).differs,
  );
  const cores = { target: ['cortex-m0', 'cortex-m4'], lang: 'c' };
  assert.equal(library.diff(whether('__ARM_ARCH == 7'), cores).differs, true);

  const folder = folderWith({ 'a.layout': 'A = long', 'b.layout': 'B = long', 'flags.rsp': '-m32 -fzap' });
  const out = join(folder, 'out');
  const { diagnostics } = await library.batch(folder, { target: LINUX, flags: [`@${folder}/flags.rsp`], out });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ['unknown-flag'],
  );
  assert.deepEqual(
    filesUnder(out).map((name) => /size: (\d+)/.exec(read(out, name))[1]),
    ['32', '32'],
  );
});

test('the command line prints the warning', () => {
  const { status, stdout, stderr } = cli(['--target', LINUX, '-m32', '-mzap'], { input: 'A = long' });
  assert.deepEqual([status, stdout], [0, 'A = { size: 32, alignment: 32 }long']);
  assert.match(stderr, /warning\[unknown-flag\]: the flag '-mzap' is not known/);
});

test.needing([program('gcc')], 'verify hands the compiler the flags that bear on types, and no others', async () => {
  const folder = folderWith({ 'config.h': 'typedef double real;\n' });
  const flags = `-m32 -malign-double -include ${folder}/config.h -DN=3 -flto -MD -MF ${folder}/a.d -fplugin=./no.so -B ${folder}`;
  const options = { target: LINUX, lang: 'c', cc: 'gcc', flags: flags.split(' ') };
  const { agreed, mismatches } = await library.verify('struct s { long l[N]; real r; };', options);
  assert.deepEqual([agreed > 0, mismatches, filesUnder(folder)], [true, [], ['config.h']]);
});

test.run();
