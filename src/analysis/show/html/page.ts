// One self-contained page with a byte map of each record, for each target.

import { addTo } from '../../../base/add-to';
import { checkObject } from '../../../base/arguments';
import { spendHeap, withinHeap } from '../../../base/heap';
import type { Source } from '../../../base/options';
import { plural } from '../../../base/plural';
import { DEFAULT_FILE_NAME } from '../../../languages/inputs';
import { selectTargets } from '../../../targets/select';
import { amount } from '../../words';
import { showTargets } from '../show';
import type { RecordView, ShowHtmlOptions, ShowReport } from '../types';
import { SCRIPT, STYLE } from './assets';
import { escapeHtml } from './escape';
import { MAP_STYLE } from './map-style';
import { type RecordPainter, recordPainter } from './record-map';

/** With more targets than this, those whose maps are the same share a panel. */
const MAX_SEPARATE_PANELS = 4;

interface Panel {
  /** The indices of its reports, in order. */
  indices: readonly number[];
  record: RecordView;
}

/** A self-contained page with a byte map of each record, for one target or several. */
export function showHtml(source: Source, options: ShowHtmlOptions = {}): string {
  checkObject(options, 'options');
  const fileName = options.fileName ?? DEFAULT_FILE_NAME;
  return withinHeap(fileName, () => {
    const chunks = Array.from(pageChunks(showTargets(source, options, selectTargets(options)), fileName));
    spendHeap(chunks.reduce((bytes, { length }) => bytes + length * 2, 0));
    return chunks.join('');
  });
}

/** Reports with the very same records and one byte order are sure to share every panel. */
function alikeReports(reports: readonly ShowReport[]): number[][] {
  const groups: number[][] = [];
  for (const [index, { records, byteOrder }] of reports.entries()) {
    const isAlike = ([first]: number[]): boolean =>
      reports[first].records === records && reports[first].byteOrder === byteOrder;
    const group = reports.length > MAX_SEPARATE_PANELS ? groups.find(isAlike) : undefined;
    if (group?.push(index) === undefined) groups.push([index]);
  }
  return groups;
}

export function* pageChunks(reports: readonly ShowReport[], fileName: string): Iterable<string> {
  const byName = new Map<string, Panel[]>();
  for (const indices of alikeReports(reports)) {
    for (const record of reports[indices[0]].records) {
      spendHeap(256);
      const panel = { indices, record };
      addTo(byName, record.name, panel);
    }
  }
  const title = escapeHtml(fileName);
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Layouts of ${title}</title>
<style>${MAP_STYLE}${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${plural(byName.size, 'record')}, ${plural(reports.length, 'target')}</p>
<input id="filter" type="search" placeholder="Filter by name" aria-label="Filter by name">
<select id="order" aria-label="Order"><option value="">Source order</option><option value="padding">Most padding</option><option value="size">Largest</option></select>
<button id="theme" type="button">Light / dark</button>
</header>
<div class="legend"><span><span class="cell c0"></span>field</span><span><span class="cell pad"></span>padding</span><span><span class="cell filler"></span>unnamed bit-field</span><span>Offsets are in bytes. Each byte has its most significant bit on the left.</span></div>
<main>
<p id="nothing"${byName.size > 0 ? ' hidden' : ''}>No records to show.</p>
`;
  let index = 0;
  for (const [name, panels] of byName) yield section(name, panels, reports, index++);
  yield `</main>\n<div id="tip" role="tooltip" hidden></div>\n<script>${SCRIPT}</script>\n</body>\n</html>\n`;
}

function layoutKey({ sizeBits, alignBits, entries }: RecordView): string {
  spendHeap(entries.reduce((bytes, { name }) => bytes + 128 + (name?.length ?? 0) * 2, 0));
  return JSON.stringify([sizeBits, alignBits, entries.map((entry) => [entry.name, entry.offsetBits, entry.sizeBits])]);
}

/** A merged panel draws the record of its last target. */
function merged(panels: readonly Panel[], layoutKeys: readonly string[], reports: readonly ShowReport[]): Panel[] {
  const byKey = new Map<string, Panel[]>();
  for (const [index, panel] of panels.entries()) {
    const key = `${reports[panel.indices[0]].byteOrder} ${layoutKeys[index]}`;
    addTo(byKey, key, panel);
  }
  const lastIndex = ({ indices }: Panel): number => indices[indices.length - 1];
  return Array.from(byKey.values(), (same) => ({
    indices: Array.from(Int32Array.from(same.flatMap(({ indices }) => indices)).sort()),
    record: same.reduce((last, panel) => (lastIndex(panel) >= lastIndex(last) ? panel : last)).record,
  })).sort((a, b) => b.indices.length - a.indices.length);
}

function section(name: string, panels: readonly Panel[], reports: readonly ShowReport[], index: number): string {
  const paint = recordPainter();
  const layoutKeys = panels.length === 1 ? [''] : panels.map(({ record }) => layoutKey(record));
  const layouts = new Set(layoutKeys).size;
  const presentCount = panels.reduce((count, { indices }) => count + indices.length, 0);
  const drawn = reports.length > MAX_SEPARATE_PANELS ? merged(panels, layoutKeys, reports) : panels;
  const badges = [
    ...(layouts > 1 ? [`${layouts} layouts`] : []),
    ...(presentCount < reports.length ? [`on ${presentCount} of ${reports.length} targets`] : []),
  ];
  const most = (key: 'paddingBits' | 'sizeBits'): number => Math.max(...panels.map(({ record }) => record[key]));
  return `<section id="r${index}" data-name="${escapeHtml(name)}" data-padding="${most('paddingBits')}" data-size="${most('sizeBits')}">
<h2><a href="#r${index}">${escapeHtml(name)}</a>${badges.map((badge) => `<span class="badge">${badge}</span>`).join('')}</h2>
<div class="panels">${drawn.map((panel) => panelHtml(panel, reports, paint)).join('\n')}</div>
</section>\n`;
}

function panelHtml({ record, indices }: Panel, all: readonly ShowReport[], paint: RecordPainter): string {
  spendHeap(2048 + indices.length * 64 + (record.reorder?.order.length ?? 0) * 32);
  const reports = indices.map((index) => all[index]);
  const [{ target, compiler, byteOrder }] = reports;
  const others =
    reports.length > 1
      ? `<details><summary>${reports.length} targets</summary>${reports.map((report) => report.target).join(', ')}</details>`
      : '';
  const { savedBits = 0, source, order = [], warning, withheld, note } = record.reorder ?? {};
  const remarks = [
    warning && `Warning: ${warning}.`,
    withheld && `Only the order is listed: ${withheld}.`,
    note && `Note: ${note}.`,
  ];
  const proposal = `<details><summary>Another order saves ${amount(savedBits)}</summary><pre>${escapeHtml(source?.replace(/\r\n?/g, '\n') ?? order.join(', '))}</pre>${remarks.map((remark) => (remark ? `<p>${escapeHtml(remark)}</p>` : '')).join('')}</details>`;
  return `<div class="panel"><h3>${target} <small>${compiler}, ${byteOrder}-endian</small></h3>${paint(record, reports[0])}${others}${savedBits > 0 ? proposal : ''}</div>`;
}
