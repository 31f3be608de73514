// What is known of a file's text whatever the target and the macros: its tokens, its macros' bodies, and where its
// branches end.
//
// Tokens are made a passage at a time, so that a skipped branch is never lexed and a long file needs little memory. A
// passage goes no further than a conditional directive. From a file's second inclusion on, its passages are kept.

import type { Content } from '../sources';
import { Fixed, type KnownName, knownName } from '../tokens/kinds';
import { headOf } from '../tokens/token';
import { TokenList } from '../tokens/token-list';
import type { Workspace } from '../workspace';
import { Lexer, Stop } from './lexer';
import type { Definition } from './macro';
import type { Trouble } from './scanner';

/** The heads of the rows of a passage that are no tokens. */
export const enum Marker {
  /** From its `#` to the end of its line. Its name and those of its tokens that are needed follow, and then an end. */
  Directive = -1,
  /** The next passage starts at its position. */
  Continue = -2,
  EndOfFile = -3,
}

export const END_OF_LINE = headOf(Fixed.End, false);
const PASSAGE_TOKENS = 1024;

export function opensConditional(name: KnownName | undefined): boolean {
  return name === 'if' || name === 'ifdef' || name === 'ifndef';
}

export function endsBranch(name: KnownName | undefined): boolean {
  return name === 'endif' || name === 'else' || name === 'elif' || name === 'elifdef' || name === 'elifndef';
}

export function isInclude(name: KnownName | undefined): boolean {
  return name === 'include' || name === 'include_next' || name === 'import';
}

export type TroubleListener = (trouble: Trouble, offset: number) => void;

export class LexedFile {
  readonly lexer: Lexer;
  inclusions = 0;
  /** By the offset just after the macro's name. */
  readonly definitions = new Map<number, Definition>();
  /** The kept passages, and the index of each by the offset that it starts at. */
  private kept: TokenList | undefined = undefined;
  private readonly passages = new Map<number, number>();
  /** Where each branch ends, by the end of the line before it. This makes a guarded header cheap to include again. */
  private readonly branchEnds = new Map<number, number>();
  /** Trouble must be told in its turn and in each reading, so such a file goes a token at a time and nothing is kept. */
  private isTroubled = false;
  private listener: TroubleListener | undefined = undefined;

  constructor(
    content: Content,
    private readonly workspace: Workspace,
  ) {
    this.lexer = new Lexer(content, workspace.spellings);
    this.lexer.onTrouble = (trouble, offset) => {
      this.isTroubled = true;
      this.listener?.(trouble, offset);
    };
  }

  /** Points `reader` at the passage that starts at the offset. If that is not kept, it is put into `scratch`. */
  seek(
    offset: number,
    startsLine: boolean,
    reader: { list: TokenList; index: number; readonly scratch: TokenList; readonly onTrouble: TroubleListener },
  ): void {
    const known = this.kept === undefined ? undefined : this.passages.get(offset);
    if (this.kept !== undefined && known !== undefined) {
      reader.list = this.kept;
      reader.index = known;
      return;
    }
    const { scratch } = reader;
    reader.list = scratch;
    reader.index = 0;
    if (!this.isTroubled) this.lexPassage(offset, startsLine, scratch, PASSAGE_TOKENS);
    if (this.isTroubled) this.listening(reader.onTrouble, () => this.lexPassage(offset, startsLine, scratch, 1));
    else if (this.inclusions > 1 && this.workspace.mayKeep(scratch.length)) this.keep(offset, scratch);
  }

  /** Adds the tokens from the offset to the end of its line, and returns where that is. */
  readLine(offset: number, list: TokenList): number {
    this.lexer.at = offset;
    this.lexer.readLine(list);
    return this.lexer.at;
  }

  /** The offset of the `#` that ends the branch after `lineEnd`, or of the end of the file. */
  endOfBranch(lineEnd: number, onTrouble: TroubleListener): number {
    let end = this.branchEnds.get(lineEnd);
    if (end === undefined) {
      end = this.listening(onTrouble, () => this.findEndOfBranch(lineEnd));
      this.noteBranch(lineEnd, end);
    }
    return end;
  }

  noteBranch(lineEnd: number, end: number): void {
    if (!this.isTroubled && this.workspace.mayKeep(4)) this.branchEnds.set(lineEnd, end);
  }

  /** Visits the comments of every branch. One in a directive may come twice. */
  forEachComment(onComment: (start: number, end: number) => void): void {
    const { lexer } = this;
    const list = new TokenList(this.workspace.words);
    lexer.onComment = onComment;
    try {
      for (lexer.at = 0; lexer.at < lexer.content.length; lexer.at++) {
        // The name of a header can look like the start of a comment.
        if (lexer.startsDirective() && lexer.readText(list, 1, true) === Stop.Directive) this.lexDirective(list);
        lexer.skipLine();
        list.clear();
      }
    } finally {
      lexer.onComment = undefined;
    }
  }

  private listening<Result>(listener: TroubleListener, work: () => Result): Result {
    this.listener = listener;
    try {
      return work();
    } finally {
      this.listener = undefined;
    }
  }

  private keep(offset: number, passage: TokenList): void {
    this.kept ??= new TokenList(passage.words);
    this.passages.set(offset, this.kept.length);
    this.kept.append(passage, 0, passage.length);
  }

  private lexPassage(offset: number, startsLine: boolean, list: TokenList, limit: number): void {
    const { lexer } = this;
    list.clear();
    lexer.at = offset;
    let stop = lexer.readText(list, limit, startsLine);
    while (stop === Stop.Directive) {
      const name = this.lexDirective(list);
      stop = opensConditional(name) || endsBranch(name) ? Stop.Limit : lexer.readText(list, limit, false);
    }
    list.add(stop === Stop.Limit ? Marker.Continue : Marker.EndOfFile, lexer.at, lexer.at);
  }

  /** Most macros are never used, so a body is lexed only at its first use. */
  private lexDirective(list: TokenList): KnownName | undefined {
    const { lexer } = this;
    const marker = list.length;
    list.add(Marker.Directive, 0, 0);
    lexer.readLine(list, 1);
    const name = list.length > marker + 1 ? knownName(list.spelling(marker + 1)) : undefined;
    if (name === 'define') lexer.readLine(list, 1);
    else if (name !== 'pragma' && !(isInclude(name) && lexer.readAngledName(list))) lexer.readLine(list);
    lexer.skipLine();
    list.set(marker, Marker.Directive, lexer.hashOffset, lexer.at);
    list.add(END_OF_LINE, lexer.at, lexer.at);
    return name;
  }

  private findEndOfBranch(lineEnd: number): number {
    const { lexer } = this;
    const list = this.workspace.lists.take();
    let end = lexer.content.length;
    lexer.at = lineEnd;
    for (let depth = 0; lexer.skipToDirective(); ) {
      list.clear();
      lexer.readLine(list, 2);
      const name = list.length === 2 ? knownName(list.spelling(1)) : undefined;
      if (opensConditional(name)) depth++;
      else if (depth === 0 && endsBranch(name)) {
        end = list.position(0);
        break;
      } else if (name === 'endif') depth--;
    }
    this.workspace.lists.giveBack(list);
    return end;
  }
}
