// The shape of the data under targets/, and of a target once it is chosen.

import type { Compiler } from '../base/options';
import type { AppliedFlags } from './compiler-flags/types';

export type ByteOrder = 'little' | 'big';

/** Size, field alignment and `__alignof__`, in bits. */
export type ScalarFacts = readonly [sizeBits: number, alignBits: number, preferredAlignBits: number];

export const SCALAR_NAMES = [
  'bool',
  'char',
  'short',
  'int',
  'long',
  'longLong',
  'int128',
  'float',
  'double',
  'longDouble',
  'float16',
  'float128',
  'pointer',
  'vaList',
] as const;

export type ScalarName = (typeof SCALAR_NAMES)[number];

/** Everything about one compiler on one target that can change a number. */
export interface Abi {
  readonly family: 'gcc' | 'clang' | 'msvc' | 'clang-msvc';
  readonly scalars: Readonly<Record<ScalarName, ScalarFacts>>;
  /** Types that the compiler refuses. The layout language still gives `i128` a layout. */
  readonly lacks: readonly ('int128' | 'float16' | 'float128' | 'bitInt')[];
  readonly charIsSigned: boolean;
  /** The value of `aligned` without an argument. */
  readonly bareAlignBits: number;
  /** `__BIGGEST_ALIGNMENT__`. */
  readonly biggestAlignBits: number;
  readonly shortEnums: boolean;
  readonly msBitFields: boolean;
  /** Whether the compiler has the attribute `ms_struct`. */
  readonly hasMsStruct: boolean;
  /** Whether it has `-mms-bitfields`. GCC for PowerPC has only the attribute. */
  readonly hasMsFlag: boolean;
  /** Whether a bit-field's type has a say in where it goes and in its record's alignment. */
  readonly bitFieldTypeAligns: boolean;
  /** The same, for a width of zero. */
  readonly zeroWidthTypeAligns: boolean;
  readonly zeroWidthLeastAlignBits: number;
  /** Whether a zero width counts as the first member of a struct. */
  readonly leadingZeroWidthAligns: boolean;
  readonly unnamedBitFieldsAlign: boolean;
  /** AIX: a record that starts with a double is padded to 8 bytes, and bit-field units are at least an int. */
  readonly powerAlignment: boolean;
  /** The cap on field alignment without any `#pragma pack`, or 0 for none. */
  readonly defaultPackBits: number;
  /** Pack values above this one are ignored, 16 aside. */
  readonly largestPackBits: number;
  /** What `#pragma pack(16)` caps at, or 0 if it leaves no cap. */
  readonly pack16Bits: number;
  readonly vectorAlignLimitBits: number;
  /** `_Atomic` raises the alignment of types up to this size. */
  readonly atomicPromoteLimitBits: number;
  /** For a GCC without `_BitInt`, this is Clang's. */
  readonly bitIntAlignLimitBits: number;
  /**
   * Where alignment is strict, GCC holds an aggregate up to this size in registers, and forgets that an attribute
   * aligned it. That shows only in `_Alignof` of a record that also holds a large vector.
   */
  readonly strictModeLimitBits?: number;
  /** Whether a record that a `_Complex char` or `_Complex short` fills stays in memory all the same, as on Xtensa. */
  readonly smallComplexInMemory?: boolean;
  /** Microsoft's rules for records, but none of its extensions to C, so that an enum need not be an `int`. Clang for UEFI has this. */
  readonly lacksMicrosoftC?: boolean;
  /** No target has this, but ARM's `-mstructure-size-boundary` does. The core does not follow it. */
  readonly leastRecordAlignBits?: number;
  /** The width of `mode(word)`. */
  readonly wordBits: number;
  /** Whether a record that has a name can be an anonymous member, as with `-fms-extensions`. */
  readonly embedsNamedRecords: boolean;
  /** `-fms-extensions` or its negation, if one was given. It also sets `embedsNamedRecords`; Clang then has Microsoft's keywords. */
  readonly msExtensions?: boolean;
  /** `-funsigned-bitfields`, which only GCC follows: a bit-field whose type does not say `signed` is unsigned. */
  readonly unsignedBitFields?: boolean;
  /**
   * The GCC that gave these facts still honours `aligned` on an enum, as 5.4 does and 9.3 does not.
   * Layouts follow the newer ones, and the generator leaves the case out for this target.
   */
  readonly probedOldGcc?: boolean;
}

export function hasMicrosoftRules({ family }: Abi): boolean {
  return family.endsWith('msvc');
}

export function hasMicrosoftC(abi: Abi): boolean {
  return hasMicrosoftRules(abi) && !abi.lacksMicrosoftC;
}

/** Names that share their compilers. `abis` holds keys of targets/abis.json. */
export interface TargetEntry {
  readonly names: readonly string[];
  readonly default: Compiler;
  /** The one that most people use, where that is not the default and gives other numbers. */
  readonly usualCompiler?: Compiler;
  readonly byteOrder: ByteOrder;
  readonly abis: Readonly<Partial<Record<Compiler, string>>>;
}

/** A target name resolved to one compiler, with its flags applied. */
export interface Target {
  readonly name: string;
  /** The name as it was given, if that is not `name`: it was interpreted, or a flag such as `-m32` led to another target. */
  readonly typedName?: string;
  /** Its index in targets/targets.json. */
  readonly entry: number;
  readonly compiler: Compiler;
  /** Whether neither the compiler nor the size of enums was chosen. */
  readonly isAssumed: boolean;
  readonly byteOrder: ByteOrder;
  /** With `shortEnums` and `msBitfields` from the options folded in. */
  readonly abi: Abi;
  /** The `pack` option in bytes, or 0. */
  readonly pack: number;
  /** Undefined if there were none, and the name implied none. */
  readonly flags?: AppliedFlags;
  /** Set on the target that C++ is laid out for. */
  readonly cpp?: CppFacts;
}

export type StandardLibrary = 'libstdc++' | 'libc++' | 'microsoft';

export interface CppFacts {
  /** The year of the standard. */
  readonly year: number;
  /** Undefined where the compiler comes without one. */
  readonly library: StandardLibrary | undefined;
  /** A sum of ClassRules. */
  readonly classRules: number;
  /** All that are predefined, as `predefinedMacros` gives them. */
  readonly macros: ReadonlyMap<string, string>;
  addsMacro(name: string): boolean;
  /** To a feature test, where it is not the same as in C. */
  answer(operator: string, name: string): string | undefined;
}
