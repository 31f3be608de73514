// Our own stand-ins for the types of the standard library. Most are as many opaque bytes as were read from the real one.
// Those whose layout hangs on their arguments are built as the real ones are, and the tests compare the two.

import type { StandardLibrary } from '../../../targets/abi';

/** A constructor keeps it from being plain data, as the real one is kept. */
function opaque(name: string, size: string, requirements: string = ''): string {
  return `{ ${name}(); ${requirements} __lw_opaque(__lw_${size}) __lw_data; };`;
}

function stateless(...parameters: string[]): string {
  return parameters
    .map(
      (name) => `__lw_require(__is_empty(${name}), "an allocator, a comparison, a hash or a deleter that holds data");`,
    )
    .join(' ');
}

const ELEMENTS = 'typedef __T value_type; typedef size_t size_type; typedef ptrdiff_t difference_type;';
const ALLOCATOR = 'class __A = allocator<__T>';
const OF_PAIRS = 'class __A = allocator<pair<const __K, __V> >';
const KEYS =
  'typedef __K key_type; typedef __V mapped_type; typedef pair<const __K, __V> value_type; typedef size_t size_type;';

function containers(): string {
  const each = (names: string, text: (name: string) => string): string => names.split(' ').map(text).join('\n');
  return `
${each('vector list forward_list deque', (name) => `template <class __T, ${ALLOCATOR}> class ${name} ${opaque(name, name, stateless('__A') + ELEMENTS)}`)}
template <class __A> class vector<bool, __A> ${opaque('vector', 'vector_bool', stateless('__A'))}
${each('set multiset', (name) => `template <class __T, class __C = less<__T>, ${ALLOCATOR}> class ${name} ${opaque(name, name, stateless('__C', '__A') + ELEMENTS)}`)}
${each('map multimap', (name) => `template <class __K, class __V, class __C = less<__K>, ${OF_PAIRS}> class ${name} ${opaque(name, name, stateless('__C', '__A') + KEYS)}`)}
${each('unordered_set unordered_multiset', (name) => `template <class __T, class __H = hash<__T>, class __E = equal_to<__T>, ${ALLOCATOR}> class ${name} ${opaque(name, name, `${stateless('__H', '__E', '__A')} ${DISTINCT} ${ELEMENTS}`)}`)}
${each('unordered_map unordered_multimap', (name) => `template <class __K, class __V, class __H = hash<__K>, class __E = equal_to<__K>, ${OF_PAIRS}> class ${name} ${opaque(name, name, `${stateless('__H', '__E', '__A')} ${DISTINCT} ${KEYS}`)}`)}
${each('stack queue', (name) => `template <class __T, class __S = deque<__T> > class ${name} { __S c; ${ELEMENTS} };`)}
template <class __T, class __S = vector<__T>, class __C = less<__T> > class priority_queue { __S c; __C comp; };`;
}

const DISTINCT = '__lw_require(!__is_same(__H, __E), "one class as both the hash and the comparison");';

function strings(year: number): string {
  const names = (suffix: string): string =>
    `${Object.entries({ '': 'char', w: 'wchar_t', u16: 'char16_t', u32: 'char32_t' })
      .map(([prefix, character]) => `typedef basic_string${suffix}<${character}> ${prefix}string${suffix};`)
      .join('\n')}\n#ifdef __cpp_char8_t\ntypedef basic_string${suffix}<char8_t> u8string${suffix};\n#endif`;
  const view = `template <class __T, class = char_traits<__T> > class basic_string_view ${opaque('basic_string_view', 'string_view', ELEMENTS)}\n${names('_view')}`;
  return `
template <size_t> struct __lw_string { __lw_require(false, "a string of such characters"); };
${[1, 2, 4].map((bytes) => `template <> struct __lw_string<${bytes}> { typedef __lw_opaque(__lw_string${bytes}) __bytes; };`).join('\n')}
template <class __T, class = char_traits<__T>, ${ALLOCATOR}> class basic_string {
  basic_string(); ${stateless('__A')} ${ELEMENTS} typename __lw_string<sizeof(__T)>::__bytes __lw_data;
};
${names('')}
${year >= 2017 ? view : ''}`;
}

