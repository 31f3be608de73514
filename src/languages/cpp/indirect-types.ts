// References, pointers to members and the parameters of functions: the derived types that C lacks, or needs less of.

import { ClassTrait, Inheritance } from '../../../assembly/class-schema';
import { NONE, TypeKind } from '../../../assembly/schema';
import { hasMicrosoftRules } from '../../targets/abi';
import { doubts } from '../c/doubt';
import { type TokenList, TokenRun } from '../c/tokens/token-list';
import { CType, Qualifier, Sort } from '../c/types';
import type { Reading } from './reading';
import type { ClassScope, Scope } from './scopes';

/** It is laid out as a pointer. */
export class ReferenceType extends CType {
  constructor(
    target: CType,
    private readonly ampersands: string,
    position: number,
  ) {
    super(Sort.Pointer, target, position);
  }

  override get operator(): string {
    return this.ampersands;
  }
}

export class MemberPointerType extends CType {
  /** Whether its class was incomplete where it was written. */
  isEarly = false;

  constructor(
    target: CType,
    readonly owner: CType,
    private readonly ownerName: string,
    position: number,
  ) {
    super(Sort.MemberPointer, target, position);
  }

  override get operator(): string {
    return `${this.ownerName}::*`;
  }
}

/** They are read only if the function's type is an argument of a template. */
export class Parameters extends TokenRun {
  constructor(
    list: TokenList,
    from: number,
    to: number,
    readonly scope: Scope,
    readonly horizon: number,
  ) {
    super(list, from, to);
  }
}

/** A reference to a reference is one reference. */
export function referenceTo(
  target: CType,
  ampersands: string,
  qualifiers: Qualifier,
  spelling: string,
  position: number,
): CType {
  const { plain } = target;
  if (plain instanceof ReferenceType && plain.inner !== undefined)
    return plain.operator === '&' || ampersands === '&&'
      ? target
      : referenceTo(plain.inner, '&', plain.innerQualifiers, plain.detail, position);
  return Object.assign(new ReferenceType(target, ampersands, position), {
    innerQualifiers: qualifiers,
    detail: spelling,
  });
}

export function isReference({ plain }: CType): boolean {
  return plain instanceof ReferenceType;
}

export const CONST_VOLATILE: Qualifier = Qualifier.Const | Qualifier.Volatile;

export function isPolymorphic({ traits, inheritsVirtual }: ClassScope): boolean {
  return inheritsVirtual || (traits & ClassTrait.DeclaresVirtual) !== 0;
}

/** A class that adds a vtable pointer moves its base, and so counts as having several. */
export function inheritanceOf(scope: ClassScope): Inheritance {
  if (scope.state === 'declared') return Inheritance.Unknown;
  if (scope.virtualBases.size > 0) return Inheritance.Virtual;
  for (let each = scope; each.bases.length > 0; each = each.bases[0].scope)
    if (each.bases.length > 1 || isPolymorphic(each) !== isPolymorphic(each.bases[0].scope))
      return Inheritance.Multiple;
  return Inheritance.Single;
}

export function completeMemberPointer(reading: Reading, type: MemberPointerType): void {
  const { unit } = reading;
  const target = type.inner?.plain ?? type;
  let inheritance = Inheritance.Single;
  // It may be the name of a function's type.
  if (target.sort === Sort.Unknown) type.failure ??= target.failure;
  if (hasMicrosoftRules(unit.target.abi)) {
    const scope = reading.classOf(type.owner);
    scope?.pending?.();
    type.failure ??= scope === undefined ? type.owner.cause : scope.gap;
    if (scope !== undefined) {
      scope.inheritance ??= inheritanceOf(scope);
      inheritance = scope.inheritance;
      if (type.isEarly && inheritance !== Inheritance.Unknown && unit.target.compiler === 'msvc')
        type.addDoubt(doubts.earlyMemberPointer(type.position));
    }
    type.addDoubt(reading.tape.preprocessor.pragmas.classDoubt);
  }
  unit.types.complete(type, TypeKind.MemberPointer, Number(target.sort === Sort.Function), inheritance, NONE);
}
