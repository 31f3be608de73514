// Goes through a branch that we do not take and the compiler may, and puts in doubt whatever it would have changed.

import { type Doubt, Weight } from '../doubt';
import type { SourceFile } from '../sources';
import { spellTokens, type Token } from '../tokens/token';
import { isInclude } from './lexed-file';
import { packChangeOf, packChangeOfHeader } from './pack';
import type { Preprocessor } from './preprocessor';

const ENDS_DECLARATION = new Set([';', '{', '}']);

export class SkippedText {
  private last: Token | undefined = undefined;
  private includes = false;

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly file: SourceFile,
    private readonly doubt: Doubt,
  ) {}

  /** Reads from the line end at the offset `start`, up to the directive at `end`. */
  read(start: number, end: number): void {
    const { file, preprocessor, doubt } = this;
    for (let at = file.base + start; at < file.base + end; ) {
      const { tokens, end: lineEnd } = preprocessor.workspace.lineAt(file, at + 1);
      at = lineEnd;
      if (at > file.base + end) break;
      if (tokens[0]?.kind === '#') this.directive(tokens.slice(1));
      else if (tokens.length > 0) this.text(tokens);
    }
    if (this.last === undefined && !this.includes) return;
    const isWhole = this.last === undefined || ENDS_DECLARATION.has(this.last.kind);
    preprocessor.unknowns.skipped = isWhole ? { ...doubt, weight: Weight.Gap, whole: doubt } : doubt;
  }

  private directive([name, ...rest]: readonly Token[]): void {
    const { unknowns, pack, pragmas } = this.preprocessor;
    const word = rest[0]?.word;
    if ((name?.text === 'define' || name?.text === 'undef') && word !== undefined) {
      word.doubt = this.doubt;
      const change = packChangeOf(operatorText(rest));
      if (change !== undefined) unknowns.packingMacros.set(word, change);
    } else if (name?.text === 'pragma') {
      pragmas.mayHaveRun(spellTokens(rest), this.doubt);
    } else if (isInclude(name?.known)) {
      const header = spellTokens(rest).replace(/^["<]|[">]$/g, '');
      const change = packChangeOfHeader(header);
      if (change !== undefined) pack.mayHaveChanged(change, this.doubt);
      else this.includes = true;
    }
  }

  private text(tokens: readonly Token[]): void {
    this.last = tokens.at(-1);
    this.preprocessor.pragmas.mayHaveRun(operatorText(tokens), this.doubt);
  }
}

/** What follows `_Pragma("` or `__pragma(` in a line, or ''. */
function operatorText(tokens: readonly Token[]): string {
  const at = tokens.findIndex(({ text }) => text === '_Pragma' || text === '__pragma');
  return at < 0 ? '' : spellTokens(tokens.slice(at + 2)).replace(/^"/, '');
}
