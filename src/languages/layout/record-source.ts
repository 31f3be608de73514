// The text of a record's declaration, field by field and without its notes.

import { TypeKind } from '../../../assembly/schema';
import type { RecordSource } from '../../core/record-source';
import { cutBody, indentBefore, lineEndNear, type Piece } from '../parts';
import { MARK_WORDS, MarkKind, markKind, markSubject } from './marks';
import type { Parser } from './parser';
import { TEXT_START } from './text';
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
  const pieces: Piece[] = [];
  for (parser.advance(); ; pieces.push(fieldPiece(parser))) {
    for (const comment of parser.commentsBefore()) pieces.push({ kind: 'comment', ...comment });
    if (parser.token === Token.CloseBrace) break;
  }
  const end = parser.start;
  const slice = (from: number, to: number): string => withoutNotes(parser, from, to);
  const bytes = parser.text.bytes.subarray(TEXT_START, parser.text.end);
  const whole = { start: core.declarationPosition(owner) - TEXT_START, end: parser.end - TEXT_START };
  const body = { start: start - TEXT_START, end: end - TEXT_START };
  const [lineEnd, indent] = [lineEndNear(bytes, body.start), indentBefore(bytes, whole.start)];
  const { opening, parts, closing } = cutBody({ start, end, pieces, slice, lineEnd, indent });
  const rows = core.fieldsOf(record);
  return {
    text: {
      head: slice(core.declarationPosition(owner), start),
      opening,
      parts: parts.map(({ lineBreaks, text }, at) => ({
        fields: [rows[at]],
        needs: [],
        section: '',
        lineBreaks,
        text,
      })),
      closing,
      tail: '}',
      file: { includedPath: undefined, bytes },
      whole,
      body,
      editPosition: start,
    },
  };
}

/** With its comma. */
function fieldPiece(parser: Parser): Piece {
  const { start } = parser;
  for (
    let depth = 0;
    depth > 0 || (parser.token !== Token.Comma && parser.token !== Token.CloseBrace);
    parser.advance()
  ) {
    if (parser.token === Token.OpenBrace || parser.token === Token.OpenParen) depth++;
    if (parser.token === Token.CloseBrace || parser.token === Token.CloseParen) depth--;
  }
  const lacks = parser.accept(Token.Comma) ? undefined : ',';
  return { kind: 'member', start, end: parser.previousEnd, lacks };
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
