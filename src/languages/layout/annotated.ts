// Writes the layout language with its notes: the source up to a mark, the mark's note, and so on.

import { Builtin, EXPRESSION_OPERAND, NONE } from '../../../assembly/schema';
import { ChunkWriter, type Sink } from '../../base/sink';
import type { Core } from '../../core/core';
import {
  buffer,
  CHUNK_BYTES,
  prepareBuiltinNotes,
  SHORT_GAP_BYTES,
  view,
  writeBuiltinNote,
  writeFieldNote,
  writeText,
  writeTypeNote,
} from '../../core/note-bytes';
import { MARK_WORDS, MarkKind, markKind, markSubject } from './marks';
import type { Parser } from './parser';
import { plainElementPosition, plainTypePosition } from './plain-fields';
import { TEXT_START } from './text';

/** V8 optimises a function that is called often sooner, and better, than one long loop. */
const WORDS_PER_CALL = 64 * MARK_WORDS;

export function writeAnnotated(parser: Parser, sink: Sink, dropsAllNotes: boolean): void {
  new Writer(parser, sink, dropsAllNotes, TEXT_START).writeMarks(0, parser.marks.length, parser.text.end);
}

/** The same for some declarations alone, each with a line end. */
export function writeExcerpts(parser: Parser, declarations: Iterable<number>, sink: Sink): void {
  const { core, marks, declarationEnds } = parser;
  const out = new ChunkWriter(sink);
  for (const row of declarations) {
    const [start, end] = [core.declarationPosition(row), declarationEnds.words[row]];
    const writer = new Writer(parser, (chunk) => out.writeBytes(chunk), false, start);
    writer.writeMarks(marks.firstFrom(start), marks.firstFrom(end), end);
    out.writeText('\n');
  }
  out.flush();
}

function writeAnyTypeNote(at: number, core: Core, type: number): number {
  return type < Builtin.Count ? writeBuiltinNote(at, type) : writeTypeNote(at, core, type);
}

class Writer {
  private readonly core: Core;
  private readonly source: DataView;
  /** How much of the buffer is filled. */
  private at = 0;

  constructor(
    private readonly parser: Parser,
    private readonly sink: Sink,
    private readonly dropsAllNotes: boolean,
    /** How far the source has been written or dropped. */
    private copied: number,
  ) {
    this.core = parser.core;
    this.source = parser.text.view;
  }

  writeMarks(first: number, end: number, endPosition: number): void {
    prepareBuiltinNotes(this.core);
    for (let mark = first; mark < end; mark += WORDS_PER_CALL)
      this.writeSomeMarks(mark, Math.min(mark + WORDS_PER_CALL, end));
    this.copyAnyLength(endPosition);
    this.flush();
  }

  private writeSomeMarks(first: number, end: number): void {
    const { words, length } = this.parser.marks;
    const textEnd = this.parser.text.end;
    for (let mark = first; mark < end; mark += MARK_WORDS) {
      const kind = markKind(words[mark + 1]);
      const subject = markSubject(words[mark + 1]);
      if (kind === MarkKind.PlainFields) {
        this.writePlainFields(subject, mark + MARK_WORDS < length ? words[mark + MARK_WORDS] : textEnd);
        continue;
      }
      this.at = this.copyUpTo(words[mark]);
      if (kind === MarkKind.Type) this.at = writeAnyTypeNote(this.at, this.core, subject);
      else if (kind === MarkKind.Field) this.at = writeFieldNote(this.at, this.core, subject);
      else if (kind === MarkKind.Value) this.writeValueNote(EXPRESSION_OPERAND - subject);
      else if (kind === MarkKind.Drop || this.dropsAllNotes) this.copied = subject;
    }
  }

  private writePlainFields(first: number, endPosition: number): void {
    const { core, parser } = this;
    for (let field = first; field !== NONE; field = core.fieldNext(field)) {
      const position = core.fieldPosition(field);
      if (position >= endPosition) return;
      this.at = writeFieldNote(this.copyUpTo(position), core, field);
      const type = core.fieldType(field);
      const typePosition = plainTypePosition(parser, field);
      this.at = writeAnyTypeNote(this.copyUpTo(typePosition), core, type);
      const elementPosition = plainElementPosition(parser, typePosition);
      if (elementPosition !== NONE)
        this.at = writeAnyTypeNote(this.copyUpTo(elementPosition), core, core.typeInner(type));
    }
  }

  private writeValueNote(operand: number): void {
    const small = this.core.smallValue(operand);
    this.at = writeText(this.at, `{${small === NONE ? this.core.value(operand) : small}}`);
  }

  /** Returns where the buffer is filled to, with room for a note there. */
  private copyUpTo(position: number): number {
    const { at, copied, source } = this;
    const first = source.getFloat64(copied, true);
    const second = source.getFloat64(copied + 8, true);
    const gap = (position - copied) | 0;
    // Bytes that read as NaN need not survive as a double.
    if (gap > 16 || at >= CHUNK_BYTES || Number.isNaN(first) || Number.isNaN(second)) {
      this.copyAnyLength(position);
      return this.at;
    }
    view.setFloat64(at, first, true);
    view.setFloat64(at + 8, second, true);
    this.copied = position;
    return (at + gap) | 0;
  }

  private copyAnyLength(position: number): void {
    const { copied, source } = this;
    const gap = position - copied;
    this.copied = position;
    if (this.at + gap >= CHUNK_BYTES) this.flush();
    const { at } = this;
    if (gap <= SHORT_GAP_BYTES) {
      for (let done = 0; done < gap; done += 4) view.setInt32(at + done, source.getInt32(copied + done, true), true);
      this.at = at + gap;
    } else if (gap < CHUNK_BYTES) {
      buffer.set(this.parser.text.bytes.subarray(copied, position), at);
      this.at = at + gap;
    } else {
      this.sink(this.parser.text.bytes.subarray(copied, position));
    }
  }

  private flush(): void {
    if (this.at > 0) this.sink(buffer.subarray(0, this.at));
    this.at = 0;
  }
}
