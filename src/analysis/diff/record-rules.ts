// The suspects among the rules for bit-fields, packing and the size of a record.

import { FieldRole } from '../../../assembly/class-schema';
import { AbiWord, AlignKind, AnnotationKind, LayoutFlag, NONE } from '../../../assembly/schema';

import {
  alignBitsIn,
  differOn,
  eachPart,
  type Ingredient,
  isMicrosoft,
  isUnion,
  measuresOf,
  onBoth,
  onSide,
  opposite,
  packedAlignments,
  type Recipe,
  revised,
  type Side,
  type Trial,
  takingWords,
  withWord,
  withWordsOf,
} from './recipes';
import { hasMark, isFiller, type Mark, underArrays } from './specimens';
import { alignBitsOf, PACKING_MARKS, type Scene, type Suspect } from './suspects';

const COMPILER_NAMES = { gcc: 'GCC', clang: 'Clang', msvc: 'MSVC' };
const FAMILY_WORDS = [AbiWord.Family, AbiWord.DefaultPackBits];
const ALIGNS_FOR_UNNAMED = 'one of the targets aligns a record for its unnamed bit-fields too';
const AIX_UNITS = 'AIX puts bit-fields in units of at least an int';

/** Says that the compilers differ, for a rule that has no shorter description. */
export function rulesCause(trial: Trial, what: string): string {
  const [first, other] = trial.map(({ record }) => COMPILER_NAMES[record.target.compiler]);
  return first === other ? `the two targets ${what} differently` : `${other} and ${first} ${what} differently`;
}

function isBitField(part: Ingredient | undefined): boolean {
  return part !== undefined && part.width !== NONE;
}

function hasMsUnits(recipe: Recipe): boolean {
  const { abi, marks } = recipe;
  if (isMicrosoft(recipe)) return true;
  return abi[AbiWord.MsBitFields] ? !hasMark(marks, AnnotationKind.GccStruct) : hasMark(marks, AnnotationKind.MsStruct);
}

function hasClassParts({ record, slots }: Recipe): boolean {
  return record.asClass?.isDynamic === true || slots[0]?.role === FieldRole.Base;
}

function isPacking({ kind }: Mark): boolean {
  return PACKING_MARKS.includes(kind);
}

function isAlignedByAsking(part: Ingredient): boolean {
  const measures = measuresOf(part);
  return (measures.flags & LayoutFlag.UserAligned) !== 0 || alignBitsIn(measures, AlignKind.Required) > 8;
}

function hasPacking({ abi, marks, slots }: Recipe): boolean {
  if (abi[AbiWord.FlagPackBits] !== 0 || marks.some(isPacking)) return true;
  return slots.some((part) => part !== undefined && (part.marks.some(isPacking) || isAlignedByAsking(part)));
}

/** Imitations of Microsoft's bit-fields also align a plain scalar to its size, which i386 does not. */
function gainsAlignment(part: Ingredient | undefined): boolean {
  if (part === undefined || part.width !== NONE || part.role !== FieldRole.Member) return false;
  const innermost = underArrays(part.type);
  const measures = measuresOf(part);
  const gainedBits = Math.max(
    alignBitsIn(measures, AlignKind.Preferred),
    innermost.builtin === NONE ? 0 : innermost.sizeBits,
  );
  return gainedBits > (measures.plainAlignBits ?? alignBitsOf(part));
}

function withFieldAlignmentOnly(part: Ingredient): Ingredient {
  const own = measuresOf(part);
  const alignBits = alignBitsIn(own, AlignKind.Field);
  const alignments = packedAlignments(alignBits, alignBitsIn(own, AlignKind.Required), alignBits);
  return revised(part, { sizeBits: own.sizeBits, alignments, flags: own.flags });
}

