// The headers of vector intrinsics, without their functions: the types, the headers that they bring in, and the macros
// that stand for numbers. One text serves every target, and asks the predefined macros which compiler it is read for.

import type { Target } from '../../targets/abi';
import { predefinedValue } from '../../targets/macros';

const GCC = 'defined __GNUC__ && !defined __clang__';
const MSVC = 'defined _MSC_VER && !defined __clang__';
const NOT_MSVC = `!(${MSVC})`;
const CLANG = 'defined __clang__';
const X86 = 'defined __i386__ || defined __x86_64__';
const ARM64 = 'defined __aarch64__ || defined __arm64ec__ || defined _M_ARM64 || defined _M_ARM64EC';
/** GCC for 32-bit ARM has no `__fp16` until a flag chooses its format. */
const HAS_FP16 = `${ARM64} || defined __ARM_FP16_FORMAT_IEEE || defined __ARM_FP16_FORMAT_ALTERNATIVE`;

type Text = string | readonly Text[];

function lines(text: Text): string {
  return typeof text === 'string' ? text : text.map(lines).join('\n');
}

function when(condition: string, body: Text, otherwise: Text = ''): string {
  return lines([`#if ${condition}`, body, '#else', otherwise, '#endif']);
}

/** For what several headers declare. */
function once(name: string, body: Text): string {
  return when(`!defined __LAYOUT_WASM_${name}`, [`#define __LAYOUT_WASM_${name}`, body]);
}

function include(...headers: string[]): Text {
  return headers.map((header) => `#include <${header}>`);
}

/** A header of the C library, which not every target has. */
function includeIfThere(...headers: string[]): Text {
  return headers.map((header) => when(`__has_include(<${header}>)`, include(header)));
}

function scalar(name: string, type: string): string {
  return once(name, `typedef ${type} ${name};`);
}

function vector(name: string, element: string, bytes: number, attributes: string = ''): string {
  return `typedef ${element} ${name} __attribute__((__vector_size__(${bytes}))) ${attributes};`;
}

function aligned(bytes: number): string {
  return `__attribute__((__aligned__(${bytes})))`;
}

/** Macros for 0, `step`, twice `step`, and so on. */
function series(prefix: string, names: string, step: number = 1): Text {
  return names.split(/\s+/).map((name, index) => `#define ${prefix}${name} ${index * step}`);
}

// x86

const X86_ELEMENTS = { '': 'float', d: 'double', i: 'long long' };

/** Clang and MSVC spell the alignment out, so that under Microsoft's rules `#pragma pack` cannot lower it. */
function x86Vector(name: string, element: string, bytes: number): string {
  return when(GCC, vector(name, element, bytes), vector(name, element, bytes, aligned(bytes)));
}

function unaligned(bits: number, elements: Readonly<Record<string, string>> = X86_ELEMENTS): Text {
  return Object.entries(elements).map(([kind, element]) =>
    vector(`__m${bits}${kind}_u`, element, bits / 8, aligned(1)),
  );
}

/** The vectors of 16-bit floating types. Not every x86 target has a `_Float16`, and `__fp16` is stored like it. */
function halves(bits: number): Text {
  const kind = (suffix: string, element: string): string => x86Vector(`__m${bits}${suffix}`, element, bits / 8);
  return [
    when(`defined __SSE2__ || ${MSVC}`, [kind('h', '__fp16'), when(NOT_MSVC, unaligned(bits, { h: '__fp16' }))]),
    when(`defined __SSE2__ || !${CLANG}`, kind('bh', '__bf16')),
  ];
}

/** Any of the x86 headers gives the main types of every width, and stdlib.h. */
function x86Basics(): Text {
  return [
    when(X86, '', '#error this header is for x86'),
    when('defined __x86_64__', 'struct __uintr_frame { unsigned long long rip, rflags, rsp; };'),
    includeIfThere('stdlib.h'),
    when(CLANG, x86Vector('__m64', 'long long', 8), x86Vector('__m64', 'int', 8)),
    when(GCC, unaligned(64, { '': 'int' })),
    [128, 256, 512].map((bits) =>
      Object.entries(X86_ELEMENTS).map(([kind, element]) => x86Vector(`__m${bits}${kind}`, element, bits / 8)),
    ),
  ];
}

