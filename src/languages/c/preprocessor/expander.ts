// Expands macros. What a macro becomes is pushed as a context and read again, and the macro is
// switched off until its context is used up.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { spendHeap } from '../../../base/heap';
import { MAX_NESTING } from '../../../base/limits';
import { HEAP_BYTES_PER_TOKEN, MAX_EXPANDED_TOKENS, MAX_TOKENS_PER_USE } from '../limits';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { Content } from '../sources';
import { Form } from '../tokens/kinds';
import { Flag, headOf, Token, withSpace } from '../tokens/token';
import type { SpareLists, TokenList } from '../tokens/token-list';
import type { Directives } from './directives';
import { Lexer } from './lexer';
import type { Definition, Macro } from './macro';
import type { Preprocessor } from './preprocessor';
import { Substitution } from './substitution';

interface Context {
  readonly list: TokenList;
  index: number;
  readonly end: number;
  readonly macro: Macro | undefined;
  /** Unless this is NONE, the list is borrowed, and reading stops at this position and does not go on below. */
  readonly wall: number;
  readonly below: Context | undefined;
}

export class Expander {
  private context: Context | undefined = undefined;
  private nesting = 0;
  private spent = 0;
  private spentBeforeUse = 0;
  private readonly files: Directives;
  readonly lists: SpareLists;

  constructor(private readonly preprocessor: Preprocessor) {
    this.files = preprocessor.directives;
    this.lists = preprocessor.workspace.lists;
  }

  /** Whether a macro's use has more tokens to come. */
  get isInMacro(): boolean {
    for (let { context } = this; context !== undefined; context = context.below)
      if (context.macro !== undefined && context.index < context.end) return true;
    return false;
  }

  next(token: Token): void {
    this.nextUnexpanded(token);
    const { word } = token;
    if (word !== undefined && (word.macro !== undefined || word.doubt !== undefined)) this.expandFrom(token);
  }

  nextUnexpanded(token: Token): void {
    for (let { context } = this; context !== undefined; context = this.pop(context)) {
      if (context.index < context.end) {
        context.list.load(context.index++, token);
        if (token.word?.macro?.isExpanding === true) token.head |= Flag.Painted;
        return;
      }
      if (context.wall !== NONE) {
        token.loadEnd(context.wall);
        return;
      }
    }
    this.files.next(token);
  }

  /**
   * Expands some of a list's tokens apart from what surrounds them, and adds the result to `into`, which may be that
   * list. `replace` may read on, to turn an operator into its value.
   */
  expandInto(into: TokenList, list: TokenList, from: number, to: number, replace?: (token: Token) => void): void {
    if (from === to) return;
    const below = this.context;
    if (below === undefined && this.nesting === 0) this.spentBeforeUse = this.spent;
    if (++this.nesting > MAX_NESTING) this.preprocessor.reporter.stop(list.position(from), problems.tooDeep());
    this.context = { list, index: from, end: to, macro: undefined, wall: list.end(to - 1), below };
    try {
      const token = new Token(list.words);
      for (this.next(token); token.kind !== 'end'; this.next(token)) {
        replace?.(token);
        into.push(token);
      }
    } finally {
      while (this.context !== below && this.context !== undefined) this.pop(this.context);
      this.nesting--;
    }
  }

  expandAll(tokens: readonly Token[]): readonly Token[] {
    if (tokens.every(({ word }) => word?.macro === undefined && word?.doubt === undefined)) return tokens;
    const list = this.lists.take();
    for (const token of tokens) list.push(token);
    this.expandInto(list, list, 0, tokens.length);
    const expanded = list.toArray(0, tokens.length);
    this.lists.giveBack(list);
    return expanded;
  }

  /** Adds to the list what an argument in it expands to. False if that is the argument itself, and nothing is added. */
  expandArgument(list: TokenList, from: number, to: number): boolean {
    const { unknowns } = this.preprocessor;
    const first = list.length;
    let hasMacro = false;
    for (let index = from; index < to && !hasMacro; index++) {
      const word = list.word(index);
      hasMacro = word !== undefined && (word.macro !== undefined || word.doubt !== undefined);
    }
    if (hasMacro) this.expandInto(list, list, from, to);
    // A macro can paste a setting's name away, as Linux's IS_ENABLED does. Other names here are mostly attributes.
    if (unknowns.inCondition) {
      for (const token of hasMacro ? list.toArray(0, first) : list.toArray(0, from, to))
        if (/^[A-Z\d_]+$/.test(token.text)) unknowns.read(token);
    }
    return hasMacro;
  }

  /** Counts work toward the limits. */
  spend(tokens: number, name: Token): void {
    this.spent += tokens;
    const { reporter } = this.preprocessor;
    if (this.spent - this.spentBeforeUse > MAX_TOKENS_PER_USE)
      reporter.stop(name.position, cProblems.expansionTooLarge(MAX_TOKENS_PER_USE, 'one use of a macro'));
    if (this.spent > MAX_EXPANDED_TOKENS)
      reporter.stop(name.position, cProblems.expansionTooLarge(MAX_EXPANDED_TOKENS, 'one input'));
  }

  /** Adds the tokens of a text that is in no file, all with this place. */
  tokenise(text: string, list: TokenList, position: number, end: number): void {
    const { spellings } = list.words;
    const first = list.length;
    if (/^\d\w*$/.test(text)) list.add(headOf(spellings.ofText(Form.Number, text), false), 0, 0);
    else if (/^\w+$/.test(text)) list.add(headOf(spellings.ofText(Form.Name, text), false), 0, 0);
    else this.lexerOf(text, position).readLine(list);
    for (let index = first; index < list.length; index++) list.set(index, list.head(index), position, end);
  }

