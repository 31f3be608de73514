// The types whose layout hangs on their arguments. Each is built as its library builds it, and the tests compare the two.

import type { StandardLibrary } from '../../../targets/abi';
import { ELEMENTS, each, requirement } from './text';

/** The members of each. */
interface Structures {
  emptyArray: string;
  optional: string;
  atomic: string;
  emptyBitset: string;
  /** The type of a bitset's words. */
  bitsetWord: string;
}

const OPTIONAL_PARTS = 'union { __T __lw_as_value; }; bool __lw_as_engaged;';

function isPowerOfTwoUpTo(bytes: number): string {
  return `sizeof(__T) <= ${bytes} && (sizeof(__T) & (sizeof(__T) - 1)) == 0`;
}

const STRUCTURES: Readonly<Record<StandardLibrary, Structures>> = {
  'libstdc++': {
    emptyArray: 'struct {} __lw_unused;',
    optional: `struct { ${OPTIONAL_PARTS} } __lw_payload;`,
    atomic: `alignas(${isPowerOfTwoUpTo(16)} ? sizeof(__T) : alignof(__T)) __T __lw_value;`,
    emptyBitset: '',
    bitsetWord: 'unsigned long',
  },
  'libc++': {
    emptyArray: 'alignas(__T) char __lw_unused[sizeof(__T)];',
    optional: OPTIONAL_PARTS,
    atomic: '_Atomic(__T) __lw_value;',
    emptyBitset: '',
    bitsetWord: 'size_t',
  },
  microsoft: {
    emptyArray: `${requirement('!__is_class(__T) && !__is_union(__T)', 'an empty array of a class')} __T __lw_unused[1];`,
    optional: OPTIONAL_PARTS,
    atomic: `${requirement(isPowerOfTwoUpTo(8), 'an atomic that needs a lock')} alignas(sizeof(__T)) __T __lw_value;`,
    emptyBitset: 'unsigned long __lw_unused;',
    bitsetWord: 'typename conditional<(__N <= 32), unsigned long, unsigned long long>::type',
  },
};

const ATOMIC_NAMES = `${each(
  'bool char short int long size_t ptrdiff_t intptr_t uintptr_t int8_t uint8_t int16_t uint16_t int32_t uint32_t int64_t uint64_t',
  (name) => `typedef atomic<${name}> atomic_${name};`,
)}
${each('char short int long', (name) => `typedef atomic<unsigned ${name}> atomic_u${name};`)}
typedef atomic<long long> atomic_llong;
typedef atomic<unsigned long long> atomic_ullong;`;

/** These are not aligned to their size, which shows on the m68k. */
function gnuAtomics(year: number, byDefault: string): string {
  const body = (type: string, alignment: string): string =>
    `struct atomic<${type}> { atomic(${type}); atomic() ${byDefault}; alignas(${alignment}(${type})) ${type} __lw_value; };`;
  const floats = year >= 2020 ? each('float double', (type) => `template <> ${body(type, '__alignof__')}`) : '';
  return `template <class __T> ${body('__T *', 'alignof')}\n${floats}`;
}

/** The counts of these durations have 64 bits in every library. */
const CHRONO = `
template <intmax_t, intmax_t = 1> struct ratio {};
typedef ratio<1, 1000> milli;
typedef ratio<1, 1000000> micro;
typedef ratio<1, 1000000000> nano;
namespace chrono {
template <class __R, class = ratio<1> > class duration { typedef __R rep; duration() = default; duration(__R); __R __lw_value; };
${each('nano micro milli', (unit) => `typedef duration<int64_t, ${unit}> ${unit}seconds;`)}
typedef duration<int64_t> seconds;
template <class __C, class __D = typename __C::duration> class time_point { time_point(); __D __lw_value; };
${each('system steady high_resolution', (name) => `struct ${name}_clock { typedef nanoseconds duration; typedef chrono::time_point<${name}_clock> time_point; };`)}
}`;

export function structures(library: StandardLibrary, year: number): string {
  const { emptyArray, optional, atomic, bitsetWord, emptyBitset } = STRUCTURES[library];
  const byDefault = year >= 2020 ? '' : '= default';
  return `
template <class __T, class __U> struct pair { pair(); typedef __T first_type; typedef __U second_type; __T first; __U second; };
template <class __T, size_t __N> struct array { ${ELEMENTS} __T __lw_elements[__N]; };
template <class __T> struct array<__T, 0> { ${emptyArray} };
template <size_t __N> class bitset {
  bitset(); typedef ${bitsetWord} __W; __W __lw_elements[(__N + 8 * sizeof(__W) - 1) / (8 * sizeof(__W))];
};
template <> class bitset<0> { bitset(); ${emptyBitset} };
template <class __T> struct atomic { atomic(__T); atomic() ${byDefault}; ${atomic} };
${library === 'libstdc++' ? gnuAtomics(year, byDefault) : ''}
${ATOMIC_NAMES}
struct atomic_flag { atomic_flag(bool); atomic_flag() ${byDefault}; ${library === 'microsoft' ? 'atomic<long>' : '__lw_opaque(__lw_atomic_flag)'} __lw_data; };
template <class __T> class complex {
  complex(); ${requirement('__is_same(__T, float) || __is_same(__T, double)', 'such a complex number')} __T __lw_elements[2];
};
${CHRONO}
${year >= 2017 ? `template <class __T> class optional { optional(); ${ELEMENTS} ${optional} };` : ''}
${year >= 2017 ? 'enum class byte : unsigned char {};' : ''}`;
}