function sse(): Text {
  const exceptions = ['INVALID', 'DENORM', 'DIV_ZERO', 'OVERFLOW', 'UNDERFLOW', 'INEXACT'];
  return [
    include('mmintrin.h'),
    when(NOT_MSVC, [include('mm_malloc.h'), unaligned(128, { '': 'float' })]),
    '#define _MM_SHUFFLE(d, c, b, a) ((d) << 6 | (c) << 4 | (b) << 2 | (a))',
    series('_MM_ROUND_', 'NEAREST DOWN UP TOWARD_ZERO', 0x2000),
    series('_MM_FLUSH_ZERO_', 'OFF ON', 0x8000),
    exceptions.map((name, bit) => [`#define _MM_EXCEPT_${name} ${1 << bit}`, `#define _MM_MASK_${name} ${128 << bit}`]),
    when(`${GCC} || defined __SSE2__`, include('emmintrin.h')),
  ];
}

function sse2(): Text {
  return [
    include('xmmintrin.h'),
    when(NOT_MSVC, unaligned(128, { d: 'double', i: 'long long' })),
    when(CLANG, halves(128)),
    '#define _MM_SHUFFLE2(b, a) ((b) << 1 | (a))',
  ];
}

function avx(): Text {
  const comparisons = `EQ_OQ LT_OS LE_OS UNORD_Q NEQ_UQ NLT_US NLE_US ORD_Q EQ_UQ NGE_US NGT_US FALSE_OQ NEQ_OQ GE_OS GT_OS
    TRUE_UQ EQ_OS LT_OQ LE_OQ UNORD_S NEQ_US NLT_UQ NLE_UQ ORD_S EQ_US NGE_UQ NGT_UQ FALSE_OS NEQ_OS GE_OQ GT_OQ TRUE_US`;
  const masks = { 8: 'char', 16: 'short', 32: 'int', 64: 'long long' };
  return [
    include('smmintrin.h', 'wmmintrin.h'),
    when(NOT_MSVC, [unaligned(256), unaligned(512)]),
    when(CLANG, '', halves(128)),
    halves(256),
    halves(512),
    when(
      `${CLANG} && defined __SSE2__`,
      [128, 256, 512].map((bits) => unaligned(bits, { bh: 'short' })),
    ),
    Object.entries(masks).map(([bits, type]) => `typedef unsigned ${type} __mmask${bits};`),
    series('_CMP_', comparisons),
  ];
}

// ARM

/** `stem` is as in `uint16`. MSVC's types are unions with an explicit alignment. */
function armVectors(stem: string, sizes: readonly number[] = [8, 16], counts: readonly number[] = [2, 3, 4]): Text {
  const elementBytes = Number(/\d+/.exec(stem)) / 8;
  const element = { float16: '__fp16', bfloat16: '__bf16', poly64: 'uint64_t' }[stem] ?? `${stem}_t`;
  return sizes.map((bytes) => {
    const name = `${stem}x${bytes / elementBytes}`;
    const explicit = (alignment: number): string => vector(`${name}_t`, element, bytes, aligned(alignment));
    const microsofts = when(ARM64, explicit(bytes), explicit(8));
    return [
      once(name, when(MSVC, microsofts, vector(`${name}_t`, element, bytes))),
      counts.map((count) =>
        once(`${name}x${count}`, `typedef struct ${name}x${count}_t { ${name}_t val[${count}]; } ${name}x${count}_t;`),
      ),
    ];
  });
}

function integerStems(...widths: number[]): string[] {
  return widths.flatMap((bits) => [`int${bits}`, `uint${bits}`]);
}

