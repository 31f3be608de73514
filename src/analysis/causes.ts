// Says where two targets' layouts of a type part, and why.

import { hasMicrosoftC, hasMicrosoftRules, type Target } from '../targets/abi';
import type { Fingerprints } from './fingerprints';
import { isFiller, isRecord, type Shape, type ShapeField, type Use } from './shapes';
import type { TargetGroup } from './types';
import { amount } from './words';

export interface Side {
  use: Use;
  target: Target;
}

/** The same thing on the first group's target, and on the other's. */
type Pair<Item> = readonly [first: Item, other: Item];

const MAX_PATH_LENGTH = 200;
const COMPILER_NAMES = { gcc: 'GCC', clang: 'Clang', msvc: 'MSVC' };

export function explainParting(
  first: Side,
  other: Side,
  fingerprints: Fingerprints,
): Pick<TargetGroup, 'field' | 'cause'> {
  const targets: Pair<Target> = [first.target, other.target];
  let uses: Pair<Use> = [first.use, other.use];
  let field: TargetGroup['field'] = null;
  // Each step goes into the part that differs, until the difference has a cause of its own.
  for (let isAboutAlignment = false; ; ) {
    const [a, b] = [uses[0].shape, uses[1].shape];
    isAboutAlignment ||= fingerprints.of(a) === fingerprints.of(b);
    if (isAboutAlignment && a.alignBits === b.alignBits) {
      return {
        field,
        cause: `the alignment asked of ${uses[1].spelling} gives ${amount(uses[1].alignBits)}, not ${uses[0].alignBits / 8}`,
      };
    }
    if (a.element !== undefined && b.element !== undefined) {
      if (!isAboutAlignment && a.length !== b.length)
        return { field, cause: `the array's length is ${b.length}, not ${a.length}` };
      if (!isAboutAlignment && fingerprints.of(a.element.shape) === fingerprints.of(b.element.shape))
        return { field, cause: rulesCause(targets, 'pad an array of over-aligned elements') };
      uses = [a.element, b.element];
      continue;
    }
    if (!isRecord(a) || !isRecord(b)) return { field, cause: scalarCause(uses, targets, isAboutAlignment) };

    const parting: Pair<ShapeField> | string | undefined = isAboutAlignment
      ? undefined
      : firstParting([a, b], fingerprints);
    if (typeof parting === 'string') return { field, cause: parting };
    const fields: Pair<ShapeField> | undefined = parting ?? mostAligned([a, b]);
    if (fields === undefined) return { field, cause: recordCause([a, b], targets) };
    if (parting !== undefined) field = deeper(field, parting);
    const isMoved: boolean = fields[0].offsetBits !== fields[1].offsetBits;
    const isRealigned: boolean = fields[0].type.alignBits !== fields[1].type.alignBits;
    const isResized: boolean = fingerprints.of(fields[0].type.shape) !== fingerprints.of(fields[1].type.shape);
    if (parting !== undefined && (isMoved || fields[0].isBitField)) {
      const cause = placementCause([a, b], parting, targets, isResized || isRealigned);
      if (cause !== undefined) return { field, cause };
    }
    isAboutAlignment =
      isRealigned && (parting === undefined || isMoved) && (!isResized || isRecord(fields[0].type.shape));
    uses = [fields[0].type, fields[1].type];
  }
}

function deeper(outer: TargetGroup['field'], [first, other]: Pair<ShapeField>): TargetGroup['field'] {
  const path = [outer?.path ?? '', other.name ?? ''].filter((part) => part !== '').join('.');
  return {
    path: path.length > MAX_PATH_LENGTH ? `...${path.slice(-MAX_PATH_LENGTH)}` : path,
    offsetBits: (outer?.offsetBits ?? 0) + other.offsetBits,
    sizeBits: other.sizeBits,
    earlierOffsetBits: (outer?.earlierOffsetBits ?? 0) + first.offsetBits,
    earlierSizeBits: first.sizeBits,
  };
}

/** The first fields that differ, or the cause itself if the records do not even have the same fields. */
function firstParting(records: Pair<Shape>, fingerprints: Fingerprints): Pair<ShapeField> | string | undefined {
  const [firsts, others] = records.map(({ fields }) => fields.filter((field) => !isFiller(field)));
  for (let index = 0; index < Math.max(firsts.length, others.length); index++) {
    const [a, b] = [firsts.at(index), others.at(index)];
    if (a === undefined || b === undefined || a.name !== b.name || a.isBitField !== b.isBitField) {
      const nameOf = (field: ShapeField | undefined): string =>
        field === undefined ? 'no field' : (field.name ?? 'an anonymous member');
      return `the source declares other fields here: ${nameOf(b)} in place of ${nameOf(a)}`;
    }
    const sameInside = a.isBitField || fingerprints.of(a.type.shape) === fingerprints.of(b.type.shape);
    if (a.offsetBits !== b.offsetBits || a.sizeBits !== b.sizeBits || !sameInside) return [a, b];
  }
  return undefined;
}

/** The field whose type explains a difference in the records' alignment. */
function mostAligned([a, b]: Pair<Shape>): Pair<ShapeField> | undefined {
  if (a.alignBits === b.alignBits || a.fields.length !== b.fields.length) return undefined;
  const [larger, smaller] = a.alignBits > b.alignBits ? [a, b] : [b, a];
  const index = larger.fields.findIndex(
    ({ type }, at) => type.alignBits >= larger.alignBits && smaller.fields[at].type.alignBits < type.alignBits,
  );
  return index < 0 ? undefined : [a.fields[index], b.fields[index]];
}

