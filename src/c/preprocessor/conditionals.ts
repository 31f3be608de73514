// `#if` and its kin.

import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { Token } from '../tokens';
import type { Lexer } from './lexer';
import type { Preprocessor } from './preprocessor';

interface OpenConditional {
  position: number;
  isSettled: boolean;
  hasElse: boolean;
}

const OPENERS = new Set(['if', 'ifdef', 'ifndef']);
const BRANCHES = new Set(['elif', 'elifdef', 'elifndef', 'else', 'endif']);

export function isConditional(directive: string): boolean {
  return OPENERS.has(directive) || BRANCHES.has(directive);
}

/** Those of one file. */
export class Conditionals {
  private readonly open: OpenConditional[] = [];

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly lexer: Lexer,
  ) {}

  run(name: Token): void {
    const { open } = this;
    if (OPENERS.has(name.text)) open.push({ position: name.position, isSettled: false, hasElse: false });
    const current = open.at(-1);
    if (current === undefined || (current.hasElse && name.text !== 'endif')) {
      const complaint = current === undefined ? 'has no #if' : 'comes after #else';
      this.preprocessor.reporter.stop(name.position, cProblems.badDirective(`this #${name.text} ${complaint}`));
    }
    current.hasElse = name.text === 'else';
    if (name.text === 'endif') open.pop();
    else if (current.isSettled || !this.holds(name, current)) this.skipBranch();
    else current.isSettled = true;
  }

  checkClosed(): void {
    if (this.open.length === 0) return;
    this.preprocessor.reporter.stop(this.open[0].position, cProblems.badDirective('this #if has no #endif'));
  }

  /** If the condition is bad, no branch is taken. */
  private holds(name: Token, current: OpenConditional): boolean {
    const { preprocessor, lexer } = this;
    if (name.text === 'else') return true;
    try {
      if (name.text.endsWith('def')) return isDefined(lexer.next()) !== name.text.endsWith('ndef');
      const tokens = preprocessor.expander.expandAll(lexer.restOfLine(), (token) => this.resolveDefined(token));
      return preprocessor.evaluate(tokens, name.end);
    } catch (error) {
      preprocessor.reporter.reportLoss(asFailure(error));
      current.isSettled = true;
      return false;
    }
  }

  /** defined = 'defined' (NAME | '(' NAME ')') */
  private resolveDefined(token: Token): Token {
    if (token.text !== 'defined') return token;
    const { expander } = this.preprocessor;
    const first = expander.nextUnexpanded();
    const value = isDefined(first.kind === '(' ? expander.nextUnexpanded() : first);
    if (first.kind === '(' && expander.nextUnexpanded().kind !== ')') {
      throw new Failure(first.position, cProblems.badDirective("this '(' after 'defined' is not closed"));
    }
    return new Token('number', value ? '1' : '0', undefined, token.position, token.end, true);
  }

  /** Stops at the end of the line before this conditional's next directive. */
  private skipBranch(): void {
    const { lexer } = this;
    const { skips } = lexer.file.content;
    lexer.skipLine();
    const start = lexer.at;
    // A file whose comments are wanted has to be read through.
    const known = lexer.onComment === undefined ? skips.get(start) : undefined;
    lexer.at = known ?? this.endOfBranch();
    skips.set(start, lexer.at);
  }

  private endOfBranch(): number {
    const { lexer } = this;
    for (let depth = 0, lineEnd = lexer.skipToDirective(); lineEnd !== undefined; lineEnd = lexer.skipToDirective()) {
      lexer.next();
      const { text } = lexer.next();
      if (OPENERS.has(text)) depth++;
      else if (depth === 0 && BRANCHES.has(text)) return lineEnd;
      else if (text === 'endif') depth--;
    }
    return lexer.at;
  }
}

function isDefined({ word, position }: Token): boolean {
  if (word === undefined) throw new Failure(position, cProblems.badDirective("expected a macro's name"));
  return word.macro !== undefined;
}
