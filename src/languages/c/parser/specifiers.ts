// Declaration specifiers: the part of a declaration that all its declarators share.

import { Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Kind } from '../tokens/kinds';
import type { Token } from '../tokens/token';
import type { Word } from '../tokens/words';
import { type Attribute, type CType, failedType, joined, NO_ATTRIBUTES, Qualifier } from '../types';
import type { Unit } from '../unit';
import { ARITHMETIC_WORDS, ArithmeticWords, arithmeticType, isArithmeticWord } from './arithmetic-types';
import { changesType, warnIgnored, withTypeAttributes, withTypeChanges } from './attribute-effects';
import { alignas, attributes, nextSyntax, startsAlignas, startsStandardAttribute } from './attributes';
import { declarator } from './declarators';
import { enumSpecifier } from './enums';
import { constantExpression, unevaluatedExpression } from './expressions';
import { undeclaredName } from './names';
import { acceptPacked, isPackedKeyword } from './packed-keyword';
import type { Parser } from './parser';
import { type QualifiedType, qualifierOf, withAtomic } from './qualifiers';
import { recordSpecifier } from './records';
import { isTargetDependentType, targetDependentType } from './target-types';

export interface Specifiers extends QualifiedType {
  isTypedef: boolean;
  isConstexpr: boolean;
  hasStorageClass: boolean;
  /** Whether the initialiser gives the type. */
  isInferred: boolean;
  /** Whether `signed` is written, here or in a typedef. */
  saysSigned: boolean;
  /** The attributes that apply to each thing declared. */
  attributes: readonly Attribute[];
  /** The record or enum whose body is here. */
  definition: CType | undefined;
  /** The tag of the definition. */
  tag: Token | undefined;
}

/** Qualifiers and storage classes. */
const LONE_WORDS = new Set<Kind>(['const', 'volatile', 'addressSpace', 'typedef', 'extern', 'inert', '__extension__']);
// biome-ignore format: a table
const TYPE_STARTS = new Set<Kind>([
  ...ARITHMETIC_WORDS, 'struct', 'union', 'enum', 'typeof', 'const', 'volatile', 'addressSpace', '_Atomic', '_BitInt',
  '_Alignas', '__attribute__', 'inert',
]);
const C_PLUS_PLUS_WORDS =
  /^(?:class|namespace|template|using|public|private|protected|virtual|friend|operator|typename|explicit|mutable|decltype)$/;

export function startsTypeName(parser: Parser, token: Token): boolean {
  const { kind, word } = token;
  const inCpp = parser.cpp?.startsTypeName(token);
  if (inCpp !== undefined) return inCpp;
  if (parser.inDirective || word === undefined) return false;
  if (kind !== 'name') return TYPE_STARTS.has(kind);
  if (word.binding !== undefined) return word.binding.kind === 'type';
  return isTargetDependentType(word) || token.known === 'typeof_unqual' || isPackedKeyword(token);
}

/** type-name = specifiers abstract-declarator */
export function qualifiedTypeName(parser: Parser): { type: CType; qualifiers: Qualifier } {
  parser.enter();
  const shared = specifiers(parser);
  const { type, attributes, qualifiers } = declarator(parser, shared, 'abstract');
  parser.leave();
  return { type: withTypeAttributes(parser.unit, type, joined(attributes, shared.attributes)), qualifiers };
}

export function typeName(parser: Parser): CType {
  return qualifiedTypeName(parser).type;
}

