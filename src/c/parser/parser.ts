// The parser's place in the tokens. The grammar's rules are functions in the files beside this one.

import { problems } from '../../diagnostics/catalog';
import { quote } from '../../diagnostics/escape';
import { MAX_NESTING } from '../../limits';
import { describeCharacter } from '../../source/characters';
import { type Doubt, ownDoubt, weightier } from '../doubt';
import type { Preprocessor } from '../preprocessor/preprocessor';
import { MISSING_MACRO_HINT } from '../problems';
import { Failure } from '../reporter';
import { endToken, type Kind, type Token } from '../tokens';
import type { Unit } from '../unit';

export class Parser {
  token = endToken(0);
  previous = this.token;
  /** How many braces are open before `token`. */
  braces = 0;
  /** How many parentheses and square brackets are. */
  groups = 0;
  /** An undeclared name that this declaration took for a type. It is the likely cause of a syntax error after it. */
  undeclared: { name: string; failure: Failure } | undefined;
  private ahead: Token | undefined;

  constructor(
    readonly unit: Unit,
    readonly preprocessor: Preprocessor,
    private readonly source: { next(): Token },
    /** In an `#if`, every integer is as wide as `intmax_t` and every name is 0. */
    readonly inDirective: boolean,
  ) {
    this.token = source.next();
  }

  /** Returns the token that it moves past. */
  advance(): Token {
    const { token } = this;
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
    this.previous = token;
    this.token = this.ahead ?? this.source.next();
    this.ahead = undefined;
    return token;
  }

  /** That of what has been read, and of any text that is missing right after it. */
  get doubt(): Doubt | undefined {
    const next = this.token.doubt;
    return next === undefined ? this.unit.doubt : weightier(this.unit.doubt, ownDoubt(next));
  }

  peek(): Token {
    this.ahead ??= this.source.next();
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

  expect(kind: Kind, wanted: string = `'${kind}'`): Token {
    return this.token.kind === kind ? this.advance() : this.unexpected(wanted);
  }

  unexpected(wanted: string): never {
    const { kind, text, position } = this.token;
    const { reporter } = this.unit;
    if (kind === '::') this.refuseCPlusPlus("'::'");
    if (kind === 'other' && reporter.lastLoss?.position === position) throw reporter.lastLoss;
    if (kind === 'other' && !/^\w*["']/.test(text)) throw this.badCharacter();
    if (this.undeclared !== undefined) throw this.undeclared.failure;
    const found = kind === 'end' ? `the end of the ${this.inDirective ? 'line' : 'input'}` : quote(text);
    const mayBeMacro =
      kind === 'name' || (this.previous.kind === 'name' && kind !== 'end') || (this.inDirective && kind === '(');
    throw new Failure(position, problems.unexpected(wanted, found, mayBeMacro ? MISSING_MACRO_HINT : undefined));
  }

  refuseCPlusPlus(what: string, token: Token = this.token): never {
    return this.unit.reporter.stop(token.position, problems.cPlusPlus(what));
  }

  enter(): void {
    if (++this.unit.depth > MAX_NESTING) this.unit.reporter.stop(this.token.position, problems.tooDeep());
  }

  leave(): void {
    this.unit.depth--;
  }

  /** Moves past an opening bracket, its partner and all between, which `inside` receives. */
  skipGroup(inside?: Token[]): void {
    const { braces, groups } = this;
    const open = this.advance();
    const closer = open.kind === '{' ? '}' : open.kind === '(' ? ')' : ']';
    for (;;) {
      const { kind } = this.token;
      const isLevel = open.kind === '{' ? this.braces === braces + 1 : this.groups === groups + 1;
      if (isLevel && kind === closer) break;
      const escapes = open.kind !== '{' && this.braces === braces && (kind === ';' || kind === '}');
      if (kind === 'end' || escapes) this.unexpected(`'${closer}'`);
      inside?.push(this.token);
      this.advance();
    }
    this.advance();
  }

  /** Runs `rule` on the inside of brackets. If that fails, the rest of the inside is skipped and the Failure is returned. */
  inside<Result>(closer: ')' | ']', rule: () => Result): Result | Failure {
    const { braces, groups, undeclared } = this;
    const { depth, core } = this.unit;
    const { opCount } = core;
    try {
      const result = rule();
      this.expect(closer);
      return result;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.unit.depth = depth;
      core.opCount = opCount;
      while (this.groups !== groups || !this.accept(closer)) {
        if (this.is('end') || this.groups < groups || (this.braces === braces && (this.is(';') || this.is('}'))))
          throw error;
        this.advance();
      }
      return error;
    } finally {
      this.undeclared = undeclared;
    }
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
