// `-o FILE`. The output is held back until the command is done, so the file is never left half-written, and by then
// it is known whether the command read that file.

import { fstatSync, type Stats } from 'node:fs';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { quote } from '../base/diagnostics/escape';
import { checkReportMayReplace } from '../node/file-kinds';
import { onEveryRead } from '../node/files';
import { isSameFile, statIfAny } from '../node/identity';
import { type Arguments, type Command, Exit } from './command';
import { HeldOutput, tellNotWritten } from './held-output';
import { captureOutput } from './terminal';
import { UsageError } from './usage-error';

export async function runIntoFile(command: Command, args: Arguments): Promise<Exit> {
  const path = args.text('output') ?? '';
  if (path === '' || path.startsWith('-')) throw new UsageError(`-o needs the name of a file, not ${quote(path)}`);
  const old = statIfAny(path);
  const isOld = (other: Stats | undefined): boolean => isSameFile(old, other);
  let wasRead = [...args.positionals, ...args.responseFiles].map(statIfAny).some(isOld);
  if (wasRead) refuse(path);
  if (!command.writesSource || args.text('format') === 'json') checkReportMayReplace(path);
  if (old !== undefined)
    onEveryRead((descriptor) => {
      wasRead ||= isOld(fstatSync(descriptor));
    });

  const held = new HeldOutput(path);
  captureOutput((output) => held.add(output));
  const exit = await command.run(args);
  if (wasRead) refuse(path);
  if (exit === Exit.NoResult) tellNotWritten(path);
  else if (exit === Exit.Done || held.length > 0) await held.save();
  return exit;
}

function refuse(path: string): never {
  const message = 'this is an input, so it is not overwritten';
  const hint = 'give -o another name; check --fix rewrites the numbers in a file';
  throw new LayoutError(errorAt(startOf(path), { code: 'would-overwrite', message, hint }));
}
