// The preprocessed tokens, kept so that the parser can look ahead, and can read a template again for each instance.
// A token is pulled only when it is needed, since what a built-in header declares depends on what came before it.

import { NONE } from '../../../assembly/schema';
import type { Doubt } from '../c/doubt';
import type { Packing } from '../c/preprocessor/pack';
import type { Preprocessor } from '../c/preprocessor/preprocessor';
import type { Failure } from '../c/reporter';
import { Rows } from '../c/rows';
import { fixedSpelling, type Kind, type KnownName, knownName } from '../c/tokens/kinds';
import { hasSpace, headOf, Token, type TokenSource } from '../c/tokens/token';
import { TokenList } from '../c/tokens/token-list';
import type { Word } from '../c/tokens/words';
import { invalid } from './problems';

/** What the pragmas had come to at a brace. */
export interface PragmaState {
  packing: Packing;
  msStruct: boolean;
  packStruct: boolean;
  doubt: Doubt | undefined;
  classDoubt: Doubt | undefined;
}

const UNSEEN = -2;
const BRACKET = fixedSpelling('[');
const OPENERS: Partial<Record<Kind, Kind>> = { ')': '(', ']': '[', '}': '{' };

export class Tape {
  readonly list: TokenList;
  private readonly kinds: Kind[] = [];
  /** For each opening bracket: where its partner is, NONE or UNSEEN. */
  private readonly partners = new Rows(1, 1024);
  private readonly open: number[] = [];
  private readonly token: Token;
  private readonly pragmas = new Map<number, PragmaState>();
  private lastPragmas: PragmaState | undefined = undefined;
  private readonly losses: { index: number; failure: Failure }[] = [];
  private hasEnded = false;

  constructor(readonly preprocessor: Preprocessor) {
    this.list = new TokenList(preprocessor.words);
    this.token = new Token(preprocessor.words);
  }

  kind(index: number): Kind {
    while (index >= this.kinds.length) {
      if (this.hasEnded) return 'end';
      do this.pull();
      while (this.endsInDigraph());
    }
    return this.kinds[index] ?? 'end';
  }

  /** The index of the end, for any that is past it. */
  private reach(index: number): number {
    this.kind(index);
    return Math.max(0, Math.min(index, this.kinds.length - 1));
  }

  /** Adds a text of the caller's after the end, with an end of its own, and returns where it starts. */
  append(text: string): number {
    const { preprocessor, token } = this;
    const start = this.kinds.length;
    const list = new TokenList(preprocessor.words);
    preprocessor.expander.tokenise(text, list, 0, 0);
    for (const each of preprocessor.expander.expandAll(list.toArray())) {
      token.assign(each);
      this.addPulled();
    }
    token.loadEnd(0);
    this.add();
    return start;
  }

  word(index: number): Word | undefined {
    return this.list.word(this.reach(index));
  }

  text(index: number): string {
    return this.list.text(this.reach(index));
  }

  known(index: number): KnownName | undefined {
    return knownName(this.list.spelling(this.reach(index)));
  }

  position(index: number): number {
    return this.list.position(this.reach(index));
  }

  load(index: number, token: Token): Token {
    this.list.load(this.reach(index), token);
    return token;
  }

  /** A `>>` is kept as two tokens, since it may close two lists of arguments. */
  startsShift(index: number): boolean {
    return this.kind(index + 1) === '>' && !hasSpace(this.list.head(index + 1));
  }

  /** The partner of an opening bracket, or NONE. */
  closer(index: number): number {
    while (this.partners.get(index, 0) === UNSEEN && !this.hasEnded) this.pull();
    return Math.max(this.partners.get(index, 0), NONE);
  }

  afterGroup(index: number): number {
    const closer = this.closer(index);
    if (closer === NONE) throw invalid(this.position(index), `this '${this.kind(index)}' is not closed`);
    return closer + 1;
  }

  pragmasAt(brace: number): PragmaState {
    return this.pragmas.get(brace) ?? this.pragmaState();
  }

  /** Why text is missing between two tokens. */
  lossWithin(from: number, to: number): Failure | undefined {
    return this.losses.find(({ index }) => index > from && index <= to)?.failure;
  }

  private pull(): void {
    const { preprocessor, token, losses } = this;
    const { lastLoss } = preprocessor.reporter;
    preprocessor.next(token);
    const failure = preprocessor.reporter.lastLoss;
    if (failure !== lastLoss && failure !== undefined) losses.push({ index: this.kinds.length, failure });
    this.addPulled();
  }

  private addPulled(): void {
    const { token } = this;
    if (token.kind === '>>') {
      this.addAs('>', token.isSpaced);
      this.addAs('>', false);
    } else if (token.kind === ':' && !token.isSpaced && this.endsInDigraph()) {
      // In `vector<::T>` the `<:` is no bracket.
      const last = this.kinds.length - 1;
      this.list.set(last, headOf(fixedSpelling('<'), false), this.list.position(last), this.list.end(last));
      this.kinds[last] = '<';
      this.open.pop();
      this.addAs('::', false);
    } else {
      this.add();
    }
  }

  private endsInDigraph(): boolean {
    return this.kinds[this.kinds.length - 1] === '[' && this.list.spelling(this.kinds.length - 1) !== BRACKET;
  }

  private addAs(text: '>' | '::', isSpaced: boolean): void {
    const { token } = this;
    const { doubt } = token;
    token.load(headOf(fixedSpelling(text), isSpaced), token.position, token.end);
    token.doubt = doubt;
    this.add();
  }

  private add(): void {
    const { token, partners } = this;
    const { kind } = token;
    const index = partners.add();
    partners.set(index, 0, UNSEEN);
    this.kinds.push(kind);
    this.list.push(token);
    if (kind === '{' || kind === '}') this.pragmas.set(index, this.pragmaState());
    if (kind === '(' || kind === '[' || kind === '{') this.open.push(index);
    else if (kind === ')' || kind === ']' || kind === '}') this.close(index, OPENERS[kind]);
    else if (kind === 'end') this.hasEnded = true;
  }

  /** A brace also ends the other brackets that are open inside it. */
  private close(index: number, opener: Kind | undefined): void {
    const { open, kinds, partners } = this;
    while (opener === '{' && open.length > 0 && kinds[open[open.length - 1]] !== '{')
      partners.set(open.pop() ?? 0, 0, NONE);
    if (open.length > 0 && kinds[open[open.length - 1]] === opener) partners.set(open.pop() ?? 0, 0, index);
  }

  private pragmaState(): PragmaState {
    const { pack, pragmas } = this.preprocessor;
    const { msStruct, doubt, classDoubt } = pragmas;
    const packStruct = pragmas.gccOptions.current.packStruct === true;
    const last = this.lastPragmas;
    const isSame = last?.packing === pack.current && last.msStruct === msStruct && last.packStruct === packStruct;
    if (isSame && last.doubt === doubt && last.classDoubt === classDoubt) return last;
    this.lastPragmas = { packing: pack.current, msStruct, packStruct, doubt, classDoubt };
    return this.lastPragmas;
  }
}

const SHIFT = fixedSpelling('>>');

export class TapeReader implements TokenSource {
  constructor(
    private readonly tape: Tape,
    public index: number,
  ) {}

  next(token: Token): void {
    const { tape } = this;
    tape.load(this.index, token);
    if (token.kind === '>' && tape.startsShift(this.index)) {
      token.head = headOf(SHIFT, token.isSpaced);
      token.kind = '>>';
      this.index++;
    }
    this.index++;
  }
}