function neon(): Text {
  const polynomials = (sign: string): Text => [8, 16].map((bits) => `typedef ${sign}int${bits}_t poly${bits}_t;`);
  return [
    when(
      `${ARM64} || defined _M_ARM || defined __arm__ && defined __ARM_FP`,
      '',
      '#error this header is for ARM with floating-point hardware, as with -mfloat-abi=softfp or -mfloat-abi=hard',
    ),
    include('stdint.h'),
    when(NOT_MSVC, include('arm_bf16.h')),
    when(GCC, include('arm_fp16.h')),
    scalar('float32_t', 'float'),
    when(`${ARM64} || ${MSVC}`, polynomials('u'), polynomials('')),
    when(`${CLANG} && !(${ARM64})`, 'typedef int64_t poly64_t;', 'typedef uint64_t poly64_t;'),
    [...integerStems(8, 16, 32, 64), 'poly8', 'poly16', 'poly64', 'float32'].map((stem) => armVectors(stem)),
    when(`${HAS_FP16} || ${CLANG}`, [when(NOT_MSVC, scalar('float16_t', '__fp16')), armVectors('float16')]),
    when(NOT_MSVC, armVectors('bfloat16')),
    when(
      ARM64,
      [
        scalar('float64_t', 'double'),
        armVectors('float64'),
        when(NOT_MSVC, 'typedef __uint128_t poly128_t;'),
        when(CLANG, [scalar('mfloat8_t', 'unsigned char'), armVectors('mfloat8')]),
      ],
      // It is a 128-bit integer, which C has no other name for there.
      when(GCC, vector('poly128_t', 'uint64_t', 16)),
    ),
  ];
}

/** Its vectors are held in one integer. */
function acle(): Text {
  const types = ['', 'u'].map((sign) => `typedef ${sign}int32_t ${sign}int8x4_t, ${sign}int16x2_t;`);
  return [include('stdint.h'), when(`${GCC} && (${ARM64})`, include('stddef.h')), when('__ARM_FEATURE_SIMD32', types)];
}

/** Helium, the vectors of Cortex-M. */
function mve(): Text {
  const vectors = (stem: string): Text => armVectors(stem, [16], [2, 4]);
  return [
    when('__ARM_FEATURE_MVE', '', '#error this header is for processors with MVE'),
    include('stdint.h'),
    when(GCC, include('stdbool.h')),
    'typedef uint16_t mve_pred16_t;',
    integerStems(8, 16, 32).map(vectors),
    when(
      CLANG,
      integerStems(64).map(vectors),
      integerStems(64).map((stem) => armVectors(stem, [16], [])),
    ),
    when('__ARM_FEATURE_MVE & 2', [
      scalar('float16_t', '__fp16'),
      scalar('float32_t', 'float'),
      ['float16', 'float32'].map(vectors),
    ]),
  ];
}

/** This is a header of MSVC and of MinGW's library. Clang's own passes on to theirs. */
function intrin(): Text {
  return when('__has_include_next(<intrin.h>)', '#include_next <intrin.h>', [
    when('defined _WIN32', '', '#error this header is for Windows'),
    include('stddef.h'),
    includeIfThere('setjmp.h'),
    when(`(${X86}) && !defined _M_ARM64EC`, include('x86intrin.h')),
    when(`${MSVC} && (${ARM64} || defined _M_ARM)`, include('arm_neon.h')),
  ]);
}

// Which compiler has which header

/** The macros by which each is known. */
const PROCESSORS = {
  x86: ['__i386__', '__x86_64__'],
  arm: ['__arm__', '_M_ARM'],
  arm64: ['__aarch64__', '_M_ARM64', '_M_ARM64EC'],
  powerpc: ['__powerpc__', '__PPC__'],
};

type Processor = keyof typeof PROCESSORS;

interface VectorHeader {
  /** Clang has every header on every target. */
  gcc: readonly Processor[];
  msvc: readonly Processor[];
  text: () => Text;
}

