// `layout-wasm show`.

import { pageChunks } from '../../analysis/show/html/page';
import { byWaste, summaryLines, tableLines } from '../../analysis/show/text';
import type { RecordView } from '../../analysis/show/types';
import { checkPageMayReplace } from '../../node/file-kinds';
import { isSameFile, statIfAny } from '../../node/identity';
import { type Analysis, analysisCommand } from '../analysis-command';
import { type Arguments, type Command, Exit } from '../command';
import { HeldOutput, tellNotWritten } from '../held-output';
import { inputPaths, isFolder, targetLists } from '../input-paths';
import { printJson, printLines, Repeats } from '../lines';
import { readInput } from '../read-input';
import { SEARCH_FLAGS, wantsJson } from '../shared-flags';
import { type FileReport, mergedByTarget, type ShowInput, showFiles, showInput } from '../show-files';
import { chooseTargets } from '../targeting';
import { printNote, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

export const command: Command = analysisCommand(
  {
    usage: ['show [PATH...] [options]'],
    about: `Shows each record as a table in bytes, with its holes and tail padding. 4.3 means byte 4, bit 3.
A folder is searched as in batch.`,
    flags: [
      { name: 'expand', help: 'open nested types' },
      { name: 'summary', help: 'list the records by wasted bytes' },
      { name: 'reorder', help: 'propose a field order with less padding' },
      { name: 'cache-line', value: 'N', help: 'the size of a cache line in bytes (default: 64)' },
      { name: 'html', value: 'OUT', help: 'write a page of byte maps to OUT' },
      ...SEARCH_FLAGS,
    ],
    examples: [
      'show proto.h --type packet --reorder',
      'show include --summary',
      'show proto.h --target x86_64-linux-gnu --target s390x-linux-gnu --html map.html',
    ],
  },
  run,
);

async function run(args: Arguments, { asJson, printer, options: shared }: Analysis): Promise<Exit> {
  const html = args.text('html');
  const cacheLine = args.integer('cache-line', 1, 2 ** 30);
  const isMany = args.positionals.length > 1 || args.positionals.some(isFolder);
  const paths = isMany ? inputPaths(args, printer) : [args.positionals[0] ?? '-'];
  if (html !== undefined && html !== '-') checkPage(html, paths, args);
  const targetsFor = targetLists(await chooseTargets(args, { paths, printer, namesTargets: true }));
  const options = { ...shared, expand: args.has('expand'), reorder: args.has('reorder'), cacheLine };

  const inputs: ShowInput[] = [];
  for (const path of paths) {
    try {
      const { source, ...input } = readInput(path, args);
      const targets = targetsFor(path);
      // The reader's buffer is far larger than most headers.
      inputs.push({
        source: isMany ? source.slice() : source,
        options: { ...options, ...input, flags: args.compilerFlags },
        targets,
      });
    } catch (error) {
      if (!isMany) throw error;
      printer.printThrown(error);
    }
  }
  const files = isMany ? showFiles(inputs, options.type, printer) : printer.around(() => showInput(inputs[0]));
  const hasNoResult = printer.hasErrors && files.every(({ records }) => records.length === 0);
  const isSummary = args.has('summary');
  const sorted = (list: FileReport[]): FileReport[] => (isSummary ? sortedByWaste(list) : list);
  const merged = (): FileReport[] => sorted(isMany ? mergedByTarget(files) : files);

  if (html !== undefined) {
    const title = isMany ? args.positionals.join(', ') : inputs[0].options.fileName;
    const reports = merged().map((report) => ({ ...report, target: targetTitle(report) }));
    if (hasNoResult && html !== '-') tellNotWritten(html);
    else await writePage(html, pageChunks(reports, title));
  }
  if (asJson) {
    const reports = sorted(files);
    printJson(isMany ? { version: 1, files: reports } : reports.length === 1 ? reports[0] : { version: 1, reports });
  } else if (html === undefined) {
    const withRecords = files.filter(({ records }) => records.length > 0);
    printText(isMany && !isSummary && withRecords.length > 0 ? withRecords : merged(), isSummary);
    if (options.reorder && !isSummary) printReorderingNote(files);
  }
  if (hasNoResult) return Exit.NoResult;
  return printer.hasErrors ? Exit.Failed : Exit.Done;
}

function checkPage(html: string, paths: readonly string[], args: Arguments): void {
  const isPage = (path: string): boolean => isSameFile(statIfAny(html), statIfAny(path));
  if (paths.some(isPage)) throw new UsageError('--html would overwrite the input');
  const output = args.text('output');
  if (output !== undefined && (!wantsJson(args) || output === html || isPage(output)))
    throw new UsageError('--html names its own file, so there is nothing for -o to write');
  checkPageMayReplace(html, '--html takes the name of the page to write: show FILE --html page.html');
}

function targetTitle({ target, typedName }: FileReport): string {
  return typedName === undefined ? target : `${typedName}, taken for ${target}`;
}

async function writePage(path: string, chunks: Iterable<string>): Promise<void> {
  if (path === '-') {
    for (const chunk of chunks) writeOut(chunk);
    return;
  }
  const page = new HeldOutput(path);
  for (const chunk of chunks) page.add(chunk);
  await page.save();
}

/** Reports that shared their records still do. */
function sortedByWaste(reports: readonly FileReport[]): FileReport[] {
  const lists = new Map<RecordView[], RecordView[]>();
  return reports.map((report) => {
    const records = lists.get(report.records) ?? byWaste(report.records);
    lists.set(report.records, records);
    return { ...report, records };
  });
}

function printText(reports: readonly FileReport[], isSummary: boolean): void {
  const repeats = new Repeats();
  for (const [index, report] of reports.entries()) {
    const heading = `${report.file === undefined ? '' : `${report.file}: `}${targetTitle(report)}, ${report.compiler}`;
    printLines(index > 0 ? ['', heading] : [heading]);
    repeats.write(report.records, writeOut, (sink) =>
      printLines(isSummary ? summaryLines(report) : recordLines(report), sink),
    );
  }
}

/** It is the same for every record, so it is said once. */
function printReorderingNote(reports: readonly FileReport[]): void {
  for (const { records } of reports) {
    const note = records.find(({ reorder }) => reorder?.note !== undefined)?.reorder?.note;
    if (note !== undefined) printNote(note);
  }
}

function* recordLines({ records, cacheLineBytes }: FileReport): Iterable<string> {
  if (records.length === 0) yield 'no records; those of included files are shown with --all-types';
  for (const record of records) {
    yield '';
    yield* tableLines(record, cacheLineBytes);
  }
}
