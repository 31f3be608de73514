// `show`: each record as a list of its fields and its padding.

import { checkInteger, checkObject, checkType } from '../arguments';
import { problems } from '../diagnostics/catalog';
import { errorAt, LayoutError } from '../diagnostics/diagnostic';
import { withPrograms } from '../inputs';
import { MAX_NESTING } from '../limits';
import type { Source, SourceOptions, TargetOptions } from '../options';
import { doubtMark } from '../output/report';
import type { Program } from '../program';
import type { Memo } from './memo';
import { deepPadding, gapsOf } from './padding';
import { reorder } from './reorder';
import { type Chosen, Selection } from './selection';
import { isRecord, type Shape, Shapes } from './shapes';
import type { RecordView, ShowOptions, ShowReport, ViewEntry, ViewOptions } from './types';

/** Types that double at each level have more nested fields than any memory holds. */
const MAX_NESTED_ENTRIES = 2_000_000;

export function show(source: Source, options: ShowOptions = {}): ShowReport {
  return showTargets(source, options, [options])[0];
}

export function showTargets(
  source: Source,
  options: SourceOptions & ViewOptions,
  targets: readonly TargetOptions[],
): ShowReport[] {
  checkObject(options, 'options');
  checkType(options.expand, 'boolean', 'options.expand');
  checkType(options.reorder, 'boolean', 'options.reorder');
  checkInteger(options.cacheLine, 1, 2 ** 30, 'options.cacheLine');
  const selection = new Selection(options);
  const reports = withPrograms(source, options, targets, (layOut): ShowReport => {
    const program = layOut();
    const { name, compiler, byteOrder } = program.target;
    const viewer = new Viewer(program, options);
    const records = selection.records(program, new Shapes(program)).map((chosen) => viewer.view(chosen));
    return { version: 1, target: name, compiler, byteOrder, cacheLineBytes: options.cacheLine ?? 64, records };
  });
  selection.checkFound();
  return reports;
}

class Viewer {
  private readonly padding: Memo<Shape, number> = deepPadding();
  private nestedEntries = 0;

  constructor(
    private readonly program: Program,
    private readonly options: ViewOptions,
  ) {}

  view({ name, declaration, use: { shape, alignBits } }: Chosen): RecordView {
    const entries: ViewEntry[] = [];
    this.addEntries(entries, shape, 0, 0, declaration);
    const gaps = gapsOf(shape);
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
      ...(this.options.reorder && shape.kind === 'struct' && { reorder: reorder(this.program, shape, declaration) }),
      ...doubtMark(this.program, declaration),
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
    const gaps = new Map(gapsOf(record).map((gap) => [gap.before, gap]));
    const addGap = (before: number, kind: ViewEntry['kind']): void => {
      const gap = gaps.get(before);
      if (gap === undefined) return;
      entries.push({
        kind,
        name: null,
        type: null,
        offsetBits: baseBits + gap.offsetBits,
        sizeBits: gap.sizeBits,
        bitField: false,
        depth,
      });
    };
    for (const [index, { name, type, offsetBits, sizeBits, isBitField }] of record.fields.entries()) {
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
      let inner = type;
      while (this.options.expand && inner.shape.element !== undefined && inner.shape.length !== 0)
        inner = inner.shape.element;
      // A record without a name has no table of its own, so it is always opened.
      const opens = !isBitField && isRecord(inner.shape) && (this.options.expand || inner.isInPlace || name === null);
      if (opens) this.addEntries(entries, inner.shape, baseBits + offsetBits, depth + 1, declaration);
    }
    addGap(record.fields.length, 'tail-padding');
  }
}
