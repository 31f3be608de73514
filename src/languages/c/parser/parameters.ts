// A function's parameters. No layout hangs on them, so a declarator only keeps their tokens, to be read here if need be.

import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import { TokenRun } from '../tokens/token-list';
import { type CType, failedType, NO_ATTRIBUTES, Qualifier, Sort } from '../types';
import { withTypeChanges } from './attribute-effects';
import { attributes } from './attributes';
import { declarator } from './declarators';
import { undeclaredName } from './names';
import type { Parser } from './parser';
import { specifiers } from './specifiers';

export interface Prototype {
  parameters: CType[];
  isVariadic: boolean;
}

/** Undefined for `()`, which before C23 says nothing of the parameters. */
export function prototypeOf(parser: Parser, type: CType): Prototype | undefined {
  if (type.parameters?.length === 0 && !parser.unit.dialect.isC23) return undefined;
  return parser.unit.scopes.inBlock(() => declareParameters(parser, type));
}

/** parameters = list(specifiers declarator attributes | '...'). One that cannot be read gets a type that has failed. */
export function declareParameters(outer: Parser, { parameters: tokens }: CType): Prototype {
  const parser = outer.replay(tokens ?? new TokenRun(outer.unit.workspace.recorded, 0, 0));
  const parameters: CType[] = [];
  while (!parser.is('end') && !parser.is('...')) {
    const { braces, groups, moves } = parser;
    const type = parser.attempt(() => parameter(parser));
    if (type instanceof Failure) {
      parameters.push(failedType(type));
      // In an old-style definition it is only a name, which still hides that at file scope.
      if (parser.moves === moves + 1) declare(parser, parser.previous, failedType(type), Qualifier.None);
      if (!parser.is(',')) parser.advance();
      parser.skipItem(braces, groups);
    } else if (type.plain.sort !== Sort.Void) {
      parameters.push(type);
    }
    parser.accept(',');
  }
  return { parameters, isVariadic: parser.is('...') };
}

function parameter(parser: Parser): CType {
  const { unit } = parser;
  const { position } = parser.token;
  if (parser.is('name') && parser.token.word?.binding?.kind !== 'type' && /^(?:,|end)$/.test(parser.peek().kind))
    throw undeclaredName(unit, parser.advance(), 'type');
  const shared = specifiers(parser);
  const declared = declarator(parser, shared, 'parameter');
  let type = withTypeChanges(unit, declared.type, [
    ...declared.attributes,
    ...attributes(parser),
    ...shared.attributes,
  ]);
  let { qualifiers } = declared;
  if (!parser.is(',') && !parser.is('end')) parser.unexpected("',' or ')'");
  const { sort, inner } = type.plain;
  if (inner !== undefined && (sort === Sort.Array || sort === Sort.Function)) {
    type = unit.types.pointerTo(sort === Sort.Array ? inner : type, qualifiers, position);
    qualifiers = Qualifier.None;
  }
  declare(parser, declared.name, type, qualifiers);
  return type;
}

function declare({ unit }: Parser, name: Token | undefined, type: CType, qualifiers: Qualifier): void {
  unit.scopes.bind(name?.word, { kind: 'variable', type, qualifiers, attributes: NO_ATTRIBUTES });
}
