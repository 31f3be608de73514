// Reads the sizes of the standard library's types from libstdc++, libc++ and Microsoft's, for each data model, and
// writes targets/cpp-library.json. With --check it only compares. docs/cpp.md says what it needs.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dataModelOf, EDITIONS, type LibraryData } from '../../src/languages/cpp/library/facts';
import { resolveTarget } from '../../src/targets/resolve';
import { microsoftLibraryFlags } from './cpp/microsoft-library';
import { runOnCpp, valuesOf } from './cpp/run';
import { grouped } from './grouping';
import { mapInParallel, realCompilers, writeData } from './toolchains';

const SEQUENCES =
  'vector list forward_list deque set multiset unordered_set unordered_multiset initializer_list unique_ptr shared_ptr weak_ptr span';
const ITERATED =
  'vector list forward_list deque set multiset map multimap unordered_set unordered_multiset unordered_map unordered_multimap string';
const TYPES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(SEQUENCES.split(' ').map((name) => [name, `std::${name}<int>`])),
  ...Object.fromEntries(
    'map multimap unordered_map unordered_multimap'.split(' ').map((name) => [name, `std::${name}<int, int>`]),
  ),
  ...Object.fromEntries(
    ITERATED.split(' ').map((name) => [
      `${name}_iterator`,
      `std::${name}${/map/.test(name) ? '<int, int>' : name === 'string' ? '' : '<int>'}::iterator`,
    ]),
  ),
  vector_bool: 'std::vector<bool>',
  string1: 'std::string',
  string2: 'std::u16string',
  string4: 'std::u32string',
  string_view: 'std::string_view',
  span_fixed: 'std::span<int, 3>',
  unique_ptr_with_function: 'std::unique_ptr<int, void (*)(int *)>',
  function: 'std::function<void()>',
  atomic_flag: 'std::atomic_flag',
  exception: 'std::exception',
  logic_error: 'std::logic_error',
  runtime_error: 'std::runtime_error',
};
/** Elsewhere these are the C library's types under other names. */
const OF_WINDOWS = ['mutex', 'recursive_mutex', 'condition_variable', 'thread'];
const HEADERS =
  'vector list forward_list deque set map unordered_set unordered_map memory span string string_view functional atomic stdexcept';
const LIBSTDCXX = '/usr/include/newlib/c++/12.2.1';
const LIBCXX = '/usr/lib/llvm-22/include/c++/v1';
const YEARS = [1998, 2011, 2014, 2017, 2020, 2023, 2026];
const TELLS_VERSION =
  /^(?:__cpp_lib_\w+|__GLIBCXX__|_GLIBCXX_(?:RELEASE|USE_CXX11_ABI)|_LIBCPP_(?:ABI_)?VERSION|_MSVC_STL_\w+(?<=VERSION|UPDATE)|_CPPLIB_VER|_HAS_CXX\d+)$/;

/** No container hangs on the system, so every processor can have newlib, and a libc++ without threads or locales. */
function portableFlags(library: string): string[] {
  const common = [
    '-nostdinc++',
    '-nostdlibinc',
    '-D__IEEE_LITTLE_ENDIAN',
    '-D_GNU_SOURCE',
    '-idirafter',
    '/usr/include/newlib',
  ];
  common.push(
    ...'_WIN32 __MINGW32__ __APPLE__ _AIX __linux__ __CYGWIN__ __MVS__'.split(' ').map((name) => `-U${name}`),
  );
  if (library === 'libstdc++') return ['-isystem', LIBSTDCXX, '-isystem', `${LIBSTDCXX}/arm-none-eabi`, ...common];
  const folder = join(tmpdir(), 'layout-wasm-libc++');
  const site = readFileSync(`${LIBCXX}/__config_site`, 'utf8');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, '__config_site'),
    site
      .replace(/(HAS_(?:THREADS|MONOTONIC_CLOCK|LOCALIZATION|FILESYSTEM)) 1/g, '$1 0')
      .replace(/#define (_LIBCPP_ABI_VERSION) 1/, '#ifndef $1\n$&\n#endif'),
  );
  return ['-isystem', folder, '-isystem', LIBCXX, ...common];
}

