// One self-contained page with a byte map of each record, for each target.

import { checkObject } from '../../arguments';
import { DEFAULT_FILE_NAME } from '../../inputs';
import type { Source } from '../../options';
import { plural } from '../../output/plural';
import { selectTargets } from '../../targets/select';
import { showTargets } from '../show';
import { totalsLine } from '../show-text';
import type { RecordView, ShowHtmlOptions, ShowReport } from '../types';
import { amount } from '../words';
import { SCRIPT, STYLE } from './assets';
import { byteMap } from './byte-map';
import { escapeHtml } from './escape';

/** With more targets than this, those whose maps are the same share a panel. */
const MAX_SEPARATE_PANELS = 4;

interface Panel {
  reports: ShowReport[];
  record: RecordView;
}

export function showHtml(source: Source, options: ShowHtmlOptions = {}): string {
  checkObject(options, 'options');
  const reports = showTargets(source, options, selectTargets(options));
  return Array.from(pageChunks(reports, options.fileName ?? DEFAULT_FILE_NAME)).join('');
}

export function* pageChunks(reports: readonly ShowReport[], fileName: string): Iterable<string> {
  const byName = new Map<string, Panel[]>();
  for (const report of reports) {
    for (const record of report.records) {
      const panel = { reports: [report], record };
      if (byName.get(record.name)?.push(panel) === undefined) byName.set(record.name, [panel]);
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
<style>${STYLE}</style>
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
  for (const [name, panels] of byName) yield section(name, panels, reports.length, index++);
  yield `</main>\n<div id="tip" role="tooltip" hidden></div>\n<script>${SCRIPT}</script>\n</body>\n</html>\n`;
}

function layoutKey({ sizeBits, alignBits, entries }: RecordView): string {
  return JSON.stringify([sizeBits, alignBits, entries.map((entry) => [entry.name, entry.offsetBits, entry.sizeBits])]);
}

function merged(panels: readonly Panel[]): Panel[] {
  const byKey = new Map<string, Panel>();
  for (const { record, reports } of panels) {
    const key = `${reports[0].byteOrder} ${layoutKey(record)}`;
    byKey.set(key, { record, reports: [...(byKey.get(key)?.reports ?? []), ...reports] });
  }
  return [...byKey.values()].sort((a, b) => b.reports.length - a.reports.length);
}

function section(name: string, panels: readonly Panel[], targetCount: number, index: number): string {
  const keys = new Map<string, number>();
  const keyOf = (path: string): number => {
    if (!keys.has(path)) keys.set(path, keys.size);
    return keys.get(path) ?? 0;
  };
  const layouts = new Set(panels.map(({ record }) => layoutKey(record))).size;
  const badges = [
    ...(layouts > 1 ? [`${layouts} layouts`] : []),
    ...(panels.length < targetCount ? [`on ${panels.length} of ${targetCount} targets`] : []),
  ];
  const most = (key: 'paddingBits' | 'sizeBits'): number => Math.max(...panels.map(({ record }) => record[key]));
  return `<section id="r${index}" data-name="${escapeHtml(name)}" data-padding="${most('paddingBits')}" data-size="${most('sizeBits')}">
<h2><a href="#r${index}">${escapeHtml(name)}</a>${badges.map((badge) => `<span class="badge">${badge}</span>`).join('')}</h2>
<div class="panels">${(targetCount > MAX_SEPARATE_PANELS ? merged(panels) : panels).map((panel) => panelHtml(panel, keyOf)).join('\n')}</div>
</section>\n`;
}

function panelHtml({ record, reports }: Panel, keyOf: (path: string) => number): string {
  const [{ target, compiler, byteOrder, cacheLineBytes }] = reports;
  const others =
    reports.length > 1
      ? `<details><summary>${reports.length} targets</summary>${reports.map((report) => report.target).join(', ')}</details>`
      : '';
  const { savedBits = 0, source, order = [] } = record.reorder ?? {};
  const doubt =
    record.doubt === undefined
      ? ''
      : `<p class="totals"><span class="badge">in doubt</span> ${escapeHtml(record.doubt)}</p>`;
  const proposal = `<details><summary>Another order saves ${amount(savedBits)}</summary><pre>${escapeHtml(source?.replace(/\r\n?/g, '\n') ?? order.join(', '))}</pre></details>`;
  return `<div class="panel"><h3>${target} <small>${compiler}, ${byteOrder}-endian</small></h3>${byteMap(record, byteOrder, cacheLineBytes, keyOf)}
<p class="totals">${totalsLine(record)}</p>${doubt}${others}${savedBits > 0 ? proposal : ''}</div>`;
}
