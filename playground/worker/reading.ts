// How the open file is read: its language, its flags, and where its includes come from.
//
// A paste often lacks its includes, and a drop its folders. Where the library reports either, the file is read again
// with the gap filled, and the page says what was assumed.

import type { Diagnostic, IncludedFile, IncludeRequest, Options } from 'layout-wasm';
import type { Problem, Question } from '../protocol';
import type { SourceFile } from '../state';

/** Each is a further reading, for every target. */
const MAX_ROUNDS = 8;

const COMMENTS = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** No C starts with an assignment, and every layout file does. */
function languageOf({ text }: SourceFile): 'c' | 'layout' {
  return /^\s*(?:const\s+)?\w+\s*=/.test(text.replace(COMMENTS, ' ')) ? 'layout' : 'c';
}

/** As a shell parts them, with quotes of either kind. */
function wordsOf(flags: string): string[] {
  const words = flags.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0) parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** How many parts two paths share at their ends. */
function sharedEnd(path: string, other: string): number {
  const [a, b] = [path, other].map((each) => normalised(each).toLowerCase().split('/').reverse());
  const firstOther = a.findIndex((part, index) => part !== b[index]);
  return firstOther < 0 ? a.length : firstOther;
}

export class Reading {
  readonly file: SourceFile;
  readonly language: 'c' | 'layout';
  readonly assumptions: Problem[] = [];
  private readonly flags: string[];
  /** The folders that the flags name, after the top one. */
  private readonly folders: string[];
  private readonly byPath: Map<string, SourceFile>;
  /** By the name in an `#include` that found nothing. */
  private readonly standIns = new Map<string, SourceFile>();
  private readonly addedHeaders = new Set<string>();
  private rounds = 0;

  constructor({ files, open, flags }: Question) {
    this.file = files[open];
    this.language = languageOf(this.file);
    this.flags = wordsOf(flags);
    this.byPath = new Map(files.map((file) => [normalised(file.name), file]));
    const named = this.flags.flatMap((word, index) => {
      const folder = /^-(?:I|isystem)(.*)/.exec(word)?.[1];
      return folder === undefined ? [] : folder || (this.flags[index + 1] ?? []);
    });
    this.folders = [...named, '.'];
  }

  options(): Options {
    return {
      lang: this.language,
      fileName: this.file.name,
      flags: [...this.flags, ...[...this.addedHeaders].flatMap((header) => ['-include', header])],
      resolveInclude: (request) => this.find(request),
    };
  }

  /** Says whether another reading would get further. */
  assumeMore(diagnostics: readonly Diagnostic[]): boolean {
    if (++this.rounds > MAX_ROUNDS) return false;
    const count = this.assumptions.length;
    for (const { code, subject, file } of diagnostics)
      if (code === 'missing-include' && subject !== undefined) this.findStandIn(subject, file);
    // A file that is found may declare what was unknown.
    if (this.assumptions.length === count) for (const { hint } of diagnostics) this.addHeader(hint);
    return this.assumptions.length > count;
  }

  private find({ name, angled, from }: IncludeRequest): IncludedFile | undefined {
    const folders = angled ? this.folders : [`${from}/..`, ...this.folders];
    const found = folders.map((folder) => this.byPath.get(normalised(`${folder}/${name}`))).find(Boolean);
    const file = found ?? this.standIns.get(name);
    return file && { path: file.name, source: file.text };
  }

  /** The one file whose path ends most like the name. Between equals, to choose would be to guess. */
  private findStandIn(name: string, from: string): void {
    const candidates = [...this.byPath.values()].filter((file) => file.name !== from);
    const shares = candidates.map((file) => sharedEnd(name, file.name));
    const most = Math.max(1, ...shares);
    const best = candidates.filter((_, index) => shares[index] === most);
    if (best.length !== 1 || this.standIns.has(name)) return;
    this.standIns.set(name, best[0]);
    this.assumptions.push({ severity: 'info', message: `the include '${name}' is taken for ${best[0].name}` });
  }

  private addHeader(hint: string | undefined): void {
    const [, line, header] = /^add (#include <(.+)>)$/.exec(hint ?? '') ?? [];
    if (header === undefined || this.addedHeaders.has(header)) return;
    this.addedHeaders.add(header);
    this.assumptions.push({ severity: 'info', message: `read as if it began with ${line}`, fix: line });
  }
}
