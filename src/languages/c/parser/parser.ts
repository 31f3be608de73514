// The parser's place in the tokens. The grammar's rules are functions in the files beside this one.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { quote } from '../../../base/diagnostics/escape';
import { MAX_NESTING } from '../../../base/limits';
import { describeCharacter } from '../../../base/source/characters';
import { type Doubt, ownDoubt, weightier } from '../doubt';
import { MAX_RECORDED_TOKENS, MAX_REPLAYED_TOKENS } from '../limits';
import type { NameRole } from '../name-log';
import type { Preprocessor } from '../preprocessor/preprocessor';
import { cProblems, MISSING_MACRO_HINT } from '../problems';
import { asFailure, Failure } from '../reporter';
import type { CppGrammar } from '../superset';
import type { Kind } from '../tokens/kinds';
import { Token, type TokenSource } from '../tokens/token';
import { RunReader, type TokenList, TokenRun } from '../tokens/token-list';
import type { Unit } from '../unit';

/** What an expression may do that the standard's integer constant expressions may not. A set of these is their sum. */
export const enum Liberty {
  None = 0,
  /** It names an object or a function, even in a branch that is not taken, or has a pointer. */
  Address = 1,
  /** It reads a `const` variable, or does floating-point arithmetic. */
  Folding = 2,
  Comma = 4,
}

