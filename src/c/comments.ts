// Annotated C: the source with each layout in a comment. Our old comments are replaced where they stand,
// and all other bytes stay.

import { DeclarationKind, NONE } from '../../assembly/schema';
import { fieldNoteText, typeNoteText } from '../output/note-text';
import { declaredName, fieldName, shownDeclarations } from '../output/report';
import { ChunkWriter, type Sink } from '../output/sink';
import type { Program, StaleNote } from '../program';
import { type Edit, INCLUDED_HEADING, type OldComments, type Run, unwrapped } from './old-comments';
import type { Content } from './sources';
import type { Anchor, Unit } from './unit';

/** The comments to put after each offset. A comment names its subject where its place does not make that plain. */
function newComments(unit: Unit): Map<number, string[]> {
  const { core, names } = unit;
  const { text } = unit.sources.files[0].content;
  const byOffset = new Map<number, Anchor[]>();
  for (const anchor of unit.anchors) {
    const { token, type, field } = anchor;
    const isUnnamedBitField = field !== NONE && core.fieldName(field) === NONE && core.fieldWidth(field) !== NONE;
    if (type.cause !== undefined || type.row === NONE || isUnnamedBitField || !unit.shows(token.position)) continue;
    if (byOffset.get(token.end)?.push(anchor) === undefined) byOffset.set(token.end, [anchor]);
  }
  const comments = Array.from(byOffset, ([offset, anchors]): [number, string[]] => {
    const needsNames = anchors.length > 1 || text[offset - 1] !== anchors[0].token.text;
    const texts = anchors.map(({ type, field }) => {
      const name = field === NONE ? type.name : names[core.fieldName(field)];
      const note = field === NONE ? typeNoteText(core, type.row) : fieldNoteText(core, field);
      return `/* ${needsNames && name !== undefined ? `${name}: ` : ''}${note} bits */`;
    });
    return [offset, [...new Set(texts)]];
  });
  return new Map(comments);
}

/** Included types have no place in the source, so they are listed after it. */
function* includedLines(program: Program): Iterable<string> {
  const { core } = program;
  for (const declaration of shownDeclarations(program, DeclarationKind.Type)) {
    if (core.declarationPosition(declaration) <= program.source().length) continue;
    const type = core.declarationBody(declaration);
    yield `   ${declaredName(program, declaration)}: ${typeNoteText(core, type)}`;
    for (const field of core.isRecord(type) ? core.fieldsOf(type) : [])
      yield `     ${fieldName(program, field) ?? '(unnamed)'}: ${fieldNoteText(core, field)}`;
  }
}

/** A note that is still right keeps the shape that a formatter gave it. */
function* rewrite(content: Content, { notes, end }: Run, comments: readonly string[]): Iterable<Edit> {
  for (const [index, note] of notes.slice(0, comments.length).entries()) {
    if (unwrapped(content.decode(note.start, note.end)) !== comments[index]) yield { ...note, text: comments[index] };
  }
  if (notes.length > comments.length) yield { start: notes[comments.length - 1].end, end, text: '' };
  else yield insertion(end, comments.slice(notes.length));
}

function insertion(offset: number, comments: readonly string[]): Edit {
  return { start: offset, end: offset, text: comments.map((comment) => ` ${comment}`).join('') };
}

function editsOf(unit: Unit, old: OldComments): Edit[] {
  const { content } = unit.sources.files[0];
  const fresh = newComments(unit);
  const edits: Edit[] = old.includedLists.map((list) => ({ ...list, text: '' }));
  for (const run of old.runs) {
    const comments = fresh.get(run.follows);
    fresh.delete(run.follows);
    if (comments === undefined) edits.push(old.removal(run));
    else for (const edit of rewrite(content, run, comments)) edits.push(edit);
  }
  for (const [offset, comments] of fresh) edits.push(insertion(offset, comments));
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

export function writeCommented(program: Program, unit: Unit, old: OldComments, sink: Sink): void {
  const { bytes, length, text } = unit.sources.files[0].content;
  const out = new ChunkWriter(sink);
  let copied = 0;
  for (const edit of editsOf(unit, old)) {
    out.writeBytes(bytes.subarray(copied, Math.max(copied, edit.start)));
    out.writeText(edit.text);
    copied = edit.end;
  }
  out.writeBytes(bytes.subarray(copied, length));

  const lines = Array.from(includedLines(program));
  if (lines.length > 0) {
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    const list = old.includedLists.at(-1);
    const end = list?.end === length ? list.start : length;
    const tail = text.slice(Math.max(0, end - 3), end);
    if (!/[\r\n]$/.test(tail)) out.writeText(lineEnd);
    if (/\\\s*$/.test(tail)) out.writeText(lineEnd);
    for (const line of [INCLUDED_HEADING, ...lines, '*/']) out.writeText(line + lineEnd);
  }
  out.flush();
}

/** Old comments that follow one another are compared as one, with what would be written before them now. */
export function* staleComments(program: Program, unit: Unit, old: OldComments): Iterable<StaleNote> {
  const { content } = unit.sources.files[0];
  const fresh = newComments(unit);
  const numbersOf = (text: string): string =>
    Array.from(
      unwrapped(text).matchAll(/\{([^{}]*)\}/g),
      ([, inside]) => `{ ${inside.replace(/([:,]) ?/g, '$1 ').trim()} }`,
    ).join(' ');
  for (const { start, end, follows } of old.runs) {
    const written = numbersOf(content.decode(start, end));
    const actual = numbersOf(fresh.get(follows)?.join(' ') ?? '');
    if (written !== actual) yield { position: start, written, actual };
  }

  const list = old.includedLists.at(-1);
  const listed = Array.from(includedLines(program)).join();
  if (list !== undefined && listed !== '' && numbersOf(listed) !== numbersOf(content.decode(list.start, list.end))) {
    yield { position: list.start, written: 'a list of included types', actual: 'other numbers' };
  }
}