/** The part where the two sides' offsets come apart, which may be an unnamed bit-field, and the part before it. */
function partingOf({ trial, outcomes, firstSlot }: Scene, question: number, side: Side) {
  const { slots } = trial[side];
  let slot = question;
  let before: Ingredient | undefined;
  for (let at = question - 1; at >= firstSlot; at--) {
    const part = slots[at];
    if (part === undefined) continue;
    before ??= part;
    if (part.width === 0) continue;
    if (!isFiller(part) || outcomes[0].offsets[at] === outcomes[1].offsets[at]) break;
    slot = at;
    before = undefined;
  }
  return { part: slots[slot], before, isLater: outcomes[side].offsets[slot] > outcomes[opposite(side)].offsets[slot] };
}

/** What Microsoft's units would have done here, or undefined if they can have no bearing. */
function unitRule(scene: Scene, side: Side): string | undefined {
  const { question } = scene;
  const recipe = scene.trial[side];
  const zeroWidthRule = 'heeds a zero-width bit-field only after another bit-field, and then ends its unit';
  if (typeof question !== 'number') {
    const last = recipe.slots.findLast((part) => part?.role === FieldRole.Member);
    if (!recipe.slots.some((part) => (part?.width ?? 0) > 0)) return last?.width === 0 ? zeroWidthRule : undefined;
    if (isUnion(recipe)) return 'gives a bit-field in a union a whole unit, and aligns it differently';
    if (question === 'size' && !isBitField(last)) return undefined;
    return question === 'size' && last?.width === 0 ? zeroWidthRule : 'gives bit-fields whole units of their type';
  }
  const { part, before, isLater } = partingOf(scene, question, side);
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
function unitSwitches(scene: Scene): Suspect[] {
  const { trial } = scene;
  if (hasMsUnits(trial[0]) === hasMsUnits(trial[1])) return [];
  const side = hasMsUnits(trial[0]) ? 0 : 1;
  const rule = unitRule(scene, side);
  if (rule === undefined) return [];
  const recipe = trial[side];
  const reason = `${isMicrosoft(recipe) ? 'MSVC' : 'MinGW, like MSVC,'} ${rule}`;
  const on = onSide(opposite(side), (own) => ({
    abi: withWord(own.abi, AbiWord.MsBitFields, 1),
    marks: own.marks.filter(({ kind }) => kind !== AnnotationKind.GccStruct),
    ...eachPart(own, (part) => (gainsAlignment(part) ? withFieldAlignmentOnly(part) : part)),
  }));
  const off = onSide(side, (own, rival) => ({
    abi: withWord(isMicrosoft(own) ? withWordsOf(own.abi, rival.abi, FAMILY_WORDS) : own.abi, AbiWord.MsBitFields, 0),
    marks: own.marks.filter(({ kind }) => kind !== AnnotationKind.MsStruct),
  }));
  // MSVC has no such switch. Another compiler stands in for it, if the record has nothing else that they differ on.
  const capBits = recipe.abi[AbiWord.DefaultPackBits] || Infinity;
  const changesMore = isMicrosoft(recipe)
    ? hasPacking(recipe) || hasClassParts(recipe) || recipe.slots.some((part) => part && alignBitsOf(part) > capBits)
    : recipe.slots.some(gainsAlignment);
  return (changesMore ? [on] : [off, on]).map((edit) => ({ reason, edit }));
}

/** A rule is taken from either side by the other, since one family may not read the words. */
function switches(trial: Trial, words: readonly number[], reason: string): Suspect[] {
  if (!differOn(trial, words)) return [];
  return [takingWords(1, words), takingWords(0, words)].map((edit) => ({ reason, edit }));
}

function without(isDropped: (part: Ingredient) => boolean): Suspect['edit'] {
  return onBoth((recipe) => eachPart(recipe, (part) => (isDropped(part) ? undefined : part)));
}

function concernsBitFields(scene: Scene): boolean {
  if (typeof scene.question !== 'number') return scene.trial[1].slots.some(isBitField);
  const { part, before } = partingOf(scene, scene.question, 1);
  return isBitField(part) || isBitField(before);
}

/** The rules that the core can turn on and off one by one. */
export function ruleSwitches(scene: Scene): Suspect[] {
  const { trial, question } = scene;
  if (!concernsBitFields(scene)) return [];
  const typeRule =
    question === 'alignment'
      ? "one of the targets does not align a record for its bit-fields' types"
      : "one of the targets ignores a bit-field's type, and lets it cross any boundary";
  const followsZeroWidth = typeof question === 'number' && partingOf(scene, question, 1).before?.width === 0;
  return [
    ...unitSwitches(scene),
    ...(followsZeroWidth ? [] : switches(trial, [AbiWord.BitFieldTypeAligns], typeRule)),
    ...switches(trial, [AbiWord.PowerAlignment], AIX_UNITS),
  ];
}

function bitFieldRules(scene: Scene): Suspect[] {
  const { trial, question } = scene;
  if (!concernsBitFields(scene)) return [];
  const suspects: Suspect[] = [];
  if (typeof question === 'number' && partingOf(scene, question, 1).before?.width === 0) {
    const reason = 'a zero-width bit-field aligns what follows it differently';
    suspects.push({ reason, edit: without(({ width }) => width === 0) });
  }
  if (question === 'alignment') suspects.push({ reason: ALIGNS_FOR_UNNAMED, edit: without(isFiller) });
  return suspects.concat({
    reason: rulesCause(trial, 'place bit-fields'),
    edit: onBoth((recipe) => eachPart(recipe, (part) => (isFiller(part) ? undefined : { ...part, width: NONE }))),
  });
}

function unpacked(recipe: Recipe): Partial<Recipe> {
  return {
    abi: withWord(withWord(recipe.abi, AbiWord.FlagPackBits, 0), AbiWord.DefaultPackBits, 0),
    marks: recipe.marks.filter((mark) => !isPacking(mark)),
    ...eachPart(recipe, (part) => {
      const bare = { ...part, marks: part.marks.filter((mark) => !isPacking(mark)) };
      if (!isAlignedByAsking(part) || part.role !== FieldRole.Member) return bare;
      const { sizeBits, flags } = measuresOf(part);
      const alignments = packedAlignments(alignBitsOf(part), 8, alignBitsOf(part));
      const plainFlags = (flags & ~LayoutFlag.UserAligned) | LayoutFlag.MemoryOnly;
      return { ...bare, measures: { sizeBits, alignments, flags: plainFlags } };
    }),
  };
}

/** The rules whose edits take away what they act on, from both sides. */
export function recordRules(scene: Scene): Suspect[] {
  const { trial, outcomes, question, firstSlot } = scene;
  const { slots } = trial[1];
  const isMixed = isMicrosoft(trial[0]) !== isMicrosoft(trial[1]);
  const suspects: Suspect[] = [];
  if (
    question === 'size' &&
    isMixed &&
    !hasClassParts(trial[0]) &&
    outcomes[Number(isMicrosoft(trial[0]))].sizeBits === 0
  ) {
    const edit = onBoth((recipe) => ({
      ...eachPart(recipe, () => undefined),
      spacers: [{ slot: 0, sizeBits: 8, alignBits: 8 }],
    }));
    suspects.push({ reason: 'MSVC gives an empty record a size', edit });
  }
  if (question === 'size' && !isBitField(slots[0])) {
    const aix = trial[0].abi[AbiWord.PowerAlignment] ? 0 : 1;
    const edit = onSide(aix, (recipe) => eachPart(recipe, withFieldAlignmentOnly));
    if (differOn(trial, [AbiWord.PowerAlignment]))
      suspects.push({ reason: 'AIX pads a record that starts with a double to 8 bytes', edit });
  }
  // Next to a base or a hidden pointer the two ABIs differ on so much that a broad edit could succeed by chance.
  const follows = typeof question === 'number' ? question - 1 : slots.length - 1;
  const isAmongMembers =
    follows >= firstSlot &&
    slots[follows]?.role === FieldRole.Member &&
    (typeof question !== 'number' || slots[question]?.role === FieldRole.Member);
  if (isMixed && hasClassParts(trial[0]) && !isAmongMembers && question !== 'alignment') return suspects;
  suspects.push(...bitFieldRules(scene));
  if (trial.some(hasPacking))
    suspects.push({ reason: rulesCause(trial, 'apply packing and asked alignments'), edit: onBoth(unpacked) });
  return suspects;
}
