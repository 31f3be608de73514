// `layout-wasm targets`.

import { quote } from '../../diagnostics/escape';
import { alignColumns } from '../../output/columns';
import { TargetError } from '../../targets/resolve';
import { describeTargets, type TargetInfo } from '../../targets/select';
import { verifiedRuns } from '../../targets/verified';
import { type Arguments, type Command, Exit } from '../command';
import { TEXT_OR_JSON_FLAG, wantsJson } from '../shared-flags';
import { writeOut } from '../terminal';

const UNRUN = { gcc: 'gcc by analogy', clang: 'clang by analogy', msvc: 'msvc by recorded data' };

export const command: Command = {
  usage: ['targets [FILTER] [options]'],
  about: `Lists the targets whose names hold FILTER. The default compiler comes first. A
version means that random declarations were compared with that compiler, for that
target. "By analogy" means the rules of one that ran for a like target.`,
  flags: [TEXT_OR_JSON_FLAG],
  examples: ['targets riscv'],
  run,
};

function run(args: Arguments): Exit {
  const [filter = ''] = args.atMost(1);
  const asJson = wantsJson(args);
  const found = describeTargets().filter(({ name }) => name.includes(filter.toLowerCase()));
  if (found.length === 0) throw new TargetError('unknown-target', `no target's name holds ${quote(filter)}`);
  if (asJson)
    writeOut(
      `${JSON.stringify({ version: 1, targets: found.map((info) => ({ ...info, verified: verifiedRuns(info.name) })) })}\n`,
    );
  else
    writeOut(
      `${alignColumns([['target', 'compiler', 'model', 'byte order', 'verified against'], ...found.map(row)]).join('\n')}\n`,
    );
  return Exit.Done;
}

function row({ name, compiler, compilers, dataModel, byteOrder }: TargetInfo): string[] {
  const runs = verifiedRuns(name);
  const ordered = [compiler, ...compilers.filter((other) => other !== compiler)];
  const evidence = ordered.map((each) => (runs[each] === undefined ? UNRUN[each] : `${each} ${runs[each].version}`));
  return [name, ordered.join(', '), dataModel, byteOrder, evidence.join(', ')];
}