/** specifiers = (storage-class | qualifier | attributes | alignas | type-specifier)+ */
export function specifiers(parser: Parser, atFileScope: boolean = false): Specifiers {
  const { unit } = parser;
  const start = parser.token.position;
  const result: Specifiers = {
    type: unit.types.builtin(Builtin.Int),
    isTypedef: false,
    isConstexpr: false,
    hasStorageClass: false,
    isInferred: false,
    saysSigned: false,
    written: Qualifier.None,
    inherited: Qualifier.None,
    attributes: NO_ATTRIBUTES,
    definition: undefined,
    tag: undefined,
  };
  unit.conventions.pending = unit.conventions.lastFunction = undefined;
  let words: ArithmeticWords | undefined;
  let named: CType | undefined;
  let bitIntWidth: number | Failure | undefined;
  let atomicPosition = NONE;
  let saysAuto = false;
  let onType = NO_ATTRIBUTES;
  for (let isFirst = true; ; isFirst = false) {
    const { token } = parser;
    const { kind, word, position } = token;
    const hasType = named !== undefined || bitIntWidth !== undefined || words !== undefined;
    const isKeyword = word !== undefined && kind !== 'name';
    const isOrdinary = word === undefined ? kind !== '[' : !isKeyword && token.known === undefined;
    if (isOrdinary && hasType && !words?.isOnlyComplex) break;
    if (isOrdinary && !hasType && !saysAuto) {
      named = namedType(parser, result);
    } else if (isKeyword && isArithmeticWord(kind)) {
      if (named !== undefined && kind !== '_Complex') parser.unexpected('a name');
      result.saysSigned ||= kind === 'signed';
      if (words === undefined) words = new ArithmeticWords(word, position);
      else words.add(word, position);
      parser.advance();
    } else if (isKeyword && LONE_WORDS.has(kind)) {
      result.isTypedef ||= kind === 'typedef';
      result.isConstexpr ||= token.known === 'constexpr';
      saysAuto ||= token.known === 'auto';
      result.hasStorageClass ||= kind === 'extern' || token.known === 'static';
      if (kind === 'inert' && word.startsWithUnderscore) unit.conventions.meet(token.text);
      result.written |= qualifierOf(parser.advance());
    } else if (kind === 'name' && acceptPacked(parser)) {
      result.written |= Qualifier.Packed;
    } else if (kind === '_Atomic' && parser.peek().kind !== '(') {
      atomicPosition = parser.advance().position;
      result.written |= Qualifier.Atomic;
    } else if (startsStandardAttribute(parser) && !(atFileScope ? isUntouched(result, hasType) : isFirst)) {
      onType = joined(onType, attributes(parser, 'standard'));
    } else if (nextSyntax(parser) !== undefined) {
      // GCC applies the later groups first, and to the others the order means nothing.
      result.attributes = joined(attributes(parser, nextSyntax(parser)), result.attributes);
    } else if (startsAlignas(parser)) {
      result.attributes = [...result.attributes, alignas(parser)];
    } else if (kind === '_BitInt' && named === undefined && bitIntWidth === undefined) {
      bitIntWidth = widthOfBitInt(parser);
    } else if (kind === 'name' && isNewStorageClass(parser)) {
      result.isConstexpr ||= token.known === 'constexpr';
      parser.advance();
    } else if (hasType && !(named === undefined && words?.isOnlyComplex && token.text.startsWith('_Float'))) {
      break;
    } else if (parser.accept('__auto_type') || (saysAuto && infersFromAuto(parser))) {
      result.isInferred = true;
      named = failedType(
        new Failure(position, cProblems.invalid('only a plain initialised variable can infer its type')),
      );
      named.label = 'auto';
    } else {
      named = namedType(parser, result);
    }
    if ((words?.count ?? 0) > 8 || result.attributes.length + onType.length > 1000) {
      throw new Failure(position, cProblems.invalid('this declaration has too many specifiers'));
    }
  }

  let type = bitIntWidth === undefined ? named : bitInt(parser, bitIntWidth, words?.all ?? [], start);
  if (words !== undefined && bitIntWidth === undefined) type = arithmeticType(parser, words, named);
  if (type !== undefined) result.type = type;
  if (result.attributes.length > 0 && !unit.isGcc) applyVectorAttributes(unit, result);
  if (atomicPosition !== NONE) result.type = withAtomic(unit, result.type, atomicPosition);
  if (onType.length > 0) applyTypeAttributes(unit, result, onType);
  result.definition?.addDoubt(parser.doubt);
  if (result.type !== named) unit.noteDoubt(named?.doubt);
  return result;
}

/** Only at file scope may `[[...]]` follow other attributes and still belong to the declaration. */
function isUntouched({ isTypedef, written }: Specifiers, hasType: boolean): boolean {
  return !hasType && !isTypedef && written === Qualifier.None;
}

/** Clang makes a vector of the base type, and then goes on to the declarator. */
function applyVectorAttributes(unit: Unit, result: Specifiers): void {
  if (!result.attributes.some(isVector)) return;
  result.type = withTypeChanges(unit, result.type, result.attributes.filter(isVector));
  result.attributes = result.attributes.filter((attribute) => !isVector(attribute));
  result.inherited = Qualifier.None;
}

/** For those in brackets that follow a specifier, and so belong to the type. */
function applyTypeAttributes(unit: Unit, result: Specifiers, onType: readonly Attribute[]): void {
  if (result.definition !== undefined)
    warnIgnored(unit, onType, 'for the type itself, in this syntax after the closing brace');
  const isIgnored = (attribute: Attribute): boolean => !unit.isGcc && isVector(attribute);
  for (const { name, position } of onType.filter(isIgnored))
    unit.reporter.warn(position, cProblems.ignoredAttribute(name, 'in this position', 'use __attribute__((...))'));
  result.type = withTypeAttributes(
    unit,
    result.type,
    onType.filter((attribute) => !isIgnored(attribute)),
  );
}

