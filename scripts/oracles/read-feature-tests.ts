// Asks every compiler how it answers `__has_builtin` and its kin, and writes targets/feature-tests.json.
//
//   tsx scripts/oracles/read-feature-tests.ts [--check] [HEADERS... [--texts TEXTS...]]
//
// It asks about the names that are in the file already. It adds each name that a file under HEADERS or TEXTS tests,
// and each word under TEXTS that some compiler knows. TEXTS are the compilers' manuals, tables and programs.

import { spawnSync } from 'node:child_process';
import { type FeatureData, plainName } from '../../src/languages/c/preprocessor/feature-answers';
import { splitCommand } from '../../src/node/compiler';
import known from '../../targets/feature-tests.json';
import { type Harvest, harvest } from './feature-names';
import { clangCommand, distinctCompilers, toolchains, writeData } from './toolchains';

const NO_ANSWER = '?';
const BUILTIN_TESTS = ['__has_builtin', '__has_constexpr_builtin'];
const ATTRIBUTE_TESTS = ['__has_attribute', '__has_c_attribute', '__has_cpp_attribute', '__has_declspec_attribute'];
const TARGET_TESTS = ['arch', 'vendor', 'os', 'environment', 'variant_os', 'variant_environment'].map(
  (part) => `__is_target_${part}`,
);
/** The operators of a family are asked about the same names. */
const FAMILIES = [
  BUILTIN_TESTS,
  ATTRIBUTE_TESTS,
  ['__has_feature', '__has_extension'],
  ['__has_warning'],
  ['__is_identifier'],
  TARGET_TESTS,
];
const IN_GCC = ['__has_builtin', '__has_attribute', '__has_c_attribute', '__has_cpp_attribute'];
/** Tens of thousands of vector instructions. One is kept only if a manual or a header names it. */
const INTRINSIC =
  /_(?:rvv|sve|sme|neon|HEXAGON|mve|cde|amdgcn|nvvm|aarch64|lasx|lsx|msa|altivec|vsx|vec|s390|mma|mips|vis|iwmmxt)_|ia32_.*(?:mask|256|512)/;
/** The preprocessor would act on these. */
const NOT_A_NAME =
  /^(?:defined|_Pragma|__pragma|__building_module|__identifier|__(?:has|is)_(?:include|embed|target|identifier|warning|feature|extension|\w*(?:attribute|builtin)).*|__[A-Z_]+__|\d.*)$/;

interface Question {
  operator: string;
  names: readonly string[];
}

/** For each question, an answer for each name. An operator that the compiler is not meant to have answers 0. */
function ask([program, ...words]: readonly string[], isGcc: boolean, questions: readonly Question[]): string[][] {
  const has = (operator: string): boolean => (isGcc ? IN_GCC.includes(operator) : operator !== '__has_cpp_attribute');
  const texts = questions.map(({ operator, names }, question) => {
    const argument = (name: string): string => (operator === '__has_warning' ? `"${name}"` : name);
    const lines = names.map((name, index) => `@${question} ${index} ${operator}(${argument(name)})\n`);
    return has(operator) ? `#ifdef ${operator}\n${lines.join('')}#endif\n` : '';
  });
  const options = { input: texts.join(''), encoding: 'latin1', maxBuffer: 1 << 30 } as const;
  const { stdout, error } = spawnSync(program, [...words, '-w', '-undef', '-E', '-P', '-xc', '-'], options);
  if (error !== undefined) throw error;
  const answers = questions.map(({ operator, names }) => names.map((): string => (has(operator) ? NO_ANSWER : '0')));
  for (const [, question, index, answer] of stdout.matchAll(/^ *@(\d+) (\d+) (\d+)L?$/gm))
    answers[Number(question)][Number(index)] = answer;
  return answers;
}

/** The words that some compiler gives an answer for that it does not give for any word. */
function discover(operator: string, candidates: readonly string[]): string[] {
  const usual = operator === '__is_identifier' ? '1' : '0';
  const byProgram = new Map(
    distinctCompilers().map((each) => [
      `${each.compiler} ${each.name.slice(0, 4)} ${/windows|apple/.exec(each.name)}`,
      each,
    ]),
  );
  return [...byProgram.values()].flatMap(({ compiler, cc }) => {
    if (compiler === 'gcc' && !IN_GCC.includes(operator)) return [];
    const [answers] = ask(cc, compiler === 'gcc', [{ operator, names: candidates }]);
    return candidates.filter((_, index) => answers[index] !== usual && answers[index] !== NO_ANSWER);
  });
}

