// Says where two targets' layouts of a type part, and why.

import { spendHeap } from '../../base/heap';
import { describePart } from '../../core/roles';
import { hasMicrosoftC, hasMicrosoftRules, type Target } from '../../targets/abi';
import { isFiller, isRecord, type Shape, type ShapeField, type Use } from '../shapes';
import { amount } from '../words';
import { classCause, comparableFields, type Pair } from './class-causes';
import type { TargetGroup } from './types';

export interface Side {
  use: Use;
  target: Target;
}

const MAX_PATH_LENGTH = 200;
const COMPILER_NAMES = { gcc: 'GCC', clang: 'Clang', msvc: 'MSVC' };

export type Parting = Pick<TargetGroup, 'field' | 'cause'>;

/** Two arrays or two records, and whether it is their alignment that is to be explained. */
interface Question {
  shapes: Pair<Shape>;
  isAboutAlignment: boolean;
}

/** What a look inside them finds: the fields that part, if any do, and the cause or the types to look at next. */
type Step = { fields?: Pair<ShapeField> } & ({ cause: string } | { uses: Pair<Use>; isAboutAlignment: boolean });

/** Remembers each answer, since every type in a chain of nested ones has the same cause. */
export class Explainer {
  /** By the other side's shape. A shape belongs to one program, so it also stands for the target. */
  private readonly answers = new Map<Shape, (Question & { parting: Parting })[]>();

  explain(first: Side, other: Side): Parting {
    const targets: Pair<Target> = [first.target, other.target];
    const way: [Question, Step][] = [];
    let step: Step = { uses: [first.use, other.use], isAboutAlignment: false };
    let parting: Parting | undefined;
    // Each step goes into the part that differs, until the difference has a cause of its own.
    while (parting === undefined) {
      if ('cause' in step) {
        parting = { field: null, cause: step.cause };
        break;
      }
      const shapes: Pair<Shape> = [step.uses[0].shape, step.uses[1].shape];
      const question: Question = { shapes, isAboutAlignment: step.isAboutAlignment || isSame(shapes[0], shapes[1]) };
      const cause = outerCause(step.uses, targets, question.isAboutAlignment);
      parting = cause === undefined ? this.answerTo(question) : { field: null, cause };
      if (parting !== undefined) break;
      spendHeap(1024);
      step = stepInside(question, targets);
      way.push([question, step]);
    }
    for (let index = way.length - 1; index >= 0; index--) {
      spendHeap(512);
      const [{ shapes, isAboutAlignment }, { fields }] = way[index];
      if (fields !== undefined) parting = { field: within(fields, parting.field), cause: parting.cause };
      const answer = { shapes, isAboutAlignment, parting };
      if (this.answers.get(shapes[1])?.push(answer) === undefined) this.answers.set(shapes[1], [answer]);
    }
    return parting;
  }

  private answerTo({ shapes, isAboutAlignment }: Question): Parting | undefined {
    return this.answers
      .get(shapes[1])
      ?.find((answer) => answer.shapes[0] === shapes[0] && answer.isAboutAlignment === isAboutAlignment)?.parting;
  }
}

function isSame(a: Shape, b: Shape): boolean {
  return a.fingerprint === b.fingerprint;
}

/** Undefined if the cause is inside the types. */
function outerCause(uses: Pair<Use>, targets: Pair<Target>, isAboutAlignment: boolean): string | undefined {
  const a = uses[0].shape;
  const b = uses[1].shape;
  if (isAboutAlignment && a.alignBits === b.alignBits)
    return `the alignment asked of ${uses[1].spelling} gives ${amount(uses[1].alignBits)}, not ${uses[0].alignBits / 8}`;
  const haveParts = (a.element !== undefined && b.element !== undefined) || (isRecord(a) && isRecord(b));
  return haveParts && !isLibraryBytes(b) ? undefined : scalarCause(uses, targets, isAboutAlignment);
}

/** A class of the C++ library, of which we know the size and the alignment alone. */
function isLibraryBytes({ fields }: Shape): boolean {
  return fields.at(-1)?.name === '__lw_data';
}