async function sizesOf(command: readonly string[], isMicrosoft: boolean): Promise<string | undefined> {
  const types = {
    ...TYPES,
    ...Object.fromEntries(isMicrosoft ? OF_WINDOWS.map((name) => [name, `std::${name}`]) : []),
  };
  const includes = [...HEADERS.split(' '), ...(isMicrosoft ? ['mutex', 'condition_variable', 'thread'] : [])];
  const source = `${includes.map((name) => `#include <${name}>\n`).join('')}template <class B> struct Tail : B { char c; };\ntemplate <class T> struct Tail<T *> { T *p; char c; };\n`;
  const full = [...command, '-std=c++20'];
  if (!(await runOnCpp([...full, '-fsyntax-only'], source)).succeeded) return undefined;
  const questions = Object.values(types).flatMap((type) => [
    `__builtin_offsetof(Tail<${type}>, c)`,
    `alignof(${type})`,
  ]);
  const [pointerBytes = 0, ...values] = await valuesOf(full, source, ['sizeof(void *)', ...questions]);
  if (values.includes(undefined)) return undefined;
  const facts = new Map(
    Object.keys(types).map((name, index) => [name, [values[2 * index] ?? 0, values[2 * index + 1] ?? 0]]),
  );
  // Programs derive from the exceptions, so those stay classes, and only what each adds to its base is opaque.
  const [exceptionBytes = 0] = facts.get('exception') ?? [];
  for (const name of ['exception', 'logic_error', 'runtime_error']) {
    const [bytes = 0, alignment = 0] = facts.get(name) ?? [];
    const added = bytes - (name === 'exception' ? pointerBytes : exceptionBytes);
    facts.delete(name);
    if (added > 0) facts.set(`${name}_adds`, [added, alignment]);
  }
  return Array.from(facts, ([name, numbers]) => `${name}=${numbers}`).join(' ');
}

async function editionSizes(library: string, flags: readonly string[]): Promise<Record<string, string>> {
  const isMicrosoft = library === 'microsoft';
  const commands = new Map<string, string[]>();
  for (const { label, compiler, cc } of realCompilers()) {
    const model = dataModelOf(resolveTarget({ target: label }).abi);
    if (
      compiler === 'clang' &&
      model.startsWith('microsoft') === isMicrosoft &&
      !commands.has(model) &&
      !label.includes('uefi')
    )
      commands.set(model, [...cc, ...(isMicrosoft ? microsoftLibraryFlags() : portableFlags(library)), ...flags]);
  }
  const read = await mapInParallel([...commands], async ([model, command]) => [
    model,
    await sizesOf(command, isMicrosoft),
  ]);
  for (const [model, sizes] of read)
    if (sizes === undefined) console.log(`${library} does not compile for ${commands.get(model ?? '')?.[1]}`);
  return Object.fromEntries(read.filter(([, sizes]) => sizes !== undefined));
}

const NATIVE: Readonly<Record<string, () => { command: string[]; folder: string }>> = {
  'libstdc++': () => ({ command: ['x86_64-linux-gnu-g++'], folder: '/usr/include/c++/12' }),
  'libc++': () => ({ command: ['clang-22', '-stdlib=libc++'], folder: LIBCXX }),
  microsoft: () => ({
    command: ['clang-22', '--target=x86_64-pc-windows-msvc', ...microsoftLibraryFlags()],
    folder: microsoftLibraryFlags()[1],
  }),
};

async function macrosOf(library: string, year: number): Promise<[string, string[]]> {
  // GCC 12 has no C++26, and Microsoft's library nothing before C++14.
  const known = Math.max(Math.min(year, library === 'libstdc++' ? 2023 : year), library === 'microsoft' ? 2014 : 0);
  const { stdout } = await runOnCpp(
    [...NATIVE[library]().command, `-std=c++${`${known}`.slice(2)}`, '-E', '-dM'],
    '#include <version>\n',
  );
  const macros = Array.from(stdout.matchAll(/^#define (\w+) (\d+L?)$/gm)).filter(([, name]) =>
    TELLS_VERSION.test(name),
  );
  return [`${library} ${year}`, macros.map(([, name, value]) => `${name} ${value}`)];
}

async function main(): Promise<void> {
  const libraries = Object.keys(NATIVE);
  const data: Pick<LibraryData, 'sizes' | 'headers'> = { sizes: {}, headers: {} };
  for (const library of libraries) {
    const { folder } = NATIVE[library]();
    if (!existsSync(folder)) throw new Error(`${folder} is missing`);
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isFile() && /^[a-z]\w*$/.test(entry.name),
    );
    data.headers[library] = files
      .map(({ name }) => name)
      .sort()
      .join(' ');
    data.sizes[library] = await editionSizes(library, []);
    const [flag] = EDITIONS[library] ?? [];
    if (flag !== undefined) data.sizes[`${library} ${flag}`] = await editionSizes(library, [flag]);
  }
  const macros = await mapInParallel(
    libraries.flatMap((library) => YEARS.map((year) => [library, year] as const)),
    (each) => macrosOf(...each),
  );
  writeData('cpp-library.json', { ...data, ...grouped(new Map(macros)) });
}

main();
