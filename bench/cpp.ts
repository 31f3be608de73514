// Real C++ libraries, with all their types written out.

import { CPP_PROJECTS, inputOf, isAtHand } from '../scripts/oracles/cpp/projects';
import type { Report } from '../src';
import { duration, mustAgree, outputOf, ratio, report, timeCommands } from './measure';
import { clang, DUMP_LAYOUTS } from './peers';
import { fileWith, ours } from './workloads';

const TARGET = 'x86_64-linux-gnu';

export function benchCpp(): void {
  if (clang === undefined) return;
  for (const project of CPP_PROJECTS) {
    if (!isAtHand(project)) {
      report(project.name, 'left out, as it is not installed or in $PROJECTS');
      continue;
    }
    const { source, flags } = inputOf(project);
    const path = fileWith('library.cpp', source);
    const command = ours(path, '--target', `${TARGET}:clang`, '--all-types', '--format', 'json', ...flags);
    const peerCommand = [clang, `--target=${TARGET}`, ...flags, ...DUMP_LAYOUTS, path];
    const { types }: Report = JSON.parse(outputOf(command).toString());
    const dumped = new Set(
      outputOf(peerCommand)
        .toString()
        .match(/(?<=Layout\n +0 \| ).*/g),
    );
    const shared = types.filter(({ name }) => dumped.has(name));
    mustAgree(shared.length > 0, `no class of ${project.name} is in both`);

    const [peer, whole] = timeCommands(3, [peerCommand, command]);
    report(project.name, duration(whole), `${ratio(whole, peer)} Clang's time`, `${shared.length} classes in both`);
  }
}
