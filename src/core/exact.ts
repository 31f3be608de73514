// Reads results as JavaScript numbers, and refuses any that a number cannot hold exactly.

import { NONE, TypeKind } from '../../assembly/schema';
import { problems } from '../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../base/diagnostics/diagnostic';
import type { Core } from './core';
import type { Program } from './program';

const LARGEST_EXACT = 2n ** 53n;

function refuse(program: Program, type: number, what: string): never {
  throw new LayoutError(errorAt(program.placeOf(program.core.typePosition(type)), problems.inexactNumber(what)));
}

/** A record's offsets are at most its size, so this check covers them too. */
export function exactSizeBits(program: Program, type: number): number {
  const { core } = program;
  const sizeBits = core.sizeBits(type);
  if (sizeBits > Number.MAX_SAFE_INTEGER && core.exactSizeBits(type) > LARGEST_EXACT) refuse(program, type, 'size');
  return sizeBits;
}

export function exactAlignBits(program: Program, type: number, alignBits: number): number {
  if (alignBits > 2 ** 53) refuse(program, type, 'alignment');
  return alignBits;
}

export function exactLength(program: Program, array: number): number | null {
  const operand = program.core.typeExtra(array);
  if (operand === NONE) return null;
  const small = program.core.smallValue(operand);
  if (small !== NONE) return small;
  const length = program.core.value(operand);
  if (length > LARGEST_EXACT) refuse(program, array, 'length');
  return Number(length);
}

/** False if none of the functions above would refuse any type. */
export function mayBeInexact(core: Core): boolean {
  for (let type = 0; type < core.typeCount; type++) {
    const length = core.typeKind(type) === TypeKind.Array ? core.typeExtra(type) : NONE;
    if (length !== NONE && core.smallValue(length) === NONE) return true;
    if (core.sizeBits(type) > Number.MAX_SAFE_INTEGER || core.hasHugeAlignment(type)) return true;
  }
  return false;
}
