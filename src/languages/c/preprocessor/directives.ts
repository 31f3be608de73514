// Reads the tokens of the open files, and carries out the directives among them.

import { quote } from '../../../base/diagnostics/escape';
import { weightier } from '../doubt';
import { knownPartOf } from '../headers';
import { Library } from '../library/library';
import { MAX_INCLUDE_DEPTH, MAX_INCLUDED_BYTES, MAX_INCLUDES } from '../limits';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { BUILT_IN, Content, type SourceFile } from '../sources';
import { Fixed } from '../tokens/kinds';
import { headOf, spellTokens, type Token, type TokenSource } from '../tokens/token';
import type { FoundHeader, HeaderName } from './includes';
import { Inclusion } from './inclusion';
import { END_OF_LINE, endsBranch, isInclude, Marker, opensConditional } from './lexed-file';
import { Macro } from './macro';
import { packChangeOfHeader } from './pack';
import { unquote } from './pragmas';
import type { Preprocessor } from './preprocessor';

const IGNORED = new Set(['ident', 'sccs', 'assert', 'unassert']);

/** The flags of a line marker. */
const ENTERS = '1';
const RETURNS = '2';
const SYSTEM = '3';

/** Where a directive is among the rows of its inclusion's passage. */
export interface DirectiveLine {
  /** The tokens after its name. The row at `to` is their end. */
  readonly from: number;
  readonly to: number;
  /** The offsets of its `#` and of its line's end. */
  readonly start: number;
  readonly end: number;
}

export class Directives implements TokenSource {
  private readonly outer: Inclusion[] = [];
  private inclusion: Inclusion;
  private readonly onceOnly = new Set<string>();
  private readonly editedContents = new Map<Uint8Array, Content>();
  private markerDepth = 0;

  constructor(
    private readonly preprocessor: Preprocessor,
    main: SourceFile,
  ) {
    this.inclusion = new Inclusion(preprocessor, main, undefined);
  }

  get depth(): number {
    return this.outer.length;
  }

  get file(): SourceFile {
    return this.inclusion.file;
  }

  next(token: Token): void {
    const { inclusion } = this;
    if (inclusion.list.head(inclusion.index) >= 0) inclusion.load(inclusion.index++, token);
    else this.nextAfterMarkers(token);
  }

  enter(file: SourceFile, position: number): void {
    const { preprocessor } = this;
    this.outer.push(this.inclusion);
    this.inclusion = new Inclusion(preprocessor, file, preprocessor.unknowns.branch);
    preprocessor.pack.enterFile(file.content.path, position);
  }

  /** The tokens of a `#pragma`, from its token. */
  pragmaTokens({ position, end }: Token): Token[] {
    const { sources, workspace } = this.preprocessor;
    return workspace.lineAt(sources.fileAt(position), end).tokens;
  }

  /** At the end of the reading. */
  close(): void {
    this.inclusion.close();
  }

  markOnce(): void {
    this.onceOnly.add(this.preprocessor.includes.identityOf(this.file.content));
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
    const { includes, target, cpp } = this.preprocessor;
    const found = includes.find(header, this.file, isNext, target);
    return cpp === undefined ? found : cpp.header(header.name, found);
  }

  private nextAfterMarkers(token: Token): void {
    for (;;) {
      const { inclusion } = this;
      const { list, index } = inclusion;
      const head = list.head(index);
      if (head >= 0) {
        inclusion.load(inclusion.index++, token);
        return;
      }
      if (head === Marker.Continue) {
        inclusion.seek(list.position(index), false);
      } else if (head === Marker.Directive) {
        if (this.directive(token)) return;
      } else if (!this.leave()) {
        token.loadEnd(inclusion.file.base + list.position(index));
        return;
      }
    }
  }

  /** False at the end of the main file. */
  private leave(): boolean {
    const { inclusion, preprocessor } = this;
    inclusion.conditionals.checkClosed();
    const outer = this.outer.pop();
    if (outer === undefined) return false;
    inclusion.close();
    this.inclusion = outer;
    preprocessor.unknowns.branch = inclusion.outerDoubt;
    preprocessor.pack.leaveFile();
    return true;
  }

  /** True for a pragma. That is handed on as a token, so that one in a macro's argument acts where the argument goes. */
  private directive(name: Token): boolean {
    const { inclusion } = this;
    const { list, index } = inclusion;
    let to = index + 1;
    while (list.head(to) !== END_OF_LINE) to++;
    inclusion.index = to + 1;
    inclusion.load(index + 1, name);
    if (name.known === 'pragma') {
      name.load(headOf(Fixed.Pragma, true), name.position, name.end);
      return true;
    }
    const { unknowns, reporter } = this.preprocessor;
    const { pending } = unknowns;
    unknowns.pending = unknowns.skipped = undefined;
    try {
      if (name.kind !== 'end')
        this.run(name, { from: index + 2, to, start: list.position(index), end: list.end(index) });
    } catch (error) {
      reporter.reportLoss(asFailure(error));
    }
    unknowns.pending = weightier(pending, unknowns.skipped);
    return false;
  }

