// Fills in a macro's body for one use: arguments, `#`, `##` and `__VA_OPT__`.

import { quote } from '../../diagnostics/escape';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellTokens, Token } from '../tokens';
import type { Expander } from './expander';
import { type Definition, NOT_A_PARAMETER } from './macro';

/** A long token costs as much of the expansion limit as one token for so many characters. */
const CHARACTERS_PER_TOKEN = 4;

export class Substitution {
  /** Whether the last `result` started, and ended, with something empty. A `##` beside a `__VA_OPT__` pastes to that. */
  private startedEmpty = false;
  private endedEmpty = false;
  private readonly expanded: (readonly Token[] | undefined)[] = [];

  constructor(
    private readonly expander: Expander,
    private readonly definition: Definition,
    private readonly name: Token,
    /** Where the use ends. */
    private readonly end: number,
    /** The variadic one is absent if the use leaves it out. */
    private readonly args: readonly (readonly Token[])[],
  ) {}

  result(from: number = 0, to: number = this.definition.body.length): Token[] {
    const { body, parameterAt, parameterCount } = this.definition;
    const result: Token[] = [];
    let leftIsEmpty = true;
    let carriesSpace = false;
    let startsEmpty = false;
    for (let at = from; at < to; at++) {
      const pastes: boolean = body[at].kind === '##';
      while (at < to - 1 && body[at].kind === '##') at++;
      const token = body[at];
      const isSpaced: boolean = at === 0 ? this.name.isSpaced : token.isSpaced || carriesSpace;
      const stringifies = token.kind === '#' && parameterCount !== undefined;
      if (stringifies) at++;
      let piece: readonly Token[];
      let isOptional = false;
      if (parameterAt[at] !== NOT_A_PARAMETER) {
        const isRaw = stringifies || pastes || body[at + 1]?.kind === '##';
        piece = isRaw ? (this.args[parameterAt[at]] ?? []) : this.expandedArgument(parameterAt[at]);
      } else if (this.definition.isVariadic && body[at].text === '__VA_OPT__') {
        const close = this.closingParenthesis(at + 1, to);
        piece = this.expandedArgument(this.lastParameter).length === 0 ? [] : this.result(at + 2, close);
        isOptional = piece.length > 0 && !stringifies;
        at = close;
      } else {
        piece = [token.at(this.name.position, this.end, isSpaced)];
      }
      this.expander.spend(piece.length + 1, this.name);
      if (stringifies) piece = [this.stringify(piece, isSpaced)];

      let first = 0;
      if (pastes && this.isGnuComma(at)) {
        if (this.args.length <= this.lastParameter) result.pop();
      } else if (piece.length > 0) {
        const head = piece[first++];
        if (pastes && !leftIsEmpty && !(isOptional && this.startedEmpty))
          result.push(this.paste(result.pop() ?? head, head));
        else result.push(head.isSpaced === isSpaced ? head : head.at(head.position, head.end, isSpaced));
      }
      for (let index = first; index < piece.length; index++) result.push(piece[index]);
      leftIsEmpty = isOptional ? this.endedEmpty : piece.length === 0 && (leftIsEmpty || !pastes);
      startsEmpty ||= result.length === 0 && body[at + 1]?.kind !== '##';
      carriesSpace = leftIsEmpty && isSpaced;
    }
    this.startedEmpty = startsEmpty;
    this.endedEmpty = leftIsEmpty;
    return result;
  }

  private get lastParameter(): number {
    return (this.definition.parameterCount ?? 0) - 1;
  }

  /** In `, ## __VA_ARGS__` nothing is pasted, and the comma goes if the arguments are left out. */
  private isGnuComma(at: number): boolean {
    const { body, parameterAt, isVariadic } = this.definition;
    return isVariadic && parameterAt[at] === this.lastParameter && body[at - 2].kind === ',';
  }

  private expandedArgument(parameter: number): readonly Token[] {
    this.expanded[parameter] ??= this.expander.expandArgument(this.args[parameter] ?? []);
    return this.expanded[parameter];
  }

  private closingParenthesis(open: number, to: number): number {
    const { body } = this.definition;
    for (let at = open, depth = 0; at < to && body[open].kind === '('; at++) {
      if (body[at].text === '__VA_OPT__') break;
      if (body[at].kind === '(') depth++;
      if (body[at].kind === ')' && --depth === 0) return at;
    }
    throw new Failure(this.name.position, cProblems.badMacro(this.name.text, 'has a bad __VA_OPT__'));
  }

  private stringify(tokens: readonly Token[], isSpaced: boolean): Token {
    this.expander.spend(tokens.reduce((sum, { text }) => sum + text.length, 0) / CHARACTERS_PER_TOKEN, this.name);
    const escaped = tokens.map((token) => {
      if (token.kind !== 'string' && token.kind !== 'character') return token;
      return new Token(token.kind, token.text.replace(/["\\]/g, '\\$&'), undefined, 0, 0, token.isSpaced);
    });
    return new Token('string', `"${spellTokens(escaped)}"`, undefined, this.name.position, this.end, isSpaced);
  }

  private paste(left: Token, right: Token): Token {
    const text = left.text + right.text;
    this.expander.spend(text.length / CHARACTERS_PER_TOKEN, this.name);
    const tokens = text === '/*' ? [] : this.expander.tokenise(text);
    if (tokens.length === 1) return tokens[0].at(this.name.position, this.end, left.isSpaced);
    throw new Failure(
      this.name.position,
      cProblems.badMacro(this.name.text, `pastes ${quote(text)}, which is not one token`),
    );
  }
}
