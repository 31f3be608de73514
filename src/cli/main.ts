// Picks the command, loads only that one, and turns whatever it throws into a message and an exit code.

import '../node/installed';
import { ArgumentError } from '../base/arguments';
import { problems } from '../base/diagnostics/catalog';
import { LayoutError } from '../base/diagnostics/diagnostic';
import { quote } from '../base/diagnostics/escape';
import { didYouMean } from '../base/diagnostics/nearest';
import { isOutOfHeap, keepWatchingHeap } from '../base/heap';
import { MemoryError } from '../core/wasm';
import { statIfAny } from '../node/identity';
import { TargetError } from '../targets/catalog';
import { Arguments, type Command, Exit, type Flag, HELP_FLAG, helpText } from './command';
import { command as annotate } from './commands/annotate';
import { printDiagnostic, printError, reportErrorsAsJson, writeOut } from './terminal';
import { MissingValueError, UsageError } from './usage-error';

const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ['batch', () => import('./commands/batch')],
  ['show', () => import('./commands/show')],
  ['diff', () => import('./commands/diff')],
  ['check', () => import('./commands/check')],
  ['decode', () => import('./commands/decode')],
  ['encode', () => import('./commands/encode')],
  ['bindings', () => import('./commands/bindings')],
  ['generate', () => import('./commands/generate')],
  ['verify', () => import('./commands/verify')],
  ['playground', () => import('./commands/playground')],
  ['targets', () => import('./commands/targets')],
]);

/** V8's own limit for a main thread is at least twice this. */
const SURE_HEAP_BYTES = 128 * 2 ** 20;

/** Spares most runs the loading of the heap's gauge, which takes as long as a small input. */
function leastRoomBytes(): number {
  const hasOwnLimit = /size/.test(`${process.env.NODE_OPTIONS} ${process.execArgv}`);
  return hasOwnLimit ? 0 : SURE_HEAP_BYTES - process.memoryUsage().heapUsed;
}

async function commandNamed(name: string | undefined): Promise<Command> {
  return (await COMMANDS.get(name ?? '')?.())?.command ?? annotate;
}

/** The index of the command's name, which options may come before; or -1. */
async function commandIndex(words: readonly string[]): Promise<number> {
  for (const [index, word] of words.entries()) {
    if (COMMANDS.has(word) && (index === 0 || namesCommand(words, index, await commandNamed(word)))) return index;
  }
  return -1;
}

function namesCommand(words: readonly string[], index: number, command: Command): boolean {
  const before = words.slice(0, index);
  try {
    if (before.includes('--') || new Arguments(before, flagsOf(command)).positionals.length > 0) return false;
  } catch (error) {
    // Either the word is an option's value, or the command can best say what is wrong.
    return !(error instanceof MissingValueError);
  }
  return !isOnlyInput(words[index], words);
}

/** After options, and with no other input, a command's name stands for the file of that name if there is one. */
function isOnlyInput(word: string, words: readonly string[]): boolean {
  try {
    return statIfAny(word)?.isFile() === true && new Arguments(words, flagsOf(annotate)).positionals.length === 1;
  } catch {
    return false;
  }
}

function flagsOf(command: Command): Flag[] {
  return [...command.flags, HELP_FLAG];
}

/** `help` and `help COMMAND`, and `-v` alone, in the spelling that the commands read. */
function withPlainRequests(words: readonly string[]): readonly string[] {
  if (words.length === 1 && words[0] === '-v') return ['--version'];
  if (words[0] !== 'help' || isOnlyInput('help', words)) return words;
  const [, topic = 'help'] = words;
  if (COMMANDS.has(topic)) return [topic, '--help'];
  if (topic === 'help' || topic.startsWith('-')) return ['--help'];
  const hint = didYouMean(topic, COMMANDS.keys());
  throw new UsageError(`there is no command ${quote(topic)}${hint === undefined ? '' : `; ${hint}`}`);
}

async function main(typed: readonly string[]): Promise<number> {
  keepWatchingHeap(leastRoomBytes);
  // Known before parsing, so that a usage error is JSON too.
  if (typed.some((word, at) => /^--(?:format=)?json$/.test(word) || (word === '--format' && typed[at + 1] === 'json')))
    reportErrorsAsJson();
  let name: string | undefined;
  let firstInput: string | undefined;
  try {
    const words = withPlainRequests(typed);
    const index = await commandIndex(words);
    name = words[index];
    firstInput = index < 0 ? words[0] : undefined;
    const command = await commandNamed(name);
    const args = new Arguments(
      words.filter((_, at) => at !== index),
      flagsOf(command),
    );
    if (index < 0) firstInput = args.positionals[0];
    if (args.text('format') === 'json') reportErrorsAsJson();
    if (args.has('help')) {
      writeOut(helpText(command));
      return Exit.Done;
    }
    const isPrinted = (args.text('output') ?? '-') === '-';
    const exit = await (isPrinted ? command.run(args) : (await import('./output-file')).runIntoFile(command, args));
    return exit === Exit.NoResult ? Exit.Failed : exit;
  } catch (error) {
    return explain(error, name === undefined ? '' : `${name} `, firstInput);
  }
}

function explain(error: unknown, commandWord: string, firstWord: string | undefined): Exit {
  const misspeltCommand = (): string | undefined =>
    /^[a-z]+$/.test(firstWord ?? '') ? didYouMean(firstWord ?? '', [...COMMANDS.keys(), 'help']) : undefined;
  if (error instanceof LayoutError) {
    const hint = error.hint ?? (error.code === 'cannot-read' ? misspeltCommand() : undefined);
    printDiagnostic({ ...error.diagnostic, hint });
  } else if (error instanceof UsageError || error instanceof ArgumentError) {
    const asFlag = (_: string, name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    printError(
      'usage',
      error.message.replace(/^options\.defines/, '-D and -U').replace(/^options\.(\w+)/, asFlag),
      misspeltCommand() ?? `see layout-wasm ${commandWord}--help`,
    );
    return Exit.Usage;
  } else if (error instanceof TargetError) {
    printError(error.code, error.message, 'layout-wasm targets lists the targets and their compilers');
  } else if (error instanceof MemoryError) {
    printError(error.code, error.message);
  } else if (error instanceof RangeError && /allocat/i.test(error.message)) {
    printError('out-of-memory', error.message, 'free some memory, or raise any limit such as ulimit -v');
  } else if (isOutOfHeap(error)) {
    const { code, message, hint } = problems.outOfHeap();
    printError(code, message, hint);
  } else if (error instanceof Error && error.name === 'CompilerError') {
    printError('compiler-failed', error.message);
  } else {
    printError('internal', `this is a bug in layout-wasm: ${error instanceof Error ? error.message : String(error)}`);
  }
  return Exit.Failed;
}

// All output is written by now, so there is nothing to gain from an orderly teardown.
void main(process.argv.slice(2)).then((code) => process.exit(code));
