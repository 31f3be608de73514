// The tables under test/fixtures/c-forms: small C inputs, each with what real compilers make of its `struct s`.
//
//   @ x86_64-linux-gnu:gcc | avr:clang -std=c23     the compilers for the rows below, with any flags
//   8/4 - | SOURCE                                  size/alignment in bytes for each, or `-` where it refuses
//
// A `⏎` in the source is a line end. A `!` marks where we knowingly differ: we refuse to give that answer, or we
// take what this compiler refuses and another version or the other compiler takes.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from '../../src/base/options';

export const FORMS_FOLDER = join(__dirname, '../../test/fixtures/c-forms');
export const REFUSED = '-';

export interface Column {
  target: string;
  compiler: Compiler;
  flags: string[];
}

export interface Row {
  /** Its index in the table's lines. */
  line: number;
  columns: Column[];
  /** Empty until they are recorded. */
  answers: string[];
  written: string;
  source: string;
}

export function formTables(): { name: string; lines: string[]; rows: Row[] }[] {
  return readdirSync(FORMS_FOLDER).map((name) => {
    const lines = readFileSync(join(FORMS_FOLDER, name), 'utf8').split('\n');
    const rows: Row[] = [];
    let columns: Column[] = [];
    for (const [line, text] of lines.entries()) {
      if (text.startsWith('@ ')) columns = text.slice(2).split(' | ').map(columnOf);
      const [, answers, written] = /^([-\d/! ]*)\| (.*)/.exec(text) ?? [];
      if (written === undefined) continue;
      const source = `${written.replace(/ ?⏎ ?/g, '\n')}\n`;
      rows.push({ line, columns, answers: answers.match(/\S+/g) ?? [], written, source });
    }
    return { name, lines, rows };
  });
}

function columnOf(text: string): Column {
  const [label, ...flags] = text.split(' ');
  const [target, compiler] = label.split(':');
  return { target, compiler: compiler as Compiler, flags };
}

/** Our answer in the same form. One that comes with a warning ends in `?`. */
export function ourAnswer(library: typeof import('../../src'), source: string, { flags, ...column }: Column): string {
  const severities: string[] = [];
  try {
    const { records } = library.show(source, {
      ...column,
      ...(flags.length > 0 && { flags }),
      lang: 'c',
      type: 'struct s',
      onDiagnostic: ({ severity }) => severities.push(severity),
    });
    if (severities.includes('error')) return REFUSED;
    return `${records[0].sizeBits / 8}/${records[0].alignBits / 8}${severities.length > 0 ? '?' : ''}`;
  } catch (error) {
    if (error instanceof library.LayoutError) return REFUSED;
    throw error;
  }
}

/** Where the compiler refuses, an error or a warning will do. */
export function agrees(recorded: string, ours: string): boolean {
  if (recorded === REFUSED) return ours === REFUSED || ours.endsWith('?');
  if (recorded === `${REFUSED}!`) return ours !== REFUSED;
  return ours === (recorded.endsWith('!') ? REFUSED : recorded);
}
