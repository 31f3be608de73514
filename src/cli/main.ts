#!/usr/bin/env node
// Picks the command, loads only that one, and turns whatever it throws into a message and an exit code.

import { ArgumentError } from '../arguments';
import { MemoryError } from '../core/wasm';
import { LayoutError } from '../diagnostics/diagnostic';
import { didYouMean } from '../diagnostics/nearest';
import { TargetError } from '../targets/resolve';
import { Arguments, type Command, Exit, HELP_FLAG, helpText, UsageError } from './command';
import { command as annotate } from './commands/annotate';
import { printDiagnostic, printError, reportErrorsAsJson, writeOut } from './terminal';

const COMMANDS = new Map<string, () => { command: Command }>([
  ['batch', () => require('./commands/batch')],
  ['show', () => require('./commands/show')],
  ['diff', () => require('./commands/diff')],
  ['check', () => require('./commands/check')],
  ['generate', () => require('./commands/generate')],
  ['verify', () => require('./commands/verify')],
  ['targets', () => require('./commands/targets')],
]);

async function main(words: readonly string[]): Promise<number> {
  // Known before parsing, so that a usage error is JSON too.
  if (words.some((word, index) => word === '--format=json' || (word === '--format' && words[index + 1] === 'json')))
    reportErrorsAsJson();
  const load = COMMANDS.get(words[0]);
  try {
    const command = load?.().command ?? annotate;
    const args = new Arguments(words.slice(load ? 1 : 0), [...command.flags, HELP_FLAG]);
    if (!args.has('help')) return await command.run(args);
    writeOut(helpText(command));
    return Exit.Done;
  } catch (error) {
    return explain(error, load ? `${words[0]} ` : '', load ? undefined : words[0]);
  }
}

function explain(error: unknown, commandWord: string, firstWord: string | undefined): Exit {
  const misspeltCommand = (): string | undefined =>
    /^[a-z]+$/.test(firstWord ?? '') ? didYouMean(firstWord ?? '', COMMANDS.keys()) : undefined;
  if (error instanceof LayoutError) {
    const hint = error.hint ?? (error.code === 'cannot-read' ? misspeltCommand() : undefined);
    printDiagnostic({ ...error.diagnostic, hint });
  } else if (error instanceof UsageError || error instanceof ArgumentError) {
    const asFlag = (_: string, name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    printError(
      'usage',
      error.message.replace(/^options\.(\w+)/, asFlag),
      misspeltCommand() ?? `see layout-wasm ${commandWord}--help`,
    );
    return Exit.Usage;
  } else if (error instanceof TargetError) {
    printError(error.code, error.message, 'layout-wasm targets lists the targets and their compilers');
  } else if (error instanceof MemoryError) {
    printError(error.code, error.message);
  } else if (error instanceof RangeError && /allocat/i.test(error.message)) {
    printError('out-of-memory', error.message, 'free some memory, or raise any limit such as ulimit -v');
  } else if (error instanceof Error && error.name === 'CompilerError') {
    printError('compiler-failed', error.message);
  } else {
    printError('internal', `this is a bug in layout-wasm: ${error instanceof Error ? error.message : String(error)}`);
  }
  return Exit.Failed;
}

// All output is written by now, so there is nothing to gain from an orderly teardown.
void main(process.argv.slice(2)).then((code) => process.exit(code));