export class Parser {
  /** These two are lent: a Token is loaded anew once the parser has moved on from `previous`. */
  token: Token;
  previous: Token;
  /** How many tokens it has moved past. */
  moves = 0;
  /** How many braces are open before `token`. */
  braces = 0;
  /** How many parentheses and square brackets are. */
  groups = 0;
  /** An undeclared name that this declaration took for a type. It is the likely cause of a syntax error after it. */
  undeclared: { name: string; failure: Failure } | undefined = undefined;
  /** The nesting of the innermost block's own declarations. */
  blockDepth = 0;
  /** The liberties that the expression has taken so far. */
  liberties = Liberty.None;
  cpp: CppGrammar | undefined = undefined;
  /** Where `groups` is this, a `>` ends the arguments of a template. */
  angleGroups = NONE;
  private ahead: Token | undefined = undefined;
  private hasPeeked = false;
  private recording: TokenList | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly preprocessor: Preprocessor,
    private readonly source: TokenSource,
    /** In an `#if`, every integer is as wide as `intmax_t` and every name is 0. */
    readonly inDirective: boolean,
  ) {
    this.token = new Token(unit.words);
    this.previous = new Token(unit.words);
    source.next(this.token);
  }

  /** Lends the token that it moves past. */
  advance(): Token {
    const { token, previous: spare } = this;
    if (token.doubt !== undefined) this.unit.noteDoubt(ownDoubt(token.doubt));
    switch (token.kind) {
      case '{':
        this.braces++;
        break;
      case '}':
        this.braces--;
        break;
      case '(':
      case '[':
        this.groups++;
        break;
      case ')':
      case ']':
        this.groups--;
        break;
    }
    if (this.recording !== undefined) this.addToRecording(this.recording, token);
    this.moves++;
    this.previous = token;
    this.token = spare;
    if (this.hasPeeked) spare.assign(this.peek());
    else this.source.next(spare);
    this.hasPeeked = false;
    return token;
  }

  /** For a source that has been moved to another place. */
  protected restart(): void {
    this.hasPeeked = false;
    this.source.next(this.token);
  }

  /** Moves past a token, and returns a copy to keep. */
  take(): Token {
    return this.advance().copy();
  }

  /** Returns the tokens that `rule` moves past, unless they are too many. */
  record(rule: () => void): TokenRun | undefined {
    const { lists, recorded } = this.unit.workspace;
    const outer = this.recording;
    const recording = outer ?? lists.take();
    const start = recording.length;
    this.recording = recording;
    try {
      rule();
      if (this.recording !== recording) return undefined;
      const from = recorded.length;
      recorded.append(recording, start, recording.length);
      return new TokenRun(recorded, from);
    } finally {
      if (outer === undefined) {
        this.recording = undefined;
        lists.giveBack(recording);
      }
    }
  }

  /** A parser of tokens that this one has moved past. */
  replay(tokens: TokenRun): Parser {
    const reader = new RunReader(tokens, this.token.position);
    this.unit.replayedTokens += tokens.length;
    if (this.unit.replayedTokens > MAX_REPLAYED_TOKENS) throw new Failure(reader.end, cProblems.tooMuchReplay());
    return new Parser(this.unit, this.preprocessor, reader, false);
  }

  /** Runs `rule`. If that fails, its ops are dropped and the Failure is returned. */
  attempt<Result>(rule: () => Result): Result | Failure {
    const { undeclared } = this;
    const { depth, core } = this.unit;
    const { opCount } = core;
    try {
      return rule();
    } catch (error) {
      this.unit.depth = depth;
      core.opCount = opCount;
      return asFailure(error);
    } finally {
      this.undeclared = undeclared;
    }
  }

  /** Moves on to the `,`, `;` or closing bracket that ends an item at these levels. */
  skipItem(braces: number = this.braces, groups: number = this.groups, inside?: TokenList): void {
    for (;;) {
      const { kind } = this.token;
      if (kind === 'end') return;
      if (this.braces <= braces) {
        if (kind === ';' || kind === '}') return;
        if (this.groups <= groups && (kind === ',' || kind === ')' || kind === ']')) return;
        // Where a semicolon is missing, the next declaration must not be lost.
        if (this.groups <= groups && (kind === 'typedef' || kind === 'struct')) return;
      }
      inside?.push(this.token);
      this.advance();
    }
  }

  /** The doubt about what has been read, and about any text that is missing right after it. */
  get doubt(): Doubt | undefined {
    const next = this.token.doubt;
    return next === undefined ? this.unit.doubt : weightier(this.unit.doubt, ownDoubt(next));
  }

  peek(): Token {
    this.ahead ??= new Token(this.unit.words);
    if (!this.hasPeeked) this.source.next(this.ahead);
    this.hasPeeked = true;
    return this.ahead;
  }

  is(kind: Kind): boolean {
    return this.token.kind === kind;
  }

  accept(kind: Kind): boolean {
    if (this.token.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: Kind, wanted?: string): Token {
    return this.token.kind === kind ? this.advance() : this.unexpected(wanted ?? `'${kind}'`);
  }

  unexpected(wanted: string): never {
    const { kind, text, position } = this.token;
    const { reporter } = this.unit;
    if (this.cpp === undefined && kind === '::') this.refuseCPlusPlus("'::'");
    if (this.cpp === undefined && /^(?:operator|final)$/.test(this.previous.text) && kind !== 'name')
      this.refuseCPlusPlus(quote(this.previous.text), this.previous.position);
    if (kind === 'other' && reporter.lastLoss?.position === position) throw reporter.lastLoss;
    if (kind === 'other' && !/^\w*["']/.test(text)) throw this.badCharacter();
    if (this.undeclared !== undefined) throw this.undeclared.failure;
    const found = kind === 'end' ? `the end of the ${this.inDirective ? 'line' : 'input'}` : quote(text);
    const mayBeMacro =
      kind === 'name' || (this.previous.kind === 'name' && kind !== 'end') || (this.inDirective && kind === '(');
    throw new Failure(position, problems.unexpected(wanted, found, mayBeMacro ? MISSING_MACRO_HINT : undefined));
  }

  refuseCPlusPlus(what: string, position: number = this.token.position): never {
    if (this.unit.isCpp) throw new Failure(position, cProblems.unsupported(`${what} in this place`));
    return this.unit.reporter.stop(position, problems.cPlusPlus(what));
  }

  enter(): void {
    if (++this.unit.depth > MAX_NESTING) this.unit.reporter.stop(this.token.position, problems.tooDeep());
  }

  leave(): void {
    this.unit.depth--;
  }

  /** For a name that may be in a record's body. */
  logName(role: NameRole, token: Token): void {
    if (this.braces > 0) this.unit.nameLog?.add(role, token.text, token.position);
  }

  /** Moves past an opening bracket, its partner and all between, which `inside` receives. */
  skipGroup(inside?: TokenList, role: NameRole = 'used'): void {
    const { braces, groups } = this;
    const opener = this.advance().kind;
    const logsNames = braces > 0 && opener === '(' && this.unit.nameLog !== undefined;
    const closer = opener === '{' ? '}' : opener === '(' ? ')' : ']';
    for (;;) {
      const { kind } = this.token;
      const isLevel = opener === '{' ? this.braces === braces + 1 : this.groups === groups + 1;
      if (isLevel && kind === closer) break;
      const escapes = opener !== '{' && this.braces === braces && (kind === ';' || kind === '}');
      if (kind === 'end' || escapes) this.unexpected(`'${closer}'`);
      if (kind === '::' || (kind === '&' && isLevel && inside !== undefined)) this.noteSignOfCpp();
      if (logsNames && kind === 'name') this.logName(role, this.token);
      inside?.push(this.token);
      this.advance();
    }
    this.advance();
  }

  /** For a `::`, or a `&` among parameters, that is passed over. C has neither after the name of a type. */
  private noteSignOfCpp(): void {
    const { word } = this.previous;
    const isType = word?.binding === undefined ? word?.tag !== undefined : word.binding.kind === 'type';
    if (isType || (this.is('::') && word?.text === 'std')) this.unit.reporter.signOfCpp ??= this.token.position;
  }

  /** Runs `rule` on the inside of brackets. If that fails, the rest of the inside is skipped and the Failure is returned. */
  inside<Result>(closer: ')' | ']', rule: () => Result): Result | Failure {
    const { braces, groups } = this;
    const result = this.attempt(() => {
      const value = rule();
      this.expect(closer);
      return value;
    });
    if (!(result instanceof Failure)) return result;
    while (this.groups !== groups || !this.accept(closer)) {
      if (this.is('end') || this.groups < groups || (this.braces === braces && (this.is(';') || this.is('}'))))
        throw result;
      this.advance();
    }
    return result;
  }

  private addToRecording(recording: TokenList, token: Token): void {
    recording.push(token);
    if (recording.length > MAX_RECORDED_TOKENS) this.recording = undefined;
  }

  private badCharacter(): Failure {
    const { position, end } = this.token;
    const { content, base } = this.unit.sources.fileAt(position);
    const bytes = content.bytes.subarray(position - base, Math.min(end - base, content.length));
    const firstStrange = Math.max(
      0,
      bytes.findIndex((byte) => !/[\w$]/.test(String.fromCharCode(byte))),
    );
    const { description, hint } = describeCharacter(
      bytes.length === 0 ? Uint8Array.of(0x3f) : bytes.subarray(firstStrange),
    );
    return new Failure(position + firstStrange, problems.badCharacter(description, hint));
  }
}
