// All that a visitor has chosen, which is also all that a link holds.

export interface SourceFile {
  name: string;
  text: string;
}

export interface State {
  /** Each can include the others. */
  files: SourceFile[];
  /** The index of the one that is edited and laid out. */
  open: number;
  targets: string[];
  flags: string;
  expand: boolean;
  /** The bytes to decode. */
  hex?: string;
}

export const MAX_TARGETS = 4;
export const MAX_FILES = 500;
/** A worker that runs out of memory takes the page with it, and a browser gives no warning. */
export const MAX_CHARACTERS = 4_000_000;

export function characterCount(files: readonly SourceFile[]): number {
  return files.reduce((sum, { name, text }) => sum + name.length + text.length, 0);
}

/** As the editor keeps it, so that the library's lines and columns are the editor's. */
export function editorText(text: string): string {
  return text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
}

/** For what a link holds, which can be anything. */
export function checkedState(value: unknown): State | undefined {
  const { files, open, targets, flags, expand, hex } = Object(value) as Partial<State>;
  const isList = (list: unknown, most: number): list is unknown[] =>
    Array.isArray(list) && list.length > 0 && list.length <= most;
  const isWord = (word: unknown, most: number): word is string => typeof word === 'string' && word.length <= most;
  if (!isList(files, MAX_FILES) || !files.every((file) => isWord(file?.name, 1000) && typeof file.text === 'string'))
    return undefined;
  if (!isList(targets, MAX_TARGETS) || !targets.every((target) => isWord(target, 200))) return undefined;
  if (typeof open !== 'number' || files[open] === undefined || !isWord(flags, 100_000)) return undefined;
  if (new Set(files.map(({ name }) => name)).size < files.length) return undefined;
  return {
    files: files.map(({ name, text }) => ({ name, text: editorText(text) })),
    open,
    targets: [...new Set(targets)],
    flags,
    expand: expand === true,
    ...(typeof hex === 'string' && { hex }),
  };
}