const POINTERS = `
template <class __T, class __D = default_delete<__T>, bool = __is_empty(__D) && !__is_final(__D)> struct __lw_owner { __lw_owner(); __lw_pair; };
template <class __T, class __D> struct __lw_owner<__T, __D, true> ${opaque('__lw_owner', 'unique_ptr')}
template <class __T, class __D = default_delete<__T> > class unique_ptr : __lw_owner<__T, __D> {};
template <class __T> class shared_ptr ${opaque('shared_ptr', 'shared_ptr')}
template <class __T> class weak_ptr ${opaque('weak_ptr', 'weak_ptr')}
template <class __T> class enable_shared_from_this { weak_ptr<__T> __lw_self; };
template <class __T> class reference_wrapper { __T *__lw_target; };
template <class> class function ${opaque('function', 'function')}
template <class> class initializer_list ${opaque('initializer_list', 'initializer_list')}`.replace(
  '__lw_pair;',
  `__lw_require(!__is_class(__D) && sizeof(__D) == sizeof(void *), "a deleter that holds data"); __lw_opaque(__lw_unique_ptr_with_function) __lw_data;`,
);

function exceptions(): string {
  const derived = (base: string, names: string): string =>
    names
      .split(' ')
      .map((name) => `class ${name} : public ${base} {};`)
      .join('\n');
  return `
class exception { virtual ~exception();
#ifdef __lw_exception_adds
  __lw_opaque(__lw_exception_adds) __lw_data;
#endif
#ifndef __lw_vector
  __lw_require(false, "an exception, with this target and its flags,");
#endif
};
${['logic_error', 'runtime_error'].map((name) => `class ${name} : public exception {\n#ifdef __lw_${name}_adds\n__lw_opaque(__lw_${name}_adds) __lw_data;\n#endif\n};`).join('\n')}
${derived('exception', 'bad_alloc bad_cast')}
${derived('logic_error', 'domain_error invalid_argument length_error out_of_range')}
${derived('runtime_error', 'range_error overflow_error underflow_error')}`;
}

const IS_ALIGNED_TO_SIZE = (most: number): string => `sizeof(__T) <= ${most} && (sizeof(__T) & (sizeof(__T) - 1)) == 0`;

interface Structures {
  emptyArray: string;
  optional: string;
  atomic: string;
  /** The type of its words, and what it holds if it has no bits. */
  bitsetWord: string;
  emptyBitset: string;
}

const OPTIONAL_PARTS = 'union { char __lw_none; __T __lw_value; }; bool __lw_engaged;';

const STRUCTURES: Readonly<Record<StandardLibrary, Structures>> = {
  'libstdc++': {
    emptyArray: 'struct {} __lw_elements;',
    optional: `struct { ${OPTIONAL_PARTS} } __lw_payload;`,
    atomic: `alignas(${IS_ALIGNED_TO_SIZE(16)} && sizeof(__T) > alignof(__T) ? sizeof(__T) : alignof(__T)) __T __lw_value;`,
    bitsetWord: 'unsigned long',
    emptyBitset: '',
  },
  'libc++': {
    emptyArray: 'alignas(__T) char __lw_unused[sizeof(__T)];',
    optional: OPTIONAL_PARTS,
    atomic: '_Atomic(__T) __lw_value;',
    bitsetWord: 'size_t',
    emptyBitset: '',
  },
  microsoft: {
    emptyArray: '__lw_require(!__is_class(__T) && !__is_union(__T), "an empty array of a class"); __T __lw_unused[1];',
    optional: OPTIONAL_PARTS,
    atomic: `__lw_require(${IS_ALIGNED_TO_SIZE(8)}, "an atomic that needs a lock"); alignas(sizeof(__T)) __T __lw_value;`,
    bitsetWord: 'typename conditional<(__N <= 32), unsigned long, unsigned long long>::type',
    emptyBitset: 'unsigned long __lw_unused;',
  },
};

function structures(library: StandardLibrary, year: number): string {
  const { emptyArray, optional, atomic, bitsetWord, emptyBitset } = STRUCTURES[library];
  const integers = `bool char int long size_t ptrdiff_t intptr_t uintptr_t ${[8, 16, 32, 64].map((bits) => `int${bits}_t uint${bits}_t`).join(' ')}`;
  const atomics = {
    ...Object.fromEntries(integers.split(' ').map((name) => [name, name])),
    uint: 'unsigned',
    ulong: 'unsigned long',
    llong: 'long long',
    ullong: 'unsigned long long',
    uchar: 'unsigned char',
    short: 'short',
    ushort: 'unsigned short',
  };
  return `
template <class __T, class __U> struct pair { pair(); typedef __T first_type; typedef __U second_type; __T first; __U second; };
template <class __T, size_t __N> struct array { ${ELEMENTS} __T __lw_elements[__N]; };
template <class __T> struct array<__T, 0> { ${emptyArray} };
template <size_t __N> class bitset { bitset(); typedef ${bitsetWord} __W; __W __lw_elements[(__N + 8 * sizeof(__W) - 1) / (8 * sizeof(__W))]; };
template <> class bitset<0> { bitset(); ${emptyBitset} };
template <class __T> struct atomic { atomic(__T); atomic() ${year >= 2020 ? '' : '= default'}; ${atomic} };
${Object.entries(atomics)
  .map(([name, type]) => `typedef atomic<${type}> atomic_${name};`)
  .join('\n')}
struct atomic_flag { atomic_flag(bool); atomic_flag() ${year >= 2020 ? '' : '= default'}; __lw_opaque(__lw_atomic_flag) __lw_data; };
template <class __T> class complex { complex(); __lw_require(!__is_class(__T) && sizeof(__T) <= 8, "such a complex number"); __T __lw_elements[2]; };
${year >= 2017 ? `template <class __T> class optional { optional(); ${ELEMENTS} ${optional} };\nenum class byte : unsigned char {};` : ''}
${year >= 2020 ? SPAN : ''}`;
}

const SPAN = `constexpr size_t dynamic_extent = size_t(-1);
template <class __T, size_t __N = dynamic_extent> class span ${opaque('span', 'span_fixed', ELEMENTS)}
template <class __T> class span<__T, dynamic_extent> ${opaque('span', 'span', ELEMENTS)}`;

/** Each is a trait, and the type that it gives for arguments of that shape. */
const TRANSFORMS: Readonly<Record<string, readonly string[]>> = {
  remove_const: ['const __T'],
  remove_volatile: ['volatile __T'],
  remove_cv: ['const __T', 'volatile __T', 'const volatile __T'],
  remove_reference: ['__T &', '__T &&'],
  remove_pointer: ['__T *', '__T *const', '__T *volatile', '__T *const volatile'],
};

function traits(year: number): string {
  const aliases = (names: readonly string[]): string =>
    year < 2014
      ? ''
      : names.map((name) => `template <class __T> using ${name}_t = typename ${name}<__T>::type;`).join('\n');
  const transforms = Object.entries(TRANSFORMS).map(
    ([name, shapes]) => `template <class __T> struct ${name} { typedef __T type; };
${shapes.map((shape) => `template <class __T> struct ${name}<${shape}> { typedef __T type; };`).join('\n')}`,
  );
  const tests = ['class', 'union', 'enum', 'empty', 'final'].map(
    (name) => `template <class __T> struct is_${name} : integral_constant<bool, __is_${name}(__T)> {};
template <class __T> constexpr bool is_${name}_v = __is_${name}(__T);`,
  );
  return `
template <class __T, __T __V> struct integral_constant { static constexpr __T value = __V; typedef __T value_type; typedef integral_constant type; };
typedef integral_constant<bool, true> true_type;
typedef integral_constant<bool, false> false_type;
template <bool __V> using bool_constant = integral_constant<bool, __V>;
template <bool, class __T = void> struct enable_if {};
template <class __T> struct enable_if<true, __T> { typedef __T type; };
template <bool, class __T, class> struct conditional { typedef __T type; };
template <class __T, class __U> struct conditional<false, __T, __U> { typedef __U type; };
template <class __T, class __U> struct is_same : integral_constant<bool, __is_same(__T, __U)> {};
template <class __T, class __U> constexpr bool is_same_v = __is_same(__T, __U);
template <class __T> struct underlying_type { typedef __underlying_type(__T) type; };
template <class __T> struct alignment_of : integral_constant<size_t, alignof(__T)> {};
template <class...> using void_t = void;
template <bool __B, class __T = void> using enable_if_t = typename enable_if<__B, __T>::type;
template <bool __B, class __T, class __U> using conditional_t = typename conditional<__B, __T, __U>::type;
template <size_t __N, size_t __A> struct aligned_storage { struct type { alignas(__A) unsigned char __lw_data[__N]; }; };
template <size_t __N, size_t __A> using aligned_storage_t = typename aligned_storage<__N, __A>::type;
${transforms.join('\n')}
${tests.join('\n')}
${aliases([...Object.keys(TRANSFORMS), 'underlying_type'])}`;
}

const EMPTY_CLASSES = `
template <class __T> class allocator { allocator(); ${ELEMENTS} };
template <class> struct char_traits {};
template <class> struct default_delete {};
template <class> struct hash {};
${['less', 'greater', 'equal_to', 'less_equal', 'greater_equal'].map((name) => `template <class = void> struct ${name} {};`).join('\n')}
template <class, class> struct unary_function {};
template <class, class, class> struct binary_function {};
template <class, class __T, class = ptrdiff_t, class = __T *, class = __T &> struct iterator {};
${['input', 'output', 'forward', 'bidirectional', 'random_access'].map((name) => `struct ${name}_iterator_tag;`).join('\n')}
typedef decltype(nullptr) nullptr_t;`;

/** The counts of the usual durations have 64 bits in every library. */
const CHRONO = `
template <intmax_t, intmax_t = 1> struct ratio {};
typedef ratio<1, 1000> milli;
typedef ratio<1, 1000000> micro;
typedef ratio<1, 1000000000> nano;
namespace chrono {
template <class __R, class = ratio<1> > class duration { typedef __R rep; duration() = default; duration(__R); __R __lw_value; };
typedef duration<int64_t, nano> nanoseconds;
typedef duration<int64_t, micro> microseconds;
typedef duration<int64_t, milli> milliseconds;
typedef duration<int64_t> seconds;
template <class __C, class __D = typename __C::duration> class time_point { time_point(); __D __lw_value; };
${['system', 'steady', 'high_resolution'].map((name) => `struct ${name}_clock { typedef nanoseconds duration; typedef chrono::time_point<${name}_clock> time_point; };`).join('\n')}
}`;

export function modelsOf(library: StandardLibrary, year: number): string {
  const parts = [
    EMPTY_CLASSES,
    traits(year),
    structures(library, year),
    containers(),
    strings(year),
    POINTERS,
    exceptions(),
    CHRONO,
  ];
  return `namespace std {${parts.join('\n')}\n}`;
}

const WRAPPED = {
  mutex: 'pthread_mutex_t',
  recursive_mutex: 'pthread_mutex_t',
  condition_variable: 'pthread_cond_t',
  thread: 'pthread_t',
};

/** Where there are POSIX threads, each of these wraps one of the C library's types. MinGW has several kinds of thread. */
export function threadModels(library: StandardLibrary): string {
  const names = Object.entries(WRAPPED);
  if (library === 'microsoft')
    return `namespace std {\n${names.map(([name]) => `class ${name} ${opaque(name, name)}`).join('\n')}\n}`;
  return `#if (defined __unix__ || defined __APPLE__) && !defined _WIN32 && __has_include(<pthread.h>)
#include <pthread.h>
namespace std {\n${names.map(([name, type]) => `class ${name} { ${name}(); ${type} __lw_handle; };`).join('\n')}\n}
#endif`;
}
