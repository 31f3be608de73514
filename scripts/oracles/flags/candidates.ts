// Asks the compilers which flags they have.

import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toolchains } from '../toolchains';
import { COMMON, FAMILIES, type Family } from './families';
import { type Command, outputOf, preprocessed } from './observe';

export type Driver = 'gcc' | 'clang';

const GCCS = new Set(toolchains.targets.map(({ gcc }) => gcc?.split(' ')[0]));
/** The flags that src/targets/compiler-flags reads by itself, and those that are no flags for compiling C. */
const NOT_TRIED =
  /^-f(?:no-)?(?:short-enums|pack-struct|dump|help|version|syntax-only|self-test|driver-only|compare-debug|opt-info|preprocessed|directives-only|debug-cpp|wpa|ltrans)|^-m(?:no-)?ms-bitfields|^-m(?:tune=.|llvm|mlir|thread-model|odule|ulti-lib|eabi$)|=(?:native|help|list)$/;
/** The value of one of these must be one that we know. */
const CLOSED = /^-m(?:arch|cpu|mcu|abi|fpu|float-abi|double|structure-size-boundary|fp16-format)=$/;

export function commandOf(driver: Driver, start: string): Command | undefined {
  const [triple, ...flags] = start.split(' ');
  if (driver === 'clang') return ['clang-22', `--target=${triple}`, ...flags];
  return GCCS.has(`${triple}-gcc`) ? [`${triple}-gcc`, ...flags] : undefined;
}

async function matchesIn(command: Command, pattern: RegExp): Promise<string[]> {
  const { stdout, stderr } = await outputOf(command);
  return Array.from((stdout + stderr).matchAll(pattern), ([whole, part]) => part ?? whole);
}

/** What a compiler lists when it is given a wrong value. */
async function validValues(command: Command): Promise<string[]> {
  const lists = await matchesIn(
    [...command, '-fsyntax-only', '-xc', '-'],
    /valid (?:arguments|feature names|target CPU values)[^:]*: ([^;\n]*)/g,
  );
  return lists.flatMap((list) => list.split(/,? /));
}

async function gccFlags([gcc, ...flags]: Command, family: Family): Promise<string[]> {
  if (family === COMMON)
    return [
      ...(await matchesIn([gcc, '--completion=-f'], /^\S+/gm)),
      ...(await matchesIn([gcc, '--completion=-std='], /^\S+/gm)),
    ];
  if (gcc === 'avr-gcc') {
    const specs = join(dirname((await outputOf([gcc, '-print-libgcc-file-name'])).stdout), 'device-specs');
    const devices = readdirSync(specs).map((name) => name.replace('specs-', '-mmcu='));
    return [...(await matchesIn([gcc, '--help=target'], /^ {2}(-m[\w-]+=?)/gm)), ...devices];
  }
  const found = await matchesIn([gcc, '--completion=-m'], /^\S+/gm);
  const others = flags.filter((flag) => !/^-m(?:arch|cpu)=/.test(flag));
  for (const name of family.joiner === '+' ? ['-march=', '-mcpu='] : [])
    found.push(...(await validValues([gcc, ...others, `${name}x`])).map((value) => name + value));
  return found;
}

async function clangFlags([clang, target]: Command, family: Family): Promise<string[]> {
  const listed = (prefix: string): Promise<string[]> => matchesIn([clang, `--autocomplete=${prefix}`], /^\S+/gm);
  if (family === COMMON) return [...(await listed('-f')), ...(await listed('-std=')).map((name) => `-std=${name}`)];
  const name = /avr/.test(target) ? '-mmcu=' : /86|mips|s390|loong/.test(target) ? '-march=' : '-mcpu=';
  const processors = await matchesIn([clang, target, '--print-supported-cpus'], /^\t(\S+)/gm);
  const profiles = await matchesIn([clang, target, '--print-supported-extensions'], /^ +(rv[abi]\d\w+)$/gm);
  return [
    ...(await listed('-m')),
    ...processors.map((each) => name + each),
    ...profiles.map((each) => `-march=${each}`),
  ];
}

