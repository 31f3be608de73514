// Macros with parameters that a constant or a struct may need. A number cannot describe one, so each has ways that it
// could be written. A library gets the first that agrees with its own macro on all the checks.

export interface Recipe {
  /** Its parameters and body. */
  ways: readonly string[];
  /** Constant expressions, in which `$` is the macro. */
  checks: readonly string[];
}

/** What the ways, and the other macros of a library, may use. */
export const HELPERS = '#define __lw_paste(a,b) a##b\n#define __lw_quote(a) #a\n';

const calls = (...lists: string[]): string[] => lists.map((list) => `$(${list})`);

const ON_PAIRS = calls('1,8', '8,8', '33,4', '5,64', '0,2', '1000,16');
const ON_NUMBERS = calls('0', '1', '5', '13', '0x1234', '0x89abcdefU');
const ON_SIZES = calls('0', '1', '4', '5', '13', '1000');

const pairs = (...bodies: string[]): Recipe => ({ ways: bodies.map((body) => `(a,b) (${body})`), checks: ON_PAIRS });
const single = (...bodies: string[]): Recipe => ({ ways: bodies.map((body) => `(a) (${body})`), checks: ON_NUMBERS });

function atLeast(major: string, minor: string): Recipe {
  return {
    ways: [`(a,b) (${major} > (a) || (${major} == (a) && ${minor} >= (b)))`, '(a,b) 0'],
    checks: calls('1,0', '2,3', '2,36', '2,99', '3,3', '3,4', '4,2', '4,3', '12,0', '12,99', '22,0', '99,0'),
  };
}

const roundUp = (value: string, unit: string): string => `((${value}) + ${unit} - 1) / ${unit} * ${unit}`;
const MESSAGE_UNITS = ['sizeof(int)', 'sizeof(long)', 'sizeof(long long)'];

function message(body: (unit: string, header: string) => string): Recipe {
  return {
    ways: MESSAGE_UNITS.map((unit) => `(a) (${body(unit, roundUp('sizeof(struct cmsghdr)', unit))})`),
    checks: ON_SIZES,
  };
}

/** The ways that systems number the direction of an ioctl, for each of none, read, write and both. */
const IOCTL_DIRECTIONS = [
  [0, 0x80000000, 0x40000000, 0xc0000000],
  [0x20000000, 0x40000000, 0x80000000, 0xc0000000],
];

function ioctl(direction: number): Recipe {
  const [parameters, size, ...lists] =
    direction === 0 ? ['a,b', '0', "'x',1", '3,200'] : ['a,b,c', 'sizeof(c) << 16', "'x',1,int", '3,200,char[300]'];
  return {
    ways: IOCTL_DIRECTIONS.flatMap((codes) =>
      ['U', 'UL', ''].map((suffix) => `(${parameters}) (${codes[direction]}${suffix} | ${size} | (a) << 8 | (b))`),
    ),
    checks: calls(...lists),
  };
}

const swapped = (bytes: number): string =>
  Array.from({ length: bytes }, (_, index) => `((a) >> ${8 * index} & 0xffULL) << ${8 * (bytes - 1 - index)}`).join(
    '|',
  );

function byteOrder(type: string, bytes: number): Recipe {
  return single(`(${type})(${swapped(bytes)})`, `(${type})(a)`);
}

/** The links and the heads of sys/queue.h. Each word is a member, and says how many pointers deep it is. */
function links(isHead: boolean, members: string): Recipe {
  const list = members.split(' ');
  const body = `{ ${list.map((member) => `struct b *${member};`).join(' ')} }`;
  const type = isHead ? '$(__lw_head_#, __lw_node)' : '$(__lw_node)';
  return {
    ways: [isHead ? `(a,b) struct a ${body}` : `(b) struct ${body}`],
    checks: [`sizeof(${type})`, ...list.map((member) => `__builtin_offsetof(${type}, ${member.replace('*', '')})`)],
  };
}

function member(ways: readonly string[], use: string): Recipe {
  const record = `struct { char a; ${use}; }`;
  return { ways, checks: [`sizeof(${record})`, `__builtin_offsetof(${record}, m)`] };
}

