// What the readings of C on one core share: the spellings, the tokens of files, each target's first meanings, and the
// memory of the tables. It is replaced between inputs once it has grown past a bound.

import type { Core } from '../../core/core';
import type { Target } from '../../targets/abi';
import { MAX_KEPT_TOKENS, MAX_WORKSPACE_BYTES } from './limits';
import { FirstMeanings } from './preprocessor/first-meanings';
import type { Includes } from './preprocessor/includes';
import { LexedFile } from './preprocessor/lexed-file';
import { Rows } from './rows';
import { Content, type SourceFile } from './sources';
import { Spellings } from './tokens/spellings';
import type { Token } from './tokens/token';
import { SpareLists, TokenList } from './tokens/token-list';
import { Words } from './tokens/words';

export class Workspace {
  readonly spellings = new Spellings();
  readonly words = new Words(this.spellings);
  readonly lists = new SpareLists(this.words);
  /** The tokens of parameters and initialisers, which may be read again. */
  readonly recorded = new TokenList(this.words);
  /** The files that a batch has read. */
  includes: Includes | undefined = undefined;
  private readonly tables = new Map<string, Rows>();
  /** By text and path. */
  private readonly generated = new Map<string, Content[]>();
  private generatedBytes = 0;
  private readonly meanings = new WeakMap<Target, FirstMeanings>();
  private keptTokens = 0;

  get isFull(): boolean {
    let bytes = this.spellings.bytes + this.recorded.bytes + this.generatedBytes + (this.includes?.bytes ?? 0);
    for (const table of this.tables.values()) bytes += table.bytes;
    return bytes > MAX_WORKSPACE_BYTES || this.keptTokens > MAX_KEPT_TOKENS;
  }

  /** The table of that name, for a new reading. */
  emptyTable(name: string, columns: number, expectedRows: number = 0): Rows {
    const table = this.tables.get(name) ?? new Rows(columns);
    this.tables.set(name, table);
    table.count = 0;
    table.reserve(expectedRows);
    return table;
  }

  /** Whether there is room to keep so many more tokens, or their worth. */
  mayKeep(tokens: number): boolean {
    if (this.keptTokens <= MAX_KEPT_TOKENS) this.keptTokens += tokens;
    return this.keptTokens <= MAX_KEPT_TOKENS;
  }

  lexed(content: Content): LexedFile {
    content.lexed ??= new LexedFile(content, this);
    return content.lexed;
  }

  /** For a text that is in no file. One that comes again has its tokens already. */
  contentOf(path: string, text: string): Content {
    const known = this.generated.get(text) ?? [];
    let content = known.find((each) => each.path === path);
    if (content === undefined) {
      content = new Content(path, text);
      this.generated.set(text, [...known, content]);
      this.generatedBytes += 2 * text.length + 1024;
    }
    return content;
  }

  firstMeanings(target: Target): FirstMeanings {
    let meanings = this.meanings.get(target);
    if (meanings === undefined) {
      meanings = new FirstMeanings(target, this);
      this.meanings.set(target, meanings);
    }
    return meanings;
  }

  /** The tokens from a position in the file to the end of its line, and the position of that. */
  lineAt({ content, base }: SourceFile, position: number): { tokens: Token[]; end: number } {
    const list = this.lists.take();
    const end = base + this.lexed(content).readLine(position - base, list);
    const tokens = list.toArray(base);
    this.lists.giveBack(list);
    return { tokens, end };
  }
}

const workspaces = new WeakMap<Core, Workspace>();

export function workspaceOf(core: Core): Workspace {
  let workspace = workspaces.get(core);
  if (workspace === undefined) {
    workspace = new Workspace();
    workspaces.set(core, workspace);
  }
  return workspace;
}

/** The core's next input gets a new one. */
export function dropWorkspace(core: Core): void {
  workspaces.delete(core);
}
