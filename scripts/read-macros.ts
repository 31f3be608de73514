// Asks each compiler in targets/compilers.json for its predefined macros. With --check it only compares.
// Macros that always come together form a group in macro-groups.json, and macro-sets.json lists each
// compiler's groups.

import { execFileSync } from 'node:child_process';
import { splitCommand } from '../src/fuzz/compiler';
import { clangCommand, type Toolchain, toolchains, writeData } from './toolchains';

const CLANG_IDENTITY = /^__(?:clang|llvm|VERSION__|GNUC|GXX_ABI|BITINT|OBJC|OPENCL|MEMORY_SCOPE|FPCLASS|CLANG)/;
const GCC_IDENTITY = /^__(?:VERSION__|GNUC|GXX_ABI)/;

/** `int_fast8_t`, `int_fast16_t` and `int_fast32_t` belong to the C library, and Clang's macros do not follow it. */
const FAST_INTEGERS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/linux-musl|linux-ohos/, ['char', 'int', 'int']],
  [/linux-gnu|linux-uclibc|android/, ['char', '__PTRDIFF_TYPE__', '__PTRDIFF_TYPE__']],
  [/windows-msvc/, ['char', 'int', 'int']],
  [/freebsd|netbsd|openbsd|dragonfly/, ['int', 'int', 'int']],
];

function macrosOf([program, ...words]: readonly string[]): string[] {
  const output = execFileSync(program, [...words, '-w', '-dM', '-E', '-xc', '-'], { input: '', encoding: 'utf8' });
  // An old GCC lists `__has_include` as a macro, and we have our own.
  return Array.from(output.matchAll(/^#define (?!__has_include)(.*?)\s*$/gm), (match) => match[1]);
}

function libraryMacros({ names }: Toolchain): string[] {
  const [, types = []] = FAST_INTEGERS.find(([system]) => system.test(names[0])) ?? [];
  return types.map((type, index) => `__LIBC_FAST${8 << index}__ ${type}`);
}

/** A compiler that did not run has Clang's macros for the target, under its own identity. */
function setsOf(toolchain: Toolchain): [compiler: string, macros: string[]][] {
  const asClang = (command: string[]): string[] => [...macrosOf(command), ...libraryMacros(toolchain)];
  const anonymous = (macros: string[]): string[] => macros.filter((macro) => !CLANG_IDENTITY.test(macro));
  const clang = asClang(clangCommand(toolchain));
  const sets: [string, string[]][] = [['clang', clang]];
  if (toolchain.gcc !== undefined) sets.push(['gcc', macrosOf(splitCommand(toolchain.gcc))]);
  if (toolchain.gccLike !== undefined) {
    const identity = macrosOf(splitCommand(toolchain.gccLike)).filter((macro) => GCC_IDENTITY.test(macro));
    sets.push(['gcc', [...anonymous(clang), ...identity]]);
  }
  if (toolchain.msvc !== undefined) {
    const imitation = asClang(clangCommand(toolchain).map((word) => word.replace(/-gnu$/, '-msvc')));
    sets.push(['msvc', anonymous(imitation).filter((macro) => !macro.startsWith('__SIZEOF_INT128__'))]);
  }
  return sets;
}

const ownersOfMacro = new Map<string, string[]>();
const sets: Record<string, number[]> = {};
for (const toolchain of toolchains.targets) {
  for (const [compiler, macros] of setsOf(toolchain)) {
    const owner = `${toolchain.names[0]}:${compiler}`;
    sets[owner] = [];
    for (const macro of macros) ownersOfMacro.set(macro, [...(ownersOfMacro.get(macro) ?? []), owner]);
  }
}

const groups = new Map<string, string[]>();
for (const macro of [...ownersOfMacro.keys()].sort()) {
  const owners = ownersOfMacro.get(macro) ?? [];
  const key = owners.join();
  if (!groups.has(key)) for (const owner of owners) sets[owner].push(groups.size);
  groups.set(key, [...(groups.get(key) ?? []), macro]);
}
writeData(
  'macro-groups.json',
  [...groups.values()].map((macros) => macros.join('\n')),
);
writeData('macro-sets.json', Object.fromEntries(Object.entries(sets).map(([owner, list]) => [owner, list.join(' ')])));
