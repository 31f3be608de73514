// Looks for a field order with less padding. The core lays out every order that is tried, so the
// result holds under any rule, and only an order that is smaller is proposed.

import { NONE, TypeKind } from '../../../assembly/schema';
import { addTo } from '../../base/add-to';
import { problems } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import type { Program } from '../../core/program';
import type { MemberGroup } from '../../core/record-source';
import { CoreFault } from '../../core/wasm';
import type { Shape } from '../shapes';
import type { Arrangement } from './arrangement';

/** Fields that the search may place, over all the orders that it tries for one record. */
const SEARCH_BUDGET = 60_000;

export interface FoundOrder {
  /** The indices of the groups. */
  groups: number[];
  fields: number[];
  sizeBits: number;
}

interface Piece extends MemberGroup {
  index: number;
  /** The copies of `fields` that the trials use. */
  copies: number[];
  alignBits: number;
  sizeBits: number;
  isBits: boolean;
}

/** With an arrangement, which the groups are the members of, only orders that it can write are tried. */
export function searchOrder(
  program: Program,
  shape: Shape,
  groups: readonly MemberGroup[],
  arrangement?: Arrangement,
): FoundOrder {
  const { core } = program;
  const { typeCount, fieldCount } = core;
  spendHeap(1024 + shape.fields.length * 768);
  const search = startSearch(program, shape, groups, arrangement);
  const order = search.run();
  // The next search takes over the rows of this one.
  core.typeCount = typeCount;
  core.fieldCount = fieldCount;
  // The trials have moved the class's own bases and hidden pointers.
  if (core.isClass(shape.row)) core.layOutAgain(shape.row);
  return {
    groups: order.map(({ index }) => index),
    fields: order.flatMap(({ fields }) => fields),
    sizeBits: search.bestBits,
  };
}

/** The size with no padding but at the tail. */
export function leastBits({ fields, alignBits }: Shape): number {
  const dataBits = fields.reduce((sum, { sizeBits }) => sum + sizeBits, 0);
  return Math.ceil(dataBits / alignBits) * alignBits;
}

/** The search adds rows to the tables, which may be full. */
function startSearch(
  program: Program,
  shape: Shape,
  groups: readonly MemberGroup[],
  arrangement?: Arrangement,
): Search {
  try {
    return new Search(program.core, shape, groups, arrangement);
  } catch (error) {
    if (!(error instanceof CoreFault)) throw error;
    throw new LayoutError(errorAt(program.placeOf(program.core.typePosition(shape.row)), problems.outOfMemory()));
  }
}

class Search {
  bestBits: number;
  private best: Piece[];
  private readonly pieces: Piece[];
  /** A flexible array, or what C code uses as one. */
  private readonly last: Piece[];
  private readonly scratch: number;
  private readonly leastBits: number;
  private budget = SEARCH_BUDGET;

  constructor(
    private readonly core: Core,
    private readonly shape: Shape,
    groups: readonly MemberGroup[],
    private readonly arrangement: Arrangement | undefined,
  ) {
    this.pieces = groups.map((group, index) => this.piece(group, index));
    const final = this.pieces.at(-1);
    const staysLast = (piece: Piece): boolean =>
      (piece === final && shape.isOpenEnded) ||
      piece.fields.some((field) => core.isFlexibleArray(core.fieldType(field)));
    this.last = this.pieces.filter(staysLast);
    this.best = this.pieces.filter((piece) => !staysLast(piece));
    this.bestBits = shape.sizeBits;
    this.scratch = core.addType(
      TypeKind.Struct,
      NONE,
      NONE,
      core.typeFirstAnnotation(shape.row),
      core.typePosition(shape.row),
    );
    this.leastBits = leastBits(shape);
  }