/** Those that GCC lists for the start's processor. */
export async function extensionsAt(start: string): Promise<string[]> {
  const gcc = commandOf('gcc', start.replace(/-m(?:arch|cpu)=\S+/, '$&+x'));
  const names = gcc === undefined ? [] : await validValues(gcc);
  return names.flatMap((name) =>
    name.startsWith('no') || start.startsWith('arm') ? [`+${name}`] : [`+${name}`, `+no${name}`],
  );
}

async function extensions(family: Family): Promise<string[]> {
  if (family.joiner === undefined) return [];
  const clang = commandOf('clang', family.starts[0]) ?? [];
  const names = await matchesIn([...clang.slice(0, 2), '--print-supported-extensions'], /^ {4}(?!Name|rv)([\w.-]+)/gm);
  if (family.joiner === '_') return names.filter((name) => !/^[ie]$/.test(name)).map((name) => `_${name}`);
  const all = names.flatMap((name) => [`+${name}`, `+no${name}`]);
  for (const start of [...family.starts, ...(family.moreStarts ?? [])]) all.push(...(await extensionsAt(start)));
  return all;
}

/** Clang lists the flags of all its targets together, and names each one that it does not have here, or did not use. */
async function complaints(command: Command, flags: readonly string[]): Promise<Map<string, string>> {
  const plain = flags.filter((flag) => /^-[fm][^=]*$/.test(flag));
  const found = new Map<string, string>();
  for (let first = 0; first < plain.length; first += 100) {
    const { stderr } = await preprocessed([...command, '-ferror-limit=0', ...plain.slice(first, first + 100)]);
    for (const [, why, flag] of stderr.matchAll(
      /(unknown argument|unsupported option|unused during compilation):? '([^']+)'/g,
    ))
      found.set(flag, why);
  }
  return found;
}

export interface Candidates {
  /** One that ends in `=` takes values that nobody lists. */
  flags: string[];
  /** Those among them that must not be tried in a group. */
  alone: ReadonlySet<string>;
}

export async function candidates(driver: Driver, family: Family): Promise<Candidates> {
  const [gcc, clang = []] = (['gcc', 'clang'] as const).map((each) => commandOf(each, family.starts[0]));
  const ofGcc = gcc === undefined ? [] : await gccFlags(gcc, family);
  const ofClang = await clangFlags(clang, family);
  // Each compiler takes more processors than it lists, and Clang takes many of GCC's flags.
  const own =
    driver === 'clang'
      ? [...ofClang, ...ofGcc]
      : [...ofGcc, ...ofClang.filter((flag) => /^-m(?:arch|cpu)=./.test(flag))];
  // The values of an `-f` flag that matter are among the unlisted.
  const bare = own.map((flag) => flag.replace(/^(-f[^=]*=).+/, '$1'));
  const all = [...new Set([...bare, ...(family.unlisted?.split(/\s+/) ?? []), ...(await extensions(family))])]
    .filter((flag) => !NOT_TRIED.test(flag) && !CLOSED.test(flag) && !/^-std=(?!(?:c|gnu)\d\w$|iso)/.test(flag))
    .filter((flag) => !/^-mips\d/.test(flag) || family === FAMILIES.mips)
    .sort();
  const foreign = driver === 'clang' ? await complaints(clang, all) : new Map<string, string>();
  // It says the same of a flag that another in the list overrides, or takes to another target.
  const overridden = ofGcc.filter(
    (flag) => flag.startsWith('-m') && /^un(?:used|supported)/.test(foreign.get(flag) ?? ''),
  );
  const alone = new Set([...overridden, ...(family.unlisted?.split(/\s+/) ?? [])]);
  return { flags: all.filter((flag) => !foreign.has(flag) || alone.has(flag)), alone };
}
