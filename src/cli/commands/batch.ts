// `layout-wasm batch`.

import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { plural } from '../../base/plural';
import type { BatchOptions, BatchResult } from '../../node/batch/types';
import { batch } from '../../node/installed';
import { FORMATS } from '../../output/formats';
import { batchInGroups } from '../batch-groups';
import type { Choice } from '../choice';
import { type Arguments, type Command, Exit } from '../command';
import { DiagnosticPrinter } from '../diagnostic-printer';
import { ProgressBar } from '../progress-bar';
import {
  COMPILER_FLAGS_NOTE,
  FORMAT_FLAGS,
  MANY_TARGET_FLAGS,
  SEARCH_FLAGS,
  SOURCE_FLAGS,
  searchOptions,
  sourceOptions,
} from '../shared-flags';
import { chooseTargets } from '../targeting';
import { printDiagnostic, writeErr } from '../terminal';
import { UsageError } from '../usage-error';

const SIGNAL_EXITS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

export const command: Command = {
  usage: ['batch PATH... [options]'],
  about: `Annotates files, and the layout files and .h files under folders, into
OUT/TARGET/RELATIVE-PATH. A bad file is reported, and the rest go on.`,
  flags: [
    { name: 'out', short: 'o', value: 'OUT', help: 'the output folder (default: layout-out)' },
    { name: 'jobs', short: 'j', value: 'N', help: 'threads (default: the cores)' },
    ...FORMAT_FLAGS,
    ...SEARCH_FLAGS,
    { name: 'shard', value: 'K/N', help: 'do only part K of N' },
    ...MANY_TARGET_FLAGS,
    ...SOURCE_FLAGS,
  ],
  footnote: COMPILER_FLAGS_NOTE,
  examples: ['batch examples', 'batch layouts --target aarch64-linux-gnu --target x86_64-pc-windows-msvc --shard 1/4'],
  run,
};

async function run(args: Arguments): Promise<Exit> {
  if (args.positionals.length === 0) throw new UsageError('batch needs a file or a folder');
  const format = args.choice('format', FORMATS);
  const printer = new DiagnosticPrinter(args);
  const bar = new ProgressBar();
  const stopper = new AbortController();
  for (const [signal, code] of Object.entries(SIGNAL_EXITS)) process.once(signal, () => stopper.abort(code));
  const onFile = (diagnostics: readonly Diagnostic[]): void => {
    bar.hide();
    if (printer.keepsAll) diagnostics.forEach(printDiagnostic);
    else printer.print(diagnostics);
  };
  try {
    const options: BatchOptions = {
      ...sourceOptions(args),
      out: args.text('out'),
      jobs: args.integer('jobs', 1, 1024),
      format,
      ...searchOptions(args),
      shard: args.text('shard'),
      signal: stopper.signal,
      onProgress: (done, all) => bar.show(done, all),
    };
    const choose = (paths: readonly string[]): Promise<(path: string) => Choice> =>
      chooseTargets(args, { paths, printer });
    const [first] = args.positionals;
    const result = args.has('compile-commands')
      ? await batchInGroups(args.positionals, options, choose, onFile)
      : await batch(args.positionals, { ...options, ...(await choose([first]))(first) }, onFile);
    bar.hide();
    if (result.refused > 0)
      writeErr(`a target's compiler would refuse the C for ${plural(result.refused, 'file')}; the warnings say why\n`);
    const { diagnostics: _, ...totals } = result;
    writeErr(
      `${format === 'json' ? JSON.stringify({ severity: 'info', message: closingLine(result), ...totals }) : closingLine(result)}\n`,
    );
    return result.failures > 0 ? Exit.Failed : Exit.Done;
  } catch (error) {
    bar.hide();
    if (stopper.signal.aborted) return stopper.signal.reason;
    throw error;
  }
}

function closingLine({ files, failures, inputBytes, seconds }: BatchResult): string {
  const rate = `${Math.round(files / seconds)} files/s, ${(inputBytes / 1e6 / seconds).toFixed(1)} MB/s`;
  return `${plural(files, 'file')}, ${failures} failed, in ${seconds.toFixed(2)} s (${rate})`;
}
