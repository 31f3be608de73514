// `layout-wasm diff`.

import { sharedTargetDiff } from '../../analysis/diff/targets';
import { screenLimits, targetDiffLines } from '../../analysis/diff/text';
import { withinHeap } from '../../base/heap';
import { selectTargets } from '../../targets/select';
import { type Analysis, analysisCommand } from '../analysis-command';
import { type Arguments, type Command, Exit } from '../command';
import { printJson, printLines } from '../lines';
import { readInput } from '../read-input';
import { SEARCH_FLAGS } from '../shared-flags';
import { chooseTargets } from '../targeting';
import { UsageError } from '../usage-error';

const ONLY_FOR_VERSIONS = ['breaking', 'allow-append', 'include', 'exclude'];

export const command: Command = analysisCommand(
  {
    usage: [
      'diff FILE --target A --target B [options]',
      'diff FILE --all-targets [options]',
      'diff OLD NEW [options]',
      'diff --since REV PATH... [options]',
    ],
    about: `With one file, groups the targets that agree on each type, and says where and why the groups part.
With two versions, says what the change did to the layouts. OLD and NEW are files, folders, or reports
saved with --json, and each includes the files of its own tree. Exits 1 on a difference.`,
    flags: [
      { name: 'since', value: 'REV', help: 'compare a git revision with the working tree' },
      { name: 'breaking', help: 'exit 1 only for a change that breaks old code or old data' },
      { name: 'allow-append', help: "with --breaking: fields added at a record's end are no break" },
      ...SEARCH_FLAGS,
    ],
    examples: [
      'diff proto.h --target x86_64-linux-gnu --target x86_64-pc-windows-msvc',
      'diff old/proto.h proto.h',
      'diff --since v1.2.0 include -Iinclude --breaking',
    ],
  },
  run,
);

async function run(args: Arguments, analysis: Analysis): Promise<Exit> {
  if (args.has('since') || args.atMost(2).length === 2)
    return (await import('../diff-versions')).diffVersions(args, analysis);
  const misplaced = ONLY_FOR_VERSIONS.find((name) => args.has(name));
  if (misplaced !== undefined) throw new UsageError(`--${misplaced} needs two versions: OLD NEW, or --since REV`);
  const { asJson, printer, options } = analysis;
  const [path = '-'] = args.positionals;
  const selection = (await chooseTargets(args, { paths: [path], printer }))(path);
  if (selectTargets(selection).length < 2)
    throw new UsageError('diff needs two files, two different targets or --all-targets');
  const { source, ...input } = readInput(path, args);
  const report = printer.around(() =>
    withinHeap(input.fileName, () =>
      sharedTargetDiff(source, { ...options, ...selection, ...input }, asJson ? undefined : screenLimits),
    ),
  );
  if (asJson) printJson(report);
  else printLines(targetDiffLines(report));
  return report.differs || printer.hasErrors ? Exit.Failed : Exit.Done;
}
