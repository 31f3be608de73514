// Finds the offsets to put beside the lines of the open file.

import type { FieldMark } from '../protocol';
import type { SourceFile } from '../state';
import type { Reports } from './cards';
import { inBytes, keysOf } from './rows';

const MAX_MARKS = 20_000;

/** After one, the library's lines are no longer the editor's. */
const LINE_MARKER = /^[ \t]*#[ \t]*(?:line\b|\d)/m;

/** A field that is shown inside other records too gets its offset in the nearest one. */
export function fieldMarks(reports: Reports, file: SourceFile): FieldMark[] {
  if (LINE_MARKER.test(file.text)) return [];
  const found = new Map<string, { mark: FieldMark; depth: number }>();
  for (const [target, report] of reports.entries()) {
    for (const { name: record, entries } of report?.records ?? []) {
      const keys = keysOf(entries);
      for (const [index, { place, name, depth, offsetBits, bitField, role }] of entries.entries()) {
        if (place?.file !== file.name || role !== undefined) continue;
        const { line, column } = place;
        const id = `${line} ${column} ${name}`;
        if (depth < (found.get(id)?.depth ?? (found.size < MAX_MARKS ? Number.POSITIVE_INFINITY : 0))) {
          const offsets = reports.map(() => '');
          const mark = { record, key: keys[index], name: name ?? '', line, column, offsets, isPadded: false };
          found.set(id, { mark, depth });
        }
        const mark = found.get(id)?.mark;
        if (mark?.record !== record || mark.key !== keys[index]) continue;
        const next = entries[index + 1];
        mark.offsets[target] = inBytes(offsetBits, bitField);
        mark.isPadded ||= next !== undefined && next.kind !== 'field';
      }
    }
  }
  return Array.from(found.values(), ({ mark }) => mark).sort((a, b) => a.line - b.line || a.column - b.column);
}
