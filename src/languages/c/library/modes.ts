// The macros by which a program configures its C library. The usual ones choose a mode, and the library was read in
// each. The rest are settings: we know which names each one changes, and put those in doubt.

import type { Abi } from '../../../targets/abi';

/** Gives a macro's body, or undefined if it is not defined. One that the library itself has defined counts on request. */
export type ReadMacro = (name: string, countsOurs?: boolean) => string | undefined;

export interface Mode {
  name: string;
  /** What the library was read with. */
  flags: string;
  holds(read: ReadMacro): boolean;
  isFor?(abi: Abi): boolean;
}

/** The first mode that holds is taken. If none does, the library has its defaults. */
export interface Axis {
  name: string;
  modes: readonly Mode[];
  /** Whether the first include settles it for good. */
  isLatched: boolean;
  /** The macros by which it changes the sizes of types. */
  widens?: readonly string[];
}

export interface Setting {
  macro: string;
  /** The name of its effect, where a macro has two. */
  key?: string;
  /** The flags that it was tried with. With only one, the names that it removes are removed. */
  trials: readonly string[];
  /** What the trials are compared with. These only change what is visible, so types are left alone. */
  base?: string;
  /** One of the headers that it is tried on, if not the standard ones. */
  header?: string;
  /** The headers that it has no bearing on. */
  spares?: RegExp;
  /** By default, whenever the macro is not as it was when the library was read. */
  holds?(read: ReadMacro): boolean;
}

export interface Configuration {
  axes: readonly Axis[];
  settings: readonly Setting[];
}

function anyOf(names: string): (read: ReadMacro) => boolean {
  return (read) => names.split(' ').some((name) => read(name) !== undefined);
}

function numberOf(body: string | undefined): number {
  return body === undefined ? Number.NaN : Number(body.replace(/[()\s]|[LU]+$/gi, ''));
}

function defined(macro: string, isFor?: Mode['isFor']): Mode {
  return { name: macro, flags: `-D${macro}`, holds: anyOf(macro), isFor };
}

function toggle(macro: string): Axis {
  return { name: macro, modes: [defined(macro)], isLatched: false };
}

const asksDefault = anyOf('_DEFAULT_SOURCE _BSD_SOURCE _SVID_SOURCE');
const asksGnu = anyOf('_GNU_SOURCE');
const asksXopen = anyOf('_XOPEN_SOURCE');
const asksPosix = anyOf('_POSIX_C_SOURCE _POSIX_SOURCE');
const asksLargeFiles = anyOf('_LARGEFILE64_SOURCE');

const GNU: Mode = { name: 'gnu', flags: '-D_GNU_SOURCE', holds: asksGnu };
const XOPEN: Mode = { name: 'xopen', flags: '-D_XOPEN_SOURCE=700', holds: asksXopen };
const POSIX: Mode = { name: 'posix', flags: '-D_POSIX_C_SOURCE=200809L', holds: asksPosix };
const STRICT: Mode = { name: 'strict', flags: '-std=c11', holds: anyOf('__STRICT_ANSI__') };

function unless(isOverridden: (read: ReadMacro) => boolean, modes: readonly Mode[]): Mode[] {
  return modes.map((mode) => ({ ...mode, holds: (read) => !isOverridden(read) && mode.holds(read) }));
}

const GNU_LEVELS: readonly Mode[] = [
  GNU,
  { name: 'wide', flags: `-D_DEFAULT_SOURCE ${XOPEN.flags}`, holds: (read) => asksDefault(read) && asksXopen(read) },
  { name: 'large', flags: '-D_LARGEFILE64_SOURCE', holds: asksLargeFiles },
  ...unless(asksDefault, [XOPEN, POSIX, STRICT]),
];

const MUSL_LEVELS: readonly Mode[] = [
  {
    name: 'gnu-large',
    flags: '-D_GNU_SOURCE -D_LARGEFILE64_SOURCE',
    holds: (read) => asksGnu(read) && asksLargeFiles(read),
  },
  ...GNU_LEVELS,
];

function level(modes: readonly Mode[], isLatched: boolean = true): Axis {
  return { name: 'level', modes, isLatched };
}

const hasShortLong = ({ scalars }: Abi): boolean => scalars.long[0] < 64;
const hasShortPointers = ({ scalars }: Abi): boolean => scalars.pointer[0] < 64;

