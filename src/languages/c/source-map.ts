// Where declarations, uses of macros, conditionals and pragmas stand in the source. It is kept only for a caller that will cut the
// source up: to print some of its declarations, or to put members in another order.

import { NONE, OpCode } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import type { Measurement, Span } from '../../core/record-source';
import { Rows } from './rows';
import type { Token } from './tokens/token';
import type { TokenList } from './tokens/token-list';
import type { CType } from './types';

const enum Column {
  /** The end of the token before it. */
  Before,
  Start,
  End,
  EndsInSemicolon,
  IsLabel,
  /** The rest are for a declaration in a record. This is the record's last field so far, or NONE. */
  LastField,
  Previous,
  Access,
  Count,
}

/** From its first token to its last. Either may be in a macro's argument. */
export interface Declaration extends Span {
  before: number;
  endsInSemicolon: boolean;
  /** As `public:` is. */
  isLabel: boolean;
  lastField: number;
  /** The row of the one before it in its record, or NONE. */
  previous: number;
  /** A number for the access that is in force after it. */
  access: number;
}

/** The line of an `#if` or one of its kin, with the branch after it if this target skips that. */
export interface Conditional extends Span {
  /** From the `#if` to the `#endif`. Its directives share this object. */
  group: Span;
}

/** Spans in the order of their starts. */
interface Nest {
  rows: number[];
  starts: number[];
  ends: number[];
  /** The index of the span that holds each, or NONE. */
  outer: number[];
}

export class SourceMap {
  /** Every token that the parser was given, where orders are to be proposed. */
  tokens: TokenList | undefined = undefined;
  readonly measurements: Measurement[] = [];
  /** The positions of the assertions that were evaluated. */
  readonly assertions = new Set<number>();
  /** For each record and enum that is defined: from its keyword to its last attribute. */
  readonly specifiers = new Map<CType, Span>();
  private readonly conditionals: Conditional[] = [];
  /** An index of `measurements`. */
  private firstOfLastExpression = 0;
  private readonly pragmas: number[] = [];
  private readonly declarations = new Rows(Column.Count);
  /** The end of each use of a macro, by its start. */
  private readonly macroUses = new Map<number, number>();
  /** The starts of the uses that are in a directive or in another's argument. */
  private readonly innerUses = new Set<number>();
  private index: { useStarts: Int32Array; outermost: Span[]; pragmas: Int32Array } | undefined = undefined;
  private nest: Nest | undefined = undefined;

  /** Returns its row. */
  addDeclaration(
    before: number,
    start: number,
    last: Token,
    lastField: number = NONE,
    previous: number = NONE,
    access: number = 0,
  ): number {
    const { declarations } = this;
    const row = declarations.add();
    declarations.set(row, Column.Before, before);
    declarations.set(row, Column.Start, start);
    declarations.set(row, Column.End, last.end);
    declarations.set(row, Column.EndsInSemicolon, Number(last.kind === ';'));
    declarations.set(row, Column.IsLabel, Number(last.kind === ':'));
    declarations.set(row, Column.LastField, lastField);
    declarations.set(row, Column.Previous, previous);
    declarations.set(row, Column.Access, access);
    return row;
  }

  /** A macro in another's body has the place of that one, and may reach further for its arguments. */
  addMacroUse(start: number, end: number, isInner: boolean): void {
    const known = this.macroUses.get(start);
    if (known === undefined) spendHeap(128);
    if (known === undefined && isInner) this.innerUses.add(start);
    if (!isInner) this.innerUses.delete(start);
    this.macroUses.set(start, Math.max(end, known ?? end));
  }

  addSpecifier(type: CType, start: number, end: number): void {
    spendHeap(96);
    this.specifiers.set(type, { start, end });
  }

  addConditional(conditional: Conditional): void {
    spendHeap(128);
    this.conditionals.push(conditional);
  }

  addPragma(position: number): void {
    spendHeap(16);
    this.pragmas.push(position);
  }

  /** For the expression whose ops start at `firstOp`. */
  addMeasurements(core: Core, firstOp: number, position: number): void {
    this.firstOfLastExpression = this.measurements.length;
    for (let op = firstOp; op < core.opCount; op++) {
      if (core.opCode(op) !== OpCode.SizeBits && core.opCode(op) !== OpCode.PathStart) continue;
      spendHeap(64);
      this.measurements.push({ position, type: core.opArgument(op), isAssertion: false });
    }
  }

  /**
   * What it has measured is put where its failure would be reported. The last expression is its condition. Any before
   * that are inside it, as the constants of a template's instance are, and their values can be used again.
   */
  addAssertion(position: number, firstMeasurement: number): void {
    spendHeap(64);
    this.assertions.add(position);
    for (const measurement of this.measurements.slice(firstMeasurement)) measurement.position = position;
    for (const measurement of this.measurements.slice(this.firstOfLastExpression)) measurement.isAssertion = true;
  }

