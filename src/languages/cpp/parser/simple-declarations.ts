// Typedefs and variables, in a namespace or in a class.

import { changesType, warnIgnored, withTypeChanges } from '../../c/parser/attribute-effects';
import { attributes } from '../../c/parser/attributes';
import { typedef } from '../../c/parser/declarations';
import { declarator } from '../../c/parser/declarators';
import { checkNameAfterBody, noteTag } from '../../c/parser/lost-attributes';
import { attributesOrPacked } from '../../c/parser/packed-keyword';
import { qualifyTypedef, withBase } from '../../c/parser/qualifiers';
import { type Specifiers, specifiers } from '../../c/parser/specifiers';
import type { Token } from '../../c/tokens/token';
import { type Attribute, type CType, joined, Qualifier } from '../../c/types';
import type { CppParser } from './parser';
import { afterAttributes } from './skipping';
import { variable } from './variables';

const ONLY_ALIGNED = ['aligned'];

/** simple-declaration = specifiers list(declarator initialiser?)? ';' */
export function simpleDeclaration(parser: CppParser): undefined {
  const { unit, tape } = parser;
  const shared = specifiers(parser, true);
  const { definition } = shared;
  const sharedDoubt = unit.doubt;
  const typedefs: CType[] = [];
  const names: Token[] = [];
  if (parser.is(';')) warnIgnored(unit, shared.attributes, 'in this position');
  else
    do {
      unit.doubt = sharedDoubt;
      const leading = attributes(parser);
      const base = names.length === 0 ? shared.type : unit.types.repeated(shared.type);
      const declared = declarator(parser, withBase(shared, base), 'named');
      const { name = parser.token.copy(), type, qualifiers } = declared;
      names.push(name);
      if (parser.is('asm')) parser.seek(afterAttributes(tape, parser.index));
      const all = joined(joined(declared.attributes, attributesOrPacked(parser)), joined(leading, shared.attributes));
      if (!/^[,;={]$/.test(parser.token.kind)) parser.unexpected("',' or ';'");
      if (shared.isTypedef) {
        typedefs.push(declareTypedef(parser, shared, name, type, qualifiers, all));
      } else {
        if (definition !== undefined) warnIgnored(unit, all, 'on a variable', ONLY_ALIGNED);
        checkNameAfterBody(parser, shared, name, 'a variable');
        variable(parser, shared, name, withTypeChanges(unit, type, all), qualifiers, all);
      }
    } while (parser.accept(','));
  const end = parser.expect(';', "',' or ';'");
  noteTag(parser, shared, names);
  if (typedefs.length === 0 && definition?.isRecord && !definition.isNamed) unit.unnamed.push(definition);
  for (const type of typedefs) if (type !== definition) unit.anchors.add(end, type);
}

export function declareTypedef(
  parser: CppParser,
  shared: Specifiers,
  name: Token,
  declared: CType,
  qualifiers: Qualifier,
  all: readonly Attribute[],
): CType {
  const { reading, unit } = parser;
  const type = typedef(parser, shared, name, declared, qualifiers, all);
  qualifyTypedef(type, !unit.isGcc && all.some(changesType) ? Qualifier.None : qualifiers);
  if (reading.scopes.current.kind === 'class' && type !== shared.definition) reading.memberTypedefs.add(type);
  return type;
}
