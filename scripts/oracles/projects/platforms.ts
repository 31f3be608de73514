// The targets that projects are tried on, each with its real compiler and C library.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Compiler } from '../../../src';

export type PlatformName = 'glibc64' | 'glibc32' | 'newlib' | 'mingw' | 'apple';

export interface Platform {
  name: PlatformName;
  target: string;
  compiler: Compiler;
  /** It finds the compiler's headers and the C library's, and no others. */
  cc: string[];
  libraryFolders: string[];
}

const GCC_TARGETS = {
  glibc64: 'aarch64-linux-gnu',
  glibc32: 'arm-linux-gnueabihf',
  newlib: 'arm-none-eabi',
  mingw: 'x86_64-w64-mingw32',
};

export const PLATFORM_NAMES = [...Object.keys(GCC_TARGETS), 'apple'] as PlatformName[];

function gccPlatform(name: keyof typeof GCC_TARGETS): Platform {
  const target = GCC_TARGETS[name];
  const { stderr } = spawnSync(`${target}-gcc`, ['-E', '-v', '-xc', '-'], { input: '', encoding: 'utf8' });
  // Debian's cross compilers also search this machine's own folders, where every installed project is.
  const folders = Array.from(stderr?.matchAll(/^ (\/\S+)$/gm) ?? [], ([, folder]) => resolve(folder)).filter(
    (folder) => !/^\/usr\/(?:local\/)?include\b/.test(folder),
  );
  const libraryFolders = folders.filter((folder) => !/\/gcc(?:-cross)?\//.test(folder));
  if (libraryFolders.length === 0) throw new Error(`${name} needs ${target}-gcc and its C library`);
  const cc = [`${target}-gcc`, '-nostdinc', ...folders.flatMap((folder) => ['-isystem', folder])];
  return { name, target, compiler: 'gcc', cc, libraryFolders };
}

function applePlatform(): Platform {
  const folder = join(process.env.SYSROOTS ?? '$SYSROOTS', 'zig/any-darwin-any');
  if (!existsSync(folder)) throw new Error(`apple needs the headers that come with Zig, in ${folder}`);
  const cc = ['clang-22', '--target=arm64-apple-macos13', '-nostdlibinc', '-isystem', folder];
  return { name: 'apple', target: 'arm64-apple-macos13', compiler: 'clang', cc, libraryFolders: [folder] };
}

export function findPlatform(name: PlatformName): Platform {
  return name === 'apple' ? applePlatform() : gccPlatform(name);
}
