// What attributes do in each position, as GCC and Clang have it.

import { AnnotationKind, Builtin, NONE, OpCode, TypeKind } from '../../../../assembly/schema';
import { didYouMean } from '../../../base/diagnostics/nearest';
import { hasMicrosoftRules } from '../../../targets/abi';
import { LAYOUT_ATTRIBUTES, UNASKED_ATTRIBUTES } from '../attribute-names';
import { isCppAttribute, isKnownAttribute } from '../preprocessor/feature-answers';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellType } from '../spell';
import { type Attribute, type CType, failedType, Sort } from '../types';
import type { Unit } from '../unit';
import { STORAGE_ORDER, takesStorageOrder, withStorageOrder } from './storage-order';

const VECTOR_BY_COUNT = new Set(['ext_vector_type', 'neon_vector_type', 'neon_polyvector_type']);
const UNSUPPORTED = new Set([
  'copy',
  'address_space',
  'matrix_type',
  'arm_sve_vector_bits',
  'riscv_rvv_vector_bits',
  'altivec',
  'vector_mask',
  'signed_bool_precision',
  'opencl_local',
  'opencl_private',
]);
const ON_RECORDS = new Set(['packed', 'ms_struct', 'gcc_struct', STORAGE_ORDER]);
const PLACE_HINT = "put it right after 'struct', 'union' or 'enum', or right after the closing brace";

export function changesType({ name }: Attribute): boolean {
  return name === 'mode' || name === 'vector_size' || VECTOR_BY_COUNT.has(name);
}

/** Warns of the attributes that nobody knows, and returns the failure of the first that cannot be followed. */
export function screen(unit: Unit, attributes: readonly Attribute[]): Failure | undefined {
  if (attributes.length === 0) return undefined;
  for (const attribute of attributes) {
    const { name, position, failure } = attribute;
    if (failure !== undefined) return failure;
    if (UNSUPPORTED.has(name)) return new Failure(position, cProblems.unsupported(`the attribute '${name}'`));
    if (name === 'aligned' || ON_RECORDS.has(name) || changesType(attribute)) continue;
    if (UNASKED_ATTRIBUTES.has(name) || isKnownAttribute(name, attribute.syntax === 'declspec')) continue;
    if (unit.isCpp && unit.target.ask(isCppAttribute, name)) continue;
    const hint =
      name === 'align'
        ? "this compiler's spelling is __attribute__((aligned(N)))"
        : didYouMean(name.replace(/\W/g, ''), LAYOUT_ATTRIBUTES);
    unit.reporter.warn(
      position,
      cProblems.unknownAttribute(name, name.startsWith('[[') ? `write [[gnu::${name.slice(2)}` : hint),
    );
  }
  return undefined;
}

/** Warns that the layout attributes among these do nothing, apart from those named in `acting`. */
export function warnIgnored(
  unit: Unit,
  attributes: readonly Attribute[],
  why: string,
  acting?: readonly string[],
): void {
  if (attributes.length === 0) return;
  for (const { name, position } of attributes) {
    if ((name !== 'aligned' && !ON_RECORDS.has(name)) || acting?.includes(name)) continue;
    unit.reporter.warn(position, cProblems.ignoredAttribute(name, why, PLACE_HINT));
  }
}

/** The operands of the alignments asked for. `_Alignas(0)` asks for nothing, and so does GCC's `aligned(0)`. */
function alignments(unit: Unit, attributes: readonly Attribute[]): number[] {
  return attributes
    .filter(({ name, value, syntax }) => name === 'aligned' && (value !== 0 || (syntax !== 'alignas' && !unit.isGcc)))
    .map(({ value }) => value);
}

/** On a type GCC takes the last alignment, and the others the largest. */
export function typeAlignments(unit: Unit, attributes: readonly Attribute[]): number[] {
  if (attributes.length === 0) return [];
  if (!unit.isGcc) return alignments(unit, attributes);
  // A new type does not inherit what was asked of the old one.
  return alignments(unit, attributes.slice(attributes.findLastIndex(changesType) + 1)).slice(-1);
}

/** A typedef that is aligned, given a new type and aligned again loses its name in GCC, and passes for the bare type. */
export function warnIfRealigned(unit: Unit, attributes: readonly Attribute[]): void {
  const change = unit.isGcc ? attributes.findLastIndex(changesType) : -1;
  if (change < 0) return;
  const aligned = attributes.map(({ name }) => name === 'aligned');
  if (aligned.lastIndexOf(true, change) >= 0 && aligned.includes(true, change))
    unit.tellDoubt(attributes[change].position, cProblems.realignedTypedef());
}

