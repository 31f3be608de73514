// Gives random lists of flags to the real compilers, and compares their macros and ABIs with ours.
//
//   npx tsx scripts/oracles/compare-flags.ts [COUNT [SEED [PATTERN-OF-TARGETS]]]

import { tmpdir } from 'node:os';
import { Random } from '../../src/fuzz/generate/random';
import { differences } from './flags/compare';
import { mapInParallel, realCompilers } from './toolchains';

/** A list has one flag from each row, or none. */
const CHOICES: Readonly<Record<string, string>> = {
  '': `-std=c89 -std=gnu99 -std=c11 -std=gnu11 -std=c17 -std=gnu2x -ansi
    -O0 -O2 -Os -Og -O3 -Ofast
    -fshort-wchar -fno-short-wchar -fshort-enums -fno-short-enums
    -funsigned-char -fsigned-char -fno-signed-char
    -ffreestanding -pthread -fPIC -fno-pie -fms-extensions -fstack-protector-strong -ffunction-sections`,
  '^(?:x86_64|i686)': `-m32 -m64
    -march=x86-64-v2 -march=x86-64-v3 -march=x86-64-v4 -march=haswell -march=znver3 -march=core2 -march=i686 -march=pentium4
    -msse4.2 -mavx -mavx2 -mavx512f -mavx512vl -mfma -maes -mbmi2 -msse2
    -mno-sse -mno-avx -mno-mmx -mno-sse4.1 -mno-red-zone -mgeneral-regs-only
    -malign-double -mno-align-double
    -mlong-double-64 -mlong-double-80 -mlong-double-128
    -m96bit-long-double -m128bit-long-double -mms-bitfields -mno-ms-bitfields`,
  '^(?:arm(?!64)|thumb)': `-mcpu=cortex-m0plus -mcpu=cortex-m3 -mcpu=cortex-m4 -mcpu=cortex-m7 -mcpu=cortex-m33 -mcpu=cortex-m33+nodsp -mcpu=cortex-m55 -mcpu=cortex-m7+nofp.dp -mcpu=cortex-r5 -mcpu=cortex-a7 -mcpu=cortex-a53 -mcpu=arm926ej-s -march=armv7-a -march=armv8-m.main+dsp+fp -march=armv7e-m -march=armv8-a+crc -march=armv8.1-m.main+mve.fp
    -mthumb -marm
    -mfloat-abi=hard -mfloat-abi=softfp -mfloat-abi=soft
    -mfpu=fpv4-sp-d16 -mfpu=fpv5-d16 -mfpu=fpv5-sp-d16 -mfpu=neon -mfpu=vfpv3-d16 -mfpu=neon-fp-armv8 -mfpu=auto
    -mbig-endian -mlittle-endian -mno-unaligned-access -mabi=aapcs -mabi=aapcs-linux -mcmse -mfp16-format=ieee`,
  '^(?:aarch64|arm64)': `-mcpu=cortex-a53 -mcpu=cortex-a72+crypto -mcpu=neoverse-n1 -mcpu=neoverse-v1+nosve -march=armv8-a+crc -march=armv8.2-a+fp16+dotprod -march=armv8.4-a+sve -march=armv9-a -march=armv8-a+nofp
    -mbig-endian -mgeneral-regs-only -mstrict-align -mabi=ilp32 -mabi=lp64 -mbranch-protection=standard -mcmodel=large`,
  '^riscv': `-march=rv32i,-mabi=ilp32 -march=rv32imac,-mabi=ilp32 -march=rv32imc_zicsr_zifencei,-mabi=ilp32 -march=rv32imafc,-mabi=ilp32f -march=rv32ec,-mabi=ilp32e -march=rv32gc,-mabi=ilp32d -march=rv64gc,-mabi=lp64d -march=rv64imac,-mabi=lp64 -march=rv64gcv,-mabi=lp64d -march=rv64gc_zba_zbb,-mabi=lp64 -march=rv64i2p1_m2p0_a2p1 -march=rv64gc -mcpu=sifive-u74 -mcpu=sifive-e31,-mabi=ilp32
    -mcmodel=medany -mno-relax -mstrict-align`,
  '^avr': `-mmcu=atmega328p -mmcu=atmega2560 -mmcu=attiny85 -mmcu=attiny10 -mmcu=atxmega128a1 -mmcu=avr5
    -mint8 -mdouble=64 -mcall-prologues`,
  '^mips': `-EL -EB
    -mabi=32 -mabi=64 -mabi=n32 -march=mips32r2 -mips64r2 -msoft-float`,
  '^(?:powerpc|sparc|s390x)': `-m32 -m64 -m31 -mlong-double-64 -mlong-double-128 -mabi=ieeelongdouble -mbig-endian -mlittle-endian
    -mcpu=power9 -march=z14 -maltivec -msoft-float`,
};
const USUAL =
  '^(?:x86_64|i686|arm|aarch64|riscv64|mips|powerpc64le|s390x)(?:-unknown)?-(?:linux-gnu(?:eabi(?:hf)?)?|none-eabi|elf)$|^avr|w64|thumbv7em|apple-macosx|64-pc-windows-msvc';

async function main(): Promise<void> {
  const [count = '300', seed = '1', pattern = USUAL] = process.argv.slice(2);
  const random = new Random(Number(seed), 0);
  // A command that picks a processor itself would be at odds with the list.
  const compilers = realCompilers().filter(
    ({ name, cc }) => new RegExp(pattern).test(name) && !cc.some((word) => /^-m(?:arch|cpu)=/.test(word)),
  );
  const cases = Array.from({ length: Number(count) }, () => {
    const compiler = random.pick(compilers);
    const rows = Object.entries(CHOICES).flatMap(([names, text]) =>
      new RegExp(names).test(compiler.name) ? text.split('\n').filter(() => random.chance(names ? 0.6 : 0.3)) : [],
    );
    return { compiler, flags: rows.flatMap((row) => random.pick(row.trim().split(' ')).split(',')) };
  });
  process.chdir(tmpdir());
  const results = await mapInParallel(cases, async ({ compiler: { label, cc }, flags }) => {
    const found = await differences(label, cc, flags).catch((error: Error) => [error.message]);
    if (found?.length) console.log(`${label} ${flags.join(' ')}\n  ${found.join('\n  ')}`);
    return found;
  });
  const taken = results.filter((found) => found !== undefined);
  const inAbi = taken.filter((found) => found.some((line) => line.startsWith('.'))).length;
  const agreed = taken.filter(({ length }) => length === 0).length;
  console.log(
    `the compilers took ${taken.length} lists: we agree wholly on ${agreed}, and differ in the ABI on ${inAbi}`,
  );
  process.exitCode = Number(inAbi > 0);
}

void main();
