// `#if` and its kin.

import { type Doubt, weightier } from '../doubt';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { Token } from '../tokens';
import { conditionDoubt } from './condition-doubt';
import type { Lexer } from './lexer';
import type { Preprocessor } from './preprocessor';
import { SkippedText } from './skipped-text';

interface OpenConditional {
  position: number;
  isSettled: boolean;
  hasElse: boolean;
  /** Why the compiler may take another branch than we do. */
  doubt: Doubt | undefined;
  /** Whether it has met a condition that surely holds, so that the compiler goes no further either. */
  isSurelySettled: boolean;
  /** The doubt about the branch that it is in. */
  outerDoubt: Doubt | undefined;
}

interface Verdict {
  holds: boolean;
  doubt?: Doubt;
}

const OPENERS = new Set(['if', 'ifdef', 'ifndef']);
const BRANCHES = new Set(['elif', 'elifdef', 'elifndef', 'else', 'endif']);
const GUARD_NAME = /_(?:H|HPP|INC|INCLUDED?|DEFINED|DECLARED|GUARD)_*$/i;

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
    const { unknowns } = this.preprocessor;
    if (OPENERS.has(name.text)) {
      open.push({
        position: name.position,
        isSettled: false,
        hasElse: false,
        doubt: undefined,
        isSurelySettled: false,
        outerDoubt: unknowns.branch,
      });
    }
    const current = open.at(-1);
    if (current === undefined || (current.hasElse && name.text !== 'endif')) {
      const complaint = current === undefined ? 'has no #if' : 'comes after #else';
      this.preprocessor.reporter.stop(name.position, cProblems.badDirective(`this #${name.text} ${complaint}`));
    }
    current.hasElse = name.text === 'else';
    unknowns.branch = current.outerDoubt;
    if (name.text === 'endif') open.pop();
    else if (current.isSettled) this.skipBranch(current.isSurelySettled ? undefined : current.doubt);
    else this.tryBranch(name, current);
  }

  checkClosed(): void {
    if (this.open.length === 0) return;
    this.preprocessor.reporter.stop(this.open[0].position, cProblems.badDirective('this #if has no #endif'));
  }

  private tryBranch(name: Token, current: OpenConditional): void {
    const { unknowns, reporter } = this.preprocessor;
    let verdict: Verdict;
    try {
      unknowns.inCondition = true;
      verdict = this.judge(name);
    } catch (error) {
      // If the condition is bad, no branch is taken.
      reporter.reportLoss(asFailure(error));
      current.isSettled = true;
      verdict = { holds: false };
    }
    unknowns.inCondition = false;
    current.doubt = weightier(current.doubt, verdict.doubt);
    if (!verdict.holds) {
      this.skipBranch(verdict.doubt);
      return;
    }
    current.isSettled = true;
    current.isSurelySettled = verdict.doubt === undefined;
    unknowns.branch = weightier(current.outerDoubt, current.doubt);
  }

  private judge(name: Token): Verdict {
    const { preprocessor, lexer } = this;
    const { unknowns } = preprocessor;
    if (name.text === 'else') return { holds: true };
    const written = lexer.restOfLine();
    let verdict: Verdict;
    if (name.text.endsWith('def')) {
      const holds = this.isDefined(written[0] ?? lexer.next()) !== name.text.endsWith('ndef');
      verdict = { holds, doubt: unknowns.take() };
    } else {
      const tokens = preprocessor.expander.expandAll(written, (token) => this.resolve(token));
      const doubtAtEnd = unknowns.take();
      const holds = preprocessor.evaluate(tokens, name.end);
      verdict = { holds, doubt: doubtAtEnd ?? conditionDoubt(tokens, (part) => this.partHolds(part)) };
    }
    return verdict.doubt !== undefined && verdict.holds && this.isGuard(name, written) ? { holds: true } : verdict;
  }

  private partHolds(part: readonly Token[]): boolean | undefined {
    try {
      return this.preprocessor.evaluate(part, 0);
    } catch (error) {
      asFailure(error);
      return undefined;
    }
  }

  /** Gives a token of an expanded condition its doubt, and `defined` its value. */
  private resolve(token: Token): Token {
    const { unknowns } = this.preprocessor;
    const resolved = token.text === 'defined' ? this.defined(token) : token;
    if (resolved.word !== undefined) unknowns.read(resolved);
    if (unknowns.pending !== undefined) resolved.doubt = unknowns.take();
    return resolved;
  }

  /** defined = 'defined' (NAME | '(' NAME ')') */
  private defined(token: Token): Token {
    const { expander } = this.preprocessor;
    const first = expander.nextUnexpanded();
    const value = this.isDefined(first.kind === '(' ? expander.nextUnexpanded() : first);
    if (first.kind === '(' && expander.nextUnexpanded().kind !== ')') {
      throw new Failure(first.position, cProblems.badDirective("this '(' after 'defined' is not closed"));
    }
    return new Token('number', value ? '1' : '0', undefined, token.position, token.end, true);
  }

  private isDefined(token: Token): boolean {
    if (token.word === undefined) throw new Failure(token.position, cProblems.badDirective("expected a macro's name"));
    this.preprocessor.unknowns.read(token);
    return token.word.macro !== undefined;
  }

  /**
   * A guard only keeps its text from being read twice. It shows two of three signs: its name, a `#define` of that
   * name as a flag, and having the whole rest of the file. One that only gives its macro a default is none.
   */
  private isGuard(name: Token, written: readonly Token[]): boolean {
    const { lexer } = this;
    const condition = (name.text === 'ifndef' ? '!defined ' : '') + written.map(({ text }) => text).join(' ');
    const macro = /^! ?defined (?:\( )?(\w+)(?: \))?$/.exec(condition)?.[1];
    if (macro === undefined || !OPENERS.has(name.text)) return false;
    const hasGuardName = GUARD_NAME.test(macro);
    if (!hasGuardName && this.open.length > 1) return false;
    const start = lexer.at;
    const end = this.endOfBranch();
    const text = lexer.file.content.text.slice(start, end);
    const definition = new RegExp(`#[ \\t]*define[ \\t]+${macro}\\b[ \\t]*1?[ \\t]*(?:$|/[/*].*)`, 'm').exec(text);
    lexer.at = end;
    const hasRestOfFile = lexer.nextLine()[1]?.text === 'endif' && lexer.nextLine().length === 0;
    lexer.at = start;
    if (definition === null) return hasGuardName && hasRestOfFile;
    return hasGuardName || (hasRestOfFile && definition[0] !== text.trim());
  }

  /** Stops at the end of the line before this conditional's next directive. With a doubt, the compiler may not skip it. */
  private skipBranch(doubt: Doubt | undefined): void {
    const { lexer } = this;
    const { skips } = lexer.file.content;
    lexer.skipLine();
    const start = lexer.at;
    // A file whose comments are wanted has to be read through.
    const known = lexer.onComment === undefined ? skips.get(start) : undefined;
    const end = known ?? this.endOfBranch();
    skips.set(start, end);
    if (doubt !== undefined) {
      lexer.at = start;
      new SkippedText(this.preprocessor, lexer, doubt).readTo(end);
    }
    lexer.at = end;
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
