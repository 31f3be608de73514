// Visits the types in a core's tables, each once and after those that it holds. It does not recurse, so a chain of any
// length is fine.

import { NONE, TypeKind } from '../../assembly/schema';
import type { Core } from '../core/core';
import { IntList } from '../core/int-list';

/** Keeps a number for each type that is not just another name for one. */
export class PartsFirst {
  /** One more than each type's number, or 0 before its visit. */
  private readonly numbers: Int32Array;
  private pending: IntList | undefined = undefined;

  /** `visit` may call `numberOf` for the type's parts. */
  constructor(
    private readonly core: Core,
    private readonly visit: (type: number) => number,
  ) {
    this.numbers = new Int32Array(core.typeCount);
  }

  numberOf(type: number): number {
    const resolved = this.core.resolvedType(type);
    if (this.numbers[resolved] === 0) this.walk(resolved);
    return this.numbers[resolved] - 1;
  }

  private walk(root: number): void {
    const { core, numbers } = this;
    this.pending ??= new IntList();
    const { pending } = this;
    pending.length = 0;
    for (pending.push(root); pending.length > 0; ) {
      const { length } = pending;
      const type = pending.words[length - 1];
      if (numbers[type] === 0) {
        if (core.typeKind(type) === TypeKind.Array) this.schedule(core.typeInner(type), pending);
        else if (core.isRecord(type))
          for (let field = core.typeInner(type); field !== NONE; field = core.fieldNext(field))
            this.schedule(core.fieldType(field), pending);
        if (pending.length > length) continue;
        numbers[type] = this.visit(type) + 1;
      }
      pending.length--;
    }
  }

  private schedule(part: number, pending: IntList): void {
    const resolved = this.core.resolvedType(part);
    if (this.numbers[resolved] === 0) pending.push(resolved);
  }
}
