// `_Generic`, which chooses an expression by a type.

import { Builtin, NONE } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import { TokenRun } from '../tokens/token-list';
import { type CType, Qualifier, Sort } from '../types';
import { areCompatible } from './compatibility';
import { assignment, unevaluatedExpression } from './expressions';
import type { Parser } from './parser';
import { qualifiedTypeName, startsTypeName } from './specifiers';
import { loaded, type Value } from './values';

/** generic-selection = '_Generic' '(' (assignment | type-name) (',' (type-name | 'default') ':' assignment)+ ')' */
export function genericSelection(parser: Parser): Value {
  const { position } = parser.advance();
  parser.enter();
  parser.expect('(');
  const subject = startsTypeName(parser, parser.token)
    ? qualifiedTypeName(parser)
    : { type: unevaluatedExpression(parser, controllingExpression).type, qualifiers: Qualifier.None };
  const { recorded } = parser.unit.workspace;
  let chosen: Value | undefined;
  let fallback: TokenRun | undefined;
  while (parser.accept(',')) {
    const start = parser.token.position;
    const isDefault = parser.token.known === 'default';
    let matches = false;
    if (isDefault) {
      parser.advance();
    } else {
      const { type, qualifiers } = qualifiedTypeName(parser);
      matches =
        (qualifiers & ~Qualifier.Atomic) === (subject.qualifiers & ~Qualifier.Atomic) &&
        areCompatible(parser, subject.type, type);
    }
    parser.expect(':');
    if (isDefault ? fallback !== undefined : matches && chosen !== undefined)
      throw new Failure(start, cProblems.invalid('an earlier choice of this _Generic has the same type'));
    const from = recorded.length;
    if (matches) chosen = assignment(parser);
    else parser.skipItem(parser.braces, parser.groups, isDefault ? recorded : undefined);
    if (isDefault) fallback = new TokenRun(recorded, from);
  }
  parser.expect(')');
  if (chosen === undefined) {
    if (fallback === undefined)
      throw new Failure(position, cProblems.invalid(`this _Generic has no choice for '${spellType(subject.type)}'`));
    const replay = Object.assign(parser.replay(fallback), { liberties: parser.liberties });
    chosen = assignment(replay);
    replay.expect('end', "',' or ')'");
    parser.liberties = replay.liberties;
  }
  parser.leave();
  return chosen;
}

function controllingExpression(parser: Parser): Value {
  const { position } = parser.token;
  const value = assignment(parser);
  const width = value.member === undefined ? NONE : parser.unit.core.fieldWidth(value.member.field);
  return width === NONE ? loaded(parser, value, position) : { type: bitFieldType(parser, value.type, width) };
}

/** To GCC a bit-field has a type of its own width, which may be none of the standard ones. */
function bitFieldType({ unit }: Parser, declared: CType, width: number): CType {
  const { core, types, isGcc } = unit;
  const { sort, row } = declared.plain;
  if (!isGcc || row === Builtin.Bool || width === core.sizeBits(row) || (sort !== Sort.Integer && sort !== Sort.Enum))
    return declared;
  return types.integerOfWidth(width, unit.isSigned(row)) ?? types.twin(Builtin.Int, 'bit-field');
}
