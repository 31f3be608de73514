// The preprocessor's place in one open file.

import { problems } from '../../../base/diagnostics/catalog';
import { spendHeap } from '../../../base/heap';
import type { Doubt } from '../doubt';
import { HEAP_BYTES_PER_TOKEN } from '../limits';
import { cProblems } from '../problems';
import type { SourceFile } from '../sources';
import type { Token } from '../tokens/token';
import type { TokenList } from '../tokens/token-list';
import { Conditionals } from './conditionals';
import type { LexedFile, TroubleListener } from './lexed-file';
import type { Preprocessor } from './preprocessor';

export class Inclusion {
  readonly lexed: LexedFile;
  readonly conditionals: Conditionals;
  readonly scratch: TokenList;
  /** The next row of the passage in hand. Its positions are offsets in the file. */
  list: TokenList;
  index = 0;
  private firstIndex = 0;

  constructor(
    private readonly preprocessor: Preprocessor,
    readonly file: SourceFile,
    /** The doubt about the branch which the file was included in. */
    readonly outerDoubt: Doubt | undefined,
  ) {
    const { workspace } = preprocessor;
    this.lexed = workspace.lexed(file.content);
    this.lexed.inclusions++;
    this.conditionals = new Conditionals(preprocessor, this);
    this.list = this.scratch = workspace.lists.take();
    this.seek(0, true);
  }

  readonly onTrouble: TroubleListener = (trouble, offset) => {
    const { reporter } = this.preprocessor;
    if (trouble === 'unclosedComment') reporter.stop(this.file.base + offset, problems.unclosedComment());
    else reporter.warn(this.file.base + offset, cProblems.splicedComment());
  };

  seek(offset: number, startsLine: boolean): void {
    spendHeap((this.index - this.firstIndex + 1) * HEAP_BYTES_PER_TOKEN);
    this.lexed.seek(offset, startsLine, this);
    this.firstIndex = this.index;
  }

  load(index: number, token: Token): void {
    const { list } = this;
    const { base } = this.file;
    token.load(list.head(index), base + list.position(index), base + list.end(index));
  }

  close(): void {
    this.preprocessor.workspace.lists.giveBack(this.scratch);
  }
}
