// `--cc`: asks an installed GCC or Clang for its target, its macros and its include folders, and hands them on as flags.

import toolchains from '../../../targets/compilers.json';
import { quote } from '../../base/diagnostics/escape';
import type { Compiler, TargetOptions } from '../../base/options';
import { flagAt } from '../../targets/compiler-flags/words';
import { splitSpec } from '../../targets/named';
import { type Interpretation, interpretName } from '../../targets/names';
import { resolveTarget } from '../../targets/resolve';
import { CompilerError, compile, splitCommand } from '../compiler';
import { abiFlags, compilerNumbers, type Facts, siblingFlags } from './abi-facts';

/**
 * The flags that the compiler is asked with: those that can change its macros, its folders or its sizes. A list of
 * what is allowed, since some come from a database, and other flags load plug-ins, run programs or write files.
 */
const ASKED_WITH = new RegExp(
  `^(?:${[
    '-m(?!llvm|odule).+|-O.*|--?std(?:=[^+]+)?|--?ansi|-pthread|-E[BL]|-undef|-arch|--?target',
    '--sysroot|-isysroot|-nostdinc|-nostdlibinc|-nobuiltininc|--?specs=(?:nano|picolibc)\\.specs',
    '-f(?:no-)?(?:short-(?:enums|wchar)|(?:un)?signed-char|pack-struct(?:=\\d+)?|ms-[\\w=.-]+|gnuc-version=[\\d.]+)',
    '-f(?:no-)?(?:pi[ce]|PI[CE]|freestanding|hosted|openmp|fast-math|blocks|exceptions|gnu89-inline|stack-protector[\\w-]*)',
    '-f(?:no-)?(?:sanitize|cf-protection)(?:=[\\w,-]+)?',
  ].join('|')})$`,
);
/** We follow these ourselves, so the compiler's answer must not hold them already. */
const OURS = /^(?:-[DUIF]|-i(?:nclude|macros|quote|system|dirafter|framework)|--?std(?:lib)?=.*\+\+.*)$/;
/** The compiler's answer has all that these do. */
const ANSWERED = /^--?(?:specs=(?:nano|picolibc)\.specs|target)$/;
const STANDARDS = { 199901: '99', 201112: '11', 201710: '17', 202000: '23' };

interface Answer {
  triple: string;
  compiler: Compiler;
  /** By name, each with its parameters and body as `-D` takes them. */
  macros: Map<string, string>;
  folderFlags: string[];
}

export interface Asked {
  /** With the compiler's target unless one was named, and with flags that make us read as it does. */
  options: TargetOptions;
  /** The flags that it acts as if it had been given. */
  defaults: string[];
}

export async function askCompiler(cc: string, options: TargetOptions): Promise<Asked> {
  const typed = splitCommand(cc);
  if (typed.length === 0) throw new CompilerError('--cc names no compiler');
  const [name, suffix] = options.target === undefined ? [] : splitSpec(options.target);
  const meant = name === undefined ? undefined : interpretName(name);
  const command = await commandFor(typed, options, meant);
  const [{ triple, compiler, macros, folderFlags }, numbers] = await Promise.all([
    ask(command),
    compilerNumbers(command),
  ]);

  const wanted = suffix ?? options.compiler ?? compiler;
  if (wanted !== compiler) throw new CompilerError(`${quote(cc)} is ${compiler}, not ${wanted}`);
  if (name === undefined && interpretName(triple) === undefined)
    throw new CompilerError(
      `${quote(cc)} compiles for the unknown target ${quote(triple)}; --target can name one like it`,
    );
  if (numbers === undefined)
    throw new CompilerError(`${quote(cc)} cannot compile a file, so its sizes cannot be checked`);

  const target = { ...options, target: name ?? triple, compiler };
  const given = [...keepFlags(typed, (flag) => OURS.test(flag) || ASKED_WITH.test(flag)), ...(options.flags ?? [])];
  const own = keepFlags(
    given,
    (flag) => !ANSWERED.test(flag) && !isUnknownProcessor(flag, { ...target, flags: given }),
  );
  const switched = { ...target, flags: keepFlags(own, (flag) => /^-[fmE]|^-arch$/.test(flag)) };
  const facts: Facts = {
    numbers,
    byteOrder: macros.get('__BYTE_ORDER__')?.endsWith('BIG_ENDIAN__') ? 'big' : 'little',
  };
  const start = name === undefined ? siblingFlags(switched, facts) : [];
  const defaults = abiFlags(switched, facts, start, `${quote(cc)}, for ${triple},`);

  for (const [macro, body] of Object.entries(meant?.macros ?? {})) macros.set(macro, `${macro}=${body}`);
  const defines = Array.from(macros.values(), (text) => `-D${text}`);
  const flags = [...standardFlag(macros), '-undef', ...defines, ...own, ...defaults, '-nostdinc', ...folderFlags];
  return { options: { ...target, flags }, defaults };
}

