// Tells which targets the core cannot tell apart on one input. It compares their ABI blocks word by word, less the
// words that the core reads only for something that the tables do not hold. So a new word counts until it is listed here.

import {
  AbiWord,
  AnnotationKind,
  Builtin,
  DeclarationKind,
  NONE,
  OpCode,
  Scalar,
  ScalarColumn,
  TypeKind,
} from '../../assembly/schema';
import type { Target } from '../targets/abi';
import { abiBlock } from './abi-block';
import type { Core } from './core';

/**
 * A test for the targets that give every row now in the tables the same results as `target`, in any order of fields.
 * `alsoUsed` are the built-in types that the front end has asked about, or computed with, in rows that are gone or in
 * none. The standard integers and the pointer always count, but the sign of `char` only if it is listed or an op has a type.
 */
export function sameAbiAs(target: Target, core: Core, alsoUsed: readonly Builtin[] = []): (other: Target) => boolean {
  const unread = new Set(unreadWords(target, new Contents(core, alsoUsed)));
  const own = abiBlock(target);
  const words = Array.from(own.keys()).filter((word) => !unread.has(word));
  return (other) => {
    const block = abiBlock(other);
    for (let index = 0; index < words.length; index++) if (block[words[index]] !== own[words[index]]) return false;
    return true;
  };
}

function unreadWords({ abi, pack, cpp }: Target, has: Contents): number[] {
  const scalar = (name: Scalar): number[] =>
    Array.from({ length: ScalarColumn.Count }, (_, column) => AbiWord.Scalars + name * ScalarColumn.Count + column);
  const names = (...builtins: Builtin[]): boolean => builtins.some((builtin) => has.builtins[builtin] !== 0);
  const holds = (kind: TypeKind): boolean => (has.kinds & (1 << kind)) !== 0;
  // An enum, a pointer with a width of its own and C++'s wide bit-fields each choose among the integers.
  const hasInt128 =
    names(Builtin.I128, Builtin.U128) || holds(TypeKind.Enum) || holds(TypeKind.Pointer) || cpp !== undefined;
  const conditions: [isRead: boolean, words: number[]][] = [
    [has.signMatters, [AbiWord.CharIsSigned]],
    [has.bareAlign, [AbiWord.BareAlignBits]],
    [abi.family === 'gcc', [AbiWord.BiggestAlignBits]],
    [has.pragmaPack || pack !== 0, [AbiWord.LargestPackBits, AbiWord.Pack16Bits]],
    [has.bitField, [AbiWord.BitFieldTypeAligns]],
    [has.bitField && hasInt128, [AbiWord.HasInt128]],
    [has.unnamedBitField, [AbiWord.UnnamedBitFieldsAlign]],
    // Only an unnamed bit-field can have no width, and these matter only where a bit-field's type does not.
    [
      has.unnamedBitField && !abi.bitFieldTypeAligns,
      [AbiWord.ZeroWidthTypeAligns, AbiWord.ZeroWidthLeastAlignBits, AbiWord.LeadingZeroWidthAligns],
    ],
    [holds(TypeKind.Enum), [AbiWord.ShortEnums, AbiWord.EnumsAreInt]],
    [holds(TypeKind.Vector), [AbiWord.VectorAlignLimitBits]],
    [holds(TypeKind.Atomic), [AbiWord.AtomicPromoteLimitBits]],
    [holds(TypeKind.BitInt), [AbiWord.BitIntAlignLimitBits]],
    [holds(TypeKind.Complex), [AbiWord.SmallComplexInMemory]],
    [hasInt128, scalar(Scalar.Int128)],
    [names(Builtin.Float, Builtin.F32), scalar(Scalar.Float)],
    [names(Builtin.Double, Builtin.F64), scalar(Scalar.Double)],
    [names(Builtin.LongDouble), scalar(Scalar.LongDouble)],
    [names(Builtin.Float16, Builtin.BFloat16), scalar(Scalar.Float16)],
    [names(Builtin.Float128), scalar(Scalar.Float128)],
    [names(Builtin.VaList), scalar(Scalar.VaList)],
  ];
  return conditions.flatMap(([isRead, words]) => (isRead ? [] : words));
}

/** What the tables hold. */
class Contents {
  readonly builtins = new Uint8Array(Builtin.Count);
  /** A bit for each TypeKind. */
  kinds = 0;
  bitField = false;
  unnamedBitField = false;
  bareAlign = false;
  pragmaPack = false;
  signMatters: boolean;

  constructor(
    private readonly core: Core,
    alsoUsed: readonly Builtin[],
  ) {
    for (const builtin of alsoUsed) this.use(builtin);
    this.signMatters = alsoUsed.includes(Builtin.Char);
    this.readTypes();
    this.readFields();
    this.readAnnotations();
    this.readOps();
    for (let row = 0; row < core.declarationCount; row++)
      if (core.declarationKind(row) === DeclarationKind.Type) this.use(core.declarationBody(row));
  }

  private use(type: number): void {
    if (type >= 0 && type < Builtin.Count) this.builtins[type] = 1;
  }

  private readTypes(): void {
    const { core } = this;
    for (let row: number = Builtin.Count; row < core.typeCount; row++) {
      const kind = core.typeKind(row);
      this.kinds |= 1 << kind;
      if (kind === TypeKind.Enum) this.use(core.typeExtra(row));
      else if (kind !== TypeKind.Struct && kind !== TypeKind.Union && kind !== TypeKind.MemberPointer)
        this.use(core.typeInner(row));
    }
  }

  private readFields(): void {
    const { core } = this;
    for (let row = 0; row < core.fieldCount; row++) {
      this.use(core.fieldType(row));
      if (core.fieldWidth(row) === NONE) continue;
      this.bitField = true;
      this.unnamedBitField ||= core.fieldName(row) === NONE;
    }
  }

  private readAnnotations(): void {
    const { core } = this;
    for (let row = 0; row < core.annotationCount; row++) {
      const kind = core.annotationKind(row);
      this.bareAlign ||= kind === AnnotationKind.Align && core.annotationValue(row) === NONE;
      this.pragmaPack ||= kind === AnnotationKind.PragmaPack;
    }
  }

  private readOps(): void {
    const { core } = this;
    for (let row = 0; row < core.opCount; row++) {
      const code = core.opCode(row);
      const isTyped = code >= OpCode.Cast && core.opArgument(row) !== NONE;
      this.signMatters ||= isTyped;
      if (isTyped || (code >= OpCode.SizeBits && code <= OpCode.PathStart)) this.use(core.opArgument(row));
    }
  }
}
