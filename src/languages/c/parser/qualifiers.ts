// Qualifiers change no size, but in arrays and atomic types they make compilers forget what a typedef aligned.

import { Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { addressSpace, addressSpaceName } from '../address-spaces';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import type { Token } from '../tokens/token';
import { type Attribute, type CType, failedType, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { changesType, withTypeAttributes } from './attribute-effects';

/** The type that a declaration's specifiers give. */
export interface QualifiedType {
  type: CType;
  /** The qualifiers among the specifiers. */
  written: Qualifier;
  /** The qualifiers that come with a typedef or `typeof`. */
  inherited: Qualifier;
}

/** The same qualifiers on another type. */
export function withBase(base: QualifiedType, type: CType): QualifiedType {
  return type === base.type ? base : { type, written: base.written, inherited: base.inherited };
}

export function qualifierOf(token: Token): Qualifier {
  const { kind, known } = token;
  if (kind === '_Atomic') return Qualifier.Atomic;
  if (kind === 'const') return Qualifier.Const;
  if (kind === 'volatile') return Qualifier.Volatile;
  if (kind === 'addressSpace') return addressSpace(token.text);
  return kind === 'inert' && known?.includes('restrict') ? Qualifier.Restrict : Qualifier.None;
}

export function spellQualifiers(qualifiers: Qualifier): string {
  if (qualifiers === Qualifier.None) return '';
  const space = qualifiers < Qualifier.AddressSpace ? '' : `${addressSpaceName(qualifiers)} `;
  return (qualifiers & Qualifier.Const ? 'const ' : '') + (qualifiers & Qualifier.Volatile ? 'volatile ' : '') + space;
}

export function qualifyTypedef(type: CType, qualifiers: Qualifier): void {
  type.qualifiers = qualifiers;
  const comesOff = qualifiers !== Qualifier.None && !(qualifiers & Qualifier.Atomic);
  if (comesOff && type.inner !== undefined) type.unqualified = type.inner.unqualified;
}

/** For `_Atomic` among the specifiers. Clang takes off the other qualifiers, and with them each typedef that has one. */
export function withAtomic(unit: Unit, type: CType, position: number): CType {
  return unit.types.atomic(unit.isGcc ? type : type.unqualified, position);
}

/** The type that GCC starts a declarator from. */
export function gccBase(unit: Unit, base: QualifiedType, startsArray: boolean, position: number): CType {
  const { types } = unit;
  const { type, written, inherited } = base;
  const addsQualifier = (written & ~inherited) !== 0;
  const qualifiesArray = addsQualifier && type.plain.sort === Sort.Array;
  if (type.cause !== undefined || type.row === NONE) return type;
  if (!startsArray && !qualifiesArray) {
    // Each new qualifier on an atomic type aligns it to its size again.
    const realigns = addsQualifier && types.kindOf(type) === TypeKind.Atomic && type !== type.plain;
    return realigns ? types.sealed(TypeKind.Atomic, type, NONE, spellType(type), position) : type;
  }
  const { main } = type;
  let underAtomic = main;
  while (types.kindOf(underAtomic) === TypeKind.Atomic && underAtomic.inner !== undefined)
    underAtomic = underAtomic.inner.main;
  const bare = underAtomic === main ? main : types.atomic(underAtomic, position);
  return bare === type ? type : types.alias(bare, spellType(type), [], position);
}

/** For attributes inside a declarator. GCC can go back to a qualified base type, and so lose what they did. */
export function withInnerAttributes(
  unit: Unit,
  base: QualifiedType,
  type: CType,
  attributes: readonly Attribute[],
): CType {
  if (base.inherited !== Qualifier.None) {
    const change = attributes.find(changesType);
    if (change !== undefined)
      return failedType(
        new Failure(change.position, cProblems.unsupported(`${change.name} here, on a qualified type,`)),
      );
    const aligned = attributes.find(({ name }) => name === 'aligned');
    if (aligned !== undefined && type.sort !== Sort.Pointer)
      unit.tellDoubt(aligned.position, cProblems.fragileAlignment());
  }
  return withTypeAttributes(unit, type, attributes);
}

/** For `__ptr32` or `__ptr64`, after the pointer type that it applies to. */
export function withPointerWidth(unit: Unit, type: CType, { text, position }: Token): CType {
  const { sort, inner, innerQualifiers, detail } = type.plain;
  const isPointer = sort === Sort.Pointer && inner !== undefined;
  const hasOtherSpace = isPointer && !['', text].includes(addressSpaceName(innerQualifiers));
  if (type.cause !== undefined || (text === `__ptr${unit.core.sizeBits(Builtin.Pointer)}` && !hasOtherSpace))
    return type;
  if (!isPointer || hasOtherSpace)
    throw new Failure(position, cProblems.invalid(`${text} must follow the '*' of a pointer that has no other width`));
  const { processor } = unit.dialect;
  if (processor === 'x86' || processor === 'aarch64')
    return unit.types.pointerTo(inner, innerQualifiers | addressSpace(text), position, detail);
  // Elsewhere Clang takes the word, and leaves the pointer as it is.
  if (unit.target.compiler === 'clang') return type;
  return failedType(new Failure(position, cProblems.unsupported(`${text} on this target`)));
}