  private run(name: Token, line: DirectiveLine): void {
    const { known } = name;
    const { list, file, conditionals } = this.inclusion;
    const { words, unknowns } = this.preprocessor;
    if (known === 'define' || known === 'undef') {
      const isSure = known === 'define' && unknowns.branch === undefined;
      if (isSure && words.defineUnmet(list.spelling(line.from), file, list.end(line.from))) return;
      const word = list.word(line.from);
      if (word === undefined)
        throw new Failure(file.base + list.position(line.from), cProblems.badDirective("expected a macro's name"));
      word.macro = known === 'define' ? new Macro(file, list.end(line.from), undefined) : undefined;
      unknowns.noteSet(word, file.isCommandLine);
    } else if (opensConditional(known) || endsBranch(known)) {
      conditionals.run(name, line);
    } else {
      this.runRarer(name, list.toArray(file.base, line.from, line.to), line.end);
    }
  }

  private runRarer(name: Token, rest: readonly Token[], lineEnd: number): void {
    const { expander, reporter, unknowns, library } = this.preprocessor;
    const { text, position } = name;
    if (text === 'error' && /C\+\+/.test(spellTokens(rest))) reporter.signOfCpp ??= position;
    if (isInclude(name.known)) this.include(name, rest);
    else if (text === 'line') this.lineMarker(name, expander.expandAll(rest), lineEnd);
    else if (name.kind === 'number') this.lineMarker(name, [name, ...rest], lineEnd);
    else if (text === 'error') throw new Failure(position, cProblems.errorDirective(spellTokens(rest)));
    else if (text === 'warning') reporter.warn(position, cProblems.warningDirective(spellTokens(rest)));
    else if (text === 'doubt' && this.file.isBuiltIn) unknowns.branch = library?.doubts[Number(rest[0]?.text)];
    else if (text === 'embed') throw new Failure(position, cProblems.unsupported('#embed'));
    else if (!IGNORED.has(text))
      throw new Failure(position, cProblems.badDirective(`unknown directive ${quote(`#${text}`)}`));
  }

  private include({ text, position }: Token, written: readonly Token[]): void {
    const { reporter, sources, includes, unknowns, pack, target, workspace } = this.preprocessor;
    const header =
      written[0]?.kind === 'header' ? { name: written[0].text, angled: true } : this.headerName(written, position);
    const found = this.find(header, text === 'include_next');
    if (found === undefined) {
      reporter.lacksInclude = true;
      if (header.angled && /^[\w/]+$/.test(header.name)) reporter.signOfCpp ??= position;
      unknowns.noteMissing(header.name, header.angled, this.file);
      pack.mayHaveIncluded(position, header.name);
      reporter.reportLoss(new Failure(position, cProblems.missingInclude(header.name)), 'warning');
      const known = includes.lacksRealLibrary(target) ? knownPartOf(header.name) : undefined;
      if (known !== undefined)
        this.enter(sources.add(workspace.contentOf(`${BUILT_IN}/${header.name}`, known), -1, true), position);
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
    if (content instanceof Content) {
      const edited = this.preprocessor.editedFiles?.get(content.path);
      if (edited === undefined) return content;
      if (!this.editedContents.has(edited)) this.editedContents.set(edited, new Content(content.path, edited));
      return this.editedContents.get(edited) ?? content;
    }
    this.preprocessor.library ??= new Library(this.preprocessor, content.library);
    return this.preprocessor.library.include(content.name, position);
  }

  /** line-marker = NUMBER (STRING NUMBER*)? */
  private lineMarker(name: Token, [line, path, ...flagTokens]: readonly Token[], lineEnd: number): void {
    const { file, preprocessor } = this;
    if (!/^\d{1,10}$/.test(line?.text ?? '') || (path !== undefined && path.kind !== 'string')) {
      throw new Failure(
        name.position,
        cProblems.badDirective('expected a line number, and perhaps a file name in quotes'),
      );
    }
    const { markers, content } = file;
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
    const isSystem = name === line ? isIncluded && flags.includes(SYSTEM) : file.isSystem;
    markers.push({
      offset: this.inclusion.lexed.lexer.afterLineEnd(lineEnd),
      line: Number(line.text),
      path: newPath,
      isIncluded,
      isSystem,
    });
  }
}
