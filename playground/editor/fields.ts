// The fields in the source: their offsets in a gutter, and the one that is pointed at.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter } from '@codemirror/view';
import { element } from '../dom';
import type { FieldId, FieldMark } from '../protocol';
import { positionOf, wordEnd } from './places';

export const setFields = StateEffect.define<{ fields: readonly FieldMark[]; targets: readonly string[] }>();
export const lightField = StateEffect.define<FieldId | undefined>();

/** The fields of one line. */
class Offsets extends GutterMarker {
  constructor(
    readonly fields: readonly FieldMark[],
    private readonly targets: readonly string[],
  ) {
    super();
  }

  private title(): string {
    const on = (index: number): string => (this.targets.length > 1 ? ` on ${this.targets[index]}` : '');
    const lines = this.fields.slice(0, 8).flatMap(({ name, offsets }) => {
      return offsets.flatMap((offset, index) => (offset ? `${name || '(unnamed)'} is at ${offset}${on(index)}` : []));
    });
    return [...lines, ...(this.isPadded() ? ['padding follows'] : [])].join('\n');
  }

  private isPadded(): boolean {
    return this.fields.some(({ isPadded }) => isPadded);
  }

  override eq(other: Offsets): boolean {
    return this.title() === other.title() && `${this.fields[0].offsets}` === `${other.fields[0].offsets}`;
  }

  override toDOM(): Node {
    const [{ offsets }] = this.fields;
    const cells = offsets.map((offset) => element('span', offset === offsets[0] ? {} : { class: 'differs' }, offset));
    const classes = ['offsets', ...(this.isPadded() ? ['padded'] : []), ...(this.fields.length > 1 ? ['several'] : [])];
    return element('div', { class: classes.join(' '), title: this.title() }, ...cells);
  }
}

/** Until the next answer, they move with the text. */
const offsetLines = StateField.define<RangeSet<Offsets>>({
  create: () => RangeSet.empty,
  update(lines, { effects, changes, newDoc }) {
    const set = effects.find((effect) => effect.is(setFields))?.value;
    if (set === undefined) return lines.map(changes);
    const byLine = new Map<number, FieldMark[]>();
    for (const field of set.fields)
      if (byLine.get(field.line)?.push(field) === undefined) byLine.set(field.line, [field]);
    return RangeSet.of(
      Array.from(byLine, ([line, fields]) =>
        new Offsets(fields, set.targets).range(positionOf(newDoc, { line, column: 1 })),
      ),
    );
  },
});

/** The field that a position is in, or comes before on its line, or else the line's last. */
export function fieldAt(state: EditorState, position: number): FieldMark | undefined {
  const { from, text } = state.doc.lineAt(position);
  const { value, from: start } = state.field(offsetLines).iter(from);
  if (value === null || start !== from) return undefined;
  const column = [...text.slice(0, position - from)].length + 1;
  return value.fields.find((field) => field.column + field.name.length >= column) ?? value.fields.at(-1);
}

/** Where a field's name is. One that is declared elsewhere gives the place of the nearest that holds it. */
export function rangeOfField(state: EditorState, { record, key }: FieldId): { from: number; to: number } | undefined {
  let best: { field: FieldMark; lineStart: number } | undefined;
  for (const cursor = state.field(offsetLines).iter(); cursor.value !== null; cursor.next()) {
    for (const field of cursor.value.fields) {
      const holds = field.record === record && `${key}.`.startsWith(`${field.key}.`);
      if (holds && field.key.length > (best?.field.key.length ?? 0)) best = { field, lineStart: cursor.from };
    }
  }
  if (best === undefined) return undefined;
  const from = positionOf(state.doc, { line: state.doc.lineAt(best.lineStart).number, column: best.field.column });
  return { from, to: wordEnd(state.doc, from) };
}

const LIT_LINE = Decoration.line({ class: 'lit-line' });
const LIT_NAME = Decoration.mark({ class: 'lit-name' });

const litField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lit, { effects, docChanged, startState }) {
    if (docChanged) return Decoration.none;
    const effect = effects.find((each) => each.is(lightField));
    if (effect === undefined) return lit;
    const range = effect.value && rangeOfField(startState, effect.value);
    if (range === undefined || range.from === range.to) return Decoration.none;
    return Decoration.set([
      LIT_LINE.range(startState.doc.lineAt(range.from).from),
      LIT_NAME.range(range.from, range.to),
    ]);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const fieldDisplay: Extension = [
  offsetLines,
  litField,
  gutter({ class: 'offset-gutter', markers: (view) => view.state.field(offsetLines) }),
];
