// Natural alignment for wire formats. What a type needs of its start is a remainder modulo a power
// of two, so the needs of its parts merge into one, and an array needs only its stride checked.

import { problem } from '../../base/diagnostics/catalog';
import { spendHeap } from '../../base/heap';
import type { Program } from '../../core/program';
import { describePart, isBase } from '../../core/roles';
import { Memo } from '../memo';
import type { Chosen } from '../selection';
import { isRecord, lowestBit, partsOf, type Shape, type Use } from '../shapes';
import type { Flaw } from './check';
import type { StartRequirement } from './types';

/** In bytes: the start must be `offset` after a multiple of `align`. */
interface Need {
  align: number;
  offset: number;
}

/** A path, from its end back. */
interface Step {
  outer: Step | undefined;
  /** A field's name, or undefined for an index. */
  name: string | undefined;
  /** For an index into an array of more than one element, in bytes; else 0. */
  stride: number;
  /** The nearest outer step whose stride has a lower lowest bit. Only those can be the first to break an alignment. */
  weaker: Step | undefined;
}

interface Visit {
  use: Use;
  offset: number;
  /** The power of two that the start and every stride on the way are multiples of. */
  knownAlign: number;
  step: Step | undefined;
  position: number;
}

const MAX_FINDINGS_PER_RECORD = 1000;
const MAX_VISITS = 5_000_000;
const MAX_PATH_LENGTH = 400;

function remainder(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

function stepFrom(outer: Step | undefined, name: string | undefined, stride: number): Step {
  const strength = (of: number): number => (of === 0 ? Infinity : lowestBit(of));
  let weaker = outer;
  while (weaker !== undefined && strength(weaker.stride) >= strength(stride)) weaker = weaker.weaker;
  return { outer, name, stride, weaker };
}

function repeats({ length }: Shape): boolean {
  return length === null || length > 1;
}

export class WireChecker {
  private readonly needs = new Memo<Shape, Need | null>(partsOf, (shape) => this.needOf(shape));
  private visitsLeft = MAX_VISITS;

  constructor(private readonly program: Program) {}

  requirement({ name, use }: Chosen): StartRequirement {
    spendHeap(96);
    const need = this.needs.get(use.shape);
    return { type: name, alignBytes: need?.align ?? null, offsetBytes: need?.offset ?? null };
  }

  *misaligned({ name, use, declaration }: Chosen, startAlign: number, startOffset: number): Iterable<Flaw> {
    const position = this.program.core.declarationPosition(declaration);
    const pending: Visit[] = [{ use, offset: 0, knownAlign: lowestBit(startAlign), step: undefined, position }];
    let found = 0;
    for (let visit = pending.pop(); visit !== undefined; visit = pending.pop()) {
      spendHeap(256);
      const { shape } = visit.use;
      const need = this.needs.get(shape);
      if (need !== null && need.align <= visit.knownAlign && (startOffset + visit.offset) % need.align === need.offset)
        continue;
      if (found === MAX_FINDINGS_PER_RECORD || --this.visitsLeft < 0) {
        yield {
          position,
          problem: problem('misaligned', `${name} has more misaligned scalars than can be listed`),
          type: name,
        };
        return;
      }
      if (shape.element !== undefined) {
        const stride = repeats(shape) ? shape.element.shape.sizeBits / 8 : 0;
        const knownAlign = stride === 0 ? visit.knownAlign : Math.min(visit.knownAlign, lowestBit(stride));
        pending.push({
          ...visit,
          use: shape.element,
          knownAlign,
          step: stepFrom(visit.step, undefined, stride),
        });
      } else if (isRecord(shape)) {
        this.visitsLeft -= shape.fields.length;
        for (const field of shape.fields.toReversed()) {
          if (field.isBitField) continue;
          spendHeap(160);
          const name =
            field.role === undefined || isBase(field.role) ? field.name : `(${describePart(field.role, '')})`;
          const step = name === null ? visit.step : stepFrom(visit.step, name, 0);
          // The place to point at is the record's own field.
          const at = visit.use === use ? field.position : visit.position;
          pending.push({
            use: field.type,
            offset: visit.offset + field.offsetBits / 8,
            knownAlign: visit.knownAlign,
            step,
            position: at,
          });
        }
      } else {
        found++;
        yield this.flaw(name, visit, startAlign, startOffset);
      }
    }
  }

  /** If the first element of every array is aligned, it names the second element of one whose stride is to blame. */
  private flaw(
    type: string,
    { use, offset, step: last, position }: Visit,
    startAlign: number,
    startOffset: number,
  ): Flaw {
    const align = use.shape.naturalAlignBits / 8;
    const knownAlign = Math.min(align, lowestBit(startAlign));
    let blamed = (startOffset + offset) % knownAlign === 0 ? last : undefined;
    while (blamed !== undefined && blamed.stride % knownAlign === 0) blamed = blamed.weaker;
    const blamedStride = blamed?.stride ?? 0;
    let path = '';
    for (let step = last; step !== undefined && path.length <= MAX_PATH_LENGTH; step = step.outer)
      path = (step.name === undefined ? `[${Number(step === blamed)}]` : `.${step.name}`) + path;
    spendHeap(1024 + (type.length + path.length) * 4);
    path = path.length > MAX_PATH_LENGTH ? `..${path}` : path;
    const past = (startOffset + offset + blamedStride) % knownAlign;
    const state =
      past === 0
        ? `the start promises only a multiple of ${knownAlign}`
        : `is ${past} past a multiple of ${knownAlign}`;
    const why = blamedStride === 0 ? '' : `, since the elements are ${blamedStride} bytes apart`;
    const message = `${type}${path} (${use.spelling}, at offset ${offset + blamedStride}) needs alignment ${align}, but ${state}${why}`;
    return { position, problem: problem('misaligned', message), type, path: path.replace(/^\.(?!\.)/, '') };
  }

  /** Null if no start will do. */
  private needOf(shape: Shape): Need | null {
    if (shape.element !== undefined) {
      const need = shape.length === 0 ? { align: 1, offset: 0 } : this.needs.get(shape.element.shape);
      return need !== null && repeats(shape) && (shape.element.shape.sizeBits / 8) % need.align !== 0 ? null : need;
    }
    if (!isRecord(shape)) return { align: shape.naturalAlignBits / 8, offset: 0 };
    let merged: Need = { align: 1, offset: 0 };
    for (const { type, offsetBits, isBitField } of shape.fields) {
      if (isBitField) continue;
      const need = this.needs.get(type.shape);
      if (need === null) return null;
      const own = { align: need.align, offset: remainder(need.offset - offsetBits / 8, need.align) };
      const [weaker, stronger] = own.align < merged.align ? [own, merged] : [merged, own];
      if (stronger.offset % weaker.align !== weaker.offset) return null;
      merged = stronger;
    }
    return merged;
  }
}
