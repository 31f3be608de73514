// The operands that C++ adds to C's expressions: qualified names, and its casts.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { isArithmeticWord } from '../../c/parser/arithmetic-types';
import { startsBuiltinCall } from '../../c/parser/builtins';
import { convert } from '../../c/parser/conversions';
import { expression } from '../../c/parser/expressions';
import { boundValue } from '../../c/parser/operands';
import { specifiers, typeName } from '../../c/parser/specifiers';
import { isArithmetic, loaded, pushInteger, type Value } from '../../c/parser/values';
import { type CType, Sort } from '../../c/types';
import { isReference } from '../indirect-types';
import { invalid, unsupported } from '../problems';
import { Placeholder } from '../templates/identity';
import { packNamed } from '../templates/packs';
import { path } from './names';
import type { CppParser } from './parser';
import { startsTrait, trait } from './traits';

const CODE_WORDS = /^(?:this|new|delete|typeid|requires|co_await)$/;

export function operand(parser: CppParser): Value | undefined {
  const { kind, position } = parser.token;
  if (kind === 'cast') return namedCast(parser);
  if (kind === 'sizeof') return packSize(parser);
  if (isArithmeticWord(kind)) return functionalCast(parser, specifiers(parser).type);
  if (kind === '[' || kind === 'noexcept' || kind === 'operator')
    throw unsupported(position, 'this kind of expression in a constant');
  if (kind !== 'name' && kind !== '::' && kind !== 'decltype' && kind !== 'typename') return undefined;
  if (startsBuiltinCall(parser)) return undefined;
  if (startsTrait(parser)) return trait(parser);
  if (CODE_WORDS.test(parser.token.text)) throw unsupported(position, `'${parser.token.text}' in a constant`);
  parser.accept('typename');
  const before = parser.tape.kind(parser.index - 1);
  const entity = path(parser, 'anything');
  if (entity.kind === 'type') return functionalCast(parser, entity.type);
  if (entity.kind === 'unknown') throw entity.failure;
  if (entity.kind !== 'variable' && entity.kind !== 'constant')
    throw invalid(position, `a ${entity.kind} is not a value`);
  // A parameter can be deduced only where it stands alone.
  const isAlone = /^[[<,]$/.test(before) && /^(?:[\],]|>>?|\.\.\.)$/.test(parser.token.kind);
  if (entity.kind === 'constant' && entity.failure instanceof Placeholder && !isAlone)
    throw entity.failure.withinExpression;
  const value = boundValue(parser, entity, position);
  if (!isReference(value.type)) return value;
  return {
    type: value.type.withoutReference,
    qualifiers: value.type.plain.innerQualifiers,
    isObject: true,
    varies: true,
  };
}

/** Only to a number or a pointer. Anything else may run a constructor. */
function converted(parser: CppParser, type: CType, isEmpty: boolean): Value {
  const { unit } = parser;
  const { position } = parser.token;
  if (type.plain.sort === Sort.Unknown && type.cause !== undefined) throw type.cause;
  if (isReference(type) || (!isArithmetic(type) && type.plain.sort !== Sort.Pointer))
    throw unsupported(position, 'making an object in a constant');
  if (isEmpty) pushInteger(parser, 0n, position);
  const from = isEmpty ? unit.types.builtin(Builtin.Int) : loaded(parser, expression(parser), position).type;
  convert(unit, from, type, 'cast', position);
  return { type };
}

/** functional-cast = type ('(' expression? ')' | '{' expression? '}') */
function functionalCast(parser: CppParser, type: CType): Value {
  const closer = parser.accept('{') ? '}' : ')';
  if (closer === ')') parser.expect('(', 'an expression');
  const { angleGroups } = parser;
  parser.angleGroups = NONE;
  const value = converted(parser, type, parser.is(closer));
  parser.angleGroups = angleGroups;
  parser.expect(closer);
  return value;
}

/** named-cast = KEYWORD '<' type-name '>' '(' expression ')' */
function namedCast(parser: CppParser): Value {
  parser.advance();
  parser.expect('<');
  const type = typeName(parser);
  parser.expect('>');
  if (!parser.is('(')) parser.unexpected("'('");
  return functionalCast(parser, type);
}

/** pack-size = 'sizeof' '...' '(' NAME ')' */
function packSize(parser: CppParser): Value {
  const { position } = parser.advance();
  parser.expect('...');
  parser.expect('(');
  const pack = packNamed(parser.reading, parser.expect('name').word);
  parser.expect(')');
  if (pack === undefined || pack.items.some(({ isExpansion }) => isExpansion))
    throw unsupported(position, 'the size of this pack');
  parser.reading.dependentUses++;
  parser.unit.core.addOp(OpCode.Small, pack.items.length, position);
  return { type: parser.unit.sizeType };
}
