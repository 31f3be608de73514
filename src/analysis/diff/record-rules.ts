// The hypotheses among the rules for bit-fields, packing and the size of a record.

import { FieldRole } from '../../../assembly/class-schema';
import { AbiWord, AlignKind, AnnotationKind, LayoutFlag, NONE } from '../../../assembly/schema';
import { alignBitsOf, type Hypothesis, type Mismatch } from './hypotheses';
import {
  alignBitsIn,
  differOn,
  eachPart,
  type InputPair,
  isMicrosoft,
  isUnion,
  measuresOf,
  onBoth,
  onSide,
  opposite,
  type PairIndex,
  type PartInput,
  packedAlignments,
  type RecordInput,
  revised,
  takingWords,
  withWord,
  withWordsOf,
} from './record-inputs';
import { hasAnnotation, isFiller, isPacking, underArrays } from './type-copies';

const COMPILER_NAMES = { gcc: 'GCC', clang: 'Clang', msvc: 'MSVC' };
const FAMILY_WORDS = [AbiWord.Family, AbiWord.DefaultPackBits];
const ALIGNS_FOR_UNNAMED = 'one of the targets aligns a record for its unnamed bit-fields too';
const AIX_UNITS = 'AIX puts bit-fields in units of at least an int';

/** Says that the compilers differ, for a rule that has no shorter description. */
function rulesCause(inputs: InputPair, what: string): string {
  const [first, other] = inputs.map(({ record }) => COMPILER_NAMES[record.target.compiler]);
  return first === other ? `the two targets ${what} differently` : `${other} and ${first} ${what} differently`;
}

function isBitField(part: PartInput | undefined): boolean {
  return part !== undefined && part.width !== NONE;
}

function hasMsUnits(input: RecordInput): boolean {
  const { abi, annotations } = input;
  if (isMicrosoft(input)) return true;
  return abi[AbiWord.MsBitFields]
    ? !hasAnnotation(annotations, AnnotationKind.GccStruct)
    : hasAnnotation(annotations, AnnotationKind.MsStruct);
}

function hasClassParts({ record, slots }: RecordInput): boolean {
  return record.asClass?.isDynamic === true || slots[0]?.role === FieldRole.Base;
}

function isAlignedByAsking(part: PartInput): boolean {
  const measures = measuresOf(part);
  return (measures.flags & LayoutFlag.UserAligned) !== 0 || alignBitsIn(measures, AlignKind.Required) > 8;
}

function hasPacking({ abi, annotations, slots }: RecordInput): boolean {
  if (abi[AbiWord.FlagPackBits] !== 0 || annotations.some(isPacking)) return true;
  return slots.some((part) => part !== undefined && (part.annotations.some(isPacking) || isAlignedByAsking(part)));
}

/** Imitations of Microsoft's bit-fields also align a plain scalar to its size, which i386 does not. */
function gainsAlignment(part: PartInput | undefined): boolean {
  if (part === undefined || part.width !== NONE || part.role !== FieldRole.Member) return false;
  const innermost = underArrays(part.type);
  const measures = measuresOf(part);
  const gainedBits = Math.max(
    alignBitsIn(measures, AlignKind.Preferred),
    innermost.builtin === NONE ? 0 : innermost.sizeBits,
  );
  return gainedBits > (measures.plainAlignBits ?? alignBitsOf(part));
}

function withFieldAlignmentOnly(part: PartInput): PartInput {
  const own = measuresOf(part);
  const alignBits = alignBitsIn(own, AlignKind.Field);
  const alignments = packedAlignments(alignBits, alignBitsIn(own, AlignKind.Required), alignBits);
  return revised(part, { sizeBits: own.sizeBits, alignments, flags: own.flags });
}

/** The part where the two sides' offsets come apart, which may be an unnamed bit-field, and the part before it. */
function firstMovedPart({ inputs, layouts, firstSlot }: Mismatch, question: number, side: PairIndex) {
  const { slots } = inputs[side];
  let slot = question;
  let before: PartInput | undefined;
  for (let at = question - 1; at >= firstSlot; at--) {
    const part = slots[at];
    if (part === undefined) continue;
    before ??= part;
    if (part.width === 0) continue;
    if (!isFiller(part) || layouts[0].offsets[at] === layouts[1].offsets[at]) break;
    slot = at;
    before = undefined;
  }
  return { part: slots[slot], before, isLater: layouts[side].offsets[slot] > layouts[opposite(side)].offsets[slot] };
}

