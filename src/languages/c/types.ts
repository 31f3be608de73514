// What the parser knows of a C type beyond its row: what it points to, whether it is complete, and
// why it failed. Every number stays in the core.

import { NONE } from '../../../assembly/schema';
import { type Doubt, weightier } from './doubt';
import type { Failure } from './reporter';
import type { TokenRun } from './tokens/token-list';
import type { Word } from './tokens/words';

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
  MemberPointer,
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
  /** The argument of `mode`, `counted_by` or `scalar_storage_order`, as it is written. */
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

const TAG_KEYWORDS: Partial<Record<Sort, string>> = {
  [Sort.Struct]: 'struct',
  [Sort.Union]: 'union',
  [Sort.Enum]: 'enum',
};

export function tagKeyword(sort: Sort): string | undefined {
  return TAG_KEYWORDS[sort];
}

const enum Flag {
  Tagged = 1,
  Defined = 2,
  ReferredTo = 4,
  SaysSigned = 8,
}

/** There is one for each declaration, so it is kept small. What each use of a type reads comes first. */
export class CType {
  /** Its laid-out row. NONE while it is incomplete, and for a pointer until one is needed. */
  row = NONE;
  /** The row that uses of its name share. */
  reference = NONE;
  /** The type under any aliases. */
  plain: CType = this;
  /** Its tag or its typedef's name; or a name that is no word, such as `unsigned int`. */
  label: Word | string | undefined = undefined;
  failure: Failure | undefined = undefined;
  ownDoubt: Doubt | undefined = undefined;
  private flags = 0;
  /** For a typedef: its own, or its elements'. */
  qualifiers = Qualifier.None;
  /** The type under any typedefs, which an attribute may still have aligned. GCC calls it the main variant. */
  main: CType = this;
  /** The type under any typedefs that have a qualifier. */
  unqualified: CType = this;
  /** A pointer's qualifiers of its target, an array's length, or the spelling of a sealed type. */
  detail = '';
  parameters: TokenRun | undefined = undefined;
  /** How many types a report would write out for one use of this one. */
  weight = 1;
  attributes = NO_ATTRIBUTES;
  /** For a record that has been defined: its row in RecordTables. */
  body = NONE;
  /** The latest pointer to it, which serves again if it has the same qualifiers. */
  pointer: CType | undefined = undefined;
  /** The qualifiers of a pointer's target, or of a function's result. */
  innerQualifiers = Qualifier.None;

  constructor(
    readonly sort: Sort,
    readonly inner: CType | undefined,
    public position: number,
  ) {}

  /** These three make a type the Binding of its typedef's name. */
  get kind(): 'type' {
    return 'type';
  }

  get type(): CType {
    return this;
  }

  get isPredeclared(): boolean {
    return false;
  }

  /** What a declarator writes for a pointer. C++ has others. */
  get operator(): string {
    return '*';
  }

  /** What a reference refers to, or else the type itself. */
  get withoutReference(): CType {
    const { plain } = this;
    return plain.operator[0] === '&' ? (plain.inner ?? this) : this;
  }

  get isNamed(): boolean {
    return this.label !== undefined;
  }

  /** As C spells it: `int`, `size_t`, `struct stat`. */
  get name(): string | undefined {
    const { label } = this;
    if (typeof label !== 'object') return label;
    return this.isTagged ? `${tagKeyword(this.sort)} ${label.text}` : label.text;
  }

  get isTagged(): boolean {
    return (this.flags & Flag.Tagged) !== 0;
  }

  get isDefined(): boolean {
    return (this.flags & Flag.Defined) !== 0;
  }

  /** Whether its tag is used apart from its definition. */
  get isReferredTo(): boolean {
    return (this.flags & Flag.ReferredTo) !== 0;
  }

  /** For a typedef: whether `signed` was written. */
  get saysSigned(): boolean {
    return (this.flags & Flag.SaysSigned) !== 0;
  }

  setTag(tag: Word): void {
    this.label = tag;
    this.flags |= Flag.Tagged;
  }

  noteDefined(): void {
    this.flags |= Flag.Defined;
  }

  noteReferredTo(): void {
    this.flags |= Flag.ReferredTo;
  }

  noteSaysSigned(): void {
    this.flags |= Flag.SaysSigned;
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
