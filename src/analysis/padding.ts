// Finds the bits of a record that no field covers.

import { spendHeap } from '../base/heap';
import { Memo } from './memo';
import { partsOf, type Shape } from './shapes';

export interface Gap {
  offsetBits: number;
  sizeBits: number;
  /** The index of the field that follows, which for tail padding is the count of fields. */
  before: number;
}

export function gapsOf({ fields, sizeBits: totalBits, kind }: Shape): Gap[] {
  const gaps: Gap[] = [];
  let end = 0;
  for (const [before, { offsetBits, sizeBits, isBitField, type }] of fields.entries()) {
    // An empty class may lie anywhere, also inside a later field.
    if (sizeBits === 0 && (isBitField || type.shape.whole !== undefined)) continue;
    spendHeap(64);
    if (offsetBits > end) gaps.push({ offsetBits: end, sizeBits: offsetBits - end, before });
    end = Math.max(end, offsetBits + sizeBits);
  }
  if (totalBits > end && (kind === 'struct' || kind === 'union'))
    gaps.push({ offsetBits: end, sizeBits: totalBits - end, before: fields.length });
  return gaps;
}

/** All the padding in a type. In a union one member may cover another's, so only the union's own counts. */
export function deepPadding(): Memo<Shape, number> {
  const memo: Memo<Shape, number> = new Memo(partsOf, (shape) => {
    if (shape.element !== undefined) return (shape.length ?? 0) * memo.get(shape.element.shape);
    const inside = shape.kind === 'union' ? [] : shape.fields.filter(({ isBitField }) => !isBitField);
    return (
      gapsOf(shape).reduce((sum, gap) => sum + gap.sizeBits, 0) +
      inside.reduce((sum, { type }) => sum + memo.get(type.shape), 0)
    );
  });
  return memo;
}
