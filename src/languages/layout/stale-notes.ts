// Compares the notes that a file came with against its layouts.

import { EXPRESSION_OPERAND } from '../../../assembly/schema';
import type { Core } from '../../core/core';
import { fieldNoteText, typeNoteText } from '../../core/note-text';
import type { StaleNote } from '../../core/program';
import { MARK_WORDS, MarkKind, type Marks, markKind, markSubject } from './marks';
import type { Text } from './text';

const COMMENT = /\/\/[^\r\n]*|\/\*.*?\*\//gs;
const NUMBER = /0x[\da-fA-F_]+|0[bo][\d_]+|\d[\d_]*/;
const ENTRY = new RegExp(`(?:(\\w+)\\s*:\\s*)?(-?)\\s*(${NUMBER.source})`, 'g');

/** The same for any two notes that mean the same. */
function meaningOf(note: string): string {
  const values = new Map([['required_alignment', '8']]);
  for (const [, key = '', sign, digits] of note.replace(COMMENT, ' ').matchAll(ENTRY)) {
    const value = `${BigInt(digits.replaceAll('_', '')) * (sign === '' ? 1n : -1n)}`;
    for (const name of key === 'alignment' ? ['field_alignment', 'pointer_alignment'] : [key]) values.set(name, value);
  }
  return [...values].sort().join();
}

export function* staleNotes(core: Core, text: Text, { words, length, keptOperands }: Marks): Iterable<StaleNote> {
  let kept = 0;
  for (let mark = 0; mark < length; mark += MARK_WORDS) {
    const position = words[mark];
    const kind = markKind(words[mark + 1]);
    const end = markSubject(words[mark + 1]);
    if (kind < MarkKind.Drop || end === position) continue;
    const written = text.slice(position, end);
    const actual =
      kind === MarkKind.Keep ? `{${core.value(keptOperands.words[kept++])}}` : noteOf(core, words[mark - 1]);
    if (written !== actual && (actual === '' || meaningOf(written) !== meaningOf(actual)))
      yield { position, written, actual };
  }
}

/** A dropped note's mark comes right after the mark of its replacement. */
function noteOf(core: Core, word: number): string {
  const subject = markSubject(word);
  if (markKind(word) === MarkKind.Type) return typeNoteText(core, subject);
  if (markKind(word) === MarkKind.Field) return fieldNoteText(core, subject);
  return markKind(word) === MarkKind.Value ? `{${core.value(EXPRESSION_OPERAND - subject)}}` : '';
}
