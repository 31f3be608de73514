// Writes the layout language with its notes: the source up to a mark, the mark's note, and so on.

import { Builtin, EXPRESSION_OPERAND } from '../../assembly/schema';
import type { Core } from '../core/core';
import { MARK_WORDS, MarkKind, type Marks, markKind, markSubject } from '../dsl/marks';
import { TEXT_START, type Text } from '../dsl/text';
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
} from './note-bytes';
import type { Sink } from './sink';

/** V8 optimises a function that is called often sooner, and better, than one long loop. */
const WORDS_PER_CALL = 256 * MARK_WORDS;

export function writeAnnotated(core: Core, text: Text, marks: Marks, sink: Sink, dropsAllNotes: boolean): void {
  prepareBuiltinNotes(core);
  new Writer(core, text, marks, sink, dropsAllNotes, TEXT_START).writeUpTo(text.end);
}

/** The same for the source from `start` to `end` alone. */
export function writeAnnotatedPart(core: Core, text: Text, marks: Marks, start: number, end: number, sink: Sink): void {
  const firstFrom = (position: number): number => {
    let mark = 0;
    while (mark < marks.length && marks.words[mark] < position) mark += MARK_WORDS;
    return mark;
  };
  const words = marks.words.subarray(firstFrom(start), firstFrom(end));
  prepareBuiltinNotes(core);
  new Writer(core, text, { words, length: words.length }, sink, false, start).writeUpTo(end);
}

class Writer {
  private mark = 0;
  /** How much of the buffer is filled. */
  private at = 0;

  constructor(
    private readonly core: Core,
    private readonly text: Text,
    private readonly marks: Pick<Marks, 'words' | 'length'>,
    private readonly sink: Sink,
    private readonly dropsAllNotes: boolean,
    /** How far the source has been written or dropped. */
    private copied: number,
  ) {}

  writeUpTo(end: number): void {
    while (this.mark < this.marks.length) this.writeSomeMarks();
    this.copyUpTo(end);
    this.flush();
  }

  private writeSomeMarks(): void {
    const { core } = this;
    const source = this.text.view;
    const { words, length } = this.marks;
    let { mark } = this;
    if (words[mark] - this.copied > SHORT_GAP_BYTES) this.copyUpTo(words[mark]);
    if (this.at >= CHUNK_BYTES) this.flush();
    let { at, copied } = this;

    for (const end = Math.min(length, mark + WORDS_PER_CALL) | 0; mark < end && at < CHUNK_BYTES; mark += MARK_WORDS) {
      const position = words[mark];
      const gap = (position - copied) | 0;
      if (gap > SHORT_GAP_BYTES) break;
      const first = source.getFloat64(copied, true);
      const second = source.getFloat64(copied + 8, true);
      view.setFloat64(at, first, true);
      view.setFloat64(at + 8, second, true);
      // Bytes that read as NaN need not survive as a double.
      if (gap > 16 || Number.isNaN(first) || Number.isNaN(second)) {
        for (let done = 0; done < gap; done += 4) view.setInt32(at + done, source.getInt32(copied + done, true), true);
      }
      at = (at + gap) | 0;
      copied = position;

      const word = words[mark + 1];
      const kind = markKind(word);
      const subject = markSubject(word);
      if (kind === MarkKind.Field) at = writeFieldNote(at, core, subject) | 0;
      else if (kind === MarkKind.Type)
        at = (subject < Builtin.Count ? writeBuiltinNote(at, subject) : writeTypeNote(at, core, subject)) | 0;
      else if (kind === MarkKind.Value) at = writeText(at, `{${core.value(EXPRESSION_OPERAND - subject)}}`) | 0;
      else if (kind === MarkKind.Drop || this.dropsAllNotes) copied = subject;
    }
    this.mark = mark;
    this.copied = copied;
    this.at = at;
  }

  private copyUpTo(position: number): void {
    const bytes = this.text.bytes.subarray(this.copied, position);
    this.copied = position;
    if (this.at + bytes.length <= CHUNK_BYTES) {
      buffer.set(bytes, this.at);
      this.at += bytes.length;
      return;
    }
    this.flush();
    if (bytes.length > 0) this.sink(bytes);
  }

  private flush(): void {
    if (this.at > 0) this.sink(buffer.subarray(0, this.at));
    this.at = 0;
  }
}
