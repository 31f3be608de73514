// Calling conventions. No layout hangs on one, but to change a callback's breaks its callers.
//
// Compilers take one among the specifiers, inside the declarator or after it. Here each goes to the functions of the
// declarator that it stands in or beside, which is exact unless a function returns a pointer to another.

import type { Target } from '../../targets/abi';
import { predefinedValue } from '../../targets/macros';
import { plainAttributeName } from './attribute-names';
import type { CType } from './types';

const CONVENTION =
  /^_{0,2}(stdcall|fastcall|thiscall|vectorcall|regcall|regparm|pascal|ms_abi|sysv_abi|pcs|aarch64_\w+_pcs|preserve_\w+|swift\w*call)$/;
const ONLY_ON_I386 = /^(?:stdcall|fastcall|thiscall|regparm|pascal)\b/;

/** The convention that a keyword or an attribute names. `cdecl` is every target's usual one, and so is none. */
export function conventionNamed(word: string): string | undefined {
  return CONVENTION.exec(plainAttributeName(word))?.[1];
}

/** Whether it differs from the target's usual one, and the compiler heeds it. */
export function changesCalls(target: Target, convention: string): boolean {
  const has = (macro: string): boolean => predefinedValue(target, macro) !== undefined;
  if (ONLY_ON_I386.test(convention)) return has('__i386__') || has('_M_IX86');
  return convention !== (has('_WIN32') || has('__CYGWIN__') ? 'ms_abi' : 'sysv_abi');
}

export class Conventions {
  /** The convention that has been met, for the functions that are yet to be made. */
  pending: string | undefined = undefined;
  /** The function that the last declarator made, for a convention that follows it. */
  lastFunction: CType | undefined = undefined;
  readonly byFunction = new Map<CType, string>();

  /** `argument` is that of an attribute such as `regparm(3)`. */
  meet(word: string, argument?: string): void {
    const name = conventionNamed(word);
    if (name === undefined) return;
    const convention = argument === undefined ? name : `${name}(${argument})`;
    if (this.lastFunction === undefined) this.pending = convention;
    else this.byFunction.set(this.lastFunction, convention);
  }

  addFunction(type: CType): void {
    this.lastFunction = type;
    if (this.pending !== undefined) this.byFunction.set(type, this.pending);
  }
}
