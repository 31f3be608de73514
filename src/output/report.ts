// Builds the Report's objects from the tables.

import { AlignKind, Builtin, DeclarationKind, NONE, TypeKind } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import type { Core } from '../core/core';
import { declaredName, fieldName, shownDeclarations } from '../core/declarations';
import { exactAlignBits, exactLength, exactSizeBits } from '../core/exact';
import type { Program } from '../core/program';
import type { ConstantReport, FieldReport, NamedTypeReport, Report, TypeReport, TypeReportKind } from './report-types';

/** In the order of TypeKind. */
export const KIND_NAMES: readonly TypeReportKind[] = [
  'builtin',
  'reference',
  'typedef',
  'struct',
  'union',
  'enum',
  'array',
  'opaque',
  'pointer',
  'complex',
  'vector',
  'atomic',
  'bitint',
];

export function buildReport(program: Program): Report {
  const report: Report = {
    ...reportHeading(program),
    types: Array.from(shownDeclarations(program, DeclarationKind.Type), (row) => declaredTypeReport(program, row)),
    constants: Array.from(shownDeclarations(program, DeclarationKind.Constant), (row) => constantReport(program, row)),
  };
  if (program.diagnostics.length > 0) report.diagnostics = [...program.diagnostics];
  return report;
}

export function reportHeading({ target }: Program): Pick<Report, 'version' | 'target' | 'typedName' | 'compiler'> {
  const { name, typedName, compiler } = target;
  return { version: 1, target: name, ...(typedName !== undefined && { typedName }), compiler };
}

/** The key that marks a declaration whose numbers are in doubt. */
export function doubtMark(program: Program, declaration: number): { doubt: string } | undefined {
  const doubt = program.doubtOf(declaration);
  return doubt === undefined ? undefined : { doubt };
}

export function constantReport(program: Program, declaration: number): ConstantReport {
  spendHeap(128);
  return {
    name: declaredName(program, declaration),
    value: program.core.value(program.core.declarationBody(declaration)),
    ...doubtMark(program, declaration),
  };
}

export function declaredTypeReport(program: Program, declaration: number): NamedTypeReport {
  const report = typeReport(program, program.core.declarationBody(declaration));
  if (report.name !== null) report.aliasOf = report.name;
  return Object.assign(report, { name: declaredName(program, declaration) }, doubtMark(program, declaration));
}

/** Whether a report names the type where it is used. */
export function hasOwnName(core: Core, type: number): boolean {
  const kind = core.typeKind(type);
  return type < Builtin.Count || kind === TypeKind.Reference || kind === TypeKind.Pointer || kind === TypeKind.BitInt;
}

export function typeReport(program: Program, type: number): TypeReport {
  spendHeap(256);
  const { core } = program;
  const kind = core.typeKind(type);
  const inner = core.typeInner(type);
  const report: TypeReport = {
    name: hasOwnName(core, type) ? program.spell(type) : null,
    kind: KIND_NAMES[kind],
    sizeBits: exactSizeBits(program, type),
    fieldAlignBits: exactAlignBits(program, type, core.alignBits(type, AlignKind.Field)),
    pointerAlignBits: exactAlignBits(program, type, core.alignBits(type, AlignKind.Pointer)),
    requiredAlignBits: exactAlignBits(program, type, core.alignBits(type, AlignKind.Required)),
  };
  if (core.isRecord(type)) {
    report.fields = core.fieldsOf(type).map((field) => fieldReport(program, field));
  } else if (kind === TypeKind.Enum) {
    report.values = enumValues(program, type);
  } else if (kind === TypeKind.Typedef || kind === TypeKind.Atomic) {
    report.type = typeReport(program, inner);
  } else if (kind === TypeKind.Array || kind === TypeKind.Vector || kind === TypeKind.Complex) {
    if (kind === TypeKind.Array) report.length = exactLength(program, type);
    report.element = typeReport(program, inner);
  }
  return report;
}

export function enumValues({ core }: Program, type: number): bigint[] {
  const enumerators = core.enumeratorsOf(type);
  spendHeap(enumerators.length * 40);
  return enumerators.map((enumerator) => core.value(core.enumeratorValue(enumerator)));
}

function fieldReport(program: Program, field: number): FieldReport {
  const { core } = program;
  return {
    name: fieldName(program, field),
    offsetBits: core.fieldOffsetBits(field),
    sizeBits: core.fieldSizeBits(field),
    bitField: core.fieldWidth(field) !== NONE,
    type: typeReport(program, core.fieldType(field)),
  };
}