  run(): Piece[] {
    const byAlignment = this.best.toSorted((a, b) => b.alignBits - a.alignBits);
    const plain = byAlignment.filter(({ isBits }) => !isBits);
    const bits = byAlignment.filter(({ isBits }) => isBits);
    this.consider(byAlignment);
    for (const group of bits.length === 0
      ? []
      : [bits, bits.toSorted((a, b) => b.alignBits - a.alignBits || b.sizeBits - a.sizeBits)]) {
      const steps = [...plain.keys(), plain.length].filter((at) => plain[at]?.alignBits !== plain[at - 1]?.alignBits);
      for (const at of steps) this.consider([...plain.slice(0, at), ...group, ...plain.slice(at)]);
    }
    this.consider(this.greedy(byAlignment));
    if (this.best.length <= 6) this.permute([], byAlignment);
    else while (this.moveOne());
    return this.bestBits < this.shape.sizeBits ? [...this.best, ...this.last] : this.pieces;
  }

  private get isOver(): boolean {
    return this.bestBits <= this.leastBits || this.budget <= 0;
  }

  private piece({ fields, needs }: MemberGroup, index: number): Piece {
    const { core } = this;
    const isBitField = (field: number): boolean => core.fieldWidth(field) !== NONE;
    return {
      fields,
      needs,
      index,
      copies: fields.map((field) =>
        core.addField(
          core.fieldName(field),
          core.fieldType(field),
          core.fieldWidth(field),
          core.fieldFirstAnnotation(field),
          core.fieldPosition(field),
        ),
      ),
      alignBits: fields.reduce(
        (most, field) =>
          Math.max(most, isBitField(field) ? core.sizeBits(core.fieldType(field)) : core.fieldAlignBits(field)),
        8,
      ),
      sizeBits: fields.reduce((sum, field) => sum + core.fieldSizeBits(field), 0),
      isBits: fields.some(isBitField),
    };
  }

  /** Fills the gap after an over-aligned field, which sorting leaves open. */
  private greedy(sorted: readonly Piece[]): Piece[] {
    const queues = new Map<number, Piece[]>();
    for (const piece of sorted.toReversed()) addTo(queues, piece.alignBits, piece);
    const order: Piece[] = [];
    for (let end = 0; order.length < sorted.length; ) {
      const gap = (alignBits: number): number => (alignBits - (end % alignBits)) % alignBits;
      const [alignBits, queue] = [...queues]
        .filter(([, left]) => left.length > 0)
        .sort(([a], [b]) => gap(a) - gap(b) || b - a)[0];
      order.push(...queue.splice(-1));
      end += gap(alignBits) + order[order.length - 1].sizeBits;
    }
    return order;
  }

  private permute(placed: readonly Piece[], rest: readonly Piece[]): void {
    if (rest.length === 0) this.consider(placed);
    for (const [index, piece] of rest.entries())
      if (!this.isOver) this.permute([...placed, piece], rest.toSpliced(index, 1));
  }

  private moveOne(): boolean {
    const { best } = this;
    for (const [from, piece] of best.entries()) {
      for (let to = 0; to < best.length; to++) {
        if (this.isOver) return false;
        if (to !== from && this.consider(best.toSpliced(from, 1).toSpliced(to, 0, piece))) return true;
      }
    }
    return false;
  }

  /** Says whether the order is the best so far. */
  private consider(order: readonly Piece[]): boolean {
    const { core, arrangement } = this;
    const wanted = [...order, ...this.last];
    const indices = arrangement?.bySection(wanted.map(({ index }) => index));
    const whole = indices?.map((index) => this.pieces[index]) ?? wanted;
    this.budget -= whole.length;
    const placed = new Set<Piece>();
    let next = NONE;
    for (const piece of whole.toReversed()) {
      if (piece.needs.some((index) => placed.has(this.pieces[index]))) return false;
      placed.add(piece);
      for (const copy of piece.copies.toReversed()) {
        core.setFieldNext(copy, next);
        next = copy;
      }
    }
    core.setTypeInner(this.scratch, next);
    core.layOutAgain(this.scratch);
    if (core.sizeBits(this.scratch) >= this.bestBits) return false;
    if (indices !== undefined && arrangement?.gapsFor(indices) === undefined) return false;
    this.best = whole.slice(0, order.length);
    this.bestBits = core.sizeBits(this.scratch);
    return true;
  }
}
