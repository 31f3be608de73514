// The text of a record's declaration, field by field and without its notes.

import { TypeKind } from '../../../assembly/schema';
import type { RecordSource } from '../../core/program';
import { memberTexts, type Span } from '../parts';
import { MARK_WORDS, MarkKind, markKind, markSubject } from './marks';
import type { Parser } from './parser';
import { Token } from './tokens';

export function recordSource(parser: Parser, record: number, declaration: number): RecordSource {
  const { core } = parser;
  let owner = declaration;
  for (let type = core.declarationBody(owner); type !== record; type = core.typeInner(type)) {
    if (core.typeKind(type) === TypeKind.Reference) owner = core.typeExtra(type);
  }
  parser.end = core.typePosition(record);
  parser.advance();
  parser.advance();
  const start = parser.end;
  const fields: Span[] = [];
  for (parser.advance(); parser.token !== Token.CloseBrace; parser.accept(Token.Comma)) fields.push(fieldSpan(parser));
  const slice = (from: number, to: number): string => withoutNotes(parser, from, to);
  const rows = core.fieldsOf(record);
  const texts = memberTexts({ start, end: parser.start }, fields, slice, ',');
  return {
    head: slice(core.declarationPosition(owner), start),
    parts: texts.map((text, index) => ({ fields: [rows[index]], text, needs: [] })),
    tail: '}',
    body: { position: start, text: parser.text.slice(start, parser.start) },
  };
}

function fieldSpan(parser: Parser): Span {
  const span = { start: parser.start, end: parser.end };
  for (
    let depth = 0;
    depth > 0 || (parser.token !== Token.Comma && parser.token !== Token.CloseBrace);
    parser.advance()
  ) {
    if (parser.token === Token.OpenBrace || parser.token === Token.OpenParen) depth++;
    if (parser.token === Token.CloseBrace || parser.token === Token.CloseParen) depth--;
    span.end = parser.end;
  }
  return span;
}

function withoutNotes({ text, marks }: Parser, start: number, end: number): string {
  const { words, length } = marks;
  let result = '';
  let copied = start;
  for (let mark = marks.firstFrom(start); mark < length && words[mark] < end; mark += MARK_WORDS) {
    if (markKind(words[mark + 1]) < MarkKind.Drop) continue;
    result += text.slice(copied, words[mark]);
    copied = markSubject(words[mark + 1]);
  }
  return result + text.slice(copied, end);
}
