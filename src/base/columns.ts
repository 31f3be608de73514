// Lines up rows of text.

import { spendHeap } from './heap';

/** One very long cell should not push every other row off the screen. */
const MAX_PADDED_WIDTH = 48;

/** The first `rightAligned` columns are for numbers. */
export function alignColumns(rows: readonly (readonly string[])[], rightAligned: number = 0): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      if (cell.length <= MAX_PADDED_WIDTH) widths[column] = Math.max(widths[column] ?? 0, cell.length);
    }
  }
  const pad = (cell: string, column: number): string =>
    column < rightAligned ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => {
    const line = row.map(pad).join('  ').trimEnd();
    spendHeap(64 + line.length);
    return line;
  });
}
