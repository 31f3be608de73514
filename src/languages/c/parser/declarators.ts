// Declarators. C writes them inside out, so each is read as a list of steps, which are then applied
// to the base type.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { MAX_NESTING } from '../../../base/limits';
import type { Failure } from '../reporter';
import type { Indirection } from '../superset';
import type { Token } from '../tokens/token';
import { TokenRun } from '../tokens/token-list';
import { type Attribute, type CType, joined, NO_ATTRIBUTES, Qualifier } from '../types';
import type { Unit } from '../unit';
import { changesType, withTypeAttributes, withTypeChanges } from './attribute-effects';
import { attributes, nextSyntax, startsStandardAttribute } from './attributes';
import { constantExpression } from './expressions';
import { acceptPacked } from './packed-keyword';
import type { Parser } from './parser';
import {
  gccBase,
  type QualifiedType,
  qualifierOf,
  spellQualifiers,
  withInnerAttributes,
  withPointerWidth,
} from './qualifiers';
import { startsTypeName } from './specifiers';

export interface Declarator {
  name: Token | undefined;
  type: CType;
  /** The attributes that apply to the thing declared. */
  attributes: readonly Attribute[];
  /** The qualifiers of the thing itself, or of its elements. */
  qualifiers: Qualifier;
}

type Step =
  | { kind: 'pointer'; position: number; qualifiers: Qualifier; indirection: Indirection | undefined }
  | { kind: 'array'; position: number; length: number | Failure }
  | { kind: 'function'; position: number; parameters: TokenRun }
  | { kind: 'atomic'; position: number }
  | { kind: 'width'; keyword: Token }
  | { kind: 'attributes'; attributes: readonly Attribute[] };

/** A parameter may have a name or not. */
type Form = 'named' | 'abstract' | 'parameter';

const STARTS_NESTED = new Set(['*', '(', '[', '^', 'inert', '__attribute__']);

export function declarator(parser: Parser, base: QualifiedType, form: Form): Declarator {
  const result: Declarator = {
    name: undefined,
    type: base.type,
    attributes: NO_ATTRIBUTES,
    qualifiers: base.written | base.inherited,
  };
  const { position } = parser.token;
  const { conventions } = parser.unit;
  const shared = conventions.pending;
  conventions.lastFunction = undefined;
  const list = steps(parser, result, form);
  if (list.length > 0 || base.inherited !== Qualifier.None) applySteps(parser.unit, base, list, result, position);
  else parser.unit.noteDoubt(base.type.doubt);
  conventions.pending = shared;
  return result;
}

function applySteps(
  unit: Unit,
  base: QualifiedType,
  list: readonly Step[],
  result: Declarator,
  position: number,
): void {
  const { types } = unit;
  if (base.type.doubt !== undefined && !list.some(({ kind }) => kind === 'pointer')) unit.noteDoubt(base.type.doubt);
  if (unit.isGcc && base.inherited !== Qualifier.None && !unit.isCpp) {
    const startsArray = list.find(({ kind }) => kind !== 'attributes')?.kind === 'array';
    result.type = gccBase(unit, base, startsArray, position);
  }
  let { written } = base;
  for (let index = 0; index < list.length; index++) {
    const step = list[index];
    const { type } = result;
    if (step.kind === 'pointer') {
      const spelling = spellQualifiers(written);
      result.type =
        step.indirection?.(type, result.qualifiers, spelling) ??
        types.pointerTo(type, result.qualifiers, step.position, spelling);
      result.qualifiers = written = step.qualifiers;
    } else if (step.kind === 'array') {
      result.type = types.arrayOf(type, step.length, step.position);
    } else if (step.kind === 'function') {
      result.type = types.functionReturning(type, step.parameters, step.position);
      unit.conventions.addFunction(result.type);
      // GCC drops those of the result.
      if (!unit.isGcc || unit.isCpp) result.type.innerQualifiers = result.qualifiers;
      result.qualifiers = Qualifier.None;
    } else if (step.kind === 'atomic') {
      result.type = types.atomic(type, step.position);
    } else if (step.kind === 'width') {
      result.type = withPointerWidth(unit, type, step.keyword);
    } else if (unit.isGcc) {
      result.type = withInnerAttributes(unit, base, type, step.attributes);
    } else {
      applyClangAttributes(unit, step.attributes, result);
    }
  }
}

/** Clang moves a GNU attribute on to the declaration, unless it makes a new type. */
function applyClangAttributes(unit: Unit, attributes: readonly Attribute[], result: Declarator): void {
  if (attributes.every(moves)) {
    result.attributes = joined(result.attributes, attributes);
    return;
  }
  const { type } = result;
  result.type = withTypeChanges(unit, type, attributes.filter(staysOnType));
  if (result.type !== type) result.qualifiers = Qualifier.None;
  const onType = attributes.filter((attribute) => !moves(attribute) && !staysOnType(attribute));
  result.type = withTypeAttributes(unit, result.type, onType);
  result.attributes = joined(result.attributes, attributes.filter(moves));
}

