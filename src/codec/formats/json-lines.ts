// Reads the values that `encode` takes: one to a line, or each spread over lines as `jq` prints them.

import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import { placeInLine, type TextLine } from '../../base/source/lines';

/** `JSON.parse` would make Infinity of it without a word. */
const MAY_OVERFLOW = /\d[eE]\+?\d{2}|\d{200}/;

function refuseOverflow(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new SyntaxError('a number is too large for a double');
  return value;
}

function parse(lines: readonly TextLine[]): unknown {
  const text = lines.length === 1 ? lines[0].text : lines.map((line) => line.text).join('\n');
  spendHeap(text.length * 8);
  try {
    return JSON.parse(text, MAY_OVERFLOW.test(text) ? refuseOverflow : undefined);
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
    spendHeap(64);
    open.push(line);
    if (open.length === 1 ? /^[{[]\s*$/.test(line.text) : !/^[}\]]/.test(line.text)) continue;
    yield [parse(open), open[0]];
    open = [];
  }
  if (open.length > 0) yield [parse(open), open[0]];
}
