// Marks say where the annotated output differs from the source. They are in source order, so the
// writer needs nothing else to find its way.

import { IntList } from '../../core/int-list';

export const enum MarkKind {
  /** Put in the layout of a type row. */
  Type,
  /** Put in the offset and size of a field row. */
  Field,
  /** Put in the notes of a plain field and its type, and of the fields that follow it up to the next mark. */
  PlainFields,
  /** Put in the value of an expression row. */
  Value,
  /** Leave out an old note: the source from here up to a position. */
  Drop,
  /** Changes nothing: an old note stays before a plain number. The subject is where the note ends. */
  Keep,
}

const KIND_BITS = 3;
export const MARK_WORDS = 2;

export function markKind(word: number): MarkKind {
  return word & ((1 << KIND_BITS) - 1);
}

/** The row, or for MarkKind.Drop the position. */
export function markSubject(word: number): number {
  return word >>> KIND_BITS;
}

/** Each mark is a position, then a word of kind and subject. */
export class Marks extends IntList {
  /** The number after each kept note. */
  readonly keptOperands = new IntList();

  keep(position: number, noteEnd: number, operand: number): void {
    this.add(position, MarkKind.Keep, noteEnd);
    this.keptOperands.push(operand);
  }

  /** Adds a mark to be filled in once its row exists. */
  open(position: number): number {
    const mark = this.length;
    if (mark + MARK_WORDS > this.words.length) this.reserve(mark + MARK_WORDS);
    this.words[mark] = position;
    this.length = mark + MARK_WORDS;
    return mark;
  }

  /** The first mark at or after a position. */
  firstFrom(position: number): number {
    let [low, high] = [0, this.length / MARK_WORDS];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.words[middle * MARK_WORDS] < position) low = middle + 1;
      else high = middle;
    }
    return low * MARK_WORDS;
  }

  fill(mark: number, kind: MarkKind, subject: number): void {
    this.words[mark + 1] = (subject << KIND_BITS) | kind;
  }

  add(position: number, kind: MarkKind, subject: number): void {
    this.fill(this.open(position), kind, subject);
  }
}