const OFFSET_64: Mode = {
  name: 'offset64',
  flags: '-D_FILE_OFFSET_BITS=64',
  holds: (read) => numberOf(read('_FILE_OFFSET_BITS')) === 64,
  isFor: hasShortLong,
};
const TIME_64: Mode = {
  name: 'time64',
  flags: `${OFFSET_64.flags} -D_TIME_BITS=64`,
  holds: (read) => OFFSET_64.holds(read) && numberOf(read('_TIME_BITS')) === 64,
  isFor: hasShortLong,
};
const OFFSET_WIDTH: Axis = { name: 'width', modes: [OFFSET_64], isLatched: true, widens: ['_FILE_OFFSET_BITS'] };

function timeWidth(macros: readonly string[]): Axis {
  return { name: 'time', modes: macros.map((macro) => defined(macro, hasShortPointers)), isLatched: true };
}

/** Each word is a macro, perhaps with the values to try: `NAME` or `NAME=1,2`. */
function settings(words: string): Setting[] {
  return words.split(/\s+/).map((word) => {
    const [macro, values = '1'] = word.split('=');
    return { macro, trials: values.split(',').map((value) => `-D${macro}=${value}`) };
  });
}

const OLDER_LEVELS: readonly Setting[] = [
  {
    macro: '_XOPEN_SOURCE',
    base: XOPEN.flags,
    trials: ['-D_XOPEN_SOURCE=500', '-D_XOPEN_SOURCE=600'],
    holds: (read) => asksXopen(read) && !(numberOf(read('_XOPEN_SOURCE')) >= 700) && !asksGnu(read),
  },
  {
    macro: '_POSIX_C_SOURCE',
    base: POSIX.flags,
    trials: ['-D_POSIX_C_SOURCE=1', '-D_POSIX_C_SOURCE=200112L'],
    holds: (read) =>
      asksPosix(read) && !(numberOf(read('_POSIX_C_SOURCE')) >= 200809) && !anyOf('_GNU_SOURCE _XOPEN_SOURCE')(read),
  },
];

const OF_COMPILER: readonly Setting[] = [
  { macro: '__SIZEOF_WCHAR_T__', trials: ['-fshort-wchar', '-fno-short-wchar'] },
  { macro: '__CHAR_UNSIGNED__', trials: ['-fsigned-char', '-funsigned-char'] },
];

const OF_POSIX: readonly Setting[] = [
  ...OF_COMPILER,
  ...OLDER_LEVELS,
  {
    macro: '__STDC_VERSION__',
    base: '',
    trials: ['-std=gnu99', '-std=gnu2x'],
    holds: (read) => !/^201(?:112|710)L$/.test(read('__STDC_VERSION__') ?? ''),
  },
];

