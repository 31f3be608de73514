// Whether two types are compatible, as `_Generic` and `__builtin_types_compatible_p` ask it.

import { Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { type CType, Qualifier, Sort } from '../types';
import { promoted } from './conversions';
import { prototypeOf } from './parameters';
import type { Parser } from './parser';
import { integerOf } from './values';

/** Their own qualifiers are not looked at, apart from `_Atomic`. It throws if either is not known well enough. */
export function areCompatible(parser: Parser, firstType: CType, secondType: CType): boolean {
  const { unit } = parser;
  const { core, types } = unit;
  for (let [{ plain: first }, { plain: second }] = [firstType, secondType]; ; ) {
    for (const { sort, failure } of [first, second])
      if (failure !== undefined && (sort === Sort.Unknown || sort === Sort.Array)) throw failure;
    if (first === second) return true;
    if (first.sort === Sort.Enum || second.sort === Sort.Enum) {
      const [enumeration, other] = first.sort === Sort.Enum ? [first, second] : [second, first];
      return other.sort === Sort.Integer && integerOf(unit, enumeration) === other.row && !types.isTwin(other);
    }
    if (first.sort !== second.sort || first.inner === undefined || second.inner === undefined) return false;
    if ((first.innerQualifiers ^ second.innerQualifiers) & ~Qualifier.Atomic) return false;
    if (first.sort === Sort.Function) {
      if (!haveCompatibleParameters(parser, first, second)) return false;
    } else if (first.sort !== Sort.Pointer) {
      const kind = types.kindOf(first);
      const counts = [first, second].map(({ row }) => core.typeExtra(row));
      const differ =
        kind !== TypeKind.Atomic && !counts.includes(NONE) && core.value(counts[0]) !== core.value(counts[1]);
      if (kind !== types.kindOf(second) || differ) return false;
    }
    [first, second] = [first.inner.plain, second.inner.plain];
  }
}

function haveCompatibleParameters(parser: Parser, firstType: CType, secondType: CType): boolean {
  const [first, second] = [prototypeOf(parser, firstType), prototypeOf(parser, secondType)];
  if (first === undefined || second === undefined) {
    const { parameters = [], isVariadic = false } = first ?? second ?? {};
    return !isVariadic && parameters.every((type) => survivesPromotion(parser, type));
  }
  parser.enter();
  const agree =
    first.isVariadic === second.isVariadic &&
    first.parameters.length === second.parameters.length &&
    first.parameters.every((type, index) => areCompatible(parser, type, second.parameters[index]));
  parser.leave();
  return agree;
}

/** Only such a parameter can be passed to a function that has no prototype. */
function survivesPromotion(parser: Parser, type: CType): boolean {
  const integer = integerOf(parser.unit, type);
  return integer === NONE
    ? type.plain !== parser.unit.types.builtin(Builtin.Float)
    : promoted(parser, integer) === integer;
}
