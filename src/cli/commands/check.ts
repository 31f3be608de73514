// `layout-wasm check`.

import { checkedAlike, checkSelected } from '../../analysis/check/check';
import type { CheckOptions, CheckReport, StartRequirement } from '../../analysis/check/types';
import { Selection } from '../../analysis/selection';
import { quote } from '../../base/diagnostics/escape';
import { renderDiagnostic } from '../../base/diagnostics/render';
import { plural } from '../../base/plural';
import { TextWriter } from '../../base/sink';
import { replaceFileDespiteSignals } from '../../node/replace';
import { type Analysis, analysisCommand } from '../analysis-command';
import { type Arguments, type Command, Exit } from '../command';
import { inputPaths, targetLists } from '../input-paths';
import { printJson, printLines } from '../lines';
import { readInput } from '../read-input';
import { SEARCH_FLAGS } from '../shared-flags';
import { chooseTargets } from '../targeting';
import { hasColour, printNote, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

export const command: Command = analysisCommand(
  {
    usage: ['check PATH... [options]'],
    about: `Checks that the numbers in annotated files still hold, and that the target's C compiler would take the types.
A folder is searched as in batch. Exits 1 on a finding.`,
    flags: [
      { name: 'fix', help: 'rewrite files whose numbers are stale' },
      {
        name: 'start-align',
        value: 'A[+OFFSET]',
        help: 'records start OFFSET bytes after a multiple of A: report misaligned scalars',
      },
      { name: 'no-padding', help: 'report implicit padding' },
      ...SEARCH_FLAGS,
    ],
    examples: [
      'check snapshots --target aarch64-linux-gnu',
      'check proto.h --type packet --start-align 4+2 --no-padding',
    ],
  },
  run,
);

type FileReport = Omit<CheckReport, 'version' | 'fixed'> & { file: string; fixed: boolean };

async function run(args: Arguments, { asJson, printer, options: shared }: Analysis): Promise<Exit> {
  if (args.positionals.length === 0) throw new UsageError('check needs a file or a folder');
  const paths = inputPaths(args, printer);
  const targetsFor = targetLists(await chooseTargets(args, { paths, printer }));
  const fix = args.has('fix');
  if (fix && paths.some((path) => targetsFor(path).length > 1))
    throw new UsageError('--fix needs one target, since a file holds the numbers of only one');
  if (fix && args.positionals.includes('-')) throw new UsageError('--fix needs a file to rewrite');
  const options: CheckOptions = { ...shared, ...startOptions(args), noPadding: args.has('no-padding'), fix };
  const selection = new Selection(options);

  const reports: FileReport[] = [];
  const checked = { types: 0, notes: 0 };
  let reportCount = 0;
  let findingCount = 0;
  for (const path of paths) {
    try {
      const { source, ...input } = readInput(path, args);
      const { fileName } = input;
      const targets = targetsFor(path);
      const alike = checkedAlike(targets.length, options);
      for (const target of targets) {
        const {
          version: _,
          fixed,
          ...report
        } = printer.around(() => checkSelected(source, { ...options, ...target, ...input }, selection, alike));
        if (fixed !== undefined) await replaceFileDespiteSignals(path, fixed);
        const fileReport = { file: fileName, ...report, fixed: fixed !== undefined };
        reportCount++;
        if (target === targets[0]) {
          checked.types += report.checked.types;
          checked.notes += report.checked.notes;
        }
        findingCount += report.findings.length;
        if (asJson) reports.push(fileReport);
        else printReport(fileReport, options.startAlign !== undefined, targets.length > 1);
      }
    } catch (error) {
      printer.printThrown(error);
    }
  }
  if (reportCount > 0) selection.checkFound();
  if (!printer.hasErrors && checked.notes === 0) selection.checkCompared();

  const ok = findingCount === 0 && !printer.hasErrors;
  if (asJson) printJson({ version: 1, ok, checked, files: reports });
  else
    printLines([
      `${plural(paths.length, 'file')} checked, ${plural(findingCount, 'finding')}${printer.hasErrors ? ', and errors in the input' : ''}`,
    ]);
  if (reportCount > 0) printNote(tally(checked, selection.isEverything ? paths.length : undefined));
  if (printer.hasErrors && checked.types === 0) return Exit.NoResult;
  return ok ? Exit.Done : Exit.Failed;
}

/** `fileCount` is undefined where only some of the files' types were asked for. */
function tally({ types, notes }: CheckReport['checked'], fileCount: number | undefined): string {
  const looked = `${plural(types, 'type')} checked`;
  if (notes > 0) return `${looked}, and ${plural(notes, 'note')} compared`;
  const subject =
    fileCount === undefined ? 'what was asked for has' : fileCount === 1 ? 'the file has' : 'the files have';
  return `${looked}, but ${subject} no notes, so no number was compared`;
}

function startOptions(args: Arguments): CheckOptions {
  const text = args.text('start-align');
  if (text === undefined) return {};
  const match = /^(\d{1,9})(?:\+(\d{1,9}))?$/.exec(text);
  if (match === null || Number(match[1]) === 0)
    throw new UsageError(`--start-align must be A or A+OFFSET, as in 4+2, not ${quote(text)}`);
  return { startAlign: Number(match[1]), startOffset: Number(match[2] ?? 0) };
}

function startLine({ type, alignBytes, offsetBytes }: StartRequirement): string {
  if (alignBytes === null) return `${type}: no start will do; none aligns all its scalars`;
  return `${type}: the weakest start that it needs is ${alignBytes}${offsetBytes === 0 ? '' : `+${offsetBytes}`}`;
}

function printReport(
  { file, target, findings, starts, fixed }: FileReport,
  showsStarts: boolean,
  namesTarget: boolean,
): void {
  const suffix = namesTarget ? ` (for ${target})` : '';
  const colour = findings.length > 0 && hasColour(1);
  const out = new TextWriter(writeOut);
  for (const finding of findings)
    out.write(renderDiagnostic({ ...finding, message: finding.message + suffix }, colour));
  out.flush();
  if (fixed) printLines([`fixed ${file}`]);
  if (showsStarts) printLines(startLines(file, starts, suffix));
}

function* startLines(file: string, starts: readonly StartRequirement[], suffix: string): Iterable<string> {
  for (const start of starts) yield `${file}: ${startLine(start)}${suffix}`;
}
