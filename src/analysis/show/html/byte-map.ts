// Draws one record as a grid of 8 bytes to a row and one column to a bit. Each byte has its most
// significant bit on the left, so a bit-field is drawn where a hex dump would show it.

import { spendHeap } from '../../../base/heap';
import { describePart, isBase } from '../../../core/roles';
import type { ByteOrder } from '../../../targets/abi';
import { amount, byteAndBit } from '../../words';
import { typeText } from '../text';
import type { RecordView, ViewEntry } from '../types';
import { escapeHtml } from './escape';

const ROW_BITS = 64;
const MAX_CELLS = 2000;
const COLOURS = 8;

interface Cell extends ViewEntry {
  /** Its index among the record's entries. */
  entry: number;
  path: string;
  /** The names of the fields that overlap in it. */
  inside: string[];
  /** The innermost base that it is a part of. */
  base: string | undefined;
}

/** Fields that share no bits. A union has a lane for each member; one inside a struct is a single cell. */
function lanesOf({ kind, entries }: RecordView): Cell[][] {
  const lanes: Cell[][] = kind === 'union' ? [] : [[]];
  const paths: string[] = [];
  const bases: (string | undefined)[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const { depth, name, role, type } = entry;
    let end = index + 1;
    while (entries[end]?.depth > depth) end++;
    spendHeap(512 + (end - index) * 32);
    const children = entries.slice(index + 1, end).filter((child) => child.depth === depth + 1);
    const tiles = children.length > 0 && children.reduce((sum, { sizeBits }) => sum + sizeBits, 0) === entry.sizeBits;
    const outer = paths[depth - 1] ?? '';
    paths[depth] = name === null ? outer : outer === '' ? name : `${outer}.${name}`;
    bases[depth] = role !== undefined && isBase(role) ? describePart(role, type ?? '') : undefined;
    if (kind === 'union' && depth === 0) lanes.push([]);
    if (tiles) continue;
    const inside = children.flatMap((child) => child.name ?? []);
    const part = role === undefined ? undefined : describePart(role, type ?? '');
    const base = bases.slice(0, depth).findLast((each) => each !== undefined);
    const path = part === undefined ? paths[depth] : outer === '' ? part : `${outer}.${part}`;
    lanes[lanes.length - 1].push({ ...entry, name: name ?? part ?? null, entry: index, path, inside, base });
    index = end - 1;
  }
  return lanes;
}

/** Ranges of columns, counted from the record's start. A little-endian target fills each byte from the right. */
function rangesOf({ offsetBits: start, sizeBits }: Cell, byteOrder: ByteOrder): [number, number][] {
  const end = start + sizeBits;
  if (byteOrder === 'big') return [[start, end]];
  const wholeStart = Math.min(Math.ceil(start / 8) * 8, end);
  const wholeEnd = Math.max(Math.floor(end / 8) * 8, wholeStart);
  const mirrored = (from: number, to: number): [number, number] => {
    const axis = Math.floor(from / 8) * 16 + 8;
    return [axis - to, axis - from];
  };
  return [mirrored(start, wholeStart), [wholeStart, wholeEnd] as [number, number], mirrored(wholeEnd, end)].filter(
    ([from, to]) => to > from,
  );
}

function detailsOf(cell: Cell): string {
  const { kind, name, path, type, offsetBits, sizeBits, bitField, inside, base } = cell;
  const title =
    kind === 'hole'
      ? 'hole'
      : kind === 'tail-padding'
        ? 'tail padding'
        : name === null
          ? bitField
            ? 'unnamed bit-field'
            : 'anonymous member'
          : path;
  return [
    title,
    ...(type === null ? [] : [typeText(cell)]),
    ...(base === undefined ? [] : [`in ${base}`]),
    `offset ${byteAndBit(offsetBits, bitField || offsetBits % 8 !== 0)}, ${amount(sizeBits)}`,
    ...(inside.length === 0 ? [] : [`holds ${inside.slice(0, 12).join(', ')}${inside.length > 12 ? ', ...' : ''}`]),
  ].join('\n');
}

/** `keyOf` gives a field the same number on every target, for its colour and its highlight. */
export function byteMap(
  record: RecordView,
  byteOrder: ByteOrder,
  cacheLineBytes: number,
  keyOf: (path: string) => number,
): string {
  let html = `<div class="ruler" aria-hidden="true"><i></i>${[0, 1, 2, 3, 4, 5, 6, 7].map((byte) => `<i>+${byte}</i>`).join('')}</div>`;
  let cellsLeft = MAX_CELLS;
  for (const lane of lanesOf(record)) {
    const drawn = lane.filter(({ sizeBits }) => sizeBits > 0).slice(0, Math.max(0, cellsLeft));
    const empty = lane.filter(({ sizeBits, name }) => sizeBits === 0 && name !== null).slice(0, 20);
    cellsLeft -= lane.length;
    if (drawn.length > 0) html += `<div class="lane">${laneHtml(drawn, byteOrder, cacheLineBytes, keyOf)}</div>`;
    html += bitFieldKey(drawn, keyOf);
    for (const cell of empty) {
      html += `<div class="empty" data-entry="${cell.entry}" tabindex="0" role="img" aria-label="${escapeHtml(detailsOf(cell))}">${escapeHtml(cell.path)} at ${byteAndBit(cell.offsetBits)}, no size</div>`;
    }
  }
  html += baseKey(record);
  return cellsLeft >= 0 ? html : `${html}<p class="totals">Only the first ${MAX_CELLS} fields and holes are drawn.</p>`;
}

