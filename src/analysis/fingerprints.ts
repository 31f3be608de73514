// Numbers layouts, so that two shapes have one number if and only if their layouts are the same all
// the way down.

import { Memo } from './memo';
import { isFiller, partsOf, type Shape } from './shapes';

export class Fingerprints {
  private readonly numbers = new Map<string, number>();
  private readonly memo = new Memo<Shape, number>(partsOf, (shape) => this.compute(shape), new WeakMap());

  /** `countsKinds` tells an integer from a float or a pointer of its size. */
  constructor(private readonly countsKinds: boolean) {}

  /** It leaves out the shape's own alignment, which matters only through where the shape is put. */
  of(shape: Shape): number {
    return this.memo.get(shape);
  }

  private compute(shape: Shape): number {
    const { sizeBits, fields, element, length } = shape;
    const parts = fields
      .filter((field) => !isFiller(field))
      .map(
        (field) =>
          `${field.name} ${field.offsetBits} ${field.sizeBits} ${field.isBitField ? '' : this.of(field.type.shape)}`,
      );
    const key = `${this.countsKinds ? kindOf(shape) : ''} ${sizeBits} ${element && this.of(element.shape)} ${length} ${parts.join()}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key) ?? 0;
  }
}

export function kindOf({ kind }: Shape): string {
  return kind === 'enum' ? 'integer' : kind;
}
