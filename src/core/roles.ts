// The parts of a C++ class that are fields in the tables, and are no members.

import type { Core } from './core';

/** In the order of FieldRole. */
const ROLES = [undefined, 'base', 'virtual-base', 'vtable-pointer', 'vbtable-pointer', 'vtordisp'] as const;

export type FieldRole = 'base' | 'virtual-base' | 'vtable-pointer' | 'vbtable-pointer' | 'vtordisp';

/** Undefined for a member. */
export function roleOf(core: Core, field: number): FieldRole | undefined {
  return ROLES[core.fieldRole(field)];
}

export function isBase(role: FieldRole | undefined): boolean {
  return role === 'base' || role === 'virtual-base';
}

/** As in `base Shape` or `vtable pointer`. `spelling` is that of the part's type. */
export function describePart(role: FieldRole, spelling: string): string {
  const words = role.replace('-', ' ');
  return isBase(role) ? `${words} ${spelling.replace(/^(?:struct|class) /, '')}` : words;
}
