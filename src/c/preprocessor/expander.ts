// Expands macros. What a macro becomes is pushed as a context and read again, and the macro is
// switched off until its context is used up.

import { problems } from '../../diagnostics/catalog';
import { MAX_NESTING } from '../../limits';
import { MAX_EXPANDED_TOKENS, MAX_TOKENS_PER_USE } from '../limits';
import { cProblems } from '../problems';
import { asFailure, Failure, type Reporter } from '../reporter';
import { Content, SourceFile } from '../sources';
import { endToken, Token, type Words } from '../tokens';
import { Lexer } from './lexer';
import type { Definition, Macro } from './macro';
import { Substitution } from './substitution';
import type { Unknowns } from './unknowns';

interface Context {
  tokens: readonly Token[];
  index: number;
  macro: Macro | undefined;
  /** Set where reading must not go on into the context below. */
  stop: Token | undefined;
}

export class Expander {
  private readonly contexts: Context[] = [];
  private nesting = 0;
  private spent = 0;
  private spentBeforeUse = 0;

  constructor(
    private readonly files: { next(): Token },
    private readonly words: Words,
    private readonly reporter: Reporter,
    private readonly unknowns: Unknowns,
  ) {}

  /** Whether a macro's use has more tokens to come. */
  get isInMacro(): boolean {
    return (
      this.contexts.findLast(({ macro, index, tokens }) => macro !== undefined && index < tokens.length) !== undefined
    );
  }

  next(): Token {
    for (let isSpaced = false; ; ) {
      let token = this.nextUnexpanded();
      // The space before a macro that became nothing still shows in a string.
      if (isSpaced && !token.isSpaced && token.kind !== 'end') token = token.at(token.position, token.end, true);
      isSpaced = token.isSpaced;
      const { word } = token;
      if (word === undefined) return token;
      if (word.doubt !== undefined) this.unknowns.meet(word, word.doubt);
      const { macro } = word;
      if (macro === undefined || token.isPainted) return token;
      if (this.contexts.length === 0) this.spentBeforeUse = this.spent;
      try {
        if (!this.expand(token, macro)) return token;
      } catch (error) {
        const failure = asFailure(error);
        this.reporter.reportLoss(failure);
        return new Token('other', token.text, undefined, token.position, token.end, token.isSpaced);
      }
    }
  }

  nextUnexpanded(): Token {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1];
      if (context.index < context.tokens.length) {
        const token = context.tokens[context.index++];
        if (token.word?.macro?.isExpanding !== true || token.isPainted) return token;
        const painted = token.at(token.position, token.end);
        painted.isPainted = true;
        return painted;
      }
      if (context.stop !== undefined) return context.stop;
      this.pop();
    }
    return this.files.next();
  }

  /** Expands tokens apart from what surrounds them. `replace` may read on, to turn an operator into its value. */
  expandAll(tokens: readonly Token[], replace?: (token: Token) => Token): readonly Token[] {
    if (replace === undefined && tokens.every(({ word }) => word?.macro === undefined && word?.doubt === undefined))
      return tokens;
    const level = this.contexts.length;
    const stop = endToken(tokens.at(-1)?.end ?? 0);
    if (level === 0 && this.nesting === 0) this.spentBeforeUse = this.spent;
    if (++this.nesting > MAX_NESTING) this.reporter.stop(tokens[0].position, problems.tooDeep());
    this.contexts.push({ tokens, index: 0, macro: undefined, stop });
    try {
      const result: Token[] = [];
      for (let token = this.next(); token !== stop; token = this.next()) result.push(replace?.(token) ?? token);
      return result;
    } finally {
      while (this.contexts.length > level) this.pop();
      this.nesting--;
    }
  }

  expandArgument(tokens: readonly Token[]): readonly Token[] {
    const expanded = this.expandAll(tokens);
    // A macro can paste a setting's name away, as Linux's IS_ENABLED does. Other names here are mostly attributes.
    if (this.unknowns.inCondition)
      for (const token of expanded) if (/^[A-Z\d_]+$/.test(token.text)) this.unknowns.read(token);
    return expanded;
  }

  /** Counts work toward the limits. */
  spend(tokens: number, name: Token): void {
    this.spent += tokens;
    if (this.spent - this.spentBeforeUse > MAX_TOKENS_PER_USE) {
      this.reporter.stop(name.position, cProblems.expansionTooLarge(MAX_TOKENS_PER_USE, 'one use of a macro'));
    }
    if (this.spent > MAX_EXPANDED_TOKENS) {
      this.reporter.stop(name.position, cProblems.expansionTooLarge(MAX_EXPANDED_TOKENS, 'one input'));
    }
  }

  /** The tokens of a text that is in no file. The caller gives them a position. */
  tokenise(text: string): Token[] {
    if (/^\d+$/.test(text)) return [new Token('number', text, undefined, 0, 0, false)];
    if (!/^[A-Za-z_]\w*$/.test(text)) {
      return new Lexer(new SourceFile(new Content('', text), 0, -1, false), this.reporter, this.words).lineAt(0);
    }
    const word = this.words.get(text);
    return [new Token(word.kind, word.text, word, 0, 0, false)];
  }

  pushBack(token: Token): void {
    if (token.kind !== 'end') this.contexts.push({ tokens: [token], index: 0, macro: undefined, stop: undefined });
  }

  private pop(): void {
    const macro = this.contexts.pop()?.macro;
    if (macro !== undefined) macro.isExpanding = false;
  }

  /** False for the name of a function-like macro with no parenthesis after it. */
  private expand(name: Token, macro: Macro): boolean {
    const definition = macro.definition(name);
    const args: Token[][] = [];
    let { end } = name;
    if (definition.parameterCount !== undefined) {
      const next = this.nextUnexpanded();
      if (next.kind !== '(') {
        this.pushBack(next);
        return false;
      }
      end = this.readArguments(name, definition, args).end;
    }
    const tokens =
      definition.compute === undefined
        ? new Substitution(this, definition, name, end, args).result()
        : this.tokenise(definition.compute(name, args[0] ?? [])).map((token) =>
            token.at(name.position, end, name.isSpaced),
          );
    this.spend(1, name);
    macro.isExpanding = true;
    this.contexts.push({ tokens, index: 0, macro, stop: undefined });
    return true;
  }

  /** Returns the closing parenthesis. */
  private readArguments(name: Token, { parameterCount = 0, isVariadic }: Definition, args: Token[][]): Token {
    let argument: Token[] = [];
    let token = this.nextUnexpanded();
    for (let depth = 0; depth > 0 || token.kind !== ')'; token = this.nextUnexpanded()) {
      if (token.kind === 'end')
        throw new Failure(name.position, cProblems.badMacro(name.text, "has no ')' to end its arguments"));
      this.spend(1, name);
      if (token.kind === '(') depth++;
      else if (token.kind === ')') depth--;
      if (token.kind === ',' && depth === 0 && !(isVariadic && args.length === parameterCount - 1)) {
        args.push(argument);
        argument = [];
      } else {
        argument.push(token);
      }
    }
    const namedCount = parameterCount - Number(isVariadic);
    if (argument.length > 0 || args.length > 0 || namedCount > 0) args.push(argument);
    if (args.length >= namedCount && args.length <= parameterCount) return token;
    const complaint = `takes ${isVariadic ? 'at least ' : ''}${namedCount} arguments, not ${args.length}`;
    throw new Failure(name.position, cProblems.badMacro(name.text, complaint));
  }
}
