// The types that a C or C++ type names without holding them: what a pointer points to, and a function's parameters
// and result. No layout needs them, so they are looked into only when a report asks.

import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Mention, Pointee, Signature } from '../../core/program';
import { changesCalls } from './conventions';
import { asFailure } from './reporter';
import { spellType } from './spell';
import { type CType, Qualifier, Sort } from './types';
import type { Unit } from './unit';

export interface FunctionTypes {
  result: CType;
  parameters: CType[];
  isVariadic: boolean;
  /** The calling convention that it is declared with. */
  convention?: string;
}

/** Undefined if the parameters cannot be read. */
export type SignatureReader = (type: CType) => FunctionTypes | undefined;

/** Enough for a callback that takes a callback. Each further level could multiply a report's size. */
const MAX_MENTION_DEPTH = 4;
/** A template can point to ever longer instances of itself. */
const MAX_INSTANTIATED_NAME_LENGTH = 200;

export class Mentions {
  private readonly signatures = new Map<CType, FunctionTypes | undefined>();

  constructor(
    private readonly unit: Unit,
    private readonly readSignature: SignatureReader,
  ) {}

  pointeeOf(pointer: CType): Pointee {
    const type = pointer.inner ?? pointer;
    const isConst = (pointer.innerQualifiers & Qualifier.Const) !== 0;
    const pointee: Pointee = {
      spelling: spellType(type),
      isConst,
      body: this.bodyOf(type),
      failure: this.failureOf(type),
    };
    const { plain } = type;
    if (pointee.body === 'incomplete') pointee.plain = this.mention(type, MAX_MENTION_DEPTH);
    if (plain.sort === Sort.Function) pointee.signature = this.signatureOf(plain, 0);
    return pointee;
  }

  sizelessTypedefs(): { name: string; position: number; type: Mention }[] {
    const { unit } = this;
    const isSizeless = (type: CType): boolean =>
      type.row === NONE && type.sort === Sort.Alias && type.cause === undefined && !unit.superseded.has(type);
    return unit.defined
      .filter((type) => isSizeless(type) && unit.shows(type.position) && !unit.sources.isSystem(type.position))
      .map((type) => ({ name: type.name ?? '', position: type.position, type: this.mention(type, 0) }));
  }

  mention(type: CType, depth: number): Mention {
    spendHeap(256);
    const { plain } = type;
    // A pointer has no row until a layout needs one, and a mention makes none.
    const isPointer = plain.sort === Sort.Pointer;
    const mention: Mention = {
      spelling: spellType(plain),
      body: type.cause === undefined ? plain.row : NONE,
      isPointer,
      failure: this.failureOf(type),
    };
    if (plain.isRecord || plain.sort === Sort.Enum) mention.define = () => this.define(plain);
    if (depth >= MAX_MENTION_DEPTH || plain.inner === undefined) return mention;
    if (isPointer) mention.pointee = this.mention(plain.inner, depth + 1);
    if (plain.sort === Sort.Function) mention.signature = this.signatureOf(plain, depth + 1);
    return mention;
  }

  signature({ result, parameters, isVariadic, convention }: FunctionTypes, depth: number): Signature {
    const mention = (part: CType): Mention => this.mention(part, depth);
    const isUnusual = convention !== undefined && this.unit.target.ask(changesCalls, convention);
    return {
      result: mention(result),
      parameters: parameters.map(mention),
      isVariadic,
      ...(isUnusual && { convention }),
    };
  }

  /** Runs a part of the parser after the reading is over. What it finds wrong is no news about a layout. */
  afterReading<Result>(work: () => Result): Result | undefined {
    const { unit } = this;
    unit.anchors.isClosed = true;
    unit.hintsLeft = unit.depth = 0;
    try {
      return unit.reporter.holding([], work);
    } catch (error) {
      asFailure(error);
      return undefined;
    }
  }

  private signatureOf(type: CType, depth: number): Signature | undefined {
    if (!this.signatures.has(type))
      this.signatures.set(
        type,
        this.afterReading(() => this.readSignature(type)),
      );
    const types = this.signatures.get(type);
    return types && this.signature({ ...types, convention: this.unit.conventions.byFunction.get(type) }, depth);
  }

  private define(type: CType): number {
    if (type.row === NONE && (type.name?.length ?? 0) <= MAX_INSTANTIATED_NAME_LENGTH)
      this.afterReading(() => this.unit.cpp?.complete(type, type.position));
    return type.cause === undefined ? type.row : NONE;
  }

  /** Undefined for a system's type too: we cannot lay out all of those, C++'s least of all, and no project changes them. */
  private failureOf({ cause, plain }: CType): Pointee['failure'] {
    if (cause === undefined) return undefined;
    const isUndeclared = plain.sort === Sort.Unknown;
    const isOfSystem = isUndeclared
      ? /^(?:::)?std::/.test(plain.name ?? '')
      : this.unit.sources.isSystem(plain.position);
    return isOfSystem ? undefined : { message: cause.problem.message, isUndeclared };
  }

  private bodyOf(type: CType): Pointee['body'] {
    const { sort } = type.plain;
    if (sort === Sort.Void || sort === Sort.Function) return sort === Sort.Void ? 'void' : 'function';
    if (type.cause !== undefined) return 'incomplete';
    // A pointer gets its row only when something needs it.
    if (type.sort === Sort.Pointer) return this.unit.types.rowOf(type, type.position);
    return type.row === NONE ? 'incomplete' : type.row;
  }
}
