// `__packed`, where it is no macro. To Keil's and IAR's compilers it is a qualifier that aligns a type to a byte, and
// before a record's definition it applies to each member. Where only an attribute can stand, it is GNU's `packed`.

import { NONE } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import type { Token } from '../tokens/token';
import { type Attribute, NO_ATTRIBUTES } from '../types';
import { attributes } from './attributes';
import type { Parser } from './parser';

const FOLLOWS_DECLARED_NAME = new Set([';', ',', '[', '=', ':']);
const PRECEDES_DECLARED_NAME = /^(?:\*|char|short|int|long|signed|unsigned|float|double|_Bool|struct|union|enum)$/;

export function isPackedKeyword(token: Token): boolean {
  return token.known === '__packed' && token.word?.binding === undefined && token.word?.tag === undefined;
}

export function acceptPacked(parser: Parser): boolean {
  if (parser.token.kind !== 'name' || !isPackedKeyword(parser.token)) return false;
  const { token, previous, unit } = parser;
  const followsType = PRECEDES_DECLARED_NAME.test(previous.kind) || previous.word?.binding?.kind === 'type';
  if (followsType && FOLLOWS_DECLARED_NAME.has(parser.peek().kind)) return false;
  unit.reporter.warnOncePerFile(token.position, cProblems.vendorPacked());
  parser.advance();
  return true;
}

export function packedQualifier(position: number): Attribute {
  return { name: 'packed', syntax: 'qualifier', position, value: NONE };
}

/** attributes ('__packed' attributes)? */
export function attributesOrPacked(parser: Parser, only?: Attribute['syntax']): readonly Attribute[] {
  if (parser.token.word === undefined && !parser.is('[')) return NO_ATTRIBUTES;
  const before = attributes(parser, only);
  const { position } = parser.token;
  if (!acceptPacked(parser)) return before;
  return [...before, { name: 'packed', syntax: 'gnu', position, value: NONE }, ...attributes(parser, only)];
}
