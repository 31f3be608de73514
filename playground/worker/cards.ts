// Makes a card for each record: a panel for each target, and why they differ.

import { byteMaps, type RecordView, type ShowReport, type TargetDiff, type TargetGroup } from 'layout-wasm';
import type { Card, Panel, Picture } from '../protocol';
import { inBytes, rowsOf } from './rows';

// What the page can build without a visitor noticing. The filter reaches the rest.
const MAX_CARDS = 200;
const MAX_ROWS_IN_PANEL = 400;
const MAX_ROWS = 8000;

type Reports = readonly (ShowReport | undefined)[];

export function cardsOf(
  names: readonly string[],
  targets: readonly string[],
  reports: Reports,
  differing: TargetDiff['types'],
  fileName: string,
): Card[] {
  const byName = reports.map((report) => new Map(report?.records.map((record) => [record.name, record])));
  const groupsByName = new Map(differing.map(({ name, groups }) => [name, groups]));
  const cards: Card[] = [];
  let rowCount = 0;
  for (const name of names.slice(0, MAX_CARDS)) {
    if (rowCount > MAX_ROWS) break;
    const records = byName.map((records) => records.get(name));
    const edits = records.map((record) =>
      record?.reorder?.edit?.place.file === fileName ? record.reorder.edit : undefined,
    );
    const maps = mapsOf(records, reports);
    const panels = targets.map((target, index) =>
      panelOf(target, reports[index], records[index], maps[index], edits[index] !== undefined),
    );
    const groups = groupsByName.get(name) ?? [];
    const picture: Picture = {
      layoutCount: groups.filter(({ sizeBits }) => sizeBits !== null).length,
      differences: groups.flatMap((group) => differenceOf(group, groups)),
      panels,
    };
    cards.push({ name, picture: JSON.stringify(picture), edits });
    rowCount += panels.reduce((sum, { rows, moreRows }) => sum + Math.min(rows.length + moreRows, MAX_ROWS), 0);
  }
  return cards;
}

function mapsOf(records: readonly (RecordView | undefined)[], reports: Reports): (string | undefined)[] {
  const present = reports.flatMap((report, index) => {
    const record = records[index];
    return report === undefined || record === undefined ? [] : { ...report, records: [record] };
  });
  const { maps } = byteMaps(present);
  return records.map((record) => record && maps.shift()?.[0]);
}

function panelOf(
  target: string,
  report: ShowReport | undefined,
  record: RecordView | undefined,
  map: string | undefined,
  canApply: boolean,
): Panel {
  const { entries = [], reorder, sizeBits = 0 } = record ?? {};
  const rows = rowsOf(entries.slice(0, MAX_ROWS_IN_PANEL));
  return {
    target,
    detail: report === undefined ? '' : `${report.compiler}, ${report.byteOrder}-endian`,
    map,
    rows,
    moreRows: entries.length - rows.length,
    proposal: reorder?.savedBits
      ? {
          saving: `${inBytes(sizeBits)} → ${inBytes(reorder.sizeBits)} bytes`,
          order: reorder.order.map((name) => name ?? '(unnamed)').join(', '),
          canApply,
        }
      : undefined,
  };
}

function differenceOf(
  { targets, comparedWith, field, cause }: TargetGroup,
  groups: readonly TargetGroup[],
): Picture['differences'] {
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
