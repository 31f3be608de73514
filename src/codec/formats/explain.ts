// A record as a list of its values, in words for people.

import { escapeControls } from '../../base/diagnostics/escape';
import { spendHeap } from '../../base/heap';
import { oncePer } from '../../base/once-per';
import { readFloat } from '../runtime/floats';
import { readInteger } from '../runtime/integers';
import type { ArrayPlan, Enumerators, FloatPlan, IntegerPlan, Plan } from '../runtime/plan';
import { bytesOfString, readString } from '../runtime/strings';
import type { Subject } from '../subject';
import type { ExplainedValue } from '../types';
import { forEachPiece } from './pieces';

/** The elements of an array of scalars are listed in runs of so many bytes. */
export const RUN_BYTES = 8;

const ESCAPES: Readonly<Record<string, string>> = { '\t': 't', '\r': 'r', '\n': 'n' };

/** Of several names for a value, the first. */
const namesByValue = oncePer(
  (enumerators: Enumerators): ReadonlyMap<string, string> =>
    new Map(
      Object.entries(enumerators)
        .reverse()
        .map(([name, value]) => [`${value}`, name]),
    ),
);

/** The fewest digits that give the same value again. */
function floatText({ format }: FloatPlan, value: number): string {
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; format === 'binary32' && digits < 9; digits++)
    if (Math.fround(Number(value.toPrecision(digits))) === value) return `${Number(value.toPrecision(digits))}`;
  return `${format === 'binary32' ? Number(value.toPrecision(9)) : value}`;
}

export function explain(
  { plan, pointers }: Subject,
  data: DataView,
  start: number,
  count: number,
): Iterable<ExplainedValue> {
  return new Explainer(data, start, pointers).values(plan, '', 0, count);
}

class Explainer {
  constructor(
    private readonly data: DataView,
    private readonly start: number,
    private readonly pointers: ReadonlySet<Plan>,
  ) {}

  *values(plan: Plan, path: string, offset: number, count: number): Iterable<ExplainedValue> {
    if (plan.kind === 'array') {
      yield* this.elements(plan, path, offset, plan.isOpen ? count : plan.length);
    } else if ('fields' in plan) {
      for (const field of plan.fields) {
        const fieldPath = path === '' ? field.name : `${path}.${field.name}`;
        yield* this.values(field.plan, fieldPath, offset + field.offset, field === plan.tail ? count : 0);
      }
    } else {
      const [firstBit, sizeBits] = plan.kind === 'float' ? [0, plan.size * 8] : [plan.firstBit, plan.bits];
      yield { path, offsetBits: offset * 8 + firstBit, sizeBits, text: this.scalarText(plan, offset) };
    }
  }

  private *elements(
    { element, form }: ArrayPlan,
    path: string,
    offset: number,
    length: number,
  ): Iterable<ExplainedValue> {
    const { size } = element;
    const whole =
      length === 0 ? '[]' : form === 'elements' ? undefined : this.stringText(offset, length, form === 'string');
    if (whole !== undefined) {
      yield { path, offsetBits: offset * 8, sizeBits: length * size * 8, text: whole };
    } else if ('lanes' in element) {
      for (let index = 0; index < length; index++)
        yield* this.values(element, `${path}[${index}]`, offset + index * size, 0);
    } else {
      const perRun = Math.max(1, Math.floor(RUN_BYTES / size));
      for (let first = 0; first < length; first += perRun) {
        const inRun = Math.min(perRun, length - first);
        const at = offset + first * size;
        const texts = Array.from({ length: inRun }, (_, index) => this.scalarText(element, at + index * size));
        const range = inRun === length ? '' : inRun === 1 ? `[${first}]` : `[${first}..${first + inRun - 1}]`;
        const text = inRun === 1 && length > 1 ? texts[0] : `[${texts.join(', ')}]`;
        yield { path: path + range, offsetBits: at * 8, sizeBits: inRun * size * 8, text };
      }
    }
  }

  /** Unless strings are asked for, only bytes that read as text, with nothing after the NUL, are shown as one. */
  private stringText(offset: number, length: number, isAskedFor: boolean): string | undefined {
    const at = this.start + offset;
    spendHeap(length * 8);
    const text = readString(this.data, at, length);
    if (!isAskedFor) {
      if (/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(text)) return undefined;
      for (let index = bytesOfString(text).length; index < length; index++)
        if (this.data.getUint8(at + index) !== 0) return undefined;
    }
    let quoted = '"';
    forEachPiece(text, (piece) => {
      spendHeap(piece.length * 32);
      quoted += escapeControls(piece.replace(/["\\\t\r\n]/g, (character) => `\\${ESCAPES[character] ?? character}`));
    });
    spendHeap(quoted.length * 4);
    return `${quoted}"`;
  }

  private scalarText(plan: IntegerPlan | FloatPlan, offset: number): string {
    const at = this.start + offset;
    if (plan.kind === 'float') return floatText(plan, readFloat(plan, this.data, at));
    const value = readInteger(plan, this.data, at);
    if (plan.kind === 'boolean') return value > 1 ? `true (${value})` : `${Boolean(value)}`;
    if (this.pointers.has(plan)) return `0x${value.toString(16)}`;
    const name = plan.enumerators && namesByValue(plan.enumerators).get(`${value}`);
    return name === undefined ? `${value}` : `${name} (${value})`;
  }
}
