// Ties the source to the cards: a field that is pointed at in either is lit in both.

import { byId, closest } from './dom';
import type { Editor } from './editor/editor';
import type { FieldId } from './protocol';
import type { Results } from './results/results';

/** Side by side, each half can scroll to the field without moving the other. */
const sideBySide = matchMedia('(min-width: 861px)');

export class Pointing {
  private current: FieldId | undefined;
  private readonly tip = byId('tip');

  constructor(
    private readonly editor: Editor,
    private readonly results: Results,
    list: HTMLElement,
  ) {
    for (const type of ['mouseover', 'focusin']) list.addEventListener(type, ({ target }) => this.pointInCards(target));
    for (const type of ['mouseleave', 'focusout']) list.addEventListener(type, () => this.pointInCards(null));
    addEventListener('scroll', () => this.showTip(document.activeElement), true);
    list.addEventListener('dblclick', ({ target }) => this.goToSource(target));
    list.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') this.showTip(null);
      if (event.key === 'Enter' && this.goToSource(event.target)) event.preventDefault();
    });
  }

  hover(field: FieldId | undefined): void {
    const wanted = field ?? this.editor.fieldAtCaret();
    if (wanted?.record !== this.current?.record || wanted?.key !== this.current?.key) this.light(wanted, undefined);
  }

  /** Also after an answer, which has built the cards anew. The editor may be in the middle of an update. */
  followCaret(): void {
    queueMicrotask(() => this.light(this.editor.fieldAtCaret(), 'cards'));
  }

  relight(): void {
    this.results.light(this.current, false);
  }

  private light(field: FieldId | undefined, scrolled: 'cards' | 'source' | undefined): void {
    this.current = field;
    this.results.light(field, scrolled === 'cards' && sideBySide.matches);
    this.editor.light(field, scrolled === 'source');
  }

  private pointInCards(target: EventTarget | null): void {
    this.light(this.results.fieldAt(target), 'source');
    this.showTip(target);
  }

  private goToSource(target: EventTarget | null): boolean {
    const field = this.results.fieldAt(target);
    if (field !== undefined) this.editor.goToField(field);
    return field !== undefined;
  }

  private showTip(target: EventTarget | null): void {
    const { tip } = this;
    const cell = closest(target, '.map [aria-label]');
    tip.hidden = cell === undefined;
    if (cell === undefined) return;
    tip.textContent = cell.getAttribute('aria-label');
    const { left, top, bottom } = cell.getBoundingClientRect();
    const fitsAbove = top > tip.offsetHeight + 12;
    tip.style.left = `${Math.max(4, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${fitsAbove ? top - tip.offsetHeight - 6 : bottom + 6}px`;
  }
}
