// The preprocessor as the parser sees it: a stream of tokens, and the pragmas in force.

import type { InputOptions } from '../../choice';
import { weightier } from '../doubt';
import type { Library } from '../library/library';
import { cProblems } from '../problems';
import { Failure, type Reporter } from '../reporter';
import type { SourceMap } from '../source-map';
import { COMMAND_LINE, type Sources } from '../sources';
import type { CppReading } from '../superset';
import { Fixed, fixedSpelling } from '../tokens/kinds';
import { Token, type TokenSource } from '../tokens/token';
import type { TokenRun } from '../tokens/token-list';
import type { Words } from '../tokens/words';
import type { Unit } from '../unit';
import type { WatchedTarget } from '../watched-target';
import type { Workspace } from '../workspace';
import { Directives } from './directives';
import { Expander } from './expander';
import type { Includes } from './includes';
import { PackState } from './pack';
import { Pragmas, unquote } from './pragmas';
import { commandLineText, plainMacros } from './predefined';
import { Unknowns } from './unknowns';

const PRAGMA_OPERATOR = fixedSpelling('_Pragma');
const MICROSOFT_PRAGMA_OPERATOR = fixedSpelling('__pragma');

export class Preprocessor implements TokenSource {
  readonly workspace: Workspace;
  readonly target: WatchedTarget;
  readonly words: Words;
  readonly sources: Sources;
  readonly reporter: Reporter;
  readonly directives: Directives;
  readonly expander: Expander;
  readonly pack: PackState;
  readonly pragmas: Pragmas;
  readonly cpp: CppReading | undefined;
  readonly sourceMap: SourceMap | undefined;
  readonly editedFiles: InputOptions['editedFiles'];
  readonly unknowns = new Unknowns(this);
  /** Set once one of its headers has been included. */
  library: Library | undefined = undefined;
  /** The next value of `__COUNTER__`. */
  counter = 0;

  constructor(
    unit: Unit,
    readonly includes: Includes,
    options: InputOptions,
    /** Says whether the expanded condition of an `#if` holds. */
    readonly evaluate: (condition: TokenRun, position: number) => boolean,
  ) {
    const { workspace, target, words, sources, reporter } = unit;
    this.workspace = workspace;
    this.target = target;
    this.words = words;
    this.sources = sources;
    this.reporter = reporter;
    this.cpp = unit.cpp;
    this.sourceMap = unit.sourceMap;
    this.editedFiles = options.editedFiles;
    this.pack = new PackState(target, reporter, sources);
    this.pragmas = new Pragmas(this);
    if (target.flags?.packsRecords) this.pragmas.gccOptions.startWith({ packStruct: true });
    this.directives = new Directives(this, sources.files[0]);
    this.expander = new Expander(this);
    const commandLine = commandLineText(target, options);
    if (commandLine !== undefined)
      this.directives.enter(sources.add(workspace.contentOf(COMMAND_LINE, commandLine)), 0);
  }

  next(token: Token): void {
    this.expander.next(token);
    while (runsPragma(token)) {
      this.sourceMap?.addPragma(token.position);
      if (token.kind === 'pragma') this.pragmas.run(token.position, this.directives.pragmaTokens(token));
      else this.runOperator(token);
      this.expander.next(token);
    }
    const { unknowns } = this;
    if (unknowns.pending !== undefined || unknowns.branch !== undefined)
      token.doubt = weightier(unknowns.take(), unknowns.branch);
  }

  /** Of the files of `-imacros`, only the macros are kept. */
  readMacroFiles(): void {
    if (!this.target.flags?.preprocessor.macroFiles.length) return;
    const { directives } = this;
    const token = new Token(this.words);
    for (directives.next(token); token.kind !== 'end' && !directives.file.isCommandLine; directives.next(token)) {
      const tokens = token.kind === 'pragma' ? directives.pragmaTokens(token) : [];
      if (/^(?:once|(?:push|pop)_macro)$/.test(tokens[0]?.text)) this.pragmas.run(token.position, tokens);
    }
  }

  /** In the output of `cc -E`, a word such as `linux` or `unix` has stayed a word and must not be expanded now. */
  forgetPlainMacros(): void {
    for (const name of this.target.ask(plainMacros).match(/\w+/g) ?? []) this.words.get(name).macro = undefined;
  }

  /** operator = '_Pragma' '(' STRING ')' | '__pragma' '(' token* ')'. It reads on through `token`. */
  private runOperator(token: Token): void {
    const { expander } = this;
    const { known, position, end } = token;
    const isStandard = known === '_Pragma';
    const list = expander.lists.take();
    expander.next(token);
    for (let depth = Number(token.kind === '('); depth > 0 && token.kind !== 'end'; ) {
      if (isStandard) expander.next(token);
      else expander.nextUnexpanded(token);
      depth += Number(token.kind === '(') - Number(token.kind === ')');
      if (depth > 0) list.add(token.head, position, end);
    }
    const inside = list.toArray();
    if (token.kind !== ')' || (isStandard && (inside.length !== 1 || inside[0].kind !== 'string'))) {
      const problem = cProblems.badDirective(`${known} needs its operand in parentheses`);
      this.reporter.reportLoss(new Failure(position, problem));
    } else if (isStandard) {
      expander.tokenise(unquote(inside[0].text), list, position, end);
      this.pragmas.run(position, list.toArray(0, 1));
    } else {
      this.pragmas.run(position, inside);
    }
    expander.lists.giveBack(list);
  }
}

function runsPragma({ spelling }: Token): boolean {
  return spelling === Fixed.Pragma || spelling === PRAGMA_OPERATOR || spelling === MICROSOFT_PRAGMA_OPERATOR;
}
