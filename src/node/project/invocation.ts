// Takes an entry's command apart into a target, a compiler and flags that mean the same from any folder.

import { problem } from '../../base/diagnostics/catalog';
import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { Compiler } from '../../base/options';
import { flagProblems } from '../../targets/compiler-flags/problems';
import { flagAt } from '../../targets/compiler-flags/words';
import { statIfAny } from '../identity';
import { expandResponseFiles } from '../response-files';
import { fromClFlags } from './cl-flags';
import { appleTarget, driverOf } from './drivers';
import { type Entry, pathIn, wordsOf } from './entry';

export interface Invocation {
  program: string;
  /** From the flags or the program's name. It need not be one that we know. */
  target: string | undefined;
  compiler: Compiler | undefined;
  flags: string[];
  warnings: Problem[];
}

const SHELL_OPERATOR = /^(?:&&|\|\|?|;|\d?>.*)$/;
const SHELL_EXPANSION = /^(?:-[IF])?(?:`|\$[({]?(?!SYSROOT)\w)/;
const TAKES_FOLDER = /^(?:-[IF]|-i(?:quote|system|dirafter|framework|sysroot|prefix)|--sysroot|--include-directory)$/;
/** Looked for in the command's folder first, and then like any include. */
const TAKES_INCLUDE = /^--?(?:include|imacros)$/;
/** About the one file or its output. They would only keep two files' flags from being seen to be the same. */
const LEFT_OUT = /^(?:-[cox]$|-M|-fmodule|-fdeps-|-frandom-seed|-Wp,-MM?D,[^,]*$|--?serialize-diagnostics|-index-)/;

export function readInvocation(entry: Entry): Invocation {
  const all = wordsOf(entry);
  const start = Math.max(
    0,
    all.findIndex((word, index) => driverOf(word, all[index - 1]) !== undefined),
  );
  // Whatever comes before the compiler launches it, as ccache does, or is a `cd`.
  const cd = all.slice(0, start).lastIndexOf('cd');
  const directory = cd < 0 ? entry.directory : pathIn(entry.directory, all[cd + 1]);
  const driver = driverOf(all[start], all[start - 1]);
  const end = all.findIndex((word, index) => index > start && SHELL_OPERATOR.test(word));
  // CMake writes a map of C++ modules only as it builds.
  const given = all.slice(start + 1, end < 0 ? undefined : end).filter((word) => !/^@.*\.modmap$/.test(word));
  const words = driver?.takesClFlags
    ? fromClFlags(given, directory)
    : expandResponseFiles(given, (name) => pathIn(directory, name));

  const target = appleTarget(words) ?? driver?.target;
  const invocation: Invocation = { program: all[start], target, compiler: driver?.compiler, flags: [], warnings: [] };
  addFlags(invocation, words, directory);
  return invocation;
}

function addFlags(invocation: Invocation, words: readonly string[], directory: string): void {
  const { flags, warnings } = invocation;
  for (let at = 0; at < words.length; ) {
    const word = words[at];
    const flag = flagAt(words, at);
    const written = words.slice(at, at + (flag?.length ?? 1));
    at += flag?.length ?? 1;
    if (SHELL_EXPANSION.test(word))
      warnings.push(
        problem('unfollowed-flag', `${quote(word)} is for a shell, and none is run, so flags may be missing`),
      );
    else if (flag === undefined) {
      if (/^-./.test(word) && word !== '--') warnings.push(flagProblems.unknown(word));
    } else if (/^--?target$/.test(flag.name)) invocation.target = flag.value;
    else if (flag.value !== undefined && (TAKES_FOLDER.test(flag.name) || TAKES_INCLUDE.test(flag.name)))
      flags.push(flag.name, located(flag.name, flag.value, directory));
    // A C header that a C++ file includes is still read as C.
    else if (/^--?std=\w+\+\+/.test(written.join('='))) flags.push(...written, '-x', 'none');
    else if (!LEFT_OUT.test(flag.name) && !LEFT_OUT.test(written.join('='))) flags.push(...written);
  }
}

function located(flag: string, value: string, directory: string): string {
  if (/^(?:$|-$|=|\$SYSROOT)/.test(value)) return value;
  const path = pathIn(directory, value);
  return TAKES_FOLDER.test(flag) || statIfAny(path)?.isFile() ? path : value;
}
