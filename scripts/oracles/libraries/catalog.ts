// Where each library's real headers are, and which of them are read. docs/libraries.md says how to get those that are
// not Debian's.

import { join } from 'node:path';
import * as names from './header-names';

/** Headers that can be included together. Where two batches have a name, the first one's facts serve both. */
export interface Batch {
  headers: readonly string[];
  /** The axes that change what its names mean, and those that change which names a header has. By default, all. */
  factAxes?: readonly string[];
  nameAxes?: readonly string[];
  /** Whether it has parts that a mode hides, or that we leave out. */
  hasExtras?: boolean;
}

export interface Sysroot {
  folders: readonly string[];
  flags?: readonly string[];
  /** Files to put in front, for what a build of the library would have generated. */
  overlay?: Readonly<Record<string, string>>;
  /** Sysroots of one family are taken to agree on which header has which name. */
  family: string;
}

export interface LibrarySource {
  sysrootOf(target: string): Sysroot;
  batches: readonly Batch[];
  /** Whether the real system has more headers than the sysroot. */
  isPartial?: boolean;
  /** How many families the settings are tried on, if not three. */
  triedFamilies?: number;
  /** The headers that have one macro may also have those of these files, by the device or the build of the compiler. */
  perhaps?: { besides: string; files: RegExp };
}

function fetched(...path: string[]): string {
  const root = process.env.SYSROOTS;
  if (root === undefined) throw new Error('set SYSROOTS, as docs/libraries.md says');
  return join(root, ...path);
}

function zig(...folders: string[]): string[] {
  return folders.map((folder) => fetched('zig', folder));
}

/** The value for the first pattern that the target's name starts with. */
function choose(target: string, choices: Readonly<Record<string, string>>): string {
  const choice = Object.entries(choices).find(([pattern]) => new RegExp(`^(?:${pattern})`).test(target));
  return choice?.[1] ?? target.split('-')[0];
}

function prepended(header: string, macro: string): Record<string, string> {
  return { [header]: `#define ${macro}\n#include_next <${header}>\n` };
}

const KERNEL_FOLDERS = {
  aarch64: 'aarch64',
  'arm|thumb': 'arm',
  'i.86|x86': 'x86',
  loongarch: 'loongarch',
  mips: 'mips',
  powerpc: 'powerpc',
  riscv: 'riscv',
  sparc: 'sparc',
};

function zigKernel(target: string): string[] {
  return zig(`${choose(target, KERNEL_FOLDERS)}-linux-any`, 'any-linux-any');
}

function glibc(target: string): Sysroot {
  const family = choose(target, KERNEL_FOLDERS);
  if (family === 'loongarch') {
    const folders = [...zig('loongarch-linux-gnu', 'generic-glibc'), ...zigKernel(target)];
    return { folders, family, overlay: prepended('features.h', '__GLIBC_MINOR__ 36') };
  }
  const triple = choose(target, {
    aarch64: 'aarch64-linux-gnu',
    '(?:arm|thumb).*hf': 'arm-linux-gnueabihf',
    arm: 'arm-linux-gnueabi',
    'i.86': 'i686-linux-gnu',
    'x86_64.*x32': 'x86_64-linux-gnux32',
    x86_64: 'x86_64-linux-gnu',
    m68k: 'm68k-linux-gnu',
    'mips64|mipsisa64': 'mips64-linux-gnuabi64',
    mips: 'mips-linux-gnu',
    powerpc64le: 'powerpc64le-linux-gnu',
    powerpc64: 'powerpc64-linux-gnu',
    powerpc: 'powerpc-linux-gnu',
    riscv: 'riscv64-linux-gnu',
    s390x: 's390x-linux-gnu',
    sparc: 'sparc64-linux-gnu',
  });
  // One set of headers serves all the ABIs of a processor, but for this list of the functions that always fail.
  return { folders: [`/usr/${triple}/include`], family, overlay: { 'gnu/stubs.h': '' } };
}

function musl(target: string): Sysroot {
  const processor = choose(target, {
    aarch64: 'aarch64',
    'arm|thumb': 'arm',
    'i.86': 'x86',
    mips64: 'mips64',
    mips: 'mips',
    powerpc64: 'powerpc64',
    riscv32: 'riscv32',
    riscv64: 'riscv64',
  });
  return { folders: [...zig(`${processor}-linux-musl`, 'generic-musl'), ...zigKernel(target)], family: 'all' };
}