/** The cells are a base's own fields, so this says which bytes the base has. */
function baseKey({ entries }: RecordView): string {
  const items = entries.slice(0, MAX_CELLS).flatMap(({ role, type, offsetBits, sizeBits }) => {
    if (role === undefined || !isBase(role) || sizeBits === 0) return [];
    return `<span>${escapeHtml(describePart(role, type ?? ''))}: bytes ${offsetBits / 8} to ${(offsetBits + sizeBits) / 8 - 1}</span>`;
  });
  return items.length === 0 ? '' : `<div class="bits">${items.slice(0, 64).join('')}</div>`;
}

/** A narrow bit-field has no room for its name. */
function bitFieldKey(cells: readonly Cell[], keyOf: (path: string) => number): string {
  const items = cells
    .filter(({ bitField, name }) => bitField && name !== null)
    .slice(0, 64)
    .map(
      ({ path, sizeBits }) =>
        `<span><i class="swatch c${keyOf(path) % COLOURS}"></i>${escapeHtml(path)}:${sizeBits}</span>`,
    );
  return items.length === 0 ? '' : `<div class="bits">${items.join('')}</div>`;
}

function laneHtml(
  cells: readonly Cell[],
  byteOrder: ByteOrder,
  cacheLineBytes: number,
  keyOf: (path: string) => number,
): string {
  // A stretch of whole rows in one field takes one row of the grid, however long it is.
  const gridRows = new Map<number, number>();
  let html = '';
  const gridRow = (rowStart: number, rowCount: number): number => {
    if (!gridRows.has(rowStart)) {
      gridRows.set(rowStart, gridRows.size + 1);
      const startsLine = rowStart > 0 && rowStart % (cacheLineBytes * 8) === 0;
      html += `<b${startsLine ? ' class="line" title="a cache line starts here"' : ''} style="grid-row:${gridRows.size}">${rowStart / 8}${rowCount > 1 ? '<br>⋮' : ''}</b>`;
    }
    return gridRows.get(rowStart) ?? 1;
  };
  for (const cell of cells) {
    const pieces: { row: number; column: number; width: number; rowCount: number }[] = [];
    for (const [start, end] of rangesOf(cell, cell.byteOrder ?? byteOrder)) {
      for (let at = start; at < end; ) {
        const column = at % ROW_BITS;
        const width = Math.min(end - at, ROW_BITS - column);
        const rowCount = column === 0 ? Math.max(1, Math.floor((end - at) / ROW_BITS)) : 1;
        const row = gridRow(at - column, rowCount);
        const previous = pieces.at(-1);
        if (previous?.row === row && previous.column + previous.width === column) previous.width += width;
        else pieces.push({ row, column, width, rowCount });
        at += width * rowCount;
      }
    }
    const isField = cell.kind === 'field';
    const key = isField ? keyOf(cell.name === null ? `${cell.path} ${cell.inside[0]}` : cell.path) : -1;
    const look = !isField ? 'pad' : cell.name === null && cell.bitField ? 'filler' : `c${key % COLOURS}`;
    const widest = pieces.reduce((best, piece) =>
      piece.width * piece.rowCount > best.width * best.rowCount ? piece : best,
    );
    const name = isField ? (cell.name === null && cell.inside.length > 0 ? cell.inside.join(' | ') : cell.path) : '';
    for (const piece of pieces) {
      const words =
        piece === widest
          ? [name, piece.rowCount > 1 ? amount(cell.sizeBits) : '']
          : [piece.width >= 8 && name !== '' ? `…${name}` : ''];
      const label = piece.width > 2 ? words.filter((part) => part !== '').join(' · ') : '';
      const access = piece === widest ? 'tabindex="0" role="img"' : 'aria-hidden="true"';
      html += `<div class="cell ${look}${piece.rowCount > 1 ? ' long' : ''}" style="grid-area:${piece.row}/${piece.column + 2}/auto/span ${piece.width}"`;
      html += `${isField ? ` data-key="${key}"` : ''} data-entry="${cell.entry}" ${access} aria-label="${escapeHtml(detailsOf(cell))}">${escapeHtml(label)}</div>`;
    }
  }
  return html;
}
