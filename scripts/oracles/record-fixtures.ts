// Asks the compilers about the sources in test/fixtures, and writes their answers beside them.
// Only the names of the types and fields come from us. There is one compiler for each ABI record.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { annotate, layout } from '../../src';
import { withProgram } from '../../src/languages/inputs';
import { compile } from '../../src/node/compiler';
import { BYTE_ORDER_PROBE, bitFieldProbe, numbersProbe, ProbeReader } from '../../src/node/verify/probes';
import { cUnits } from '../../src/output/c/units';
import { resolveTarget } from '../../src/targets/resolve';
import { distinctCompilers, linePerItem, mapInParallel, type RealCompiler } from './toolchains';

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

async function main(): Promise<void> {
  for (const fileName of ['random.layout', 'constructs.h', 'macros.h']) {
    const compilers = distinctCompilers().filter(({ isOld }) => !isOld || !fileName.endsWith('.h'));
    const entries = await mapInParallel(compilers, async (compiler) => [
      compiler.label,
      await answers(fileName, compiler),
    ]);
    writeFileSync(join(FOLDER, `${fileName}.json`), linePerItem(Object.fromEntries(entries)));
  }
}

void main();
