// The headers that come with a compiler. They are written in terms of the predefined macros, which
// makes them right for each target. Where the C library has its own, that one is used.

import type { Target } from '../../targets/abi';
import { vectorHeader } from './vector-headers';

const WIDTHS = [8, 16, 32, 64];
const IS_HOSTED = '!defined __STDC_HOSTED__ || __STDC_HOSTED__';

function guarded(name: string, body: string): string {
  return `#ifndef __LAYOUT_WASM_${name}\n#define __LAYOUT_WASM_${name}\n${body}\n#endif\n`;
}

function defines(macros: Readonly<Record<string, string>>): string {
  return Object.entries(macros)
    .map(([name, body]) => `#define ${name} ${body}`)
    .join('\n');
}

function unlessInLibrary(header: string, body: string, condition: string = '1'): string {
  return `#if (${condition}) && __has_include_next(<${header}>)\n#include_next <${header}>\n#else\n${body}\n#endif\n`;
}

/** For the macros that C23 adds. */
function sinceC23(body: string): string {
  return `#if __STDC_VERSION__ > 201710L\n${body}\n#endif`;
}

function onlyInC(body: string): string {
  return `#ifndef __cplusplus\n${body}\n#endif`;
}

/** Macros that stand for code or for a library's own strings. They can be tested for, and are an error in a constant. */
function inert(names: readonly string[], parameters: string = '(...)'): string {
  return names.map((name) => `#define ${name}${parameters} __builtin_${name}()`).join('\n');
}

/** `stem` is as in `INT_LEAST8`, and `prefix` is that of the macros that describe it. */
function integerPair(stem: string, prefix: string = '__'): string {
  return `typedef ${prefix}${stem}_TYPE__ ${stem.toLowerCase()}_t;
typedef ${prefix}U${stem}_TYPE__ u${stem.toLowerCase()}_t;
#define ${stem}_MAX ${prefix}${stem}_MAX__
#define ${stem}_MIN (-${stem}_MAX - 1)
#define U${stem}_MAX ${prefix}U${stem}_MAX__`;
}

/** The bits of the integer type, signed or not, whose largest value is `most`. */
function widthOf(most: string): string {
  return `(${most} <= 0xff ? 8 : ${most} <= 0xffff ? 16 : ${most} <= 0xffffffff ? 32 : 64)`;
}

function fastPair(width: number): string {
  const stem = `INT_FAST${width}`;
  return `#ifdef __LIBC__${stem}_TYPE__\n${integerPair(stem, '__LIBC__')}\n#else\n${integerPair(stem)}\n#endif`;
}

function stdint(): string {
  const exact = [...WIDTHS.map((width) => `INT${width}`), 'INTMAX'];
  const others = ['PTRDIFF', 'WCHAR', 'WINT', 'SIG_ATOMIC', 'SIZE'];
  const isUnsigned = (most: string): string => `${most} == 0xff || ${most} == 0xffff || ${most} == 0xffffffff`;
  const body = [
    ...[...exact, ...WIDTHS.map((width) => `INT_LEAST${width}`), 'INTPTR'].map((stem) => integerPair(stem)),
    ...WIDTHS.map(fastPair),
    ...exact.flatMap((stem) => [
      `#define ${stem}_C(value) __${stem}_C(value)`,
      `#define U${stem}_C(value) __U${stem}_C(value)`,
    ]),
    ...others.map((stem) => `#define ${stem}_MAX __${stem}_MAX__`),
    ...others.slice(0, -1).map((stem) => `#define ${stem}_MIN (${isUnsigned(`${stem}_MAX`)} ? 0 : -${stem}_MAX - 1)`),
  ];
  const pairs = [...exact, ...WIDTHS.flatMap((width) => [`INT_LEAST${width}`, `INT_FAST${width}`]), 'INTPTR'];
  const widths = [...pairs, ...pairs.map((stem) => `U${stem}`), ...others].map(
    (stem) => `#ifndef ${stem}_WIDTH\n#define ${stem}_WIDTH ${widthOf(`${stem}_MAX`)}\n#endif`,
  );
  return guarded('STDINT', unlessInLibrary('stdint.h', body.join('\n'), IS_HOSTED) + sinceC23(widths.join('\n')));
}

