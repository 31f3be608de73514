// The containers, the strings and the smart pointers. None has a size that hangs on what it holds.

import { ELEMENTS, each, opaque, requirement } from './text';

const ALLOCATOR = 'class __A = allocator<__T>';
const OF_PAIRS = 'class __A = allocator<pair<const __K, __T> >';
const KEYS = `typedef __K key_type; typedef __T mapped_type; typedef pair<const __K, __T> value_type; typedef size_t size_type;`;
const DISTINCT = requirement('!__is_same(__H, __E)', 'one class as both the hash and the comparison');

function stateless(parameters: string): string {
  const condition = parameters.replace(/\w+/g, '__is_empty($&)').replaceAll(' ', ' && ');
  return requirement(condition, 'an allocator, a comparison or a hash that holds data');
}

/** Where a library has an empty `type` at the start of its class, no other object of that type may be there. */
function startsWith(libraries: string, types: string): string {
  const members = each(types, (type) => `[[no_unique_address]] ${type} __lw_empty${type};`);
  return `\n#if ${libraries}\n${members}\n#endif\n`;
}

const IN_SOME = 'defined __GLIBCXX__ || _LIBCPP_ABI_VERSION == 2';
const IN_ALL_BUT_MICROSOFTS = '!defined _MSC_VER';

function iterators(size: string): string {
  return each('iterator const_iterator', (name) => `class ${name} ${opaque(name, `${size}_iterator`)}`);
}

function container(parameters: string, name: string, members: string): string {
  return `template <${parameters}> class ${name} ${opaque(name, name, `${members} ${iterators(name)}`)}`;
}

const CONTAINERS = [
  each('vector list forward_list deque', (name) =>
    container(
      `class __T, ${ALLOCATOR}`,
      name,
      stateless('__A') + ELEMENTS + (/list/.test(name) ? '' : startsWith(IN_SOME, '__A')),
    ),
  ),
  `template <class __A> class vector<bool, __A> ${opaque('vector', 'vector_bool', stateless('__A'))}`,
  each('set multiset', (name) =>
    container(
      `class __T, class __C = less<__T>, ${ALLOCATOR}`,
      name,
      stateless('__C __A') + ELEMENTS + startsWith(IN_SOME, '__C'),
    ),
  ),
  each('map multimap', (name) =>
    container(
      `class __K, class __T, class __C = less<__K>, ${OF_PAIRS}`,
      name,
      stateless('__C __A') + KEYS + startsWith(IN_SOME, '__C'),
    ),
  ),
  each('unordered_set unordered_multiset', (name) =>
    container(
      `class __T, class __H = hash<__T>, class __E = equal_to<__T>, ${ALLOCATOR}`,
      name,
      stateless('__H __E __A') + DISTINCT + ELEMENTS + startsWith(IN_SOME, '__H __E'),
    ),
  ),
  each('unordered_map unordered_multimap', (name) =>
    container(
      `class __K, class __T, class __H = hash<__K>, class __E = equal_to<__K>, ${OF_PAIRS}`,
      name,
      stateless('__H __E __A') + DISTINCT + KEYS + startsWith(IN_SOME, '__H __E'),
    ),
  ),
  each('stack queue', (name) => `template <class __T, class __S = deque<__T> > class ${name} { __S c; ${ELEMENTS} };`),
  'template <class __T, class __S = vector<__T>, class __C = less<__T> > class priority_queue { __S c; __C comp; };',
].join('\n');

function stringNames(suffix: string): string {
  const name = (prefix: string, character: string): string =>
    `typedef basic_string${suffix}<${character}> ${prefix}string${suffix};`;
  return `${name('', 'char')} ${name('w', 'wchar_t')} ${name('u16', 'char16_t')} ${name('u32', 'char32_t')}
#ifdef __cpp_char8_t
${name('u8', 'char8_t')}
#endif`;
}

const STRINGS = `
template <size_t> struct __lw_string;
${each('1 2 4', (bytes) => `template <> struct __lw_string<${bytes}> { typedef __lw_opaque(__lw_string${bytes}) __bytes; };`)}
template <class __T, class = char_traits<__T>, ${ALLOCATOR}> class basic_string {
  basic_string(); ${stateless('__A')} ${ELEMENTS} ${iterators('string')} ${startsWith(IN_ALL_BUT_MICROSOFTS, '__A')}
  typename __lw_string<sizeof(__T)>::__bytes __lw_data;
};
${stringNames('')}`;

const STRING_VIEWS = `
template <class __T, class = char_traits<__T> > class basic_string_view ${opaque('basic_string_view', 'string_view', ELEMENTS)}
${stringNames('_view')}`;

const SPANS = `
constexpr size_t dynamic_extent = size_t(-1);
template <class __T, size_t __N = dynamic_extent> class span ${opaque('span', 'span_fixed', requirement('__N != 0', 'a span of no elements') + ELEMENTS)}
template <class __T> class span<__T, dynamic_extent> ${opaque('span', 'span', ELEMENTS)}`;

const POINTERS = `
template <bool> struct __lw_owner { typedef __lw_opaque(__lw_unique_ptr_with_function) __bytes; };
template <> struct __lw_owner<true> { typedef __lw_opaque(__lw_unique_ptr) __bytes; };
template <class __T, class __D = default_delete<__T> > class unique_ptr {
  unique_ptr(); ${requirement('__is_class(__D) ? __is_empty(__D) && !__is_final(__D) : sizeof(__D) == sizeof(void *)', 'a deleter that holds data')}
  typedef typename conditional<__is_class(__D), __D, default_delete<void> >::type __E; ${startsWith(IN_ALL_BUT_MICROSOFTS, '__E')}
  typename __lw_owner<__is_class(__D)>::__bytes __lw_data;
};
${each('shared_ptr weak_ptr function initializer_list', (name) => `template <class> class ${name} ${opaque(name, name)}`)}
template <class __T> class enable_shared_from_this { weak_ptr<__T> __lw_self; };
template <class __T> class reference_wrapper { reference_wrapper(__T &); __T *__lw_target; };`;

export function containers(year: number): string {
  return [CONTAINERS, STRINGS, POINTERS, year >= 2017 ? STRING_VIEWS : '', year >= 2020 ? SPANS : ''].join('\n');
}
