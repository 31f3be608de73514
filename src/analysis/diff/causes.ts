// Lists the independent differences between two targets' layouts of a type, each with its cause if one is proved.
// record-differences.ts finds those of one record, and this follows them into the types of its parts.

import { FieldRole } from '../../../assembly/class-schema';
import { LayoutFlag, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { Memo } from '../memo';
import { amount } from '../words';
import { OWN_POINTER } from './class-rules';
import type { ExperimentRunner } from './experiments';
import type { Reason } from './hypotheses';
import { Prover } from './proof';
import { alignmentReasons, DifferenceSearch, type RecordDifferences } from './record-differences';
import { isNatural, scalarAlignmentCause, sizeCause } from './type-causes';
import {
  haveComparableParts,
  isStandIn,
  type MeasuredUse,
  nameOf,
  type Pair,
  type Part,
  type TypeCopy,
} from './type-copies';
import type { TargetDifference } from './types';

export interface Explanation {
  differences: Difference[];
  /** Whether some are left out, or were not looked for. */
  isCut: boolean;
}

/** The causes that account for a difference together. There are none if no cause is proved. */
type Causes = readonly string[];

/** A TargetDifference before it is put into words. */
export interface Difference extends Pick<TargetDifference, 'kind' | 'field' | 'shiftBits'> {
  causes: Causes;
  /** A class that derives from the type places such a base anew. */
  isInVirtualBase: boolean;
}

/** Two records or two arrays. There is one such object for each pair, and it keeps what is found. */
interface TypePair {
  types: Pair<TypeCopy>;
  found: RecordDifferences | undefined;
  alignmentReasons: readonly Reason[] | undefined;
}

const MAX_PATH_LENGTH = 200;

/** Types can double their fields at each level, and a chain of them would repeat each link's in all the later ones. */
const MOST_DIFFERENCES = 100;
const MOST_FROM_NAMED_TYPE = 12;
const MOST_PER_RECORD = 10_000;

export class Explainer {
  private readonly prover: Prover;
  /** The pairs so far, by the other side's type. */
  private readonly pairs = new Map<TypeCopy, TypePair[]>();
  private readonly sizeCauses = new Map<MeasuredUse, Map<MeasuredUse, string>>();
  /** The differences in each pair, except in its own alignment, which matters only where it is put. */
  private readonly insides = new Memo<TypePair, Explanation>(
    (pair) => this.innerPairs(pair),
    (pair) => this.explainInside(pair),
  );
  private readonly alignments = new Memo<TypePair, Causes>(
    (pair) => this.reasonsForAlignment(pair).flatMap((reason) => this.pairBehind(reason) ?? []),
    (pair) => this.inWords(this.reasonsForAlignment(pair)),
  );

  /** With `isBrief` it stops at the first difference of each type. */
  constructor(
    private readonly runner: ExperimentRunner,
    private readonly isBrief: boolean,
  ) {
    this.prover = new Prover(runner, (types) => this.causeOfSize(types));
  }

  explain(types: Pair<MeasuredUse>): Explanation {
    const inside = this.inside(types);
    if (this.isBrief && inside.differences.length > 0 && inside.differences[0].field !== null) return inside;
    let { differences } = inside;
    const causes = types[0].alignBits === types[1].alignBits ? undefined : this.ownAlignmentCauses(types);
    if (causes !== undefined) {
      // A record's size follows from its alignment, so it is listed after it. A scalar's or an array's does not.
      const isRecord = types[0].shape.isRecord && this.pairOf(types) !== undefined;
      const last = differences.at(-1);
      const endsWithSize = last?.kind === 'size' && last.field === null;
      const index = isRecord && endsWithSize ? differences.length - 1 : differences.length;
      differences = differences.toSpliced(index, 0, ofWhole('alignment', causes));
    }
    if (differences.length === 0) differences = [ofWhole('contents', otherPointer(types))];
    return { differences: withoutRepeatedCauses(differences, () => true), isCut: inside.isCut };
  }

  /** Why the types' alignments differ, or undefined if the differences inside them account for it. */
  private ownAlignmentCauses(types: Pair<MeasuredUse>): Causes | undefined {
    const pair = types[0].shape.isRecord && !isRealigned(types) && differInside(types) ? this.pairOf(types) : undefined;
    if (pair === undefined) return this.alignmentCauses(types);
    const difference = this.differencesIn(pair).list.find(({ kind }) => kind === 'alignment');
    return difference && this.inWords(difference.reasons);
  }

  /** Undefined for types that have no parts to compare. */
  private pairOf([{ shape: a }, { shape: b }]: Pair<MeasuredUse>): TypePair | undefined {
    if (a.kind !== b.kind || (a.element === undefined && !a.isRecord)) return undefined;
    const known = this.pairs.get(b);
    let pair = known?.find(({ types }) => types[0] === a);
    if (pair === undefined && (a.element !== undefined || haveComparableParts([a, b]))) {
      spendHeap(512);
      pair = { types: [a, b], found: undefined, alignmentReasons: undefined };
      if (known?.push(pair) === undefined) this.pairs.set(b, [pair]);
    }
    return pair;
  }

  private differencesIn(pair: TypePair): RecordDifferences {
    // A base may differ only in its virtual bases, which are no part of it, so the first difference may come to nothing.
    const isEnough = this.isBrief && pair.types[0].parts.every(({ role }) => role === FieldRole.Member);
    pair.found ??= new DifferenceSearch(pair.types, this.prover, isEnough ? 1 : MOST_PER_RECORD).run();
    return pair.found;
  }

  private innerPairs(pair: TypePair): TypePair[] {
    const inner: TypePair[] = [];
    const add = (types: Pair<MeasuredUse>): void => {
      const found = differInside(types) ? this.pairOf(types) : undefined;
      if (found !== undefined) inner.push(found);
    };
    const elements = elementsOf(pair);
    if (elements !== undefined) add(elements);
    else
      for (const { kind, parts } of this.differencesIn(pair).list) if (kind === 'inside' && parts) add(typesOf(parts));
    return inner;
  }

  private inside(types: Pair<MeasuredUse>): Explanation {
    if (!differInside(types)) return { differences: [], isCut: false };
    const pair = this.pairOf(types);
    if (pair !== undefined) return this.insides.get(pair);
    const kind = types[0].sizeBits === types[1].sizeBits ? 'contents' : 'size';
    return {
      differences: [ofWhole(kind, kind === 'size' ? [this.causeOfSize(types)] : this.contentsCauses(types))],
      isCut: false,
    };
  }

  /** For types of one size whose parts cannot be compared. */
  private contentsCauses(types: Pair<MeasuredUse>): Causes {
    const [a, b] = types.map(({ shape }) => shape);
    if (a.isRecord && b.isRecord && !haveComparableParts([a, b]) && types[0].spelling === types[1].spelling)
      return [`each target's library has its own layout for ${types[1].spelling}`];
    // One source can give types that are made up differently, such as an atomic record.
    return a.kind === b.kind || [a.kind, b.kind].includes(TypeKind.Atomic) ? [] : [this.causeOfSize(types)];
  }

  private explainInside(pair: TypePair): Explanation {
    const elements = elementsOf(pair);
    if (elements !== undefined) return this.explainArrays(pair.types, elements);
    const found = this.differencesIn(pair);
    const differences: Difference[] = [];
    let { isCut } = found;
    for (const { kind, parts, reasons, shiftBits } of found.list) {
      if (kind === 'inside' && parts !== undefined) {
        const inner = this.insidePart(parts);
        isCut ||= inner.isCut;
        for (const difference of inner.differences) differences.push(within(parts, difference));
      } else if (kind !== 'alignment' && kind !== 'inside') {
        const difference = { kind, field: null, causes: this.inWords(reasons), shiftBits, isInVirtualBase: false };
        differences.push(parts === undefined ? difference : within(parts, difference));
      }
    }
    const own = withoutRepeatedCauses(differences, ({ isInVirtualBase }) => !isInVirtualBase);
    return shortened({ differences: own, isCut }, MOST_DIFFERENCES);
  }

  private insidePart(parts: Pair<Part>): Explanation {
    const types = typesOf(parts);
    const inside = this.inside(types);
    let differences: Difference[] = inside.differences;
    if (parts[0].role !== FieldRole.Member) {
      // A base leaves its virtual bases and its tail padding to the class that derives from it.
      const [a, b] = types.map(({ shape }) => shape.asClass);
      const isWhole = a?.baseSizeBits === types[0].sizeBits && b?.baseSizeBits === types[1].sizeBits;
      differences = differences.filter(
        ({ kind, field, isInVirtualBase }) => !isInVirtualBase && (field !== null || kind !== 'size' || isWhole),
      );
      if (differences.length === 0 && a?.endBits !== b?.endBits && parts[0].sizeBits !== parts[1].sizeBits)
        differences = [ofWhole('size', extraPointer(types))];
    }
    return shortened(
      { differences, isCut: inside.isCut },
      types[1].isInPlace ? MOST_DIFFERENCES : MOST_FROM_NAMED_TYPE,
    );
  }

  private explainArrays([a, b]: Pair<TypeCopy>, elements: Pair<MeasuredUse>): Explanation {
    const { differences, isCut } = this.inside(elements);
    const kind = a.sizeBits === b.sizeBits ? 'contents' : 'size';
    if (a.length !== b.length) {
      const cause = `the array's length is ${b.length ?? 'left open'}, not ${a.length ?? 'left open'}`;
      return { differences: [ofWhole(kind, [cause]), ...differences], isCut };
    }
    if (differInside(elements)) return { differences, isCut };
    // With equal lengths and elements, all that is left is the padding at the array's end.
    const isPadded = [a, b].map(({ sizeBits, length }) => sizeBits !== (length ?? 0) * elements[0].sizeBits);
    let causes: Causes = [];
    if (elements[0].alignBits !== elements[1].alignBits)
      causes = isPadded.every(Boolean) ? this.alignmentCauses(elements) : [];
    else if (isPadded[0] !== isPadded[1]) causes = ['only one of the targets pads an array of over-aligned elements'];
    return { differences: [ofWhole(kind, causes)], isCut };
  }

  private causeOfSize(types: Pair<MeasuredUse>): string {
    const [a, b] = isNatural(types) ? innermostUses(types) : types;
    const known = this.sizeCauses.get(b) ?? new Map<MeasuredUse, string>();
    let cause = known.get(a);
    if (cause === undefined) {
      spendHeap(512);
      cause = sizeCause([a, b], this.runner);
      this.sizeCauses.set(b, known.set(a, cause));
    }
    return cause;
  }

  private reasonsForAlignment(pair: TypePair): readonly Reason[] {
    const elements = elementsOf(pair);
    const isInherited = elements?.every(({ alignBits }, side) => alignBits === pair.types[side].alignBits);
    pair.alignmentReasons ??= elements ? (isInherited ? [elements] : []) : alignmentReasons(pair.types, this.prover);
    return pair.alignmentReasons;
  }

  /** The records or arrays whose alignments a reason stands for. */
  private pairBehind(reason: Reason): TypePair | undefined {
    return typeof reason === 'string' || isRealigned(reason) ? undefined : this.pairOf(reason);
  }

  private alignmentCauses(types: Pair<MeasuredUse>): Causes {
    const [a, b] = types;
    if (isRealigned(types)) {
      const isAsked = types.some(({ flags }) => (flags & LayoutFlag.AlignedByTypedef) !== 0);
      if (!isAsked) return [alignmentFact(types)];
      return [`the alignment asked of ${b.spelling} gives ${amount(b.alignBits)}, not ${a.alignBits / 8}`];
    }
    const pair = this.pairOf(types);
    if (pair !== undefined) return this.alignments.get(pair);
    return [isNatural(types) ? this.causeOfSize(types) : scalarAlignmentCause(types)];
  }

  /** A part's alignment can be the proved cause even where that has no known cause itself. */
  private inWords(reasons: readonly Reason[]): Causes {
    const all: string[] = [];
    for (const reason of reasons) {
      let causes: Causes;
      if (typeof reason === 'string') causes = [reason];
      else {
        causes = this.alignmentCauses(reason);
        // Lists within lists would grow with each level of nesting.
        if (causes.length === 0 || (causes.length > 1 && reasons.length > 1)) causes = [alignmentFact(reason)];
      }
      for (const cause of causes) if (!all.includes(cause)) all.push(cause);
    }
    return all;
  }
}

function alignmentFact([a, b]: Pair<MeasuredUse>): string {
  return `${b.spelling} is aligned to ${amount(b.alignBits)}, not ${a.alignBits / 8}`;
}

function typesOf([a, b]: Pair<Part>): Pair<MeasuredUse> {
  return [a.type, b.type];
}

function elementsOf({ types: [a, b] }: TypePair): Pair<MeasuredUse> | undefined {
  return a.element && b.element && [a.element, b.element];
}

function innermostUses([a, b]: Pair<MeasuredUse>): Pair<MeasuredUse> {
  return [a.shape.innermost ?? a, b.shape.innermost ?? b];
}

function differInside([a, b]: Pair<MeasuredUse>): boolean {
  return a.shape.fingerprint !== b.shape.fingerprint;
}

/** Whether a typedef or `_Atomic` has the last word on the alignment. */
function isRealigned(types: Pair<MeasuredUse>): boolean {
  return types.some(({ alignBits, shape }) => alignBits !== shape.alignBits);
}

/** Why two classes differ whose numbers all agree. */
function otherPointer([a, b]: Pair<MeasuredUse>): Causes {
  const [first, other] = [a, b].map(({ shape }) => shape.asClass?.vbtablePointerBits);
  return first === other ? [] : [`only the hidden pointers differ: ${OWN_POINTER}`];
}

/** Why the data of two bases ends at different offsets, though their members agree. */
function extraPointer(types: Pair<MeasuredUse>): Causes {
  const [a, b] = types.map(({ shape }) => shape.asClass);
  const extraBits = (b?.vbtablePointerBits ?? 0) - (a?.vbtablePointerBits ?? 0);
  return a && b && b.baseSizeBits - a.baseSizeBits === extraBits ? [OWN_POINTER] : [];
}

function ofWhole(kind: Difference['kind'], causes: Causes): Difference {
  return { kind, field: null, causes, shiftBits: null, isInVirtualBase: false };
}

/** A difference in the types of two parts, as one in the records that hold them. */
function within([first, other]: Pair<Part>, { kind, field: inner, causes, shiftBits }: Difference): Difference {
  spendHeap(192 + (inner?.path.length ?? 0));
  const innerPath = inner?.path ?? '';
  let path = innerPath === '' && other.role !== FieldRole.Member ? nameOf(other) : innerPath;
  if (other.name !== null && !isStandIn(other) && innerPath.length <= MAX_PATH_LENGTH) {
    path = innerPath === '' ? other.name : `${other.name}.${innerPath}`;
    if (path.length > MAX_PATH_LENGTH) path = `...${path.slice(-MAX_PATH_LENGTH)}`;
  }
  const field = {
    path,
    offsetBits: other.offsetBits + (inner?.offsetBits ?? 0),
    sizeBits: inner?.sizeBits ?? other.sizeBits,
    earlierOffsetBits: first.offsetBits + (inner?.earlierOffsetBits ?? 0),
    earlierSizeBits: inner?.earlierSizeBits ?? first.sizeBits,
  };
  const unmovedKind = field.sizeBits === field.earlierSizeBits ? 'contents' : 'size';
  const isInVirtualBase = other.role === FieldRole.VirtualBase;
  return { kind: kind === 'offset' ? kind : unmovedKind, field, causes, shiftBits, isInVirtualBase };
}

/** What is said of a type as a whole is no difference of its own if earlier ones have its causes. */
function withoutRepeatedCauses(differences: Difference[], counts: (earlier: Difference) => boolean): Difference[] {
  if (differences.length < 2 || differences.every(({ field }) => field !== null)) return differences;
  const seen = new Set<string>();
  return differences.filter((difference) => {
    const { field, causes } = difference;
    const isRepeated = field === null && causes.length > 0 && causes.every((cause) => seen.has(cause));
    if (counts(difference)) for (const cause of causes) seen.add(cause);
    return !isRepeated;
  });
}

/** Cuts a list to `most` differences. Those that repeat a cause go first, from the end. */
function shortened(explanation: Explanation, most: number): Explanation {
  const { differences } = explanation;
  if (differences.length <= most) return explanation;
  const keys = differences.map(({ causes }) => causes.join());
  let spare = most - new Set(keys).size;
  const seen = new Set<string>();
  const kept = differences.filter((_, index) => (seen.has(keys[index]) ? spare-- > 0 : seen.add(keys[index])));
  return { differences: kept.slice(0, most), isCut: true };
}
