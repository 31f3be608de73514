// `show` as text: tables, the summary and proposed orders.

import { alignColumns } from '../../base/columns';
import { spendHeap } from '../../base/heap';
import { plural } from '../../base/plural';
import { isBase } from '../../core/roles';
import { amount, byteAndBit } from '../words';
import type { RecordView, Reordering, ShowReport, ViewEntry } from './types';

export function totalsLine({
  kind,
  sizeBits,
  alignBits,
  entries,
  holeCount,
  holeBits,
  tailPaddingBits,
  paddingBits,
  nestedPaddingBits,
}: RecordView): string {
  const fieldCount = entries.filter((entry) => entry.kind === 'field' && entry.depth === 0 && !entry.role).length;
  const baseCount = entries.filter(({ role, depth }) => isBase(role) && depth === 0).length;
  const parts = [
    ...(holeCount > 0 ? [`${amount(holeBits)} in ${plural(holeCount, 'hole')}`] : []),
    ...(tailPaddingBits > 0 ? [`${amount(tailPaddingBits)} at the tail`] : []),
  ];
  const padding =
    parts.length === 0
      ? 'no padding'
      : `padding ${parts.length === 1 ? parts[0] : `${amount(paddingBits)} (${parts.join(', ')})`}`;
  return [
    `size ${sizeBits / 8}, alignment ${alignBits / 8}`,
    ...(baseCount > 0 ? [plural(baseCount, 'base')] : []),
    ...(kind === 'other' ? [] : [plural(fieldCount, 'field'), padding]),
    ...(nestedPaddingBits > 0 ? [`${amount(nestedPaddingBits)} of padding in nested types`] : []),
  ].join(', ');
}

export function typeText({ type, sizeBits, bitField, byteOrder }: ViewEntry): string {
  return `${type}${bitField ? `:${sizeBits}` : ''}${byteOrder === undefined ? '' : `, ${byteOrder}-endian`}`;
}

function cells(entry: ViewEntry, hasBits: boolean): string[] {
  const { kind, name, offsetBits, sizeBits, bitField, depth, role } = entry;
  const number = (bits: number): string => {
    const showsBit = bitField || bits % 8 !== 0;
    return byteAndBit(bits, showsBit) + (hasBits && !showsBit ? '  ' : '');
  };
  const what = kind === 'field' ? typeText(entry) : kind === 'hole' ? '-- hole --' : '-- tail padding --';
  const label =
    kind === 'field' ? (name ?? `(${role?.replace('-', ' ') ?? (bitField ? 'unnamed' : 'anonymous')})`) : '';
  return [number(offsetBits), number(sizeBits), '  '.repeat(depth) + what, '  '.repeat(depth) + label];
}

export function* tableLines(record: RecordView, cacheLineBytes: number): Iterable<string> {
  const { name, kind, entries, sizeBits } = record;
  spendHeap(entries.length * 384);
  const hasBits = entries.some(({ bitField }) => bitField);
  const lineBits = cacheLineBytes * 8;
  const [heading, ...rows] = alignColumns(
    [['offset', 'size', 'type', 'name'], ...entries.map((entry) => cells(entry, hasBits))],
    2,
  );
  yield kind === 'other' || /^(?:struct|union|class) /.test(name) ? name : `${name} (${kind})`;
  if (entries.length > 0) yield `  ${heading}`;
  let line = 0;
  for (const [index, { offsetBits, sizeBits: ownBits, depth }] of entries.entries()) {
    const first = Math.floor(offsetBits / lineBits);
    if (first > line && offsetBits < sizeBits)
      yield `  ---- cache line ${first} starts at byte ${first * cacheLineBytes} ----`;
    line = Math.max(line, first);
    yield `  ${rows[index]}`;
    const last = Math.ceil((offsetBits + ownBits) / lineBits) - 1;
    if (last <= line || entries[index + 1]?.depth > depth) continue;
    const which =
      last > line + 1 ? `lines ${line + 1} to ${last} start` : `line ${last} starts at byte ${last * cacheLineBytes},`;
    yield `  ---- cache ${which} inside the above ----`;
    line = last;
  }
  yield `  ${totalsLine(record)}${sizeBits > lineBits ? `, ${Math.ceil(sizeBits / lineBits)} cache lines` : ''}`;
  if (record.reorder !== undefined) yield* reorderLines(record.reorder, sizeBits);
}

function* reorderLines(
  { order, source, savedBits, sizeBits, warning, withheld }: Reordering,
  oldBits: number,
): Iterable<string> {
  if (savedBits === 0) {
    yield '  reordering saves 0 bytes: no smaller order was found';
    return;
  }
  yield `  this order saves ${amount(savedBits)} (size ${oldBits / 8} to ${sizeBits / 8}):`;
  if (warning !== undefined) yield `  warning: ${warning}`;
  if (withheld !== undefined) yield `  only the order is listed: ${withheld}`;
  yield '';
  spendHeap(order.length * 64 + (source?.length ?? 0) * 8);
  yield* (source ?? order.map((name) => name ?? '(unnamed)').join(', ')).split(/\r\n?|\n/);
}

export function byWaste(records: readonly RecordView[]): RecordView[] {
  spendHeap(records.length * 24);
  return records.toSorted((a, b) => b.paddingBits - a.paddingBits);
}

export function summaryLines({ records }: ShowReport): string[] {
  spendHeap(records.length * 384);
  const reorders = records.some(({ reorder }) => reorder !== undefined);
  const rows = byWaste(records).map(({ name, sizeBits, paddingBits, holeCount, nestedPaddingBits, reorder }) => [
    byteAndBit(paddingBits),
    `${sizeBits / 8}`,
    `${sizeBits === 0 ? 0 : Math.round((100 * paddingBits) / sizeBits)}%`,
    `${holeCount}`,
    byteAndBit(nestedPaddingBits),
    ...(reorders ? [`${(reorder?.savedBits ?? 0) / 8}`] : []),
    name,
  ]);
  const heading = ['wasted', 'size', 'share', 'holes', 'nested', ...(reorders ? ['savable'] : []), 'record'];
  const totalBits = records.reduce((sum, { paddingBits }) => sum + paddingBits, 0);
  return [
    ...alignColumns([heading, ...rows], heading.length - 1),
    `${plural(records.length, 'record')}, ${amount(totalBits)} wasted`,
  ];
}
