// Asks the compilers about the rows of test/fixtures/c-forms that have no answers yet, and lists where we differ.
//
//   tsx scripts/oracles/record-c-forms.ts [--check] [FILTER]     --check asks about every row, and writes nothing

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from '../../src';
import { compile, splitCommand } from '../../src/node/compiler';
import { BYTE_ORDER_PROBE, numbersProbe, ProbeReader } from '../../src/node/verify/probes';
import { agrees, type Column, FORMS_FOLDER, formTables, ourAnswer, REFUSED, type Row } from './c-forms';
import { clangCommand, mapInParallel, toolchains } from './toolchains';

const checks = process.argv.includes('--check');
const filter = new RegExp(process.argv.slice(2).find((word) => word !== '--check') ?? '');
const PROBE = numbersProbe(1, ['sizeof(struct s)', '_Alignof(struct s)']);
/** In a row about a function, this marks the place where its `struct s` is in scope. */
const PROBE_PLACE = '/* here */';

async function ask({ source }: Row, { target, compiler, flags }: Column): Promise<string> {
  const toolchain = toolchains.targets.find(({ names }) => names.includes(target));
  if (toolchain === undefined) throw new Error(`no target is named ${target}`);
  const command = compiler === 'gcc' ? splitCommand(toolchain.gcc ?? '') : clangCommand(toolchain);
  const probed = source.includes(PROBE_PLACE)
    ? source.replace(PROBE_PLACE, `static __attribute__((used)) ${PROBE}`)
    : source + PROBE;
  const { output } = await compile([...command, ...flags], `${BYTE_ORDER_PROBE}\n${probed}\n`);
  return output === undefined ? REFUSED : (new ProbeReader(output).numbers(1, 2)?.join('/') ?? REFUSED);
}

async function main(): Promise<void> {
  for (const { name, lines, rows } of formTables().filter((table) => filter.test(table.name))) {
    await mapInParallel(rows, async (row) => {
      if (!checks && row.answers.length === row.columns.length) return;
      const answers: string[] = [];
      for (const column of row.columns) answers.push(await ask(row, column));
      if (!checks) {
        row.answers = answers;
        lines[row.line] = `${answers.join(' ')} | ${row.written}`;
      } else if (answers.join() !== row.answers.join().replaceAll('!', '')) {
        console.log(`${name}:${row.line + 1}: the compilers now say ${answers.join(' ')}`);
        process.exitCode = 1;
      }
    });
    if (!checks) writeFileSync(join(FORMS_FOLDER, name), lines.join('\n'));
    for (const { line, source, columns, answers } of rows) {
      const ours = columns.map((column) => ourAnswer(library, source, column));
      if (ours.every((answer, index) => agrees(answers[index], answer))) continue;
      console.log(`${name}:${line + 1}: we say ${ours.join(' ')} for ${lines[line]}`);
      process.exitCode = 1;
    }
  }
}

void main();
