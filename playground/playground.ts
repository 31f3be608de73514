// The page as a whole. Every change makes a new State, which goes to the controls, the worker and the address bar.

import { Address } from './address';
import { byId, counted, element } from './dom';
import { Editor } from './editor/editor';
import { Engine } from './engine';
import { EXAMPLES } from './examples';
import { stateIn } from './link';
import { type Opened, topFile } from './opening';
import { Pointing } from './pointing';
import { type ProblemListener, showProblems } from './problems';
import type { Answer, Question } from './protocol';
import { Results } from './results/results';
import { characterCount, MAX_CHARACTERS, MAX_FILES, type State } from './state';
import { showNotice, status } from './status';
import { Tabs } from './tabs';
import { TargetPicker } from './target-picker';

const [FIRST_EXAMPLE] = Object.values(EXAMPLES);
const TOO_MUCH = `The page takes ${counted(MAX_FILES, 'file')} and ${counted(MAX_CHARACTERS, 'character')}; the command line takes more.`;

export class Playground {
  private state: State = FIRST_EXAMPLE;
  private filter = '';
  /** Whether only the open file's text has changed since the cards were drawn. */
  private hasSameSettings = false;
  private readonly address = new Address();
  private readonly mapStyle = document.head.insertBefore(element('style'), document.querySelector('style'));
  private readonly picker = new TargetPicker((targets) => this.change({ targets }));
  private readonly tabs = new Tabs(
    (open) => this.change({ open }),
    (index) => this.closeFile(index),
  );
  private readonly editor: Editor = new Editor(byId('editor'), {
    onText: (text) => this.edit(text),
    onCaret: () => this.pointing.followCaret(),
    onHover: (field) => this.pointing.hover(field),
  });
  private readonly results: Results = new Results(
    byId('cards'),
    (edit) => {
      if (!this.editor.apply(edit)) showNotice('The source is no longer what that order was found for.');
    },
    () => this.askForEveryPicture(),
  );
  private readonly pointing = new Pointing(this.editor, this.results, byId('cards'));
  private readonly engine = new Engine(byId('worker').textContent ?? '', {
    onReady: (targets, mapStyle) => {
      this.picker.offer(targets);
      this.mapStyle.textContent = mapStyle;
    },
    onPreview: (cards) => {
      this.results.redraw(cards);
      this.pointing.relight();
    },
    onAnswer: (answer, question, isLatest) => this.showAnswer(answer, question, isLatest),
    onSlow: status.slow,
    onStop: (reason) => this.showNothing(reason),
  });
  private readonly problemListener: ProblemListener = {
    onFix: (line) => this.editor.addFirstLine(line),
    onPlace: (place) => {
      const open = this.state.files.findIndex(({ name }) => name === place.file);
      if (open < 0) return;
      if (open !== this.state.open) this.change({ open });
      this.editor.goToPlace(place);
    },
  };

  /** At the start, and on Back and Forward. */
  async readAddress(): Promise<void> {
    this.address.forgetPending();
    const linked = location.hash.length > 1 ? await stateIn(location.hash) : FIRST_EXAMPLE;
    if (linked === undefined) showNotice('This link is cut short or damaged, so an example is open instead.');
    this.adopt(linked ?? FIRST_EXAMPLE);
  }

  change(changes: Partial<State>): void {
    this.adopt({ ...this.state, ...changes });
    this.address.writeSoon(this.state);
  }

  /** For a change that takes text away. Back undoes it. */
  replaceWork(next: State): void {
    this.address.replaceWork(this.state, next);
    this.adopt(next);
  }

  setFilter(filter: string): void {
    this.filter = filter;
    this.hasSameSettings = false;
    this.ask();
  }

  ask(): void {
    if (characterCount(this.state.files) + (this.state.hex?.length ?? 0) > MAX_CHARACTERS) this.engine.stop(TOO_MUCH);
    else this.engine.ask({ ...this.state, filter: this.filter, inView: this.results.namesInView() });
  }

  stop(): void {
    this.engine.stop('Stopped.');
  }

  /** They join the visitor's own files, and take the place of an example. */
  addFiles({ files: added, refusals }: Opened): void {
    if (refusals.length > 0)
      showNotice(`Left out: ${refusals.slice(0, 5).join('; ')}${refusals.length > 5 ? '; …' : ''}`);
    if (added.length + refusals.length === 0) showNotice('There are no headers or layout files in that.');
    if (added.length === 0) return;
    const examples = Object.values(EXAMPLES).flatMap(({ files }) => files.map(({ text }) => text));
    const own = this.state.files.filter(({ text }) => text.trim() !== '' && !examples.includes(text));
    const files = [...new Map([...own, ...added].map((file) => [file.name, file])).values()];
    // What is dropped may be just what the open file lacked.
    const wasOpen = files.filter((file) => file === this.state.files[this.state.open] && /#\s*include/.test(file.text));
    const first = topFile([...added, ...wasOpen]);
    if (files.length > MAX_FILES || characterCount(files) > MAX_CHARACTERS) showNotice(TOO_MUCH);
    else this.replaceWork({ ...this.state, files, open: files.findIndex(({ name }) => name === first.name) });
  }

  async copyLink(): Promise<void> {
    await this.address.write(this.state);
    if (!this.address.holdsState) return showNotice('This is too much for a link.');
    try {
      await navigator.clipboard.writeText(location.href);
      const isOnDisk = location.protocol === 'file:';
      showNotice(`The link is copied.${isOnDisk ? ' It names this file, so put the page on a host to share it.' : ''}`);
    } catch {
      showNotice('The link is in the address bar.');
    }
  }

  private askForEveryPicture(): void {
    if (this.engine.isIdle) this.engine.ask({ ...this.state, filter: this.filter, inView: undefined });
  }

  private adopt(state: State): void {
    this.state = state;
    this.hasSameSettings = false;
    this.editor.open(state.files[state.open]);
    this.tabs.show(state);
    this.picker.show(state.targets);
    byId('editor').style.setProperty('--targets', `${state.targets.length}`);
    for (const id of ['flags', 'hex'] as const) {
      const control = byId<HTMLInputElement>(id);
      if (control.value !== (state[id] ?? '')) control.value = state[id] ?? '';
    }
    byId<HTMLInputElement>('expand').checked = state.expand;
    this.ask();
  }

  private edit(text: string): void {
    const { files, open } = this.state;
    this.state = { ...this.state, files: files.with(open, { ...files[open], text }) };
    // The editor is in the middle of an update.
    queueMicrotask(() => this.ask());
    this.address.writeSoon(this.state);
  }

  private closeFile(index: number): void {
    this.replaceWork({ ...this.state, files: this.state.files.toSpliced(index, 1), open: Math.max(0, index - 1) });
  }

  private showAnswer(answer: Answer, { targets }: Question, isLatest: boolean): void {
    this.results.show(answer, this.hasSameSettings);
    if (!isLatest) return;
    this.hasSameSettings = true;
    this.editor.showAnswer(answer, targets);
    showProblems(answer.problems, this.problemListener);
    status.done(answer);
    this.pointing.followCaret();
  }

  /** The numbers on show are those of an earlier text. */
  private showNothing(reason: string): void {
    this.results.show({ cards: [], failed: [], problems: [] }, false);
    this.editor.clearAnswer();
    showProblems([], this.problemListener);
    status.stopped(reason);
  }
}
