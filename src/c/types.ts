// What the parser knows of a C type beyond its row: what it points to, whether it is complete, and
// why it failed. Every number stays in the core.

import { NONE } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { type Doubt, weightier } from './doubt';
import type { Failure } from './reporter';
import type { TokenRun } from './tokens/token-list';

export const enum Sort {
  Void,
  Integer,
  Floating,
  Pointer,
  Array,
  Function,
  Struct,
  Union,
  Enum,
  /** A typedef, or a type that an attribute has aligned. */
  Alias,
  /** Has a layout, and no operator that we evaluate: complex, vector, atomic, `_BitInt` and `va_list`. */
  Sealed,
  /** An undeclared name, or a type that could not be built. */
  Unknown,
}

/** A set of these is their sum. */
export const enum Qualifier {
  None = 0,
  Const = 1,
  Volatile = 2,
  Restrict = 4,
  Atomic = 8,
  /** Keil's and IAR's `__packed`. */
  Packed = 16,
  /** The bits from here up number a named address space. */
  AddressSpace = 32,
}

export interface Attribute {
  /** Without underscores round it. Every way to ask for an alignment is `aligned`. */
  name: string;
  syntax: 'gnu' | 'standard' | 'declspec' | 'alignas' | 'qualifier';
  position: number;
  /** Its number as an operand, or NONE. */
  value: number;
  /** The argument of `mode`. */
  word?: string;
  failure?: Failure;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** Most lists are empty, and then this makes none. */
export function joined(first: readonly Attribute[], second: readonly Attribute[]): readonly Attribute[] {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
}

/** What an object is known to hold. */
export interface Contents {
  /** Whether it is `constexpr`, and so a constant by the standard and not only by the compiler's leave. */
  isConstexpr: boolean;
  /** The value of the scalar that these indices of elements and members lead to, as an operand. */
  read(path: readonly number[]): number | Failure;
}

export type Binding =
  | { kind: 'type'; type: CType; isPredeclared: boolean }
  | {
      kind: 'variable';
      type: CType;
      qualifiers: Qualifier;
      attributes: readonly Attribute[];
      doubt?: Doubt;
      contents?: Contents;
    }
  | {
      kind: 'constant';
      type: CType;
      operand: number;
      failure: Failure | undefined;
      isPredeclared: boolean;
      doubt?: Doubt;
    };

export class CType {
  /** Its laid-out row. NONE while it is incomplete, and for a pointer until one is needed. */
  row = NONE;
  /** The row that uses of its name share. */
  reference = NONE;
  /** The type under any aliases. */
  plain: CType = this;
  /** The type under any typedefs, which an attribute may still have aligned. GCC calls it the main variant. */
  main: CType = this;
  /** The type under any typedefs that have a qualifier. */
  unqualified: CType = this;
  /** As C spells it: `int`, `size_t`, `struct stat`. */
  name: string | undefined = undefined;
  /** A pointer's qualifiers of its target, an array's length, or the spelling of a sealed type. */
  detail = '';
  parameters: TokenRun | undefined = undefined;
  failure: Failure | undefined = undefined;
  ownDoubt: Doubt | undefined = undefined;
  /** How many types a report would write out for one use of this one. */
  weight = 1;
  attributes = NO_ATTRIBUTES;
  /** For a record that has been defined: its row in RecordTables. */
  body = NONE;
  /** The latest pointer to it, which serves again if it has the same qualifiers. */
  pointer: CType | undefined = undefined;
  isDefined = false;
  /** Whether its tag is used apart from its definition. */
  isReferredTo = false;
  /** For a typedef: its own, or its elements'. */
  qualifiers = Qualifier.None;
  /** For a typedef: whether `signed` was written. */
  saysSigned = false;
  /** Those of a pointer's target, or of a function's result. */
  innerQualifiers = Qualifier.None;

  constructor(
    readonly sort: Sort,
    readonly inner: CType | undefined,
    public position: number,
  ) {
    spendHeap(256);
  }

  get cause(): Failure | undefined {
    return this.failure ?? this.plain.failure;
  }

  get doubt(): Doubt | undefined {
    return weightier(this.ownDoubt, this.plain.ownDoubt);
  }

  addDoubt(doubt: Doubt | undefined): void {
    this.ownDoubt = weightier(this.ownDoubt, doubt);
  }

  get isRecord(): boolean {
    return this.plain.sort === Sort.Struct || this.plain.sort === Sort.Union;
  }
}

export function failedType(failure: Failure): CType {
  const type = new CType(Sort.Unknown, undefined, failure.position);
  type.failure = failure;
  return type;
}