/** GCC for PowerPC has some of these too, as an aid to porting that is an error unless asked for. */
function x86Header(text: () => Text, others: readonly Processor[] = ['powerpc'], inMsvc: boolean = true): VectorHeader {
  return { gcc: ['x86', ...others], msvc: inMsvc ? ['x86'] : [], text };
}

function armHeader(text: () => Text, gcc: readonly Processor[] = ['arm', 'arm64']): VectorHeader {
  return { gcc, msvc: [], text };
}

const HEADERS: Readonly<Record<string, VectorHeader>> = {
  'mmintrin.h': x86Header(x86Basics, ['powerpc', 'arm']),
  'xmmintrin.h': x86Header(sse),
  'emmintrin.h': x86Header(sse2),
  'pmmintrin.h': x86Header(() => [include('emmintrin.h'), series('_MM_DENORMALS_ZERO_', 'OFF ON', 0x40)]),
  'tmmintrin.h': x86Header(() => include('pmmintrin.h')),
  'smmintrin.h': x86Header(() => [
    include('tmmintrin.h'),
    series('_MM_FROUND_', 'TO_NEAREST_INT TO_NEG_INF TO_POS_INF TO_ZERO CUR_DIRECTION'),
    series('_MM_FROUND_', 'RAISE_EXC NO_EXC', 8),
  ]),
  'nmmintrin.h': x86Header(() => include('smmintrin.h')),
  'wmmintrin.h': x86Header(() => include('emmintrin.h'), []),
  'ammintrin.h': x86Header(() => include('pmmintrin.h'), []),
  'immintrin.h': x86Header(avx),
  'x86intrin.h': x86Header(() => include('immintrin.h', 'ammintrin.h')),
  'x86gprintrin.h': x86Header(() => '', ['powerpc'], false),
  'popcntintrin.h': x86Header(() => '', [], false),
  'mm3dnow.h': x86Header(() => include('mmintrin.h'), []),
  'mm_malloc.h': x86Header(() => [include('stdlib.h'), when('defined _WIN32', includeIfThere('malloc.h'))]),
  'cpuid.h': x86Header(() => '', []),
  'intrin.h': { gcc: [], msvc: ['x86', 'arm', 'arm64'], text: intrin },
  'arm_neon.h': { ...armHeader(neon), msvc: ['arm', 'arm64'] },
  'arm_fp16.h': armHeader(() => [include('stdint.h'), when(`${HAS_FP16} || ${CLANG}`, scalar('float16_t', '__fp16'))]),
  'arm_bf16.h': armHeader(() => [scalar('bfloat16_t', '__bf16'), when(GCC, scalar('float32_t', 'float'))]),
  'arm_acle.h': armHeader(acle),
  'arm_cmse.h': armHeader(() => when('__ARM_FEATURE_CMSE & 1', include('stddef.h')), ['arm']),
  'arm_mve.h': armHeader(mve, ['arm']),
  'wasm_simd128.h': {
    gcc: [],
    msvc: [],
    text: () => [include('stdbool.h', 'stdint.h'), vector('v128_t', 'int32_t', 16, aligned(16))],
  },
};

function hasHeader(name: string, target: Target): boolean {
  const defines = (macro: string): boolean => predefinedValue(target, macro) !== undefined;
  if (target.compiler === 'clang' || (name === 'intrin.h' && defines('__MINGW32__'))) return true;
  return HEADERS[name][target.compiler].some((processor) => PROCESSORS[processor].some(defines));
}

/** The text of a header, unless the target's compiler has none of that name. */
export function vectorHeader(name: string, target?: Target): string | undefined {
  if (!Object.hasOwn(HEADERS, name) || (target !== undefined && !hasHeader(name, target))) return undefined;
  // Code tests the x86 headers' guards to see which types it has.
  const stem = name.slice(0, -2).toUpperCase();
  const guards = /^[A-Z]?MMINTRIN|^X86INTRIN/.test(stem)
    ? [when(GCC, `#define _${stem}_H_INCLUDED`), when(CLANG, `#define __${stem}_H`)]
    : [];
  return `${once(stem, [guards, HEADERS[name].text()])}\n`;
}
