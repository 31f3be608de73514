// `layout-wasm show`.

import { statSync } from 'node:fs';
import { pageChunks } from '../../analysis/html/page';
import { showTargets } from '../../analysis/show';
import { byWaste, summaryLines, tableLines } from '../../analysis/show-text';
import type { ShowReport } from '../../analysis/types';
import { checkPageMayReplace } from '../../node/file-kinds';
import { replaceFile } from '../../node/replace';
import { selectTargets } from '../../targets/select';
import { type Arguments, type Command, Exit, UsageError } from '../command';
import { DiagnosticPrinter } from '../diagnostic-printer';
import { printJson, printLines, TYPE_FLAG } from '../lines';
import {
  MANY_TARGET_FLAGS,
  readInput,
  SOURCE_FLAGS,
  sourceOptions,
  TEXT_OR_JSON_FLAG,
  targetSelection,
  wantsJson,
} from '../shared-flags';
import { writeOut } from '../terminal';

export const command: Command = {
  usage: ['show [FILE] [options]'],
  about: 'Shows each record as a table in bytes, with its holes and tail padding. 4.3 means byte 4, bit 3.',
  flags: [
    TYPE_FLAG,
    { name: 'expand', help: 'open nested types' },
    { name: 'summary', help: 'list the records by wasted bytes' },
    { name: 'reorder', help: 'propose a field order with less padding' },
    { name: 'cache-line', value: 'N', help: 'the size of a cache line in bytes (default: 64)' },
    { name: 'html', value: 'OUT', help: 'write a page of byte maps to OUT' },
    TEXT_OR_JSON_FLAG,
    ...MANY_TARGET_FLAGS,
    ...SOURCE_FLAGS,
  ],
  examples: [
    'show proto.h --type packet --reorder',
    'show proto.h --target x86_64-linux-gnu --target s390x-linux-gnu --html map.html',
  ],
  run,
};

function run(args: Arguments): Exit {
  const [path] = args.atMost(1);
  const asJson = wantsJson(args);
  const html = args.text('html');
  const cacheLine = args.integer('cache-line', 1, 2 ** 30);
  const targets = selectTargets(targetSelection(args));
  if (html !== undefined && path !== undefined && isSameFile(html, path))
    throw new UsageError('--html would overwrite the input');
  if (html !== undefined && html !== '-') checkPageMayReplace(html);
  const { source, fileName } = readInput(path);
  const printer = new DiagnosticPrinter(args);
  const view = { type: args.all('type'), expand: args.has('expand'), reorder: args.has('reorder'), cacheLine };
  const reports = printer.around(() =>
    showTargets(source, { ...sourceOptions(args), ...view, fileName, onDiagnostic: printer.add }, targets),
  );
  if (args.has('summary')) for (const report of reports) report.records = byWaste(report.records);

  if (html !== undefined) {
    const page = Buffer.concat(Array.from(pageChunks(reports, fileName), (chunk) => Buffer.from(chunk)));
    if (html === '-') writeOut(page);
    else replaceFile(html, page);
  }
  if (asJson) printJson(reports.length === 1 ? reports[0] : { version: 1, reports });
  else if (html === undefined) printLines(textLines(reports, args.has('summary')));
  return printer.hasErrors ? Exit.Failed : Exit.Done;
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first), statSync(second)];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

function* textLines(reports: readonly ShowReport[], isSummary: boolean): Iterable<string> {
  for (const [index, report] of reports.entries()) {
    if (index > 0) yield '';
    yield `${report.target}, ${report.compiler}`;
    if (isSummary) yield* summaryLines(report);
    else if (report.records.length === 0) yield 'no records; those of included files are shown with --all-types';
    for (const record of isSummary ? [] : report.records) {
      yield '';
      yield* tableLines(record, report.cacheLineBytes);
    }
  }
}
