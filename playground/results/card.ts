// Builds a record's card. The byte map is the library's HTML, which escapes its input; all else is put in as text.

import { counted, element } from '../dom';
import type { Comparison, Panel, Row } from '../protocol';
import { shortened } from '../shortened';

export function headingOf(name: string, comparison: Comparison | undefined): Node[] {
  const { layoutCount = 0, differences = [], agreement } = comparison ?? {};
  const badge = (kind: string, text: string): Node => element('span', { class: `badge ${kind}` }, text);
  const badges = [
    ...(layoutCount > 1 ? [badge('several', counted(layoutCount, 'layout'))] : []),
    ...(agreement === undefined ? [] : [badge('same', agreement)]),
    badge('outdated', 'as it was before the error'),
  ];
  return [
    element('h2', {}, shortened(name), ...badges),
    ...differences.map(({ targets, text }) =>
      element('p', { class: 'difference' }, element('b', {}, `On ${targets}`), `, ${shortened(text)}`),
    ),
  ];
}

export function pictureOf(panels: readonly Panel[]): Node {
  return element('div', { class: 'panels', 'data-count': `${panels.length}` }, ...panels.map(panelOf));
}

function panelOf({ target, detail, map, rows, moreRows, bytesNote, proposal }: Panel, index: number): Node {
  const panel = element('div', { class: 'panel' }, element('h3', {}, target, ' ', element('small', {}, detail)));
  if (map === undefined) {
    panel.append(element('p', { class: 'absent' }, 'Not laid out for this target.'));
    return panel;
  }
  const isDecoded = bytesNote !== undefined;
  const drawing = element('div', { class: isDecoded ? 'map decoded' : 'map' });
  drawing.innerHTML = map;
  for (const cell of drawing.querySelectorAll<HTMLElement>('[data-entry]')) {
    const row = rows[Number(cell.dataset.entry)];
    if (row === undefined) continue;
    cell.dataset.field = row.key;
    if (isDecoded && cell.tabIndex === 0) addValue(cell, valueOfCell(row, rows));
  }
  if (bytesNote) drawing.append(element('p', { class: 'totals' }, bytesNote));
  panel.append(drawing);
  if (rows.length > 0) panel.append(tableOf(rows, moreRows, isDecoded));
  if (proposal !== undefined) panel.append(proposalOf(proposal, index));
  for (const remark of proposal?.remarks ?? []) panel.append(element('p', { class: 'remark' }, remark));
  return panel;
}

/** An anonymous union is one cell, which has the values of its members. */
function valueOfCell({ value, key, depth }: Row, rows: readonly Row[]): string {
  const members = (): Row[] => rows.filter((row) => row.depth === depth + 1 && row.key.startsWith(`${key}.`));
  return (
    value ??
    members()
      .flatMap((member) => member.value ?? [])
      .join(' | ')
  );
}

function addValue(cell: HTMLElement, value: string): void {
  if (value === '') return;
  if (cell.textContent === '') cell.append('\u00a0');
  cell.append(element('output', { 'aria-hidden': 'true' }, value));
  cell.setAttribute('aria-label', `${cell.getAttribute('aria-label')}\n= ${value}`);
}

function tableOf(rows: readonly Row[], moreRows: number, isDecoded: boolean): Node {
  const headings = ['offset', 'size', 'type', 'name', ...(isDecoded ? ['value'] : [])].map((heading) =>
    element('th', { scope: 'col' }, heading),
  );
  const hasBits = rows.some(({ offset, size }) => `${offset}${size}`.includes('.'));
  const amount = (text: string): Node => element('td', hasBits && !text.includes('.') ? { class: 'whole' } : {}, text);
  const body = rows.map(({ key, kind, depth, offset, size, type, name, value = '' }, index) => {
    const nesting: Record<string, string> = depth === 0 ? {} : { style: `--depth:${depth}` };
    const cells = [amount(offset), amount(size), element('td', {}, type), element('td', {}, name)];
    // The rows of a record that is opened have its values.
    if (isDecoded) cells.push(element('td', {}, rows[index + 1]?.depth > depth ? '' : value));
    return element('tr', { class: kind, 'data-field': key, ...nesting }, ...cells);
  });
  const more = moreRows === 0 ? [] : [element('caption', {}, `and ${counted(moreRows, 'more row')}`)];
  return element(
    'table',
    {},
    ...more,
    element('thead', {}, element('tr', {}, ...headings)),
    element('tbody', {}, ...body),
  );
}

function proposalOf({ saving, order, canApply }: NonNullable<Panel['proposal']>, panel: number): Node {
  if (!canApply) return element('p', { class: 'proposal' }, `In the order ${order}: ${saving}.`);
  const apply = element(
    'button',
    { type: 'button', 'data-apply': `${panel}`, title: order },
    `Reorder fields: ${saving}`,
  );
  return element('p', { class: 'proposal' }, apply);
}