/** What Microsoft's units would have done here, or undefined if they can have no bearing. */
function unitRule(mismatch: Mismatch, side: PairIndex): string | undefined {
  const { question } = mismatch;
  const input = mismatch.inputs[side];
  const zeroWidthRule = 'heeds a zero-width bit-field only after another bit-field, and then ends its unit';
  if (typeof question !== 'number') {
    const last = input.slots.findLast((part) => part?.role === FieldRole.Member);
    if (!input.slots.some((part) => (part?.width ?? 0) > 0)) return last?.width === 0 ? zeroWidthRule : undefined;
    if (isUnion(input)) return 'gives a bit-field in a union a whole unit, and aligns it differently';
    if (question === 'size' && !isBitField(last)) return undefined;
    return question === 'size' && last?.width === 0 ? zeroWidthRule : 'gives bit-fields whole units of their type';
  }
  const { part, before, isLater } = firstMovedPart(mismatch, question, side);
  if (part === undefined || part.role !== FieldRole.Member) return undefined;
  if (before?.width === 0) return zeroWidthRule;
  if (!isLater) return undefined;
  if (before === undefined || before.width === NONE)
    return before && isBitField(part) ? 'starts a new unit for a bit-field that follows a plain field' : undefined;
  if (!isBitField(part)) return "fills a bit-field's whole unit before the next field";
  return measuresOf(before).sizeBits === measuresOf(part).sizeBits
    ? 'starts a new unit when a bit-field does not fit the rest of one'
    : "starts a new unit when a bit-field's type changes size";
}

/** Microsoft's units, switched off on the side that has them or on for the other. The edits change nothing else. */
function unitSwitches(mismatch: Mismatch): Hypothesis[] {
  const { inputs } = mismatch;
  if (hasMsUnits(inputs[0]) === hasMsUnits(inputs[1])) return [];
  const side = hasMsUnits(inputs[0]) ? 0 : 1;
  const rule = unitRule(mismatch, side);
  if (rule === undefined) return [];
  const input = inputs[side];
  const reason = `${isMicrosoft(input) ? 'MSVC' : 'MinGW, like MSVC,'} ${rule}`;
  const on = onSide(opposite(side), (own) => ({
    abi: withWord(own.abi, AbiWord.MsBitFields, 1),
    annotations: own.annotations.filter(({ kind }) => kind !== AnnotationKind.GccStruct),
    ...eachPart(own, (part) => (gainsAlignment(part) ? withFieldAlignmentOnly(part) : part)),
  }));
  const off = onSide(side, (own, counterpart) => ({
    abi: withWord(
      isMicrosoft(own) ? withWordsOf(own.abi, counterpart.abi, FAMILY_WORDS) : own.abi,
      AbiWord.MsBitFields,
      0,
    ),
    annotations: own.annotations.filter(({ kind }) => kind !== AnnotationKind.MsStruct),
  }));
  // MSVC has no such switch. Another compiler stands in for it, if the record has nothing else that they differ on.
  const capBits = input.abi[AbiWord.DefaultPackBits] || Infinity;
  const changesMore = isMicrosoft(input)
    ? hasPacking(input) || hasClassParts(input) || input.slots.some((part) => part && alignBitsOf(part) > capBits)
    : input.slots.some(gainsAlignment);
  return (changesMore ? [on] : [off, on]).map((edit) => ({ reason, edit }));
}

/** A rule is taken from either side by the other, since one family may not read the words. */
function switches(inputs: InputPair, words: readonly number[], reason: string): Hypothesis[] {
  if (!differOn(inputs, words)) return [];
  return [takingWords(1, words), takingWords(0, words)].map((edit) => ({ reason, edit }));
}

function without(isDropped: (part: PartInput) => boolean): Hypothesis['edit'] {
  return onBoth((input) => eachPart(input, (part) => (isDropped(part) ? undefined : part)));
}

function concernsBitFields(mismatch: Mismatch): boolean {
  if (typeof mismatch.question !== 'number') return mismatch.inputs[1].slots.some(isBitField);
  const { part, before } = firstMovedPart(mismatch, mismatch.question, 1);
  return isBitField(part) || isBitField(before);
}

