// Writes annotated C: the source with each layout in a comment. Our old comments are replaced where they stand,
// and all other bytes stay.

import { NONE } from '../../../assembly/schema';
import type { Sink } from '../../base/sink';
import { Byte } from '../../base/source/byte';
import { declaredName } from '../../core/declarations';
import {
  buffer,
  CHUNK_BYTES,
  SHORT_GAP_BYTES,
  view,
  writeFieldNote,
  writeText,
  writeTypeNote,
} from '../../core/note-bytes';
import { typeNoteText } from '../../core/note-text';
import type { Program } from '../../core/program';
import { CommentGroups, includedLines, NEVER, oldCommentsIn } from './comments';
import type { Excerpt } from './excerpts';
import { type Edit, INCLUDED_HEADING, type OldComments, unwrapped } from './old-comments';
import type { Unit } from './unit';

/** The bytes before and after a note, as little-endian words. */
const OPENING = 0x202a2f;
const CLOSING_START = 0x74696220;
const CLOSING_END = 0x2f2a2073;

const encoder = new TextEncoder();

export class CommentWriter {
  /** How much of the buffer is filled. */
  private at = 0;
  /** How far the source has been written or dropped. */
  private copied = 0;
  private readonly source: DataView;
  private readonly groups: CommentGroups;
  private readonly old: OldComments;

  constructor(
    private readonly program: Program,
    private readonly unit: Unit,
    private readonly sink: Sink,
  ) {
    this.source = unit.main.view;
    this.groups = new CommentGroups(unit);
    this.old = oldCommentsIn(unit);
  }

  write(): void {
    let note = 0;
    for (const list of this.old.includedLists) {
      note = this.writeComments(note, list.start + 1);
      this.edit({ ...list, text: '' });
    }
    this.writeComments(note, NEVER);
    this.copyUpTo(this.unit.main.length);
    this.writeIncludedList(true);
    this.flush();
  }

  /** Writes only some of the source. The excerpts are in order, and do not overlap. */
  writeExcerpts(excerpts: readonly Excerpt[]): void {
    const { groups, old, program } = this;
    let note = 0;
    for (const { spans, lacksSemicolon, pragmas, declarations } of excerpts) {
      for (const line of pragmas.before) this.text(`${line}\n`);
      // The text of a template has no comments, since it has no one layout.
      let uncommented = declarations;
      for (const { start, end } of spans) {
        while (groups.offset <= start) groups.moveOn();
        while (note < old.count && old.follows(note) <= start) note = old.afterRun(note);
        if (groups.offset <= end) uncommented = [];
        this.copied = start;
        note = this.writeComments(note, end + 1);
        this.copyUpTo(end);
      }
      if (lacksSemicolon) this.text(';');
      for (const row of uncommented) {
        const numbers = typeNoteText(program.core, program.core.declarationBody(row));
        this.text(` /* ${declaredName(program, row)}: ${numbers} bits */`);
      }
      this.text('\n');
      for (const line of pragmas.after) this.text(`${line}\n`);
    }
    this.writeIncludedList(false);
    this.flush();
  }

  /** Deals with the groups and the runs of old notes before an offset, and returns the next note. */
  private writeComments(firstNote: number, limit: number): number {
    const { groups, old } = this;
    for (let note = firstNote; ; ) {
      const follows = note < old.count ? old.follows(note) : NEVER;
      if (Math.min(follows, groups.offset) >= limit) return note;
      if (groups.offset < follows) {
        this.insert();
        groups.moveOn();
        continue;
      }
      const afterRun = old.afterRun(note);
      if (follows < groups.offset) {
        this.edit(old.removal(note));
      } else {
        this.replace(note, afterRun);
        groups.moveOn();
      }
      note = afterRun;
    }
  }

  private insert(): void {
    const { groups } = this;
    this.copyUpTo(groups.offset);
    if (!groups.areDistinct) {
      for (const text of groups.texts()) this.text(` ${text}`);
      return;
    }
    for (let index = groups.first; index < groups.end; index++) {
      buffer[this.at++] = Byte.Space;
      this.comment(groups.anchors[index]);
    }
  }

