// Says how the targets differ on each card's record, and why.

import type { TargetDifference, TargetGroup } from 'layout-wasm';
import type { Card, Comparison } from '../protocol';
import type { Reports } from './cards';
import type { Reading } from './reading';
import { inBytes } from './rows';

export function withComparisons(cards: readonly Card[], reports: Reports, reading: Reading): Card[] {
  const targets = reading.targets.filter((_, index) => reports[index] !== undefined);
  const names = cards.map(({ name }) => name);
  const differing = new Map(reading.differences(targets, names).map(({ name, groups }) => [name, groups]));
  const areAllCompared = targets.length > 1 && targets.length === reports.length;
  const byteOrders = new Set(reports.map((report) => report?.byteOrder));
  const agreement = byteOrders.size === 1 ? 'same layout' : 'same offsets, other byte order';
  return cards.map((card) => {
    const groups = differing.get(card.name) ?? [];
    const comparison: Comparison = {
      layoutCount: groups.filter(({ sizeBits }) => sizeBits !== null).length,
      differences: groups.flatMap((group) => differencesOf(group, groups)),
      agreement: areAllCompared && groups.length === 0 ? agreement : undefined,
    };
    return { ...card, comparison };
  });
}

function differencesOf(group: TargetGroup, groups: readonly TargetGroup[]): Comparison['differences'] {
  const { comparedWith, cause } = group;
  const targets = group.targets.join(', ');
  if (comparedWith === null) return cause === null ? [] : [{ targets, text: cause }];
  const earlier = groups[comparedWith];
  const texts = group.differences.map((difference) => {
    const numbers = numbersOf(difference, group, earlier);
    const text = [numbers, difference.cause].filter((words) => words !== null).join(': ') || 'it differs inside';
    return text + shareOf(difference);
  });
  if (group.hasMoreDifferences) texts.push('and more differences, which are not listed');
  const against = groups.length > 2 ? `, against ${earlier.targets[0]}` : '';
  return texts.map((text) => ({ targets: targets + against, text }));
}

/** For a field that earlier differences have moved too. */
function shareOf({ field, shiftBits }: TargetDifference): string {
  if (field === null || shiftBits === null || shiftBits === field.offsetBits - field.earlierOffsetBits) return '';
  return ` (by itself, ${inBytes(Math.abs(shiftBits))} ${shiftBits < 0 ? 'earlier' : 'later'})`;
}

function numbersOf({ kind, field }: TargetDifference, group: TargetGroup, earlier: TargetGroup): string | null {
  if (field === null) {
    if (kind === 'contents') return null;
    const key = kind === 'size' ? 'sizeBits' : 'alignBits';
    return `the ${kind} is ${inBytes(group[key] ?? 0)}, not ${inBytes(earlier[key] ?? 0)}`;
  }
  const { path, offsetBits, earlierOffsetBits, sizeBits, earlierSizeBits } = field;
  const name = path || 'an anonymous member';
  if (kind === 'offset') return `${name} is at ${inBytes(offsetBits)}, not ${inBytes(earlierOffsetBits)}`;
  if (kind === 'size') return `${name} has size ${inBytes(sizeBits)}, not ${inBytes(earlierSizeBits)}`;
  return `${name} differs inside`;
}
