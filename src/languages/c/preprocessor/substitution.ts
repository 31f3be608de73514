// Fills in a macro's body for one use: arguments, `#`, `##` and `__VA_OPT__`.

import { quote } from '../../../base/diagnostics/escape';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { Form, fixedSpelling } from '../tokens/kinds';
import { hasSpace, headOf, spellingOf, type Token, withSpace } from '../tokens/token';
import type { TokenList } from '../tokens/token-list';
import type { Expander } from './expander';
import { type Definition, Role } from './macro';

/** A long token costs as much of the expansion limit as one token for so many characters. */
const CHARACTERS_PER_TOKEN = 4;

const OPEN = fixedSpelling('(');
const CLOSE = fixedSpelling(')');
const COMMA = fixedSpelling(',');

/** What one token of the body stands for, as a range of `pieces`. */
interface Piece {
  readonly from: number;
  readonly to: number;
}

const NOTHING: Piece = { from: 0, to: 0 };

export class Substitution {
  /** Whether the last `fill` started, and ended, with something empty. A `##` beside a `__VA_OPT__` pastes to that. */
  private startedEmpty = false;
  private endedEmpty = false;
  private readonly expanded: (Piece | undefined)[] = [];

  constructor(
    private readonly expander: Expander,
    private readonly definition: Definition,
    private readonly roles: Int32Array,
    private readonly name: Token,
    /** Where the use ends. */
    private readonly end: number,
    /** Starts with the arguments. */
    private readonly pieces: TokenList,
    /** Where each of them ends. The variadic one is absent if the use leaves it out. */
    private readonly argumentEnds: readonly number[],
  ) {}

  /** Adds what the body comes to from `from` up to `to`. */
  fill(result: TokenList, from: number, to: number): void {
    const { roles, pieces, name } = this;
    const { body } = this.definition;
    const start = result.length;
    let leftIsEmpty = true;
    let carriesSpace = false;
    let startsEmpty = false;
    for (let at = from; at < to; at++) {
      const pastes = roles[at] === Role.Paste;
      while (at < to - 1 && roles[at] === Role.Paste) at++;
      const isSpaced: boolean = at === 0 ? name.isSpaced : hasSpace(body[at]) || carriesSpace;
      const stringifies = roles[at] === Role.Stringify;
      if (stringifies) at++;
      const role = roles[at];
      if (role === Role.Plain && !pastes) {
        this.expander.spend(2, name);
        result.add(withSpace(body[at], isSpaced), name.position, this.end);
        leftIsEmpty = carriesSpace = false;
        continue;
      }
      let piece: Piece;
      if (role >= 0) {
        piece = stringifies || pastes || this.isPasted(at) ? this.argument(role) : this.expandedArgument(role);
      } else if (role === Role.Optional) {
        const close = this.closingParenthesis(at + 1, to);
        piece = this.optional(at + 2, close);
        at = close;
      } else {
        piece = this.single(body[at]);
      }
      const isOptional = role === Role.Optional && piece.to > piece.from && !stringifies;
      this.expander.spend(piece.to - piece.from + 1, name);
      if (stringifies) piece = this.single(this.stringify(piece));

      let next = piece.from;
      if (pastes && this.isGnuComma(at)) {
        if (this.argumentEnds.length <= this.lastParameter && result.length > start) result.length--;
      } else if (next < piece.to) {
        if (pastes && !leftIsEmpty && !(isOptional && this.startedEmpty)) this.paste(result, start, next);
        else result.add(withSpace(pieces.head(next), isSpaced), pieces.position(next), pieces.end(next));
        next++;
      }
      result.append(pieces, next, piece.to);
      leftIsEmpty = isOptional ? this.endedEmpty : piece.from === piece.to && (leftIsEmpty || !pastes);
      startsEmpty ||= result.length === start && !this.isPasted(at);
      carriesSpace = leftIsEmpty && isSpaced;
    }
    this.startedEmpty = startsEmpty;
    this.endedEmpty = leftIsEmpty;
  }

