// Says how two types differ that have no parts to look into. Such a type's size and alignment are facts of the target,
// so to state one is to give the cause.

import { AbiWord, Scalar, ScalarColumn, TypeKind } from '../../../assembly/schema';
import { abiBlock } from '../../core/abi-block';
import { amount } from '../words';
import type { Lab } from './lab';
import { scalarWord, withWordsOf } from './recipes';
import { isRecord, type Pair, type Specimen, type Use, underArrays } from './specimens';

const INT_SIZE_WORD = scalarWord(Scalar.Int, ScalarColumn.SizeBits);

/** Whether both are scalars that are aligned to their sizes, or arrays of those. The size then tells the alignment too. */
export function isNatural(types: Pair<Use>): boolean {
  return types[0].alignBits !== types[1].alignBits && types.every(isAlignedToSize);
}

function isAlignedToSize(type: Use): boolean {
  const scalar = underArrays(type);
  return !isRecord(scalar) && scalar.sizeBits === type.alignBits;
}

/** What to call both, or undefined if the source has two different types. */
function commonName([a, b]: Pair<Use>): string | undefined {
  const isNameless = b.specimen.noun.endsWith('{...}') && a.spelling === b.spelling;
  if (a.specimen.noun === b.specimen.noun && !isNameless) return b.specimen.noun;
  if (a.spelling === b.spelling) return b.spelling;
  // Only some libraries put `_Atomic` in their `std::atomic`.
  const [plain, atomic] = a.specimen.kind === TypeKind.Atomic ? [b, a] : [a, b];
  return atomic.specimen.noun === `_Atomic(${plain.specimen.noun})` ? plain.specimen.noun : undefined;
}

function otherType([a, b]: Pair<Use>): string {
  const [first, other] = a.spelling === b.spelling ? [a.specimen.noun, b.specimen.noun] : [a.spelling, b.spelling];
  return `the source declares ${other} in place of ${first}`;
}

export function sizeCause(types: Pair<Use>, lab: Lab): string {
  const [a, b] = types;
  const name = commonName(types);
  if (name === undefined || a.sizeBits === b.sizeBits) return otherType(types);
  const size = `${name} is ${amount(b.sizeBits)}, not ${a.sizeBits / 8}`;
  const rule = enumRule([a.specimen, b.specimen], lab);
  return rule === undefined ? size : `${size}: ${rule}`;
}

export function scalarAlignmentCause(types: Pair<Use>): string {
  const [a, b] = types;
  const name = commonName(types);
  return name === undefined ? otherType(types) : `${name} is aligned to ${amount(b.alignBits)}, not ${a.alignBits / 8}`;
}

/** The one rule that gives an enum the other's size when it is taken from the other target. */
function enumRule(enums: Pair<Specimen>, lab: Lab): string | undefined {
  const [a, b] = enums;
  if (a.range === undefined || b.range === undefined) return undefined;
  const blocks = enums.map(({ target }) => abiBlock(target));
  const rules: [word: number, rule: string][] = [
    [AbiWord.ShortEnums, 'with short enums it is only as large as its values need'],
    [INT_SIZE_WORD, `int is ${amount(blocks[1][INT_SIZE_WORD])}`],
    [AbiWord.EnumsAreInt, 'MSVC makes every enum an int'],
  ];
  const accounts = (word: number, side: number): boolean => {
    const { marks, range } = enums[side];
    const abi = withWordsOf(blocks[side], blocks[1 - side], [word]);
    return range !== undefined && lab.enumBits(abi, marks, range) === enums[1 - side].sizeBits;
  };
  return rules.find(([word]) => blocks[0][word] !== blocks[1][word] && (accounts(word, 1) || accounts(word, 0)))?.[1];
}
