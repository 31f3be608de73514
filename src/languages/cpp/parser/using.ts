// The declarations that start with `using`.

import { ClassTrait } from '../../../../assembly/class-schema';
import { attributes } from '../../c/parser/attributes';
import { declarator } from '../../c/parser/declarators';
import { specifiers } from '../../c/parser/specifiers';
import { Failure } from '../../c/reporter';
import { failedType, joined, Qualifier } from '../../c/types';
import { unknown } from '../entities';
import { ClassScope } from '../scopes';
import { path, scopeNamed } from './names';
import type { CppParser } from './parser';
import { declareTypedef } from './simple-declarations';
import { afterAttributes, afterDeclaration, afterPath, itemEnd, namesOfPath } from './skipping';

/** using = 'using' ('namespace' path | 'enum' path | alias | list('typename'? path)) ';' */
export function usingDeclaration(parser: CppParser): void {
  const { tape, reading } = parser;
  const { scopes } = reading;
  parser.advance();
  const { kind, position } = parser.token;
  if (kind === 'name' && tape.kind(afterAttributes(tape, parser.index + 1)) === '=') {
    alias(parser);
    return;
  }
  if (parser.accept('namespace') || parser.accept('enum')) {
    const scope = scopeNamed(parser, path(parser, 'type'), position);
    if (scope instanceof Failure) parser.unit.reporter.warn(scope.position, scope.problem);
    else if (kind === 'namespace') scopes.current.nominated.push({ scope, order: scopes.order++ });
    else for (const [word, { entity }] of scope.names) scopes.bind(word, entity);
  } else {
    do bringIn(parser);
    while (parser.accept(','));
  }
  parser.expect(';');
}

function bringIn(parser: CppParser): void {
  const { tape, reading } = parser;
  const { scopes } = reading;
  parser.accept('typename');
  const start = parser.index;
  const end = itemEnd(reading, start);
  const [last, before] = namesOfPath(reading, start, end)
    .reverse()
    .map((index) => tape.word(index));
  const { current } = scopes;
  if (current instanceof ClassScope && last === before) current.traits |= ClassTrait.DeclaresDefaultConstructor;
  // The rest are operators, and packs.
  else if (afterPath(reading, start) === end && last !== undefined && !current.names.has(last)) {
    const entity = parser.attempt(() => path(parser.fork(), 'anything'));
    scopes.bind(last, entity instanceof Failure ? unknown(entity) : entity);
  }
  parser.seek(end);
}

/** alias = NAME attributes '=' type-name ';' */
export function alias(parser: CppParser): void {
  const { reading, braces, groups, index } = parser;
  const name = parser.take();
  const leading = attributes(parser);
  parser.expect('=');
  const shared = specifiers(parser, true);
  const read = parser.attempt(() => {
    const declared = declarator(parser, shared, 'abstract');
    const all = joined(joined(declared.attributes, attributes(parser)), joined(leading, shared.attributes));
    if (!parser.is(';')) parser.unexpected("';'");
    return { ...declared, attributes: all };
  });
  if (read instanceof Failure) {
    declareTypedef(parser, shared, name, failedType(read), Qualifier.None, leading);
    Object.assign(parser, { braces, groups });
    parser.seek(afterDeclaration(reading, index));
    return;
  }
  const type = declareTypedef(parser, shared, name, read.type, read.qualifiers, read.attributes);
  const end = parser.advance();
  if (type !== shared.definition) parser.unit.anchors.add(end, type);
}
