// C's parser, on a tape that it can move along at will, and with the rules in which C++ differs.

import { ownDoubt } from '../../c/doubt';
import { Parser } from '../../c/parser/parser';
import type { Specifiers } from '../../c/parser/specifiers';
import type { Value } from '../../c/parser/values';
import type { CppGrammar, Indirection } from '../../c/superset';
import { Token } from '../../c/tokens/token';
import type { TokenRun } from '../../c/tokens/token-list';
import type { CType } from '../../c/types';
import type { Reading } from '../reading';
import type { ClassScope } from '../scopes';
import { type Tape, TapeReader } from '../tape';
import { indirection, parameters, startsIndirection } from './declarators';
import { operand } from './operands';
import { checkOperator } from './operators';
import { itemEnd } from './skipping';
import { namedType, startsType } from './types';

export class CppParser extends Parser implements CppGrammar {
  readonly tape: Tape;
  /** The class that the next class specifier defines, where that is settled already. */
  defining: ClassScope | undefined = undefined;
  private readonly reader: TapeReader;

  constructor(
    readonly reading: Reading,
    /** The current token's index on the tape. */
    public index: number,
  ) {
    const reader = new TapeReader(reading.tape, index);
    super(reading.unit, reading.tape.preprocessor, reader, false);
    this.tape = reading.tape;
    this.reader = reader;
    this.cpp = this;
  }

  override advance(): Token {
    this.index += this.token.kind === '>>' ? 2 : 1;
    return super.advance();
  }

  /** The brackets in between must balance. */
  seek(index: number): void {
    this.index = this.reader.index = index;
    if (index > 0) this.tape.load(index - 1, this.previous);
    this.restart();
  }

  /** The same, for tokens that can bear on a layout. */
  passOver(end: number): void {
    const { tape, unit } = this;
    if (tape.list.hasDoubts) {
      const token = this.token.copy();
      for (let index = this.index; index < end; tape.load(++index, token))
        if (token.doubt !== undefined) unit.noteDoubt(ownDoubt(token.doubt));
    }
    this.seek(end);
  }

  fork(index: number = this.index): CppParser {
    return new CppParser(this.reading, index);
  }

  tokenAt(index: number): Token {
    return this.tape.load(index, new Token(this.unit.words));
  }

  /** Fails at another token. */
  unexpectedAt(index: number, wanted: string): never {
    this.seek(index);
    return this.unexpected(wanted);
  }

  override replay({ from }: TokenRun): Parser {
    return this.fork(from);
  }

  override skipItem(braces: number = this.braces, groups: number = this.groups): void {
    while (
      (this.braces > braces || this.groups > groups) &&
      !this.is('end') &&
      !(this.is(';') && this.braces <= braces)
    )
      this.advance();
    this.seek(itemEnd(this.reading, this.index));
  }

  startsTypeName(token: Token): boolean | undefined {
    return startsType(this, token === this.token ? this.index : this.index + 1);
  }

  namedType(result: Specifiers): CType | undefined {
    return namedType(this, result);
  }

  indirection(): Indirection | undefined {
    return indirection(this);
  }

  groupsIndirection(): boolean {
    return startsIndirection(this.reading, this.index + 1);
  }

  parameters(): TokenRun {
    return parameters(this);
  }

  checkOperator(operator: string, type: CType, position: number): void {
    checkOperator(this.reading, operator, type, position);
  }

  operand(): Value | undefined {
    return operand(this);
  }
}
