// Asks each compiler how it differs in C++: its macros, its feature tests, its default standard and library, and its
// variations of the Itanium ABI. It writes targets/cpp.json or, with --check, compares. Each GCC needs its g++.

import { type FeatureData, featureAnswer } from '../../src/languages/c/preprocessor/feature-answers';
import { splitCommand } from '../../src/node/compiler';
import type { CLASS_RULES } from '../../src/targets/cpp';
import { targetData } from '../../src/targets/data';
import { resolveTarget } from '../../src/targets/resolve';
import { run, runOnCpp, valuesOf } from './cpp/run';
import { grouped } from './grouping';
import { macrosOf } from './macros';
import { clangCommand, mapInParallel, microsoftCommand, type Toolchain, toolchains, writeData } from './toolchains';

type Facts = Map<string, string>;

const BASIS = '-std=gnu++17';
const FLAGS = [
  ...['98', '11', '14', '17', '20', '23', '26'].flatMap((year) => [`-std=c++${year}`, `-std=gnu++${year}`]),
  ...['-fno-exceptions', '-fno-rtti', '-fchar8_t', '-fno-char8_t', '-fno-threadsafe-statics'],
];
/** These are too old for the basis, or have no C++. */
const STOOD_IN_FOR = /^(?:avr|bpf)-gcc$/;
const STAND_IN = ['arm-none-eabi-gcc'];

/** What only C++ has, and so feature-tests.json was never asked about. */
const CPP_NAMES: Readonly<Record<string, string>> = {
  __has_cpp_attribute: `no_unique_address msvc::no_unique_address likely unlikely carries_dependency assume msvc::intrinsic
    msvc::lifetimebound msvc::noop_dtor msvc::constexpr clang::lifetimebound clang::trivial_abi clang::reinitializes
    clang::require_constant_initialization clang::no_destroy gnu::abi_tag gnu::warn_unused gsl::Owner gsl::Pointer gsl::suppress`,
  __has_attribute: `no_unique_address abi_tag trivial_abi lifetimebound init_priority warn_unused no_destroy type_visibility
    require_constant_initialization reinitializes exclude_from_explicit_instantiation preferred_name`,
  __has_declspec_attribute: 'empty_bases novtable uuid property',
  __has_builtin: `__is_same __is_empty __is_final __is_enum __is_class __is_union __is_pod __is_base_of __is_trivially_copyable
    __is_trivially_constructible __is_trivially_destructible __is_trivially_relocatable __is_aggregate __make_integer_seq
    __type_pack_element __integer_pack __builtin_launder __builtin_bit_cast __builtin_is_constant_evaluated`,
};

const RULE_DECLARATIONS = `template <class B> struct Tail : B { char c; };
template <class B> struct Lends { static const bool value = sizeof(Tail<B>) == sizeof(B); };
struct alignas(2) Wide { char a[2]; };
struct Hidden { private: Wide w; char c; };
struct Destroyed { ~Destroyed() = default; Wide w; char c; };
struct Made { Made() = default; Wide w; char c; };
struct NonPod { NonPod(); Wide w; };
struct __attribute__((packed)) PackedMember { NonPod n; };
struct __attribute__((packed)) PackedBase : Wide {};
struct alignas(2) Empty {};
struct AfterEmpty : Empty { char c; };
struct Bits64 { char b : 64; };
struct Bits128 { char b : 128; };
#if defined __clang__ || __GNUC__ < 9
struct AfterBits { char c; };
#else
struct Bits129 { Bits129(); char b : 129; };
struct AfterBits { [[no_unique_address]] Bits129 b; char c; };
#endif
`;

const RULE_TESTS: Readonly<Record<(typeof CLASS_RULES)[number], string>> = {
  podIsTrivial: '!Lends<Hidden>::value',
  defaultedEndsPod: 'Lends<Destroyed>::value',
  constructorEndsPod: 'Lends<Made>::value',
  packsNonPod: 'alignof(PackedMember) == 1',
  packsBases: 'alignof(PackedBase) == 1',
  ignoresEmptyBaseAlignment: 'alignof(AfterEmpty) == 1',
  // Where the two integers are aligned alike, it shows only in GCC's count of the bytes that hold data.
  wideUnitsOf128: 'alignof(Bits128) > alignof(Bits64) || __builtin_offsetof(AfterBits, c) == 16',
};

/** Of Clang's imitation, those that Microsoft's "Predefined macros" lists. */
const MICROSOFTS = /^(?:[.?]|__cpp_|__STDC|_MSVC_LANG|_CPP|__BOOL_DEFINED|_(?:NATIVE_)?WCHAR_T_DEFINED)/;

const [, ...featureGroups] = targetData<[unknown, ...FeatureData['groups']]>('feature-tests');
const questions = [
  ...new Set([
    ...featureGroups.flatMap(({ operator, names }) => {
      const asked = operator === '__has_c_attribute' ? '__has_cpp_attribute' : operator;
      return /feature|extension|attribute/.test(operator) ? names.split(' ').map((name) => `${asked}:${name}`) : [];
    }),
    ...Object.entries(CPP_NAMES).flatMap(([operator, names]) =>
      names.split(/\s+/).map((name) => `${operator}:${name}`),
    ),
  ]),
].map((question) => [question.slice(0, question.indexOf(':')), question.slice(question.indexOf(':') + 1)]);

