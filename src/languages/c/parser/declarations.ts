// Declarations. Typedefs and tags are what we want; a variable is kept only for expressions, and everything else is
// passed over.

import { problems } from '../../../base/diagnostics/catalog';
import { Weight } from '../doubt';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import type { Token } from '../tokens/token';
import { type Attribute, type CType, failedType, joined, Qualifier, Sort } from '../types';
import { startsStaticAssertion, staticAssertion } from './assertions';
import {
  changesType,
  screen,
  typeAlignments,
  warnIfRealigned,
  warnIgnored,
  withTypeChanges,
} from './attribute-effects';
import { attributes } from './attributes';
import { functionBody } from './bodies';
import { declarator } from './declarators';
import { checkNameAfterBody, noteTag, warnOfSuspectTags } from './lost-attributes';
import { warnOfUndeclaredTarget } from './names';
import { attributesOrPacked } from './packed-keyword';
import type { Parser } from './parser';
import { qualifyTypedef, withBase } from './qualifiers';
import { recover } from './recovery';
import { type Specifiers, specifiers } from './specifiers';
import { STORAGE_ORDER, takesStorageOrder, withStorageOrder } from './storage-order';
import { variable } from './variables';

const ONLY_ALIGNED = ['aligned'];
const ALIGNED_OR_ORDERED = ['aligned', STORAGE_ORDER];

/** translation-unit = (declaration | 'extern' '"C"' '{' translation-unit '}')* */
export function translationUnit(parser: Parser): void {
  const { unit } = parser;
  const openBlocks: number[] = [];
  /** Where the `extern "C"` of the next declaration starts. */
  let linkage: number | undefined;
  while (!parser.is('end')) {
    const { kind, position, doubt } = parser.token;
    const firstDefined = unit.defined.length;
    const before = parser.previous.end;
    const start = linkage ?? position;
    linkage = undefined;
    parser.undeclared = unit.doubt = undefined;
    if (doubt?.weight === Weight.Gap) parser.token.doubt = undefined;
    parser.braces = parser.groups = unit.depth = unit.core.opCount = 0;
    if (kind === 'extern' && parser.peek().kind === 'string') {
      parser.advance();
      if (parser.token.text !== '"C"') parser.refuseCPlusPlus(`extern ${parser.token.text.slice(0, 20)}`);
      parser.advance();
      if (parser.is('{')) openBlocks.push(parser.advance().position);
      else linkage = position;
    } else if (kind === '}' && openBlocks.pop() !== undefined) {
      parser.advance();
    } else {
      try {
        declaration(parser);
        unit.sourceMap?.addDeclaration(before, start, parser.previous);
      } catch (error) {
        recover(parser, asFailure(error), { kind, position }, firstDefined);
      }
    }
  }
  warnOfSuspectTags(parser);
  unit.locals.declare();
  for (const position of openBlocks.slice(-1))
    unit.reporter.report(new Failure(position, cProblems.invalid("this '{' is not closed")));
}

/** declaration = ';' | static-assertion | asm ';' | specifiers (list(init-declarator) ';' | declarator body) */
export function declaration(parser: Parser): void {
  const { unit } = parser;
  while (parser.accept('__extension__'));
  if (parser.accept(';') || skipAsm(parser)) return;
  if (startsStaticAssertion(parser)) {
    staticAssertion(parser);
    return;
  }
  const shared = specifiers(parser, true);
  if (parser.undeclared !== undefined && !shared.isTypedef && (parser.is('(') || parser.is(';')))
    throw parser.undeclared.failure;
  if (parser.accept(';')) {
    warnIgnored(unit, shared.attributes, 'in this position');
    noteTag(parser, shared, []);
    return;
  }
  const typedefs: CType[] = [];
  const sharedDoubt = unit.doubt;
  const names: Token[] = [];
  do {
    unit.doubt = sharedDoubt;
    const leading = attributes(parser);
    const base = names.length === 0 ? shared.type : unit.types.repeated(shared.type);
    const declared = declarator(parser, withBase(shared, base), 'named');
    const { name = parser.token.copy(), type, qualifiers } = declared;
    names.push(name);
    skipAsm(parser);
    const all = joined(joined(declared.attributes, attributesOrPacked(parser)), joined(leading, shared.attributes));
    const ends = type.sort === Sort.Function || parser.is(',') || parser.is(';') || parser.is('=');
    // After an undeclared word, what looked like the name may be the real type, which must keep its meaning.
    const earlier = name.word?.binding;
    if (parser.undeclared !== undefined && earlier?.kind === 'type' && !(ends && earlier.isPredeclared))
      throw parser.undeclared.failure;
    if (shared.isTypedef) {
      const named = typedef(parser, shared, name, type, qualifiers, all);
      // In Clang the new type that an attribute makes has no qualifiers.
      qualifyTypedef(named, !unit.isGcc && all.some(changesType) ? Qualifier.None : qualifiers);
      typedefs.push(named);
      continue;
    }
    if (shared.definition !== undefined) warnIgnored(unit, all, 'on a variable', ONLY_ALIGNED);
    checkNameAfterBody(parser, shared, name, 'a variable');
    if (!ends) parser.unexpected("',' or ';'");
    variable(parser, shared, name, withTypeChanges(unit, type, all), qualifiers, all);
    if (type.sort === Sort.Function && !parser.is(',') && !parser.is(';')) {
      skipFunction(parser, name, type);
      return;
    }
  } while (parser.accept(','));
  const end = parser.expect(';', "',' or ';'");
  noteTag(parser, shared, names);
  if (typedefs.length === 0 && shared.definition?.isRecord && !shared.definition.isNamed)
    unit.unnamed.push(shared.definition);
  for (let index = 0; index < typedefs.length; index++)
    if (typedefs[index] !== shared.definition) unit.anchors.add(end, typedefs[index]);
}

