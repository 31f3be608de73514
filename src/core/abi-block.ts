// Encodes a target as the words that the core reads.

import { AbiWord, RuleFamily, ScalarColumn } from '../../assembly/schema';
import { oncePer } from '../base/once-per';
import { type Abi, hasMicrosoftC, SCALAR_NAMES, type Target } from '../targets/abi';

const FAMILIES: Record<Abi['family'], RuleFamily> = {
  gcc: RuleFamily.Gcc,
  clang: RuleFamily.Clang,
  msvc: RuleFamily.Msvc,
  'clang-msvc': RuleFamily.ClangMsvc,
};

export const abiBlock = oncePer(encode);

function encode({ abi, pack, cpp }: Target): Int32Array {
  const block = new Int32Array(AbiWord.Scalars + SCALAR_NAMES.length * ScalarColumn.Count);
  block[AbiWord.Family] = FAMILIES[abi.family];
  block[AbiWord.CharIsSigned] = Number(abi.charIsSigned);
  block[AbiWord.HasInt128] = Number(!abi.lacks.includes('int128'));
  block[AbiWord.BareAlignBits] = abi.bareAlignBits;
  block[AbiWord.BiggestAlignBits] = abi.biggestAlignBits;
  block[AbiWord.ShortEnums] = Number(abi.shortEnums);
  block[AbiWord.MsBitFields] = Number(abi.msBitFields);
  block[AbiWord.BitFieldTypeAligns] = Number(abi.bitFieldTypeAligns);
  block[AbiWord.ZeroWidthTypeAligns] = Number(abi.zeroWidthTypeAligns);
  block[AbiWord.ZeroWidthLeastAlignBits] = abi.zeroWidthLeastAlignBits;
  block[AbiWord.LeadingZeroWidthAligns] = Number(abi.leadingZeroWidthAligns);
  block[AbiWord.UnnamedBitFieldsAlign] = Number(abi.unnamedBitFieldsAlign);
  block[AbiWord.PowerAlignment] = Number(abi.powerAlignment);
  block[AbiWord.FlagPackBits] = pack * 8;
  block[AbiWord.DefaultPackBits] = abi.defaultPackBits;
  block[AbiWord.LargestPackBits] = abi.largestPackBits;
  block[AbiWord.Pack16Bits] = abi.pack16Bits;
  block[AbiWord.VectorAlignLimitBits] = abi.vectorAlignLimitBits;
  block[AbiWord.AtomicPromoteLimitBits] = abi.atomicPromoteLimitBits;
  block[AbiWord.BitIntAlignLimitBits] = abi.bitIntAlignLimitBits;
  block[AbiWord.StrictModeLimitBits] = abi.strictModeLimitBits ?? 0;
  block[AbiWord.SmallComplexInMemory] = Number(abi.smallComplexInMemory ?? false);
  block[AbiWord.EnumsAreInt] = Number(hasMicrosoftC(abi));
  block[AbiWord.ClassRules] = cpp?.classRules ?? 0;
  for (let scalar = 0; scalar < SCALAR_NAMES.length; scalar++)
    block.set(abi.scalars[SCALAR_NAMES[scalar]], AbiWord.Scalars + scalar * ScalarColumn.Count);
  return block;
}
