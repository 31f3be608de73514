// A `diff` of targets as text.

import { plural } from '../../base/plural';
import type { CauseLimit } from './targets';
import type { TargetDiff, TargetDifference, TargetGroup } from './types';

const SCREEN_LINES = 40;
const FEW_TARGETS = 6;
const NAMES_WIDTH = 64;

/** A long list of targets is shown by those that people know. */
const FAMILIAR = [
  'x86_64-unknown-linux-gnu',
  'x86_64-pc-windows-msvc',
  'i686-unknown-linux-gnu',
  'aarch64-apple-darwin',
  'thumbv7em-none-eabi',
  'arm-none-eabi',
  'armv7-unknown-linux-gnueabihf',
  'wasm32-unknown-unknown',
  'i686-pc-windows-msvc',
  'aarch64-unknown-linux-gnu',
  'x86_64-pc-windows-gnu',
];

function targetList(targets: readonly string[]): string {
  const whole = targets.join(', ');
  if (targets.length <= 3 || whole.length <= NAMES_WIDTH) return whole;
  const ordered = [...new Set([...FAMILIAR.filter((name) => targets.includes(name)), ...targets])];
  const shown = ordered.slice(0, `${ordered[0]}, ${ordered[1]} and 999 more`.length <= NAMES_WIDTH ? 2 : 1);
  return `${shown.join(', ')} and ${targets.length - shown.length} more`;
}

/** The heading has the numbers of the type as a whole, so a cause for them that comes first needs no others. */
function differenceWords({ field, cause, message }: TargetDifference, isFirst: boolean): string {
  return isFirst && field === null ? (cause ?? message) : message;
}

function* groupLines(groups: readonly TargetGroup[], index: number, targets: string, most: number): Iterable<string> {
  const group = groups[index];
  const { sizeBits, alignBits, comparedWith, cause, differences } = group;
  const lead = `       ${comparedWith ? `against ${comparedWith + 1}, ` : ''}`;
  const layout =
    sizeBits === null || alignBits === null ? 'absent' : `size ${sizeBits / 8}, alignment ${alignBits / 8}`;
  yield `  ${index + 1}. ${`${layout}:`.padEnd(23)} ${targets}`;
  if (comparedWith === null && cause !== null) yield lead + cause;
  for (let at = 0; comparedWith !== null && at < Math.min(most, differences.length); at++)
    yield lead + differenceWords(differences[at], at === 0);
}

/** The more types differ, the fewer of each one's smaller groups are listed. */
function mostGroupsOf(typeCount: number, targetCount: number): number {
  return Math.max(
    targetCount <= FEW_TARGETS ? FEW_TARGETS : 3,
    Math.floor((SCREEN_LINES / Math.max(1, typeCount) - 3) / 2),
  );
}

/** With many targets, the lines for further differences are those that the screen has left. */
function mostDifferencesOf(groupCounts: readonly number[], targetCount: number): number {
  if (targetCount <= FEW_TARGETS) return Infinity;
  const mostGroups = mostGroupsOf(groupCounts.length, targetCount);
  const explained = groupCounts.reduce((sum, count) => sum + Math.min(count, mostGroups) - 1, 0);
  const otherLines = groupCounts.length * 3 + explained;
  return Math.max(1, Math.floor((SCREEN_LINES - otherLines) / Math.max(1, explained)));
}

export const screenLimits: CauseLimit = (groupCounts, targetCount) => ({
  groupCount: mostGroupsOf(groupCounts.length, targetCount),
  isBrief: mostDifferencesOf(groupCounts, targetCount) === 1,
});

export function* targetDiffLines({
  types,
  same,
  targets,
  byteOrdersDiffer,
  refusals,
  failed,
}: TargetDiff): Iterable<string> {
  const mostGroups = mostGroupsOf(types.length, targets.length);
  const groupCounts = types.map(({ groups }) => groups.length);
  const mostDifferences = mostDifferencesOf(groupCounts, targets.length);
  const lists = new Map<readonly string[], string>();
  let isCut = false;
  for (const { name, groups } of types) {
    yield `${name}: ${plural(groups.length, 'layout')}`;
    for (let index = 0; index < groups.length && index < mostGroups; index++) {
      const group = groups[index];
      const list = lists.get(group.targets) ?? targetList(group.targets);
      lists.set(group.targets, list);
      yield* groupLines(groups, index, list, mostDifferences);
      if (mostDifferences !== Infinity)
        isCut ||= group.hasMoreDifferences || group.differences.length > mostDifferences;
      else if (group.hasMoreDifferences) yield '       and more differences, which are not listed';
    }
    const rest = groups.slice(mostGroups);
    const restCount = rest.reduce((sum, group) => sum + group.targets.length, 0);
    if (rest.length > 0)
      yield `  and ${rest.length} more on ${plural(restCount, 'target')} (see --type or --format json)`;
  }
  for (const { targets: refusing, diagnostic } of refusals) {
    yield `cannot be laid out for ${targetList(refusing)}`;
    yield `      ${diagnostic.file}:${diagnostic.line}:${diagnostic.column}: ${diagnostic.message}`;
  }
  for (const name of failed) yield `${name}: not compared, since no target could lay it out`;
  const compared = targets.length - refusals.reduce((sum, refusal) => sum + refusal.targets.length, 0);
  const agreeing = same.length === 0 ? '' : ` and ${plural(same.length, 'is', 'are')} the same`;
  yield `${plural(types.length, 'type differs', 'types differ')}${agreeing} on ${plural(compared, 'target')}`;
  if (isCut) yield 'note: a layout may differ in more than is listed; name fewer targets, or see --format json';
  if (byteOrdersDiffer) yield 'note: the targets also differ in byte order, which is not counted here';
}
