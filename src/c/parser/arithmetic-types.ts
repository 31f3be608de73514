// The types that C spells with a few keywords in any order, such as `long unsigned int`.

import { Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import type { Kind, Token } from '../tokens';
import { type CType, failedType } from '../types';
import type { Parser } from './parser';
import { targetDependentType } from './target-types';

export const ARITHMETIC_WORDS: ReadonlySet<Kind> = new Set(
  'void _Bool char short int long float double signed unsigned _Complex __int64 __int128'.split(' '),
);

/** Each word has a digit of its own, so a sum says how often each was written. */
const WEIGHTS = new Map<Kind, number>(Array.from(ARITHMETIC_WORDS, (word, index) => [word, 10 ** index]));

function weightOf(spelling: string): number {
  return spelling.split(' ').reduce((sum, word) => sum + (WEIGHTS.get(word) ?? 0), 0);
}

const INTEGERS: readonly (readonly [Builtin, ...string[]])[] = [
  [Builtin.SignedChar, 'char'],
  [Builtin.Short, 'short', 'short int'],
  [Builtin.Int, '', 'int'],
  [Builtin.Long, 'long', 'long int'],
  [Builtin.LongLong, 'long long', 'long long int', '__int64', '__int64 int'],
  [Builtin.I128, '__int128'],
];
const SPELLINGS: readonly (readonly [string, Builtin])[] = [
  ...INTEGERS.flatMap(([signed, ...spellings]) =>
    spellings.flatMap((spelling): [string, Builtin][] => [
      [spelling, spelling === 'char' ? Builtin.Char : signed],
      [`signed ${spelling}`, signed],
      [`unsigned ${spelling}`, signed + 1],
    ]),
  ),
  ['', Builtin.Double],
  ['void', Builtin.Unit],
  ['_Bool', Builtin.Bool],
  ['float', Builtin.Float],
  ['double', Builtin.Double],
  ['long double', Builtin.LongDouble],
];
/** By the words other than `_Complex`, which on its own is a complex `double`. */
const BY_WEIGHT = new Map(SPELLINGS.map(([spelling, builtin]) => [weightOf(spelling), builtin]));

/** `named` is the `_FloatN` that goes with a `_Complex`. */
export function arithmeticType({ unit }: Parser, words: readonly Token[], named: CType | undefined): CType {
  const { position } = words[0];
  let weight = 0;
  let isComplex = false;
  for (const { kind } of words) {
    if (kind === '_Complex') isComplex = true;
    else weight += WEIGHTS.get(kind) ?? 0;
  }
  const builtin = BY_WEIGHT.get(weight);
  if (builtin === undefined) {
    return failedType(
      new Failure(position, cProblems.invalid(`'${words.map(({ text }) => text).join(' ')}' is not a type`)),
    );
  }
  if (builtin === Builtin.I128 || builtin === Builtin.U128) {
    const wide = targetDependentType(unit, words.find(({ kind }) => kind === '__int128') ?? words[0]);
    if (wide.failure !== undefined) return wide;
  }
  const type = named ?? unit.types.builtin(builtin);
  return isComplex ? unit.types.sealed(TypeKind.Complex, type, NONE, `_Complex ${spellType(type)}`, position) : type;
}
