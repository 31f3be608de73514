// Where the flags of each kind of processor are tried. A start is a triple and then flags; one that a compiler
// lacks or refuses is left out.

export interface Family {
  /** Every flag is tried on these. */
  starts: string[];
  /** The flags that `wide` matches are tried on these as well, since what they do hangs on where they start. */
  moreStarts?: string[];
  wide?: RegExp;
  /** A start and a wide flag that would tell nothing new. */
  needless?: RegExp;
  /** Where `-march`, `-mcpu` and `-mmcu` are tried, if not on the first start. */
  processorStarts?: string[];
  /** The facts that a flag's effect is likely to hang on, likeliest first. */
  keys: string;
  /** Flags that the compilers take but do not list. */
  unlisted?: string;
  /** What joins an extension to a processor's name. */
  joiner?: '+' | '_';
  /** The macros that change when a choice of instructions changes the ABI, beside those that tell of types. */
  showAbi?: string;
}

function each(prefix: string, words: string, suffix: string = ''): string[] {
  return words.split(/\s+/).map((word) => `${prefix}${word}${suffix}`);
}

function versions(major: number, last: number): string {
  return Array.from({ length: last }, (_, minor) => `-march=armv${major}.${minor + 1}-a`).join(' ');
}

const NEW_ARM = `${versions(8, 9)} ${versions(9, 7)} -march=armv9-a`;
const ARM = 'arm-none-eabi -mfloat-abi=softfp';
const X86_ALL = `-march=sapphirerapids -mxop -mtbm -mlwp -m3dnowa -mrtm -mclzero -mmwaitx -mwidekl -mhreset -mshstk -mavx512vp2intersect`;
const RISCV = 'riscv64-unknown-elf';

export const COMMON: Family = {
  starts: ['x86_64-linux-gnu', 'arm-none-eabi'],
  moreStarts: [
    ...each(
      '',
      'i686-linux-gnu i686-w64-mingw32 x86_64-w64-mingw32 aarch64-linux-gnu arm-linux-gnueabihf arm64-apple-macosx11',
    ),
    ...each('', `${RISCV} avr mips-linux-gnu powerpc-linux-gnu s390x-linux-gnu sparc64-linux-gnu m68k-linux-gnu`),
    ...each('', 'xtensa-lx106-elf x86_64-pc-solaris wasm32-wasi x86_64-apple-macosx11 mipsel-linux-gnu'),
    'x86_64-pc-windows-msvc',
    'x86_64-linux-gnu -std=gnu89',
  ],
  wide: /^-(?:std=|pthread|f(?:no-)?(?:short-wchar|(?:un)?signed-char|ms-extensions|ms-compatibility$|keep-inline-dllexport|freestanding|hosted|pi[ce]$|PI[CE]$))/,
  keys: `_MSC_VER _WIN32 __APPLE__ __arm__ __aarch64__ __x86_64__ __i386__ __AVR__ __riscv __wasm__ __XTENSA__ __mips__ __powerpc__
    __s390__ __sparc__ __m68k__ __sun__ __linux__`,
  unlisted: `-O -O0 -O1 -O2 -O3 -O4 -Os -Oz -Og -Ofast -pthread -fpic -fPIC -fpie -fPIE -fno-pic -fno-PIC -fno-pie -fno-PIE -fhosted
    -fsigned-char -funsigned-char -fno-signed-char -fno-unsigned-char -fms-extensions -fno-ms-extensions -fno-short-wchar
    -fno-keep-inline-dllexport -flimit-debug-info -fno-limit-debug-info
    -fms-compatibility -fno-ms-compatibility -fcf-protection -fcf-protection=none -fcf-protection=branch -fcf-protection=return -fcf-protection=full
    ${each('-fsanitize=', 'address kernel-address hwaddress thread memory leak undefined kcfi safe-stack').join(' ')}`,
};

