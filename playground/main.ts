// Starts the page, and wires up its plain controls.

import { byId, element } from './dom';
import { acceptDrops, type NamedFile, named } from './dropping';
import { EXAMPLES } from './examples';
import { readFiles } from './opening';
import { Playground } from './playground';
import { showNotice } from './status';

const playground = new Playground();

function on(id: string, type: string, act: (control: HTMLInputElement) => unknown): void {
  byId(id).addEventListener(type, () => act(byId(id)));
}

function addFiles(files: Promise<NamedFile[]>): void {
  files.then(readFiles).then(
    (opened) => playground.addFiles(opened),
    (error) => showNotice(`The files could not be read: ${error}`),
  );
}

byId('examples').append(...Object.keys(EXAMPLES).map((title) => element('option', {}, title)));
on('examples', 'change', ({ value }) => playground.replaceWork(EXAMPLES[value]));
// The same example can then be chosen again.
on('examples', 'blur', (select) => Object.assign(select, { value: '' }));
on('flags', 'input', ({ value }) => playground.change({ flags: value }));
on('hex', 'input', ({ value }) => playground.change({ hex: value }));
on('expand', 'change', ({ checked }) => playground.change({ expand: checked }));
on('filter', 'input', ({ value }) => playground.setFilter(value));
on('stop', 'click', () => {
  playground.stop();
  byId('again').focus();
});
on('again', 'click', () => playground.ask());
on('share', 'click', () => playground.copyLink());
on('open', 'click', () => byId('file-dialog').click());
on('file-dialog', 'change', (dialog) => {
  if (dialog.files !== null) addFiles(Promise.resolve(named(dialog.files)));
  dialog.value = '';
});
on('theme', 'click', () => {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
});
acceptDrops(addFiles);
addEventListener('popstate', () => playground.readAddress());
void playground.readAddress();
