// The current target's ABI record. src/targets/abi.ts says what each fact means.

import { ClassRule } from './class-schema';
import { word } from './rows';
import { AbiWord, RuleFamily, Scalar, ScalarColumn } from './schema';

@unmanaged
export class ScalarFacts {
  @inline get sizeBits(): u64 {
    return word(this, ScalarColumn.SizeBits);
  }
  @inline get alignBits(): u64 {
    return word(this, ScalarColumn.AlignBits);
  }
  @inline get preferredAlignBits(): u64 {
    return word(this, ScalarColumn.PreferredAlignBits);
  }
}

@unmanaged
class Abi {
  @inline get family(): RuleFamily {
    return word(this, AbiWord.Family);
  }
  @inline get charIsSigned(): bool {
    return word(this, AbiWord.CharIsSigned) !== 0;
  }
  @inline get hasInt128(): bool {
    return word(this, AbiWord.HasInt128) !== 0;
  }
  @inline get bareAlignBits(): u64 {
    return word(this, AbiWord.BareAlignBits);
  }
  @inline get biggestAlignBits(): u64 {
    return word(this, AbiWord.BiggestAlignBits);
  }
  @inline get shortEnums(): bool {
    return word(this, AbiWord.ShortEnums) !== 0;
  }
  @inline get msBitFields(): bool {
    return word(this, AbiWord.MsBitFields) !== 0;
  }
  @inline get bitFieldTypeAligns(): bool {
    return word(this, AbiWord.BitFieldTypeAligns) !== 0;
  }
  @inline get zeroWidthTypeAligns(): bool {
    return word(this, AbiWord.ZeroWidthTypeAligns) !== 0;
  }
  @inline get zeroWidthLeastAlignBits(): u64 {
    return word(this, AbiWord.ZeroWidthLeastAlignBits);
  }
  @inline get leadingZeroWidthAligns(): bool {
    return word(this, AbiWord.LeadingZeroWidthAligns) !== 0;
  }
  @inline get unnamedBitFieldsAlign(): bool {
    return word(this, AbiWord.UnnamedBitFieldsAlign) !== 0;
  }
  @inline get powerAlignment(): bool {
    return word(this, AbiWord.PowerAlignment) !== 0;
  }
  @inline get flagPackBits(): u64 {
    return word(this, AbiWord.FlagPackBits);
  }
  @inline get defaultPackBits(): u64 {
    return word(this, AbiWord.DefaultPackBits);
  }
  @inline get largestPackBits(): u64 {
    return word(this, AbiWord.LargestPackBits);
  }
  @inline get pack16Bits(): u64 {
    return word(this, AbiWord.Pack16Bits);
  }
  @inline get vectorAlignLimitBits(): u64 {
    return word(this, AbiWord.VectorAlignLimitBits);
  }
  @inline get atomicPromoteLimitBits(): u64 {
    return word(this, AbiWord.AtomicPromoteLimitBits);
  }
  @inline get bitIntAlignLimitBits(): u64 {
    return word(this, AbiWord.BitIntAlignLimitBits);
  }
  @inline get strictModeLimitBits(): u64 {
    return word(this, AbiWord.StrictModeLimitBits);
  }
  @inline get enumsAreInt(): bool {
    return word(this, AbiWord.EnumsAreInt) !== 0;
  }
  @inline get smallComplexInMemory(): bool {
    return word(this, AbiWord.SmallComplexInMemory) !== 0;
  }
  @inline has(rule: ClassRule): bool {
    return (word(this, AbiWord.ClassRules) & rule) !== 0;
  }
  @inline get isMicrosoft(): bool {
    return this.family === RuleFamily.Msvc || this.family === RuleFamily.ClangMsvc;
  }
  @inline get is64Bit(): bool {
    return this.scalar(Scalar.Pointer).sizeBits === 64;
  }

  @inline scalar(scalar: Scalar): ScalarFacts {
    return changetype<ScalarFacts>(changetype<usize>(this) + (AbiWord.Scalars + scalar * ScalarColumn.Count) * 4);
  }
}

export const abi = changetype<Abi>(memory.data((AbiWord.Scalars + Scalar.Count * ScalarColumn.Count) * 4, 4));