  /** A note that is still right keeps the shape that a formatter gave it. */
  private replace(first: number, after: number): void {
    const { groups, old } = this;
    if (after - first === 1 && groups.end - groups.first === 1 && old.isAsWritten(first)) {
      this.copyUpTo(old.start(first));
      this.comment(groups.anchors[groups.first]);
      this.copied = old.end(first);
      return;
    }
    const texts = groups.texts();
    for (const [index, text] of texts.entries()) {
      const note = first + index;
      const [start, end] = note < after ? [old.start(note), old.end(note)] : [0, old.end(after - 1)];
      if (note >= after) this.edit({ start: end, end, text: ` ${text}` });
      else if (unwrapped(this.unit.main.decode(start, end)) !== text) this.edit({ start, end, text });
    }
    if (first + texts.length < after)
      this.edit({ start: old.end(first + texts.length - 1), end: old.end(after - 1), text: '' });
  }

  private comment(anchor: number): void {
    const { anchors, core, words } = this.unit;
    const field = anchors.field(anchor);
    view.setInt32(this.at, OPENING, true);
    this.at += 3;
    if (this.groups.needsNames) {
      const name = field === NONE ? NONE : core.fieldName(field);
      const text = field === NONE ? anchors.type(anchor).name : name === NONE ? undefined : words.spellings.text(name);
      if (text !== undefined) this.text(`${text}: `);
    }
    const at =
      field === NONE ? writeTypeNote(this.at, core, anchors.type(anchor).row) : writeFieldNote(this.at, core, field);
    view.setInt32(at, CLOSING_START, true);
    view.setInt32(at + 4, CLOSING_END, true);
    this.at = at + 8;
    if (this.at >= CHUNK_BYTES) this.flush();
  }

  private writeIncludedList(followsSource: boolean): void {
    let lineEnd: string | undefined;
    for (const line of includedLines(this.program)) {
      if (lineEnd === undefined) {
        const { text, length } = this.unit.main;
        lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
        const list = this.old.includedLists.at(-1);
        const end = list?.end === length ? list.start : length;
        const tail = followsSource ? text.slice(Math.max(0, end - 3), end) : '\n';
        if (!/[\r\n]$/.test(tail)) this.text(lineEnd);
        if (/\\\s*$/.test(tail)) this.text(lineEnd);
        this.text(INCLUDED_HEADING + lineEnd);
      }
      this.text(line + lineEnd);
    }
    if (lineEnd !== undefined) this.text(`*/${lineEnd}`);
  }

  private edit({ start, end, text }: Edit): void {
    this.copyUpTo(start);
    this.text(text);
    this.copied = end;
  }

  /** The buffer has room for a short gap and a comment. The source has three bytes to spare after its end. */
  private copyUpTo(end: number): void {
    const { copied, source, at } = this;
    const length = end - copied;
    if (length <= 0) return;
    this.copied = end;
    if (length > SHORT_GAP_BYTES) {
      this.bytes(this.unit.main.bytes.subarray(copied, end));
      return;
    }
    for (let done = 0; done < length; done += 4) view.setInt32(at + done, source.getInt32(copied + done, true), true);
    this.at = at + length;
  }

  private text(text: string): void {
    if (this.at + text.length < CHUNK_BYTES && !/[\u0080-\uffff]/.test(text)) this.at = writeText(this.at, text);
    else this.bytes(encoder.encode(text));
  }

  private bytes(bytes: Uint8Array): void {
    if (this.at + bytes.length >= CHUNK_BYTES) this.flush();
    if (bytes.length >= CHUNK_BYTES) {
      this.sink(bytes);
      return;
    }
    buffer.set(bytes, this.at);
    this.at += bytes.length;
  }

  private flush(): void {
    if (this.at > 0) this.sink(buffer.subarray(0, this.at));
    this.at = 0;
  }
}
