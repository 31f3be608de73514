// Says how the targets differ on each card's record, and why.

import type { TargetGroup } from 'layout-wasm';
import type { Card, Comparison } from '../protocol';
import type { Reports } from './cards';
import type { Reading } from './reading';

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
  const texts = group.differences.map(({ message }) => message);
  if (group.hasMoreDifferences) texts.push('and more differences, which are not listed');
  const against = groups.length > 2 ? `, against ${earlier.targets[0]}` : '';
  return texts.map((text) => ({ targets: targets + against, text }));
}
