// Qualifiers change no size, but in arrays and atomic types they make compilers forget what a typedef aligned.

import { NONE, TypeKind } from '../../../assembly/schema';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import type { Token } from '../tokens';
import { type Attribute, type CType, failedType, Qualifier, Sort } from '../types';
import type { Unit } from '../unit';
import { changesType, withTypeAttributes } from './attribute-effects';

/** The type that a declaration's specifiers give. */
export interface QualifiedType {
  type: CType;
  /** The qualifiers among the specifiers. */
  written: Qualifier;
  /** Those that come with a typedef or `typeof`. */
  inherited: Qualifier;
}

export function qualifierOf({ kind, text }: Token): Qualifier {
  if (kind === '_Atomic') return Qualifier.Atomic;
  if (kind === 'const') return Qualifier.Const;
  if (kind === 'volatile') return Qualifier.Volatile;
  return kind === 'inert' && text.includes('restrict') ? Qualifier.Restrict : Qualifier.None;
}

export function spellQualifiers(qualifiers: Qualifier): string {
  return (qualifiers & Qualifier.Const ? 'const ' : '') + (qualifiers & Qualifier.Volatile ? 'volatile ' : '');
}

export function qualifyTypedef(type: CType, qualifiers: Qualifier): void {
  type.qualifiers = qualifiers;
  const comesOff = (qualifiers & ~Qualifier.Unknown) !== 0 && !(qualifiers & Qualifier.Atomic);
  if (comesOff && type.inner !== undefined) type.unqualified = type.inner.unqualified;
}

/** For `_Atomic` among the specifiers. Clang takes off the other qualifiers, and with them each typedef that has one. */
export function withAtomic(unit: Unit, type: CType, position: number): CType {
  if (unit.isGcc) return unit.types.atomic(type, position);
  const { unqualified } = type;
  const atomic = unit.types.atomic(unqualified, position);
  if (unqualified.qualifiers === Qualifier.Unknown)
    warnIfUnsure(unit, atomic, unit.types.atomic(type.plain, position), position);
  return atomic;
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
  if (bare === type) return type;
  if (inherited !== Qualifier.Unknown) return types.alias(bare, spellType(type), [], position);
  warnIfUnsure(unit, type, bare, position);
  return type;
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

function warnIfUnsure(unit: Unit, type: CType, ifQualified: CType, position: number): void {
  const { core, types } = unit;
  if (type.cause !== undefined || ifQualified.cause !== undefined) return;
  if (core.alignBits(types.rowOf(type, position)) !== core.alignBits(types.rowOf(ifQualified, position)))
    unit.tellDoubt(position, cProblems.unsureQualifiers());
}
