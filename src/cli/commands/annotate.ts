// The default command: one input to standard output.

import { version } from '../../../package.json';
import { withProgram } from '../../languages/inputs';
import { FORMATS, hasFailedWholly, writeFormat } from '../../output/formats';
import { targetNames } from '../../targets/catalog';
import { onlyTarget } from '../choice';
import { type Arguments, type Command, Exit } from '../command';
import { DiagnosticPrinter } from '../diagnostic-printer';
import { readInput } from '../read-input';
import {
  COMPILER_FLAGS_NOTE,
  FORMAT_FLAGS,
  OUTPUT_FLAG,
  SOURCE_FLAGS,
  sourceOptions,
  TARGET_FLAGS,
  TYPE_FLAG,
} from '../shared-flags';
import { chooseTargets } from '../targeting';
import { writeOut } from '../terminal';

export const command: Command = {
  usage: ['[FILE] [options]', 'COMMAND [options]'],
  about: `Writes FILE, or standard input, with the size, alignment and offsets that a C
compiler gives its types. FILE is a C or C++ header or a file in the layout language.

Commands, each with its own help (layout-wasm help COMMAND):
  batch       annotate many files, in parallel
  show        tables of fields and padding, or an HTML byte map
  diff        compare targets, or two versions of a file
  check       stale numbers, invalid C, misaligned wire formats, padding
  decode      print the records in a file, a stream or some hex
  encode      turn JSON lines into records
  bindings    write a TypeScript module that reads and writes the types
  generate    random layout files, for fuzzing
  verify      compare with a real compiler
  playground  write a page that lays out types as one types them
  targets     list the targets`,
  flags: [
    ...TARGET_FLAGS,
    ...FORMAT_FLAGS,
    OUTPUT_FLAG,
    TYPE_FLAG,
    ...SOURCE_FLAGS,
    { name: 'print-targets', help: 'list the target names' },
    { name: 'version', short: 'V', help: 'show the version' },
  ],
  footnote: COMPILER_FLAGS_NOTE,
  examples: [
    'packet.layout',
    'proto.h -t cortex-m4 -std=c11 -Iinclude --json -o proto.json',
    'include/proto.h --compile-commands build --type packet',
  ],
  writesSource: true,
  run,
};

async function run(args: Arguments): Promise<Exit> {
  if (args.has('version') || args.has('print-targets')) {
    writeOut(args.has('version') ? `layout-wasm ${version}\n` : `${targetNames().join('\n')}\n`);
    return Exit.Done;
  }
  const [path = '-'] = args.atMost(1, '; show, check and batch take several files');
  const format = args.choice('format', FORMATS) ?? 'annotated';
  const printer = new DiagnosticPrinter(args);
  const choiceFor = await chooseTargets(args, { paths: [path], printer, namesTargets: format === 'json' });
  const { source, ...input } = readInput(path, args);
  const type = args.all('type');
  const withOnlyTypes = type.length === 0 ? undefined : (await import('../chosen-types')).withOnlyTypes;
  const refusedC = format === 'c' ? (await import('../../analysis/check/refused-c')).refusedC : undefined;
  const options = { ...onlyTarget(choiceFor(path)), ...sourceOptions(args), ...input, type, usesOnlyAskedTypes: true };
  const hasNoResult = printer.around(() =>
    withProgram(source, { ...options, onDiagnostic: printer.add }, (program) => {
      printer.flush();
      const shown = withOnlyTypes?.(program, type) ?? program;
      if (refusedC !== undefined) printer.print(refusedC(shown));
      writeFormat(shown, format, writeOut);
      return hasFailedWholly(shown);
    }),
  );
  if (!printer.hasErrors) return Exit.Done;
  return hasNoResult ? Exit.NoResult : Exit.Failed;
}
