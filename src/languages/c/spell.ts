// Spells a type as C does.

import { addressSpaceName } from './address-spaces';
import { type CType, Qualifier, Sort, tagKeyword } from './types';

const MAX_SPELT_LEVELS = 600;

export function spellType(outer: CType): string {
  let declarator = '';
  let qualifiers = '';
  let isIndirect = false;
  let type = outer;
  for (let level = 0; !type.isNamed && type.inner !== undefined && type.sort !== Sort.Sealed; level++) {
    if (level === MAX_SPELT_LEVELS) return `... ${declarator}`;
    if (type.sort === Sort.Pointer || type.sort === Sort.MemberPointer) {
      const space = type.innerQualifiers < Qualifier.AddressSpace ? '' : addressSpaceName(type.innerQualifiers);
      const rest = qualifiers + declarator;
      declarator = space.startsWith('__ptr') ? `*${space} ${rest}`.trimEnd() : type.operator + rest;
      isIndirect = true;
      qualifiers = type.detail;
    } else if (type.sort !== Sort.Alias) {
      const suffix = type.sort === Sort.Array ? `[${type.detail}]` : `(${type.parameters?.spell() ?? ''})`;
      declarator = (isIndirect ? `(${declarator})` : declarator) + suffix;
      isIndirect = false;
    }
    type = type.inner;
  }
  const keyword = tagKeyword(type.sort);
  const base = qualifiers + (type.name ?? (keyword === undefined ? type.detail : `${keyword} {...}`));
  return declarator === '' || declarator.startsWith('[') ? base + declarator : `${base} ${declarator}`;
}
