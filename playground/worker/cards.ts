// Makes a card for each record, with a panel for each target.

import { byteMaps, type RecordView, type ShowReport } from 'layout-wasm';
import type { Card, Panel } from '../protocol';
import { shortened } from '../shortened';
import type { Reading } from './reading';
import { inBytes, rowsOf } from './rows';
import { MAX_DECODED_RECORDS, valuesOf } from './values';

// What the page can build without a visitor noticing. The filter reaches the rest.
const MAX_CARDS = 200;
const MAX_ROWS_IN_PANEL = 400;
const MAX_ROWS = 8000;

const NOT_DECODED = `Only the first ${MAX_DECODED_RECORDS} records are decoded; the filter reaches this one.`;

/** For each target. Undefined where it has refused the input. */
export type Reports = readonly (ShowReport | undefined)[];

/** As many of the names as get a card. */
export function listedNames(names: readonly string[], reports: Reports): string[] {
  const rowCounts = new Map(names.slice(0, MAX_CARDS).map((name) => [name, 0]));
  for (const { name, entries } of reports.flatMap((report) => report?.records ?? [])) {
    const count = rowCounts.get(name);
    if (count !== undefined) rowCounts.set(name, count + entries.length);
  }
  let rowsLeft = MAX_ROWS;
  return [...rowCounts].flatMap(([name, count]) => {
    const fits = rowsLeft > 0;
    rowsLeft -= count;
    return fits ? name : [];
  });
}

/** The bytes in the hex box, and the records that they are decoded as. */
export interface Decoding {
  bytes: Uint8Array;
  names: readonly string[];
}

export function cardsOf(names: readonly string[], reports: Reports, reading: Reading, decoding?: Decoding): Card[] {
  const { targets, file } = reading;
  const byName = reports.map((report) => new Map(report?.records.map((record) => [record.name, record])));
  return names.map((name) => {
    const records = byName.map((records) => records.get(name)).map((record) => record && withShortNames(record));
    const edits = records.map((record) =>
      record?.reorder?.edit?.place.file === file.name ? record.reorder.edit : undefined,
    );
    const maps = mapsOf(records, reports);
    const panels = targets.map((target, index) => {
      const panel = panelOf(target, reports[index], records[index], maps[index], edits[index] !== undefined);
      const record = byName[index].get(name);
      if (decoding === undefined || record === undefined) return panel;
      if (!decoding.names.includes(name)) return { ...panel, bytesNote: NOT_DECODED };
      const { texts, note } = valuesOf(record, decoding.bytes, () => reading.codecFor(name, target));
      return { ...panel, rows: panel.rows.map((row, entry) => ({ ...row, value: texts[entry] })), bytesNote: note };
    });
    return { name, picture: JSON.stringify(panels), edits };
  });
}

function withShortNames(record: RecordView): RecordView {
  const entries = record.entries.map((entry) => ({
    ...entry,
    name: entry.name && shortened(entry.name),
    type: entry.type && shortened(entry.type),
  }));
  return { ...record, entries };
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
          order: shortened(reorder.order.map((name) => name ?? '(unnamed)').join(', ')),
          canApply,
          remarks: [
            ...(reorder.withheld ? [`Not applied: ${shortened(reorder.withheld)}.`] : []),
            ...(reorder.source && !reorder.edit ? ['Not applied: an #if or a #line bears on its text.'] : []),
            ...(reorder.warning ? [`Warning: ${shortened(reorder.warning)}.`] : []),
            ...(reorder.note ? [`Note: ${reorder.note}.`] : []),
          ],
        }
      : undefined,
  };
}