function inttypes(): string {
  const sizes = [...['', 'LEAST', 'FAST'].flatMap((kind) => WIDTHS.map((width) => kind + width)), 'MAX', 'PTR'];
  const formats = [...[...'diouxX'].map((letter) => `PRI${letter}`), ...[...'dioux'].map((letter) => `SCN${letter}`)];
  const names = formats.flatMap((format) => sizes.map((size) => format + size));
  return unlessInLibrary('inttypes.h', `#include <stdint.h>\n${guarded('INTTYPES', inert(names, ''))}`);
}

/** A C library asks for one piece at a time, with `__need_size_t` and the like. */
function stddef(): string {
  const pieces = {
    size_t: 'typedef __SIZE_TYPE__ size_t;',
    ptrdiff_t: 'typedef __PTRDIFF_TYPE__ ptrdiff_t;',
    wchar_t: onlyInC('typedef __WCHAR_TYPE__ wchar_t;'),
    NULL: '#undef NULL\n#define NULL ((void *)0)',
    wint_t: '#define _WINT_T\ntypedef __WINT_TYPE__ wint_t;',
  };
  const names = Object.keys(pieces);
  const rest = `#undef offsetof
#define offsetof(type, member) __builtin_offsetof(type, member)
${sinceC23('#define unreachable() __builtin_unreachable()\ntypedef __typeof__(nullptr) nullptr_t;')}
#ifdef _WIN32
${unlessInLibrary('stddef.h', '')}#endif
#ifdef _MSC_VER
typedef double max_align_t;
#elif defined __APPLE__
typedef long double max_align_t;
#else
typedef struct {
  long long __lw_integer __attribute__((__aligned__(__alignof__(long long))));
  long double __lw_floating __attribute__((__aligned__(__alignof__(long double))));
#if defined __i386__ && !defined __clang__ && !defined __MINGW32__ && !defined __LIBC_HAS_MAX_ALIGN__
  __float128 __lw_quad __attribute__((__aligned__(__alignof__(__float128))));
#endif
} max_align_t;
#endif`;
  return [
    `#if ${names.map((name) => `!defined __need_${name}`).join(' && ')}`,
    ...names.slice(0, -1).map((name) => `#define __need_${name}`),
    guarded('STDDEF', rest),
    '#endif',
    ...Object.entries(pieces).map(
      ([name, text]) => `#ifdef __need_${name}\n#undef __need_${name}\n${guarded(name, text)}#endif`,
    ),
  ].join('\n');
}

function limits(): string {
  const signed = { SCHAR: 'SCHAR', SHRT: 'SHRT', INT: 'INT', LONG: 'LONG', LLONG: 'LONG_LONG' };
  const macros: Record<string, string> = {
    CHAR_BIT: '__CHAR_BIT__',
    UCHAR_MAX: '255',
    USHRT_MAX: '0xffff',
    UINT_MAX: '(INT_MAX * 2U + 1)',
    ULONG_MAX: '(LONG_MAX * 2UL + 1)',
    ULLONG_MAX: '(LLONG_MAX * 2ULL + 1)',
  };
  for (const [stem, source] of Object.entries(signed)) {
    macros[`${stem}_MAX`] = `__${source}_MAX__`;
    macros[`${stem}_MIN`] = `(-${stem}_MAX - 1)`;
  }
  const widths = ['CHAR', ...Object.keys(signed), 'UCHAR', 'USHRT', 'UINT', 'ULONG', 'ULLONG'].map(
    (stem) => `#define ${stem}_WIDTH ${widthOf(`${stem}_MAX`)}`,
  );
  const wantsLibrary = `!defined _LIBC_LIMITS_H_ && (!defined __clang__ || ${IS_HOSTED})`;
  // glibc looks for _GCC_LIMITS_H_ to see that the compiler's part is taken care of.
  const body = `#define _GCC_LIMITS_H_
${unlessInLibrary('limits.h', '#ifndef MB_LEN_MAX\n#define MB_LEN_MAX 1\n#endif', wantsLibrary)}
${defines(macros)}
${sinceC23(`#define BOOL_WIDTH 1\n#define BOOL_MAX 1\n#define BITINT_MAXWIDTH __BITINT_MAXWIDTH__\n${widths.join('\n')}`)}
#if defined __GLIBC__ ? defined __USE_GNU : defined __GNUC__ || defined __clang__
${defines({ LONG_LONG_MAX: 'LLONG_MAX', LONG_LONG_MIN: 'LLONG_MIN', ULONG_LONG_MAX: 'ULLONG_MAX' })}
#endif
#ifdef __CHAR_UNSIGNED__
${defines({ CHAR_MIN: '0', CHAR_MAX: 'UCHAR_MAX' })}
#else
${defines({ CHAR_MIN: 'SCHAR_MIN', CHAR_MAX: 'SCHAR_MAX' })}
#endif`;
  return guarded('LIMITS', body);
}

