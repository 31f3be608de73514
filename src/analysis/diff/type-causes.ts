// Says how two types differ that have no parts to look into. Such a type's size and alignment are facts of the target,
// so to state one is to give the cause.

import { AbiWord, Scalar, ScalarColumn, TypeKind } from '../../../assembly/schema';
import { abiBlock } from '../../core/abi-block';
import { amount } from '../words';
import type { ExperimentRunner } from './experiments';
import { scalarWord, withWordsOf } from './record-inputs';
import { type MeasuredUse, type Pair, type TypeCopy, underArrays } from './type-copies';

const INT_SIZE_WORD = scalarWord(Scalar.Int, ScalarColumn.SizeBits);

/** Whether both are scalars that are aligned to their sizes, or arrays of those. The size then tells the alignment too. */
export function isNatural(types: Pair<MeasuredUse>): boolean {
  return types[0].alignBits !== types[1].alignBits && types.every(isAlignedToSize);
}

function isAlignedToSize(type: MeasuredUse): boolean {
  const scalar = underArrays(type);
  return !scalar.isRecord && scalar.sizeBits === type.alignBits;
}

/** What to call both, or undefined if they are different types. */
function commonName([a, b]: Pair<MeasuredUse>): string | undefined {
  const isNameless = b.shape.noun.endsWith('{...}') && a.spelling === b.spelling;
  if (a.shape.noun === b.shape.noun && !isNameless) return b.shape.noun;
  if (a.spelling === b.spelling) return b.spelling;
  // Only some libraries put `_Atomic` in their `std::atomic`.
  const [plain, atomic] = a.shape.kind === TypeKind.Atomic ? [b, a] : [a, b];
  return atomic.shape.noun === `_Atomic(${plain.shape.noun})` ? plain.shape.noun : undefined;
}

/** The source may name neither type, as with `mode(word)`, `typeof` or a predefined macro. */
function otherType([a, b]: Pair<MeasuredUse>): string {
  const [first, other] = a.spelling === b.spelling ? [a.shape.noun, b.shape.noun] : [a.spelling, b.spelling];
  return `the type is ${other}, not ${first}`;
}

export function sizeCause(types: Pair<MeasuredUse>, runner: ExperimentRunner): string {
  const [a, b] = types;
  const name = commonName(types);
  if (name === undefined || a.sizeBits === b.sizeBits) return otherType(types);
  const size = `${name} is ${amount(b.sizeBits)}, not ${a.sizeBits / 8}`;
  const rule = enumRule([a.shape, b.shape], runner);
  return rule === undefined ? size : `${size}: ${rule}`;
}

export function scalarAlignmentCause(types: Pair<MeasuredUse>): string {
  const [a, b] = types;
  const name = commonName(types);
  return name === undefined ? otherType(types) : `${name} is aligned to ${amount(b.alignBits)}, not ${a.alignBits / 8}`;
}

/** The one rule that gives an enum the other's size when it is taken from the other target. */
function enumRule(enums: Pair<TypeCopy>, runner: ExperimentRunner): string | undefined {
  const [a, b] = enums;
  if (a.range === undefined || b.range === undefined) return undefined;
  const blocks = enums.map(({ target }) => abiBlock(target));
  const rules: [word: number, rule: string][] = [
    [AbiWord.ShortEnums, 'with short enums it is only as large as its values need'],
    [INT_SIZE_WORD, `int is ${amount(blocks[1][INT_SIZE_WORD])}`],
    [AbiWord.EnumsAreInt, 'MSVC makes every enum an int'],
  ];
  const accounts = (word: number, side: number): boolean => {
    const { annotations, range } = enums[side];
    const abi = withWordsOf(blocks[side], blocks[1 - side], [word]);
    return range !== undefined && runner.enumBits(abi, annotations, range) === enums[1 - side].sizeBits;
  };
  return rules.find(([word]) => blocks[0][word] !== blocks[1][word] && (accounts(word, 1) || accounts(word, 0)))?.[1];
}