async function commandFor(
  typed: readonly string[],
  options: TargetOptions,
  meant: Interpretation | undefined,
): Promise<string[]> {
  const [, program] = partition(typed, (flag) => OURS.test(flag));
  const flags = [
    ...(meant?.flags ?? []),
    ...keepFlags(options.flags ?? [], (flag) => ASKED_WITH.test(flag)),
    ...optionFlags(options),
  ];
  // One Clang serves every target, so it is told which.
  const clangWords = toolchains.targets.find(({ names }) => names.includes(meant?.name ?? ''))?.clang;
  const isTold = [...program, ...flags].some((word) => /^--?target\b/.test(word));
  const needsTarget = clangWords !== undefined && !isTold && (await ask(program)).compiler === 'clang';
  return [...program, ...(needsTarget ? splitCommand(clangWords) : []), ...flags];
}

/** We would warn that its macros are missing, and the compiler has given them. */
function isUnknownProcessor(flag: string, options: TargetOptions): boolean {
  if (!/^-m(?:cpu|arch|fpu|mcu)=/.test(flag)) return false;
  return resolveTarget(options).flags?.warnings.some(({ message }) => message.includes(quote(flag))) === true;
}

/** The words of the flags whose names pass the test. */
function keepFlags(words: readonly string[], keeps: (name: string) => boolean): string[] {
  return partition(words, keeps)[0];
}

function partition(words: readonly string[], keeps: (name: string) => boolean): [kept: string[], rest: string[]] {
  const parts: [string[], string[]] = [[], []];
  for (let at = 0; at < words.length; ) {
    const flag = flagAt(words, at);
    const length = flag?.length ?? 1;
    parts[flag !== undefined && keeps(flag.name) ? 0 : 1].push(...words.slice(at, at + length));
    at += length;
  }
  return parts;
}

function optionFlags({ shortEnums, msBitfields, pack }: TargetOptions): string[] {
  return [
    ...(shortEnums === undefined ? [] : [shortEnums ? '-fshort-enums' : '-fno-short-enums']),
    ...(msBitfields === undefined ? [] : [msBitfields ? '-mms-bitfields' : '-mno-ms-bitfields']),
    ...(pack === undefined ? [] : [`-fpack-struct=${pack}`]),
  ];
}

async function ask(command: readonly string[]): Promise<Answer> {
  const { output, messages } = await compile([...command, '-E', '-dM', '-v', '-x', 'c'], '');
  const triple = /^Target: (\S+)/m.exec(messages)?.[1];
  const folders = /^#include <\.\.\.> search starts here:\r?\n(.*?)^End of search list/ms.exec(messages)?.[1] ?? '';
  if (output === undefined || triple === undefined) {
    const reason = /^.*\berror\b.*/m.exec(messages)?.[0] ?? 'it does not answer as GCC and Clang do';
    throw new CompilerError(`cannot ask ${quote(command.join(' '))}: ${reason}`);
  }
  // An old GCC lists `__has_include` as a macro, and we have our own.
  const lines = output.toString().matchAll(/^#define (?!__has_include)(\w+)(\([^)]*\))? ?(.*?)\r?$/gm);
  const macros = new Map(
    Array.from(lines, ([, name, parameters = '', body]) => [name, `${name}${parameters}=${body}`]),
  );
  const folderFlags = Array.from(
    folders.matchAll(/^ (.*?)( \(framework directory\))?\r?$/gm),
    ([, path, isFramework]) => [isFramework ? '-iframework' : '-isystem', path],
  ).flat();
  return { triple, compiler: macros.has('__clang__') ? 'clang' : 'gcc', macros, folderFlags };
}

/** The compiler's default standard decides which words are keywords. */
function standardFlag(macros: ReadonlyMap<string, string>): string[] {
  const version = Number(/=(\d+)/.exec(macros.get('__STDC_VERSION__') ?? '')?.[1] ?? 0);
  const year = Object.entries(STANDARDS).findLast(([least]) => version >= Number(least))?.[1] ?? '89';
  return [`-std=${macros.has('__STRICT_ANSI__') ? 'c' : 'gnu'}${year}`];
}
