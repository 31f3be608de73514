// Walks an initialiser, to find which part of the object each element goes to. That gives an array its length.

import { Builtin, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { cProblems } from '../problems';
import type { Member } from '../record-tables';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import { type CType, Sort } from '../types';
import { assignment, constantExpression, unevaluatedExpression } from './expressions';
import { undeclaredName } from './names';
import { memberName } from './operands';
import type { Parser } from './parser';
import { pushInteger, type Value } from './values';

/** An aggregate that is being filled. A designator can name a range of its elements, from `first` to `index`. */
export interface Level {
  type: CType;
  /** For a record. */
  parts: readonly Member[] | undefined;
  count: number;
  first: number;
  index: number;
}

/** Reads the elements that it wants. */
export interface Visitor {
  wants(levels: readonly Level[]): boolean;
  /** `value` has its ops. Without one, the parser is at the opening brace, and is to be left after the closing one. */
  visit(levels: readonly Level[], type: CType, value: Value | undefined): void;
}

const ENDS_TOO_EARLY = new Set([';', ')', ']', 'other', 'end']);

export function isAggregate({ unit }: Parser, type: CType): boolean {
  return type.plain.sort === Sort.Array || type.isRecord || unit.types.kindOf(type) === TypeKind.Vector;
}

/** The length, as an operand, of an array that has this initialiser. */
export function lengthFromInitialiser(parser: Parser, array: CType): number {
  const { unit } = parser;
  const { position } = parser.token;
  let whole: Value | undefined;
  let count = 0;
  if (parser.is('{')) {
    const visit = (levels: readonly Level[], _: CType, value: Value | undefined): void => {
      if (levels.length === 0) whole = value;
      else if (value === undefined) parser.skipGroup();
    };
    count = walkBraces(parser, array, { wants: (levels) => levels.length === 0, visit });
  } else {
    whole = unevaluatedExpression(parser, assignment);
    if (!fillsArray(parser, array, whole) && (whole.type.plain.sort !== Sort.Array || whole.units !== undefined))
      throw new Failure(position, cProblems.invalid('this array needs braces round its initialiser'));
  }
  if (whole !== undefined) return unit.core.typeExtra(unit.core.resolvedType(unit.types.rowOf(whole.type, position)));
  const firstOp = unit.core.opCount;
  pushInteger(parser, BigInt(count), position);
  return unit.evaluateFrom(firstOp, position);
}

/** braces = '{' list(designation? (braces | assignment))? '}'. Returns how many parts of the aggregate it reaches. */
export function walkBraces(parser: Parser, type: CType, visitor: Visitor): number {
  const { core } = parser.unit;
  const { liberties } = parser;
  const levels = [levelOf(parser, type)];
  const [outermost] = levels;
  // Most long initialisers are lists of plain numbers.
  const isTable = outermost.type.sort === Sort.Array && !isAggregate(parser, currentPart(levels));
  let count = 0;
  let hasOverflowed = false;
  parser.enter();
  parser.expect('{');
  while (!parser.is('}')) {
    const hasRoom = outermost.index < outermost.count;
    if (isTable && hasRoom && parser.is('number') && parser.peek().kind === ',' && !visitor.wants(levels)) {
      parser.advance();
      parser.advance();
      outermost.first = ++outermost.index;
      count = Math.max(count, outermost.index);
      continue;
    }
    const firstOp = core.opCount;
    const isDesignated = parser.is('[') || parser.is('.') || (parser.is('name') && parser.peek().kind === ':');
    // Compilers only warn of elements that are too many. Clang, whose values we follow, then drops all the rest.
    if (isDesignated && !hasOverflowed) designation(parser, levels);
    hasOverflowed ||= outermost.index >= outermost.count;
    if (hasOverflowed) parser.skipItem();
    else element(parser, levels, visitor, count === 0 && !isDesignated);
    core.opCount = firstOp;
    count = Math.max(count, outermost.index + 1);
    moveOn(levels);
    if (!parser.accept(',')) break;
  }
  parser.expect('}', "',' or '}'");
  parser.leave();
  parser.liberties = liberties;
  return count;
}

function element(parser: Parser, levels: Level[], visitor: Visitor, isFirst: boolean): void {
  let type = currentPart(levels);
  if (parser.is('{')) {
    if (visitor.wants(levels)) visitor.visit(levels, type, undefined);
    else parser.skipGroup();
    return;
  }
  // Without braces, an element fills the first part that it can, so its type matters unless it is plainly a number.
  const isNumber = parser.is('number') || parser.is('character');
  const mayBeWhole =
    isFirst && levels[0].type.sort === Sort.Array && type.plain.sort === Sort.Integer && mayBeString(parser);
  const isNeeded = mayBeWhole || (!isNumber && isAggregate(parser, type)) || visitor.wants(levels);
  const value = isNeeded ? assignment(parser) : skipScalar(parser);
  if (mayBeWhole && fillsArray(parser, levels[0].type, value)) {
    levels[0].count = 0;
    visitor.visit([], levels[0].type, value);
    return;
  }
  while (isAggregate(parser, type) && !fills(parser, type, value)) {
    levels.push(levelOf(parser, type));
    if (levels[levels.length - 1].count === 0) refuseElision(parser, type);
    type = currentPart(levels);
  }
  const { sort, row, inner } = type.plain;
  if (sort === Sort.Sealed && (row === Builtin.VaList || inner?.isRecord)) refuseElision(parser, type);
  if (value !== undefined && visitor.wants(levels)) visitor.visit(levels, type, value);
}

function mayBeString({ token: { kind, text } }: Parser): boolean {
  return (
    kind === 'string' ||
    kind === '(' ||
    kind === '__extension__' ||
    kind === '_Generic' ||
    text === '__builtin_choose_expr'
  );
}

function refuseElision(parser: Parser, type: CType): never {
  throw new Failure(parser.previous.position, cProblems.unsupported(`leaving out the braces of '${spellType(type)}'`));
}

function skipScalar(parser: Parser): undefined {
  if (parser.is(',')) parser.unexpected('an expression');
  while (!parser.is(',') && !parser.is('}')) {
    const { token } = parser;
    if (ENDS_TOO_EARLY.has(token.kind)) parser.unexpected("',' or '}'");
    if (token.kind === 'name' && mayBeMacro(parser)) throw undeclaredName(parser.unit, token, 'constant');
    if (token.kind === '(' || token.kind === '[' || token.kind === '{') parser.skipGroup();
    else parser.advance();
  }
}

/** A macro may stand for any number of elements. The built-in headers declare no functions, so those are unknown too. */
function mayBeMacro(parser: Parser): boolean {
  const { token, previous } = parser;
  if (token.word?.binding !== undefined || previous.kind === '.' || previous.kind === '->') return false;
  if (/^__builtin_|^alignof$|^strlen$/.test(token.text)) return false;
  return !/[a-z]/.test(token.text) || parser.peek().kind === '(';
}

function fills(parser: Parser, type: CType, value: Value | undefined): boolean {
  if (value === undefined) return false;
  if (value.type.plain.sort === Sort.Unknown) throw value.type.cause;
  const { types } = parser.unit;
  if (type.isRecord) return types.withoutAtomic(value.type).plain === type.plain;
  return type.plain.sort === Sort.Array
    ? fillsArray(parser, type, value)
    : types.kindOf(value.type) === TypeKind.Vector;
}

function fillsArray({ unit: { core } }: Parser, array: CType, value: Value | undefined): boolean {
  const [element, unit] = [array.plain.inner?.plain, value?.type.plain.inner];
  if (value?.units === undefined || element?.sort !== Sort.Integer || unit === undefined) return false;
  return core.sizeBits(element.row) === core.sizeBits(unit.row);
}

function levelOf({ unit, token }: Parser, aggregate: CType): Level {
  const { core, types } = unit;
  const row = types.rowOf(aggregate, token.position);
  const type = aggregate.plain;
  const parts = unit.records.partsOf(type);
  let count = parts?.length ?? 0;
  if (type.sort === Sort.Array) {
    count = core.isFlexibleArray(row) ? Number.MAX_SAFE_INTEGER : Number(core.value(types.lengthOf(type)));
  } else if (type.inner !== undefined) {
    count = Number(core.value(core.typeExtra(type.row))) / (core.sizeBits(type.inner.row) / 8);
  }
  return { type, parts, count, first: 0, index: 0 };
}

function currentPart(levels: readonly Level[]): CType {
  const { type, parts, index } = levels[levels.length - 1];
  return parts?.[index].type ?? type.inner ?? type;
}

/** Goes to the part after the one that has been filled. One member fills a union. */
function moveOn(levels: Level[]): void {
  for (const level of levels) level.first = level.index;
  for (;;) {
    const level = levels[levels.length - 1];
    level.index = level.first = level.type.sort === Sort.Union ? level.count : level.index + 1;
    if (level.index < level.count || levels.length === 1) return;
    levels.pop();
  }
}

/** designation = ('[' constant-expression ('...' constant-expression)? ']' | '.' NAME)+ '='? | NAME ':' */
function designation(parser: Parser, levels: Level[]): void {
  levels.length = 1;
  if (parser.is('name')) {
    designateMember(parser, levels);
    parser.advance();
    return;
  }
  for (;;) {
    if (parser.accept('.')) designateMember(parser, levels);
    else designateElements(parser, levels[levels.length - 1]);
    if (!parser.is('[') && !parser.is('.')) break;
    levels.push(levelOf(parser, currentPart(levels)));
  }
  parser.accept('=');
}

function designateMember(parser: Parser, levels: Level[]): void {
  let member: Member | undefined = memberName(parser, levels[levels.length - 1].type);
  for (; member !== undefined; member = member.next) {
    Object.assign(levels[levels.length - 1], { first: member.index, index: member.index });
    if (member.next !== undefined) levels.push(levelOf(parser, member.type));
  }
}

function designateElements(parser: Parser, level: Level): void {
  const { position } = parser.advance();
  if (level.type.sort !== Sort.Array) throw new Failure(position, problems.notAnArray());
  const index = (): number => Number(parser.unit.core.value(constantExpression(parser).operand));
  level.first = index();
  level.index = parser.accept('...') ? index() : level.first;
  if (level.first < 0 || level.index < level.first || level.index >= level.count)
    throw new Failure(position, problems.indexOutOfBounds());
  parser.expect(']');
}
