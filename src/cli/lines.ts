// Prints an analysis.

import { escapeControls } from '../diagnostics/escape';
import { TextWriter } from '../output/sink';
import { writeOut } from './terminal';

/** The lines hold names and source text from the input. */
export function printLines(lines: Iterable<string>): void {
  const out = new TextWriter(writeOut);
  for (const line of lines) out.write(`${line.replace(/[^\t]+/g, escapeControls)}\n`);
  out.flush();
}

/** Writes lists item by item, since the whole can be longer than a string. */
export function printJson(report: object): void {
  const out = new TextWriter(writeOut);
  for (const [index, [key, value]] of Object.entries(report).entries()) {
    out.write(`${index === 0 ? '{' : ','}${JSON.stringify(key)}:`);
    if (!Array.isArray(value) || value.length === 0) {
      out.write(JSON.stringify(value));
      continue;
    }
    for (const [at, item] of value.entries())
      out.write(`${at === 0 ? '[' : ','}${typeof item === 'object' ? '\n' : ''}${JSON.stringify(item)}`);
    out.write(']');
  }
  out.write('}\n');
  out.flush();
}
