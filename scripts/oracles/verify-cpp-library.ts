// Compares the stand-ins for the standard library with the real libraries, wherever those are installed.
//
//   [SYSROOTS=DIR] tsx scripts/oracles/verify-cpp-library.ts [PATTERN OF TARGETS]

import * as library from '../../src';
import { librarySamples } from './cpp/library-samples';
import { microsoftLibraryFlags } from './cpp/microsoft-library';
import { mapInParallel } from './toolchains';

type Case = [target: string, cc: string[], flags: string[], hasThreads: boolean];

const DEBIAN_TRIPLES =
  `x86_64-linux-gnu i686-linux-gnu arm-linux-gnueabihf arm-linux-gnueabi aarch64-linux-gnu s390x-linux-gnu
  powerpc-linux-gnu powerpc64le-linux-gnu riscv64-linux-gnu m68k-linux-gnu mips-linux-gnu sparc64-linux-gnu`.split(
    /\s+/,
  );
const LIBCXX = ['-nostdinc++', '-isystem', '/usr/lib/llvm-22/include/c++/v1'];

const cases: Case[] = [
  ...DEBIAN_TRIPLES.flatMap((triple): Case[] => [
    [`${triple}:gcc`, [`${triple}-g++`], [], true],
    [`${triple}:clang`, ['clang-22', `--target=${triple}`], [], true],
  ]),
  // libc++ does not compile for the m68k.
  ...DEBIAN_TRIPLES.filter((triple) => !triple.startsWith('m68k')).map(
    (triple): Case => [`${triple}:clang`, ['clang-22', `--target=${triple}`, ...LIBCXX], ['-stdlib=libc++'], true],
  ),
  ['x86_64-linux-gnu:gcc', ['g++'], ['-D_GLIBCXX_USE_CXX11_ABI=0'], true],
  ['arm-none-eabi:gcc', ['arm-none-eabi-g++'], [], false],
  ['x86_64-pc-windows-gnu:gcc', ['x86_64-w64-mingw32-g++'], [], false],
  ['i686-pc-windows-gnu:gcc', ['i686-w64-mingw32-g++'], [], false],
  ['wasm32-wasi', ['clang-22', '--target=wasm32-wasi'], [], false],
  ...(process.env.SYSROOTS === undefined ? [] : ['x86_64', 'i686', 'aarch64']).flatMap((processor) =>
    [[], ['-D_DEBUG']].map((flags): Case => {
      const target = `${processor}-pc-windows-msvc`;
      return [`${target}:clang`, ['clang-22', `--target=${target}`, ...microsoftLibraryFlags()], flags, true];
    }),
  ),
];

const wanted = new RegExp(process.argv[2] ?? '');
mapInParallel(
  cases.filter(([target]) => wanted.test(target)),
  async ([target, cc, flags, hasThreads]) => {
    const { source, types } = librarySamples(hasThreads);
    const typesOf = (names: readonly string[]): string =>
      [...new Set(names.map((name) => types[Number(/S(\d+)/.exec(name)?.[1])]))].join(' ');
    const lost: string[] = [];
    const onDiagnostic = ({ types: names = [] }: library.Diagnostic): unknown => lost.push(...names);
    const label = `${target} ${flags.join(' ')}`;
    try {
      const {
        agreed,
        mismatches: all,
        refused,
      } = await library.verify(source, {
        target,
        cc,
        lang: 'c++',
        flags: ['-std=c++20', ...flags],
        onDiagnostic,
      });
      // One that we have put in doubt may differ.
      const mismatches = all.filter(({ name }) => !lost.includes(name));
      console.log(
        `${label}: ${agreed} agree, ${mismatches.length} differ, ${typesOf(refused.map(({ name }) => name)) || 'none'} fail to compile; we refuse ${typesOf(lost) || 'none'}`,
      );
      for (const { name } of mismatches) console.log(`  ${name} ${typesOf([name])}`);
      if (mismatches.length > 0) process.exitCode = 1;
    } catch (error) {
      console.log(`${label}: ${error}`);
      process.exitCode = 1;
    }
  },
);
