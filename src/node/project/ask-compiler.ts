// `--cc`: asks an installed GCC or Clang for its target, its macros and its include folders, and hands them on as flags.

import toolchains from '../../../targets/compilers.json';
import { quote } from '../../diagnostics/escape';
import { CompilerError, compile, splitCommand } from '../../fuzz/compiler';
import type { TargetOptions } from '../../options';
import type { Compiler } from '../../targets/abi';
import { flagAt } from '../../targets/compiler-flags/words';
import { interpretName } from '../../targets/names/index';
import { splitSpec } from '../../targets/resolve';
import { abiFlags, compilerFacts } from './abi-facts';

/**
 * The flags that the compiler is asked with: those that can change its macros, its folders or its sizes. A list of
 * what is allowed, since some come from a database, and other flags load plug-ins, run programs or write files.
 */
const ASKED_WITH = new RegExp(
  `^(?:${[
    '-m(?!llvm|odule).+|-O.*|--?std(?:=.+)?|--?ansi|-pthread|-E[BL]|-undef|-arch|--?target',
    '--sysroot|-isysroot|-nostdinc|-nostdlibinc|-nobuiltininc|--?specs=(?:nano|picolibc)\\.specs',
    '-f(?:no-)?(?:short-(?:enums|wchar)|(?:un)?signed-char|pack-struct(?:=\\d+)?|ms-[\\w=.-]+|gnuc-version=[\\d.]+)',
    '-f(?:no-)?(?:pi[ce]|PI[CE]|freestanding|hosted|openmp|fast-math|blocks|exceptions|gnu89-inline|stack-protector[\\w-]*)',
    '-f(?:no-)?(?:sanitize|cf-protection)(?:=[\\w,-]+)?',
  ].join('|')})$`,
);
/** We follow these ourselves, so the compiler's answer must not hold them already. */
const OURS = /^(?:-[DUIF]|-i(?:nclude|macros|quote|system|dirafter|framework))$/;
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

/** The same options, with the compiler's target unless they name one, and with flags that make us read as it does. */
export async function askCompiler(cc: string, options: TargetOptions): Promise<TargetOptions> {
  const typed = splitCommand(cc);
  if (typed.length === 0) throw new CompilerError('--cc names no compiler');
  const given = [...keepFlags(typed, (name) => OURS.test(name) || ASKED_WITH.test(name)), ...(options.flags ?? [])];
  const asked = [...keepFlags(options.flags ?? [], (name) => ASKED_WITH.test(name)), ...optionFlags(options)];
  const [name, suffix] = options.target === undefined ? [] : splitSpec(options.target);
  const meant = name === undefined ? undefined : interpretName(name);
  const [, program] = partition(typed, (flag) => OURS.test(flag));
  let command = [...program, ...(meant?.flags ?? []), ...asked];

  // One Clang serves every target, so it is told which.
  const clangWords = toolchains.targets.find(({ names }) => names.includes(meant?.name ?? ''))?.clang;
  if (clangWords !== undefined && !command.some((word) => /^--?target\b/.test(word)))
    if ((await ask(program)).compiler === 'clang')
      command = [...program, ...splitCommand(clangWords), ...command.slice(program.length)];
  const [{ triple, compiler, macros, folderFlags }, facts] = await Promise.all([ask(command), compilerFacts(command)]);

  const wanted = suffix ?? options.compiler ?? compiler;
  if (wanted !== compiler) throw new CompilerError(`${quote(cc)} is ${compiler}, not ${wanted}`);
  if (name === undefined && interpretName(triple) === undefined)
    throw new CompilerError(
      `${quote(cc)} compiles for ${quote(triple)}, which we do not know; --target can name one like it`,
    );
  const own = keepFlags(given, (flag) => !ANSWERED.test(flag));
  const target = { ...options, target: name ?? triple, compiler };
  const switches = keepFlags(own, (flag) => /^-[fmE]|^-arch$/.test(flag));
  if (facts === undefined)
    throw new CompilerError(`${quote(cc)} cannot compile a file, so its sizes cannot be checked`);
  const isBigEndian = macros.get('__BYTE_ORDER__')?.endsWith('BIG_ENDIAN__') === true;
  const corrections = abiFlags({ ...target, flags: switches }, facts, isBigEndian, `${quote(cc)}, for ${triple},`);
  const defines = [...macros].filter(([macro]) => !(macro in (meant?.macros ?? {}))).map(([, text]) => `-D${text}`);
  return {
    ...target,
    flags: [...standardFlag(macros), '-undef', ...defines, ...own, ...corrections, '-nostdinc', ...folderFlags],
  };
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
