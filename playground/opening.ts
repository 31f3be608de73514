// Reads the files that are dropped on the page, or chosen in its dialog.

import type { NamedFile } from './dropping';
import { editorText, MAX_CHARACTERS, type SourceFile } from './state';

export interface Opened {
  files: SourceFile[];
  /** Why each of the others was left out. */
  refusals: string[];
}

export async function readFiles(found: readonly NamedFile[]): Promise<Opened> {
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