/** The rules that the core can turn on and off one by one. */
export function ruleSwitches(mismatch: Mismatch): Hypothesis[] {
  const { inputs, question } = mismatch;
  if (!concernsBitFields(mismatch)) return [];
  const typeRule =
    question === 'alignment'
      ? "one of the targets does not align a record for its bit-fields' types"
      : "one of the targets ignores a bit-field's type, and lets it cross any boundary";
  const followsZeroWidth = typeof question === 'number' && firstMovedPart(mismatch, question, 1).before?.width === 0;
  return [
    ...unitSwitches(mismatch),
    ...(followsZeroWidth ? [] : switches(inputs, [AbiWord.BitFieldTypeAligns], typeRule)),
    ...switches(inputs, [AbiWord.PowerAlignment], AIX_UNITS),
  ];
}

function bitFieldRules(mismatch: Mismatch): Hypothesis[] {
  const { inputs, question } = mismatch;
  if (!concernsBitFields(mismatch)) return [];
  const hypotheses: Hypothesis[] = [];
  if (typeof question === 'number' && firstMovedPart(mismatch, question, 1).before?.width === 0) {
    const reason = 'a zero-width bit-field aligns what follows it differently';
    hypotheses.push({ reason, edit: without(({ width }) => width === 0) });
  }
  if (question === 'alignment') hypotheses.push({ reason: ALIGNS_FOR_UNNAMED, edit: without(isFiller) });
  return hypotheses.concat({
    reason: rulesCause(inputs, 'place bit-fields'),
    edit: onBoth((input) => eachPart(input, (part) => (isFiller(part) ? undefined : { ...part, width: NONE }))),
  });
}

function unpacked(input: RecordInput): Partial<RecordInput> {
  return {
    abi: withWord(withWord(input.abi, AbiWord.FlagPackBits, 0), AbiWord.DefaultPackBits, 0),
    annotations: input.annotations.filter((annotation) => !isPacking(annotation)),
    ...eachPart(input, (part) => {
      const bare = { ...part, annotations: part.annotations.filter((annotation) => !isPacking(annotation)) };
      if (!isAlignedByAsking(part) || part.role !== FieldRole.Member) return bare;
      const { sizeBits, flags } = measuresOf(part);
      const alignments = packedAlignments(alignBitsOf(part), 8, alignBitsOf(part));
      const plainFlags = (flags & ~LayoutFlag.UserAligned) | LayoutFlag.MemoryOnly;
      return { ...bare, measures: { sizeBits, alignments, flags: plainFlags } };
    }),
  };
}

/** The rules whose edits take away what they act on, from both sides. */
export function recordRules(mismatch: Mismatch): Hypothesis[] {
  const { inputs, layouts, question, firstSlot } = mismatch;
  const { slots } = inputs[1];
  const isMixed = isMicrosoft(inputs[0]) !== isMicrosoft(inputs[1]);
  const hypotheses: Hypothesis[] = [];
  if (
    question === 'size' &&
    isMixed &&
    !hasClassParts(inputs[0]) &&
    layouts[Number(isMicrosoft(inputs[0]))].sizeBits === 0
  ) {
    const edit = onBoth((input) => ({
      ...eachPart(input, () => undefined),
      spacers: [{ slot: 0, sizeBits: 8, alignBits: 8 }],
    }));
    hypotheses.push({ reason: 'MSVC gives an empty record a size', edit });
  }
  if (question === 'size' && !isBitField(slots[0])) {
    const aix = inputs[0].abi[AbiWord.PowerAlignment] ? 0 : 1;
    const edit = onSide(aix, (input) => eachPart(input, withFieldAlignmentOnly));
    if (differOn(inputs, [AbiWord.PowerAlignment]))
      hypotheses.push({ reason: 'AIX pads a record that starts with a double to 8 bytes', edit });
  }
  // Next to a base or a hidden pointer the two ABIs differ on so much that a broad edit could succeed by chance.
  const follows = typeof question === 'number' ? question - 1 : slots.length - 1;
  const isAmongMembers =
    follows >= firstSlot &&
    slots[follows]?.role === FieldRole.Member &&
    (typeof question !== 'number' || slots[question]?.role === FieldRole.Member);
  if (isMixed && hasClassParts(inputs[0]) && !isAmongMembers && question !== 'alignment') return hypotheses;
  hypotheses.push(...bitFieldRules(mismatch));
  if (inputs.some(hasPacking))
    hypotheses.push({ reason: rulesCause(inputs, 'apply packing and asked alignments'), edit: onBoth(unpacked) });
  return hypotheses;
}
