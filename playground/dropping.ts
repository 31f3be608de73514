// Finds the files in a drop. Browsers have two ways into a folder: Chromium's handles, and the older entries, which
// the others have but which Chromium refuses to a page that is opened from disk.

import { MAX_FILES } from './state';

export interface NamedFile {
  name: string;
  file: File;
}

type Item = FileSystemHandle | FileSystemEntry;
type ItemWithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

/** In a folder, only these are taken. */
const SOURCE_NAME = /\.(?:h|inc|def|layout|cly)$/i;

function isFolder(item: Item): boolean {
  return 'kind' in item ? item.kind === 'directory' : item.isDirectory;
}

function fileOf(item: Item): Promise<File> {
  if ('kind' in item) return (item as FileSystemFileHandle).getFile();
  return new Promise((done, fail) => (item as FileSystemFileEntry).file(done, fail));
}

async function* itemsIn(folder: Item): AsyncIterable<Item> {
  if ('kind' in folder) yield* (folder as FileSystemDirectoryHandle).values();
  else {
    const reader = (folder as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<Item[]> => new Promise((done, fail) => reader.readEntries(done, fail));
    for (let some = await next(); some.length > 0; some = await next()) yield* some;
  }
}

/** It stops just past the limit, for the page to say so. */
async function walk(item: Item, name: string, found: NamedFile[]): Promise<void> {
  if (!isFolder(item)) found.push({ name, file: await fileOf(item) });
  else {
    for await (const inner of itemsIn(item)) {
      if (found.length > MAX_FILES) return;
      if (!inner.name.startsWith('.') && (isFolder(inner) || SOURCE_NAME.test(inner.name)))
        await walk(inner, `${name}/${inner.name}`, found);
    }
  }
}

export function named(files: FileList): NamedFile[] {
  return Array.from(files, (file) => ({ name: file.name, file }));
}

/** The items must be asked for before the drop's event returns. */
async function filesIn({ items, files }: DataTransfer): Promise<NamedFile[]> {
  const all: ItemWithHandle[] = Array.from(items);
  if (!all.some((item) => item.webkitGetAsEntry()?.isDirectory)) return named(files);
  const found: NamedFile[] = [];
  for (const item of await Promise.all(all.map((each) => each.getAsFileSystemHandle?.() ?? each.webkitGetAsEntry())))
    if (item !== null) await walk(item, item.name, found);
  return found.sort((a, b) => a.name.localeCompare(b.name));
}

/** Shows the page as a place to drop on while files are dragged over it. */
export function acceptDrops(onDrop: (files: Promise<NamedFile[]>) => void): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') === true;
  const mark = (isOver: boolean): unknown => document.body.classList.toggle('dropping', isOver);
  addEventListener('dragover', (event) => {
    if (hasFiles(event)) event.preventDefault();
    mark(hasFiles(event));
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget === null && mark(false));
  addEventListener('drop', (event) => {
    mark(false);
    if (event.dataTransfer === null || !hasFiles(event)) return;
    event.preventDefault();
    onDrop(filesIn(event.dataTransfer));
  });
}
