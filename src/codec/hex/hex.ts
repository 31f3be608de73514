// Hex as people paste it. The first line or two say which forms it may have, and reading.ts holds those to each other.

import { refuseArgument } from '../../base/arguments';
import { checkInputSize } from '../../base/source/decode';
import { linesOf, type TextLine } from '../../base/source/lines';
import { addressedRecordReadings } from './addressed-records';
import { dumpReadings, isDump, loneRowReadings } from './dump';
import { recordReading } from './load-records';
import { odFrameReadings, odNumberReadings } from './od-numbers';
import { cutInLongLine, plainReadings } from './plain';
import { type Reading, Readings } from './reading';
import { rowIn } from './rows';

const FILE_NAME = '<hex>';
const GDB_PROMPT = '(gdb)';
/** As in a mail or in Markdown. */
const QUOTE_MARKS = /^ *(?:> ?)+/;

/** Undefined if only the next line can tell. At the end of the text that is ''. */
function readingsOf(first: string, next: string | undefined): Reading[] | undefined {
  const records = recordReading(first);
  if (records !== undefined) return [records];
  const row = /^\s*0b[01]+\s+0b[01]/i.test(first) ? undefined : rowIn(first);
  const hasOffsets = row !== undefined && isDump(row, next);
  if (hasOffsets === undefined) return undefined;
  if (row !== undefined && hasOffsets) return [...dumpReadings(row, first), ...odNumberReadings(first)];
  return [
    ...plainReadings(),
    ...odNumberReadings(first),
    ...odFrameReadings(first),
    ...loneRowReadings(row),
    ...addressedRecordReadings(),
  ];
}

function unquoted(line: TextLine): TextLine {
  const skipped = line.skipped === 0 ? (QUOTE_MARKS.exec(line.text)?.[0].length ?? 0) : 0;
  return skipped === 0 ? line : { ...line, skipped, text: line.text.slice(skipped) };
}

export function* hexChunks(pieces: Iterable<string>, file: string): Iterable<Uint8Array> {
  let readings: Readings | undefined;
  let held: TextLine | undefined;
  let isQuoted = false;
  for (const pasted of linesOf(pieces, file, cutInLongLine)) {
    if (readings === undefined && held === undefined) isQuoted = QUOTE_MARKS.test(pasted.text);
    const line = isQuoted ? unquoted(pasted) : pasted;
    if (line.text.startsWith(GDB_PROMPT)) continue;
    if (readings === undefined) {
      if (/^\s*(?:#|\/\/|$)/.test(line.text) && line.text.length < 1000) continue;
      const forms = held === undefined ? readingsOf(line.text, undefined) : readingsOf(held.text, line.text);
      if (forms === undefined) {
        held = line;
        continue;
      }
      readings = new Readings(forms);
      if (held !== undefined) yield* readings.read(held);
    }
    yield* readings.read(line);
  }
  if (readings === undefined && held !== undefined) {
    readings = new Readings(readingsOf(held.text, '') ?? []);
    yield* readings.read(held);
  }
  yield* readings?.finish() ?? [];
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
