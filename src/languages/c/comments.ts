// Which comments annotated C has, and which of an earlier annotation's no longer hold.

import { DeclarationKind, NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { declaredName, fieldName, shownDeclarations } from '../../core/declarations';
import { fieldNoteText, typeNoteText } from '../../core/note-text';
import type { Program, StaleNote } from '../../core/program';
import { OldComments, unwrapped } from './old-comments';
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
    const texts = Array.from(this.anchors.subarray(this.first, this.end), (anchor) => {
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
export function* staleComments(program: Program, unit: Unit): Iterable<StaleNote> {
  const { main } = unit;
  const old = oldCommentsIn(unit);
  const groups = new CommentGroups(unit);
  for (let note = 0; note < old.count; note = old.afterRun(note)) {
    while (groups.offset < old.follows(note)) groups.moveOn();
    const before = main.decode(old.start(note), old.end(old.afterRun(note) - 1));
    const now = groups.offset === old.follows(note) ? groups.texts().join(' ') : '';
    if (before === now) continue;
    const [written, actual] = [numbersOf(before), numbersOf(now)];
    if (written !== actual) yield { position: old.start(note), written, actual };
  }

  const list = old.includedLists.at(-1);
  if (list === undefined) return;
  const listed = Array.from(includedLines(program), numbersOf).join(' ');
  if (listed !== '' && listed !== numbersOf(main.decode(list.start, list.end)))
    yield { position: list.start, written: 'a list of included types', actual: 'other numbers' };
}
