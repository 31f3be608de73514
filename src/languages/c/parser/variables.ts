// Variables and compound literals. Each is kept for its type, which its initialiser may complete, and for its value
// where the compiler folds that.

import { weightier } from '../doubt';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { TokenRun } from '../tokens/token-list';
import { type Attribute, type Binding, type Contents, type CType, failedType, Qualifier, Sort } from '../types';
import { InitialisedContents } from './contents';
import { assignment, unevaluatedExpression } from './expressions';
import { isAggregate, lengthFromInitialiser } from './initialisers';
import type { Parser } from './parser';
import type { Specifiers } from './specifiers';
import { isArithmetic, knownObject, loaded, pushNotConstant, type Value } from './values';

type Variable = Extract<Binding, { kind: 'variable' }>;

/** init-declarator = declarator ('=' initialiser)?, of which the declarator has been read */
export function variable(
  parser: Parser,
  shared: Specifiers,
  { word }: Token,
  declared: CType,
  written: Qualifier,
  attributes: readonly Attribute[],
): void {
  const { unit } = parser;
  const earlier = unit.scopes.ownBinding(word);
  const before = earlier?.kind === 'variable' ? earlier : undefined;
  const qualifiers = shared.isConstexpr ? written | Qualifier.Const : written;
  const keepsEarlier = before !== undefined && (lacksLength(declared) || declared.parameters?.length === 0);
  const binding: Variable = {
    kind: 'variable',
    type: keepsEarlier ? before.type : declared,
    qualifiers,
    attributes: keepsEarlier ? before.attributes : attributes,
    doubt: weightier(before?.doubt, parser.doubt),
    contents: before?.contents,
  };
  unit.scopes.bind(word, binding);
  if (parser.is('=')) initialise(parser, shared, binding, declared, attributes);
}

function initialise(
  parser: Parser,
  shared: Specifiers,
  binding: Variable,
  declared: CType,
  attributes: readonly Attribute[],
): void {
  const { unit, braces, groups } = parser;
  const { lastLoss } = unit.reporter;
  parser.advance();
  const isFolded = shared.isConstexpr || (unit.foldsConstants && isReadOnly(binding.qualifiers, attributes));
  const read = (): void => {
    if (shared.isInferred && binding.type === shared.type) binding.type = inferredType(parser);
    else if (lacksLength(binding.type)) binding.type = completedArray(parser, binding.type, lastLoss);
    parser.skipItem(braces, groups);
  };
  const tokens = isFolded ? parser.record(read) : void read();
  if (unit.reporter.lastLoss === lastLoss)
    binding.contents = contentsOf(parser, binding.type, tokens, shared.isConstexpr);
  if (binding.contents !== undefined || binding.type !== declared)
    binding.doubt = weightier(binding.doubt, parser.doubt);
  if (!parser.is(',') && !parser.is(';')) parser.unexpected("';'");
}

/** compound-literal = '(' type-name ')' braces, of which the braces are next */
export function compoundLiteral(parser: Parser, declared: CType, qualifiers: Qualifier, position: number): Value {
  const { braces, unit } = parser;
  const { lastLoss } = unit.reporter;
  let type = declared;
  const tokens = parser.record(() => {
    if (!lacksLength(declared)) return parser.skipGroup();
    type = completedArray(parser, declared, lastLoss);
    if (type.failure !== undefined && parser.braces === braces && parser.is('{')) parser.skipGroup();
    while (parser.braces > braces && !parser.is('end')) parser.advance();
  });
  const isFolded = unit.foldsConstants && unit.reporter.lastLoss === lastLoss;
  const known = knownObject(parser, isFolded ? contentsOf(parser, type, tokens, false) : undefined);
  pushNotConstant(parser, position);
  return { type, qualifiers, isObject: true, known };
}

function lacksLength({ plain }: CType): boolean {
  return plain.sort === Sort.Array && plain.detail === '';
}

/** The linker may replace a weak variable. */
function isReadOnly(qualifiers: Qualifier, attributes: readonly Attribute[]): boolean {
  const isConst = (qualifiers & (Qualifier.Const | Qualifier.Volatile)) === Qualifier.Const;
  return isConst && !attributes.some(({ name }) => name === 'weak' || name === 'selectany');
}

/** If text has been lost since `lastLoss`, as to a missing include, so may elements have been. */
function completedArray(parser: Parser, array: CType, lastLoss: Failure | undefined): CType {
  const { types, reporter } = parser.unit;
  const length = parser.attempt(() => lengthFromInitialiser(parser, array));
  const loss = reporter.lastLoss === lastLoss ? undefined : reporter.lastLoss;
  return types.arrayOf(array.plain.inner ?? array, loss ?? length, array.position);
}

function inferredType(parser: Parser): CType {
  const { position } = parser.token;
  const type = parser.attempt(
    () => unevaluatedExpression(parser, () => loaded(parser, assignment(parser), position)).type,
  );
  return type instanceof Failure ? failedType(type) : type;
}

function contentsOf(
  parser: Parser,
  type: CType,
  tokens: TokenRun | undefined,
  isConstexpr: boolean,
): Contents | undefined {
  if (tokens === undefined || tokens.length === 0 || type.cause !== undefined) return undefined;
  // To read a definition twice would be to define its type twice.
  let before = '';
  const definesType = tokens.some(({ kind }) => {
    const opensBody = kind === '{' && /^(?:struct|union|enum|name)$/.test(before);
    before = kind;
    return opensBody;
  });
  const hasNumbers = isArithmetic(type) || isAggregate(parser, type);
  return hasNumbers && !definesType ? new InitialisedContents(parser, type, tokens, isConstexpr) : undefined;
}
