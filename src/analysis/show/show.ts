// `show`: each record as a list of its fields and its padding.

import { checkInteger, checkObject, checkType } from '../../base/arguments';
import { problems } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import { MAX_NESTING } from '../../base/limits';
import type { Source, SourceOptions, TargetOptions } from '../../base/options';
import type { Program } from '../../core/program';
import { doubtMark } from '../../output/report';
import { forEachTarget } from '../alike-targets';
import { Memo } from '../memo';
import { deepPadding, gapsOf } from '../padding';
import { type Chosen, Selection } from '../selection';
import { isRecord, type Shape, Shapes, type Use } from '../shapes';
import { reorder } from './reorder';
import type { RecordView, Reordering, ShowOptions, ShowReport, ViewEntry, ViewOptions } from './types';

type Viewing = ViewOptions & Pick<ShowOptions, 'places'>;

/** Types that double at each level have more nested fields than any memory holds. */
const MAX_NESTED_ENTRIES = 2_000_000;

/** Each record's fields, holes and tail padding. */
export function show(source: Source, options: ShowOptions = {}): ShowReport {
  return showTargets(source, options, [options])[0];
}

/** Targets that the input cannot tell apart share one array of records. */
export function showTargets(
  source: Source,
  options: SourceOptions & Viewing,
  targets: readonly TargetOptions[],
): ShowReport[] {
  checkObject(options, 'options');
  checkType(options.expand, 'boolean', 'options.expand');
  checkType(options.reorder, 'boolean', 'options.reorder');
  checkType(options.places, 'boolean', 'options.places');
  checkInteger(options.cacheLine, 1, 2 ** 30, 'options.cacheLine');
  const selection = new Selection(options);
  const cacheLineBytes = options.cacheLine ?? 64;
  const reports = forEachTarget(
    source,
    options,
    targets,
    (program) => {
      const records = selection.records(program, new Shapes(program));
      const viewer = new Viewer(program, options, options.reorder ? reorder(program, records, options) : new Map());
      return records.map((chosen) => viewer.view(chosen));
    },
    (records, { name, compiler, byteOrder }): ShowReport => ({
      version: 1,
      target: name,
      compiler,
      byteOrder,
      cacheLineBytes,
      records: records(),
    }),
  );
  selection.checkFound();
  return reports;
}

function elementOf({ shape }: Use): Use[] {
  return shape.element === undefined || shape.length === 0 ? [] : [shape.element];
}

class Viewer {
  private readonly padding: Memo<Shape, number> = deepPadding();
  /** For an array that has elements: the first of them that is no such array. */
  private readonly firstElements: Memo<Use, Use> = new Memo(elementOf, (use) => {
    const [element] = elementOf(use);
    return element === undefined ? use : this.firstElements.get(element);
  });
  private nestedEntries = 0;

  constructor(
    private readonly program: Program,
    private readonly options: Viewing,
    private readonly reorderings: ReadonlyMap<Shape, Reordering>,
  ) {}

  view({ name, declaration, use: { shape, alignBits } }: Chosen): RecordView {
    spendHeap(512);
    const entries: ViewEntry[] = [];
    this.addEntries(entries, shape, 0, 0, declaration);
    const gaps = gapsOf(shape);
    const reordering = this.reorderings.get(shape);
    const holes = gaps.filter(({ before }) => before < shape.fields.length);
    const [paddingBits, holeBits] = [gaps, holes].map((list) => list.reduce((sum, { sizeBits }) => sum + sizeBits, 0));
    return {
      name,
      kind: shape.kind === 'struct' || shape.kind === 'union' ? shape.kind : 'other',
      sizeBits: shape.sizeBits,
      alignBits,
      entries,
      holeCount: holes.length,
      holeBits,
      tailPaddingBits: paddingBits - holeBits,
      paddingBits,
      nestedPaddingBits: this.padding.get(shape) - paddingBits,
      ...(reordering && { reorder: { ...reordering, order: [...reordering.order] } }),
      ...doubtMark(this.program, declaration),
      ...(this.options.places && {
        place: this.program.locate(this.program.core.declarationPosition(declaration)),
      }),
    };
  }

  private addEntries(entries: ViewEntry[], record: Shape, baseBits: number, depth: number, declaration: number): void {
    if (depth > 0) this.nestedEntries += record.fields.length;
    if (depth > MAX_NESTING || this.nestedEntries > MAX_NESTED_ENTRIES) {
      const problem =
        depth > MAX_NESTING
          ? problems.tooDeep()
          : problems.outputTooLarge(
              `the limit of ${MAX_NESTED_ENTRIES} nested fields`,
              'leave out --expand, or choose a --type',
            );
      throw new LayoutError(errorAt(this.program.placeOf(this.program.core.declarationPosition(declaration)), problem));
    }
    const gaps = gapsOf(record);
    let nextGap = 0;
    const addGap = (before: number, kind: ViewEntry['kind']): void => {
      if (gaps.at(nextGap)?.before !== before) return;
      const gap = gaps[nextGap++];
      entries.push({
        kind,
        name: null,
        type: null,
        offsetBits: baseBits + gap.offsetBits,
        sizeBits: gap.sizeBits,
        bitField: false,
        depth,
      });
      if (record.byteOrder !== undefined) entries[entries.length - 1].byteOrder = record.byteOrder;
    };
    for (const [
      index,
      { name, type, offsetBits, sizeBits, isBitField, byteOrder, role, position },
    ] of record.fields.entries()) {
      spendHeap(256);
      addGap(index, 'hole');
      entries.push({
        kind: 'field',
        name,
        type: type.spelling,
        offsetBits: baseBits + offsetBits,
        sizeBits,
        bitField: isBitField,
        depth,
      });
      if (role !== undefined) entries[entries.length - 1].role = role;
      if (byteOrder !== undefined) entries[entries.length - 1].byteOrder = byteOrder;
      if (this.options.places) entries[entries.length - 1].place = this.program.locate(position);
      const inner = this.options.expand && type.shape.element !== undefined ? this.firstElements.get(type) : type;
      // A record without a name has no table of its own, so it is always opened.
      const opens = !isBitField && isRecord(inner.shape) && (this.options.expand || inner.isInPlace || name === null);
      if (opens) this.addEntries(entries, inner.shape, baseBits + offsetBits, depth + 1, declaration);
    }
    addGap(record.fields.length, 'tail-padding');
  }
}
