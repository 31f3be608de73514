// Asks the compilers about the sources in test/fixtures, and writes their answers beside them.
// Only the names of C's types and fields come from us. There is one compiler for each ABI record.
// Arguments choose among the sources.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { annotate, layout } from '../../src';
import { withProgram } from '../../src/languages/inputs';
import { compile } from '../../src/node/compiler';
import { BYTE_ORDER_PROBE, bitFieldProbe, numbersProbe, ProbeReader } from '../../src/node/verify/probes';
import { cUnits } from '../../src/output/c/units';
import { resolveTarget } from '../../src/targets/resolve';
import { ownClasses } from './cpp/compare-source';
import { gccClasses } from './cpp/gcc-classes';
import { numbersText } from './cpp/numbers';
import {
  clangCommand,
  distinctCompilers,
  linePerItem,
  mapInParallel,
  type RealCompiler,
  toolchains,
} from './toolchains';

const FOLDER = join(__dirname, '../../test/fixtures');
const PROBES_PER_TYPE = 100;

async function answers(
  fileName: string,
  { label: target, compiler, cc }: RealCompiler,
): Promise<Record<string, string>> {
  const source = readFileSync(join(FOLDER, fileName), 'utf8');
  const options = { target, fileName };
  const types = layout(source, options).types.map(({ name, fields = [] }) => ({
    name,
    fields: fields.filter((field) => field.name !== null),
  }));
  const c = fileName.endsWith('.h')
    ? annotate(source, options)
    : withProgram(source, options, (program) => Array.from(cUnits(program), (unit) => unit.definition).join(''));
  // GCC's `_Alignof` stops at the biggest alignment, though it places a vector by its whole alignment.
  // Where Clang imitates MSVC or its bit-fields, it places a typedef by more than its `_Alignof`.
  const { abi } = resolveTarget({ target });
  const alignment = (name: string): string =>
    abi.family === 'clang-msvc' || (abi.family === 'clang' && abi.msBitFields)
      ? `__builtin_offsetof(struct { char c; ${name} m; }, m)`
      : `${compiler === 'gcc' ? `__alignof__(${name}) > __BIGGEST_ALIGNMENT__ ? __alignof__(${name}) : ` : ''}_Alignof(${name})`;
  const probes = types.flatMap(({ name, fields }, index) => {
    const id = (index + 1) * PROBES_PER_TYPE;
    const offsets = fields.map((field) => (field.bitField ? '0' : `__builtin_offsetof(${name}, ${field.name})`));
    const bits = fields.flatMap((field, at) =>
      field.bitField ? [bitFieldProbe(id + 1 + at, name, `.${field.name}`)] : [],
    );
    return [numbersProbe(id, [`sizeof(${name})`, alignment(name), ...offsets]), ...bits];
  });
  const { output, messages } = await compile(
    [...cc, '-ffreestanding', '-D_LIBC_LIMITS_H_'],
    [c, BYTE_ORDER_PROBE, ...probes].join('\n'),
  );
  if (output === undefined) throw new Error(`${target} refuses ${fileName}:\n${messages}`);
  const reader = new ProbeReader(output);
  const entries = types.map(({ name, fields }, index) => {
    const id = (index + 1) * PROBES_PER_TYPE;
    const [size, align, ...offsets] = (reader.numbers(id, fields.length + 2) ?? []).map(Number);
    const bits = fields.map((field, at) =>
      field.bitField ? reader.bitField(id + 1 + at, size)?.offsetBits : offsets[at] * 8,
    );
    return [name, [size * 8, align * 8, ...bits].join(' ')];
  });
  return Object.fromEntries(entries);
}

const CPP_FLAGS = ['-std=c++17'];

/** Every class and instance that Clang lays out. g++ is asked for the same ones. */
async function classAnswers(
  fileName: string,
  { label, compiler, cc, index }: RealCompiler,
): Promise<Record<string, string>> {
  const source = readFileSync(join(FOLDER, fileName), 'utf8');
  const clang = compiler === 'gcc' ? clangCommand(toolchains.targets[index]) : cc;
  const ofClang = await ownClasses({ target: label, cc: clang, flags: CPP_FLAGS }, source);
  if (ofClang === undefined) throw new Error(`${clang.join(' ')} refuses ${fileName}`);
  const classes = compiler === 'gcc' ? await gccClasses([...cc, ...CPP_FLAGS], source, [...ofClang.keys()]) : ofClang;
  return Object.fromEntries(Array.from(classes, ([name, numbers]) => [name, numbersText(numbers)]));
}

/** The old avr-gcc lacks today's C and C++, and GCC for BPF has no C++. */
function canRead(fileName: string, { isOld, cc }: RealCompiler): boolean {
  return fileName.endsWith('.layout') || (!isOld && (fileName.endsWith('.h') || cc[0] !== 'bpf-gcc'));
}

async function main(): Promise<void> {
  const chosen = process.argv.slice(2);
  for (const fileName of chosen.length > 0 ? chosen : ['random.layout', 'constructs.h', 'macros.h', 'classes.hpp']) {
    const compilers = distinctCompilers().filter((compiler) => canRead(fileName, compiler));
    const ask = fileName.endsWith('.hpp') ? classAnswers : answers;
    const entries = await mapInParallel(compilers, async (compiler) => [compiler.label, await ask(fileName, compiler)]);
    writeFileSync(join(FOLDER, `${fileName}.json`), linePerItem(Object.fromEntries(entries)));
  }
}

void main();
