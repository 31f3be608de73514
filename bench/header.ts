// MinGW's windows.h, with all its types written out.

import type { Report } from '../src';
import { duration, mustAgree, outputOf, ratio, report, timeCommands } from './measure';
import { clang, DUMP_LAYOUTS, mingwHeaders } from './peers';
import { fileWith, ours } from './workloads';

const TARGET = 'x86_64-w64-mingw32';

export function benchHeader(): void {
  if (mingwHeaders === undefined) return;
  const path = fileWith('all.h', '#include <windows.h>\n');
  const command = ours(path, '--target', `${TARGET}:clang`, '-I', mingwHeaders, '--all-types', '--format', 'json');
  if (clang === undefined) {
    report('windows.h, whole process', duration(timeCommands(11, [command])[0]));
    return;
  }
  const peerCommand = [clang, `--target=${TARGET}`, '-isystem', mingwHeaders, ...DUMP_LAYOUTS, '-xc', path];
  const { types }: Report = JSON.parse(outputOf(command).toString());
  const sizes = new Map(types.map(({ name, sizeBits }) => [name, sizeBits / 8]));
  const dumped = outputOf(peerCommand)
    .toString()
    .matchAll(/Layout\n +0 \| ((?:struct|union) [\w]+)\n[^*]*?\[sizeof=(\d+)/g);
  const shared = Array.from(dumped).filter(([, name]) => sizes.has(name));
  mustAgree(shared.length > 1000, 'too few records are in both');
  for (const [, name, size] of shared) mustAgree(sizes.get(name) === Number(size), name);

  const [peer, whole] = timeCommands(11, [peerCommand, command]);
  report('Clang, whole process', duration(peer));
  report(
    'windows.h, whole process',
    duration(whole),
    `${ratio(whole, peer)} Clang's time`,
    `${shared.length} named records agree`,
  );
}
