// A record's byte map with its totals: the part of `show --html` that other pages can have too.

import { refuseArgument } from '../../../base/arguments';
import { withinHeap } from '../../../base/heap';
import { DEFAULT_FILE_NAME } from '../../../languages/inputs';
import { totalsLine } from '../text';
import type { ByteMaps, RecordView, ShowReport } from '../types';
import { byteMap } from './byte-map';
import { escapeHtml } from './escape';
import { MAP_STYLE } from './map-style';

export type RecordPainter = (record: RecordView, report: ShowReport) => string;

/** For the records of one name, so that a field has one colour on every target. */
export function recordPainter(): RecordPainter {
  const keys = new Map<string, number>();
  const keyOf = (path: string): number => {
    if (!keys.has(path)) keys.set(path, keys.size);
    return keys.get(path) ?? 0;
  };
  return (record, { byteOrder, cacheLineBytes }) => {
    const doubt =
      record.doubt === undefined
        ? ''
        : `<p class="totals"><span class="badge">in doubt</span> ${escapeHtml(record.doubt)}</p>`;
    return `${byteMap(record, byteOrder, cacheLineBytes, keyOf)}\n<p class="totals">${totalsLine(record)}</p>${doubt}`;
  };
}

/** Draws the records in reports from `show`, as `showHtml` does. */
export function byteMaps(reports: readonly ShowReport[]): ByteMaps {
  if (!Array.isArray(reports) || !reports.every((report) => Array.isArray(report?.records)))
    refuseArgument('reports', 'an array of what show returns', reports);
  const painters = new Map<string, RecordPainter>();
  const mapsOf = (report: ShowReport): string[] =>
    report.records.map((record) => {
      const paint = painters.get(record.name) ?? recordPainter();
      painters.set(record.name, paint);
      return paint(record, report);
    });
  return { style: MAP_STYLE, maps: withinHeap(DEFAULT_FILE_NAME, () => reports.map(mapsOf)) };
}
