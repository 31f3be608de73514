// `layout-wasm targets`.

import { alignColumns } from '../../base/columns';
import { quote } from '../../base/diagnostics/escape';
import { TargetError } from '../../targets/catalog';
import { libraryOf } from '../../targets/libraries';
import { interpretName } from '../../targets/names';
import { describeTargets, type TargetInfo } from '../../targets/select';
import { verifiedRuns } from '../../targets/verified';
import { type Arguments, type Command, Exit } from '../command';
import { REPORT_FLAGS, wantsJson } from '../shared-flags';
import { tellTypedName } from '../targeting';
import { isTerminal, writeOut } from '../terminal';

const NO_LIBRARY = 'none';
const UNRUN = { gcc: 'gcc by analogy', clang: 'clang by analogy', msvc: 'msvc by recorded data' };

export const command: Command = {
  usage: ['targets [FILTER] [options]'],
  about: `Lists the targets whose names hold FILTER. The default compiler comes first. A
version means that random declarations were compared with that compiler, for that
target. "By analogy" means the rules of one that ran for a like target.`,
  flags: [{ name: 'libraries', help: "add each target's built-in C library, as on a terminal" }, ...REPORT_FLAGS],
  examples: ['targets riscv --libraries', 'targets cortex-m4'],
  run,
};

function run(args: Arguments): Exit {
  const [filter = ''] = args.atMost(1);
  const asJson = wantsJson(args);
  const found = matching(filter).map((info) => ({ ...info, library: libraryOf(info.name) ?? null }));
  if (asJson) {
    const targets = found.map((info) => ({ ...info, verified: verifiedRuns(info.name) }));
    writeOut(`${JSON.stringify({ version: 1, targets })}\n`);
    return Exit.Done;
  }
  // Programs read the table by its columns, so they get another only by asking.
  const hasLibraries = args.has('libraries') || (isTerminal(1) && !args.has('output'));
  const rows = [
    ['target', 'compiler', 'model', 'byte order', 'verified against', 'C library'],
    ...found.map((info) => [...row(info), info.library ?? NO_LIBRARY]),
  ];
  writeOut(`${alignColumns(hasLibraries ? rows : rows.map((cells) => cells.slice(0, -1))).join('\n')}\n`);
  return Exit.Done;
}

/** The targets whose names hold the filter, or else the one that it is another name for. */
function matching(filter: string): TargetInfo[] {
  const all = describeTargets();
  const found = all.filter(({ name }) => name.includes(filter.toLowerCase()));
  if (found.length > 0) return found;
  const meant = interpretName(filter);
  if (meant === undefined) throw new TargetError('unknown-target', `no target's name holds ${quote(filter)}`);
  tellTypedName({ target: filter });
  return all.filter(({ name }) => name === meant.name);
}

function row({ name, compiler, compilers, dataModel, byteOrder }: TargetInfo): string[] {
  const runs = verifiedRuns(name);
  const ordered = [compiler, ...compilers.filter((other) => other !== compiler)];
  const evidence = ordered.map((each) => (runs[each] === undefined ? UNRUN[each] : `${each} ${runs[each].version}`));
  return [name, ordered.join(', '), dataModel, byteOrder, evidence.join(', ')];
}
