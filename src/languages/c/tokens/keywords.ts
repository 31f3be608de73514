// Which names are keywords, in each dialect.

import { oncePer } from '../../../base/once-per';
import type { Compiler } from '../../../base/options';
import type { Target } from '../../../targets/abi';
import { AVR_SPACES, X86_SPACES } from '../address-spaces';
import { type Dialect, dialectOf } from '../dialect';
import type { Keyword } from './kinds';

/** The spellings of each kind, with spaces between. */
type Keywords = readonly (readonly [Keyword, string])[];

// biome-ignore format: a table
const PLAIN_KEYWORDS: readonly Keyword[] = [
  'void', 'char', 'short', 'int', 'long', 'float', 'double', 'unsigned', 'struct', 'union', 'enum', 'typedef', 'extern',
  'sizeof', '_Bool', '_Atomic', '_BitInt', '_Alignas', '_Alignof', '_Static_assert', '_Generic', '__auto_type',
  '__int128', '__builtin_offsetof', '__declspec', '__extension__',
];

const KEYWORDS: Keywords = [
  ...PLAIN_KEYWORDS.map((keyword) => [keyword, keyword] as const),
  ['const', 'const __const __const__'],
  ['volatile', 'volatile __volatile __volatile__'],
  ['signed', 'signed __signed __signed__'],
  ['_Complex', '_Complex __complex __complex__'],
  ['typeof', '__typeof __typeof__ __typeof_unqual __typeof_unqual__'],
  ['__alignof__', '__alignof __alignof__'],
  ['asm', '__asm __asm__'],
  ['__attribute__', '__attribute __attribute__'],
  ['inert', 'static auto register __inline __inline__ __restrict __restrict__ _Noreturn _Thread_local __thread'],
  ['inert', '_Nullable _Nonnull _Null_unspecified __cdecl __stdcall __fastcall __thiscall __vectorcall'],
];

const MICROSOFT_KEYWORDS: Keywords = [
  ['char', '__int8 _int8'],
  ['short', '__int16 _int16'],
  ['int', '__int32 _int32'],
  ['__int64', '__int64 _int64'],
  ['__alignof__', '_alignof'],
  ['__declspec', '_declspec'],
  ['pointerWidth', '__ptr32 __ptr64'],
  ['inert', '__forceinline _inline _cdecl _stdcall _fastcall __unaligned __w64 __sptr __uptr'],
];

// biome-ignore format: a table
const CPP_KEYWORDS: Keywords = [
  ['class', 'class'], ['namespace', 'namespace'], ['template', 'template'], ['typename', 'typename'], ['using', 'using'],
  ['operator', 'operator'], ['friend', 'friend'], ['virtual', 'virtual'], ['explicit', 'explicit'], ['asm', 'asm'],
  ['decltype', 'decltype __decltype'], ['noexcept', 'noexcept throw'], ['access', 'public protected private'],
  ['cast', 'static_cast const_cast reinterpret_cast dynamic_cast'], ['_Bool', 'bool'], ['__auto_type', 'auto'],
  ['_Alignas', 'alignas'], ['_Alignof', 'alignof'], ['_Static_assert', 'static_assert'],
  ['inert', 'inline mutable constexpr consteval constinit thread_local'],
  ['&&', 'and'], ['||', 'or'], ['!', 'not'], ['!=', 'not_eq'], ['&', 'bitand'], ['|', 'bitor'], ['^', 'xor'],
  ['~', 'compl'], ['&=', 'and_eq'], ['|=', 'or_eq'], ['^=', 'xor_eq'],
];

/** The keywords that are names in other dialects. Clang has macros for its address spaces. */
function dialectKeywords({ version, isC23, isStrict, processor }: Dialect, compiler: Compiler): Keywords {
  const spaces = processor === 'avr' ? AVR_SPACES : processor === 'x86' ? X86_SPACES : [];
  return [
    ['typeof', isStrict && !isC23 ? '' : 'typeof'],
    ['asm', isStrict ? '' : 'asm'],
    ['inert', version >= 199901 ? 'inline restrict' : isStrict ? '' : 'inline'],
    ['addressSpace', compiler === 'gcc' && !isStrict ? spaces.join(' ') : ''],
  ];
}

/** Few dialects differ, and those that are alike share a map. */
const maps = new Map<string, ReadonlyMap<string, Keyword>>();

export const keywordsOf = oncePer((target: Target): ReadonlyMap<string, Keyword> => {
  const dialect = dialectOf(target);
  const own = [
    ...dialectKeywords(dialect, target.compiler),
    ...(dialect.cppYear === 0 ? [] : CPP_KEYWORDS),
    ...(dialect.hasMicrosoftKeywords ? MICROSOFT_KEYWORDS : []),
  ];
  const keywords = maps.get(own.join()) ?? byName([...KEYWORDS, ...own]);
  maps.set(own.join(), keywords);
  return keywords;
});

function byName(keywords: Keywords): Map<string, Keyword> {
  const kinds = new Map<string, Keyword>();
  for (const [kind, spellings] of keywords)
    for (const spelling of spellings.match(/\w+/g) ?? []) kinds.set(spelling, kind);
  return kinds;
}