function float(): string {
  const facts = 'MANT_DIG DIG DECIMAL_DIG MIN_EXP MIN_10_EXP MAX_EXP MAX_10_EXP MAX MIN EPSILON'.split(' ');
  const types = ['FLT', 'DBL', 'LDBL'];
  const names = types.flatMap((type) => facts.map((fact) => `${type}_${fact}`));
  const plain = [...names, 'FLT_RADIX', 'FLT_EVAL_METHOD', 'DECIMAL_DIG'].map((name) => `#define ${name} __${name}__`);
  const each = (line: (type: string) => string): string => types.map(line).join('\n');
  return `${plain.join('\n')}
${each((type) => `#define ${type}_TRUE_MIN __${type}_DENORM_MIN__\n#define ${type}_HAS_SUBNORM __${type}_HAS_DENORM__`)}
#if defined __clang__ || __STDC_VERSION__ > 201710L
${each((type) => `#define ${type}_NORM_MAX __${type}_NORM_MAX__`)}
${inert([...types.map((type) => `${type}_SNAN`), 'INFINITY', 'NAN'], '')}
#endif
#if defined __FLT_IS_IEC_60559__ && __STDC_VERSION__ > 201710L
${each((type) => `#define ${type}_IS_IEC_60559 __${type}_IS_IEC_60559__`)}
#endif
#ifdef __clang__
#define FLT_ROUNDS __builtin_flt_rounds()
#else
#define FLT_ROUNDS 1
#endif
#ifdef _MSC_VER
${defines({ FLT_GUARD: '0', FLT_NORMALIZE: '0' })}
${['DBL', 'LDBL'].map((type) => defines({ [`${type}_RADIX`]: 'FLT_RADIX', [`${type}_ROUNDS`]: 'FLT_ROUNDS' })).join('\n')}
#endif
`;
}

function stdatomic(): string {
  const plain = {
    bool: '_Bool',
    char: 'char',
    schar: 'signed char',
    uchar: 'unsigned char',
    short: 'short',
    ushort: 'unsigned short',
    int: 'int',
    uint: 'unsigned',
    long: 'long',
    ulong: 'unsigned long',
    llong: 'long long',
    ullong: 'unsigned long long',
    char16_t: '__CHAR16_TYPE__',
    char32_t: '__CHAR32_TYPE__',
  };
  const stems = ['intptr', 'intmax', ...WIDTHS.flatMap((width) => [`int_least${width}`, `int_fast${width}`])];
  const named = [...stems.flatMap((stem) => [`${stem}_t`, `u${stem}_t`]), 'size_t', 'ptrdiff_t', 'wchar_t'];
  const orders = ['relaxed', 'consume', 'acquire', 'release', 'acq_rel', 'seq_cst'];
  const lockFree = (prefix: string): string =>
    'BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER'
      .split(' ')
      .map((type) => `#define ATOMIC_${type}_LOCK_FREE ${prefix}_${type}_LOCK_FREE`)
      .join('\n');
  const operations =
    'store load exchange compare_exchange_strong compare_exchange_weak fetch_add fetch_sub fetch_or fetch_xor fetch_and flag_test_and_set flag_clear';
  const lines = [
    `#ifdef __CLANG_ATOMIC_INT_LOCK_FREE\n${lockFree('__CLANG_ATOMIC')}\n#else\n${lockFree('__GCC_ATOMIC')}\n#endif`,
    sinceC23('#define ATOMIC_CHAR8_T_LOCK_FREE ATOMIC_CHAR_LOCK_FREE'),
    '#define ATOMIC_FLAG_INIT { 0 }\n#define ATOMIC_VAR_INIT(value) (value)\n#define kill_dependency(value) (value)',
    inert(operations.split(' ').flatMap((name) => [`atomic_${name}`, `atomic_${name}_explicit`])),
    inert(['atomic_init', 'atomic_is_lock_free', 'atomic_thread_fence', 'atomic_signal_fence']),
    '#include <stddef.h>\n#include <stdint.h>',
    ...[...Object.entries(plain), ...named.map((name) => [name, name])].map(
      ([name, type]) => `typedef _Atomic(${type}) atomic_${name};`,
    ),
    'typedef struct { atomic_bool __lw_set; } atomic_flag;',
    `typedef enum { ${orders.map((order) => `memory_order_${order}`).join(', ')} } memory_order;`,
  ];
  return guarded('STDATOMIC', lines.join('\n'));
}

