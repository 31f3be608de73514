// `layout-wasm bindings`.

import { basename } from 'node:path';
import { TextWriter } from '../../base/sink';
import { bindingsLines } from '../../codec/generate/bindings';
import { chosenReport, withoutVirtualClasses } from '../../codec/subject';
import { readPackageFile } from '../../node/package-files';
import { codecCommand, openSource, STRINGS_FLAG } from '../codec-command';
import { type Arguments, type Command, Exit } from '../command';
import { TYPE_FLAG } from '../shared-flags';
import { printNote, writeOut } from '../terminal';

export const command: Command = codecCommand(
  {
    usage: ['bindings SOURCE [--type NAME]... [options]'],
    about: `Writes a TypeScript module that needs no other. For each type it has an interface, the size,
the offsets, decode, encode and view; and it has the enums.`,
    flags: [TYPE_FLAG, STRINGS_FLAG],
    examples: [
      'bindings proto.h -t wasm32 -o proto.ts',
      'bindings /usr/include/elf.h --type Elf64_Ehdr --type Elf64_Shdr',
    ],
  },
  run,
);

async function run(args: Arguments): Promise<Exit> {
  args.atMost(1);
  const { source, options, printer } = await openSource(args);
  const report = printer.around(() =>
    withoutVirtualClasses(chosenReport(source, { ...options, type: args.all('type') }), printer.add),
  );
  if (report.types.length === 0 && !printer.hasErrors)
    printNote('there are no types; those of included files come with --type or --all-types');
  const runtime = readPackageFile('dist/bindings-runtime.txt').toString();
  const out = new TextWriter(writeOut);
  for (const line of bindingsLines(report, {
    runtime,
    fileName: basename(options.fileName),
    strings: args.has('strings'),
  }))
    out.write(`${line}\n`);
  out.flush();
  if (!printer.hasErrors) return Exit.Done;
  return report.types.length === 0 ? Exit.NoResult : Exit.Failed;
}
