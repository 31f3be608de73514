// Enums, and the types that their constants have during and after the definition.

import { AnnotationKind, Builtin, NONE, OpCode, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { weightier } from '../doubt';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import type { Token } from '../tokens/token';
import { type Binding, type CType, Sort } from '../types';
import type { Unit } from '../unit';
import { tagAnnotations, warnIgnored, withTypeChanges } from './attribute-effects';
import { attributes } from './attributes';
import { constantExpression } from './expressions';
import type { Parser } from './parser';
import { type Specifiers, specifiers, startsTypeName } from './specifiers';
import { defineTag, referToTag, tagHead, trailingAttributes } from './tags';
import { fitsIn, integerOf } from './values';

export type Constant = Extract<Binding, { kind: 'constant' }>;

/** enum = head (':' specifiers)? ('{' list(enumerator) '}' gnu-attributes*)? */
export function enumSpecifier(parser: Parser, shared: Specifiers): CType {
  const { unit } = parser;
  const head = tagHead(parser);
  const fixed = underlyingType(parser);
  if (!parser.is('{')) {
    const type = referToTag(parser, head);
    const isComplete =
      type.sort === Sort.Enum && type.row === NONE && !type.isDefined && (fixed !== undefined || unit.isMicrosoft);
    if (isComplete) completeEnum(unit, type, NONE, fixed);
    return type;
  }

  const type = defineTag(parser, head, shared);
  enumBody(parser, type, fixed);
  unit.sourceMap?.addSpecifier(type, head.position, parser.previous.end);
  return type;
}

/** Returns the constants. */
export function enumBody(parser: Parser, type: CType, fixed: CType | undefined): Constant[] {
  const { unit } = parser;
  const { lastLoss } = unit.reporter;
  const constants: Constant[] = [];
  const names: number[] = [];
  const { gccOptions, doubt: pragmaDoubt } = parser.preprocessor.pragmas;
  const { shortEnums } = gccOptions.current;
  const outerDoubt = unit.doubt;
  unit.anchors.add(parser.advance(), type);
  do {
    if (parser.is('}') && (constants.length > 0 || unit.isCpp)) break;
    names.push(parser.token.spelling);
    constants.push(enumerator(parser, type, fixed, constants.at(-1)));
  } while (parser.accept(','));
  if (unit.reporter.lastLoss !== lastLoss) type.failure ??= unit.reporter.lastLoss;
  unit.defined.push(type);
  parser.expect('}', "',' or '}'");
  trailingAttributes(parser, type);
  if (unit.isGcc) dropPackedAfterAligned(unit, type);

  const first = constants.reduceRight((next, { operand, failure }, index) => {
    if (failure !== undefined) return next;
    const row = unit.core.addEnumerator(operand, names[index]);
    unit.core.setEnumeratorNext(row, next);
    return row;
  }, NONE);
  completeEnum(unit, type, first, fixed, shortEnums);
  const modes = type.attributes.filter(({ name }) => name === 'mode');
  const int = unit.types.builtin(Builtin.Int);
  const isInt = ({ operand }: Constant): boolean => fixed === undefined && fitsIn(unit, operand, Builtin.Int);
  // Clang applies a mode before it has looked at the values, so the type is signed and need not hold them.
  if (modes.length > 0 && type.failure === undefined)
    completeEnum(unit, type, first, withTypeChanges(unit, unit.isGcc ? type : (fixed ?? int), modes));
  if (type.failure === undefined && fixed === undefined && unit.core.sizeBits(type.row) > 64 && modes.length === 0) {
    type.failure = new Failure(type.position, cProblems.invalid('no integer type holds all the values of this enum'));
  }
  const fitsMode = ({ operand }: Constant): boolean => fitsIn(unit, operand, integerOf(unit, type));
  const mustFit = modes.length > 0 && (unit.isGcc || unit.isMicrosoft || !constants.every(isInt));
  if (type.failure === undefined && mustFit && !constants.every(fitsMode)) {
    type.failure = new Failure(type.position, cProblems.invalid("this enum's mode is too small for its values"));
    for (const constant of constants) constant.failure ??= type.failure;
  }
  // GCC 12 decides for each constant. Clang follows C23, where one that is too large changes them all.
  const mayBeInt = unit.isGcc || constants.every(isInt);
  for (const constant of constants) {
    constant.type = mayBeInt && isInt(constant) ? int : type;
    if (unit.reporter.lastLoss !== lastLoss) constant.failure ??= type.failure;
  }
  type.addDoubt(weightier(unit.doubt, pragmaDoubt));
  if (fixed === undefined && modes.length === 0) type.addDoubt(unit.targetDoubts.ofEnum(type, first));
  unit.doubt = outerDoubt;
  return constants;
}

/** On an enum GCC holds the two to conflict, and keeps the first. */
function dropPackedAfterAligned(unit: Unit, type: CType): void {
  const [first, ...rest] = type.attributes.filter(({ name }) => name === 'aligned' || name === 'packed');
  if (first?.name !== 'aligned') return;
  warnIgnored(unit, rest, "after 'aligned' on an enum", ['aligned']);
  type.attributes = type.attributes.filter(({ name }) => name !== 'packed');
}

/** In a record, `enum e : 3` is a bit-field. */
function underlyingType(parser: Parser): CType | undefined {
  if (!parser.is(':')) return undefined;
  const next = parser.peek().copy();
  if (!startsTypeName(parser, next) && (next.kind !== 'name' || next.word?.binding !== undefined)) return undefined;
  parser.advance();
  parser.enter();
  const { type } = specifiers(parser);
  parser.leave();
  if (type.cause !== undefined || type.plain.sort === Sort.Integer) return type;
  throw new Failure(next.position, cProblems.invalid("an enum's underlying type must be an integer type"));
}

export function completeEnum(
  unit: Unit,
  type: CType,
  first: number,
  fixed: CType | undefined,
  shortEnums?: boolean,
): void {
  type.failure ??= fixed?.cause;
  type.addDoubt(fixed?.doubt);
  let annotations = tagAnnotations(unit, type);
  if (shortEnums !== undefined)
    annotations = unit.types.annotate(AnnotationKind.ShortEnums, Number(shortEnums), type.position, annotations);
  unit.types.complete(type, TypeKind.Enum, first, fixed?.plain.row ?? NONE, annotations);
}

/** enumerator = NAME attributes ('=' constant-expression)? */
function enumerator(parser: Parser, owner: CType, fixed: CType | undefined, previous: Constant | undefined): Constant {
  const { unit, braces, groups } = parser;
  const { depth } = unit;
  const name = parser.expect('name', 'the name of a constant').copy();
  attributes(parser);
  const constant: Constant = {
    kind: 'constant',
    type: unit.types.builtin(Builtin.Int),
    operand: 0,
    failure: undefined,
    isPredeclared: false,
    doubt: undefined,
  };
  try {
    const written = parser.accept('=') ? constantExpression(parser) : undefined;
    if (!parser.is(',') && !parser.is('}')) parser.unexpected("',' or '}'");
    constant.operand = written?.operand ?? (previous === undefined ? 0 : successor(unit, previous, name.position));
    constant.type = (written ?? previous ?? constant).type;
    settleType(unit, constant, fixed, written === undefined, name.position);
    checkIsNew(unit, name);
    constant.doubt = unit.doubt;
    if (unit.shows(name.position)) {
      unit.constants.push({
        label: unit.scopes.labelOf(name.word ?? unit.words.of(name.spelling)),
        operand: constant.operand,
        position: name.position,
        owner,
        doubt: unit.doubt,
      });
    }
  } catch (error) {
    constant.failure = asFailure(error);
    // C++ has many constants that we cannot work out, and a fixed type does not hang on them.
    if (fixed === undefined || !unit.isCpp) owner.failure ??= constant.failure;
    else unit.reporter.warn(name.position, cProblems.constantLeftOut(name.text, constant.failure.problem.message));
    unit.depth = depth;
    const atEnd = (): boolean =>
      parser.braces <= braces && (parser.is('}') || parser.is(';') || (parser.is(',') && parser.groups <= groups));
    if (unit.isCpp) parser.skipItem(braces, groups);
    while (!parser.is('end') && !atEnd()) parser.advance();
    parser.groups = groups;
  }
  unit.scopes.bind(name.word, constant);
  return constant;
}

function successor(unit: Unit, { operand, failure }: Constant, position: number): number {
  if (failure !== undefined) throw failure;
  const firstOp = unit.core.opCount;
  unit.core.addOp(OpCode.Constant, operand, position);
  unit.core.addOp(OpCode.Small, 1, position);
  unit.core.addOp(OpCode.Add, NONE, position);
  return unit.evaluateFrom(firstOp, position);
}

/** Until the enum is complete, a constant is an `int` if it fits one, and otherwise keeps its own type. */
function settleType(
  unit: Unit,
  constant: Constant,
  fixed: CType | undefined,
  isImplicit: boolean,
  position: number,
): void {
  const { core, types } = unit;
  if (fixed?.cause !== undefined) throw fixed.cause;
  const wanted = fixed ?? types.builtin(Builtin.Int);
  // In C++ it keeps its own type in any case.
  const keepsType = unit.isCpp && fixed === undefined && !unit.isMicrosoft;
  if (keepsType && fitsIn(unit, constant.operand, integerOf(unit, constant.type))) return;
  if (fitsIn(unit, constant.operand, wanted.plain.row)) {
    constant.type = wanted;
  } else if (fixed === undefined ? unit.isMicrosoft : !unit.isGcc && !isImplicit) {
    const firstOp = core.opCount;
    core.addOp(OpCode.Constant, constant.operand, position);
    core.addOp(OpCode.Cast, wanted.plain.row, position);
    Object.assign(constant, { operand: unit.evaluateFrom(firstOp, position), type: wanted });
  } else if (fixed !== undefined || !fitsIn(unit, constant.operand, integerOf(unit, constant.type))) {
    // Where adding one overflows, Clang goes on in a wider type.
    const wider = unit.isSigned(integerOf(unit, constant.type)) ? Builtin.LongLong : Builtin.UnsignedLongLong;
    if (fixed !== undefined || (unit.isGcc && !unit.isCpp) || !fitsIn(unit, constant.operand, wider)) {
      throw new Failure(position, cProblems.invalid("this value does not fit the enum's type"));
    }
    constant.type = types.builtin(wider);
  }
}

function checkIsNew({ scopes }: Unit, name: Token): void {
  const binding = scopes.ownBinding(name.word);
  if (binding === undefined || (binding.kind !== 'variable' && binding.isPredeclared)) return;
  throw new Failure(name.position, problems.duplicateName(name.text));
}
