// `layout-wasm diff` of two versions.

import { Side, VersionComparison } from '../analysis/versions/comparison';
import { readReport } from '../analysis/versions/saved-report';
import { changeLines, comparedText, noteText, uncheckedText, verdictText } from '../analysis/versions/text';
import type { Unchecked, VersionDiff } from '../analysis/versions/types';
import { LayoutError } from '../base/diagnostics/diagnostic';
import { withinHeap } from '../base/heap';
import type { TargetOptions } from '../base/options';
import { CPP_NAME } from '../languages/choice';
import type { Report } from '../output/report-types';
import { selectTargets } from '../targets/select';
import type { Analysis } from './analysis-command';
import { type Arguments, Exit } from './command';
import { printJson, printLines } from './lines';
import { targetSelection } from './shared-flags';
import { printNote } from './terminal';
import { UsageError } from './usage-error';
import { sourceTargets } from './version-targets';
import { namedVersions, type VersionFile, type VersionFiles, type Versions, versionsSince } from './versions';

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
  const comparison = new VersionComparison(
    options,
    hasManyFiles ? both.flatMap(({ files }) => files.map(({ path }) => path)) : undefined,
  );
  for (const gap of [...versions.gaps, ...unsavedHeaders(saved[Side.Old], versions)]) comparison.addGap(gap);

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
  // Programs read what is printed for two source files, so there what it has gained goes into notes.
  const isPlain = since === undefined && !hasManyFiles && !options.breaking && both.every(({ isSaved }) => !isSaved);
  if (asJson) printJson(results.length === 1 ? results[0] : { version: 1, differs, reports: results });
  else for (const result of results) printResult(result, options.breaking, isPlain, results.length > 1);
  if (printer.hasErrors && results.every(({ compared }) => compared.types === 0)) return Exit.NoResult;
  return differs || printer.hasErrors ? Exit.Failed : Exit.Done;
}

function savedFilesOf({ files, isSaved }: VersionFiles): SavedFile[] {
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

/** `batch` takes C++'s headers from a folder only when it is asked to. */
function unsavedHeaders(saved: readonly SavedFile[], { both, hasManyFiles }: Versions): string[] {
  const keys = new Set(saved.map(({ key }) => key));
  const isUnsaved = ({ key }: VersionFile): boolean => CPP_NAME.test(key) && !keys.has(key);
  const files = hasManyFiles && saved.some(({ key }) => key !== '') ? both[Side.New].files.filter(isUnsaved) : [];
  return files.map(({ path }) => `${path} has no saved report; batch takes such a file with --include`);
}

function printResult(result: VersionDiff, isBreaking: boolean, isPlain: boolean, namesTarget: boolean): void {
  const isNote = ({ severity }: Unchecked): boolean => isPlain && severity === 'warning';
  printLines(changeLines(result));
  printLines(result.unchecked.filter((each) => !isNote(each)).map(uncheckedText));
  printLines([verdictText(result, isBreaking) + (isPlain ? '' : ` (${comparedText(result)})`)]);
  if (isPlain) printNote(comparedText(result) + (namesTarget ? ` on ${result.target}` : ''));
  for (const each of result.unchecked.filter(isNote)) printNote(uncheckedText(each));
  for (const note of result.notes) printNote(noteText(note));
}
