// Reads the tokens of the open files, and carries out the directives among them.

import { quote } from '../../diagnostics/escape';
import { type Doubt, weightier } from '../doubt';
import { knownPartOf } from '../headers';
import { Library } from '../library/library';
import { MAX_INCLUDE_DEPTH, MAX_INCLUDED_BYTES, MAX_INCLUDES } from '../limits';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { BUILT_IN, Content, type SourceFile } from '../sources';
import { spellTokens, type Token } from '../tokens';
import { Conditionals, isConditional } from './conditionals';
import { type FoundHeader, type HeaderName, isInclude } from './includes';
import { Lexer } from './lexer';
import { Macro } from './macro';
import { packChangeOfHeader } from './pack';
import { PragmaToken, unquote } from './pragmas';
import type { Preprocessor } from './preprocessor';

const IGNORED = new Set(['ident', 'sccs', 'assert', 'unassert']);

/** The flags of a line marker. */
const ENTERS = '1';
const RETURNS = '2';
const SYSTEM = '3';

export class Directives {
  private readonly outer: { lexer: Lexer; conditionals: Conditionals; branch: Doubt | undefined }[] = [];
  private conditionals: Conditionals;
  private readonly onceOnly = new Set<string>();
  private markerDepth = 0;

  constructor(
    private readonly preprocessor: Preprocessor,
    private lexer: Lexer,
  ) {
    this.conditionals = new Conditionals(preprocessor, lexer);
  }

  get depth(): number {
    return this.outer.length;
  }

  get file(): SourceFile {
    return this.lexer.file;
  }

  next(): Token {
    for (;;) {
      const token = this.lexer.next();
      if (token.kind === 'directive') {
        const pragma = this.directive();
        if (pragma !== undefined) return pragma;
      } else if (token.kind !== 'end' || !this.leave()) {
        return token;
      }
    }
  }

  enter(file: SourceFile, position: number): void {
    const { preprocessor } = this;
    this.outer.push({ lexer: this.lexer, conditionals: this.conditionals, branch: preprocessor.unknowns.branch });
    this.lexer = new Lexer(file, preprocessor.reporter, preprocessor.words);
    this.conditionals = new Conditionals(preprocessor, this.lexer);
    preprocessor.pack.enterFile(file.content.path, position);
  }

  markOnce(): void {
    this.onceOnly.add(this.preprocessor.includes.identityOf(this.lexer.file.content));
  }

  /** header = STRING | '<' token* '>', perhaps from macros */
  headerName(written: readonly Token[], position: number): HeaderName {
    const isPlain = written[0]?.kind === 'string' || written[0]?.kind === '<';
    const tokens = isPlain ? written : this.preprocessor.expander.expandAll(written);
    if (tokens[0]?.text.startsWith('"') && tokens[0].kind === 'string')
      return { name: tokens[0].text.slice(1, -1), angled: false };
    const close = tokens.findIndex(({ kind }) => kind === '>');
    if (tokens[0]?.kind === '<' && close > 1) return { name: spellTokens(tokens.slice(1, close)), angled: true };
    throw new Failure(position, cProblems.badDirective('expected "FILE" or <FILE>'));
  }

  find(header: HeaderName, isNext: boolean): FoundHeader | undefined {
    return this.preprocessor.includes.find(header, this.lexer.file, isNext, this.preprocessor.search);
  }

  /** False at the end of the main file. */
  private leave(): boolean {
    this.conditionals.checkClosed();
    const frame = this.outer.pop();
    if (frame === undefined) return false;
    this.lexer = frame.lexer;
    this.conditionals = frame.conditionals;
    this.preprocessor.unknowns.branch = frame.branch;
    this.preprocessor.pack.leaveFile();
    return true;
  }

  /** A pragma is handed on as a token, so that one in a macro's argument acts where the argument goes. */
  private directive(): Token | undefined {
    const { lexer } = this;
    const { unknowns } = this.preprocessor;
    const { pending } = unknowns;
    unknowns.pending = unknowns.skipped = undefined;
    lexer.inDirective = true;
    const name = lexer.next();
    let pragma: Token | undefined;
    try {
      if (name.text === 'pragma') pragma = new PragmaToken(name.position, lexer.restOfLine());
      else this.run(name);
    } catch (error) {
      this.preprocessor.reporter.reportLoss(asFailure(error));
    }
    lexer.skipLine();
    lexer.inDirective = false;
    unknowns.pending = weightier(pending, unknowns.skipped);
    return pragma;
  }

