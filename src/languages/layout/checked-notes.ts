// Compares the notes that a file came with against its layouts.

import { EXPRESSION_OPERAND, NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import { fieldNoteText, typeNoteText } from '../../core/note-text';
import type { CheckedNote } from '../../core/program';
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

export function checkedNotes(core: Core, text: Text, { words, length, keptOperands }: Marks): CheckedNote[] {
  const notes: CheckedNote[] = [];
  const notedTypes = new Uint8Array(core.typeCount);
  const notedFields = new Uint8Array(core.fieldCount);
  let kept = 0;
  for (let mark = 0; mark < length; mark += MARK_WORDS) {
    const position = words[mark];
    const kind = markKind(words[mark + 1]);
    const end = markSubject(words[mark + 1]);
    if (kind < MarkKind.Drop || end === position) continue;
    spendHeap(192);
    const replacement = words[mark - 1];
    if (kind === MarkKind.Drop && markKind(replacement) <= MarkKind.Field)
      (markKind(replacement) === MarkKind.Type ? notedTypes : notedFields)[markSubject(replacement)] = 1;
    const written = text.slice(position, end);
    const actual = kind === MarkKind.Keep ? `{${core.value(keptOperands.words[kept++])}}` : noteOf(core, replacement);
    const holds = written === actual || (actual !== '' && meaningOf(written) === meaningOf(actual));
    notes.push(holds ? { position, holds, written, actual: written } : { position, holds, written, actual });
  }
  const { length: writtenCount } = notes;
  if (writtenCount > 0) for (const note of missingNotes(core, notedTypes, notedFields)) notes.push(note);
  return notes.length === writtenCount ? notes : notes.sort((a, b) => a.position - b.position);
}

/** For the named fields that have no note, in the records that have some. */
function* missingNotes(core: Core, notedTypes: Uint8Array, notedFields: Uint8Array): Iterable<CheckedNote> {
  for (let type = 0; type < core.typeCount; type++) {
    if (!core.isRecord(type)) continue;
    const fields = core.fieldsOf(type);
    if (!notedTypes[type] && !fields.some((field) => notedFields[field])) continue;
    for (const field of fields) {
      if (notedFields[field] || core.fieldName(field) === NONE) continue;
      spendHeap(192);
      yield { position: core.fieldPosition(field), holds: false, written: '', actual: fieldNoteText(core, field) };
    }
  }
}

/** A dropped note's mark comes right after the mark of its replacement. */
function noteOf(core: Core, word: number): string {
  const subject = markSubject(word);
  if (markKind(word) === MarkKind.Type) return typeNoteText(core, subject);
  if (markKind(word) === MarkKind.Field) return fieldNoteText(core, subject);
  return markKind(word) === MarkKind.Value ? `{${core.value(EXPRESSION_OPERAND - subject)}}` : '';
}