  private get lastParameter(): number {
    return (this.definition.parameterCount ?? 0) - 1;
  }

  private isPasted(at: number): boolean {
    return at + 1 < this.roles.length && this.roles[at + 1] === Role.Paste;
  }

  /** In `, ## __VA_ARGS__` nothing is pasted, and the comma goes if the arguments are left out. */
  private isGnuComma(at: number): boolean {
    const { body, isVariadic } = this.definition;
    return isVariadic && this.roles[at] === this.lastParameter && spellingOf(body[at - 2]) === COMMA;
  }

  private single(head: number): Piece {
    const from = this.pieces.length;
    this.pieces.add(head, this.name.position, this.end);
    return { from, to: from + 1 };
  }

  private argument(parameter: number): Piece {
    const ends = this.argumentEnds;
    return parameter < ends.length ? { from: parameter === 0 ? 0 : ends[parameter - 1], to: ends[parameter] } : NOTHING;
  }

  private expandedArgument(parameter: number): Piece {
    let piece = this.expanded[parameter];
    if (piece === undefined) {
      const { pieces } = this;
      const from = pieces.length;
      piece = this.argument(parameter);
      if (this.expander.expandArgument(pieces, piece.from, piece.to)) piece = { from, to: pieces.length };
      this.expanded[parameter] = piece;
    }
    return piece;
  }

  /** For the inside of `__VA_OPT__(...)`. */
  private optional(from: number, to: number): Piece {
    const variadic = this.expandedArgument(this.lastParameter);
    if (variadic.from === variadic.to) return NOTHING;
    const { pieces } = this;
    const { lists } = this.expander;
    const inside = lists.take();
    this.fill(inside, from, to);
    const first = pieces.length;
    pieces.append(inside, 0, inside.length);
    lists.giveBack(inside);
    return { from: first, to: pieces.length };
  }

  private closingParenthesis(open: number, to: number): number {
    const { body } = this.definition;
    for (let at = open, depth = 0; at < to && spellingOf(body[open]) === OPEN; at++) {
      if (this.roles[at] === Role.Optional) break;
      if (spellingOf(body[at]) === OPEN) depth++;
      if (spellingOf(body[at]) === CLOSE && --depth === 0) return at;
    }
    throw new Failure(this.name.position, cProblems.badMacro(this.name.text, 'has a bad __VA_OPT__'));
  }

  /** Returns the string's head. */
  private stringify({ from, to }: Piece): number {
    const { pieces } = this;
    const { spellings } = pieces.words;
    let inside = '';
    for (let index = from; index < to; index++) {
      const text = pieces.text(index);
      const form = spellings.form(pieces.spelling(index));
      this.expander.spend(text.length / CHARACTERS_PER_TOKEN, this.name);
      if (index > from && hasSpace(pieces.head(index))) inside += ' ';
      inside += form === Form.String || form === Form.Character ? text.replace(/["\\]/g, '\\$&') : text;
    }
    return headOf(spellings.ofText(Form.String, `"${inside}"`), false);
  }

  /** Joins the last token of the result, which starts at `start`, and a token of `pieces`. */
  private paste(result: TokenList, start: number, right: number): void {
    const { pieces, name } = this;
    if (result.length === start) result.append(pieces, right, right + 1);
    const left = --result.length;
    const isSpaced = hasSpace(result.head(left));
    const text = result.text(left) + pieces.text(right);
    this.expander.spend(text.length / CHARACTERS_PER_TOKEN, name);
    if (text !== '/*') this.expander.tokenise(text, result, name.position, this.end);
    if (result.length !== left + 1)
      throw new Failure(name.position, cProblems.badMacro(name.text, `pastes ${quote(text)}, which is not one token`));
    result.set(left, withSpace(result.head(left), isSpaced), name.position, this.end);
  }
}
