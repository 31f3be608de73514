// Says how the targets differ on each card's record, and why.

import type { TargetGroup } from 'layout-wasm';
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
      differences: groups.flatMap((group) => differenceOf(group, groups)),
      agreement: areAllCompared && groups.length === 0 ? agreement : undefined,
    };
    return { ...card, comparison };
  });
}

function differenceOf(
  { targets, comparedWith, field, cause }: TargetGroup,
  groups: readonly TargetGroup[],
): Comparison['differences'] {
  if (cause === null) return [];
  const against = groups.length > 2 && comparedWith !== null ? `, against ${groups[comparedWith].targets[0]}` : '';
  return [{ targets: targets.join(', ') + against, text: field === null ? cause : `${partingOf(field)}: ${cause}` }];
}

function partingOf(field: NonNullable<TargetGroup['field']>): string {
  const { path, offsetBits, earlierOffsetBits, sizeBits, earlierSizeBits } = field;
  const name = path || 'an anonymous member';
  if (offsetBits !== earlierOffsetBits)
    return `${name} is at ${inBytes(offsetBits)}, not ${inBytes(earlierOffsetBits)}`;
  if (sizeBits !== earlierSizeBits) return `${name} has size ${inBytes(sizeBits)}, not ${inBytes(earlierSizeBits)}`;
  return `${name} differs inside`;
}
