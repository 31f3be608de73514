// `layout-wasm diff` of two versions.

import { Comparison, Side } from '../analysis/versions/comparison';
import { readReport } from '../analysis/versions/saved-report';
import { changeLines, comparedText, noteText, verdictText } from '../analysis/versions/text';
import type { VersionDiff } from '../analysis/versions/types';
import { LayoutError } from '../base/diagnostics/diagnostic';
import { withinHeap } from '../base/heap';
import type { TargetOptions } from '../base/options';
import type { Report } from '../output/report-types';
import { selectTargets } from '../targets/select';
import type { Analysis } from './analysis-command';
import { type Arguments, Exit } from './command';
import { printJson, printLines } from './lines';
import { targetSelection } from './shared-flags';
import { printNote } from './terminal';
import { UsageError } from './usage-error';
import { sourceTargets } from './version-targets';
import { namedVersions, type Version, type VersionFile, versionsSince } from './versions';

const MAX_LISTED_FILES = 3;

interface SavedFile {
  key: string;
  path: string;
  report: Report;
}

export async function diffVersions(args: Arguments, { asJson, printer, options: shared }: Analysis): Promise<Exit> {
  const options = { ...shared, breaking: args.has('breaking'), allowAppend: args.has('allow-append') };
  if (options.allowAppend && !options.breaking) throw new UsageError('--allow-append goes with --breaking');
  const since = args.text('since');
  const versions =
    since === undefined ? namedVersions(args.positionals, args, printer) : versionsSince(since, args.positionals, args);
  const { both, hasManyFiles } = versions;
  const saved = both.map(savedFilesOf);
  const ofReports = targetsOfReports(saved.find(({ length }) => length > 0) ?? [], args);
  const targetsFor = ofReports === undefined ? await sourceTargets(versions, args, printer) : () => ofReports;
  const comparison = new Comparison(options, hasManyFiles);

  // Where one of two files is known to be C, so is the other.
  const isHeader = !hasManyFiles && both.some(({ files }) => files.some((file) => file.read().isHeader));
  const add = (side: Side, file: VersionFile): void => {
    const { source, fileName } = file.read();
    const entry = { side, key: file.key, targets: targetsFor(side, file.path) };
    printer.around(() => comparison.addSource(entry, source, { fileName, isHeader }, both[side].tree));
  };
  for (const side of [Side.Old, Side.New]) {
    const otherFiles = both[1 - side].files;
    for (const { key, path, report } of saved[side]) {
      const targets = targetsFor(1 - side, (otherFiles.find((file) => file.key === key) ?? otherFiles[0]).path);
      printer.around(() => comparison.addReport({ side, key, targets }, report, path));
    }
    for (const file of both[side].isSaved ? [] : both[side].files) {
      try {
        add(side, file);
      } catch (error) {
        if (!hasManyFiles || !(error instanceof LayoutError)) throw error;
        printer.print([error.diagnostic]);
        comparison.addUnread(file.key, error.diagnostic);
      }
    }
  }

  const results = withinHeap(args.positionals.at(-1) ?? '', () => comparison.results());
  const differs = results.some((result) => result.differs);
  // The first releases' text for two source files had no count, and programs may read it.
  const countsInNote =
    since === undefined && !hasManyFiles && !options.breaking && both.every(({ isSaved }) => !isSaved);
  for (const version of both) tellSharedFiles(version);
  if (asJson) printJson(results.length === 1 ? results[0] : { version: 1, differs, reports: results });
  else for (const result of results) printResult(result, options.breaking, countsInNote, results.length > 1);
  if (printer.hasErrors && results.every(({ compared }) => compared.types === 0)) return Exit.NoResult;
  return differs || printer.hasErrors ? Exit.Failed : Exit.Done;
}

function savedFilesOf({ files, isSaved }: Version): SavedFile[] {
  return (isSaved ? files : []).map(({ key, read }) => {
    const { source, fileName: path } = read();
    const report = withinHeap(path, () => readReport(source, path));
    // `batch` puts each target's reports in a folder of that name.
    const [folder, ...rest] = key.split('/');
    const isInTargetFolder = rest.length > 0 && folder.split('+')[0] === (report.typedName ?? report.target);
    return { key: isInTargetFolder ? rest.join('/') : key, path, report };
  });
}

/** Undefined if there are no reports, or the command line names its targets. */
function targetsOfReports(files: readonly SavedFile[], args: Arguments): TargetOptions[] | undefined {
  const namesTargets = ['target', 'all-targets', 'compile-commands', 'cc'].some((name) => args.has(name));
  if (files.length === 0 || namesTargets || args.compilerFlags.includes('-target')) return undefined;
  const typed = targetSelection(args);
  const names = files.map(({ report }) => `${report.typedName ?? report.target}:${typed.compiler ?? report.compiler}`);
  return selectTargets({ ...typed, target: [...new Set(names)], compiler: undefined });
}

function tellSharedFiles({ tree }: Version): void {
  const files = Array.from(tree?.sharedFiles ?? []);
  if (files.length === 0) return;
  const more = files.length > MAX_LISTED_FILES ? ` and ${files.length - MAX_LISTED_FILES} more` : '';
  printNote(
    `both versions read the same ${files.slice(0, MAX_LISTED_FILES).join(', ')}${more}, so no change there can show`,
  );
}

function printResult(result: VersionDiff, isBreaking: boolean, countsInNote: boolean, namesTarget: boolean): void {
  const suffix = namesTarget ? ` on ${result.target}` : '';
  printLines(changeLines(result));
  printLines([verdictText(result, isBreaking) + (countsInNote ? '' : ` (${comparedText(result)})`)]);
  if (countsInNote) printNote(comparedText(result) + suffix);
  for (const note of result.notes) printNote(noteText(note));
}