export const FAMILIES: Readonly<Record<string, Family>> = {
  x86: {
    starts: ['x86_64-linux-gnu', 'i686-linux-gnu -march=i686', `x86_64-linux-gnu ${X86_ALL}`],
    moreStarts: [
      'x86_64-w64-mingw32',
      'i686-w64-mingw32',
      'x86_64-pc-windows-msvc',
      'i686-pc-windows-msvc',
      'x86_64-apple-macosx11',
      'i686-apple-macosx10.12',
      'x86_64-linux-android',
      'i686-linux-android',
      'x86_64-linux-gnu -fno-pie',
      'x86_64-linux-gnu -malign-double',
      'i686-linux-gnu -malign-double',
    ],
    wide: /^-m(?:(?:no-)?(?:align-double|sse2?|80387|iamcu)|avx2?|avx512(?:f|vl|bw|dq|cd)|fma|f16c|long-double-\d+|\d+bit-long-double|32|64|x32|16|general-regs-only|soft-float|threads|unicode|windows|console|dll|win32|cmodel=kernel)$/,
    unlisted: '-mthreads -municode -mwindows -mconsole -mdll -mwin32',
    processorStarts: ['x86_64-linux-gnu', 'i686-linux-gnu -march=i686', 'x86_64-apple-macosx11'],
    keys: '__x86_64__ __APPLE__ _MSC_VER _WIN32 __ANDROID__ __AVX512F__ __AVX__ __SSE2__',
    showAbi: '__SSE2__ __AVX__ __AVX512F__ __iamcu',
  },
  arm: {
    starts: [`${ARM} -mcpu=cortex-a9`, `${ARM} -mthumb -mcpu=cortex-m4`, 'arm-linux-gnueabihf'],
    moreStarts: [
      ...each(`${ARM} -mcpu=`, 'arm7tdmi arm926ej-s arm1176jzf-s cortex-a7 cortex-r5 cortex-a53 cortex-a76 cortex-r52'),
      ...each(
        `${ARM} -mthumb -mcpu=`,
        'arm7tdmi arm926ej-s arm1176jzf-s cortex-a9 cortex-m0 cortex-m3 cortex-m7 cortex-m33 cortex-m55',
      ),
      ...each(`${ARM} -march=`, 'armv7-a armv7ve armv7-r armv8-a armv8.2-a armv8.6-a'),
      ...each(`${ARM} -mthumb -march=`, 'armv7e-m armv8-m.base armv8-m.main armv8.1-m.main'),
      `${ARM} -mcpu=cortex-a9 -mno-unaligned-access`,
    ],
    wide: /^\+(?!cde)|^-m(?:fpu=|float-abi=|thumb$|arm$|(?:no-)?unaligned|cmse|general-regs)/,
    needless:
      /(?:-march=.*|-mthumb -mcpu=(?:arm|cortex-a).*|unaligned-access) -mfpu=|-mcpu=cortex-m.* -mfpu=.*(?:neon|vfpv3)/,
    processorStarts: [ARM, `${ARM} -mthumb`, 'thumbv7m-none-eabi -mfloat-abi=softfp -mthumb'],
    keys: `__thumb__ __ARM_ARCH_PROFILE __ARM_ARCH __ARM_ARCH_ISA_THUMB __ARM_FP __ARM_NEON __ARM_FEATURE_MVE __ARM_FEATURE_DSP
      __ARM_FEATURE_QRDMX __ARM_FEATURE_COMPLEX __ARM_FEATURE_IDIV __ARM_ARCH_8M_MAIN__ __ARM_PCS_VFP __SOFTFP__ __linux__`,
    unlisted: `${NEW_ARM} -mfpu=none -mfpu=fp-armv8-fullfp16-d16 -mfpu=fp-armv8-fullfp16-sp-d16 -mno-thumb -mstrict-align
      ${each('-mstructure-size-boundary=', '8 32 64').join(' ')}`,
    joiner: '+',
    showAbi: '__ARM_ARCH_PROFILE __ARM_ARCH __ARM_FP16_FORMAT_IEEE __ARM_EABI__ __IWMMXT__',
  },
  aarch64: {
    starts: [
      'aarch64-linux-gnu -march=armv8-a',
      'aarch64-linux-gnu -march=armv9-a+crypto+sve2-aes+sve2-sm4+sve2-sha3+sve2-bitperm+i8mm+bf16+memtag+rng',
    ],
    keys: '__ARM_FEATURE_SVE2 __ARM_ARCH __ARM_NEON',
    unlisted: `${NEW_ARM} -mabi=aapcs -mabi=aapcs-soft -mabi=darwinpcs ${each('-mbranch-protection=', 'none standard bti pac-ret pac-ret+leaf pac-ret+bti pac-ret+leaf+bti').join(' ')}`,
    joiner: '+',
  },
  riscv: {
    starts: [`${RISCV} -mabi=ilp32 -march=rv32i`, `${RISCV} -mabi=lp64d -march=rv64imafdc`],
    moreStarts: [
      ...each(`${RISCV} -mabi=ilp32 -march=`, 'rv32ia rv32if rv32ifd rv32imafdc rv32ic rv32ifc'),
      ...each(`${RISCV} -mabi=lp64 -march=`, 'rv64i rv64if rv64ifd rv64imafdcv'),
      `${RISCV} -mabi=ilp32f -march=rv32imafc`,
      `${RISCV} -mabi=ilp32d -march=rv32imafdc`,
      `${RISCV} -mabi=lp64f -march=rv64imafdc`,
      `${RISCV} -mabi=ilp32e -march=rv32e`,
      `${RISCV} -mabi=ilp32e -march=rv32i`,
    ],
    wide: /^_(?:\w|zc\w+|zvl\w+)$|^-mabi=/,
    processorStarts: [
      `${RISCV} -mabi=ilp32 -march=rv32i`,
      `${RISCV} -mabi=lp64 -march=rv64i`,
      `${RISCV} -mabi=ilp32e -march=rv32i`,
    ],
    keys: '__riscv_xlen __riscv_d __riscv_f __riscv_c __riscv_abi_rve',
    unlisted: `${each('-march=', 'rv32i rv32e rv64i rv64e').join(' ')} -mabi=lp64e`,
    joiner: '_',
    showAbi: '__riscv_abi_rve',
  },
  avr: {
    starts: ['avr'],
    keys: '',
    unlisted: '-mdouble=32 -mdouble=64',
  },
  mips: {
    starts: ['mips-linux-gnu', 'mips64-linux-gnuabi64'],
    moreStarts: ['mipsel-linux-gnu'],
    wide: /^-E[BL]/,
    keys: '__mips64',
    unlisted: '-EB -EL',
  },
  powerpc: {
    starts: ['powerpc-linux-gnu', 'powerpc64le-linux-gnu'],
    moreStarts: ['powerpc64-linux-gnu', 'powerpc-ibm-aix', 'powerpc64-linux-musl'],
    wide: /^-m(?:long-double|abi=|align|32|64|little|big)/,
    processorStarts: ['powerpc-linux-gnu', 'powerpc64le-linux-gnu'],
    showAbi: '__ALTIVEC__ __NATURAL_ALIGNMENT__ __SPE__ _CALL_ELF',
    keys: '__powerpc64__ __LITTLE_ENDIAN__ _AIX',
    unlisted: '-mlong-double-64 -mlong-double-128',
  },
  s390: {
    starts: ['s390x-linux-gnu', 's390x-linux-gnu -march=z14'],
    processorStarts: ['s390x-linux-gnu'],
    keys: '__VX__',
    showAbi: '__VX__ __zarch__',
  },
  sparc: { starts: ['sparc64-linux-gnu', 'sparc64-linux-gnu -m32'], keys: '__arch64__' },
  m68k: { starts: ['m68k-linux-gnu'], keys: '' },
  xtensa: { starts: ['xtensa-lx106-elf'], keys: '' },
  loongarch: {
    starts: ['loongarch64-linux-gnu'],
    keys: '',
    unlisted: '-mabi=lp64d -mabi=lp64f -mabi=lp64s -march=loongarch64 -march=la64v1.0 -march=la64v1.1 -march=la464',
  },
  wasm: { starts: ['wasm32-wasi', 'wasm32-wasi -mcpu=mvp'], keys: '' },
};
