// The declarations in a namespace.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { MAX_NESTING } from '../../../base/limits';
import { Weight } from '../../c/doubt';
import { staticAssertion } from '../../c/parser/assertions';
import { warnOfSuspectTags } from '../../c/parser/lost-attributes';
import { cProblems } from '../../c/problems';
import { asFailure, Failure } from '../../c/reporter';
import type { Word } from '../../c/tokens/words';
import { cppProblems, invalid } from '../problems';
import type { Reading } from '../reading';
import { Scope } from '../scopes';
import { templateDeclaration } from '../templates/declarations';
import { bindFunction } from './functions';
import { path } from './names';
import { noteOperator } from './operators';
import { functionEnd, isFunction, isTypeKeyword, type Outline, outlineOf, Says } from './outline';
import type { CppParser } from './parser';
import { simpleDeclaration } from './simple-declarations';
import { afterAttributes, afterDeclaration, afterPath, glanceAt } from './skipping';
import { usingDeclaration } from './using';
import { initialiser, opensValue } from './variables';

interface Block {
  position: number;
  outer: Scope;
  /** How many namespaces are open inside it. */
  depth: number;
}

/** translation-unit = (declaration | (namespace-head | 'extern' STRING) '{' translation-unit '}')* */
export function translationUnit(parser: CppParser): void {
  const { unit, reading } = parser;
  const { scopes } = reading;
  const blocks: Block[] = [];
  /** The failure for an undeclared name which stood before this declaration, and may be an attribute. */
  let suspicion: Failure | undefined;
  /** Where the `extern "C"` of the next declaration starts. */
  let linkage: number | undefined;
  while (!parser.is('end')) {
    const { index } = parser;
    const previousEnd = parser.previous.end;
    const start = linkage ?? parser.token.position;
    linkage = undefined;
    const firstDefined = unit.defined.length;
    const before = suspicion;
    parser.undeclared = unit.doubt = suspicion = undefined;
    if (parser.token.doubt?.weight === Weight.Gap) parser.token.doubt = undefined;
    parser.braces = parser.groups = unit.depth = unit.core.opCount = 0;
    parser.angleGroups = NONE;
    try {
      if (parser.is('}') && blocks.length > 0) {
        scopes.current = blocks.pop()?.outer ?? scopes.global;
        parser.advance();
      } else if (!blockHead(parser, blocks)) {
        suspicion = strayMacro(parser);
        if (suspicion === undefined) declaration(parser, before);
        unit.sourceMap?.addDeclaration(previousEnd, start, parser.previous);
      } else if (parser.previous.kind === 'string') {
        linkage = start;
      }
      if (before !== undefined && failOwnTypes(parser, firstDefined, before)) unit.reporter.strayMacro ??= before;
    } catch (error) {
      recover(parser, asFailure(error), index, firstDefined);
    }
  }
  warnOfSuspectTags(parser);
  scopes.current = scopes.global;
  for (const { position } of blocks.slice(-1)) unit.reporter.report(invalid(position, "this '{' is not closed"));
}

/** namespace-head = 'inline'? 'namespace' attributes list('inline'? NAME, '::')? attributes */
function blockHead(parser: CppParser, blocks: Block[]): boolean {
  const { reading, tape, unit } = parser;
  const { scopes } = reading;
  const outer = scopes.current;
  let depth = blocks.at(-1)?.depth ?? 0;
  if (parser.is('extern') && tape.kind(parser.index + 1) === 'string') {
    parser.seek(parser.index + 2);
    if (parser.is('{')) blocks.push({ position: parser.advance().position, outer, depth });
    return true;
  }
  let isInline = parser.is('inert') && tape.kind(parser.index + 1) === 'namespace';
  if (!isInline && (!parser.is('namespace') || tape.kind(parser.index + 2) === '=')) return false;
  parser.seek(afterAttributes(tape, parser.index + 1 + Number(isInline)));
  let scope = outer;
  do {
    isInline ||= parser.accept('inert');
    const { position } = parser.token;
    if (++depth > MAX_NESTING) unit.reporter.stop(position, problems.tooDeep());
    scope = openNamespace(reading, scope, parser.is('name') ? parser.advance().word : undefined, isInline, position);
    isInline = false;
  } while (parser.accept('::'));
  parser.seek(afterAttributes(tape, parser.index));
  blocks.push({ position: parser.expect('{').position, outer, depth });
  scopes.current = scope;
  return true;
}

/** One without a name adds nothing to the names of its types. */
function openNamespace(
  reading: Reading,
  parent: Scope,
  word: Word | undefined,
  isInline: boolean,
  position: number,
): Scope {
  const { scopes, unit } = reading;
  const key = word ?? unit.words.get('namespace');
  const known = parent.names.get(key)?.entity;
  const scope =
    known?.kind === 'namespace' ? known.scope : new Scope('namespace', parent, word && `${parent.nameOf(word)}::`);
  if (scope !== (known?.kind === 'namespace' && known.scope)) {
    scopes.bind(key, { kind: 'namespace', scope }, parent);
    if (isInline || word === undefined) parent.nominated.push({ scope, order: scopes.order++ });
  }
  if (scope.prefix === 'std::' && unit.sources.fileAt(position).isBuiltIn) scope.gap = reading.libraryGap;
  return scope;
}

