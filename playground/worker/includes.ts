// Finds includes among the page's files.
//
// A paste often lacks its includes, and a drop its folders. Where the library reports either, the file is read again
// with the gap filled, and the page says what was assumed.

import type { Diagnostic, IncludedFile, IncludeRequest } from 'layout-wasm';
import type { Problem } from '../protocol';
import type { SourceFile } from '../state';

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

export class Includes {
  readonly assumptions: Problem[] = [];
  /** The folders that the flags name, and then the top one. */
  private readonly folders: string[];
  private readonly byPath: Map<string, SourceFile>;
  /** By the name in an `#include` that found nothing. */
  private readonly standIns = new Map<string, SourceFile>();
  private readonly addedHeaders = new Set<string>();

  constructor(files: readonly SourceFile[], flags: readonly string[]) {
    this.byPath = new Map(files.map((file) => [normalised(file.name), file]));
    const named = flags.flatMap((word, index) => {
      const folder = /^-(?:I|isystem)(.*)/.exec(word)?.[1];
      return folder === undefined ? [] : folder || (flags[index + 1] ?? []);
    });
    this.folders = [...named, '.'];
  }

  addedFlags(): string[] {
    return [...this.addedHeaders].flatMap((header) => ['-include', header]);
  }

  /** Says whether another reading would get further. */
  assumeMore(diagnostics: readonly Diagnostic[]): boolean {
    const count = this.assumptions.length;
    for (const { code, subject, file } of diagnostics)
      if (code === 'missing-include' && subject !== undefined) this.findStandIn(subject, file);
    // A file that is found may declare what was unknown.
    if (this.assumptions.length === count) for (const { hint } of diagnostics) this.addHeader(hint);
    return this.assumptions.length > count;
  }

  find({ name, angled, from }: IncludeRequest): IncludedFile | undefined {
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