/** Much changed with Vista, and little since. The libraries were read for Windows 10. */
function windowsVersion(macro: string): Setting[] {
  const isOld = (read: ReadMacro): boolean => /^\(?0x0?[45]|_(?:NT4|WIN2K|WINXP|WS03)/i.test(read(macro) ?? '');
  const isNew = (read: ReadMacro): boolean => !/^0x0?A00$|^_WIN32_WINNT_WIN10$/i.test(read(macro) ?? '0xA00');
  return [
    { macro, key: `old ${macro}`, trials: ['-D_WIN32_WINNT=0x0501', ''], holds: isOld },
    { macro, trials: ['-D_WIN32_WINNT=0x0600', '-D_WIN32_WINNT=0x0A00'], holds: isNew },
  ];
}

const OF_WINDOWS: readonly Setting[] = [
  ...settings('FD_SETSIZE=7 NOMINMAX NOGDI NO_STRICT NONAMELESSUNION WIN32_NO_STATUS'),
  ...['_WIN32_WINNT', 'WINVER', 'NTDDI_VERSION'].flatMap(windowsVersion),
  { macro: 'WINAPI_FAMILY', trials: ['-DWINAPI_FAMILY=2', ''] },
]
  .map((setting): Setting => ({ ...setting, header: 'winsock2.h' }))
  .concat({
    // It keeps the first Winsock out of windows.h. Programs define it, and so does the second Winsock.
    macro: '_WINSOCKAPI_',
    trials: ['-D_WINSOCKAPI_'],
    header: 'windows.h',
    spares: /^(?:winsock2|ws2tcpip|mswsock)\.h$/,
    holds: (read) => read('_WINSOCKAPI_', true) !== undefined,
  });

const WINDOWS_AXES = [toggle('WIN32_LEAN_AND_MEAN'), toggle('UNICODE'), toggle('_UNICODE')];

export const CONFIGURATIONS: Readonly<Record<string, Configuration>> = {
  glibc: {
    axes: [
      level(GNU_LEVELS),
      { ...OFFSET_WIDTH, modes: [TIME_64, OFFSET_64], widens: ['_FILE_OFFSET_BITS', '_TIME_BITS'] },
    ],
    settings: [...OF_POSIX, ...settings('_ISOC99_SOURCE _ISOC11_SOURCE _ISOC2X_SOURCE')],
  },
  musl: { axes: [level(MUSL_LEVELS, false)], settings: [...OF_POSIX, ...settings('_ALL_SOURCE')] },
  wasi: { axes: [level(GNU_LEVELS, false)], settings: [...OF_POSIX, ...settings('_ALL_SOURCE')] },
  bionic: { axes: [level([GNU]), OFFSET_WIDTH], settings: [...OF_COMPILER, ...settings('_BSD_SOURCE')] },
  newlib: {
    axes: [level(GNU_LEVELS)],
    settings: [
      ...OF_POSIX,
      ...settings(
        `FD_SETSIZE=7,999 _REENT_SMALL _USE_LONG_TIME_T _WANT_USE_LONG_TIME_T _POSIX_THREADS _POSIX_TIMERS __LARGE64_FILES
        _POSIX_MONOTONIC_CLOCK _UNIX98_THREAD_MUTEX_ATTRIBUTES _POSIX_THREAD_PROCESS_SHARED _POSIX_THREAD_PRIO_PROTECT
        _POSIX_THREAD_PRIORITY_SCHEDULING _POSIX_THREAD_CPUTIME _POSIX_SPORADIC_SERVER _POSIX_REALTIME_SIGNALS
        _POSIX_READER_WRITER_LOCKS _POSIX_BARRIERS _POSIX_SPIN_LOCKS _RETARGETABLE_LOCKING _REENT_GLOBAL_STDIO_STREAMS
        __LINUX_ERRNO_EXTENSIONS__ __TM_GMTOFF=tm_gmtoff __TM_ZONE=tm_zone __BUFSIZ__=7,9 __WINT_MAX__=7,9 _ANSI_SOURCE`,
      ),
      { macro: '__riscv_flen', trials: ['-U__riscv_flen', '-D__riscv_flen=64'] },
    ],
  },
  'avr-libc': {
    axes: [],
    settings: [...OF_COMPILER, ...settings('__AVR_3_BYTE_PC__ __AVR_TINY__')],
  },
  apple: {
    axes: [level(unless(anyOf('_DARWIN_C_SOURCE'), [XOPEN, POSIX]))],
    settings: [
      ...OF_POSIX,
      ...settings('FD_SETSIZE=7,9999 _DARWIN_NO_64_BIT_INODE _ANSI_SOURCE __APPLE_USE_RFC_2292 __APPLE_USE_RFC_3542'),
    ],
  },
  freebsd: {
    axes: [level([XOPEN, POSIX])],
    settings: [...OF_POSIX, ...settings('FD_SETSIZE=7,9999 _ANSI_SOURCE _C99_SOURCE _C11_SOURCE MAXCPU=2,3')],
  },
  mingw: {
    axes: [OFFSET_WIDTH, timeWidth(['_USE_32BIT_TIME_T', '__MINGW_USE_VC2005_COMPAT']), ...WINDOWS_AXES],
    settings: [
      ...OF_WINDOWS,
      ...settings(
        '_UCRT __MSVCRT_VERSION__=0x700,0xE00 NO_OLDNAMES _POSIX _POSIX_C_SOURCE=1,200809L _GNU_SOURCE _USE_MATH_DEFINES',
      ),
    ],
  },
  microsoft: {
    axes: [timeWidth(['_USE_32BIT_TIME_T']), ...WINDOWS_AXES],
    settings: [...OF_WINDOWS, ...settings('_CRT_DECLARE_NONSTDC_NAMES=0,1 _CRT_NO_TIME_T _DEBUG _USE_MATH_DEFINES')],
  },
};

/** The key of a variant in its build. */
export function variantKey(modes: readonly (Mode | undefined)[]): string {
  return modes.flatMap((mode) => mode?.name ?? []).join(' ');
}