  private run(name: Token): void {
    const { lexer, preprocessor } = this;
    const { text, position } = name;
    if (text === 'define' || text === 'undef') {
      const { word, position: wordPosition } = lexer.next();
      if (word === undefined) throw new Failure(wordPosition, cProblems.badDirective("expected a macro's name"));
      word.macro = text === 'define' ? new Macro(lexer, lexer.at, undefined) : undefined;
      if (!lexer.file.isPredefined) preprocessor.unknowns.noteSet(word, lexer.file.isCommandLine);
    } else if (isConditional(text)) this.conditionals.run(name);
    else if (isInclude(text)) this.include(name);
    else if (text === 'line') this.lineMarker(name, preprocessor.expander.expandAll(lexer.restOfLine()));
    else if (name.kind === 'number') this.lineMarker(name, [name, ...lexer.restOfLine()]);
    else if (text === 'error') throw new Failure(position, cProblems.errorDirective(spellTokens(lexer.restOfLine())));
    else if (text === 'warning')
      preprocessor.reporter.warn(position, cProblems.warningDirective(spellTokens(lexer.restOfLine())));
    else if (text === 'doubt' && lexer.file.isBuiltIn)
      preprocessor.unknowns.branch = preprocessor.library?.doubts[Number(lexer.next().text)];
    else if (text === 'embed') throw new Failure(position, cProblems.unsupported('#embed'));
    else if (name.kind !== 'end' && !IGNORED.has(text)) {
      throw new Failure(position, cProblems.badDirective(`unknown directive ${quote(`#${text}`)}`));
    }
  }

  private include({ text, position }: Token): void {
    const { reporter, sources, includes, unknowns, pack, search } = this.preprocessor;
    const name = this.lexer.angledName();
    const header = name === undefined ? this.headerName(this.lexer.restOfLine(), position) : { name, angled: true };
    const found = this.find(header, text === 'include_next');
    if (found === undefined) {
      reporter.lacksInclude = true;
      unknowns.noteMissing(header.name, header.angled, this.file);
      pack.mayHaveIncluded(position, header.name);
      reporter.reportLoss(new Failure(position, cProblems.missingInclude(header.name)), 'warning');
      const known = includes.lacksRealLibrary(search) ? knownPartOf(header.name) : undefined;
      if (known !== undefined)
        this.enter(sources.add(new Content(`${BUILT_IN}/${header.name}`, known), -1, true), position);
      return;
    }
    const content = this.contentOf(found, position);
    if (this.onceOnly.size > 0 && this.onceOnly.has(includes.identityOf(content))) return;
    if (this.depth >= MAX_INCLUDE_DEPTH) reporter.stop(position, cProblems.includeTooDeep());
    if (sources.files.length > MAX_INCLUDES)
      reporter.stop(position, cProblems.includesTooLarge(`${MAX_INCLUDES} inclusions`));
    if (sources.nextBase + content.length > MAX_INCLUDED_BYTES)
      reporter.stop(position, cProblems.includesTooLarge('1 GiB'));
    this.enter(sources.add(content, found.searchIndex, found.isSystem), position);
    // A system header says the same whoever includes it. A project's may be one of several alternatives.
    unknowns.branch = found.isSystem && packChangeOfHeader(header.name) === undefined ? undefined : unknowns.inForce;
    if (text === 'import') this.markOnce();
  }

  private contentOf({ content }: FoundHeader, position: number): Content {
    if (content instanceof Content) return content;
    this.preprocessor.library ??= new Library(this.preprocessor, content.library);
    return this.preprocessor.library.include(content.name, position);
  }

  /** line-marker = NUMBER (STRING NUMBER*)? */
  private lineMarker(name: Token, [line, path, ...flagTokens]: readonly Token[]): void {
    const { lexer, preprocessor } = this;
    if (!/^\d{1,10}$/.test(line?.text ?? '') || (path !== undefined && path.kind !== 'string')) {
      throw new Failure(
        name.position,
        cProblems.badDirective('expected a line number, and perhaps a file name in quotes'),
      );
    }
    const { markers, content } = lexer.file;
    const flags = flagTokens.map(({ text }) => text);
    const newPath = path === undefined ? (markers.at(-1)?.path ?? content.path) : unquote(path.text);
    if (name === line && markers.length === 0) preprocessor.forgetPlainMacros();
    if (flags.includes(ENTERS)) {
      this.markerDepth++;
      preprocessor.pack.enterFile(newPath, name.position);
    } else if (flags.includes(RETURNS) && this.markerDepth > 0) {
      this.markerDepth--;
      preprocessor.pack.leaveFile();
    }
    const isIncluded = this.markerDepth > 0;
    const isSystem = name === line ? isIncluded && flags.includes(SYSTEM) : lexer.file.isSystem;
    markers.push({
      offset: lexer.afterLineEnd(lexer.at),
      line: Number(line.text),
      path: newPath,
      isIncluded,
      isSystem,
    });
  }
}
