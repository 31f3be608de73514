// Which comments annotated C has, and which of an earlier annotation's no longer hold.

import { DeclarationKind, NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { declaredName, fieldName, shownDeclarations } from '../../core/declarations';
import { fieldNoteText, typeNoteText } from '../../core/note-text';
import type { CheckedNote, Program } from '../../core/program';
import { OldComments, unwrapped } from './old-comments';
import type { CType } from './types';
import type { Unit } from './unit';

/** After every offset. */
export const NEVER = 2 ** 30;

/** Goes through the anchors, a group at a time. The comments of a group go at one offset. */
export class CommentGroups {
  offset = NEVER;
  /** The group's anchors are these of `anchors`. */
  first = 0;
  end = 0;
  readonly anchors: Int32Array;

  constructor(private readonly unit: Unit) {
    this.anchors = unit.anchors.inUse();
    this.moveOn();
  }

  moveOn(): void {
    const { anchors, unit } = this;
    this.first = this.end;
    this.offset = this.first < anchors.length ? unit.anchors.offset(anchors[this.first]) : NEVER;
    while (this.end < anchors.length && unit.anchors.offset(anchors[this.end]) === this.offset) this.end++;
  }

  get members(): Int32Array {
    return this.anchors.subarray(this.first, this.end);
  }

  /** A comment names its subject where its place does not make that plain. */
  get needsNames(): boolean {
    return this.end - this.first > 1 || !this.unit.anchors.followsWrittenToken(this.anchors[this.first]);
  }

  /** False if a macro may have made the same comment twice, which is then written once. */
  get areDistinct(): boolean {
    const { anchors, core } = this.unit;
    if (this.end - this.first === 1) return true;
    const owner = anchors.type(this.anchors[this.first]);
    for (let index = this.first; index < this.end; index++) {
      const field = anchors.field(this.anchors[index]);
      if (field === NONE || core.fieldName(field) === NONE || anchors.type(this.anchors[index]) !== owner) return false;
    }
    return true;
  }

  texts(): string[] {
    const { anchors, core, words } = this.unit;
    const { needsNames } = this;
    spendHeap((this.end - this.first) * 512);
    const texts = Array.from(this.members, (anchor) => {
      const [type, field] = [anchors.type(anchor), anchors.field(anchor)];
      const isNamedField = field !== NONE && core.fieldName(field) !== NONE;
      const name = field === NONE ? type.name : isNamedField ? words.spellings.text(core.fieldName(field)) : undefined;
      const note = field === NONE ? typeNoteText(core, type.row) : fieldNoteText(core, field);
      return `/* ${needsNames && name !== undefined ? `${name}: ` : ''}${note} bits */`;
    });
    return [...new Set(texts)];
  }
}

/** Also those in branches that this target skips. */
export function oldCommentsIn({ main, workspace }: Unit): OldComments {
  if (!main.includes('bits')) return new OldComments('');
  const old = new OldComments(main.text);
  workspace.lexed(main).forEachComment((start, end) => old.consider(start, end));
  return old;
}

/** Included types have no place in the source, so they are listed after it. */
export function* includedLines(program: Program): Iterable<string> {
  const { core } = program;
  const { length } = program.source();
  for (const declaration of shownDeclarations(program, DeclarationKind.Type)) {
    if (core.declarationPosition(declaration) <= length) continue;
    const type = core.declarationBody(declaration);
    yield `   ${declaredName(program, declaration)}: ${typeNoteText(core, type)}`;
    for (const field of core.isRecord(type) ? core.fieldsOf(type) : [])
      yield `     ${fieldName(program, field) ?? '(unnamed)'}: ${fieldNoteText(core, field)}`;
  }
}

function numbersOf(text: string): string {
  spendHeap(text.length * 8);
  return Array.from(
    unwrapped(text).matchAll(/\{([^{}]*)\}/g),
    ([, inside]) => `{ ${inside.replace(/([:,]) ?/g, '$1 ').trim()} }`,
  ).join(' ');
}

/** Old comments that follow one another are compared as one, with what would be written before them now. */
export function checkedComments(program: Program, unit: Unit): CheckedNote[] {
  const { main, anchors } = unit;
  const old = oldCommentsIn(unit);
  const notes: CheckedNote[] = [];
  const noted = new Set<CType>();
  const groups = new CommentGroups(unit);
  const notedOffsets = new Set<number>();
  // With no error, a type that failed is one that the caller does not need.
  const hasError = program.diagnostics.some(({ severity }) => severity === 'error');
  const isInFailedType = hasError ? undefined : failedTypeFinder(unit);
  for (let note = 0; note < old.count; note = old.afterRun(note)) {
    spendHeap(256);
    while (groups.offset < old.follows(note)) groups.moveOn();
    const isPlaced = groups.offset === old.follows(note);
    if (!isPlaced && isInFailedType?.(old.follows(note))) continue;
    if (isPlaced) {
      notedOffsets.add(groups.offset);
      for (const anchor of groups.members) noted.add(anchors.type(anchor));
    }
    const before = main.decode(old.start(note), old.end(old.afterRun(note) - 1));
    const now = isPlaced ? groups.texts().join(' ') : '';
    const [written, actual] = before === now ? [before, now] : [numbersOf(before), numbersOf(now)];
    notes.push({ position: old.start(note), holds: written === actual, written, actual });
  }
  if (noted.size > 0) for (const note of missingComments(unit, noted, notedOffsets)) notes.push(note);

  const list = old.includedLists.at(-1);
  const listed = list === undefined ? '' : Array.from(includedLines(program), numbersOf).join(' ');
  if (list !== undefined && listed !== '') {
    const holds = listed === numbersOf(main.decode(list.start, list.end));
    notes.push({ position: list.start, holds, written: 'a list of included types', actual: 'other numbers' });
  }
  return notes.sort((a, b) => a.position - b.position);
}

/** Goes by the last anchor at or before an offset. The offsets must be asked for in order. */
function failedTypeFinder({ anchors }: Unit): (offset: number) => boolean {
  let last = -1;
  return (offset) => {
    while (last + 1 < anchors.count && anchors.offset(last + 1) <= offset) last++;
    return last >= 0 && anchors.type(last).cause !== undefined;
  };
}

/** For the fields that have no comment, in the records that have some. */
function* missingComments(
  unit: Unit,
  noted: ReadonlySet<CType>,
  notedOffsets: ReadonlySet<number>,
): Iterable<CheckedNote> {
  const { anchors, core } = unit;
  for (const groups = new CommentGroups(unit); groups.offset !== NEVER; groups.moveOn()) {
    if (notedOffsets.has(groups.offset)) continue;
    for (const anchor of groups.members) {
      const field = anchors.field(anchor);
      if (field === NONE || !noted.has(anchors.type(anchor))) continue;
      spendHeap(256);
      yield { position: core.fieldPosition(field), holds: false, written: '', actual: fieldNoteText(core, field) };
    }
  }
}
