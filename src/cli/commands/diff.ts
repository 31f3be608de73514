// `layout-wasm diff`.

import { AlikeTargets, haveSameWarnings } from '../../analysis/alike-targets';
import { sharedTargetDiff } from '../../analysis/diff/targets';
import { mostListedGroups, targetDiffLines } from '../../analysis/diff/text';
import { versionDiffLines } from '../../analysis/versions/text';
import type { Change } from '../../analysis/versions/types';
import { diffVersions } from '../../analysis/versions/versions';
import { withinHeap } from '../../base/heap';
import { selectTargets } from '../../targets/select';
import { type Analysis, analysisCommand } from '../analysis-command';
import { type Arguments, type Command, Exit } from '../command';
import { printJson, printLines } from '../lines';
import { readInput } from '../read-input';
import { chooseTargets } from '../targeting';
import { printNote } from '../terminal';
import { UsageError } from '../usage-error';

export const command: Command = analysisCommand(
  {
    usage: ['diff FILE --target A --target B [options]', 'diff FILE --all-targets [options]', 'diff OLD NEW [options]'],
    about: `With one file, groups the targets that agree on each type, and says where and why the groups part.
With two, says what the change did to the layouts. Exits 1 on a difference.`,
    flags: [],
    examples: ['diff proto.h --target x86_64-linux-gnu --target x86_64-pc-windows-msvc', 'diff old/proto.h proto.h'],
  },
  run,
);

async function run(args: Arguments, { asJson, printer, options }: Analysis): Promise<Exit> {
  const paths = args.atMost(2);
  // Both versions get the flags of the new one, since the old is often a copy that no build knows.
  const path = paths.at(-1) ?? '-';
  const selection = (await chooseTargets(args, { paths: [path], printer }))(path);
  const targets = selectTargets(selection);
  if (paths.length < 2 && targets.length < 2)
    throw new UsageError('diff needs two files, two different targets or --all-targets');
  if (paths.length === 2 && args.has('compile-commands')) printNote(`${paths[0]} gets the same flags as ${path}`);
  const { source, ...input } = readInput(path, args);
  const { fileName } = input;
  let differs: boolean;
  if (paths.length < 2) {
    const report = printer.around(() =>
      withinHeap(fileName, () =>
        sharedTargetDiff(source, { ...options, ...selection, ...input }, asJson ? undefined : mostListedGroups),
      ),
    );
    if (asJson) printJson(report);
    else printLines(targetDiffLines(report));
    differs = report.differs;
  } else {
    const old = readInput(paths[0], args);
    const names = { fileName, oldFileName: old.fileName, isHeader: input.isHeader || old.isHeader };
    const alike = new AlikeTargets<Change[]>(targets.length, options, haveSameWarnings);
    const reports = targets.map((target) =>
      printer.around(() => diffVersions(old.source, source, { ...options, ...target, ...names }, alike)),
    );
    differs = reports.some((report) => report.differs);
    if (asJson) printJson(reports.length === 1 ? reports[0] : { version: 1, differs, reports });
    else for (const report of reports) printLines(versionDiffLines(report));
  }
  return differs || printer.hasErrors ? Exit.Failed : Exit.Done;
}
