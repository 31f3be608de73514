// `diff` for every target against two, and on a chain of nested structs at two sizes.

import type { TargetDiff } from '../src';
import { duration, mustAgree, outputOf, peakMegabytes, ratio, report, timeCommands } from './measure';
import { fileWith, library, ours, TARGET, withoutAssertions } from './workloads';

const COUNT = 3000;
const CHAIN_LENGTH = 20_000;
const TWO = [TARGET, 'x86_64-pc-windows-msvc'];
const TWO_FLAGS = TWO.flatMap((target) => ['--target', target]);
/** A file for a 64-bit target has bit-fields that most others refuse, and a refusal is quick. */
const NARROW = 'i686-unknown-linux-gnu';

export function benchTargets(): void {
  const path = fileWith(
    'targets.layout',
    library.generate({ seed: 1, count: COUNT, odd: 0.03, classic: true, target: NARROW }),
  );
  const c = outputOf(ours('--target', `${NARROW}:clang`, '--format', 'c', path)).toString();
  compareAllWithTwo('layout language', path);
  compareAllWithTwo('C', fileWith('targets.h', withoutAssertions(c)));
  compareChains();
}

function compareAllWithTwo(language: string, path: string): void {
  const commands = [ours('diff', path, ...TWO_FLAGS), ours('diff', path, '--all-targets')];
  const [two, all] = commands.map((command): TargetDiff => JSON.parse(outputOf([...command, '--json']).toString()));
  const parted = all.types.filter(({ groups }) => !groups.some(({ targets }) => TWO.every((t) => targets.includes(t))));
  mustAgree(parted.length > 0 && parted.length === two.types.length, 'the types that the two targets differ on');

  const [twoSeconds, allSeconds] = timeCommands(5, commands);
  const refused = all.refusals.reduce((count, { targets }) => count + targets.length, 0);
  report(
    `diff --all-targets, ${language}`,
    duration(allSeconds),
    `${ratio(allSeconds, twoSeconds)} two targets' ${duration(twoSeconds)}`,
    `${all.targets.length - refused} targets laid out`,
  );
}

function compareChains(): void {
  const commands = [CHAIN_LENGTH, CHAIN_LENGTH * 10].map((length) => {
    const links = Array.from({ length }, (_, index) => `T${index + 1} = struct { a T${index} }\n`);
    const command = ours('diff', fileWith(`chain-${length}.layout`, `T0 = long\n${links.join('')}`), ...TWO_FLAGS);
    mustAgree(outputOf(command).includes(`\n${length + 1} types differ`), 'every type of the chain holds a long');
    return command;
  });
  const [short, long] = timeCommands(3, commands);
  const [shortMemory, longMemory] = commands.map((command) => peakMegabytes(command));
  report(`diff of a chain of ${CHAIN_LENGTH}`, duration(short));
  report(
    'ten times as long',
    duration(long),
    `${ratio(long, short)} the time`,
    shortMemory !== undefined && longMemory !== undefined && `${ratio(longMemory, shortMemory)} the memory`,
  );
}
