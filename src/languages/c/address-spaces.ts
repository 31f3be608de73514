// Named address spaces. They are qualifiers, and some change the width of a pointer into them. As in Clang, the target
// of a `__ptr32` or a `__ptr64` is in a space of that name.

import { NONE } from '../../../assembly/schema';
import { Qualifier } from './types';

export const AVR_SPACES = ['__memx', '__flash', '__flash1', '__flash2', '__flash3', '__flash4', '__flash5'];
export const X86_SPACES = ['__seg_fs', '__seg_gs'];
const SPACES = ['', '__ptr32', '__ptr64', ...AVR_SPACES, ...X86_SPACES];
const POINTER_BITS: Readonly<Record<string, number>> = { __memx: 24, __ptr32: 32, __ptr64: 64 };

export function addressSpace(keyword: string): Qualifier {
  return SPACES.indexOf(keyword) * Qualifier.AddressSpace;
}

/** Empty for the generic one. */
export function addressSpaceName(qualifiers: Qualifier): string {
  return SPACES[Math.floor(qualifiers / Qualifier.AddressSpace)] ?? '';
}

/** NONE for the target's own width. */
export function pointerBitsIn(qualifiers: Qualifier): number {
  return qualifiers < Qualifier.AddressSpace ? NONE : (POINTER_BITS[addressSpaceName(qualifiers)] ?? NONE);
}
