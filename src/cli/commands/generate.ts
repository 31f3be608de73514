// `layout-wasm generate`.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { LayoutError } from '../../base/diagnostics/diagnostic';
import { plural } from '../../base/plural';
import { type Sink, TextWriter } from '../../base/sink';
import { checkGenerateOptions, type GenerateOptions, generateLines } from '../../fuzz/generate/generate';
import { checkLayoutMayReplace } from '../../node/file-kinds';
import { fileProblem, withFile, writeAll } from '../../node/files';
import { flagDiagnostics } from '../../targets/compiler-flags/warnings';
import { hasFlags, resolveTarget } from '../../targets/resolve';
import { onlyTarget } from '../choice';
import { type Arguments, type Command, Exit } from '../command';
import { DiagnosticPrinter } from '../diagnostic-printer';
import { generatorFlags, generatorOptions } from '../generator-flags';
import { COMPILER_FLAGS_NOTE, OUTPUT_FLAG, TARGET_FLAGS } from '../shared-flags';
import { chooseTargets } from '../targeting';
import { outputIsClosed, writeErr, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

const DEFAULT_ODD = 0.05;

export const command: Command = {
  usage: ['generate [options]'],
  about: `Writes random declarations in the layout language, to standard output or into a
folder. With --target or --compiler it keeps to what that compiler accepts;
without, it uses the whole language and is valid on every target.`,
  flags: [
    { name: 'count', value: 'N', help: 'declarations in a file (default: 20)' },
    { name: 'files', value: 'N', help: 'files to write into --out (default: 1)' },
    { name: 'out', value: 'DIR', help: 'the folder for the files' },
    OUTPUT_FLAG,
    ...generatorFlags(DEFAULT_ODD),
    { name: 'classic', help: 'keep to what cly accepts and gets right' },
    ...TARGET_FLAGS,
  ],
  footnote: COMPILER_FLAGS_NOTE,
  examples: ['generate --seed 7 --count 5 --odd 0.5', 'generate --seed 1 --files 10000 --out corpus'],
  writesSource: true,
  run,
};

async function run(args: Arguments): Promise<Exit> {
  args.atMost(0);
  const count = args.integer('count', 0, Number.MAX_SAFE_INTEGER);
  const printer = new DiagnosticPrinter(args);
  const target = onlyTarget((await chooseTargets(args, { paths: ['-'], printer }))('-'));
  if (hasFlags(target.flags)) printer.print(flagDiagnostics([resolveTarget(target)], false));
  const options = {
    ...target,
    ...generatorOptions(args, DEFAULT_ODD),
    count,
    classic: args.has('classic'),
  };
  checkGenerateOptions(options);
  const files = args.integer('files', 1, 10_000_000) ?? 1;
  const out = args.text('out');
  if (out !== undefined && args.has('output')) throw new UsageError('give either -o FILE or --out DIR');
  if (out === undefined) {
    if (files > 1) throw new UsageError('--files needs --out DIR');
    writeProgram(options, writeOut);
    return Exit.Done;
  }

  let path = out;
  try {
    const isNew = mkdirSync(out, { recursive: true }) !== undefined;
    for (let index = 0; index < files; index++) {
      path = join(out, `${String(index).padStart(6, '0')}.layout`);
      if (!isNew) checkLayoutMayReplace(path);
      withFile(path, 'w', (descriptor) => writeProgram({ ...options, index }, (chunk) => writeAll(descriptor, chunk)));
    }
  } catch (error) {
    if (error instanceof TypeError) throw error;
    throw new LayoutError(fileProblem(error, 'write', path));
  }
  writeErr(`wrote ${plural(files, 'file')}\n`);
  return Exit.Done;
}

function writeProgram(options: GenerateOptions, sink: Sink): void {
  const writer = new TextWriter(sink);
  for (const line of generateLines(options)) {
    if (outputIsClosed()) return;
    writer.write(line);
  }
  writer.flush();
}
