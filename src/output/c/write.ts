// `--format c`: the declarations as C, with a static assertion of each size, alignment and offset.

import { spendHeap } from '../../base/heap';
import { type Sink, TextWriter } from '../../base/sink';
import { IntList } from '../../core/int-list';
import type { Program } from '../../core/program';
import { compilerFlags } from '../../targets/flags';
import type { CUnit } from './facts';
import { cInteger, translateDeclaration } from './from-layout';
import { cPreamble, cUnits } from './units';

export function writeC(program: Program, sink: Sink): void {
  const out = new TextWriter(sink);
  const { target } = program;
  if (program.lang !== 'layout') {
    sink(program.source());
    out.write('\n\n');
  }
  out.write(
    `/* Layouts for ${[target.name, 'with', target.compiler, ...compilerFlags(target), ...(program.lang === 'c++' ? ['-fno-access-control'] : [])].join(' ')}. */\n${cPreamble(program)}`,
  );
  for (const unit of cUnits(program, writtenRows(program))) {
    spendHeap(unit.definition.length * 4);
    // The macros that a C input defines are still wanted by whatever includes this.
    const hidden = program.lang !== 'layout' ? (unit.definition.match(/(?<=#undef )\S+/g) ?? []) : [];
    out.write('\n');
    for (const macro of hidden) out.write(`#pragma push_macro("${macro}")\n`);
    out.write(unit.definition);
    writeAssertions(out, unit, program.lang === 'c++' ? 'static_assert' : '_Static_assert');
    for (const macro of hidden) out.write(`#pragma pop_macro("${macro}")\n`);
  }
  out.flush();
}

/** Tells the declarations that the C defines. Where only some are shown, it still needs those that they use. */
export function writtenRows(program: Program): (declaration: number) => boolean {
  const { core } = program;
  if (program.lang !== 'layout') return (row) => program.isShown(row);
  const needed = new Uint8Array(core.declarationCount).map((_, row) => Number(program.isShown(row)));
  if (!needed.includes(0)) return () => true;
  const pending = new IntList();
  for (let row = 0; row < needed.length; row++) if (needed[row] !== 0) pending.push(row);
  while (pending.length > 0) {
    for (const used of translateDeclaration(program, pending.words[--pending.length]).uses) {
      if (needed[used] === 0) pending.push(used);
      needed[used] = 1;
    }
  }
  return (row) => needed[row] !== 0;
}

function writeAssertions(out: TextWriter, unit: CUnit, keyword: string): void {
  for (const { subject, property, expression, bits, object } of unit.numbers) {
    if (object !== undefined) out.write(`/* ${subject}: at byte ${bits / 8n} */\n`);
    else if (property !== 'field size')
      out.write(`${keyword}(${expression} == ${cInteger(bits / 8n)}, "${property} of ${subject}");\n`);
  }
  // No constant expression gives the place of a bit-field. `verify` checks it another way.
  for (const { subject, offsetBits, sizeBits } of unit.bitFields)
    out.write(`/* ${subject}: ${sizeBits} bits at bit ${offsetBits} */\n`);
}
