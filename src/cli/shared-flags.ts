// The flags that several commands take, and the options that they become.

import { LANGUAGES } from '../base/arguments';
import type { CompilerOptions, SourceOptions } from '../base/options';
import { COMPILERS } from '../targets/catalog';
import type { Choice } from './choice';
import type { Arguments, Flag } from './command';
import { UsageError } from './usage-error';

const COMPILER_FLAGS: readonly Flag[] = [
  { name: 'compiler', value: 'C', help: "gcc, clang or msvc (default: the target's own)" },
  { name: 'short-enums', help: 'as -fshort-enums' },
  { name: 'no-short-enums', help: 'as -fno-short-enums' },
  { name: 'ms-bitfields', help: 'as -mms-bitfields' },
  { name: 'no-ms-bitfields', help: 'as -mno-ms-bitfields' },
  { name: 'pack', value: 'N', help: 'as -fpack-struct=N or /ZpN' },
  { name: 'compile-commands', value: 'PATH', help: 'take the target and flags from a compilation database' },
  { name: 'cc', value: 'COMMAND', help: 'ask this compiler for its target, macros and include folders' },
];

export const COMPILER_FLAGS_NOTE = `A compiler's own flags are taken too: -std=c11, -isystem DIR, -include FILE, -mcpu=cortex-m4,
-fshort-enums, @FILE and the rest of $(CFLAGS). A target can be named as in arm64-apple-macos13,
win64, cortex-m4, esp32 or atmega328p.`;

export const TARGET_FLAGS: readonly Flag[] = [
  { name: 'target', short: 't', value: 'T', help: 'the target (default: this machine)' },
  ...COMPILER_FLAGS,
];

export const MANY_TARGET_FLAGS: readonly Flag[] = [
  {
    name: 'target',
    short: 't',
    value: 'T[:COMPILER]',
    repeats: true,
    help: 'a target; may repeat (default: this machine)',
  },
  { name: 'all-targets', help: 'every target' },
  ...COMPILER_FLAGS,
];

export const SOURCE_FLAGS: readonly Flag[] = [
  { name: 'lang', value: 'L', help: 'c, c++ or layout (default: by the file name, or by piped text)' },
  { name: 'include-dir', short: 'I', value: 'DIR', repeats: true, help: 'C, C++: search DIR for included files' },
  { name: 'define', short: 'D', value: 'NAME[=VALUE]', repeats: true, help: 'C, C++: define a macro' },
  { name: 'undefine', short: 'U', value: 'NAME', repeats: true, help: 'C, C++: undefine a macro' },
  { name: 'all-types', help: 'C, C++: also show the types of included files' },
  { name: 'strict', help: 'C, C++: a layout that is in doubt is an error' },
  { name: 'verbose', help: 'C, C++: list every warning and error, and fold none together' },
];

export const SEARCH_FLAGS: readonly Flag[] = [
  { name: 'include', value: 'GLOB', repeats: true, help: 'take these files from folders instead; may repeat' },
  { name: 'exclude', value: 'GLOB', repeats: true, help: 'leave these files and folders out; may repeat' },
];

export function searchOptions(args: Arguments): { include: string[]; exclude: string[] } {
  for (const { name } of SEARCH_FLAGS)
    if (args.all(name).includes('')) throw new UsageError(`--${name} must be a glob, not ''`);
  return { include: args.all('include'), exclude: args.all('exclude') };
}

export const TYPE_FLAG: Flag = { name: 'type', value: 'NAME', repeats: true, help: 'only this type; may repeat' };

export const OUTPUT_FLAG: Flag = {
  name: 'output',
  short: 'o',
  value: 'FILE',
  help: 'write to FILE, not to standard output',
};

export const JSON_FLAG: Flag = { name: 'json', means: { name: 'format', value: 'json' }, help: 'as --format json' };

export const FORMAT_FLAGS: readonly Flag[] = [
  { name: 'format', value: 'F', help: 'annotated (default), json or c' },
  JSON_FLAG,
];

export const REPORT_FLAGS: readonly Flag[] = [
  { name: 'format', value: 'F', help: 'text (default) or json' },
  JSON_FLAG,
  OUTPUT_FLAG,
];

export function wantsJson(args: Arguments): boolean {
  return args.choice('format', ['text', 'json']) === 'json';
}

function compilerOptions(args: Arguments): CompilerOptions {
  const pack = args.choice('pack', ['1', '2', '4', '8', '16']);
  return {
    compiler: args.choice('compiler', COMPILERS),
    shortEnums: args.toggle('short-enums'),
    msBitfields: args.toggle('ms-bitfields'),
    pack: pack === undefined ? undefined : Number(pack),
    flags: args.compilerFlags,
  };
}

export function targetSelection(args: Arguments): Choice {
  return { target: args.all('target'), allTargets: args.has('all-targets'), ...compilerOptions(args) };
}

export function sourceOptions(args: Arguments): SourceOptions {
  const defines = new Map<string, string | null>();
  for (const { name, value } of args.given) {
    if (name !== 'define' && name !== 'undefine') continue;
    const equals = name === 'define' ? value.indexOf('=') : -1;
    const macro = equals < 0 ? value : value.slice(0, equals);
    defines.delete(macro);
    defines.set(macro, name === 'undefine' ? null : equals < 0 ? '1' : value.slice(equals + 1));
  }
  return {
    lang: args.choice('lang', LANGUAGES),
    systemIncludes: true,
    includePaths: args.all('include-dir'),
    defines: Object.fromEntries(defines),
    allTypes: args.has('all-types'),
    strict: args.has('strict'),
  };
}
