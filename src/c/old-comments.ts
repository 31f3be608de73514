// Finds the comments that an earlier annotation left in C, also after a formatter has moved or wrapped them.

import type { Span } from '../source/parts';

export const INCLUDED_HEADING = '/* Layouts of included types, in bits:';

const NOTE = /^\/\* ?(?:[^{}*]+: )?\{ ?(?:offset|size): ?\d+(?:, ?\w+: ?\d+){1,3} ?\} ?bits ?\*\/$/;
/** Two characters that read otherwise with no space between them: as one token, or as the head of a macro. */
const JOINS = /^(?:[\w$.\x7f-\uffff][\w$.\x7f-\uffff("'\\]|[-+*/%&|^<>=!#:][-+*/%&|^<>=#:\\])$/;

/** Notes with only white space between them. */
export interface Run extends Span {
  /** The end of whatever comes before it. */
  follows: number;
  notes: Span[];
}

export interface Edit extends Span {
  text: string;
}

/** A comment on one line, without the stars that a formatter puts at the start of the others. */
export function unwrapped(comment: string): string {
  return comment.replace(/\s+(?:\*(?!\/)\s*)?/g, ' ');
}

export class OldComments {
  readonly runs: Run[] = [];
  /** What `--all-types` adds, each with its line end. */
  readonly includedLists: Span[] = [];
  private reached = 0;

  constructor(private readonly text: string) {}

  /** A macro's body is scanned a second time when it is first used, so a comment can come twice. */
  consider(start: number, end: number): void {
    const { text } = this;
    if (start < this.reached) return;
    this.reached = end;
    if (text.startsWith(INCLUDED_HEADING, start)) {
      this.includedLists.push({ start, end: afterLineEnd(text, end) });
      return;
    }
    const comment = text.slice(start, end);
    if (!comment.includes('bits') || !NOTE.test(unwrapped(comment))) return;
    let follows = start;
    while (/[ \t-\r]/.test(text.charAt(follows - 1))) follows--;
    // We write no comment there, and taking one away could splice lines or tokens.
    if (text[follows - 1] === '\\') return;
    const run = this.runs.at(-1);
    if (run?.end === follows) Object.assign(run, { end }).notes.push({ start, end });
    else this.runs.push({ start, end, follows, notes: [{ start, end }] });
  }

  /** Takes a run away with the space that it was given, and with its line if it is alone there. */
  removal({ start, end }: Run): Edit {
    const { text } = this;
    let [from, to] = [start, end];
    while (isBlank(text[from - 1])) from--;
    while (isBlank(text[to])) to++;
    const startsLine = text[from - 1] === '\n' || text[from - 1] === '\r';
    if (!startsLine) return { start: from, end, text: JOINS.test(text.charAt(from - 1) + text.charAt(end)) ? ' ' : '' };
    const next = afterLineEnd(text, to);
    return next > to || to === text.length ? { start: from, end: next, text: '' } : { start, end: to, text: '' };
  }
}

function isBlank(character: string): boolean {
  return character === ' ' || character === '\t';
}

function afterLineEnd(text: string, at: number): number {
  return at + (/^(?:\r\n?|\n)/.exec(text.slice(at, at + 2))?.[0].length ?? 0);
}

export function withoutOwnComments(text: string): string {
  const old = new OldComments(text);
  for (const { index, 0: comment } of text.matchAll(/\/\*(?:[^*]|\*(?!\/)){0,2000}\*\//g))
    old.consider(index, index + comment.length);
  const edits = old.runs.map((run) => old.removal(run));
  const kept = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text);
  return kept.join('') + text.slice(edits.at(-1)?.end ?? 0);
}
