// With a build's usual flags, each predefined macro and each fact of the ABI is the compiler's.

import assert from 'node:assert/strict';
import { differences } from '../../../scripts/oracles/flags/compare';
import { LINUX, library, readC } from '../../support/library.js';
import { program } from '../../support/machine.js';
import { suite } from '../../support/suite.js';

const test = suite('flags: macros');

/** A target, its GCC, and lists of flags that both GCC and Clang take. */
const BUILDS = [
  [
    LINUX,
    'gcc',
    '-std=c99 -O2 -fPIC -pthread -march=x86-64-v3',
    '-std=gnu11 -Os -fshort-wchar -funsigned-char -fno-PIE -mno-sse -mno-mmx -mno-red-zone -mcmodel=kernel',
    '-march=znver3 -mno-avx2 -mavx512f -mno-avx512f -ffreestanding',
  ],
  [
    'arm-none-eabi',
    'arm-none-eabi-gcc',
    '-mcpu=cortex-m0plus -mthumb -Os',
    '-mthumb -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 -std=c11',
    '-mfpu=fpv5-d16 -mfloat-abi=softfp -mcpu=cortex-m3 -mcpu=cortex-m7 -mno-unaligned-access',
    '-mthumb -march=armv8-m.main+fp+dsp -mfloat-abi=softfp -mcmse',
    '-mcpu=cortex-m55+nomve -mfloat-abi=hard',
    '-mcpu=cortex-r5 -marm -mbig-endian -mfloat-abi=hard -mfpu=vfpv3-d16',
  ],
  [
    'arm-linux-gnueabihf',
    'arm-linux-gnueabihf-gcc',
    '-mcpu=cortex-a7 -mfpu=neon-vfpv4 -marm',
    '-marm -mcpu=arm1176jzf-s -mfpu=vfp',
  ],
  ['aarch64-linux-gnu', 'aarch64-linux-gnu-gcc', '-mcpu=cortex-a72+crypto', '-march=armv8.2-a+fp16+sve -mbig-endian'],
  [
    'riscv64-unknown-elf',
    'riscv64-unknown-elf-gcc',
    '-march=rv32imac_zicsr_zifencei -mabi=ilp32',
    '-march=rv32ec -mabi=ilp32e',
    '-march=rv64gc_zba_zbb -mabi=lp64d -mcmodel=medany',
  ],
  ['avr', 'avr-gcc', '-mmcu=atmega328p -Os', '-mmcu=attiny10 -funsigned-char', '-mmcu=atxmega128a1'],
];

for (const [target, gcc, ...lists] of BUILDS) {
  for (const [compiler, cc] of [
    ['gcc', [gcc]],
    ['clang', ['clang-22', `--target=${target}`]],
  ]) {
    test.needing([program(cc[0])], `${target} with ${compiler}`, async () => {
      for (const flags of lists)
        assert.deepEqual(await differences(`${target}:${compiler}`, cc, flags.split(' ')), [], flags);
    });
  }
}

function holds(condition, target, flags) {
  const { names, codes } = readC(`#if ${condition}\ntypedef int yes;\n#endif`, { target, flags: flags.split(' ') });
  return names.length === 1 && codes.length === 0;
}

test('what GCC 12 lacks does what it does for Clang', () => {
  assert.ok(holds('__STDC_VERSION__ == 202311L && !__clang__', LINUX, '-std=c23'));
  assert.ok(holds('__znver4__ && __AVX512F__ && !__k8__ && __BIGGEST_ALIGNMENT__ == 64', LINUX, '-march=znver4'));
  assert.ok(holds('__ARM_FEATURE_MVE == 3 && !__ARM_ARCH_4T__', 'arm-none-eabi', '-mcpu=cortex-m85 -mfloat-abi=hard'));
  assert.ok(holds('__AVR_ATmega4809__ && __AVR_ARCH__ == 103', 'avr', '-mmcu=atmega4809'));
});

test("a name's own flags come first, and its macros are predefined", () => {
  assert.ok(holds('__ARM_ARCH_7EM__ && __ARM_PCS_VFP', 'cortex-m4', '-mfloat-abi=hard'));
  assert.ok(holds('__ARM_ARCH_6M__ && !__ARM_ARCH_7EM__', 'cortex-m4', '-mcpu=cortex-m0'));
  assert.ok(holds('__ANDROID_API__ == 24', 'aarch64-linux-android24', '-O2'));
  assert.ok(holds('!__ANDROID_API__', 'aarch64-linux-android24', '-undef'));
});

test('under -undef, -D says what the compiler is', () => {
  const flags = ['-undef', '-D__WCHAR_TYPE__=short unsigned int'];
  assert.equal(
    library.layout("typedef char a[sizeof L'a'];", { target: LINUX, lang: 'c', flags }).types[0].sizeBits,
    16,
  );
});

test.run();
