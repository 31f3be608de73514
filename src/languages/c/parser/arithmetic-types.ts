// The types that C spells with a few keywords in any order, such as `long unsigned int`.

import { Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import type { Kind } from '../tokens/kinds';
import type { Word } from '../tokens/words';
import { type CType, failedType } from '../types';
import type { Parser } from './parser';
import { targetDependentType } from './target-types';

// biome-ignore format: a table
export const ARITHMETIC_WORDS: readonly Kind[] = [
  'void', '_Bool', 'char', 'short', 'int', 'long', 'float', 'double', 'signed', 'unsigned', '__int64', '__int128',
  '_Complex',
];

/** As in `unsigned long long int`. */
const MOST_WORDS = 4;
/** Each word but `_Complex` has a digit of its own, so a sum says how often each was written. */
const WEIGHTS = new Map<string, number>(
  ARITHMETIC_WORDS.map((word, index) => [word, word === '_Complex' ? 0 : ((MOST_WORDS + 1) ** index) | 0]),
);

export function isArithmeticWord(kind: Kind): boolean {
  return WEIGHTS.has(kind);
}

function weightOf(spelling: string): number {
  return spelling.split(' ').reduce((sum, word) => sum + (WEIGHTS.get(word) ?? 0), 0);
}

/** The arithmetic keywords of one list of specifiers. */
export class ArithmeticWords {
  count = 0;
  weight = 0;
  /** How many times `_Complex` is written. */
  complexCount = 0;
  /** The position of `__int128`, if that is among them. */
  widePosition: number;
  private later: Word[] | undefined = undefined;

  constructor(
    private readonly first: Word,
    readonly position: number,
  ) {
    this.widePosition = position;
    this.add(first, position);
  }

  add(word: Word, position: number): void {
    if (this.count++ > 0) this.later = this.later === undefined ? [word] : [...this.later, word];
    this.weight += WEIGHTS.get(word.kind) ?? 0;
    if (word.kind === '_Complex') this.complexCount++;
    if (word.kind === '__int128') this.widePosition = position;
  }

  get all(): Word[] {
    return [this.first, ...(this.later ?? [])];
  }

  get isOnlyComplex(): boolean {
    return this.count === 1 && this.complexCount === 1;
  }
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
export function arithmeticType({ unit }: Parser, written: ArithmeticWords, named: CType | undefined): CType {
  const { count, complexCount, weight, position } = written;
  const builtin = count - complexCount > MOST_WORDS ? undefined : BY_WEIGHT.get(weight);
  if (builtin === undefined) {
    return failedType(
      new Failure(position, cProblems.invalid(`'${written.all.map(({ text }) => text).join(' ')}' is not a type`)),
    );
  }
  if (builtin === Builtin.I128 || builtin === Builtin.U128) {
    const wide = targetDependentType(unit, { text: '__int128', position: written.widePosition });
    if (wide.failure !== undefined) return wide;
  }
  const type = named ?? unit.types.builtin(builtin);
  return complexCount > 0
    ? unit.types.sealed(TypeKind.Complex, type, NONE, `_Complex ${spellType(type)}`, position)
    : type;
}
