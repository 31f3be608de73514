// The compilers' keywords that ask about a type, as far as the standard library's stand-ins need them.

import { Builtin } from '../../../../assembly/schema';
import { qualifiedTypeName } from '../../c/parser/specifiers';
import { pushInteger, typedValue, type Value } from '../../c/parser/values';
import { type CType, Qualifier, Sort } from '../../c/types';
import { type TypeEntity, typeEntity } from '../entities';
import { isReference } from '../indirect-types';
import { unsupported } from '../problems';
import { identityOf, qualifiersIn } from '../templates/identity';
import type { CppParser } from './parser';

type Trait = (plain: CType, parser: CppParser, types: readonly TypeEntity[]) => boolean;

function isOneOf(...sorts: Sort[]): Trait {
  return ({ sort }) => sorts.includes(sort);
}

const TRAITS: Readonly<Record<string, Trait>> = {
  __is_class: isOneOf(Sort.Struct),
  __is_union: isOneOf(Sort.Union),
  __is_enum: isOneOf(Sort.Enum),
  __is_integral: isOneOf(Sort.Integer),
  __is_floating_point: isOneOf(Sort.Floating),
  __is_arithmetic: isOneOf(Sort.Integer, Sort.Floating),
  __is_array: isOneOf(Sort.Array),
  __is_function: isOneOf(Sort.Function),
  __is_void: isOneOf(Sort.Void),
  __is_reference: isReference,
  __is_pointer: (type) => type.sort === Sort.Pointer && !isReference(type),
  __is_const: (_, __, [first]) => (qualifiersIn(first) & Qualifier.Const) !== 0,
  __is_signed: ({ sort, row }, { unit }) => sort === Sort.Floating || (sort === Sort.Integer && unit.isSigned(row)),
  __is_unsigned: ({ sort, row }, { unit }) => sort === Sort.Integer && !unit.isSigned(row),
  __is_same: (_, { reading }, [first, second = first]) =>
    identityOf(reading, first).id === identityOf(reading, second).id,
  __is_empty: (type, { unit, previous }) =>
    type.sort === Sort.Struct && unit.core.isEmptyClass(unit.types.rowOf(type, previous.position)),
  __is_final: (type, { unit, reading, previous }) => {
    if (type.isRecord) unit.types.rowOf(type, previous.position);
    return reading.classOf(type)?.isFinal === true;
  },
};

export function startsTrait(parser: CppParser): boolean {
  const { word } = parser.token;
  return word?.startsWithUnderscore === true && Object.hasOwn(TRAITS, word.text) && parser.peek().kind === '(';
}

/** trait = NAME '(' list(type-name) ')' */
export function trait(parser: CppParser): Value {
  const { text, position } = parser.advance();
  const types: TypeEntity[] = [];
  parser.expect('(');
  do {
    const { type, qualifiers } = qualifiedTypeName(parser);
    const entity = typeEntity(type, qualifiers);
    const { unknown } = identityOf(parser.reading, entity);
    if (unknown !== undefined && (text === '__is_same' || type.plain.sort === Sort.Unknown)) throw unknown;
    types.push(entity);
  } while (parser.accept(','));
  parser.expect(')');
  const { plain } = types[0].type;
  // The libraries differ on these, by their flags.
  if (
    [Builtin.I128, Builtin.U128, Builtin.Float128].includes(plain.row) &&
    /integral|arithmetic|signed|floating/.test(text)
  )
    throw unsupported(position, `asking this of '${plain.name}'`);
  pushInteger(parser, BigInt(TRAITS[text](plain, parser, types)), position);
  return typedValue(parser, Builtin.Bool);
}
