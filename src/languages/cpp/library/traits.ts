// The library's means of computing with types, and its classes that hold nothing.

import { ELEMENTS, each, requirement } from './text';

/** Each gives `__T` for an argument of one of these shapes, and any other argument as it is. */
const REMOVALS: Readonly<Record<string, readonly string[]>> = {
  remove_const: ['const __T'],
  remove_volatile: ['volatile __T'],
  remove_cv: ['const __T', 'volatile __T', 'const volatile __T'],
  remove_reference: ['__T &', '__T &&'],
  remove_pointer: ['__T *', '__T *const', '__T *volatile', '__T *const volatile'],
};

/** Each is the type that it gives. */
const RESULTS: Readonly<Record<string, string>> = {
  add_const: 'const __T',
  add_pointer: 'typename remove_reference<__T>::type *',
  remove_cvref: 'typename remove_cv<typename remove_reference<__T>::type>::type',
  underlying_type: '__underlying_type(__T)',
};

/** The compilers have each of these as a keyword. */
const TESTS = `class union enum empty final integral floating_point arithmetic signed unsigned pointer reference array function void const`;

const BASICS = `
template <class __T, __T __V> struct integral_constant {
  static constexpr __T value = __V; typedef __T value_type; typedef integral_constant type;
};
typedef integral_constant<bool, true> true_type;
typedef integral_constant<bool, false> false_type;
template <bool __V> using bool_constant = integral_constant<bool, __V>;
template <bool, class __T = void> struct enable_if {};
template <class __T> struct enable_if<true, __T> { typedef __T type; };
template <bool __B, class __T = void> using enable_if_t = typename enable_if<__B, __T>::type;
template <bool, class __T, class> struct conditional { typedef __T type; };
template <class __T, class __U> struct conditional<false, __T, __U> { typedef __U type; };
template <bool __B, class __T, class __U> using conditional_t = typename conditional<__B, __T, __U>::type;
template <class __T, class __U> struct is_same : integral_constant<bool, __is_same(__T, __U)> {};
template <class __T, class __U> constexpr bool is_same_v = __is_same(__T, __U);
template <class __T> struct alignment_of : integral_constant<size_t, alignof(__T)> {};
template <class...> using void_t = void;
template <size_t __N, size_t __A = 0> struct aligned_storage {
  union type { ${requirement('__A != 0', 'aligned_storage without an alignment')} alignas(__A) unsigned char __lw_data[__N]; }; };
template <size_t __N, size_t __A = 0> using aligned_storage_t = typename aligned_storage<__N, __A>::type;
typedef decltype(nullptr) nullptr_t;`;

const EMPTY_CLASSES = `
template <class __T> class allocator { allocator(); ${ELEMENTS} };
${each('char_traits default_delete hash', (name) => `template <class> struct ${name} {};`)}
template <class, class> struct unary_function {};
template <class, class, class> struct binary_function {};
${each(
  'less greater equal_to less_equal greater_equal',
  (name) => `template <class __T = void> struct ${name}
#ifndef _MSC_VER
  : binary_function<__T, __T, bool>
#endif
{};
template <> struct ${name}<void> {};`,
)}
template <class, class __T, class = ptrdiff_t, class = __T *, class = __T &> struct iterator {};
${each('input output forward bidirectional random_access', (name) => `struct ${name}_iterator_tag;`)}`;

function giving(name: string, type: string, shapes: readonly string[] = []): string {
  return `template <class __T> struct ${name} { typedef ${type} type; };
${shapes.map((shape) => `template <class __T> struct ${name}<${shape}> { typedef __T type; };`).join('\n')}
template <class __T> using ${name}_t = typename ${name}<__T>::type;`;
}

function testing(name: string): string {
  return `template <class __T> struct is_${name} : integral_constant<bool, __is_${name}(__T)> {};
template <class __T> constexpr bool is_${name}_v = __is_${name}(__T);`;
}

export function traits(): string {
  return [
    BASICS,
    EMPTY_CLASSES,
    ...Object.entries(REMOVALS).map(([name, shapes]) => giving(name, '__T', shapes)),
    ...Object.entries(RESULTS).map(([name, type]) => giving(name, type)),
    each(TESTS, testing),
  ].join('\n');
}
