// Copies a program's types out of the core's tables: each type once, and each way of naming it once.

import { TypeKind } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { exactAlignBits } from '../core/exact';
import type { Program } from '../core/program';
import { PartsFirst } from './parts-first';

/** A type as one place names it. A typedef may have realigned it. */
export interface UseOf<Copy> {
  shape: Copy;
  spelling: string;
  alignBits: number;
  /** Whether the type has no name, and is declared right here. */
  isInPlace: boolean;
}

export abstract class TypeCopier<Copy, Use> {
  private readonly copies: Copy[] = [];
  private readonly indices: PartsFirst;
  private readonly uses: Use[] = [];
  /** By type: one more than its index in `uses`, or 0. */
  private readonly useIndices: Int32Array;

  constructor(protected readonly program: Program) {
    this.indices = new PartsFirst(program.core, (row) => this.copies.push(this.copy(row)) - 1);
    this.useIndices = new Int32Array(program.core.typeCount);
  }

  of(type: number): Use {
    if (this.useIndices[type] === 0) this.useIndices[type] = this.uses.push(this.complete(this.use(type), type));
    return this.uses[this.useIndices[type] - 1];
  }

  /** Copies a type that is not just another name for one. It may call `of` for the type's parts. */
  protected abstract copy(row: number): Copy;

  /** Adds whatever else is to be kept of a use. */
  protected abstract complete(use: UseOf<Copy>, type: number): Use;

  private use(type: number): UseOf<Copy> {
    const { program } = this;
    const { core } = program;
    let under = type;
    while (core.typeKind(under) === TypeKind.Typedef || core.typeKind(under) === TypeKind.Atomic)
      under = core.typeInner(under);
    const shape = this.copies[this.indices.numberOf(type)];
    const spelling = program.spell(type);
    spendHeap(96 + spelling.length);
    return {
      shape,
      spelling,
      alignBits: exactAlignBits(program, type, core.alignBits(type)),
      isInPlace: core.typeKind(under) !== TypeKind.Reference,
    };
  }
}