const HEADERS: Readonly<Record<string, () => string>> = {
  'stdint.h': stdint,
  'stddef.h': stddef,
  'limits.h': limits,
  'float.h': float,
  'stdatomic.h': stdatomic,
  'stdbool.h': () =>
    `${onlyInC(defines({ bool: '_Bool', true: '1', false: '0' }))}\n#define __bool_true_false_are_defined 1`,
  'stdalign.h': () =>
    defines({ alignas: '_Alignas', alignof: '_Alignof', __alignas_is_defined: '1', __alignof_is_defined: '1' }),
  'stdnoreturn.h': () => defines({ noreturn: '_Noreturn' }),
  'stdarg.h': () => `${guarded('GNUC_VA_LIST', '#define __GNUC_VA_LIST\ntypedef __builtin_va_list __gnuc_va_list;')}
#ifdef __need___va_list
#undef __need___va_list
#else
${guarded('STDARG', `typedef __builtin_va_list va_list;\n${inert(['va_start', 'va_arg', 'va_end', 'va_copy'])}`)}#endif`,
  'iso646.h': () =>
    defines({
      and: '&&',
      and_eq: '&=',
      bitand: '&',
      bitor: '|',
      compl: '~',
      not: '!',
      not_eq: '!=',
      or: '||',
      or_eq: '|=',
      xor: '^',
      xor_eq: '^=',
    }),
  // These belong to the C library, but all that they give a type is known without one.
  'inttypes.h': inttypes,
  'assert.h': () => unlessInLibrary('assert.h', `#define static_assert _Static_assert\n${inert(['assert'])}`),
  'uchar.h': () =>
    unlessInLibrary('uchar.h', onlyInC('typedef __CHAR16_TYPE__ char16_t;\ntypedef __CHAR32_TYPE__ char32_t;')),
  'complex.h': () =>
    unlessInLibrary(
      'complex.h',
      `#define complex _Complex\n${inert(['I', '_Complex_I'], '')}\n${inert(['CMPLX', 'CMPLXF', 'CMPLXL'])}`,
    ),
  'stdckdint.h': () => inert(['ckd_add', 'ckd_sub', 'ckd_mul']),
};

const texts = new Map<string, string>();

export function builtInHeader(name: string, target: Target): string | undefined {
  const packing = /^(?:pshpack(1|2|4|8|16)|poppack)\.h$/.exec(name);
  if (packing !== null) return `#pragma pack(${packing[1] === undefined ? 'pop' : `push, ${packing[1]}`})\n`;
  if (!Object.hasOwn(HEADERS, name)) return vectorHeader(name, target);
  if (!texts.has(name)) texts.set(name, HEADERS[name]());
  return texts.get(name);
}

/** For a standard header of a C library that we do not have: what the standard says that it takes from stddef.h. */
export function knownPartOf(name: string): string | undefined {
  if (!/^(?:std(?:io|lib)|strings?|time|wchar|unistd|sys\/types)\.h$/.test(name)) return undefined;
  const pieces = ['size_t', 'NULL', ...(/^(?:stdlib|wchar)/.test(name) ? ['wchar_t'] : [])];
  return `${pieces.map((piece) => `#define __need_${piece}\n`).join('')}#include <stddef.h>\n`;
}
