// Hex as people paste it. The first line or two tell a dump, whose offsets are not data, from plain digits.

import { refuseArgument } from '../../base/arguments';
import { checkInputSize } from '../../base/source/decode';
import { linesOf, type TextLine } from '../../base/source/lines';
import { Dump, distances, isRepeatMark } from './dump';
import { cutInLongLine, PlainHex } from './plain';
import { type Row, rowIn, UNIX_OFFSET_DIGITS } from './rows';

const FILE_NAME = '<hex>';

/** Undefined if only the next line can tell, as with `0000 0a 0b`. */
function isDump(row: Row | undefined): boolean | undefined {
  if (row === undefined || (row.gap === 0 && !row.hasColon)) return false;
  const { offset, hasColon, gap, groups, order } = row;
  if (hasColon || offset.length === UNIX_OFFSET_DIGITS || order !== undefined) return true;
  if (groups.length === 0 || groups.some(({ length }) => length >= offset.length)) return false;
  return gap >= 2 && offset.endsWith('0') && groups.every(({ length }) => length === 2) ? true : undefined;
}

function continues(first: Row, text: string): boolean {
  const next = rowIn(text);
  const length = first.groups.join('').length / 2;
  if (next === undefined || next.offset.length !== first.offset.length) return isRepeatMark(text);
  return distances(first, next).some(
    (distance) => distance === length || (next.groups.length === 0 && distance === length - 1),
  );
}

export function* hexChunks(pieces: Iterable<string>, file: string): Iterable<Uint8Array> {
  const [plain, dump] = [new PlainHex(), new Dump()];
  const chunksOf = (line: TextLine): Iterable<Uint8Array> => (readsDump ? dump.chunksOf(line) : [plain.bytesOf(line)]);
  let readsDump: boolean | undefined;
  let held: { line: TextLine; row: Row } | undefined;
  for (const line of linesOf(pieces, file, cutInLongLine)) {
    if (readsDump === undefined) {
      if (/^\s*(?:#|\/\/|$)/.test(line.text) && line.text.length < 1000) continue;
      const row = rowIn(line.text);
      readsDump = held === undefined ? isDump(row) : continues(held.row, line.text);
      if (held !== undefined) yield* chunksOf(held.line);
      held = readsDump === undefined && row !== undefined ? { line, row } : undefined;
    }
    if (held === undefined) yield* chunksOf(line);
  }
  if (held !== undefined) yield* chunksOf(held.line);
  yield* dump.finish();
}

export function parseHex(text: string): Uint8Array {
  if (typeof text !== 'string') refuseArgument('text', 'a string', text);
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const chunk of hexChunks([text], FILE_NAME)) {
    length += chunk.length;
    checkInputSize(length, FILE_NAME);
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(length);
  length = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes;
}
