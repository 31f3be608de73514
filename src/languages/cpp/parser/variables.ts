// Variables. Each is kept for its type, and a constant one for its value too.

import { problems } from '../../../base/diagnostics/catalog';
import { type Doubt, weightier } from '../../c/doubt';
import { InitialisedContents } from '../../c/parser/contents';
import { convert } from '../../c/parser/conversions';
import { assignment, unevaluatedExpression } from '../../c/parser/expressions';
import { lengthFromInitialiser } from '../../c/parser/initialisers';
import type { Specifiers } from '../../c/parser/specifiers';
import { isArithmetic, loaded } from '../../c/parser/values';
import { asFailure, Failure } from '../../c/reporter';
import type { Token } from '../../c/tokens/token';
import { TokenRun } from '../../c/tokens/token-list';
import { type Attribute, type Contents, type CType, failedType, Qualifier, Sort } from '../../c/types';
import type { Variable } from '../entities';
import { CONST_VOLATILE } from '../indirect-types';
import { unsupported } from '../problems';
import type { Scope } from '../scopes';
import { bindFunction } from './functions';
import type { CppParser } from './parser';
import { glanceAt, itemEnd } from './skipping';

/** Whether a `(` after a name holds a value, and no parameters. */
export function opensValue({ reading, tape }: CppParser, opening: number): boolean {
  const kind = tape.kind(opening + 1);
  const entity = glanceAt(reading, opening + 1);
  return (
    /^(?:number|character|sizeof|cast|[-+~!(])$/.test(kind) ||
    entity?.kind === 'constant' ||
    entity?.kind === 'variable'
  );
}

/** init-declarator = declarator ('=' initialiser | braces | '(' expression ')')?, of which the declarator has been read */
export function variable(
  parser: CppParser,
  shared: Specifiers,
  name: Token,
  declared: CType,
  written: Qualifier,
  attributes: readonly Attribute[],
): void {
  const { reading, unit } = parser;
  const { scopes } = reading;
  const inParentheses = declared.parameters !== undefined && opensValue(parser, declared.parameters.from - 1);
  if (declared.plain.sort === Sort.Function && !inParentheses) {
    bindFunction(reading, name);
    parser.skipItem();
    return;
  }
  const earlier = scopes.ownBinding(name.word);
  const type = (inParentheses && declared.inner) || declared;
  const qualifiers = (inParentheses ? declared.innerQualifiers : written) | (shared.isConstexpr ? Qualifier.Const : 0);
  const binding: Variable = earlier?.kind === 'variable' ? earlier : { kind: 'variable', type, qualifiers, attributes };
  binding.doubt = weightier(binding.doubt, parser.doubt);
  if (!lacksLength(type)) binding.type = type;
  scopes.bind(name.word, binding);
  reading.owners.set(binding, scopes.current);
  if (inParentheses)
    giveValue(parser, binding, declared.parameters?.from ?? 0, shared.isInferred && type === shared.type);
  else if (parser.accept('=') || parser.is('{'))
    initialiser(parser, binding, shared.isInferred && type === shared.type);
  unit.doubt = undefined;
}

export function initialiser(parser: CppParser, binding: Variable, isInferred: boolean): void {
  giveValue(parser, binding, parser.index, isInferred);
  parser.skipItem();
}

function lacksLength({ plain }: CType): boolean {
  return plain.sort === Sort.Array && plain.detail === '';
}

function elementOf(type: CType): CType {
  let element = type.plain;
  while (element.sort === Sort.Array && element.inner !== undefined) element = element.inner.plain;
  return element;
}

function giveValue(parser: CppParser, binding: Variable, start: number, isInferred: boolean): void {
  const { reading, unit, tape } = parser;
  const end = itemEnd(reading, start);
  const position = tape.position(start);
  const loss = tape.lossWithin(start - 1, end);
  if (isInferred) {
    const ahead = parser.fork(tape.kind(start) === '{' ? start + 1 : start);
    const type = ahead.attempt(
      () => unevaluatedExpression(ahead, () => loaded(ahead, assignment(ahead), position)).type,
    );
    binding.type = type instanceof Failure ? failedType(type) : type;
  } else if (lacksLength(binding.type)) {
    const ahead = parser.fork(start);
    const length = loss ?? ahead.attempt(() => arrayLength(ahead, binding.type));
    binding.type = unit.types.arrayOf(binding.type.plain.inner ?? binding.type, length, binding.type.position);
    binding.doubt = weightier(binding.doubt, unit.doubt);
  }
  const { type } = binding;
  if ((binding.qualifiers & CONST_VOLATILE) !== Qualifier.Const || loss !== undefined || !isArithmetic(elementOf(type)))
    return;
  const { current, order } = reading.scopes;
  const value = new ConstantValue(parser, type, new TokenRun(tape.list, start, end), current, order);
  binding.contents = value;
  // A long chain of constants would otherwise be read one inside another. In a template, reading one can instantiate more.
  if (!current.isDependent && isArithmetic(type)) value.settle([]);
}

/** A class may have a constructor, so its braces cannot be left out as a C struct's can. */
function arrayLength(parser: CppParser, array: CType): number {
  const { reading, tape, index } = parser;
  if (!elementOf(array).isRecord || tape.kind(index) !== '{') return lengthFromInitialiser(parser, array);
  let count = 0;
  for (let item = index + 1; item < tape.afterGroup(index) - 1; item = itemEnd(reading, item) + 1, count++)
    if (tape.kind(item) !== '{') throw unsupported(tape.position(item), 'counting objects that are not each in braces');
  parser.passOver(tape.afterGroup(index));
  return count;
}

class ConstantValue implements Contents {
  readonly isConstexpr = true;
  private readonly results = new Map<string, { operand: number | Failure; doubt?: Doubt }>();

  constructor(
    private readonly parser: CppParser,
    private readonly type: CType,
    private readonly tokens: TokenRun,
    private readonly scope: Scope,
    private readonly horizon: number,
  ) {}

  read(path: readonly number[]): number | Failure {
    const { operand, doubt } = this.settle(path);
    this.parser.unit.noteDoubt(doubt);
    return operand;
  }

  settle(path: readonly number[]): { operand: number | Failure; doubt?: Doubt } {
    const { reading, unit, tape } = this.parser;
    const key = path.join();
    const known = this.results.get(key);
    if (known !== undefined) return known;
    const position = tape.position(this.tokens.from);
    const result: { operand: number | Failure; doubt?: Doubt } = {
      operand: new Failure(position, problems.notConstant()),
    };
    const { doubt, hintsLeft } = unit;
    const scope = this.horizon === reading.scopes.order ? this.scope : reading.scopes.asOf(this.scope, this.horizon);
    this.results.set(key, result);
    Object.assign(unit, { doubt: undefined, hintsLeft: 0 });
    try {
      result.operand = reading.nested(scope, this.tokens.length, position, () =>
        path.length > 0
          ? new InitialisedContents(this.parser, this.type, this.tokens, true).read(path)
          : this.scalar(position),
      );
    } catch (error) {
      result.operand = asFailure(error);
    }
    result.doubt = unit.doubt;
    Object.assign(unit, { doubt, hintsLeft });
    return result;
  }

  private scalar(position: number): number {
    const parser = this.parser.fork(this.tokens.from);
    const { unit } = parser;
    const firstOp = unit.core.opCount;
    const hasBraces = parser.accept('{');
    if (hasBraces && parser.is('}')) return 0;
    convert(unit, loaded(parser, assignment(parser), position).type, this.type, 'cast', position);
    if (hasBraces) parser.expect('}');
    if (parser.index !== this.tokens.to) parser.unexpected("',' or ';'");
    return unit.evaluateFrom(firstOp, position);
  }
}
