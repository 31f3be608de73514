// A tab for each file. Only the open one is a stop for Tab; the arrows reach the others.

import { button, byId, element } from './dom';
import type { State } from './state';

export class Tabs {
  private readonly row = byId('tabs');
  private state: State | undefined;

  constructor(
    private readonly onOpen: (index: number) => void,
    private readonly onClose: (index: number) => void,
  ) {
    this.row.addEventListener('keydown', ({ key }) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
      if (step === undefined || this.state === undefined) return;
      const { open, files } = this.state;
      onOpen((open + step + files.length) % files.length);
    });
  }

  show(state: State): void {
    this.state = state;
    const hadFocus = this.row.contains(document.activeElement);
    const tabs = state.files.map(({ name }, index) => {
      const isOpen = index === state.open;
      const tab = button(isOpen ? { 'aria-current': 'true' } : { tabindex: '-1' }, name, () => this.onOpen(index));
      const cross = button({ class: 'close', 'aria-label': `Close ${name}` }, '×', () => this.onClose(index));
      return element('li', isOpen ? { class: 'open' } : {}, tab, ...(isOpen && state.files.length > 1 ? [cross] : []));
    });
    this.row.replaceChildren(...tabs);
    const open = tabs[state.open];
    this.row.scrollLeft = open.offsetLeft - this.row.offsetLeft - this.row.clientWidth / 3;
    if (hadFocus) open.querySelector('button')?.focus();
  }
}
