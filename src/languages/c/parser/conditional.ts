// The conditional operator, and the type that its two arms share.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { type CType, Qualifier, Sort } from '../types';
import { areCompatible } from './compatibility';
import { commonType, convert, reserveConversion, setConversion } from './conversions';
import { binary, expression } from './expressions';
import type { Parser } from './parser';
import { loaded, type Value } from './values';

/** conditional = binary ('?' expression? ':' conditional)?. A chain is a loop, so that its length is no nesting. */
export function conditional(parser: Parser): Value {
  const { unit } = parser;
  const { core } = unit;
  let value = binary(parser, 1);
  if (!parser.is('?')) return value;
  const arms: { arm: Value; conversion: number; exit: number; position: number }[] = [];
  while (parser.is('?')) {
    const { position } = parser.advance();
    const condition = loaded(parser, value, position);
    // GNU's `a ?: b` is `a` unless that is zero.
    const isShort = parser.is(':');
    const test = isShort ? NONE : core.addOp(OpCode.JumpIfZero, NONE, position);
    const arm = isShort ? condition : loaded(parser, expression(parser), position);
    const conversion = reserveConversion(unit, position);
    arms.push({ arm, conversion, exit: core.addOp(isShort ? OpCode.OrElse : OpCode.Jump, NONE, position), position });
    parser.expect(':');
    if (!isShort) core.setOpArgument(test, core.opCount);
    value = binary(parser, 1);
  }
  for (const { arm, conversion, exit, position } of arms.reverse()) {
    const other = loaded(parser, value, position);
    const isShared = parser.cpp !== undefined && arm.type.plain === other.type.plain;
    const type = isShared
      ? arm.type
      : (commonPointer(parser, arm, other, position) ?? commonType(parser, arm.type, other.type, position));
    setConversion(unit, conversion, arm.type, type, 'operator');
    convert(unit, other.type, type, 'operator', position);
    core.setOpArgument(exit, core.opCount);
    value = { type };
  }
  return value;
}

/** The type of a conditional that has a pointer in either arm. */
function commonPointer(parser: Parser, first: Value, second: Value, position: number): CType | undefined {
  const { types } = parser.unit;
  const [left, right] = [first, second].map(({ type }) => (type.plain.sort === Sort.Pointer ? type.plain : undefined));
  if (left?.inner === undefined) return right && second.type;
  if (right?.inner === undefined || second.isNullPointer) return first.type;
  if (first.isNullPointer) return second.type;
  const [leftTarget, rightTarget] = [left.inner, right.inner];
  const voidType = types.builtin(Builtin.Unit);
  const hasVoid = leftTarget.plain === voidType || rightTarget.plain === voidType;
  if (!hasVoid && parser.attempt(() => areCompatible(parser, leftTarget, rightTarget)) === false)
    return types.pointerTo(voidType, Qualifier.None, position);
  // Of two compatible arrays, one may know the length.
  const target = hasVoid
    ? voidType
    : leftTarget.plain.detail === '' && rightTarget.plain.sort === Sort.Array
      ? rightTarget
      : leftTarget;
  const qualifiers = left.innerQualifiers | right.innerQualifiers;
  return target === leftTarget && qualifiers === left.innerQualifiers
    ? first.type
    : types.pointerTo(target, qualifiers, position);
}
