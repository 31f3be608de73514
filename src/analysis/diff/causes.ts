// Lists the independent differences between two targets' layouts of a type, each with its cause if one is proved.
// inquiry.ts finds those of one record, and this follows them into the types of its parts.

import { FieldRole } from '../../../assembly/class-schema';
import { LayoutFlag, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { Memo } from '../memo';
import { amount } from '../words';
import { OWN_POINTER } from './class-rules';
import { alignmentReasons, type Findings, Inquiry } from './inquiry';
import type { Lab } from './lab';
import { Prover } from './proof';
import { haveComparableParts, isRecord, nameOf, type Pair, type Part, type Specimen, type Use } from './specimens';
import type { Reason } from './suspects';
import { isNatural, scalarAlignmentCause, sizeCause } from './type-causes';
import type { TargetDifference } from './types';

export interface Explanation {
  differences: TargetDifference[];
  /** Whether some are left out, or were not looked for. */
  isCut: boolean;
}

/** A difference, with what a class that derives from the type needs to know. */
interface Difference extends TargetDifference {
  isInVirtualBase?: boolean;
}

/** Two records or two arrays. There is one such object for each pair, and it keeps what is found. */
interface Couple {
  types: Pair<Specimen>;
  findings: Findings | undefined;
  alignmentReasons: readonly Reason[] | undefined;
}

const MAX_PATH_LENGTH = 200;

/** Types can double their fields at each level, and a chain of them would repeat each link's in all the later ones. */
const MOST_DIFFERENCES = 100;
const MOST_FROM_NAMED_TYPE = 12;
const MOST_FINDINGS = 10_000;

export class Explainer {
  private readonly prover: Prover;
  /** By the other side's type, and then the first's. */
  private readonly couples = new Map<Specimen, Couple[]>();
  private readonly sizeCauses = new Map<Use, Map<Use, string>>();
  /** Without the type's own alignment, which matters only where it is put. */
  private readonly insides = new Memo<Couple, Explanation>(
    (couple) => this.innerCouples(couple),
    (couple) => this.explainInside(couple),
  );
  private readonly alignments = new Memo<Couple, string | null>(
    (couple) => this.reasonsForAlignment(couple).flatMap((reason) => this.coupleBehind(reason) ?? []),
    (couple) => this.inWords(this.reasonsForAlignment(couple)),
  );

  /** With `isBrief` it stops at the first difference of each type. */
  constructor(
    private readonly lab: Lab,
    private readonly isBrief: boolean,
  ) {
    this.prover = new Prover(lab, (types) => this.causeOfSize(types));
  }

  explain(types: Pair<Use>): Explanation {
    const inside = this.inside(types);
    if (this.isBrief && inside.differences.length > 0 && inside.differences[0].field !== null) return inside;
    let { differences } = inside;
    const couple = this.coupleOf(types);
    if (types[0].alignBits !== types[1].alignBits) {
      const own = couple && !isRealigned(types) ? this.ownAlignment(couple, types) : this.alignmentCause(types);
      if (own !== undefined) {
        const alignment: Difference = ofWhole('alignment', own);
        // A record's size follows from its alignment, and a scalar's does not.
        const last = differences.at(-1);
        const comesFirst = couple?.types[0].element === undefined && couple && last?.kind === 'size' && !last.field;
        differences = differences.toSpliced(differences.length - (comesFirst ? 1 : 0), 0, alignment);
      }
    }
    if (differences.length === 0) differences = [ofWhole('contents', otherPointer(types))];
    return { differences: withoutEchoes(differences, () => true), isCut: inside.isCut };
  }

  /** Undefined if the differences inside account for it. */
  private ownAlignment(couple: Couple, types: Pair<Use>): string | null | undefined {
    if (couple.types[0].element !== undefined || !differInside(types)) return this.alignmentCause(types);
    const finding = this.findingsOf(couple).list.find(({ kind }) => kind === 'alignment');
    return finding && this.inWords(finding.reasons);
  }

  /** Undefined for types that have no parts to compare. */
  private coupleOf([{ specimen: a }, { specimen: b }]: Pair<Use>): Couple | undefined {
    if (a.kind !== b.kind || (a.element === undefined && !isRecord(a))) return undefined;
    const known = this.couples.get(b);
    let couple = known?.find(({ types }) => types[0] === a);
    if (couple === undefined && (a.element !== undefined || haveComparableParts([a, b]))) {
      spendHeap(512);
      couple = { types: [a, b], findings: undefined, alignmentReasons: undefined };
      if (known?.push(couple) === undefined) this.couples.set(b, [couple]);
    }
    return couple;
  }

  private findingsOf(couple: Couple): Findings {
    // A base may differ only in its virtual bases, which are no part of it, so the first finding may come to nothing.
    const isEnough = this.isBrief && couple.types[0].parts.every(({ role }) => role === FieldRole.Member);
    couple.findings ??= new Inquiry(couple.types, this.prover, isEnough ? 1 : MOST_FINDINGS).run();
    return couple.findings;
  }

  private innerCouples(couple: Couple): Couple[] {
    const inner: Couple[] = [];
    const add = (types: Pair<Use>): void => {
      const found = differInside(types) ? this.coupleOf(types) : undefined;
      if (found !== undefined) inner.push(found);
    };
    const elements = elementsOf(couple);
    if (elements !== undefined) add(elements);
    else
      for (const { kind, parts } of this.findingsOf(couple).list) if (kind === 'inside' && parts) add(typesOf(parts));
    return inner;
  }

  private inside(types: Pair<Use>): Explanation {
    if (!differInside(types)) return { differences: [], isCut: false };
    const couple = this.coupleOf(types);
    if (couple !== undefined) return this.insides.get(couple);
    const kind = types[0].sizeBits === types[1].sizeBits ? 'contents' : 'size';
    // One source can give types that are made up differently: a class of the C++ library, or an atomic record.
    const [a, b] = types.map(({ specimen }) => specimen);
    const isUnknown = kind === 'contents' && (a.kind === b.kind || [a.kind, b.kind].includes(TypeKind.Atomic));
    return { differences: [ofWhole(kind, isUnknown ? null : this.causeOfSize(types))], isCut: false };
  }

  private explainInside(couple: Couple): Explanation {
    const elements = elementsOf(couple);
    if (elements !== undefined) return this.explainArrays(couple.types, elements);
    const findings = this.findingsOf(couple);
    const differences: Difference[] = [];
    let { isCut } = findings;
    for (const { kind, parts, reasons, shiftBits } of findings.list) {
      if (kind === 'inside' && parts !== undefined) {
        const inner = this.insidePart(parts);
        isCut ||= inner.isCut;
        for (const difference of inner.differences) differences.push(within(parts, difference));
      } else if (kind !== 'alignment' && kind !== 'inside') {
        const difference = { kind, field: null, cause: this.inWords(reasons), shiftBits };
        differences.push(parts === undefined ? difference : within(parts, difference));
      }
    }
    const own = withoutEchoes(differences, ({ isInVirtualBase }) => !isInVirtualBase);
    return shortened({ differences: own, isCut }, MOST_DIFFERENCES);
  }

  private insidePart(parts: Pair<Part>): Explanation {
    const types = typesOf(parts);
    const inside = this.inside(types);
    let differences: Difference[] = inside.differences;
    if (parts[0].role !== FieldRole.Member) {
      // A base leaves its virtual bases and its tail padding to the class that derives from it.
      const [a, b] = types.map(({ specimen }) => specimen.asClass);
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

  private explainArrays([a, b]: Pair<Specimen>, elements: Pair<Use>): Explanation {
    const { differences, isCut } = this.inside(elements);
    const kind = a.sizeBits === b.sizeBits ? 'contents' : 'size';
    if (a.length !== b.length) {
      const cause = `the array's length is ${b.length ?? 'left open'}, not ${a.length ?? 'left open'}`;
      return { differences: [ofWhole(kind, cause), ...differences], isCut };
    }
    if (differInside(elements)) return { differences, isCut };
    // With equal lengths and elements, all that is left is the padding at the array's end.
    const isPadded = [a, b].map(({ sizeBits, length }) => sizeBits !== (length ?? 0) * elements[0].sizeBits);
    let cause: string | null = null;
    if (elements[0].alignBits !== elements[1].alignBits)
      cause = isPadded.every(Boolean) ? this.alignmentCause(elements) : null;
    else if (isPadded[0] !== isPadded[1]) cause = 'only one of the targets pads an array of over-aligned elements';
    return { differences: [ofWhole(kind, cause)], isCut };
  }

  private causeOfSize(types: Pair<Use>): string {
    const [a, b] = isNatural(types) ? innermostUses(types) : types;
    const known = this.sizeCauses.get(b) ?? new Map<Use, string>();
    let cause = known.get(a);
    if (cause === undefined) {
      spendHeap(512);
      cause = sizeCause([a, b], this.lab);
      this.sizeCauses.set(b, known.set(a, cause));
    }
    return cause;
  }

  private reasonsForAlignment(couple: Couple): readonly Reason[] {
    const elements = elementsOf(couple);
    const isInherited = elements?.every(({ alignBits }, side) => alignBits === couple.types[side].alignBits);
    couple.alignmentReasons ??= elements
      ? isInherited
        ? [elements]
        : []
      : alignmentReasons(couple.types, this.prover);
    return couple.alignmentReasons;
  }

  /** The records or arrays whose alignments a reason stands for. */
  private coupleBehind(reason: Reason): Couple | undefined {
    return typeof reason === 'string' || isRealigned(reason) ? undefined : this.coupleOf(reason);
  }

  private alignmentCause(types: Pair<Use>): string | null {
    const [a, b] = types;
    if (isRealigned(types)) {
      const isAsked = types.some(({ flags }) => (flags & LayoutFlag.AlignedByTypedef) !== 0);
      const alignment = `${amount(b.alignBits)}, not ${a.alignBits / 8}`;
      return isAsked
        ? `the alignment asked of ${b.spelling} gives ${alignment}`
        : `${b.spelling} is aligned to ${alignment}`;
    }
    const couple = this.coupleOf(types);
    if (couple !== undefined) return this.alignments.get(couple);
    return isNatural(types) ? this.causeOfSize(types) : scalarAlignmentCause(types);
  }

  /** A part's alignment can be the proved cause even where that has no known cause itself. */
  private inWords(reasons: readonly Reason[]): string | null {
    const causes = reasons.map((reason) => {
      if (typeof reason === 'string') return reason;
      const [a, b] = reason;

      const cause = this.alignmentCause(reason);
      if (cause !== null && (reasons.length === 1 || !cause.includes(AND))) return cause;
      return `${b.spelling} is aligned to ${amount(b.alignBits)}, not ${a.alignBits / 8}`;
    });
    return causes.length < 2 ? (causes[0] ?? null) : [...new Set(causes)].join(AND);
  }
}

/** Between causes that account for a difference only together. */
const AND = '; and ';

function typesOf([a, b]: Pair<Part>): Pair<Use> {
  return [a.type, b.type];
}

function elementsOf({ types: [a, b] }: Couple): Pair<Use> | undefined {
  return a.element && b.element && [a.element, b.element];
}

function innermostUses([a, b]: Pair<Use>): Pair<Use> {
  return [a.specimen.innermost ?? a, b.specimen.innermost ?? b];
}

function differInside([a, b]: Pair<Use>): boolean {
  return a.specimen.fingerprint !== b.specimen.fingerprint;
}

/** Whether a typedef or `_Atomic` has the last word on the alignment. */
function isRealigned(types: Pair<Use>): boolean {
  return types.some(({ alignBits, specimen }) => alignBits !== specimen.alignBits);
}

/** For classes whose numbers all agree. */
function otherPointer([a, b]: Pair<Use>): string | null {
  const [first, other] = [a, b].map(({ specimen }) => specimen.asClass?.vbtablePointerBits);
  return first === other ? null : `only the hidden pointers differ: ${OWN_POINTER}`;
}

/** For bases whose members agree, and whose data ends at different offsets. */
function extraPointer(types: Pair<Use>): string | null {
  const [a, b] = types.map(({ specimen }) => specimen.asClass);
  const extraBits = (b?.vbtablePointerBits ?? 0) - (a?.vbtablePointerBits ?? 0);
  return a && b && b.baseSizeBits - a.baseSizeBits === extraBits ? OWN_POINTER : null;
}

function ofWhole(kind: Difference['kind'], cause: string | null): Difference {
  return { kind, field: null, cause, shiftBits: null };
}

/** A difference in the types of two parts, as one in the records that hold them. */
function within([first, other]: Pair<Part>, { kind, field: inner, cause, shiftBits }: Difference): Difference {
  spendHeap(192 + (inner?.path.length ?? 0));
  const innerPath = inner?.path ?? '';
  let path = innerPath === '' && other.role !== FieldRole.Member ? nameOf(other) : innerPath;
  if (other.name !== null && !other.name.startsWith('__lw_') && innerPath.length <= MAX_PATH_LENGTH) {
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
  // What moved inside may be back in place, since its holder moved too.
  const isMoved = kind === 'offset' && field.offsetBits !== field.earlierOffsetBits;
  const isResized = kind !== 'offset' && field.sizeBits !== field.earlierSizeBits;
  const difference: Difference = {
    kind: isMoved ? 'offset' : isResized ? 'size' : 'contents',
    field,
    cause,
    shiftBits: isMoved ? shiftBits : null,
  };
  if (other.role === FieldRole.VirtualBase) difference.isInVirtualBase = true;
  return difference;
}

/** What is said of a type as a whole is no difference of its own if it has the cause of an earlier one. */
function withoutEchoes(differences: Difference[], counts: (earlier: Difference) => boolean): Difference[] {
  if (differences.length < 2 || differences.at(-1)?.field !== null) return differences;
  const hasCause = (earlier: Difference, cause: string): boolean =>
    counts(earlier) &&
    (earlier.cause === cause || (earlier.cause?.includes(AND) && earlier.cause.split(AND).includes(cause)) === true);
  // Only the last few can be about the whole type.
  return differences.filter(
    ({ field, cause }, index) =>
      field !== null ||
      cause === null ||
      index < differences.length - 3 ||
      !differences.some((earlier, at) => at < index && hasCause(earlier, cause)),
  );
}

/** What goes first is the last of those that repeat a cause. */
function shortened(explanation: Explanation, most: number): Explanation {
  const { differences } = explanation;
  if (differences.length <= most) return explanation;
  let spare = most - new Set(differences.map(({ cause }) => cause)).size;
  const seen = new Set<string | null>();
  const kept = differences.filter(({ cause }) => (seen.has(cause) ? spare-- > 0 : seen.add(cause)));
  return { differences: kept.slice(0, most), isCut: true };
}