/** These are taken before C23 too, where they cannot be the declared name. */
function isNewStorageClass(parser: Parser): boolean {
  const { known, word } = parser.token;
  if ((known !== 'constexpr' && known !== 'thread_local') || word?.binding !== undefined) return false;
  return !/^[;,[=:()]$/.test(parser.peek().kind) || (parser.unit.dialect.isC23 && parser.peek().kind === '(');
}

function infersFromAuto(parser: Parser): boolean {
  return parser.unit.dialect.isC23 && parser.is('name') && parser.peek().kind === '=';
}

function isVector(attribute: Attribute): boolean {
  return changesType(attribute) && attribute.name !== 'mode';
}

/** named-type = record | enum | typeof | '_Atomic' '(' type-name ')' | NAME */
function namedType(parser: Parser, result: Specifiers): CType {
  const inCpp = parser.cpp?.namedType(result);
  if (inCpp !== undefined) return inCpp;
  const { token } = parser;
  const { kind, word } = token;
  if (kind === 'name' && word?.binding?.kind === 'type') {
    const { type } = word.binding;
    parser.advance();
    result.inherited = type.qualifiers;
    result.saysSigned = type.saysSigned;
    return type;
  }
  if (kind === 'struct' || kind === 'union') return recordSpecifier(parser, result);
  if (kind === 'enum') return enumSpecifier(parser, result);
  const isTypeof = kind === 'typeof' || (token.known === 'typeof_unqual' && word?.binding === undefined);
  return isTypeof || kind === '_Atomic' ? typeInParentheses(parser, result) : undeclaredType(parser);
}

function typeInParentheses(parser: Parser, result: Specifiers): CType {
  const { types } = parser.unit;
  const { kind, text, position } = parser.advance();
  parser.expect('(');
  const type = parser.inside(')', () => {
    const isType = kind === '_Atomic' || startsTypeName(parser, parser.token);
    const value = isType ? qualifiedTypeName(parser) : unevaluatedExpression(parser);
    result.inherited = value.qualifiers ?? Qualifier.None;
    return value.type;
  });
  if (type instanceof Failure) return failedType(type);
  if (kind === '_Atomic') result.inherited = Qualifier.Atomic;
  if (text.includes('unqual')) result.inherited = Qualifier.None;
  return kind === '_Atomic' ? types.atomic(type, position) : types.repeated(type);
}

/** The compiler may know it all the same. */
function undeclaredType(parser: Parser): CType {
  const { unit } = parser;
  const { kind, word, text, position } = parser.token;
  if (kind === '~') parser.refuseCPlusPlus('a destructor');
  if (kind !== 'name' || word === undefined) parser.unexpected('a type');
  const name = parser.take();
  if (isTargetDependentType(word)) return targetDependentType(unit, name);
  if (C_PLUS_PLUS_WORDS.test(text)) parser.refuseCPlusPlus(`'${text}'`, position);
  if (parser.is('<')) parser.refuseCPlusPlus('a template', position);
  if (parser.is('(') && word.tag?.isDefined && word.tag.row === NONE && parser.peek().kind !== '*')
    parser.refuseCPlusPlus('a constructor', position);
  // With an include missing, that file more likely has a typedef of this name.
  if (word.binding === undefined && word.tag !== undefined && !unit.reporter.lacksInclude)
    unit.reporter.signOfCpp ??= position;
  const failure =
    word.binding === undefined ? undeclaredName(unit, name, 'type') : new Failure(position, problems.notAType(text));
  parser.undeclared ??= { name: text, failure };
  return Object.assign(failedType(failure), { label: text });
}

/** '_BitInt' '(' constant-expression ')' */
function widthOfBitInt(parser: Parser): number | Failure {
  parser.advance();
  parser.expect('(');
  return parser.inside(')', () => constantExpression(parser).operand);
}

function bitInt({ unit }: Parser, width: number | Failure, words: readonly Word[], position: number): CType {
  if (width instanceof Failure) return failedType(width);
  if (words.some(({ kind }) => kind !== 'signed' && kind !== 'unsigned')) {
    return failedType(new Failure(position, cProblems.unsupported('_Complex or a size with _BitInt')));
  }
  if (unit.target.compiler === 'msvc') return failedType(new Failure(position, cProblems.notOnTarget('_BitInt')));
  if (unit.target.abi.lacks.includes('bitInt')) unit.tellDoubt(position, cProblems.borrowedBitInt());
  const isUnsigned = words[0]?.kind === 'unsigned';
  const spelling = `${isUnsigned ? 'unsigned ' : ''}_BitInt(${unit.core.value(width)})`;
  return unit.types.sealed(
    TypeKind.BitInt,
    unit.types.builtin(Builtin.Int + Number(isUnsigned)),
    width,
    spelling,
    position,
  );
}
