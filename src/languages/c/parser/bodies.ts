// Function bodies. One is passed over unless it may define a type that was asked for. Then its blocks and declarations
// are read, and its statements are still passed over.

import { Weight } from '../doubt';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { CType } from '../types';
import { startsStaticAssertion } from './assertions';
import { nextSyntax, startsAlignas } from './attributes';
import { declaration } from './declarations';
import { declareParameters } from './parameters';
import { Parser } from './parser';
import { startsTypeName } from './specifiers';

const DECLARATION_STARTS = new Set(['typedef', 'extern', '__auto_type']);
const STATEMENT_WORDS = new Set(['return', 'goto', 'else', 'do', 'case', '__label__']);

export function functionBody(parser: Parser, name: Token, type: CType): void {
  const { unit } = parser;
  if (!unit.scopes.isFileScope) {
    block(parser, type);
  } else if (unit.locals.mayBeIn(name, parser.token.position)) {
    readAside(parser, name, type);
  } else {
    parser.skipGroup();
  }
}

/** Nothing of a body is shown or reported, unless one of its types is chosen in the end. */
function readAside(outer: Parser, name: Token, type: CType): void {
  const { unit, braces } = outer;
  const { reporter, hintsLeft } = unit;
  const lists = [unit.constants, unit.unnamed, unit.suspectTags];
  const lengths = lists.map(({ length }) => length);
  const [firstDefined, firstAnchor] = [unit.defined.length, unit.anchors.count];
  const warnings: Failure[] = [];
  let hasStarted = false;
  // What the preprocessor has to say is about the whole file.
  const isOver = (): boolean => outer.is('end') || (hasStarted && outer.braces === braces);
  const advance = (): Token => {
    hasStarted = true;
    return reporter.holding(undefined, () => outer.advance());
  };
  const next = (token: Token): void => {
    if (isOver()) token.loadEnd(outer.token.position);
    else token.assign(advance());
  };
  const inner = new Parser(unit, outer.preprocessor, { next }, false);
  reporter.holding(warnings, () => inner.attempt(() => block(inner, type)));
  while (!isOver()) advance();
  if (outer.braces > braces) outer.unexpected("'}'");
  for (const [index, list] of lists.entries()) list.length = lengths[index];
  unit.hintsLeft = hintsLeft;
  const endAnchor = unit.anchors.count;
  unit.anchors.setHidden(firstAnchor, endAnchor, true);
  unit.locals.add({ name: name.text, types: unit.defined.splice(firstDefined), firstAnchor, endAnchor, warnings });
}

/** block = '{' item* '}' */
function block(parser: Parser, ofFunction?: CType): void {
  parser.enter();
  parser.unit.scopes.inBlock(() => {
    if (ofFunction !== undefined) declareParameters(parser, ofFunction);
    parser.advance();
    while (!parser.is('}') && !parser.is('end')) item(parser);
  });
  parser.expect('}');
  parser.leave();
}

/** item = block | label | 'for' '(' item token* ')' item | declaration | statement */
function item(parser: Parser): void {
  while (parser.accept('__extension__'));
  if (parser.is('{')) {
    block(parser);
  } else if (parser.is('name') && parser.peek().kind === ':') {
    parser.advance();
    parser.advance();
  } else if (parser.token.known === 'for' && parser.peek().kind === '(') {
    parser.enter();
    parser.unit.scopes.inBlock(() => forStatement(parser));
    parser.leave();
  } else if (startsDeclaration(parser)) {
    localDeclaration(parser);
  } else {
    skipStatement(parser);
  }
}

function forStatement(parser: Parser): void {
  const { groups } = parser;
  parser.advance();
  parser.advance();
  if (startsDeclaration(parser)) localDeclaration(parser);
  while (parser.groups > groups && !parser.is('end') && !parser.is('}')) {
    if (parser.is('{')) block(parser);
    else parser.advance();
  }
  if (!parser.is('}')) item(parser);
}

function startsDeclaration(parser: Parser): boolean {
  const { token } = parser;
  if (startsTypeName(parser, token) || DECLARATION_STARTS.has(token.kind)) return true;
  if (startsStaticAssertion(parser) || startsAlignas(parser) || nextSyntax(parser) !== undefined) return true;
  // Two words in a row: the first is a type or a macro that we do not know.
  const isUnknown = token.kind === 'name' && token.word?.binding === undefined && !STATEMENT_WORDS.has(token.text);
  return isUnknown && parser.peek().word !== undefined;
}

function localDeclaration(parser: Parser): void {
  const { unit, braces, groups, token } = parser;
  const firstDefined = unit.defined.length;
  parser.undeclared = unit.doubt = undefined;
  if (token.doubt?.weight === Weight.Gap) token.doubt = undefined;
  parser.blockDepth = unit.depth;
  const [before, start] = [parser.previous.end, token.position];
  const failure = parser.attempt(() => declaration(parser));
  if (failure === undefined) unit.sourceMap?.addDeclaration(before, start, parser.previous);
  if (!(failure instanceof Failure)) return;
  for (const type of unit.defined.slice(firstDefined)) type.failure ??= failure;
  while (!parser.is('end') && !(parser.braces <= braces && (parser.is('}') || parser.accept(';')))) parser.advance();
  parser.groups = groups;
}

/** Stops after a statement's end or a `case` label, and before any item that is inside the statement. */
function skipStatement(parser: Parser): void {
  const isCase = parser.token.known === 'case';
  for (;;) {
    const { kind } = parser.advance();
    if (kind === ';' || (isCase && kind === ':')) return;
    if (parser.is('{') || parser.is('}') || parser.is('end') || parser.token.known === 'for') return;
  }
}