/** asm = 'asm' qualifier* '(' token* ')' */
function skipAsm(parser: Parser): boolean {
  if (!parser.accept('asm')) return false;
  while (parser.accept('volatile') || parser.accept('inert'));
  if (!parser.is('(') && !parser.is('{')) parser.unexpected("'('");
  parser.skipGroup();
  return true;
}

/** What follows a function's declarator: undefined macros, the parameters of an old-style definition, or a body. */
function skipFunction(parser: Parser, name: Token, type: CType): void {
  const isOldStyle =
    parser.token.word?.binding?.kind === 'type' || (parser.token.word !== undefined && !parser.is('name'));
  while (!parser.is('{')) {
    if (!isOldStyle && parser.accept(';')) return;
    const definesType =
      parser.is('typedef') || (!isOldStyle && (parser.is('struct') || parser.is('union') || parser.is('enum')));
    if (definesType || parser.is('end') || parser.is('}') || parser.is('other') || parser.is('::'))
      parser.unexpected("';' or a body");
    parser.advance();
  }
  if (parser.previous.kind !== ';' && isOldStyle) parser.unexpected("';' before this declaration");
  parser.preprocessor.pragmas.gccOptions.noteFunctionBody();
  functionBody(parser, name, type);
}

export function typedef(
  parser: Parser,
  shared: Specifiers,
  name: Token,
  declared: CType,
  qualifiers: Qualifier,
  all: readonly Attribute[],
): CType {
  const { unit } = parser;
  const alignas = all.length === 0 ? undefined : all.find(({ syntax }) => syntax === 'alignas');
  const failure =
    alignas === undefined
      ? screen(unit, all)
      : new Failure(alignas.position, cProblems.invalid('a typedef cannot have _Alignas'));
  const changed = failure === undefined ? withTypeChanges(unit, declared, all) : failedType(failure);
  const isOnlyName = changed === shared.definition && !changed.isNamed && !parser.is(',');
  const inner = withStorageOrder(unit, changed, all, isOnlyName);
  const aligns = typeAlignments(unit, all);
  if (qualifiers & Qualifier.Packed && aligns.length === 0) aligns.push(1);
  warnIgnored(unit, all, 'on a typedef', takesStorageOrder(unit, inner) ? ALIGNED_OR_ORDERED : ONLY_ALIGNED);
  warnIfRealigned(unit, all);
  warnOfUndeclaredTarget(unit, inner);

  const earlier = unit.scopes.ownBinding(name.word);
  // An unnamed record takes the name as its own.
  const adopts = inner === shared.definition && !inner.isNamed && aligns.length === 0;
  const label = name.word && unit.scopes.labelOf(name.word);
  const type = adopts ? inner : unit.types.alias(inner, label, aligns, name.position);
  if (
    earlier?.kind === 'type' &&
    !earlier.isPredeclared &&
    earlier.type.cause === undefined &&
    type.cause === undefined
  ) {
    if (!areAlike(parser, earlier.type.plain, type.plain)) {
      type.failure = new Failure(name.position, problems.duplicateName(name.text), {
        position: earlier.type.position,
        message: 'it is another type here',
      });
      unit.reporter.report(type.failure);
    } else if (aligns.length === 0) {
      return earlier.type;
    }
    unit.superseded.add(earlier.type);
  }
  type.addDoubt(parser.doubt);
  if (adopts) {
    type.label = label;
    type.position = name.position;
    // This one concerns the name, and not the record's layout.
    const unavailable = all.find((attribute) => attribute.name === 'unavailable');
    if (unavailable !== undefined) type.attributes = [...type.attributes, unavailable];
  } else {
    type.attributes = all;
    unit.defined.push(type);
  }
  if (shared.saysSigned) type.noteSaysSigned();
  unit.scopes.bind(name.word, type);
  return type;
}

/** Whether a typedef may be repeated. A clash that cannot change a layout is left to the compiler. */
function areAlike({ unit: { core } }: Parser, first: CType, second: CType): boolean {
  if (first === second) return true;
  if (first.sort !== second.sort || first.isRecord || first.sort === Sort.Enum) return false;
  const hasNoSize = first.sort === Sort.Pointer || first.sort === Sort.Function;
  return (
    hasNoSize ||
    (core.sizeBits(first.row) === core.sizeBits(second.row) && core.alignBits(first.row) === core.alignBits(second.row))
  );
}