function bionic(target: string): Sysroot {
  const family = choose(target, { ...KERNEL_FOLDERS, aarch64: 'arm64' });
  const folders = ['include', `kernel/uapi/asm-${family}`, 'kernel/uapi', 'kernel/android/uapi'];
  return { folders: folders.map((folder) => fetched('bionic/libc', folder)), family };
}

function freebsd(target: string): Sysroot {
  const family = choose(target, { arm: 'arm', 'i.86': 'x86', powerpc: 'powerpc64', riscv: 'riscv64' });
  return {
    folders: zig(`${family}-freebsd-${family === 'arm' ? 'eabihf' : 'none'}`, 'generic-freebsd'),
    family,
    overlay: {
      ...prepended('sys/param.h', '__FreeBSD_version 1500000'),
      ...prepended('osreldate.h', '__FreeBSD_version 1500000'),
    },
  };
}

function wasi(target: string): Sysroot {
  if (!/p2|threads/.test(target)) return { folders: ['/usr/include/wasm32-wasi'], family: 'first' };
  const flags = target.endsWith('p2') ? ['-D__wasilibc_use_wasip2'] : [];
  return { folders: zig('wasm-wasi-musl', 'generic-musl'), flags, family: 'later' };
}

function mingw(target: string): Sysroot {
  // The toolchains that are built on Clang use Microsoft's newer runtime.
  const flags = /gnullvm|^aarch64/.test(target) ? ['-D__MSVCRT_VERSION__=0xE00'] : [];
  return { folders: ['/usr/share/mingw-w64/include'], flags, family: target.startsWith('x86_64') ? 'x64' : 'other' };
}

function microsoft(): Sysroot {
  const folders = ['msvc', 'winsdk/ucrt', 'winsdk/shared', 'winsdk/um'].map((folder) => fetched('microsoft', folder));
  // Clang's own stddef.h would hide the one that cl uses.
  return { folders, family: 'all', overlay: { 'stddef.h': `#include "${folders[1]}/stddef.h"\n` } };
}

const UNIX = [...names.ISO, ...names.POSIX];

const LINUX_BATCHES: readonly Batch[] = [
  { headers: [...UNIX, ...names.LINUX, ...names.ANDROID], nameAxes: ['level'] },
  { headers: names.LINUX_LIMITS, factAxes: [], nameAxes: [] },
];

const ELF: Batch = { headers: ['elf.h'], factAxes: [], nameAxes: [] };

const SDK_AXES = { factAxes: ['UNICODE'], nameAxes: ['WIN32_LEAN_AND_MEAN'], hasExtras: true };

const WINDOWS_BATCHES: readonly Batch[] = [
  { headers: [...names.WINDOWS_RUNTIME, ...UNIX], factAxes: ['width', 'time'], nameAxes: [] },
  { headers: names.WINDOWS, ...SDK_AXES },
  { headers: names.WINSOCK_2, ...SDK_AXES },
  { headers: ['tchar.h'], factAxes: ['_UNICODE'], nameAxes: ['_UNICODE'] },
];

export const SOURCES: Readonly<Record<string, LibrarySource>> = {
  glibc: { sysrootOf: glibc, batches: LINUX_BATCHES },
  musl: { sysrootOf: musl, batches: LINUX_BATCHES },
  bionic: { sysrootOf: bionic, batches: LINUX_BATCHES },
  newlib: {
    sysrootOf: (target) => ({ folders: ['/usr/include/newlib'], family: choose(target, KERNEL_FOLDERS) }),
    batches: [{ headers: UNIX }, ELF],
    perhaps: { besides: 'INT_MAX', files: /^(?:sys\/sys)?limits\.h$/ },
  },
  'avr-libc': {
    sysrootOf: () => ({ folders: ['/usr/lib/avr/include'], family: 'all' }),
    batches: [{ headers: [...UNIX, ...names.AVR] }],
    perhaps: { besides: '_AVR_IO_H_', files: /^avr\/(?:io\w+|portpins|common|fuse|lock)\.h$/ },
  },
  mingw: { sysrootOf: mingw, batches: WINDOWS_BATCHES, triedFamilies: 1 },
  microsoft: { sysrootOf: microsoft, batches: WINDOWS_BATCHES, triedFamilies: 1 },
  apple: {
    sysrootOf: (target) => ({ folders: zig('any-darwin-any'), family: target.startsWith('x86') ? 'x86' : 'arm' }),
    batches: [{ headers: [...UNIX, ...names.BSD, ...names.APPLE] }],
    isPartial: true,
  },
  freebsd: { sysrootOf: freebsd, batches: [{ headers: [...UNIX, ...names.BSD] }, ELF] },
  wasi: { sysrootOf: wasi, batches: [{ headers: UNIX }] },
};