function staysOnType(attribute: Attribute): boolean {
  return changesType(attribute) && attribute.name !== 'mode';
}

function moves(attribute: Attribute): boolean {
  return attribute.syntax !== 'standard' && !staysOnType(attribute);
}

/** declarator = ('*' qualifier*)* (NAME | '(' declarator ')')? suffix* */
function steps(parser: Parser, result: Declarator, form: Form): Step[] {
  const list: Step[] = [];
  qualifierList(parser, list);
  for (;;) {
    const { position } = parser.token;
    const indirection = parser.cpp?.indirection();
    if (indirection === undefined && !parser.accept('*') && !parser.accept('^')) break;
    const pointer: Step = { kind: 'pointer', position, qualifiers: Qualifier.None, indirection };
    addStep(parser, list, pointer);
    pointer.qualifiers = qualifierList(parser, list);
  }
  let inner: Step[] | undefined;
  if (parser.is('&') || parser.is('&&')) {
    if (form === 'named') parser.refuseCPlusPlus('a reference');
  } else if (form !== 'abstract' && parser.is('name')) {
    result.name = parser.take();
    result.attributes = attributes(parser, 'standard');
  } else if (parser.is('(') && (form === 'named' || startsNested(parser, form))) {
    parser.enter();
    parser.advance();
    inner = steps(parser, result, form);
    parser.expect(')');
    parser.leave();
  } else if (form === 'named') {
    parser.unexpected('a name');
  }
  const firstSuffix = list.length;
  while (parser.is('(') || parser.is('[')) addStep(parser, list, suffix(parser, form));
  if (list.length > firstSuffix + 1) list.push(...reversedSuffixes(list.splice(firstSuffix)));
  if (inner !== undefined) for (let index = 0; index < inner.length; index++) addStep(parser, list, inner[index]);
  return list;
}

/** Whether a parenthesis groups a declarator, and does not start a function's parameters. */
function startsNested(parser: Parser, form: Form): boolean {
  if (parser.cpp?.groupsIndirection()) return true;
  const next = parser.peek();
  return (
    STARTS_NESTED.has(next.kind) || (form === 'parameter' && next.kind === 'name' && !startsTypeName(parser, next))
  );
}

/** The last suffix applies first, but attributes stay after the suffix that they follow. */
function reversedSuffixes(suffixes: readonly Step[]): Step[] {
  const reversed: Step[] = [];
  for (const step of suffixes) reversed.splice(Number(step.kind === 'attributes'), 0, step);
  return reversed;
}

function addStep(parser: Parser, list: Step[], step: Step): void {
  if (list.push(step) > MAX_NESTING) parser.unit.reporter.stop(parser.previous.position, problems.tooDeep());
}

/** suffix = '[' constant-expression? ']' | '(' token* ')' | standard-attributes */
function suffix(parser: Parser, form: Form): Step {
  const { position } = parser.token;
  if (startsStandardAttribute(parser)) return { kind: 'attributes', attributes: attributes(parser, 'standard') };
  if (parser.accept('[')) return { kind: 'array', position, length: arrayLength(parser, form) };
  if (parser.cpp !== undefined) return { kind: 'function', position, parameters: parser.cpp.parameters() };
  // No parameter bears on a layout, and a tag declared among them is not seen outside.
  const { recorded } = parser.unit.workspace;
  const from = recorded.length;
  const { doubt } = parser.unit;
  parser.skipGroup(recorded);
  parser.unit.doubt = doubt;
  return { kind: 'function', position, parameters: new TokenRun(recorded, from) };
}

function arrayLength(parser: Parser, form: Form): number | Failure {
  // In a type name, Clang takes a length that it could fold for a variable one.
  const isStrict = form === 'abstract' && parser.unit.foldsConstants && parser.cpp === undefined;
  return parser.inside(']', () => (parser.is(']') ? NONE : constantExpression(parser, isStrict).operand));
}

/** qualifier-list = (qualifier | attributes)* */
function qualifierList(parser: Parser, list: Step[]): Qualifier {
  let qualifiers = Qualifier.None;
  for (;;) {
    const { kind, word, position } = parser.token;
    if (word === undefined && kind !== '[') return qualifiers;
    if (nextSyntax(parser) !== undefined) {
      // Attributes in brackets are written first, and applied last.
      const standard = attributes(parser, 'standard');
      addStep(parser, list, { kind: 'attributes', attributes: joined(attributes(parser), standard) });
      continue;
    }
    if (kind === 'name' && acceptPacked(parser)) {
      qualifiers |= Qualifier.Packed;
      continue;
    }
    if (kind === '_Atomic') addStep(parser, list, { kind: 'atomic', position });
    else if (kind === 'pointerWidth') addStep(parser, list, { kind: 'width', keyword: parser.token.copy() });
    else if (kind !== 'inert' && kind !== 'const' && kind !== 'volatile' && kind !== 'addressSpace') return qualifiers;
    if (kind === 'inert') parser.unit.conventions.meet(parser.token.text);
    qualifiers |= qualifierOf(parser.advance());
  }
}
