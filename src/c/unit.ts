// All that one reading of a C input, for one target, builds up.

import { Builtin, Fault, NONE, OpCode } from '../../assembly/schema';
import type { Core } from '../core/core';
import { faultPosition, faultProblem } from '../core/faults';
import { CoreFault } from '../core/wasm';
import type { Target } from '../targets/abi';
import { predefinedContent } from './preprocessor/predefined';
import { Failure, Reporter } from './reporter';
import { Sources } from './sources';
import { type Token, Words } from './tokens';
import { TypeBuilder } from './type-builder';
import type { CType } from './types';

export interface DeclaredConstant {
  name: string;
  operand: number;
  position: number;
  owner: CType;
}

/** A place in the main file for a comment with a layout. */
export interface Anchor {
  /** The comment goes right after this token. */
  token: Token;
  type: CType;
  /** NONE if the comment is for `type` itself, and otherwise a field of it. */
  field: number;
}

export class Unit {
  readonly sources = new Sources();
  readonly reporter = new Reporter(this.sources);
  readonly words: Words;
  readonly types: TypeBuilder;
  readonly isGcc: boolean;
  readonly isMicrosoft: boolean;
  /** What the Name columns stand for. */
  readonly names: string[] = [];
  /** Each record, enum and typedef, in the order that they were defined. */
  readonly defined: CType[] = [];
  /** Typedefs that a later one of the same name has replaced. */
  readonly superseded = new Set<CType>();
  readonly constants: DeclaredConstant[] = [];
  readonly anchors: Anchor[] = [];
  /** Levels of nesting, which the parsers of the text and of its `#if`s share. */
  depth = 0;
  /** Suggesting a name takes a look at every name, so only the first few errors get one. */
  hintsLeft = 20;

  constructor(
    readonly core: Core,
    readonly target: Target,
    private readonly showsIncluded: boolean,
  ) {
    this.isGcc = target.compiler === 'gcc';
    this.isMicrosoft = target.abi.family.endsWith('msvc');
    this.words = new Words(this.isMicrosoft);
    this.types = new TypeBuilder(this);
  }

  get sizeType(): CType {
    return (
      this.types.integerOfWidth(this.core.sizeBits(Builtin.Pointer), false) ?? this.types.builtin(Builtin.UnsignedLong)
    );
  }

  /** The integer type that a predefined macro such as `__WCHAR_TYPE__` names. */
  predefinedType(macro: string): CType | undefined {
    const spelling = new RegExp(`^#define ${macro} (.*)`, 'm').exec(predefinedContent(this.target).text)?.[1];
    if (spelling === undefined) return undefined;
    const signed = spelling.includes('short') ? Builtin.Short : spelling.includes('long') ? Builtin.Long : Builtin.Int;
    return this.types.builtin(signed + Number(spelling.includes('unsigned')));
  }

  get wideCharacterType(): CType {
    return this.predefinedType('__WCHAR_TYPE__') ?? this.types.builtin(Builtin.Int);
  }

  /** Whether output lists what is declared at the position. */
  shows(position: number): boolean {
    return this.showsIncluded || this.sources.isOwn(position);
  }

  addName(text: string): number {
    return this.names.push(text) - 1;
  }

  anchor(token: Token, type: CType, field: number = NONE): void {
    if (token.end <= this.sources.files[0].content.length) this.anchors.push({ token, type, field });
  }

  /** Has the core evaluate the ops from `firstOp` on, and returns an operand. The core keeps the value, so the ops are dropped. */
  evaluateFrom(firstOp: number, position: number): number {
    const { core } = this;
    try {
      if (core.opCount === firstOp + 1 && core.opCode(firstOp) === OpCode.Small) return core.opArgument(firstOp);
      const operand = core.addExpression(firstOp, core.opCount, position);
      const value = core.evaluate(operand);
      return value >= 0n && value <= 0x7fffffffn ? Number(value) : operand;
    } catch (error) {
      throw this.failureOf(error);
    } finally {
      core.opCount = firstOp;
    }
  }

  /** Turns a fault of the core into a Failure. Anything else is returned as it is. */
  failureOf(error: unknown): unknown {
    if (!(error instanceof CoreFault) || error.fault === Fault.OutOfMemory) return error;
    return new Failure(
      faultPosition(error, this.core),
      faultProblem(error, this.core, (name) => this.names[name]),
    );
  }
}