function annotations(unit: Unit, attributes: readonly Attribute[], aligns: readonly number[]): number {
  const position = attributes.find(({ name }) => name === 'aligned')?.position ?? NONE;
  let first = aligns.reduce((next, value) => unit.types.annotate(AnnotationKind.Align, value, position, next), NONE);
  const packed = attributes.find(({ name }) => name === 'packed');
  if (attributes.some(({ syntax }) => syntax === 'qualifier'))
    first = unit.types.annotate(AnnotationKind.ByteUnits, NONE, position, first);
  return packed === undefined ? first : unit.types.annotate(AnnotationKind.Packed, NONE, packed.position, first);
}

export function fieldAnnotations(unit: Unit, attributes: readonly Attribute[]): number {
  if (attributes.length === 0) return NONE;
  warnIgnored(unit, attributes, 'on a field', ['aligned', 'packed']);
  return annotations(unit, attributes, alignments(unit, attributes));
}

/** For the definition of a record or an enum. */
export function tagAnnotations(unit: Unit, type: CType): number {
  const { attributes } = type;
  if (attributes.length === 0) return NONE;
  type.failure ??= screen(unit, attributes);
  const first = annotations(unit, attributes, typeAlignments(unit, attributes));
  const styles = attributes.filter(({ name }) => name === 'ms_struct' || name === 'gcc_struct');
  if (styles.length === 0) return first;
  const gccStyle = styles.find(({ name }) => name === 'gcc_struct');
  const { name, position } = unit.isGcc ? styles[0] : (gccStyle ?? styles[0]);
  if (unit.target.abi.hasMsStruct && !(hasMicrosoftRules(unit.target.abi) && name === 'gcc_struct')) {
    return unit.types.annotate(
      name === 'ms_struct' ? AnnotationKind.MsStruct : AnnotationKind.GccStruct,
      NONE,
      position,
      first,
    );
  }
  unit.reporter.warn(position, cProblems.ignoredAttribute(name, "by this target's compiler"));
  return first;
}

/** Applies `mode` and the vector attributes, which make a new type wherever they stand. */
export function withTypeChanges(unit: Unit, start: CType, attributes: readonly Attribute[]): CType {
  return attributes.length > 0 && attributes.some(changesType) ? changedType(unit, start, attributes) : start;
}

function changedType(unit: Unit, start: CType, attributes: readonly Attribute[]): CType {
  let type = start;
  for (const attribute of attributes) {
    if (!changesType(attribute) || type.cause !== undefined) continue;
    if (attribute.failure !== undefined) return failedType(attribute.failure);
    if (
      attributes.some((other) => other.name === 'mode' && other.word !== attribute.word && attribute.name === 'mode')
    ) {
      return failedType(new Failure(attribute.position, cProblems.unsupported('more than one mode')));
    }
    type = attribute.name === 'mode' ? withMode(unit, type, attribute) : vectorOf(unit, type, attribute);
  }
  return type;
}

function isPackedEnum({ plain }: CType): boolean {
  return plain.sort === Sort.Enum && plain.attributes.some(({ name }) => name === 'packed');
}

/** For attributes that belong to a type and not to a declaration. Only GCC lets them align it or set its mode. */
export function withTypeAttributes(unit: Unit, start: CType, attributes: readonly Attribute[]): CType {
  if (attributes.length === 0) return start;
  const changes = attributes.filter(({ name }) => unit.isGcc || name !== 'mode');
  const type = withStorageOrder(unit, withTypeChanges(unit, start, changes), attributes);
  const failure = attributes.find((attribute) => attribute.failure !== undefined || UNSUPPORTED.has(attribute.name));
  if (failure !== undefined)
    return failedType(screen(unit, [failure]) ?? new Failure(failure.position, cProblems.unsupported(failure.name)));
  const canAlign = unit.isGcc && !isPackedEnum(type);
  const aligns = canAlign ? typeAlignments(unit, attributes) : [];
  warnIgnored(unit, attributes, 'in this position', [
    canAlign ? 'aligned' : '',
    takesStorageOrder(unit, type) ? STORAGE_ORDER : '',
  ]);
  if (aligns.length === 0) return type;
  const { position } = attributes[0];
  if (type.sort === Sort.Alias && type.plain.sort === Sort.Array)
    unit.tellDoubt(position, cProblems.leakingAlignment());
  let element = type.plain;
  while (element.sort === Sort.Array && element.inner !== undefined) element = element.inner.plain;
  if (unit.types.kindOf(element) !== TypeKind.Atomic) return unit.types.alias(type, undefined, aligns, position);
  return failedType(new Failure(position, cProblems.unsupported('aligning an atomic type in this position')));
}

