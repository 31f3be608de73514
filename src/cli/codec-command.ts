// What `decode`, `encode` and `bindings` have in common: a source, its target, and the flags for them.

import type { Options, Source } from '../base/options';
import { type Subject, subjectOf } from '../codec/subject';
import { onlyTarget } from './choice';
import type { Arguments, Command, Exit, Flag } from './command';
import { DiagnosticPrinter } from './diagnostic-printer';
import { readInput } from './read-input';
import { COMPILER_FLAGS_NOTE, OUTPUT_FLAG, SOURCE_FLAGS, sourceOptions, TARGET_FLAGS } from './shared-flags';
import { chooseTargets } from './targeting';
import { UsageError } from './usage-error';

export const ONE_TYPE_FLAG: Flag = { name: 'type', value: 'NAME', help: 'the type of each record' };
export const STRINGS_FLAG: Flag = { name: 'strings', help: 'decode each array of char as a string' };
export const LENGTH_FLAG: Flag = {
  name: 'length',
  value: 'N|FIELD|rest',
  help: 'the length of a flexible array (default: by counted_by)',
};

export interface OpenSource {
  source: Source;
  options: Options & { fileName: string };
  printer: DiagnosticPrinter;
}

/** `own` has only the flags that the others lack. */
export function codecCommand(
  own: Pick<Command, 'usage' | 'about' | 'flags' | 'examples'>,
  run: (args: Arguments) => Promise<Exit>,
): Command {
  return {
    ...own,
    flags: [...own.flags, OUTPUT_FLAG, ...TARGET_FLAGS, ...SOURCE_FLAGS],
    footnote: COMPILER_FLAGS_NOTE,
    run,
  };
}

export async function openSource(args: Arguments): Promise<OpenSource> {
  const [path] = args.positionals;
  if (path === undefined)
    throw new UsageError('SOURCE is missing: name the header or the layout file that has the types');
  const printer = new DiagnosticPrinter(args);
  const choiceFor = await chooseTargets(args, { paths: [path], printer });
  const { source, ...input } = readInput(path, args);
  const options = { ...onlyTarget(choiceFor(path)), ...sourceOptions(args), ...input, onDiagnostic: printer.add };
  return { source, options, printer };
}

/** For a command whose arguments are SOURCE and a second input, which is standard input by default. */
export async function openSubject(
  args: Arguments,
): Promise<{ subject: Subject; path: string; printer: DiagnosticPrinter }> {
  const [sourcePath, path = '-'] = args.atMost(2);
  if (sourcePath === '-' && path === '-') throw new UsageError('only one of the two inputs can be standard input');
  const type = args.text('type');
  if (type === undefined && sourcePath !== undefined)
    throw new UsageError('--type is missing: name the type of the records; show SOURCE --summary lists them');
  const { source, options, printer } = await openSource(args);
  const length = /^\d/.test(args.text('length') ?? '') ? amount(args, 'length') : args.text('length');
  const strings = args.has('strings');
  return {
    subject: printer.around(() => subjectOf(source, { ...options, type: type ?? '', strings, length })),
    path,
    printer,
  };
}

/** A whole number, which may be in hex as offsets often are. */
export function amount(args: Arguments, name: string): number | undefined {
  const text = args.text(name) ?? '';
  return /^0x[\da-f]{1,13}$/i.test(text) ? Number(text) : args.integer(name, 0, Number.MAX_SAFE_INTEGER);
}
