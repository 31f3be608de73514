// Writes a diagnostic the way a compiler does.

import { type Diagnostic, lacksPosition, type Place } from './diagnostic';
import { escapeControls } from './escape';

const STYLES = { error: '1;31', warning: '1;35', note: '1;36', hint: '1;36', caret: '1;32', place: '1' } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** The diagnostic as lines of text, each with its line end. */
export function renderDiagnostic(diagnostic: Diagnostic, colour: boolean = false): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  // Programs know only two severities, so this one is a warning to them.
  const kind = diagnostic.code === 'read-as-c-plus-plus' ? 'note' : diagnostic.severity;
  const label = paint(kind, `${kind}[${diagnostic.code}]:`);
  let text = section(diagnostic, label, diagnostic.message, paint);
  for (const note of diagnostic.notes) text += section(note, paint('note', 'note:'), note.message, paint);
  if (diagnostic.hint !== undefined) text += `  ${paint('hint', 'hint:')} ${escapeControls(diagnostic.hint)}\n`;
  return text;
}

function section(place: Place, label: string, message: string, paint: Paint): string {
  const position = lacksPosition(place) ? '' : `:${place.line}:${place.column}`;
  const where = paint('place', `${escapeControls(place.file)}${position}:`);
  const heading = `${where} ${label} ${escapeControls(message)}\n`;
  if (place.excerpt === '') return heading;
  return `${heading}  ${place.excerpt}\n  ${' '.repeat(place.caret)}${paint('caret', '^')}\n`;
}