function stepInside({ shapes, isAboutAlignment }: Question, targets: Pair<Target>): Step {
  const a = shapes[0];
  const b = shapes[1];
  if (a.element !== undefined && b.element !== undefined) {
    if (!isAboutAlignment && a.length !== b.length)
      return { cause: `the array's length is ${b.length}, not ${a.length}` };
    if (!isAboutAlignment && isSame(a.element.shape, b.element.shape))
      return { cause: rulesCause(targets, 'pad an array of over-aligned elements') };
    return { uses: [a.element, b.element], isAboutAlignment };
  }

  const parting = isAboutAlignment ? undefined : firstParting(shapes);
  if (typeof parting === 'string') return { cause: parting };
  const isInPlace = parting !== undefined && parting[0].offsetBits === parting[1].offsetBits;
  const ofClass = isInPlace ? undefined : classCause(shapes, parting, targets);
  if (ofClass !== undefined) return { fields: parting, cause: ofClass };
  const fields = parting ?? mostAligned(shapes);
  if (fields === undefined) return { cause: recordCause(shapes, targets) };
  const isMoved = fields[0].offsetBits !== fields[1].offsetBits;
  const isRealigned = fields[0].type.alignBits !== fields[1].type.alignBits;
  const isResized = !isSame(fields[0].type.shape, fields[1].type.shape);
  if (parting !== undefined && (isMoved || fields[0].isBitField)) {
    const cause = placementCause(shapes, parting, targets, isResized || isRealigned);
    if (cause !== undefined) return { fields: parting, cause };
  }
  return {
    fields: parting,
    uses: [fields[0].type, fields[1].type],
    isAboutAlignment:
      isRealigned && (parting === undefined || isMoved) && (!isResized || isRecord(fields[0].type.shape)),
  };
}

/** Where the layouts part, given where the types of these fields do. */
function within({ 0: first, 1: other }: Pair<ShapeField>, inner: TargetGroup['field']): TargetGroup['field'] {
  const innerPath = inner?.path ?? '';
  let path = innerPath === '' && other.role !== undefined ? describePart(other.role, other.type.spelling) : innerPath;
  if (other.name !== null && !other.name.startsWith('__lw_') && innerPath.length <= MAX_PATH_LENGTH) {
    path = innerPath === '' ? other.name : `${other.name}.${innerPath}`;
    if (path.length > MAX_PATH_LENGTH) path = `...${path.slice(-MAX_PATH_LENGTH)}`;
  }
  return {
    path,
    offsetBits: other.offsetBits + (inner?.offsetBits ?? 0),
    sizeBits: inner?.sizeBits ?? other.sizeBits,
    earlierOffsetBits: first.offsetBits + (inner?.earlierOffsetBits ?? 0),
    earlierSizeBits: inner?.earlierSizeBits ?? first.sizeBits,
  };
}

/** The first fields that differ, or the cause itself if the records do not even have the same fields. */
function firstParting(records: Pair<Shape>): Pair<ShapeField> | string | undefined {
  const firsts = comparableFields(records[0]);
  const others = comparableFields(records[1]);
  for (let index = 0; index < Math.max(firsts.length, others.length); index++) {
    const a = firsts.at(index);
    const b = others.at(index);
    if (a === undefined || b === undefined || a.name !== b.name || a.role !== b.role || a.isBitField !== b.isBitField) {
      const nameOf = (field: ShapeField | undefined): string =>
        field === undefined
          ? 'no field'
          : (field.name ?? (field.role && describePart(field.role, field.type.spelling)) ?? 'an anonymous member');
      return `the source declares other fields here: ${nameOf(b)} in place of ${nameOf(a)}`;
    }
    const sameInside = a.isBitField || isSame(a.type.shape, b.type.shape);
    if (a.offsetBits !== b.offsetBits || (a.isBitField && a.sizeBits !== b.sizeBits) || !sameInside) return [a, b];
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
