// Respells the flags of cl and clang-cl as GCC's. Those that have no bearing on types or macros are left out.

import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import { sourceBytes } from '../../base/source/decode';
import { FileReader, fileProblem } from '../files';
import { pathIn, splitWindowsWords } from './entry';

/** The value follows in the same word, or is the next one. */
const WITH_VALUE: Readonly<Record<string, string>> = {
  D: '-D',
  U: '-U',
  I: '-I',
  FI: '-include',
  'external:I': '-isystem',
  imsvc: '-isystem',
  Xclang: '-Xclang',
  target: '-target',
};

const SWITCHES: Readonly<Record<string, string>> = {
  J: '-funsigned-char -D_CHAR_UNSIGNED',
  u: '-undef',
  X: '-nostdlibinc',
  Zp: '-fpack-struct=1',
  MD: '-D_DLL',
  MDd: '-D_DLL -D_DEBUG',
  MTd: '-D_DEBUG',
  LDd: '-D_DEBUG',
  'std:c11': '-std=c11',
  'std:c17': '-std=c17',
  'std:clatest': '-std=c23',
  'std:c++14': '-std=c++14',
  'std:c++17': '-std=c++17',
  'std:c++20': '-std=c++20',
  'std:c++latest': '-std=c++23',
  'GR-': '-fno-rtti',
  vmg: '-fms-memptr-rep=virtual',
  vd0: '-Xclang -vtordisp-mode=0',
  vd2: '-Xclang -vtordisp-mode=2',
  'arch:AVX': '-mavx',
  'arch:AVX2': '-mavx2',
  'arch:AVX512': '-mavx512f -mavx512cd -mavx512bw -mavx512dq -mavx512vl',
};

/** What clang-cl takes in Clang's own spelling. */
const CLANGS = /^(?:--target=|-m(?:32|64)$|-m(?:arch|cpu)=|-fms-compatibility-version=)/;

export function fromClFlags(given: readonly string[], directory: string): string[] {
  const words = given.flatMap((word) => (/^@./.test(word) ? responseWords(pathIn(directory, word.slice(1))) : word));
  const flags: string[] = [];
  for (let at = 0; at < words.length && !/^(?:--|[-/]link)$/.test(words[at]); at++) {
    const word = words[at];
    // A source file's path can look like a flag: /Users/me/a.c.
    if (!/^[-/]/.test(word) || /^\/\w+\/.*\.(?:c|cc|cpp|cxx)$/.test(word)) continue;
    const option = word.slice(1);
    const name = Object.keys(WITH_VALUE).find((each) => option.startsWith(each));
    if (Object.hasOwn(SWITCHES, option)) flags.push(...SWITCHES[option].split(' '));
    else if (/^Zp\d+$/.test(option)) flags.push(`-fpack-struct=${option.slice(2)}`);
    else if (option.startsWith('clang:')) flags.push(option.slice('clang:'.length));
    else if (CLANGS.test(word)) flags.push(word);
    else if (name !== undefined) {
      const value = option.slice(name.length) || (words[++at] ?? '');
      flags.push(WITH_VALUE[name], name === 'D' ? value.replace(/^(\w+)#/, '$1=') : value);
    }
  }
  return flags;
}

function responseWords(path: string): string[] {
  let words: string[];
  try {
    words = splitWindowsWords(new TextDecoder().decode(sourceBytes(new FileReader().readPath(path), path)));
  } catch (error) {
    throw new LayoutError(fileProblem(error, 'read', path));
  }
  if (!words.some((word) => /^@./.test(word))) return words;
  throw new LayoutError(
    errorAt(startOf(path), { code: 'cannot-read', message: "cl's response files cannot name others" }),
  );
}
