// Annotated C: the source with each layout in a comment. Comments of exactly our form are ours, and
// are replaced; all other bytes stay.

import { DeclarationKind, NONE } from '../../assembly/schema';
import { fieldNoteText, typeNoteText } from '../output/note-text';
import { declaredName, fieldName, shownDeclarations } from '../output/report';
import { ChunkWriter, type Sink } from '../output/sink';
import type { Program, StaleNote } from '../program';
import type { Span } from '../source/parts';
import type { Content } from './sources';
import type { Anchor, Unit } from './unit';

const OWN_COMMENT = /^\/\* (?:[^{}*\r\n]+: )?\{ (?:offset|size): \d+(?:, \w+: \d+){1,3} \} bits \*\/$/;
const INCLUDED_HEADING = '/* Layouts of included types, in bits:';
/** Two characters that read otherwise with no space between them: as one token, or as the head of a macro. */
const JOINS = /^(?:[\w$.\x80-\uffff][\w$.\x80-\uffff("'\\]|[-+*/%&|^<>=!#:][-+*/%&|^<>=#:\\])$/;

interface OldComment extends Span {
  /** Whether the tokens on both sides would join if nothing took its place. */
  keepsApart: boolean;
}

export function withoutOwnComments(text: string): string {
  const old = new OldComments({ text });
  for (const { index, 0: comment } of text.matchAll(/\/\* [^*\r\n]* \} bits \*\//g))
    old.consider(index, index + comment.length);
  const { ranges } = old;
  const kept = ranges.map(
    ({ start, keepsApart }, index) => text.slice(ranges[index - 1]?.end ?? 0, start) + (keepsApart ? ' ' : ''),
  );
  return kept.join('') + text.slice(ranges.at(-1)?.end ?? 0);
}

/** We write no comment there, and taking one away could splice lines or tokens. */
function followsBackslash(text: string, start: number): boolean {
  let at = start - 1;
  while (at >= 0 && text[at] <= ' ') at--;
  return text[at] === '\\';
}

export class OldComments {
  /** Each takes in the space before it. */
  readonly ranges: OldComment[] = [];
  /** The list that `--all-types` adds, with its line end. */
  includedList: OldComment | undefined;
  private beforeRun = '';

  constructor(private readonly content: Pick<Content, 'text'>) {}

  /** A macro's body is scanned a second time when it is first used, so a comment can come twice. */
  consider(start: number, end: number): void {
    const { text } = this.content;
    if (start < (this.ranges.at(-1)?.end ?? 0)) return;
    if (text.startsWith(INCLUDED_HEADING, start)) {
      const lineEnd = /^(?:\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0] ?? '';
      this.includedList = { start, end: end + lineEnd.length, keepsApart: false };
      this.ranges.push(this.includedList);
    } else if (text.endsWith('} bits */', end) && OWN_COMMENT.test(text.slice(start, end))) {
      if (!/\s/.test(text[start - 1] ?? ' ') || followsBackslash(text, start)) return;
      if (this.ranges.at(-1)?.end !== start - 1) this.beforeRun = text[start - 2];
      const takesSpace = text[start - 1] === ' ';
      const keepsApart = takesSpace && JOINS.test(this.beforeRun + text[end]);
      this.ranges.push({ start: start - Number(takesSpace), end, keepsApart });
    }
  }
}

/** The text to put at each offset, in order. A comment names its subject where its place does not make that plain. */
function newComments(unit: Unit): [offset: number, text: string][] {
  const { core, names } = unit;
  const { text } = unit.sources.files[0].content;
  const byOffset = new Map<number, Anchor[]>();
  for (const anchor of unit.anchors) {
    const { token, type, field } = anchor;
    const isUnnamedBitField = field !== NONE && core.fieldName(field) === NONE && core.fieldWidth(field) !== NONE;
    if (type.cause !== undefined || type.row === NONE || isUnnamedBitField || !unit.shows(token.position)) continue;
    if (byOffset.get(token.end)?.push(anchor) === undefined) byOffset.set(token.end, [anchor]);
  }
  const comments = Array.from(byOffset, ([offset, anchors]): [number, string] => {
    const needsNames = anchors.length > 1 || text[offset - 1] !== anchors[0].token.text;
    const texts = anchors.map(({ type, field }) => {
      const name = field === NONE ? type.name : names[core.fieldName(field)];
      const note = field === NONE ? typeNoteText(core, type.row) : fieldNoteText(core, field);
      return ` /* ${needsNames && name !== undefined ? `${name}: ` : ''}${note} bits */`;
    });
    return [offset, [...new Set(texts)].join('')];
  });
  return comments.sort((a, b) => a[0] - b[0]);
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

export function writeCommented(program: Program, unit: Unit, old: OldComments, sink: Sink): void {
  const { bytes, length, text } = unit.sources.files[0].content;
  const out = new ChunkWriter(sink);
  let copied = 0;
  let nextOld = 0;
  let afterNewComment = -1;
  const copyTo = (offset: number): void => {
    for (; nextOld < old.ranges.length && old.ranges[nextOld].end <= offset; nextOld++) {
      const { start, end, keepsApart } = old.ranges[nextOld];
      out.writeBytes(bytes.subarray(copied, Math.max(copied, start)));
      if (start === afterNewComment) afterNewComment = end;
      else if (keepsApart) out.writeText(' ');
      copied = end;
    }
    out.writeBytes(bytes.subarray(copied, offset));
    copied = offset;
  };
  for (const [offset, comment] of newComments(unit)) {
    copyTo(offset);
    out.writeText(comment);
    afterNewComment = offset;
  }
  copyTo(length);

  const lines = Array.from(includedLines(program));
  if (lines.length > 0) {
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    const end = old.includedList?.end === length ? old.includedList.start : length;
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
  const comments = new Map(newComments(unit));
  const ranges = old.ranges.filter((range) => range !== old.includedList);
  const numbersOf = (text: string): string => text.match(/\{[^}]*\}/g)?.join(' ') ?? '';
  for (let index = 0; index < ranges.length; index++) {
    const first = ranges[index];
    let { start, end } = first;
    while (index + 1 < ranges.length && content.text.slice(end, ranges[index + 1].start).trim() === '')
      end = ranges[++index].end;
    // A formatter may have lined the comments up.
    while (start > 0 && /\s/.test(content.text[start - 1])) start--;
    const written = numbersOf(content.decode(start, end));
    const actual = numbersOf(comments.get(start) ?? '');
    if (written !== actual) yield { position: content.text.indexOf('/*', first.start), written, actual };
  }

  const list = old.includedList;
  const listed = Array.from(includedLines(program)).join();
  if (list !== undefined && listed !== '' && numbersOf(listed) !== numbersOf(content.decode(list.start, list.end))) {
    yield { position: list.start, written: 'a list of included types', actual: 'other numbers' };
  }
}
