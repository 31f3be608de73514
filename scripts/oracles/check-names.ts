// Holds the triples that we interpret against Clang, which reads the same spellings by its own rules. It compares the
// macros that tell the processor, the data model, the system and its version.

import { targetNames } from '../../src/targets/catalog';
import { interpretName } from '../../src/targets/names';
import { preprocess } from './macros';

const { layout }: typeof import('../../src') = require('../../dist/node/index.js');

const words = (text: string): string[] => text.trim().split(/\s+/);

const ARCHITECTURES =
  words(`x86_64 amd64 i386 i486 i586 i686 aarch64 arm64 arm64e arm64_32 arm armv5tel armv6l armv6hl armv7 armv7a
  armv7l armv7hl armv8l thumbv7a armv6m armv7m armv7em armv8m.base armv8m.main thumbv8.1m.main ppc ppc64 ppc64le s390x riscv32
  riscv64 mips mipsel mips64el loongarch64 sparc64 sparcv9 wasm32`);

const SYSTEMS =
  words(`unknown-linux suse-linux poky-linux-gnueabi none-linux-gnueabihf buildroot-linux-gnu alpine-linux-musl
  alpine-linux-musleabihf unknown-linux-gnuabi64 none-linux-android24 linux-androideabi21 apple-macos10.9.5 apple-macos10.16
  apple-macosx13.2.1 apple-macos16 apple-darwin13.4.0 apple-darwin19.6.0 apple-darwin23.1.0 apple-darwin25.0.0 apple-ios9.3 apple-ios19
  apple-ios17.0-simulator apple-ios14.2-macabi apple-tvos16 apple-tvos16-simulator apple-watchos9.1 apple-watchos12 apple-xros2.1
  apple-xros3-simulator pc-windows-msvc19.38.33130 pc-windows unknown-windows-gnu pc-mingw32 pc-cygwin portbld-freebsd14.1
  unknown-openbsd7.4 unknown-netbsd10.0 unknown-netbsd10.0-eabihf unknown-dragonfly6.4 pc-solaris2.11 ibm-aix7.2.0.0 ibm-aix7.3
  unknown-wasi unknown-wasip1 unknown-none-eabi unknown-none-eabihf zephyr-eabi zephyr-elf none-elf`);

const MACROS =
  words(`__SIZEOF_LONG__ __SIZEOF_POINTER__ __SIZEOF_LONG_DOUBLE__ __SIZEOF_WCHAR_T__ __BYTE_ORDER__ __CHAR_UNSIGNED__
  __x86_64__ __i386__ __aarch64__ __arm__ __ARM_ARCH_ISA_ARM __riscv __powerpc__ __mips__ __linux__ _WIN32 __MINGW32__ __CYGWIN__ __APPLE__
  __APPLE_EMBEDDED_SIMULATOR__ __ANDROID__ __ANDROID_API__ __FreeBSD__ __FreeBSD_cc_version __NetBSD__ __OpenBSD__ __wasi__ _MSC_VER
  _MSC_FULL_VER _AIX61 _AIX72 _AIX73 __ENVIRONMENT_OS_VERSION_MIN_REQUIRED__ __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__
  __ENVIRONMENT_IPHONE_OS_VERSION_MIN_REQUIRED__ __ENVIRONMENT_TV_OS_VERSION_MIN_REQUIRED__ __ENVIRONMENT_WATCH_OS_VERSION_MIN_REQUIRED__`);

const SOURCE = MACROS.map((macro) => `#ifdef ${macro}\nenum { is${macro} = ${macro} };\n#endif\n`).join('');

function valuesOf(source: string, target: string): string[] {
  const { constants } = layout(source, { lang: 'c', target, compiler: 'clang' });
  return constants.map(({ name, value }) => `${name.slice(2)}=${value}`);
}

let [compared, refused, differing] = [0, 0, 0];
for (const name of ARCHITECTURES.flatMap((architecture) => SYSTEMS.map((system) => `${architecture}-${system}`))) {
  if (targetNames().includes(name) || interpretName(name) === undefined) continue;
  let expanded: string;
  try {
    expanded = preprocess(['clang-22', `--target=${name}`], SOURCE);
  } catch {
    refused++;
    continue;
  }
  const [clangs, ours] = [valuesOf(expanded, name), valuesOf(SOURCE, name)];
  const only = (these: string[], those: string[]): string => these.filter((each) => !those.includes(each)).join(' ');
  compared++;
  if (clangs.join() === ours.join()) continue;
  differing++;
  console.log(`${name}: Clang has [${only(clangs, ours)}], and we have [${only(ours, clangs)}]`);
}
console.log(`${compared} names compared, ${differing} differ; Clang refuses ${refused} more`);
if (differing > 0) process.exitCode = 1;
