// The library's `diff` of two versions.

import { checkObject, checkOptions, checkSource, checkType, refuseArgument } from '../../base/arguments';
import type { Tree } from '../../base/disk';
import { withinHeap } from '../../base/heap';
import { host } from '../../base/host';
import type { Source, TargetOptions } from '../../base/options';
import { DEFAULT_FILE_NAME } from '../../languages/inputs';
import type { Report } from '../../output/report-types';
import { Side, VersionComparison } from './comparison';
import { isSavedReport, readReport } from './saved-report';
import type { DiffSinceOptions, DiffVersionsOptions, VersionDiff } from './types';

interface GivenVersion {
  /** Undefined if the file was not there. */
  input: Source | Report | undefined;
  fileName: string | undefined;
  tree?: Tree;
}

export function isReport(value: unknown): value is Report {
  return typeof value === 'object' && value !== null && 'version' in value && 'types' in value;
}

export function diffVersions(
  old: Source | Report,
  now: Source | Report,
  options: DiffVersionsOptions = {},
): VersionDiff {
  if (!isReport(old)) checkSource(old, 'oldSource');
  if (!isReport(now)) checkSource(now, 'newSource');
  checkOptions(options);
  checkType(options.oldFileName, 'string', 'options.oldFileName');
  if ('since' in options && options.since !== undefined)
    refuseArgument('options.since', 'left out with two sources', options.since);
  const { fileName, oldFileName = fileName, includePaths, systemIncludes, flags } = options;
  const mayReadFiles = (includePaths ?? flags ?? systemIncludes) && !isSavedReport(old) && !isSavedReport(now);
  const trees =
    mayReadFiles && oldFileName
      ? host()
          .trees?.()
          .treesOf(oldFileName, fileName ?? DEFAULT_FILE_NAME)
      : undefined;
  return compare(
    [
      { input: old, fileName: oldFileName, tree: trees?.[0] },
      { input: now, fileName, tree: trees?.[1] },
    ],
    options,
  );
}

export function diffSince(source: Source, options: DiffSinceOptions): VersionDiff {
  checkSource(source);
  checkObject(options, 'options');
  checkOptions(options);
  const { since, fileName } = options;
  if (typeof since !== 'string') refuseArgument('options.since', 'a git revision', since);
  if (fileName === undefined) refuseArgument('options.fileName', 'given with since', fileName);
  const tree = host().trees?.().revisionOf(since, fileName);
  if (tree === undefined) refuseArgument('options.since', 'left out where there are no files', since);
  const old = tree.readFile(fileName);
  return compare(
    [
      { input: old?.source, fileName: old?.path, tree },
      { input: source, fileName },
    ],
    options,
  );
}

function compare(versions: readonly GivenVersion[], options: DiffVersionsOptions): VersionDiff {
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => {
    const comparison = new VersionComparison(options, undefined);
    const reports = versions.map(({ input, fileName = DEFAULT_FILE_NAME }) =>
      input !== undefined && isSavedReport(input) ? readReport(input, fileName) : undefined,
    );
    const targets = [targetFor(options, reports[Side.Old] ?? reports[Side.New])];
    for (const side of [Side.Old, Side.New]) {
      const { input, fileName, tree } = versions[side];
      const report = reports[side];
      const entry = { side, key: '', targets };
      if (report !== undefined) comparison.addReport(entry, report, fileName ?? DEFAULT_FILE_NAME);
      else if (input !== undefined) comparison.addSource(entry, input as Source, { fileName }, tree);
    }
    return comparison.results()[0];
  });
}

/** A saved report's target is the default. */
function targetFor(options: TargetOptions, report: Report | undefined): TargetOptions {
  const { target, compiler, shortEnums, msBitfields, pack, flags } = options;
  const ofReport = target === undefined &&
    report && { target: report.typedName ?? report.target, compiler: compiler ?? report.compiler };
  return { target, compiler, shortEnums, msBitfields, pack, flags, ...ofReport };
}