function newNames(family: readonly string[], { tested, words, warnings }: Harvest): string[] {
  const [first] = family;
  const names = family.flatMap((operator) => [...(tested.get(operator) ?? [])]);
  if (words.size === 0) return names;
  if (first === '__has_warning') return [...names, ...discover(first, [...warnings])];
  const all = [...words].filter((word) => !NOT_A_NAME.test(word) && !word.startsWith('_Z'));
  if (family === BUILTIN_TESTS)
    return [
      ...names,
      ...discover(
        first,
        all.filter((word) => !INTRINSIC.test(word)),
      ),
    ];
  const short = all.filter((word) => !word.startsWith('__builtin_') || first === '__is_identifier');
  if (family === TARGET_TESTS) {
    // A triple's parts are matched by their start, so only whole parts of real triples count.
    const triples = toolchains.targets.flatMap(({ names, clang }) => [...names, clang.split(/[= ]/)[1]]);
    return [
      ...names,
      ...triples.flatMap((triple) => triple.split('-')).map((part) => part.replace(/(?<=[a-z])\d*\.[\w.]*$/, '')),
    ];
  }
  const asked = family.filter((operator) => operator !== '__has_cpp_attribute' && operator !== '__has_feature');
  const found = [...names, ...asked.flatMap((operator) => discover(operator, short))];
  if (family !== ATTRIBUTE_TESTS) return found;
  const unscoped = [...new Set(found.map((name) => plainName(first, name)))].filter((name) => !name.includes(':'));
  return [...found, ...unscoped.flatMap((name) => [`gnu::${name}`, `clang::${name}`])];
}

const owners = toolchains.targets.flatMap((toolchain) => {
  const gcc = toolchain.gcc ?? toolchain.gccLike;
  const label = toolchain.names[0];
  return [
    { label: `${label}:clang`, isGcc: false, command: clangCommand(toolchain) },
    ...(gcc === undefined ? [] : [{ label: `${label}:gcc`, isGcc: true, command: splitCommand(gcc) }]),
  ];
});

/** A row for each owner. A GCC that is too old to have the operator gets the answers that all the others agree on. */
function withOldGccs(rows: readonly string[][]): string[][] {
  const isSilent = (row: string[]): boolean => row.every((answer) => answer === NO_ANSWER);
  const others = rows.filter((row, index) => owners[index].isGcc && !isSilent(row));
  const agreed = others[0].map((answer, at) => (others.every((row) => row[at] === answer) ? answer : NO_ANSWER));
  return rows.map((row, index) => (owners[index].isGcc && isSilent(row) ? agreed : row));
}

function bitmap(bits: readonly boolean[]): string {
  const digit = (at: number): number => [0, 1, 2, 3].reduce((sum, bit) => sum | (Number(bits[at * 4 + bit]) << bit), 0);
  return Array.from({ length: Math.ceil(bits.length / 4) }, (_, at) => digit(at).toString(16)).join('');
}

function groupsOf({ operator, names }: Question, rows: readonly string[][]): FeatureData['groups'] {
  const byAnswers = new Map<string, string[]>();
  for (const [at, name] of names.entries()) {
    const key = rows.map((row) => row[at]).join();
    if (byAnswers.get(key)?.push(name) === undefined) byAnswers.set(key, [name]);
  }
  return Array.from(byAnswers, ([key, alike]) => {
    const column = key.split(',');
    const given = [...new Set(column)].filter((answer) => answer !== '0').sort();
    const answers = Object.fromEntries(given.map((answer) => [answer, bitmap(column.map((each) => each === answer))]));
    return { operator, answers, names: alike.join(' ') };
  });
}

const paths = process.argv.slice(2).filter((word) => word !== '--check');
const split = paths.includes('--texts') ? paths.indexOf('--texts') : paths.length;
const found = harvest(paths.slice(0, split), paths.slice(split + 1));
const old = (known as unknown as [unknown, ...FeatureData['groups']]).slice(1) as FeatureData['groups'];
const questions = FAMILIES.flatMap((family): Question[] => {
  const kept = old.filter(({ operator }) => family.includes(operator)).flatMap(({ names }) => names.split(' '));
  const shape = family[0] === '__has_warning' ? /^-W/ : /^\w+(?:::\w+)?$/;
  const all = [...kept, ...newNames(family, found).map((name) => plainName(family[0], name))];
  const names = [...new Set(all)].filter((name) => shape.test(name) && !NOT_A_NAME.test(name)).sort();
  console.log(`${family[0]}: ${names.length} names`);
  // A name with a scope is an error to some operators, and means the same to all that take it.
  const takes = (operator: string, name: string): boolean => operator === '__has_c_attribute' || !name.includes(':');
  return family.map((operator) => ({ operator, names: names.filter((name) => takes(operator, name)) }));
});
const byCommand = new Map(owners.map((owner) => [owner.command.join(), owner]));
const answers = new Map(Array.from(byCommand, ([key, { command, isGcc }]) => [key, ask(command, isGcc, questions)]));
const groups = questions.flatMap((question, index) =>
  groupsOf(question, withOldGccs(owners.map(({ command }) => answers.get(command.join())?.[index] ?? []))),
);
writeData('feature-tests.json', [owners.map(({ label }) => label), ...groups]);