async function cppMacros(command: readonly string[]): Promise<Facts> {
  const { stdout, succeeded } = await runOnCpp([...command, '-E', '-dM'], '');
  if (!succeeded) throw new Error(`${command.join(' ')} does not take C++`);
  return new Map(
    Array.from(stdout.matchAll(/^#define (?!__has_include)(\w+)(.*?) *$/gm), ([, name, rest]) => [name, rest]),
  );
}

async function factsOf(command: readonly string[]): Promise<Facts> {
  const facts = await cppMacros(command);
  const lines = questions.map(([operator, name], at) => `#ifdef ${operator}\n@${at} ${operator}(${name})\n#endif\n`);
  const { stdout } = await runOnCpp([...command, '-E', '-P'], lines.join(''));
  for (const [, at, answer] of stdout.matchAll(/^ *@(\d+) (\d+)L?$/gm))
    facts.set(`?${questions[Number(at)].join(':')}`, ` ${answer}`);
  // The rules are asked in C++11, and C++98 has none of its own.
  const modern = command.map((word) => word.replace('++98', '++11'));
  const holds = await valuesOf(modern, RULE_DECLARATIONS, Object.values(RULE_TESTS));
  if (holds.includes(undefined)) throw new Error(`${command.join(' ')} does not answer`);
  for (const [index, rule] of Object.keys(RULE_TESTS).entries()) if (holds[index] === 1) facts.set(`.${rule}`, '');
  return facts;
}

function changes(before: Facts, after: Facts): string[] {
  return [
    ...[...after].filter(([name, value]) => before.get(name) !== value).map(([name, value]) => name + value),
    ...[...before.keys()].filter((name) => !after.has(name) && /^[\w.]/.test(name)).map((name) => `-${name}`),
  ];
}

async function defaultsOf(command: readonly string[], label: string): Promise<string[]> {
  const macros = await cppMacros(command);
  const year = (macros.get('__cplusplus') ?? '').slice(3, 5).replace('97', '98');
  const isStrict = macros.has('__STRICT_ANSI__') || macros.has('_MSVC_LANG');
  const { stderr } = await run([...command, '--driver-mode=g++', '-###', '-x', 'c++', '/dev/null']);
  let library = label.endsWith(':gcc') || /"-lstdc\+\+"/.test(stderr) ? 'libstdc++' : 'libc++';
  if (macros.has('_MSC_VER')) library = 'microsoft';
  const hasLibrary = !/^(?:avr|bpf|nvptx|amdgcn|spirv)/.test(label);
  return [`.standard ${isStrict ? 'c' : 'gnu'}++${year}`, ...(hasLibrary ? [`.library ${library}`] : [])];
}

async function ownerFacts([label, real]: readonly [string, readonly string[]]): Promise<[string, string[]]> {
  const command = STOOD_IN_FOR.test(real[0]) ? STAND_IN : real;
  const target = resolveTarget({ target: label });
  const inC = macrosOf(command);
  for (const [operator, name] of questions) {
    const answer = featureAnswer(operator, name, target);
    if (answer !== undefined) inC.set(`?${operator}:${name}`, ` ${answer}`);
  }
  const own = changes(inC, await factsOf([...command, BASIS]));
  return [label, [...own, ...(await defaultsOf(real[0] === 'bpf-gcc' ? command : real, label))]];
}

/** Without `/Zc:__cplusplus`, which few pass, cl gives the year of the first standard. */
function forMicrosoft([label, facts]: [string, string[]]): [string, string[]] {
  if (!/^msvc |:msvc$/.test(label)) return [label, facts];
  const kept = facts.filter(
    (fact) => MICROSOFTS.test(fact.replace(/^-/, '')) && !/^\?(?!__has_cpp)|^-?\.[a-z]+[A-Z]/.test(fact),
  );
  return [label, label.includes(':') ? [...kept, '__cplusplus 199711L'] : kept];
}

function ownersOf(toolchain: Toolchain): [string, string[]][] {
  const [name] = toolchain.names;
  const gcc = toolchain.gcc ?? toolchain.gccLike;
  const owners: [string, string[]][] = [[`${name}:clang`, clangCommand(toolchain)]];
  if (gcc !== undefined) owners.push([`${name}:gcc`, splitCommand(gcc)]);
  if (toolchain.msvc !== undefined) owners.push([`${name}:msvc`, microsoftCommand(toolchain)]);
  return owners;
}

async function flagFacts([family, ...command]: readonly string[]): Promise<[string, string[]][]> {
  const basis = await factsOf([...command, BASIS]);
  return mapInParallel(FLAGS, async (flag) => {
    // GCC 12 has no C++26, and gets its last.
    const known = family === 'gcc' ? flag.replace('26', '23') : flag;
    // A flag that is no standard must undo what any standard does.
    const from = flag === '-fno-char8_t' ? ['-std=gnu++20'] : [];
    const before = from.length === 0 ? basis : await factsOf([...command, ...from]);
    return [`${family} ${flag}`, changes(before, await factsOf([...command, BASIS, ...from, known]))];
  });
}

async function main(): Promise<void> {
  const all = await mapInParallel(toolchains.targets.flatMap(ownersOf), ownerFacts);
  const windows = ['clang-22', '--target=x86_64-pc-windows-msvc'];
  for (const family of [
    ['gcc', 'x86_64-linux-gnu-gcc'],
    ['clang', 'clang-22', '--target=x86_64-linux-gnu'],
    ['clang-msvc', ...windows],
    ['msvc', ...windows],
  ])
    all.push(...(await flagFacts(family)));
  writeData('cpp.json', grouped(new Map(all.map(forMicrosoft))));
}

main();
