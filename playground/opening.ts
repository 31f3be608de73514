// Reads the files that are dropped on the page, or chosen in its dialog.

import { editorText, MAX_CHARACTERS, MAX_FILES, type SourceFile } from './state';

export interface Opened {
  files: SourceFile[];
  /** Why each of the others was left out. */
  refusals: string[];
}

interface NamedFile {
  name: string;
  file: File;
}

/** In a folder, only these are taken. */
const SOURCE_NAME = /\.(?:h|inc|def|layout|cly)$/i;

/** The entries must be asked for before the drop's event returns. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Opened> {
  const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return chosenFiles(files);
  const found: NamedFile[] = [];
  for (const entry of entries) await walk(entry, found, true);
  return read(found.sort((a, b) => a.name.localeCompare(b.name)));
}

export function chosenFiles(files: FileList): Promise<Opened> {
  return read(Array.from(files, (file) => ({ name: file.name, file })));
}

async function walk(entry: FileSystemEntry, found: NamedFile[], wasDropped: boolean): Promise<void> {
  if (found.length > MAX_FILES || (!wasDropped && entry.name.startsWith('.'))) return;
  if (entry.isDirectory) {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> => new Promise((done, fail) => reader.readEntries(done, fail));
    for (let some = await next(); some.length > 0; some = await next())
      for (const inner of some) await walk(inner, found, false);
  } else if (wasDropped || SOURCE_NAME.test(entry.name)) {
    const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    found.push({ name: entry.fullPath.slice(1), file });
  }
}

async function read(found: readonly NamedFile[]): Promise<Opened> {
  const opened: Opened = { files: [], refusals: [] };
  for (const { name, file } of found) {
    const text = file.size > MAX_CHARACTERS ? undefined : decode(new Uint8Array(await file.arrayBuffer()));
    if (text === undefined) opened.refusals.push(`${name} is too large`);
    else if (text.includes('\0')) opened.refusals.push(`${name} is not text`);
    else opened.files.push({ name, text: editorText(text) });
  }
  return opened;
}

/** What is not UTF-8 is mostly a comment in some code page, which one character for each byte leaves harmless. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The one to open first: one that none of the others includes. */
export function topFile(files: readonly SourceFile[]): SourceFile {
  const lastPart = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
  const includes = files.flatMap(({ text }) =>
    Array.from(text.matchAll(/^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm)),
  );
  const included = new Set(includes.map(([, name]) => lastPart(name)));
  return files.find(({ name }) => !included.has(lastPart(name))) ?? files[0];
}

/** Shows the page as a place to drop on while files are dragged over it. */
export function acceptDrops(onDrop: (opened: Promise<Opened>) => void): void {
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
    onDrop(droppedFiles(event.dataTransfer));
  });
}
