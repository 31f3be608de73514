// Builds the Report's objects from the tables.

import { AlignKind, Builtin, DeclarationKind, NONE, TypeKind } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { fieldByteOrder } from '../core/byte-order';
import type { Core } from '../core/core';
import { declaredName, fieldName, shownDeclarations } from '../core/declarations';
import { exactAlignBits, exactLength, exactSizeBits } from '../core/exact';
import type { Program } from '../core/program';
import { roleOf } from '../core/roles';
import { type Definition, Definitions, positionOf } from './definitions';
import type { ConstantReport, FieldReport, NamedTypeReport, Report, TypeReport, TypeReportKind } from './report-types';
import { scalarReport } from './scalars';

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
  'opaque',
];

export function buildReport(program: Program, definitions: Definitions = new Definitions(program)): Report {
  const report: Report = {
    ...reportHeading(program),
    types: Array.from(shownDeclarations(program, DeclarationKind.Type), (declaration) => {
      const body = program.core.declarationBody(declaration);
      return namedTypeReport(program, { name: declaredName(program, declaration), body, declaration }, definitions);
    }),
    constants: Array.from(shownDeclarations(program, DeclarationKind.Constant), (row) => constantReport(program, row)),
    definitions: Array.from(definitions.referred(), (definition) => namedTypeReport(program, definition, definitions)),
  };
  const sizelessTypedefs = definitions.sizelessTypedefs();
  const mentioned = Array.from(definitions.onlyMentioned(), (each) => namedTypeReport(program, each, definitions));
  if (sizelessTypedefs.length > 0) report.sizelessTypedefs = sizelessTypedefs;
  if (mentioned.length > 0) report.mentioned = mentioned;
  if (program.diagnostics.length > 0) report.diagnostics = [...program.diagnostics];
  return report;
}

export function reportHeading({ target, isPartial }: Program): Omit<Report, 'types' | 'constants'> {
  const { name, typedName, compiler, byteOrder } = target;
  return {
    version: 1,
    target: name,
    ...(typedName !== undefined && { typedName }),
    compiler,
    byteOrder,
    ...(isPartial && { isPartial }),
  };
}

/** The key that marks a declaration whose numbers are in doubt. */
export function doubtMark(program: Program, declaration: number): { doubt: string } | undefined {
  const doubt = declaration === NONE ? undefined : program.doubtOf(declaration);
  return doubt === undefined ? undefined : { doubt };
}

function constantReport(program: Program, declaration: number): ConstantReport {
  spendHeap(128);
  return {
    name: declaredName(program, declaration),
    value: program.core.value(program.core.declarationBody(declaration)),
    ...doubtMark(program, declaration),
    ...(program.isSystem?.(program.core.declarationPosition(declaration)) && { isSystem: true }),
  };
}

function namedTypeReport(program: Program, definition: Definition, definitions: Definitions): NamedTypeReport {
  const position = positionOf(program, definition);
  const place = program.locate(position);
  const report = typeReport(program, definition.body, definitions);
  if (report.name !== null) report.aliasOf = report.name;
  if (program.isSystem?.(position)) report.isSystem = true;
  return Object.assign(report, { name: definition.name, place }, doubtMark(program, definition.declaration));
}

/** Whether a report names the type where it is used. */
export function hasOwnName(core: Core, type: number): boolean {
  const kind = core.typeKind(type);
  return type < Builtin.Count || kind === TypeKind.Reference || kind === TypeKind.Pointer || kind >= TypeKind.BitInt;
}

/** Clang pads a vector of three elements to four. */
export function vectorLength(core: Core, vector: number): number {
  return (Number(core.value(core.typeExtra(vector))) * 8) / core.sizeBits(core.typeInner(vector));
}

export function typeReport(program: Program, type: number, definitions: Definitions): TypeReport {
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
  const { scalar, floatFormat } = scalarReport(program, type) ?? {};
  if (scalar !== undefined) report.scalar = scalar;
  if (floatFormat !== undefined) report.floatFormat = floatFormat;
  if (core.isRecord(type)) {
    if (program.lang === 'c++') Object.assign(report, definitions.classKeys(type));
    report.fields = core.fieldsOf(type).map((field) => fieldReport(program, type, field, definitions));
  } else if (kind === TypeKind.Enum) {
    report.values = enumValues(program, type);
    report.names = core.enumeratorsOf(type).map((enumerator) => program.enumeratorName(enumerator));
  } else if (kind === TypeKind.Typedef || kind === TypeKind.Atomic) {
    report.type = typeReport(program, inner, definitions);
  } else if (kind === TypeKind.Array || kind === TypeKind.Vector || kind === TypeKind.Complex) {
    if (kind === TypeKind.Array) report.length = exactLength(program, type);
    if (kind === TypeKind.Vector) report.length = vectorLength(core, type);
    report.element = typeReport(program, inner, definitions);
  } else if (kind === TypeKind.Reference) {
    const refersTo = definitions.refer(type);
    if (refersTo !== undefined) report.refersTo = refersTo;
  } else if (kind === TypeKind.Pointer || kind === TypeKind.MemberPointer) {
    report.pointee = definitions.pointee(type);
  } else if (kind === TypeKind.BitInt) {
    report.widthBits = Number(core.value(core.typeExtra(type)));
  }
  return report;
}

export function enumValues({ core }: Program, type: number): bigint[] {
  const enumerators = core.enumeratorsOf(type);
  spendHeap(enumerators.length * 96);
  return enumerators.map((enumerator) => core.value(core.enumeratorValue(enumerator)));
}

function fieldReport(program: Program, record: number, field: number, definitions: Definitions): FieldReport {
  const { core } = program;
  const report: FieldReport = {
    name: fieldName(program, field),
    offsetBits: core.fieldOffsetBits(field),
    sizeBits: core.fieldSizeBits(field),
    bitField: core.fieldWidth(field) !== NONE,
    type: typeReport(program, core.fieldType(field), definitions),
    place: program.locate(core.fieldPosition(field)),
  };
  const byteOrder = fieldByteOrder(core, record, field);
  const countedBy = program.counterOf?.(field);
  const role = roleOf(core, field);
  if (role !== undefined) report.role = role;
  if (byteOrder !== undefined) report.byteOrder = byteOrder;
  if (countedBy !== undefined) report.countedBy = countedBy;
  return report;
}