function scalarCause([first, other]: Pair<Use>, targets: Pair<Target>, isAboutAlignment: boolean): string {
  const [a, b] = [first.shape, other.shape];
  const noun = a.noun === b.noun ? b.noun : other.spelling;
  if (isAboutAlignment) return `${noun} is aligned to ${amount(b.alignBits)}, not ${a.alignBits / 8}`;
  if (a.sizeBits === b.sizeBits) return `the source declares ${other.spelling} in place of ${first.spelling}`;
  const size = `${noun} is ${amount(b.sizeBits)}, not ${a.sizeBits / 8}`;
  if (b.kind !== 'enum') return size;
  if (targets[0].abi.shortEnums !== targets[1].abi.shortEnums)
    return `${size}: with short enums it is only as large as its values need`;
  if (differOn(targets, ({ abi }) => abi.scalars.int[0]))
    return `${size}: int is ${amount(targets[1].abi.scalars.int[0])}`;
  return differOn(targets, ({ abi }) => hasMicrosoftC(abi)) ? `${size}: MSVC makes every enum an int` : size;
}

function hasMsUnits(target: Target): boolean {
  return hasMicrosoftRules(target.abi) || target.abi.msBitFields;
}

function differOn(targets: Pair<Target>, fact: (target: Target) => unknown): boolean {
  return fact(targets[0]) !== fact(targets[1]);
}

function msName(targets: Pair<Target>): string {
  return targets.some(({ abi }) => hasMicrosoftRules(abi)) ? 'MSVC' : 'MinGW, like MSVC,';
}

/** Undefined if the fields' own types are the cause. */
function placementCause(
  records: Pair<Shape>,
  fields: Pair<ShapeField>,
  targets: Pair<Target>,
  typesDiffer: boolean,
): string | undefined {
  const [a, b] = fields;
  if (a.isBitField && a.sizeBits !== b.sizeBits) return `its width is ${b.sizeBits} bits, not ${a.sizeBits}`;
  const side = Number(hasMsUnits(targets[1]));
  const before = records[side].fields[records[side].fields.indexOf(fields[side]) - 1];
  const otherBefore = records[1 - side].fields[records[1 - side].fields.indexOf(fields[1 - side]) - 1];
  if (before?.isBitField && before.sizeBits === 0 && !typesDiffer) {
    if (differOn(targets, hasMsUnits))
      return `${msName(targets)} heeds a zero-width bit-field only after another bit-field, and then ends its unit`;
    return 'a zero-width bit-field aligns what follows it differently';
  }
  if (differOn(targets, hasMsUnits) && (a.isBitField || (before?.isBitField && !typesDiffer))) {
    if (!a.isBitField) return `${msName(targets)} fills a bit-field's whole unit before the next field`;
    if (!before?.isBitField) return `${msName(targets)} starts a new unit for a bit-field that follows a plain field`;
    if (before.type.shape.sizeBits !== fields[side].type.shape.sizeBits)
      return `${msName(targets)} starts a new unit when a bit-field's type changes size`;
    if (!typesDiffer) return `${msName(targets)} starts a new unit when a bit-field does not fit the rest of one`;
  }
  if (a.isBitField && differOn(targets, ({ abi }) => abi.bitFieldTypeAligns))
    return "one of the targets ignores a bit-field's type, and lets it cross any boundary";
  if (a.isBitField && differOn(targets, ({ abi }) => abi.powerAlignment))
    return 'AIX puts bit-fields in units of at least an int';
  if (typesDiffer) return undefined;
  if (before?.isBitField && otherBefore?.isBitField && before.type.shape.sizeBits !== otherBefore.type.shape.sizeBits) {
    return `the bit-field before it is of ${before.type.spelling}, whose size differs`;
  }
  return rulesCause(
    targets,
    a.isBitField || before?.isBitField ? 'place bit-fields' : 'apply packing and asked alignments',
  );
}

/** For records whose named fields all agree. */
function recordCause([a, b]: Pair<Shape>, targets: Pair<Target>): string {
  if (a.sizeBits * b.sizeBits === 0 && a.sizeBits !== b.sizeBits && targets.some(({ abi }) => hasMicrosoftRules(abi)))
    return 'MSVC gives an empty record a size';
  const [bitField, otherBitField] = [a, b].map(({ fields }) => fields.findLast(({ isBitField }) => isBitField));
  if (bitField !== undefined && otherBitField !== undefined) {
    if (differOn(targets, hasMsUnits)) {
      return a.kind === 'union'
        ? `${msName(targets)} gives a bit-field in a union a whole unit, and aligns it differently`
        : `${msName(targets)} gives bit-fields whole units of their type`;
    }
    if (bitField.type.shape.sizeBits !== otherBitField.type.shape.sizeBits)
      return scalarCause([bitField.type, otherBitField.type], targets, false);
    if (differOn(targets, ({ abi }) => abi.bitFieldTypeAligns))
      return "one of the targets does not align a record for its bit-fields' types";
    if (a.fields.some(isFiller) && differOn(targets, ({ abi }) => abi.unnamedBitFieldsAlign))
      return 'one of the targets aligns a record for its unnamed bit-fields too';
  }
  if (differOn(targets, ({ abi }) => abi.powerAlignment)) {
    return bitField === undefined
      ? 'AIX pads a record that starts with a double to 8 bytes'
      : 'AIX puts bit-fields in units of at least an int';
  }
  return rulesCause(targets, bitField === undefined ? 'apply packing and asked alignments' : 'place bit-fields');
}

function rulesCause(targets: Pair<Target>, what: string): string {
  const [first, other] = targets.map(({ compiler }) => COMPILER_NAMES[compiler]);
  return first === other ? `the two targets ${what} differently` : `${other} and ${first} ${what} differently`;
}
