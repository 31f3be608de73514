// The preprocessor as the parser sees it: a stream of tokens, and the pragmas in force.

import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { weightier } from '../doubt';
import type { Library } from '../library/library';
import { cProblems } from '../problems';
import { Failure, type Reporter } from '../reporter';
import type { Content, Sources } from '../sources';
import type { Token, Word, Words } from '../tokens';
import type { Unit } from '../unit';
import { Directives } from './directives';
import { Expander } from './expander';
import { defineFeatureTests } from './feature-tests';
import type { Includes } from './includes';
import { Lexer } from './lexer';
import { PackState } from './pack';
import { Pragmas, PragmaToken, unquote } from './pragmas';
import { commandLineContent, defineComputedMacros, predefinedContent } from './predefined';
import type { Search } from './search-path';
import { Unknowns } from './unknowns';

export class Preprocessor {
  readonly target: Target;
  readonly words: Words;
  readonly sources: Sources;
  readonly reporter: Reporter;
  readonly search: Search;
  readonly mainLexer: Lexer;
  readonly directives: Directives;
  readonly expander: Expander;
  readonly pack: PackState;
  readonly pragmas: Pragmas;
  readonly unknowns = new Unknowns(this);
  /** Set once one of its headers has been included. */
  library: Library | undefined = undefined;
  private readonly predefined: Content;
  private readonly pragmaOperator: Word;
  private readonly microsoftPragmaOperator: Word;

  constructor(
    unit: Unit,
    main: Content,
    readonly includes: Includes,
    options: SourceOptions,
    /** Says whether the expanded condition of an `#if` holds. */
    readonly evaluate: (tokens: readonly Token[], position: number) => boolean,
  ) {
    const { target, words, sources, reporter } = unit;
    this.target = target;
    this.words = words;
    this.sources = sources;
    this.reporter = reporter;
    this.search = includes.searchFor(target);
    this.pack = new PackState(target, reporter, sources);
    this.pragmas = new Pragmas(this);
    if (target.flags?.packsRecords) this.pragmas.gccOptions.startWith({ packStruct: true });
    this.mainLexer = new Lexer(sources.add(main), reporter, words);
    this.directives = new Directives(this, this.mainLexer);
    this.expander = new Expander(this.directives, words, reporter, this.unknowns);
    this.pragmaOperator = words.get('_Pragma');
    this.microsoftPragmaOperator = words.get('__pragma');
    this.predefined = predefinedContent(target);
    defineComputedMacros(this);
    defineFeatureTests(this);
    this.directives.enter(sources.add(commandLineContent(target, options)), 0);
    this.directives.enter(sources.add(this.predefined), 0);
  }

  next(): Token {
    for (;;) {
      const token = this.expander.next();
      if (token.word === this.pragmaOperator || token.word === this.microsoftPragmaOperator) this.runOperator(token);
      else if (token.kind === 'pragma' && token instanceof PragmaToken) this.pragmas.run(token.position, token.tokens);
      else return this.withDoubt(token);
    }
  }

  /** Of the files of `-imacros`, only the macros are kept. */
  readMacroFiles(): void {
    if (!this.target.flags?.preprocessor.macroFiles.length) return;
    for (let token = this.directives.next(); token.kind !== 'end'; token = this.directives.next()) {
      if (this.directives.file.isCommandLine) return;
      if (token instanceof PragmaToken && /^(?:once|(?:push|pop)_macro)$/.test(token.tokens[0]?.text))
        this.pragmas.run(token.position, token.tokens);
    }
  }

  private withDoubt(token: Token): Token {
    const { unknowns } = this;
    if (unknowns.pending !== undefined || unknowns.branch !== undefined)
      token.doubt = weightier(unknowns.take(), unknowns.branch);
    return token;
  }

  /** In the output of `cc -E`, a word such as `linux` or `unix` has stayed a word and must not be expanded now. */
  forgetPlainMacros(): void {
    for (const [, name] of this.predefined.text.matchAll(/^#define ([A-Za-z]\w*)/gm))
      this.words.get(name).macro = undefined;
  }

  /** operator = '_Pragma' '(' STRING ')' | '__pragma' '(' token* ')' */
  private runOperator({ word, text, position, end }: Token): void {
    const { expander } = this;
    const isStandard = word === this.pragmaOperator;
    const inside: Token[] = [];
    let token = expander.next();
    for (let depth = Number(token.kind === '('); depth > 0 && token.kind !== 'end'; ) {
      token = isStandard ? expander.next() : expander.nextUnexpanded();
      depth += Number(token.kind === '(') - Number(token.kind === ')');
      if (depth > 0) inside.push(token);
    }
    if (token.kind !== ')' || (isStandard && (inside.length !== 1 || inside[0].kind !== 'string'))) {
      this.reporter.reportLoss(
        new Failure(position, cProblems.badDirective(`${text} needs its operand in parentheses`)),
      );
      return;
    }
    const tokens = isStandard ? expander.tokenise(unquote(inside[0].text)) : inside;
    this.pragmas.run(
      position,
      tokens.map((each) => each.at(position, end)),
    );
  }
}
