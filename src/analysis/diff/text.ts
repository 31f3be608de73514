// A `diff` of targets as text.

import { plural } from '../../base/plural';
import { byteAndBit } from '../words';
import type { TargetDiff, TargetGroup } from './types';

const SCREEN_LINES = 40;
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

function groupLines(
  { sizeBits, alignBits, comparedWith, field, cause }: TargetGroup,
  index: number,
  targets: string,
): string[] {
  const lead = `       ${comparedWith ? `against ${comparedWith + 1}, ` : ''}`;
  const layout =
    sizeBits === null || alignBits === null ? 'absent' : `size ${sizeBits / 8}, alignment ${alignBits / 8}`;
  const heading = `  ${index + 1}. ${`${layout}:`.padEnd(23)} ${targets}`;
  if (field === null) return cause === null ? [heading] : [heading, lead + cause];
  const { path, offsetBits, earlierOffsetBits, earlierSizeBits } = field;
  const place =
    offsetBits !== earlierOffsetBits
      ? `is at ${byteAndBit(offsetBits)}, not ${byteAndBit(earlierOffsetBits)}`
      : field.sizeBits !== earlierSizeBits
        ? `has size ${byteAndBit(field.sizeBits)}, not ${byteAndBit(earlierSizeBits)}`
        : 'differs inside';
  return [heading, `${lead}${path || 'an anonymous member'} ${place}: ${cause}`];
}

/** The more types differ, the fewer of each one's smaller groups are listed. */
export function mostListedGroups(typeCount: number, targetCount: number): number {
  return Math.max(targetCount <= 6 ? 6 : 3, Math.floor((SCREEN_LINES / Math.max(1, typeCount) - 3) / 2));
}

export function* targetDiffLines({ types, same, targets, byteOrdersDiffer, refusals }: TargetDiff): Iterable<string> {
  const mostGroups = mostListedGroups(types.length, targets.length);
  const lists = new Map<readonly string[], string>();
  for (const { name, groups } of types) {
    yield `${name}: ${plural(groups.length, 'layout')}`;
    for (let index = 0; index < groups.length && index < mostGroups; index++) {
      const group = groups[index];
      const list = lists.get(group.targets) ?? targetList(group.targets);
      lists.set(group.targets, list);
      yield* groupLines(group, index, list);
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
  const compared = targets.length - refusals.reduce((sum, refusal) => sum + refusal.targets.length, 0);
  const agreeing = same.length === 0 ? '' : ` and ${plural(same.length, 'is', 'are')} the same`;
  yield `${plural(types.length, 'type differs', 'types differ')}${agreeing} on ${plural(compared, 'target')}`;
  if (byteOrdersDiffer) yield 'note: the targets also differ in byte order, which is not counted here';
}
