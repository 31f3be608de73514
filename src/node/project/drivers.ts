// What the name of a compiler's program says about it. The program is never run.

import type { Compiler } from '../../base/options';
import { hostTargetName } from '../../targets/host';
import { statIfAny } from '../identity';
import { realPath } from '../names';

export interface Driver {
  /** A name as people type it, or undefined if the program's name gives none. */
  target: string | undefined;
  compiler: Compiler | undefined;
  takesClFlags: boolean;
}

const PROGRAM =
  /^(?:([\w.-]+?)-)??(clang-cl|cl|gcc|g\+\+|cc|c\+\+|(?:arm)?clang(?:\+\+)?|emcc|em\+\+|icx|icpx)(?:-?\d[\d.]*)?(?:-posix|-win32)?(\.exe|\.cmd|\.bat)?$/;
/** Microsoft keeps each cl.exe in a folder that is named after its target. */
const CL_FOLDER = /(?:^|[/_])(x86|x64|amd64|arm64|arm)\/[^/]*$/;

/** Undefined if the word is not a compiler that we know. */
export function driverOf(program: string, previousWord: string | undefined): Driver | undefined {
  const path = program.replaceAll('\\', '/').toLowerCase();
  const [, prefix, kind, windowsSuffix] = PROGRAM.exec(path.slice(path.lastIndexOf('/') + 1)) ?? [];
  if (kind === undefined || /^-|=/.test(path)) return undefined;
  if (kind === 'cl' || kind === 'clang-cl') {
    const architecture = (kind === 'cl' && CL_FOLDER.exec(path)?.[1]) || 'x64';
    return { target: `${architecture}-windows-msvc`, compiler: kind === 'cl' ? 'msvc' : 'clang', takesClFlags: true };
  }
  const compiler = compilerOf(kind, program, previousWord);
  const target = kind.startsWith('em')
    ? 'emscripten'
    : prefix !== undefined
      ? prefixTarget(prefix)
      : windowsSuffix === undefined
        ? hostTargetName()
        : windowsTarget(path, compiler);
  return { target: kind === 'armclang' ? undefined : target, compiler, takesClFlags: false };
}

function compilerOf(kind: string, program: string, previousWord: string | undefined): Compiler | undefined {
  if (kind.startsWith('g')) return 'gcc';
  if (!/^c[c+]/.test(kind) || /(?:^|[\\/])zig(?:\.exe)?$/.test(previousWord ?? '')) return 'clang';
  // `cc` is usually a link to the real one.
  const real = program.includes('/') && statIfAny(program) ? realPath(program) : '';
  return /clang[^/]*$/.test(real) ? 'clang' : /g(?:cc|\+\+)[^/]*$/.test(real) ? 'gcc' : undefined;
}

function prefixTarget(prefix: string): string | undefined {
  return prefix === 'musl' ? hostTargetName()?.replace('-linux-gnu', '-linux-musl') : prefix;
}

/** A plain gcc.exe is MinGW's, and a plain clang.exe imitates MSVC unless it is MinGW's too. */
function windowsTarget(path: string, compiler: Compiler | undefined): string {
  if (path.includes('/cygwin')) return 'cygwin';
  const architecture = /\/(?:mingw32|clang32|mingw)\//.test(path)
    ? 'i686'
    : path.includes('/clangarm64/')
      ? 'aarch64'
      : 'x86_64';
  return compiler === 'clang' && !/msys|mingw/.test(path) ? 'x86_64-pc-windows-msvc' : `${architecture}-w64-mingw32`;
}

/** Apple's compiler has its target in its flags: `-arch`, and the SDK. */
export function appleTarget(words: readonly string[]): string | undefined {
  const at = words.indexOf('-arch');
  if (at < 0) return undefined;
  const [, sdk = 'MacOS', kind] = /\/(iPhone|AppleTV|Watch|XR)(OS|Simulator)[\d.]*\.sdk/.exec(words.join(' ')) ?? [];
  const system = { iPhone: 'ios', AppleTV: 'tvos', Watch: 'watchos', XR: 'xros' }[sdk] ?? 'macos';
  return `${words[at + 1]}-apple-${system}${kind === 'Simulator' ? '-simulator' : ''}`;
}
