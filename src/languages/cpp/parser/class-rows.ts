// Writes a class into the core's tables, with a field for each base and for each hidden pointer that it may need.

import { ClassTrait, FieldRole } from '../../../../assembly/class-schema';
import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { hasMicrosoftRules } from '../../../targets/abi';
import { asFailure } from '../../c/reporter';
import { type CType, NO_ATTRIBUTES, Qualifier, Sort } from '../../c/types';
import { isPolymorphic } from '../indirect-types';
import type { Reading } from '../reading';
import type { ClassScope } from '../scopes';
import { overridingIn } from './overriding';

export function completeClass(reading: Reading, scope: ClassScope, firstMember: number, annotations: number): void {
  const { types } = reading.unit;
  const { type } = scope;
  const rows = new ClassRows(reading, scope, annotations);
  try {
    if (type.failure === undefined) rows.addParts();
  } catch (error) {
    type.failure = asFailure(error);
  }
  const first = types.annotate(AnnotationKind.Class, scope.traits, type.position, rows.annotations);
  types.complete(
    type,
    type.sort === Sort.Union ? TypeKind.Union : TypeKind.Struct,
    rows.linkBefore(firstMember),
    NONE,
    first,
  );
  if (type.failure === undefined && rows.parts.length > 0) rows.linkInOrder();
}

class ClassRows {
  /** The fields that are no members. */
  readonly parts: number[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly scope: ClassScope,
    public annotations: number,
  ) {}

  addParts(): void {
    const { reading, scope } = this;
    const { types, target } = reading.unit;
    const { position } = scope.type;
    const isMicrosoft = hasMicrosoftRules(target.abi);
    const hasVirtualBases = scope.virtualBases.size > 0;
    const overriding = isMicrosoft && hasVirtualBases ? overridingIn(reading, scope) : undefined;
    // Without a virtual base, a class that inherits a virtual function also inherits the pointer.
    if (overriding?.addsVirtual ?? scope.traits & ClassTrait.DeclaresVirtual) scope.traits |= ClassTrait.AddsVirtual;
    const pointer = types.builtin(Builtin.Pointer);
    if (hasVirtualBases || isPolymorphic(scope)) {
      this.link(AnnotationKind.VtablePointer, [this.field(FieldRole.VtablePointer, pointer, position)]);
      if (isMicrosoft)
        this.link(AnnotationKind.VbtablePointer, [this.field(FieldRole.VbtablePointer, pointer, position)]);
    }

    const virtualFields = new Map<ClassScope, number>();
    for (const base of scope.virtualBases) {
      const at =
        scope.bases.find((each) => each.scope === base || each.scope.virtualBases.has(base))?.position ?? position;
      let marks = overriding?.overrides(base) ? types.annotate(AnnotationKind.Overridden, NONE, at, NONE) : NONE;
      if (isMicrosoft)
        marks = types.annotate(
          AnnotationKind.Vtordisp,
          this.field(FieldRole.Vtordisp, types.builtin(Builtin.Int), at),
          at,
          marks,
        );
      virtualFields.set(base, this.field(FieldRole.VirtualBase, base.type, at, marks));
    }
    this.link(AnnotationKind.VirtualBase, [...virtualFields.values()]);
    this.link(
      AnnotationKind.Base,
      scope.bases.map(
        (base) =>
          (base.isVirtual ? virtualFields.get(base.scope) : undefined) ??
          this.field(FieldRole.Base, base.scope.type, base.position),
      ),
    );
  }

  /** Returns the first field. */
  linkBefore(firstMember: number): number {
    const { core } = this.reading.unit;
    for (const [index, field] of this.parts.entries()) core.setFieldNext(field, this.parts[index + 1] ?? firstMember);
    return this.parts[0] ?? firstMember;
  }

  /** Puts the parts round the members, by their offsets, and leaves out the pointers that the core did not need. */
  linkInOrder(): void {
    const { core } = this.reading.unit;
    const { row } = this.scope.type;
    const members = core.fieldsOf(row).slice(this.parts.length);
    const isBase = (field: number): boolean => core.fieldRole(field) <= FieldRole.VirtualBase;
    const parts = this.parts
      .filter((field) => isBase(field) || core.fieldSizeBits(field) > 0)
      .sort(
        (a, b) => core.fieldOffsetBits(a) - core.fieldOffsetBits(b) || core.fieldSizeBits(a) - core.fieldSizeBits(b),
      );
    const isVirtual = (field: number): boolean =>
      [FieldRole.VirtualBase, FieldRole.Vtordisp].includes(core.fieldRole(field));
    const comesLast = (field: number): boolean =>
      isVirtual(field) && members.length > 0 && core.fieldOffsetBits(field) >= core.fieldOffsetBits(members[0]);
    const all = [...parts.filter((field) => !comesLast(field)), ...members, ...parts.filter(comesLast)];
    for (const [index, field] of all.entries()) core.setFieldNext(field, all[index + 1] ?? NONE);
    core.setTypeInner(row, all[0] ?? NONE);
  }

  private field(role: FieldRole, type: CType, position: number, marks: number = NONE): number {
    const { core, types, records } = this.reading.unit;
    const row = types.rowOf(type, position);
    const field = core.addField(NONE, row, NONE, types.annotate(AnnotationKind.Role, role, position, marks), position);
    records.addMember(field, type, Qualifier.None, NO_ATTRIBUTES);
    this.scope.type.weight += types.weightOf(type);
    this.parts.push(field);
    return field;
  }

  private link(kind: AnnotationKind, fields: readonly number[]): void {
    const { types } = this.reading.unit;
    this.annotations = fields.reduceRight((next, field) => types.annotate(kind, field, NONE, next), this.annotations);
  }
}