  private lexerOf(text: string, position: number): Lexer {
    const { reporter, words } = this.preprocessor;
    const lexer = new Lexer(new Content('', text), words.spellings);
    lexer.onTrouble = () => reporter.stop(position, problems.unclosedComment());
    return lexer;
  }

  /** Goes on from a token whose word has a macro or a doubt, to the first token that stays. */
  private expandFrom(token: Token): void {
    const { unknowns, reporter } = this.preprocessor;
    for (let { word } = token; word !== undefined; word = token.word) {
      if (word.doubt !== undefined) unknowns.meet(word, word.doubt);
      const { macro } = word;
      if (macro === undefined || token.isPainted) return;
      if (this.context === undefined) this.spentBeforeUse = this.spent;
      const { head, position, end, isSpaced } = token;
      try {
        if (!this.expand(macro, token)) {
          token.load(head, position, end);
          return;
        }
      } catch (error) {
        reporter.reportLoss(asFailure(error));
        token.load(head, position, end);
        token.respell(Form.Other, token.text);
        return;
      }
      this.nextUnexpanded(token);
      // The space before a macro that became nothing still shows in a string.
      if (isSpaced && token.kind !== 'end') token.head |= Flag.Spaced;
    }
  }

  private push(list: TokenList, macro: Macro | undefined): void {
    spendHeap(list.length * HEAP_BYTES_PER_TOKEN);
    if (macro !== undefined) macro.isExpanding = true;
    this.context = { list, index: 0, end: list.length, macro, wall: NONE, below: this.context };
  }

  /** Returns the context below. */
  private pop({ list, macro, wall, below }: Context): Context | undefined {
    if (macro !== undefined) macro.isExpanding = false;
    if (wall === NONE) this.lists.giveBack(list);
    this.context = below;
    return below;
  }

  /** False for the name of a function-like macro with no parenthesis after it. It reads on through `token`. */
  private expand(macro: Macro, token: Token): boolean {
    const definition = macro.definition(token, this.preprocessor.workspace);
    const { parameterCount, body, roles, compute } = definition;
    if (parameterCount === undefined && roles === undefined && compute === undefined) {
      this.spend(2 * body.length + 1, token);
      this.preprocessor.sourceMap?.addMacroUse(token.position, token.end, this.nesting > 0);
      if (body.length > 0) this.push(this.copyOf(body, token, token.end), macro);
      return true;
    }
    const name = token.copy();
    if (parameterCount !== undefined) {
      this.nextUnexpanded(token);
      if (token.kind !== '(') {
        if (token.kind !== 'end') this.pushBack(token);
        return false;
      }
    }
    this.push(this.resultOf(definition, name, token), macro);
    this.preprocessor.sourceMap?.addMacroUse(name.position, token.end, this.nesting > 0);
    return true;
  }

  private copyOf(body: Int32Array, name: Token, end: number): TokenList {
    const result = this.lists.take();
    for (let at = 0; at < body.length; at++)
      result.add(at === 0 ? withSpace(body[0], name.isSpaced) : body[at], name.position, end);
    return result;
  }

  /** `token` is at the opening parenthesis, if the macro has parameters. */
  private resultOf(definition: Definition, name: Token, token: Token): TokenList {
    const { parameterCount, body, roles, compute } = definition;
    const args = this.lists.take();
    const argumentEnds = parameterCount === undefined ? [] : this.readArguments(name, definition, args, token);
    const { end } = token;
    const result = roles === undefined ? this.copyOf(body, name, end) : this.lists.take();
    if (compute !== undefined) {
      this.tokenise(compute(this.preprocessor, name, args.toArray()), result, name.position, end);
      result.set(0, withSpace(result.head(0), name.isSpaced), name.position, end);
    } else if (roles !== undefined) {
      new Substitution(this, definition, roles, name, end, args, argumentEnds).fill(result, 0, body.length);
    }
    this.lists.giveBack(args);
    this.spend(roles === undefined ? 2 * body.length + 1 : 1, name);
    return result;
  }

  private pushBack(token: Token): void {
    const list = this.lists.take();
    list.push(token);
    this.push(list, undefined);
  }

  /** Adds the arguments to the list, and returns the index where each ends. It leaves `token` at the `)`. */
  private readArguments(name: Token, definition: Definition, list: TokenList, token: Token): number[] {
    const { parameterCount = 0, isVariadic } = definition;
    const ends: number[] = [];
    this.nextUnexpanded(token);
    for (let depth = 0; depth > 0 || token.kind !== ')'; this.nextUnexpanded(token)) {
      const { kind } = token;
      if (kind === 'end')
        throw new Failure(name.position, cProblems.badMacro(name.text, "has no ')' to end its arguments"));
      this.spend(1, name);
      if (kind === '(') depth++;
      else if (kind === ')') depth--;
      if (kind === ',' && depth === 0 && !(isVariadic && ends.length === parameterCount - 1)) ends.push(list.length);
      else list.push(token);
    }
    const namedCount = parameterCount - Number(isVariadic);
    if (list.length > 0 || ends.length > 0 || namedCount > 0) ends.push(list.length);
    if (ends.length >= namedCount && ends.length <= parameterCount) return ends;
    const complaint = `takes ${isVariadic ? 'at least ' : ''}${namedCount} arguments, not ${ends.length}`;
    throw new Failure(name.position, cProblems.badMacro(name.text, complaint));
  }
}
