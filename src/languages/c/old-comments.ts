// Finds the comments that an earlier annotation left in C, also after a formatter has moved or wrapped them.

import { spendHeap } from '../../base/heap';
import type { Span } from '../../core/record-source';
import { Rows } from './rows';

export const INCLUDED_HEADING = '/* Layouts of included types, in bits:';

const NOTE = /^\/\* ?(?:[^{}*]+: )?\{ ?(?:offset|size): ?\d+(?:, ?\w+: ?\d+){1,3} ?\} ?bits ?\*\/$/;
/** A note as we write it, which needs no unwrapping. */
const OWN_NOTE = /\/\* (?:\w+: )?\{ (?:offset|size): \d+(?:, \w+: \d+){1,3} \} bits \*\//y;
/** Two characters that read otherwise with no space between them: as one token, or as the head of a macro. */
const JOINS = /^(?:[\w$.\x7f-\uffff][\w$.\x7f-\uffff("'\\]|[-+*/%&|^<>=!#:][-+*/%&|^<>=#:\\])$/;

const enum Column {
  Start,
  End,
  /** The end of whatever comes before it. Notes with only white space between them are a run. */
  Follows,
  IsAsWritten,
  Count,
}

export interface Edit extends Span {
  text: string;
}

/** A comment on one line, without the stars that a formatter puts at the start of the others. */
export function unwrapped(comment: string): string {
  return comment.replace(/\s+(?:\*(?!\/)\s*)?/g, ' ');
}

export class OldComments {
  /** What `--all-types` adds, each with its line end. */
  readonly includedLists: Span[] = [];
  private readonly notes = new Rows(Column.Count, 0);
  private reached = 0;

  constructor(private readonly text: string) {}

  get count(): number {
    return this.notes.count;
  }

  /** For each block comment in turn. One that comes again is passed over. */
  consider(start: number, end: number): void {
    const { text, notes } = this;
    if (start < this.reached) return;
    this.reached = end;
    OWN_NOTE.lastIndex = start;
    const isAsWritten = OWN_NOTE.test(text);
    if (!isAsWritten && text.startsWith(INCLUDED_HEADING, start)) {
      spendHeap(64);
      this.includedLists.push({ start, end: afterLineEnd(text, end) });
      return;
    }
    if (!isAsWritten && !isNote(text.slice(start, end))) return;
    let follows = start;
    while (isSpace(text.charCodeAt(follows - 1))) follows--;
    // We write no comment there, and taking one away could splice lines or tokens.
    if (text[follows - 1] === '\\') return;
    const note = notes.add();
    notes.set(note, Column.Start, start);
    notes.set(note, Column.End, end);
    notes.set(note, Column.Follows, follows);
    notes.set(note, Column.IsAsWritten, Number(isAsWritten));
  }

  start(note: number): number {
    return this.notes.get(note, Column.Start);
  }

  end(note: number): number {
    return this.notes.get(note, Column.End);
  }

  follows(note: number): number {
    return this.notes.get(note, Column.Follows);
  }

  /** Whether no formatter has changed its shape. */
  isAsWritten(note: number): boolean {
    return this.notes.get(note, Column.IsAsWritten) === 1;
  }

  /** The first note after the run that starts with this one. */
  afterRun(first: number): number {
    let next = first + 1;
    while (next < this.count && this.follows(next) === this.end(next - 1)) next++;
    return next;
  }

  /** Takes a run away with the space that it was given, and with its line if it is alone there. */
  removal(first: number): Edit {
    const { text } = this;
    const [start, end] = [this.start(first), this.end(this.afterRun(first) - 1)];
    let [from, to] = [start, end];
    while (isBlank(text[from - 1])) from--;
    while (isBlank(text[to])) to++;
    const startsLine = text[from - 1] === '\n' || text[from - 1] === '\r';
    if (!startsLine) return { start: from, end, text: JOINS.test(text.charAt(from - 1) + text.charAt(end)) ? ' ' : '' };
    const next = afterLineEnd(text, to);
    return next > to || to === text.length ? { start: from, end: next, text: '' } : { start, end: to, text: '' };
  }
}

function isNote(comment: string): boolean {
  return comment.includes('bits') && NOTE.test(unwrapped(comment));
}

function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

function isBlank(character: string): boolean {
  return character === ' ' || character === '\t';
}

function afterLineEnd(text: string, at: number): number {
  return at + (/^(?:\r\n?|\n)/.exec(text.slice(at, at + 2))?.[0].length ?? 0);
}
