// Runs a compiler with some flags, and gives its macros or its ABI as facts. With `--cache DIR`, answers are kept there.

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { abiFacts, type Facts, splitFact } from '../../../src/targets/compiler-flags/facts';
import { type Reading, readAbi } from '../abi-probe';

export type Command = readonly string[];

/** The features that a flag can turn on or off, and that a header may build a type on. */
const FEATURES =
  `address_sanitizer hwaddress_sanitizer memory_sanitizer thread_sanitizer leak_sanitizer dataflow_sanitizer
  undefined_behavior_sanitizer kcfi safe_stack shadow_call_stack blocks modules c_alignas c_alignof c_atomic c_countof
  c_generic_selections c_static_assert c_thread_local c_fixed_enum ptrauth_calls ptrauth_intrinsics`.split(/\s+/);
const ASK_FEATURES = `#ifdef __clang__\n${FEATURES.map(
  (name) => `#if __has_feature(${name})\n#define LW_HAS_${name} 1\n#else\n#define LW_HAS_${name} 0\n#endif\n`,
).join('')}#endif\n`;
/** These say how code is made or scheduled, and would make half of all flags count. */
const NOISE = /^(?:__has_include|__tune_|_MIPS_TUNE|__mtune|__GCC_HAVE_DWARF2|__GCC_IEC|__STDC_IEC|__GCC_\w+_SIZE$)/;
const SHOWS_TYPES = ['__FLT16_MAX__', '__FLT128_MAX__', '__FLOAT128__', '__SIZEOF_INT128__'];

const cacheFolder = process.argv.includes('--cache')
  ? resolve(process.argv[process.argv.indexOf('--cache') + 1])
  : undefined;

async function remembered<Answer>(key: string, ask: () => Promise<Answer>): Promise<Answer> {
  if (cacheFolder === undefined) return ask();
  const path = join(cacheFolder, createHash('sha1').update(key).digest('hex'));
  if (existsSync(path)) return JSON.parse(gunzipSync(readFileSync(path)).toString());
  const answer = await ask();
  mkdirSync(cacheFolder, { recursive: true });
  writeFileSync(path, gzipSync(JSON.stringify(answer), { level: 1 }));
  return answer;
}

/** A start is asked again and again, and is always the same array. */
function onceForEach<Answer, Rest extends unknown[]>(
  ask: (command: Command, ...rest: Rest) => Promise<Answer>,
): typeof ask {
  const answers = new WeakMap<Command, Promise<Answer>>();
  return (command, ...rest) => {
    const answer = answers.get(command) ?? ask(command, ...rest);
    answers.set(command, answer);
    return answer;
  };
}

export function isNoise(name: string): boolean {
  return NOISE.test(name);
}

/** Thousands of samples share their lines. */
const knownLines = new Map<string, [string, string] | undefined>();

function factOf(line: string): [string, string] | undefined {
  if (!knownLines.has(line)) {
    const fact = splitFact(
      line
        .replace(/^#define /, '')
        .replace(/^LW_HAS_/, '?')
        .trimEnd(),
    );
    knownLines.set(line, !line.startsWith('#define') || isNoise(fact[0]) ? undefined : fact);
  }
  return knownLines.get(line);
}

interface Output {
  failed: boolean;
  stdout: string;
  stderr: string;
}

export function outputOf([program, ...words]: Command, input: string = ''): Promise<Output> {
  const options = { env: { ...process.env, LC_ALL: 'C' }, maxBuffer: 1 << 26, timeout: 60_000 };
  return remembered(
    JSON.stringify([program, words, input]),
    () =>
      new Promise((done) => {
        const child = execFile(program, words, options, (error, stdout, stderr) =>
          done({ failed: error !== null, stdout, stderr }),
        );
        child.stdin?.on('error', () => {}).end(input);
      }),
  );
}

export function preprocessed(command: Command): Promise<Output> {
  return outputOf([...command, '-E', '-dM', '-xc', '-'], ASK_FEATURES);
}

/** Undefined if the compiler refuses the flags. */
export const macroFacts = onceForEach(async (command): Promise<Facts | undefined> => {
  const { failed, stdout } = await preprocessed(command);
  if (failed || !stdout.includes('#define __STDC_HOSTED__')) return undefined;
  return new Map(
    stdout
      .split('\n')
      .map(factOf)
      .filter((fact) => fact !== undefined),
  );
});

const reading = onceForEach(async (command, like: Command): Promise<Reading | null> => {
  const [macros, likeMacros] = [await macroFacts(command), await macroFacts(like)];
  if (macros === undefined) return null;
  const family = !command[0].startsWith('clang') ? 'gcc' : /windows-msvc/.test(command[1]) ? 'clang-msvc' : 'clang';
  const { lacks, hasMsFlag } = (command === like ? undefined : await reading(like, like))?.abi ?? {};
  const hasSameTypes = SHOWS_TYPES.every((name) => macros.has(name) === likeMacros?.has(name));
  const ask = (known: Parameters<typeof readAbi>[2]): Promise<Reading> => readAbi([...command], family, known);
  return remembered(`abi ${command.join(' ')}`, () =>
    ask({ lacks: hasSameTypes ? lacks : undefined, hasMsFlag })
      .catch(() => ask({ hasMsFlag }))
      .catch(() => null),
  );
});

/** Undefined if the probe does not compile. `like` is a command whose types this one is likely to have. */
export async function probedFacts(command: Command, like: Command): Promise<Facts | undefined> {
  const answer = await reading(command, like);
  return answer === null ? undefined : abiFacts(answer);
}
