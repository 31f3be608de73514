// CodeMirror, with what the page needs of it. Tab is left to the browser, so the keyboard can always leave.

import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { SourceEdit } from 'layout-wasm';
import type { Answer, FieldId, Problem } from '../protocol';
import type { SourceFile } from '../state';
import { fieldAt, fieldDisplay, lightField, rangeOfField, setFields } from './fields';
import { cLanguage, layoutLanguage } from './languages';
import { positionOf, wordEnd } from './places';

export interface EditorListener {
  onText(text: string): void;
  onCaret(field: FieldId | undefined): void;
  onHover(field: FieldId | undefined): void;
}

const language = new Compartment();

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  /** The states of the files that are not open, with their carets and their undo histories. */
  private readonly parked = new Map<string, EditorState>();
  private fileName: string | undefined;

  constructor(parent: HTMLElement, listener: EditorListener) {
    this.extensions = [
      lineNumbers(),
      fieldDisplay,
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      indentOnInput(),
      indentUnit.of('    '),
      language.of(cLanguage),
      syntaxHighlighting(classHighlighter),
      placeholder('Paste a C struct, or drop headers here.'),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) listener.onText(state.doc.toString());
        else if (selectionSet) listener.onCaret(this.fieldAtCaret());
      }),
      EditorView.domEventHandlers({
        mousemove: (event, view) => listener.onHover(fieldUnder(event, view)),
        mouseleave: () => listener.onHover(undefined),
        // Files are for the page, which opens each by itself.
        drop: (event) => event.dataTransfer?.types.includes('Files'),
      }),
    ];
    this.view = new EditorView({ parent });
  }

  open({ name, text }: SourceFile): void {
    if (this.fileName === name && this.view.state.doc.toString() === text) return;
    if (this.fileName !== undefined) this.parked.set(this.fileName, this.view.state);
    const parked = this.parked.get(name);
    this.fileName = name;
    this.view.setState(
      parked?.doc.toString() === text ? parked : EditorState.create({ doc: text, extensions: this.extensions }),
    );
    this.clearAnswer();
  }

  showAnswer({ fields, problems, language: name }: Answer, targets: readonly string[]): void {
    const { state } = this.view;
    const wanted = name === 'layout' ? layoutLanguage : cLanguage;
    const effects = [
      setFields.of({ fields, targets }),
      ...(language.get(state) === wanted ? [] : [language.reconfigure(wanted)]),
    ];
    const diagnostics = problems.flatMap(({ severity, message, hint, place }) => {
      if (place === undefined || place.file !== this.fileName) return [];
      const from = positionOf(state.doc, place);
      return { from, to: wordEnd(state.doc, from), severity, message: hint ? `${message}\n${hint}` : message };
    });
    this.view.dispatch({ effects }, setDiagnostics(state, diagnostics));
  }

  clearAnswer(): void {
    this.view.dispatch({ effects: setFields.of({ fields: [], targets: [] }) }, setDiagnostics(this.view.state, []));
  }

  fieldAtCaret(): FieldId | undefined {
    const { state, hasFocus } = this.view;
    return hasFocus ? fieldAt(state, state.selection.main.head) : undefined;
  }

  /** Scrolls the editor to the field if need be, but never the page. */
  light(field: FieldId | undefined, scrolls: boolean): void {
    const { view } = this;
    view.dispatch({ effects: lightField.of(field) });
    const range = scrolls && field !== undefined ? rangeOfField(view.state, field) : undefined;
    if (range === undefined) return;
    const { top, bottom } = view.lineBlockAt(range.from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  }

  goToField(field: FieldId): void {
    const range = rangeOfField(this.view.state, field);
    if (range !== undefined) this.select(range.from, range.to);
  }

  goToPlace(place: NonNullable<Problem['place']>): void {
    const position = positionOf(this.view.state.doc, place);
    this.select(position, position);
  }

  addFirstLine(line: string): void {
    this.change(0, 0, `${line}\n`);
  }

  /** False if the text is no longer what the edit was made for. */
  apply({ place, oldText, newText }: SourceEdit): boolean {
    const { doc } = this.view.state;
    const from = positionOf(doc, place);
    if (doc.sliceString(from, from + oldText.length) !== oldText) return false;
    this.change(from, from + oldText.length, newText);
    return true;
  }

  focus(): void {
    this.view.focus();
  }

  private select(anchor: number, head: number): void {
    this.view.focus();
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
  }

  /** As one step to undo. */
  private change(from: number, to: number, insert: string): void {
    this.view.focus();
    this.view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from },
      annotations: isolateHistory.of('full'),
      scrollIntoView: true,
    });
  }
}

function fieldUnder({ clientX: x, clientY: y }: MouseEvent, view: EditorView): FieldId | undefined {
  const position = view.posAtCoords({ x, y });
  return position === null ? undefined : fieldAt(view.state, position);
}
