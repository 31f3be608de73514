// Writes targets/neon-types.json: the types that ARM compilers build in for their arm_neon.h.
//
//   tsx scripts/oracles/read-neon-types.ts [--check]

import { execFileSync } from 'node:child_process';
import type { NeonType } from '../../src/languages/c/neon-types';
import { compile } from '../../src/node/compiler';
import { BYTE_ORDER_PROBE, numbersProbe, ProbeReader } from '../../src/node/verify/probes';
import { mapInParallel, writeData } from './toolchains';

const COMPILERS: Readonly<Record<string, string[]>> = {
  'aarch64:gcc': ['aarch64-linux-gnu-gcc'],
  'aarch64:clang': ['clang-22', '--target=aarch64-linux-gnu'],
  'arm:gcc': ['arm-linux-gnueabihf-gcc', '-mfpu=neon', '-mfp16-format=ieee'],
};
const NAME = /\b(?:__[A-Z][a-z]+[\dx]+_t|__simd\d+_\w+_t|__builtin_(?:neon|aarch64_simd)_(?:poly\d+|[a-z]{2,3}))\b/g;
const INTEGERS: Readonly<Record<number, string>> = { 1: 'char', 2: 'short', 4: 'int', 8: 'long long', 16: '__int128' };
const FLOATS: Readonly<Record<number, string>> = { 2: '_Float16', 4: 'float', 8: 'double' };

/** GCC's header uses all of its types, and Clang lists its own. */
function candidates([program, ...flags]: string[]): string[] {
  const listing = program.startsWith('clang')
    ? ['-fsyntax-only', '-Xclang', '-ast-dump']
    : ['-E', '-include', 'arm_neon.h'];
  const text = execFileSync(program, [...flags, ...listing, '-xc', '-'], { input: '', maxBuffer: 1 << 28 }).toString();
  return [...new Set(text.match(NAME))].sort();
}

async function ask(command: string[], name: string, expressions: string[]): Promise<number[] | undefined> {
  const source = `extern ${name} v;\n${BYTE_ORDER_PROBE}\n${numbersProbe(1, expressions)}\n`;
  const { output } = await compile(command, source);
  return output && new ProbeReader(output).numbers(1, expressions.length)?.map(Number);
}

async function describe(command: string[], name: string): Promise<NeonType | undefined> {
  const vector = await ask(command, name, ['sizeof v', 'sizeof v[0]']);
  const [bytes, elementBytes = bytes] = vector ?? (await ask(command, name, ['sizeof v'])) ?? [];
  if (bytes === undefined) return undefined;
  // Without __int128, an integer of that size is aligned like a vector.
  if (elementBytes === 16 && (await ask(command, '__int128', ['1'])) === undefined) return ['unsigned long long', 16];
  const element = `__typeof__(${vector === undefined ? 'v' : 'v[0]'})`;
  // A type that is only for storage takes no cast. It is floating, or a byte.
  const [isFloating = elementBytes > 1, isSigned = 0] =
    (await ask(command, name, [`(${element})0.5 != 0`, `(${element})-1 < 0`])) ?? [];
  const sign = isSigned ? (elementBytes === 1 ? 'signed ' : '') : 'unsigned ';
  const floating = /bf/i.test(name) ? '__bf16' : FLOATS[elementBytes];
  const spelling = isFloating ? floating : INTEGERS[elementBytes] && sign + INTEGERS[elementBytes];
  if (spelling === undefined) return undefined;
  return vector === undefined ? [spelling] : [spelling, bytes];
}

async function main(): Promise<void> {
  const data: Record<string, Record<string, NeonType | undefined>> = {};
  for (const [owner, command] of Object.entries(COMPILERS)) {
    const entries = await mapInParallel(candidates(command), async (name) => [name, await describe(command, name)]);
    data[owner] = Object.fromEntries(entries);
  }
  writeData('neon-types.json', data);
}

void main();