  declaration(row: number): Declaration {
    const { declarations } = this;
    spendHeap(128);
    return {
      before: declarations.get(row, Column.Before),
      start: declarations.get(row, Column.Start),
      end: declarations.get(row, Column.End),
      endsInSemicolon: declarations.get(row, Column.EndsInSemicolon) === 1,
      isLabel: declarations.get(row, Column.IsLabel) === 1,
      lastField: declarations.get(row, Column.LastField),
      previous: declarations.get(row, Column.Previous),
      access: declarations.get(row, Column.Access),
    };
  }

  /** Whether it declares members of a record. */
  addsFields({ lastField, previous }: Declaration): boolean {
    return lastField !== (previous === NONE ? NONE : this.declarations.get(previous, Column.LastField));
  }

  /** The innermost declaration that holds the position, with the whole of each use of a macro that it has a part of. */
  declarationAround(position: number): Declaration | undefined {
    this.nest ??= this.nestDeclarations();
    const { rows, starts, ends, outer } = this.nest;
    let index = firstAfter(starts.length, (at) => starts[at], position) - 1;
    while (index !== NONE && ends[index] <= position) index = outer[index];
    return index === NONE ? undefined : { ...this.declaration(rows[index]), start: starts[index], end: ends[index] };
  }

  /** The same span, with the whole of each use of a macro that it has a part of. */
  widened({ start, end }: Span): Span {
    const [first, last] = [this.outermostUseAt(start), this.outermostUseAt(end - 1)];
    return { start: first?.start ?? start, end: last?.end ?? end };
  }

  /** The last use of a macro that ends at or before the position, unless that is in a directive. */
  macroUseBefore(position: number): Span | undefined {
    const { outermost } = this.indexed();
    const use = outermost[firstAfter(outermost.length, (at) => outermost[at].end, position) - 1];
    return use === undefined || this.innerUses.has(use.start) ? undefined : use;
  }

  /** The uses of macros that start in the span, in order. They may overlap. */
  macroUsesIn({ start, end }: Span): Span[] {
    const { useStarts } = this.indexed();
    const [from, to] = [start, end].map((limit) => firstAfter(useStarts.length, (at) => useStarts[at], limit - 1));
    spendHeap((to - from) * 64);
    return Array.from(useStarts.subarray(from, to), (at) => ({ start: at, end: this.macroUses.get(at) ?? at }));
  }

  /** The directives in the span whose conditionals start or end outside it, in order. */
  cutConditionalsIn(span: Span): Conditional[] {
    this.indexed();
    return within(this.conditionals, span).filter(({ group }) => group.start < span.start || group.end > span.end);
  }

  hasPragmaIn({ start, end }: Span): boolean {
    const { pragmas } = this.indexed();
    return pragmas[firstAfter(pragmas.length, (at) => pragmas[at], start - 1)] < end;
  }

  private outermostUseAt(position: number): Span | undefined {
    const { outermost } = this.indexed();
    const use = outermost[firstAfter(outermost.length, (at) => outermost[at].start, position) - 1];
    return use?.end > position ? use : undefined;
  }

  private indexed(): NonNullable<SourceMap['index']> {
    if (this.index !== undefined) return this.index;
    spendHeap(this.macroUses.size * 64);
    this.conditionals.sort((a, b) => a.start - b.start);
    const useStarts = Int32Array.from(this.macroUses.keys()).sort();
    const outermost: Span[] = [];
    for (const start of useStarts) {
      const end = this.macroUses.get(start) ?? start;
      const last = outermost.at(-1);
      if (last !== undefined && start < last.end) last.end = Math.max(last.end, end);
      else outermost.push({ start, end });
    }
    this.index = { useStarts, outermost, pragmas: Int32Array.from(this.pragmas).sort() };
    return this.index;
  }

  private nestDeclarations(): Nest {
    const { declarations } = this;
    const { count } = declarations;
    spendHeap(count * 64);
    const [starts, ends, rows] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
    for (let row = 0; row < count; row++) {
      const span = this.widened({ start: declarations.get(row, Column.Start), end: declarations.get(row, Column.End) });
      starts[row] = span.start;
      ends[row] = span.end;
      rows[row] = row;
    }
    const nest: Nest = { rows: [], starts: [], ends: [], outer: [] };
    // Of those that one use of a macro writes, the last to be added is the outermost, and stands for them all.
    for (const row of rows.sort((a, b) => starts[a] - starts[b] || ends[b] - ends[a] || b - a)) {
      let outer = nest.rows.length - 1;
      if (outer !== NONE && nest.starts[outer] === starts[row] && nest.ends[outer] === ends[row]) continue;
      while (outer !== NONE && nest.ends[outer] <= starts[row]) outer = nest.outer[outer];
      nest.rows.push(row);
      nest.starts.push(starts[row]);
      nest.ends.push(ends[row]);
      nest.outer.push(outer);
    }
    return nest;
  }
}

/** The items that start in the span, of items that are in order. */
export function within<Item extends { start: number }>(items: readonly Item[], { start, end }: Span): Item[] {
  const [from, to] = [start, end].map((limit) => firstAfter(items.length, (at) => items[at].start, limit - 1));
  return items.slice(from, to);
}

/** The first index whose key is above the limit, of keys that are in order. */
export function firstAfter(count: number, keyAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