/** Moves past an undeclared name, with any arguments, that stands where a whole declaration is next. */
function strayMacro(parser: CppParser): Failure | undefined {
  const { tape, reading, index, unit } = parser;
  if (!parser.is('name') || parser.token.known === '__packed') return undefined;
  const hasArguments = tape.kind(index + 1) === '(';
  const after = hasArguments ? tape.afterGroup(index + 1) : index + 1;
  const next = tape.kind(after);
  const startsAnew =
    isTypeKeyword(next) ||
    /^(?:namespace|template|using|typedef|extern|[;}]|end)$/.test(next) ||
    (hasArguments && next === 'name');
  if (!startsAnew || glanceAt(reading, index) !== undefined) return undefined;
  const { text, position } = parser.token;
  unit.reporter.warn(position, cProblems.passedOver(text));
  parser.seek(after);
  return new Failure(position, cppProblems.undefinedMacro(text));
}

/** declaration = ';' | static-assertion | using | namespace-alias | template | function | simple-declaration */
function declaration(parser: CppParser, suspicion: Failure | undefined): void {
  const { reading, tape } = parser;
  while (parser.accept('__extension__'));
  if (parser.is('asm') || tape.kind(afterAttributes(tape, parser.index)) === ';')
    parser.seek(afterDeclaration(reading, parser.index));
  else if (parser.is('_Static_assert')) staticAssertion(parser);
  else if (parser.is('using')) usingDeclaration(parser);
  else if (parser.is('namespace')) namespaceAlias(parser);
  else if (parser.is('template') || (parser.is('extern') && tape.kind(parser.index + 1) === 'template'))
    templateDeclaration(parser, suspicion);
  else otherDeclaration(parser, outlineOf(reading, parser.index));
}

/** namespace-alias = 'namespace' NAME '=' path ';' */
function namespaceAlias(parser: CppParser): void {
  parser.advance();
  const { word } = parser.expect('name');
  parser.expect('=');
  parser.reading.scopes.bind(word, path(parser, 'type'));
  parser.expect(';');
}

export function otherDeclaration(parser: CppParser, outline: Outline): void {
  const { reading, tape } = parser;
  const { form, says, name, opening } = outline;
  const isQualified = form !== 'type' && outline.path !== name && tape.kind(name - 1) === '::';
  const isVariable = form === 'function' && opensValue(parser, opening);
  if ((isFunction(outline) || form === 'macro') && !(says & Says.Typedef) && !isVariable) {
    const { end } = functionEnd(parser, opening);
    if (tape.kind(end) === ',' && !isQualified) {
      simpleDeclaration(parser);
      return;
    }
    if (form === 'function' && !isQualified) bindFunction(reading, parser.tokenAt(name));
    if (tape.kind(name) === 'operator') noteOperator(reading, outline);
    if (tape.kind(end - 1) === '}') parser.preprocessor.pragmas.gccOptions.noteFunctionBody();
    parser.seek(tape.kind(end) === ',' ? afterDeclaration(reading, end) : end);
  } else if (isQualified && !(says & Says.Typedef)) {
    memberDefinition(parser, outline);
  } else {
    simpleDeclaration(parser);
  }
}

/** As in `const int C::n = 4;`. The initialiser sees the names of the class. */
function memberDefinition(parser: CppParser, { path: start, says }: Outline): void {
  const { reading, tape, index } = parser;
  const after = afterPath(reading, start);
  if (says & Says.Const && tape.kind(after) === '=') {
    const entity = path(parser.fork(start), 'anything');
    const owner = reading.owners.get(entity);
    parser.seek(after + 1);
    if (entity.kind === 'variable' && owner !== undefined)
      reading.scopes.within(owner, () => initialiser(parser, entity, false));
  }
  parser.seek(afterDeclaration(reading, index));
}

function failOwnTypes({ unit, reading }: CppParser, firstDefined: number, failure: Failure): boolean {
  // An instance that it has needed belongs to an earlier declaration.
  const own = unit.defined.slice(firstDefined).filter((type) => !reading.incidental.has(type));
  for (const type of own) type.failure ??= failure;
  return own.length > 0;
}

/** Skips the rest, and fails the types that it had defined, since the part that was not understood may be an attribute. */
function recover(parser: CppParser, failure: Failure, start: number, firstDefined: number): void {
  const { reading, tape, unit } = parser;
  const { reporter, sources } = unit;
  const end = Math.max(afterDeclaration(reading, start), start + 1);
  let losesType = failOwnTypes(parser, firstDefined, failure);
  for (let index = start; index < end && !losesType; index++)
    losesType = isTypeKeyword(tape.kind(index)) || /^(?:typedef|using|namespace)$/.test(tape.kind(index));
  const position = tape.position(start);
  if (!losesType && parser.undeclared?.failure === failure)
    reporter.warn(failure.position, cProblems.passedOver(parser.undeclared.name));
  else if (sources.isOwn(position)) reporter.report(failure);
  else if (!sources.fileAt(position).isSystem)
    reporter.report(new Failure(failure.position, failure.problem), 'warning');
  parser.seek(end);
}
