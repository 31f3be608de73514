// Reads the values that `encode` takes: one to a line, or each spread over lines as `jq` prints them.

import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import { placeInLine, type TextLine } from '../../base/source/lines';

/** `JSON.parse` would make Infinity of it without a word. */
const MAY_OVERFLOW = /\d[eE]\+?\d{2}|\d{200}/;

/** V8 aborts on an array of 2^27 elements. */
const MAX_COMMAS = 100_000_000;
const LONG_TEXT = 1 << 16;

/** It does not recurse, as a reviver would, since JSON can be of any depth. */
function refuseOverflow(root: unknown): void {
  const holders: object[] = [[root]];
  for (let holder = holders.pop(); holder !== undefined; holder = holders.pop()) {
    for (const value of Array.isArray(holder) ? holder : Object.values(holder)) {
      if (typeof value === 'object' && value !== null) holders.push(value);
      else if (typeof value === 'number' && !Number.isFinite(value))
        throw new SyntaxError('a number is too large for a double');
    }
  }
}

/** About what its value takes, in which an empty object weighs far more than a number. */
function heapBytesOf(text: string, line: TextLine): number {
  if (text.length < LONG_TEXT) return text.length * 8;
  let [holders, commas] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === ',') commas++;
    else if (character === '[' || character === '{') holders++;
  }
  if (commas > MAX_COMMAS)
    throw new LayoutError(
      errorAt(placeInLine(line, 0), problem('too-large', 'this has too many values to read at once')),
    );
  return text.length * 4 + commas * 24 + holders * 80;
}

function parse(lines: readonly TextLine[]): unknown {
  const text = lines.length === 1 ? lines[0].text : lines.map((line) => line.text).join('\n');
  spendHeap(heapBytesOf(text, lines[0]));
  try {
    const value: unknown = JSON.parse(text);
    if (MAY_OVERFLOW.test(text)) refuseOverflow(value);
    return value;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    let index = Number(/position (\d+)/.exec(error.message)?.[1] ?? 0);
    let line = 0;
    for (; line < lines.length - 1 && index > lines[line].text.length; line++) index -= lines[line].text.length + 1;
    const reason = error.message.replace(/(?: in JSON)? at position .*|, (?:\.\.\.)?".*/s, '');
    const hint = 'give one value to a line, as decode --format json prints them';
    throw new LayoutError(
      errorAt(placeInLine(lines[line], index), problem('bad-json', `this is not JSON: ${reason}`, hint)),
    );
  }
}

/** Each with the line that it starts on. */
export function* jsonValues(lines: Iterable<TextLine>): Iterable<[value: unknown, line: TextLine]> {
  let open: TextLine[] = [];
  for (const line of lines) {
    if (open.length === 0 && line.text.trim() === '') continue;
    spendHeap(128 + line.text.length);
    open.push(line);
    if (open.length === 1 ? /^[{[]\s*$/.test(line.text) : !/^[}\]]/.test(line.text)) continue;
    yield [parse(open), open[0]];
    open = [];
  }
  if (open.length > 0) yield [parse(open), open[0]];
}
