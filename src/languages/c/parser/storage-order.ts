// GCC's `scalar_storage_order`, on a record's definition and on a later name for it.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../../assembly/schema';
import { recordByteOrder } from '../../../core/byte-order';
import type { ByteOrder, Target } from '../../../targets/abi';
import { floatFormatOfLongDouble } from '../../../targets/float-formats';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, CType, failedType } from '../types';
import type { Unit } from '../unit';

export const STORAGE_ORDER = 'scalar_storage_order';

function ownOrder({ byteOrder }: Target): ByteOrder {
  return byteOrder;
}

/** Of several, the last holds. */
function lastOrder(attributes: readonly Attribute[]): Attribute | undefined {
  return attributes.length === 0 ? undefined : attributes.findLast(({ name }) => name === STORAGE_ORDER);
}

function orderIn({ word, position }: Attribute): ByteOrder | Failure {
  if (word === '"big-endian"' || word === '"little-endian"') return word === '"big-endian"' ? 'big' : 'little';
  return new Failure(position, cProblems.invalid(`${STORAGE_ORDER} takes "big-endian" or "little-endian"`));
}

export function takesStorageOrder(unit: Unit, type: CType): boolean {
  return unit.isGcc && !unit.isCpp && type.isRecord;
}

/** Adds to the annotations of a record that is being defined. The attribute wins over the pragma. */
export function orderAnnotations(
  unit: Unit,
  record: CType,
  fromPragma: ByteOrder | undefined,
  firstField: number,
  annotations: number,
): number {
  const attribute = lastOrder(record.attributes);
  if (attribute !== undefined && !unit.isGcc) {
    const problem = cProblems.ignoredAttribute(STORAGE_ORDER, "by this target's compiler", 'only GCC has it');
    unit.reporter.warn(attribute.position, problem);
    return annotations;
  }
  const order = attribute === undefined ? fromPragma : orderIn(attribute);
  if (order instanceof Failure) record.failure ??= order;
  if (typeof order !== 'string') return annotations;
  if (order !== unit.target.ask(ownOrder)) doubtOddFields(unit, firstField);
  const ofArrays = unit.types.annotate(AnnotationKind.ArrayOrder, Number(order === 'big'), NONE, annotations);
  return unit.types.annotate(AnnotationKind.ScalarOrder, Number(order === 'big'), NONE, ofArrays);
}

/** GCC reverses a vector in some stores and not in others, and has no reversed form of a wide `long double`. */
function doubtOddFields(unit: Unit, firstField: number): void {
  const { core } = unit;
  for (let field = firstField; field !== NONE; field = core.fieldNext(field)) {
    const base = core.baseType(core.fieldType(field));
    const part = core.typeKind(base) === TypeKind.Complex ? core.baseType(core.typeInner(base)) : base;
    const isOddFloat = part === Builtin.LongDouble && !unit.target.ask(floatFormatOfLongDouble).startsWith('binary');
    if (isOddFloat || core.typeKind(base) === TypeKind.Vector)
      unit.tellDoubt(core.fieldPosition(field), cProblems.erraticOrder('for this type'));
  }
}

/**
 * For the attribute on a record that is already defined. GCC makes a copy with its scalars reversed, but not its arrays.
 * `isOnlyName` says that nothing else can refer to the record, so that it can become that copy.
 */
export function withStorageOrder(
  unit: Unit,
  type: CType,
  attributes: readonly Attribute[],
  isOnlyName: boolean = false,
): CType {
  const attribute = lastOrder(attributes);
  if (attribute === undefined || !takesStorageOrder(unit, type) || type.cause !== undefined) return type;
  const order = orderIn(attribute);
  if (order instanceof Failure) return failedType(order);
  const { core, types } = unit;
  const { plain } = type;
  const own = unit.target.ask(ownOrder);
  if (plain.row !== NONE && (recordByteOrder(core, plain.row) ?? own) === order) return type;
  // Asked for the target's own order, GCC changes the record itself, under all its names.
  if (
    plain.row === NONE ||
    (order === own && !isOnlyName) ||
    core.alignments(type.row) !== core.alignments(plain.row)
  ) {
    unit.tellDoubt(attribute.position, cProblems.erraticOrder('in this position'));
    return type;
  }
  const { row } = plain;
  const copy = isOnlyName ? plain : new CType(plain.sort, undefined, attribute.position);
  Object.assign(copy, { body: plain.body, weight: plain.weight, ownDoubt: type.doubt });
  if (order !== own) doubtOddFields(unit, core.typeInner(row));
  const first = types.annotate(
    AnnotationKind.ScalarOrder,
    Number(order === 'big'),
    NONE,
    core.typeFirstAnnotation(row),
  );
  types.complete(copy, core.typeKind(row), core.typeInner(row), NONE, first);
  return copy;
}