const MODE_BITS: Readonly<Record<string, number>> = { QI: 8, byte: 8, HI: 16, SI: 32, DI: 64, TI: 128 };

function withMode(unit: Unit, type: CType, { word = '', position }: Attribute): CType {
  const { types, core, target, dialect, isGcc } = unit;
  const { sort, row } = type.plain;
  let result: CType | undefined;
  const pointerBits = core.sizeBits(Builtin.Pointer);
  const bits =
    word === 'pointer' ? pointerBits : /^(?:unwind_)?word$/.test(word) ? target.abi.wordBits : MODE_BITS[word];
  if (sort === Sort.Pointer && bits === pointerBits) return type.plain;
  if (sort === Sort.Integer && word === 'PSI' && isGcc && dialect.processor === 'avr')
    return types.builtin(unit.isSigned(row) ? Builtin.I24 : Builtin.U24);
  if (sort === Sort.Integer || (sort === Sort.Enum && row !== NONE)) {
    if (bits !== 128 || !target.abi.lacks.includes('int128')) result = types.integerOfWidth(bits, unit.isSigned(row));
  } else if (
    /^[SDXT][FC]$/.test(word) &&
    (word[1] === 'F' ? sort === Sort.Floating : types.kindOf(type) === TypeKind.Complex)
  ) {
    const quad = target.abi.lacks.includes('float128') ? Builtin.LongDouble : Builtin.Float128;
    const [builtin, leastBits] =
      { S: [Builtin.Float, 32], D: [Builtin.Double, 64], X: [Builtin.LongDouble, 80], T: [quad, 128] }[word[0]] ?? [];
    if (builtin !== undefined && types.sizeBitsOf(builtin) >= leastBits) result = types.builtin(builtin);
    if (result !== undefined && word[1] === 'C')
      result = types.sealed(TypeKind.Complex, result, NONE, `_Complex ${result.name}`, position);
  }
  return (
    result ?? failedType(new Failure(position, cProblems.unsupported(`mode(${word}) on this type for this target`)))
  );
}

function vectorOf(unit: Unit, type: CType, attribute: Attribute, depth: number = 0): CType {
  const { types, core } = unit;
  const { name, position } = attribute;
  const { plain } = type;
  // GCC looks for the element under any pointers and arrays. What it then makes of their alignments is erratic.
  if (
    unit.isGcc &&
    plain.inner !== undefined &&
    plain.sort <= Sort.Function &&
    plain.cause === undefined &&
    type.main.sort !== Sort.Alias &&
    depth < 16
  ) {
    if (plain.sort === Sort.Function) return type;
    if (plain.sort === Sort.Pointer)
      return types.pointerTo(
        vectorOf(unit, plain.inner, attribute, depth + 1),
        plain.innerQualifiers,
        position,
        plain.detail,
      );
    return types.arrayOf(vectorOf(unit, plain.inner, attribute, depth + 1), core.typeExtra(plain.row), position);
  }
  const isScalar =
    (plain.sort === Sort.Integer && plain.row !== Builtin.Bool) ||
    plain.sort === Sort.Floating ||
    (unit.isGcc && plain.sort === Sort.Enum && !isPackedEnum(plain));
  if (!isScalar || attribute.value === NONE || (unit.isGcc && name !== 'vector_size')) {
    return failedType(new Failure(position, cProblems.unsupported(`${name} on '${spellType(type)}'`)));
  }
  let bytes = attribute.value;
  if (name !== 'vector_size') {
    const firstOp = core.opCount;
    core.addOp(OpCode.Constant, bytes, position);
    core.addOp(OpCode.SizeBits, plain.row, position);
    core.addOp(OpCode.ToBytes, NONE, position);
    core.addOp(OpCode.Multiply, NONE, position);
    bytes = unit.evaluateFrom(firstOp, position);
  }
  const spelling = `${spellType(type)} __attribute__((${name}(${core.value(attribute.value)})))`;
  return types.sealed(TypeKind.Vector, plain, bytes, spelling, position);
}