const lengthOf: Recipe = { ways: ['(a) (sizeof(a) / sizeof((a)[0]))'], checks: calls('"abc"', '(*(int (*)[5])0)') };
const SAMPLE = 'struct { char a; int b[3]; }';
const offsetOf: Recipe = {
  ways: ['', '(LONG)', '(DWORD)'].map((cast) => `(a,b) (${cast}__builtin_offsetof(a, b))`),
  checks: calls(`${SAMPLE},b`),
};
const bit = (suffix: string): Recipe => ({ ways: [`(a) (1${suffix} << (a))`], checks: calls('0', '5', '31') });
const assertion: Recipe = { ways: ['(a) _Static_assert(a, #a)'], checks: [] };

/** Each key is one or more names. */
const BY_NAMES: Readonly<Record<string, Recipe>> = {
  'MIN min __min': pairs('(a) < (b) ? (a) : (b)'),
  'MAX max __max': pairs('(a) > (b) ? (a) : (b)'),
  'howmany _howmany __howmany __KERNEL_DIV_ROUND_UP': pairs('((a) + (b) - 1) / (b)'),
  'roundup roundup2 __ALIGN_KERNEL __roundup __BIONIC_ALIGN': pairs(roundUp('a', '(b)')),
  'rounddown rounddown2': pairs('(a) / (b) * (b)'),
  __ALIGN_KERNEL_MASK: pairs('((a) + (b)) & ~(b)'),
  powerof2: single('((a) & ((a) - 1)) == 0'),
  '__GNUC_PREREQ __GNUC_PREREQ__ __MINGW_GNUC_PREREQ': atLeast('__GNUC__', '__GNUC_MINOR__'),
  __GLIBC_PREREQ: atLeast('__GLIBC__', '__GLIBC_MINOR__'),
  __glibc_clang_prereq: atLeast('__clang_major__', '__clang_minor__'),
  __GLIBC_USE: { ways: ['(a) __GLIBC_USE_##a'], checks: calls('ISOC2X', 'DEPRECATED_GETS') },
  KERNEL_VERSION: {
    ways: ['(a,b,c) ((a) * 65536 + (b) * 256 + ((c) < 256 ? (c) : 255))'],
    checks: calls('2,6,32', '4,9,300'),
  },
  'CMSG_ALIGN _ALIGN __DARWIN_ALIGN __DARWIN_ALIGN32': message((unit) => roundUp('a', unit)),
  CMSG_SPACE: message((unit, header) => `${header} + ${roundUp('a', unit)}`),
  CMSG_LEN: message((_, header) => `${header} + (a)`),
  'NLMSG_ALIGN NLA_ALIGN RTA_ALIGN': {
    ways: ['(a) (((a) + 3U) / 4 * 4)', '(a) (((a) + 3) / 4 * 4)'],
    checks: ON_SIZES,
  },
  NLMSG_LENGTH: { ways: ['(a) ((a) + NLMSG_HDRLEN)'], checks: ON_SIZES },
  NLMSG_SPACE: { ways: ['(a) NLMSG_ALIGN(NLMSG_LENGTH(a))'], checks: ON_SIZES },
  _IOC: {
    ways: [30, 29].map((shift) => `(a,b,c,d) ((a) << ${shift} | (d) << 16 | (b) << 8 | (c))`),
    checks: calls("1U,'x',5,4", '2U,3,200,300'),
  },
  _IO: ioctl(0),
  _IOR: ioctl(1),
  _IOW: ioctl(2),
  _IOWR: ioctl(3),
  'htons ntohs __constant_htons __constant_ntohs __cpu_to_be16': byteOrder('unsigned short', 2),
  'htonl ntohl __constant_htonl __constant_ntohl __cpu_to_be32': byteOrder('unsigned', 4),
  '_BITUL _BV': { ...bit('UL'), ways: [...bit('UL').ways, ...bit('').ways], checks: calls('0', '5', '14') },
  _BITULL: bit('ULL'),
  'INT8_C INT16_C INT32_C INT64_C INTMAX_C UINT8_C UINT16_C UINT32_C UINT64_C UINTMAX_C': {
    ways: ['', 'U', 'L', 'UL', 'LL', 'ULL'].map((suffix) => `(a) ((a) + 0${suffix})`),
    checks: calls('0', '100'),
  },
  MAKEWORD: pairs('(WORD)(((a) & 0xff) | ((b) & 0xff) << 8)'),
  MAKELONG: pairs('(LONG)(((a) & 0xffff) | ((b) & 0xffffUL) << 16)'),
  LOBYTE: single('(BYTE)(a)'),
  HIBYTE: single('(BYTE)((a) >> 8)'),
  LOWORD: single('(WORD)(a)'),
  HIWORD: single('(WORD)((a) >> 16)'),
  MAKEFOURCC: {
    ways: ['(a,b,c,d) ((BYTE)(a) + (BYTE)(b) * 0x100UL + (BYTE)(c) * 0x10000UL + (BYTE)(d) * 0x1000000UL)'],
    checks: calls("'a','b','c','d'", '1,2,3,255'),
  },
  MAKE_HRESULT: {
    ways: ['(a,b,c) ((HRESULT)((a) * 0x80000000UL | (b) * 0x10000UL | (c)))'],
    checks: calls('1,7,5', '0,4,0x200'),
  },
  CTL_CODE: { ways: ['(a,b,c,d) ((a) << 16 | (d) << 14 | (b) << 2 | (c))'], checks: calls('34,0x800,3,2', '1,2,0,1') },
  WINAPI_FAMILY_PARTITION: {
    ways: ['(a) (a)', '(a) ((WINAPI_FAMILY & (a)) == (a))'],
    checks: calls('WINAPI_PARTITION_DESKTOP', 'WINAPI_PARTITION_APP', '0', '64'),
  },
  'ARRAYSIZE _ARRAYSIZE RTL_NUMBER_OF _countof nitems': lengthOf,
  'FIELD_OFFSET UFIELD_OFFSET __offsetof': offsetOf,
  RTL_FIELD_SIZE: { ways: ['(a,b) sizeof(((a *)0)->b)'], checks: offsetOf.checks },
  C_ASSERT: assertion,
  DECLARE_HANDLE: { ways: ['(a) typedef struct a##__ { int __lw_0; } *a'], checks: [] },
  STDMETHOD: member(['(a) HRESULT (*a)'], '$(m)(void)'),
  STDMETHOD_: member(['(a,b) a (*b)'], '$(int, m)(void)'),
  'DECLARE_INTERFACE DECLARE_INTERFACE_': {
    ways: ['(a,...) typedef struct a { struct a##Vtbl *lpVtbl; } a; typedef struct a##Vtbl a##Vtbl; struct a##Vtbl'],
    checks: [],
  },
  __DECLARE_FLEX_ARRAY: member(['(a,b) struct { struct {} __empty_##b; a b[]; }'], '$(int, m)'),
  __struct_group: member(
    ['(a,b,c,...) union { struct { __VA_ARGS__ } c; struct a { __VA_ARGS__ } c b; } c'],
    '$(, b, , int m; char n;)',
  ),
  SLIST_HEAD: links(true, 'slh_first'),
  SLIST_ENTRY: links(false, 'sle_next'),
  LIST_HEAD: links(true, 'lh_first'),
  LIST_ENTRY: links(false, 'le_next *le_prev'),
  STAILQ_HEAD: links(true, 'stqh_first *stqh_last'),
  STAILQ_ENTRY: links(false, 'stqe_next'),
  SIMPLEQ_HEAD: links(true, 'sqh_first *sqh_last'),
  SIMPLEQ_ENTRY: links(false, 'sqe_next'),
  TAILQ_HEAD: links(true, 'tqh_first *tqh_last'),
  TAILQ_ENTRY: links(false, 'tqe_next *tqe_prev'),
  CIRCLEQ_HEAD: links(true, 'cqh_first cqh_last'),
  CIRCLEQ_ENTRY: links(false, 'cqe_next cqe_prev'),
};

export const RECIPES: ReadonlyMap<string, Recipe> = new Map(
  Object.entries(BY_NAMES).flatMap(([names, recipe]) => names.split(' ').map((name) => [name, recipe] as const)),
);
