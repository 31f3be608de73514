// The heads of enums. C reads their bodies.

import { Builtin, NONE } from '../../../../assembly/schema';
import { type Constant, completeEnum, enumBody } from '../../c/parser/enums';
import { attributesOrPacked } from '../../c/parser/packed-keyword';
import { type Specifiers, specifiers } from '../../c/parser/specifiers';
import { startDefinition } from '../../c/parser/tags';
import { fitsIn } from '../../c/parser/values';
import { Failure } from '../../c/reporter';
import { type CType, joined, Sort } from '../../c/types';
import { cppProblems, invalid, unsupported } from '../problems';
import { Scope } from '../scopes';
import { headOf } from './outline';
import type { CppParser } from './parser';
import { tagNamed } from './tags';

/** enum = 'enum' ('class' | 'struct')? attributes path? (':' specifiers)? body? */
export function enumSpecifier(parser: CppParser, shared: Specifiers): CType {
  const { reading, unit, tape } = parser;
  const { scopes } = reading;
  const head = headOf(reading, parser.index);
  const { position } = parser.advance();
  const isScoped = parser.accept('class') || parser.accept('struct');
  const attributes = attributesOrPacked(parser);
  parser.passOver(head.path);
  const tag = head.path === head.afterName ? undefined : parser.token.copy();
  const type = tagNamed(parser, 'enum', head, position);
  if (head.stray !== NONE)
    type.failure ??= new Failure(tape.position(head.stray), cppProblems.undefinedMacro(tape.text(head.stray)));
  if (head.next === 'declarator') return type;
  const fixed = parser.accept(':') ? underlyingType(parser) : isScoped ? unit.types.builtin(Builtin.Int) : undefined;
  if (fixed !== undefined) reading.fixedTypes.set(type, fixed);
  const scope = reading.scopeOf.get(type) ?? new Scope('enum', scopes.current);
  scope.isOpen = !isScoped;
  if (!parser.is('{')) {
    if (type.row !== NONE || type.sort !== Sort.Enum || (fixed === undefined && !unit.isMicrosoft)) return type;
    type.attributes = joined(type.attributes, attributes);
    refuseAlignment(parser, type);
    completeEnum(unit, type, NONE, fixed);
    unit.defined.push(type);
    return type;
  }

  const { index } = parser;
  const { length } = unit.constants;
  // An opaque declaration has listed it already.
  if (type.row !== NONE) unit.defined.splice(unit.defined.lastIndexOf(type) >>> 0, 1);
  startDefinition(type, { keyword: 'enum', position, tag, attributes }, shared);
  const constants = scopes.within(scope, () => enumBody(parser, type, fixed));
  unit.sourceMap?.addSpecifier(type, position, parser.previous.end);
  const loss = tape.lossWithin(index, parser.index);
  type.failure ??= loss;
  refuseAlignment(parser, type);
  if (scope.isDependent) unit.constants.length = length;
  for (const constant of constants) {
    constant.failure ??= loss;
    if (type.failure === undefined) constant.type = type;
  }
  if (fixed === undefined && type.failure === undefined) notePromotion(parser, type, constants);
  return type;
}

/** GCC ignores it in C, and heeds it in C++. */
function refuseAlignment({ unit }: CppParser, type: CType): void {
  const aligned = unit.isGcc ? type.attributes.find(({ name }) => name === 'aligned') : undefined;
  if (aligned !== undefined) type.failure ??= unsupported(aligned.position, 'with g++, an alignment on an enum');
}

function underlyingType(parser: CppParser): CType {
  const { position } = parser.token;
  parser.enter();
  const { type } = specifiers(parser);
  parser.leave();
  if (type.cause !== undefined || type.plain.sort === Sort.Integer) return type;
  throw invalid(position, "an enum's underlying type must be an integer type");
}

/** In arithmetic it is the first of these that holds all its values, whatever stores it. */
function notePromotion({ unit, reading }: CppParser, type: CType, constants: readonly Constant[]): void {
  for (let integer = Builtin.Int; integer <= Builtin.UnsignedLongLong; integer++) {
    if (!constants.every(({ operand }) => fitsIn(unit, operand, integer))) continue;
    reading.promotions.set(type, integer);
    return;
  }
}
