// The list of cards. An answer changes only those whose pictures differ, and first those in view.

import type { SourceEdit } from 'layout-wasm';
import { closest, element, patchChildren } from '../dom';
import type { Answer, Card, FieldId } from '../protocol';
import { headingOf, pictureOf } from './card';

const FEW_CARDS = 8;

interface Shown {
  card: Card;
  section: HTMLElement;
  /** The picture that the section holds. */
  built: string | undefined;
  /** The JSON of the comparison in its heading. */
  compared: string | undefined;
}

export class Results {
  private shown = new Map<string, Shown>();
  private readonly near = new Set<Element>();
  private readonly watcher = new IntersectionObserver((changes) => this.noteNearness(changes));
  private idleTimer: number | undefined;
  private lit: Element[] = [];

  constructor(
    private readonly list: HTMLElement,
    onApply: (edit: SourceEdit) => void,
    /** Asks for an answer that has every picture. */
    private readonly onLack: () => void,
  ) {
    list.addEventListener('click', ({ target }) => {
      const panel = closest(target, '[data-apply]')?.dataset.apply;
      const edit = panel === undefined ? undefined : this.shownAt(target)?.card.edits[Number(panel)];
      if (edit !== undefined) onApply(edit);
    });
  }

  /** While an edit is half done, a card that it has cost stays, greyed, so that the rest do not jump about. */
  show({ cards, failed, problems }: Pick<Answer, 'cards' | 'failed' | 'problems'>, keepsFailed: boolean): void {
    const names = new Set(cards.map(({ name }) => name));
    const hasAllFailed = cards.length === 0 && problems.some(({ severity }) => severity === 'error');
    const hasFewPictures = cards.filter(({ picture }) => picture !== undefined).length <= FEW_CARDS;
    const wanted = [...cards];
    for (const [index, { card }] of [...this.shown.values()].entries()) {
      const hasFailed = !names.has(card.name) && (hasAllFailed || failed.includes(card.name));
      if (keepsFailed && hasFailed && card.picture !== undefined) wanted.splice(index, 0, card);
    }

    const old = this.shown;
    this.shown = new Map(wanted.map((card) => [card.name, { ...(old.get(card.name) ?? this.blank(card.name)), card }]));
    for (const [name, { section }] of old) if (!this.shown.has(name)) this.remove(section);
    let place = this.list.firstElementChild;
    for (const shown of this.shown.values()) {
      const { section, card } = shown;
      if (section === place) place = place.nextElementSibling;
      else this.list.insertBefore(section, place);
      section.inert = section.classList.toggle('failed', !names.has(card.name));
      if (this.near.has(section) || hasFewPictures || isBuilt(shown)) build(shown);
      // It keeps its height, but shows no number that has ceased to hold.
      section.classList.toggle('waiting', !isBuilt(shown));
    }
    this.buildTheRestLater();
  }

  redraw(cards: readonly Card[]): void {
    for (const card of cards) {
      const shown = this.shown.get(card.name);
      if (shown !== undefined) build(Object.assign(shown, { card }));
    }
  }

  namesInView(): string[] {
    return [...this.near].flatMap((section) => this.shownAt(section)?.card.name ?? []);
  }

  /** What a cell or a row stands for. */
  fieldAt(target: EventTarget | null): FieldId | undefined {
    const [key, record] = [closest(target, '[data-field]')?.dataset.field, this.shownAt(target)?.card.name];
    return key === undefined || record === undefined ? undefined : { record, key };
  }

  /** Lights its rows, and the cells that are in it or hold it, on every target. */
  light(field: FieldId | undefined, scrolls: boolean): void {
    for (const each of this.lit.splice(0)) each.classList.remove('lit');
    const shown = field && this.shown.get(field.record);
    if (field === undefined || shown === undefined) return;
    build(shown);
    const key = `${field.key}.`;
    this.lit = [...shown.section.querySelectorAll<HTMLElement>('[data-field]')].filter(({ dataset, tagName }) => {
      const own = `${dataset.field}.`;
      return tagName === 'TR' ? own === key : own.startsWith(key) || key.startsWith(own);
    });
    for (const each of this.lit) each.classList.add('lit');
    if (scrolls) this.lit[0]?.scrollIntoView({ block: 'nearest' });
  }

  private shownAt(target: EventTarget | null): Shown | undefined {
    return this.shown.get(closest(target, 'section')?.dataset.name ?? '');
  }

  private blank(name: string): Omit<Shown, 'card'> {
    const section = element('section', { 'data-name': name, 'aria-label': name }, element('div'), element('div'));
    this.watcher.observe(section);
    return { section, built: undefined, compared: undefined };
  }

  private remove(section: HTMLElement): void {
    this.watcher.unobserve(section);
    this.near.delete(section);
    section.remove();
  }

  private noteNearness(changes: readonly IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of changes) {
      const shown = this.shownAt(target);
      if (!isIntersecting || shown?.section !== target) this.near.delete(target);
      else {
        this.near.add(target);
        build(shown);
        if (!isBuilt(shown)) this.buildTheRestLater(0);
      }
    }
  }

  /** For the browser's own search, the keyboard and screen readers. One at a time, so that a key never waits. */
  private buildTheRestLater(delay: number = 250): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = window.setTimeout(() => {
      const next = [...this.shown.values()].find((shown) => !isBuilt(shown));
      if (next === undefined) return;
      build(next);
      if (isBuilt(next)) this.buildTheRestLater(0);
      else this.onLack();
    }, delay);
  }
}

function isBuilt({ built, card }: Shown): boolean {
  return built !== undefined && built === card.picture;
}

function build(shown: Shown): void {
  const { card, section } = shown;
  if (card.picture === undefined) return;
  const [heading, picture] = section.children;
  const compared = JSON.stringify(card.comparison) ?? shown.compared;
  if (compared !== shown.compared || shown.built === undefined)
    heading.replaceChildren(...headingOf(card.name, card.comparison));
  if (!isBuilt(shown)) patchChildren(picture, [pictureOf(JSON.parse(card.picture))]);
  Object.assign(shown, { built: card.picture, compared });
  section.classList.remove('waiting');
}
