// Gives numbers, characters and strings their C types.

import { Builtin, OpCode } from '../../../../assembly/schema';
import { codeUnits, literalPrefix, parseInteger } from '../literals';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { CType } from '../types';
import { floatingConstant } from './floating';
import type { Parser } from './parser';
import { knownObject, pushInteger, pushNotConstant, typedValue, type Value } from './values';

/** The literals that fit the `int` of every target. */
const SMALL = /^(?:0|[1-9]\d{0,3}|0x0*[0-7]?[\da-fA-F]{1,3})$/;

const SIZED: Readonly<Record<number, readonly [signed: Builtin, unsigned: Builtin]>> = {
  8: [Builtin.Char, Builtin.UnsignedChar],
  16: [Builtin.Short, Builtin.UnsignedShort],
  32: [Builtin.Int, Builtin.UnsignedInt],
};

/** An integer has the first type that holds it, from the one that its suffix names on. */
export function number(parser: Parser): Value {
  const { core } = parser.unit;
  const token = parser.advance();
  const { text, position } = token;
  if (SMALL.test(text)) {
    core.addOp(OpCode.Small, Number(text), position);
    return typedValue(parser, Builtin.Int);
  }
  const literal = parseInteger(text);
  if (literal === undefined) return floatingConstant(parser, token.copy());
  const { value, isDecimal, isUnsigned, longs } = literal;
  if (literal.bits !== undefined && !parser.inDirective) {
    const type = SIZED[literal.bits][Number(isUnsigned)];
    pushInteger(parser, value, position);
    core.addOp(OpCode.Cast, type, position);
    return typedValue(parser, type);
  }
  for (
    let signed = parser.inDirective ? Builtin.LongLong : Builtin.Int + longs * 2;
    signed <= Builtin.LongLong;
    signed += 2
  ) {
    const bits = core.sizeBits(signed);
    const isSigned = !isUnsigned && BigInt.asIntN(bits, value) === value;
    if (!isSigned && (BigInt.asUintN(bits, value) !== value || (isDecimal && !isUnsigned && signed < Builtin.LongLong)))
      continue;
    pushInteger(parser, value, position);
    // GCC makes a decimal that is too large for `long long` wider where it can, and Clang makes it unsigned.
    const widens = !isSigned && isDecimal && !isUnsigned && parser.unit.isGcc && !parser.inDirective;
    if (widens && !parser.unit.target.abi.lacks.includes('int128')) return typedValue(parser, Builtin.I128);
    // To Microsoft, `ll` alone always means signed.
    const wraps = widens || (parser.unit.isMicrosoft && longs === 2 && !isUnsigned && !parser.inDirective);
    if (wraps) core.addOp(OpCode.Cast, signed, position);
    return typedValue(parser, signed + Number(!isSigned && !wraps));
  }
  throw new Failure(position, cProblems.invalid('this number is too large for any integer type'));
}

function elementType({ unit }: Parser, prefix: string): CType {
  const own = unit.cpp?.characterType(prefix);
  if (own !== undefined) return own;
  if (prefix === 'L') return unit.wideCharacterType;
  const bits = prefix === 'u' ? 16 : prefix === 'U' ? 32 : undefined;
  // Clang for MSP430 gives char32_t only 16 bits.
  const wide =
    bits === undefined
      ? undefined
      : (unit.predefinedType(`__CHAR${bits}_TYPE__`) ?? unit.types.integerOfWidth(bits, false));
  return wide ?? unit.types.builtin(prefix === 'u8' ? Builtin.UnsignedChar : Builtin.Char);
}

function unitsOf(parser: Parser, { text, position }: Token, element: CType): number[] {
  const units = codeUnits(text, parser.unit.core.sizeBits(element.row));
  if (units === undefined) throw new Failure(position, cProblems.badLiteral(text));
  return units;
}

/** Several characters make one `int`, the first in its highest byte. */
export function character(parser: Parser): Value {
  const token = parser.take();
  const prefix = literalPrefix(token.text);
  const element = elementType(parser, prefix);
  const units = unitsOf(parser, token, element);
  if (units.length === 0 || (units.length > 1 && prefix !== ''))
    throw new Failure(token.position, cProblems.badLiteral(token.text));
  pushInteger(
    parser,
    units.slice(-8).reduce((value, unit) => (value << 8n) | BigInt(unit), 0n),
    token.position,
  );
  parser.unit.core.addOp(OpCode.Cast, units.length === 1 ? element.row : Builtin.Int, token.position);
  // In an `#if`, a character of an unsigned type is as wide as any unsigned number. To Clang, so are several.
  if (
    parser.inDirective &&
    (units.length === 1 || parser.unit.target.compiler === 'clang') &&
    !parser.unit.isSigned(element.row)
  )
    return typedValue(parser, Builtin.UnsignedLongLong);
  return prefix === '' && (parser.cpp === undefined || units.length > 1)
    ? typedValue(parser, Builtin.Int)
    : { type: element };
}

export function strings(parser: Parser): Value {
  const tokens: Token[] = [];
  while (parser.is('string')) tokens.push(parser.take());
  const { position } = tokens[0];
  const { unit } = parser;
  const prefix = tokens.map(({ text }) => literalPrefix(text)).find((each) => each !== '') ?? '';
  const element = elementType(parser, prefix === 'u8' && !unit.dialect.isC23 && unit.cpp === undefined ? '' : prefix);
  const units = tokens.flatMap((token) => unitsOf(parser, token, element));
  const read = ([index]: readonly number[]): number => {
    const firstOp = unit.core.opCount;
    pushInteger(parser, BigInt(units[index] ?? 0), position);
    unit.core.addOp(OpCode.Cast, element.row, position);
    return unit.evaluateFrom(firstOp, position);
  };
  const known = knownObject(parser, unit.foldsConstants ? { isConstexpr: false, read } : undefined);
  pushNotConstant(parser, position);
  return { type: unit.types.arrayOf(element, units.length + 1, position), isObject: true, units, known };
}
