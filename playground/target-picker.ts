// The chosen targets as chips, and a combo box that searches the rest.

import type { TargetInfo } from 'layout-wasm';
import { button, byId, closest, element } from './dom';
import { MAX_TARGETS } from './state';

interface Choice {
  name: string;
  detail: string;
}

const MAX_LISTED = 60;

/** These come first, and can be found by the words that people have for them. */
const FAMILIAR: Readonly<Record<string, string>> = {
  'x86_64-linux-gnu': 'Linux on x64 (amd64)',
  'x86_64-pc-windows-msvc': 'Windows on x64',
  'aarch64-apple-darwin': 'macOS on Apple silicon (arm64)',
  'aarch64-linux-gnu': 'Linux on arm64',
  'i686-linux-gnu': 'Linux on 32-bit x86',
  'i686-pc-windows-msvc': 'Windows on 32-bit x86',
  'armv7-unknown-linux-gnueabihf': 'Linux on 32-bit ARM (Raspberry Pi)',
  'wasm32-wasi': 'WebAssembly',
  'cortex-m4': 'ARM microcontrollers (STM32, nRF52)',
  esp32: 'Espressif, Xtensa',
  atmega328p: 'AVR (Arduino Uno)',
  's390x-linux-gnu': 'Linux on IBM Z, big-endian',
};

export class TargetPicker {
  private readonly input = byId<HTMLInputElement>('target-search');
  private readonly list = byId('target-list');
  private readonly chips = byId('chips');
  private all: Choice[] = [];
  private listed: Choice[] = [];
  private active = 0;
  private chosen: readonly string[] = [];

  constructor(private readonly onChange: (targets: string[]) => void) {
    const { input, list } = this;
    for (const type of ['input', 'click']) input.addEventListener(type, () => this.search());
    input.addEventListener('blur', () => this.close());
    input.addEventListener('keydown', (event) => this.press(event));
    // The box keeps the focus, or it would close before the click.
    list.addEventListener('mousedown', (event) => event.preventDefault());
    list.addEventListener('click', ({ target }) => this.choose(Number(closest(target, 'li')?.dataset.index)));
  }

  offer(targets: readonly TargetInfo[]): void {
    const familiar = Object.entries(FAMILIAR).map(([name, detail]) => ({ name, detail }));
    const known = targets.flatMap(({ name, compiler: usual, compilers, dataModel, byteOrder }) =>
      [usual, ...compilers.filter((each) => each !== usual)].map((compiler) => ({
        name: compiler === usual ? name : `${name}:${compiler}`,
        detail: `${compiler}, ${dataModel}, ${byteOrder}-endian`,
      })),
    );
    this.all = [...familiar, ...known.filter(({ name }) => !Object.hasOwn(FAMILIAR, name))];
  }

  show(targets: readonly string[]): void {
    this.chosen = targets;
    const remove = (name: string): void => {
      this.onChange(targets.filter((each) => each !== name));
      this.input.focus();
    };
    const chip = (name: string): Node => {
      const cross = button({ 'aria-label': `Remove ${name}` }, '×', () => remove(name));
      return element('li', {}, element('span', {}, name), ...(targets.length > 1 ? [cross] : []));
    };
    this.chips.replaceChildren(...targets.map(chip));
    this.input.placeholder = targets.length < MAX_TARGETS ? 'Add a target…' : 'Replace the last…';
  }

  private search(): void {
    const typed = this.input.value.trim();
    const words = typed.toLowerCase().split(/[\s-]+/);
    const matches = ({ name, detail }: Choice): boolean =>
      !this.chosen.includes(name) && words.every((word) => `${name} ${detail}`.toLowerCase().includes(word));
    const found = this.all.filter(matches).sort((a, b) => Number(b.name === typed) - Number(a.name === typed));
    // The library reads far more names than it lists, such as those of chips.
    const isNew = /^\S{1,200}$/.test(typed) && found[0]?.name !== typed && !this.chosen.includes(typed);
    this.listed = [
      ...found.slice(0, MAX_LISTED),
      ...(isNew ? [{ name: typed, detail: 'try this name as it is' }] : []),
    ];
    const options = this.listed.map(({ name, detail }, index) => {
      const attributes = { id: `target-${index}`, role: 'option', 'data-index': `${index}` };
      return element('li', attributes, element('span', {}, name), element('small', {}, detail));
    });
    const rest = found.length - MAX_LISTED;
    const note = options.length === 0 ? 'No target has these words.' : rest > 0 ? `Type to search ${rest} more.` : '';
    this.list.replaceChildren(...options, ...(note ? [element('li', { role: 'presentation' }, note)] : []));
    this.list.hidden = false;
    this.input.setAttribute('aria-expanded', 'true');
    this.activate(0);
  }

  private activate(index: number): void {
    this.list.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
    if (this.listed.length === 0) return;
    this.active = (index + this.listed.length) % this.listed.length;
    const option = this.list.children[this.active];
    option.setAttribute('aria-selected', 'true');
    option.scrollIntoView({ block: 'nearest' });
    this.input.setAttribute('aria-activedescendant', option.id);
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined && this.list.hidden) this.search();
    else if (step !== undefined) this.activate(this.active + step);
    else if (event.key === 'Enter' && !this.list.hidden) this.choose(this.active);
    else if (event.key === 'Escape') this.close();
    else return;
    event.preventDefault();
  }

  private choose(index: number): void {
    const choice = this.listed[index];
    if (choice === undefined) return;
    this.close();
    this.onChange([...this.chosen.slice(0, MAX_TARGETS - 1), choice.name]);
  }

  private close(): void {
    this.input.value = '';
    this.list.hidden = true;
    this.input.setAttribute('aria-expanded', 'false');
    this.input.removeAttribute('aria-activedescendant');
  }
}
