// A whole type: it checks the arguments, settles the length of a flexible array, and gives errors their final form.

import type { TypeCodec } from './codec-types';
import { readInteger } from './integers';
import { describeValue, finished, Misfit, type Step } from './misfit';
import { type ArrayPlan, extentOf, type IntegerPlan, isLone, type Plan, recordPlan } from './plan';
import { checkWeight, readValue } from './read';
import { type Bytes, type Span, Spans, type Trail } from './span';
import { viewAt } from './views';
import { elementsIn, fieldIn, holderIn, Writer } from './write';

/** A field that holds the length of the flexible array. */
export interface Counter {
  readonly path: string;
  readonly offset: number;
  readonly plan: IntegerPlan;
}

/** With none, the array is empty when decoded, and as long as the value's when encoded. */
export type TailLength = number | 'rest' | Counter | undefined;

export interface Tail {
  readonly steps: string[];
  readonly offset: number;
  readonly array: ArrayPlan;
}

export function tailOf(plan: Plan): Tail | undefined {
  if (plan.kind === 'array') return plan.isOpen ? { steps: [], offset: 0, array: plan } : undefined;
  const field = 'tail' in plan ? plan.tail : undefined;
  const inner = field && tailOf(field.plan);
  return field && inner && { ...inner, steps: [field.name, ...inner.steps], offset: field.offset + inner.offset };
}

/** The way to the first value that is not wholly within so many bytes. */
function stepsPast(plan: Plan, available: number, count: number): Step[] {
  if (plan.kind === 'array') {
    const { size } = plan.element;
    const index = size === 0 ? available : Math.floor(Math.max(available, 0) / size);
    if (index >= (plan.isOpen ? count : plan.length)) return [];
    return [index, ...stepsPast(plan.element, available - index * size, 0)];
  }
  if (!('fields' in plan)) return [];
  for (const field of plan.fields) {
    const own = field === plan.tail ? count : 0;
    const size = extentOf(field.plan, own);
    if (size > 0 && field.offset + size > available)
      return [field.name, ...stepsPast(field.plan, available - field.offset, own)];
  }
  return [];
}

function checkCount(value: unknown, argument: string): void {
  if (!Number.isSafeInteger(value) || Number(value) < 0)
    throw new TypeError(`${argument} must be a whole number that is not negative, not ${describeValue(value)}`);
}

const EMPTIED_HINT = "; a Wasm memory's buffer is emptied when it grows, so pass the memory itself";
const MAX_ENCODED_BYTES = 2 ** 32 - 1;
const SPARE_BYTES = 4096;
/** A small array is slow to give up its buffer, so a small value is written here and copied. */
let spare: { bytes: Uint8Array; data: DataView } | undefined;

export class Root {
  readonly spans = new Spans();
  readonly trail: Trail;
  private readonly plan: Plan;
  private readonly name: string;
  private readonly tail: Tail | undefined;
  private readonly tailLength: TailLength;
  /** A view of a lone scalar or string has it as `value`. */
  private readonly viewed: Plan;

  constructor(name: string, plan: Plan, tailLength: TailLength) {
    this.name = name;
    this.plan = plan;
    this.tail = tailOf(plan);
    this.tailLength = tailLength;
    this.trail = { up: undefined, step: name, count: undefined };
    this.viewed = isLone(plan) ? recordPlan('struct', plan.size, [['value', 0, plan]]) : plan;
  }

  /** Generated code replaces `decode` and `view` where it can. */
  codec(): TypeCodec<unknown> {
    return {
      sizeBytes: this.plan.size,
      decode: (bytes, offset = 0, length = undefined) => this.decode(bytes, offset, length),
      encode: (value) => this.encode(value),
      view: (bytes, offset = 0, length = undefined) => this.view(bytes, offset, length),
      sizeAt: (bytes, offset = 0, length = undefined) =>
        this.sizeWith(this.countAt(this.open(bytes, offset, length), offset, length)),
    };
  }

  /** Makes sure of all but the flexible array. */
  open(bytes: Bytes, offset: number, length: number | undefined): Span {
    checkCount(offset, 'offset');
    if (length !== undefined) checkCount(length, 'length');
    if (length !== undefined && this.tail === undefined)
      throw new TypeError(`length is for a flexible array, and ${this.name} does not end in one`);
    const span = this.spans.of(bytes);
    this.checkRoom(span, offset, 0);
    return span;
  }

  /** The length of the flexible array, if the bytes hold it and it is small enough to decode. */
  countToDecode(span: Span, offset: number, length: number | undefined): number {
    const count = this.heldCount(span, offset, length);
    try {
      checkWeight(this.plan, count);
    } catch (error) {
      throw finished(error, this.name);
    }
    return count;
  }

  private decode(bytes: Bytes, offset: number, length: number | undefined): unknown {
    const span = this.open(bytes, offset, length);
    const count = this.countToDecode(span, offset, length);
    return readValue(this.plan, span.data, offset, count);
  }

  private view(bytes: Bytes, offset: number, length: number | undefined): unknown {
    const span = this.open(bytes, offset, length);
    const count = this.tail && ((): number => this.heldCount(span, offset, length));
    return viewAt(this.viewed, { span, at: offset, trail: { ...this.trail, count } });
  }

  private sizeWith(count: number): number {
    return count === 0 ? this.plan.size : extentOf(this.plan, count);
  }

  private checkRoom(span: Span, offset: number, count: number): void {
    // Even an empty element takes memory, so each must have a byte to vouch for it.
    const size = Math.max(this.sizeWith(count), count);
    span.refresh();
    if (offset + size <= span.size) return;
    const available = Math.max(span.size - offset, 0);
    const amount = (value: number): string => (Number.isSafeInteger(value) ? `${value}` : 'over 2^53');
    const need = `${count === 0 ? '' : `with a length of ${amount(count)} `}the type takes ${amount(size)} bytes`;
    const supply = `there are ${available}${offset === 0 ? '' : ` from offset ${offset}`}${span.size === 0 ? EMPTIED_HINT : ''}`;
    const steps = stepsPast(this.plan, available, count);
    if (steps.length === 0 && count > 0) steps.push(...(this.tail?.steps ?? []));
    throw finished(new Misfit('too-few-bytes', `${need}, and ${supply}`, steps), this.name);
  }

  private heldCount(span: Span, offset: number, length: number | undefined): number {
    if (this.tail === undefined) return 0;
    this.checkRoom(span, offset, 0);
    const count = this.countAt(span, offset, length);
    this.checkRoom(span, offset, count);
    return count;
  }

  private countAt({ data, size }: Span, offset: number, length: number | undefined): number {
    const { tail } = this;
    const rule = length ?? this.tailLength ?? 0;
    if (tail === undefined) return 0;
    if (typeof rule === 'number') return rule;
    const elementSize = tail.array.element.size;
    // A part of an element counts as one, so that it is missed and not dropped.
    if (rule === 'rest') return elementSize === 0 ? 0 : Math.ceil((size - offset - tail.offset) / elementSize);
    const count = readInteger(rule.plan, data, offset + rule.offset);
    if (count >= 0) return Number(count);
    throw finished(
      new Misfit('does-not-fit', `${rule.path} gives it a length of ${count}`, [...tail.steps]),
      this.name,
    );
  }

  private encode(value: unknown): Uint8Array {
    try {
      const given = this.givenTail(value);
      const count = this.tail === undefined || given === undefined ? 0 : elementsIn(this.tail.array, given).length;
      const bytes = this.written(value, count);
      const { tail, tailLength: rule } = this;
      if (tail === undefined || rule === undefined || rule === 'rest') return bytes;
      const stated = typeof rule === 'number' ? rule : readInteger(rule.plan, new DataView(bytes.buffer), rule.offset);
      if (Number(stated) === count) return bytes;
      if (typeof given === 'string' && stated > count) return this.written(value, Number(stated));
      const source = typeof rule === 'number' ? 'its length' : rule.path;
      throw new Misfit('does-not-fit', `${source} is ${stated}, and the length of the value is ${count}`, [
        ...tail.steps,
      ]);
    } catch (error) {
      throw finished(error, this.name);
    }
  }

  /** Undefined if there is none, or a wrong one, which the writer will find and place. */
  private givenTail(value: unknown): unknown {
    if (this.tail === undefined) return undefined;
    try {
      const given = this.tail.steps.reduce((holder, name) => fieldIn(holderIn(holder), name), value);
      elementsIn(this.tail.array, given);
      return given;
    } catch (error) {
      if (error instanceof Misfit) return undefined;
      throw error;
    }
  }

  private written(value: unknown, count: number): Uint8Array {
    const size = this.sizeWith(count);
    if (size > MAX_ENCODED_BYTES) throw new Misfit('too-large', `its ${size} bytes do not fit one array`);
    const isSmall = size <= SPARE_BYTES;
    // A getter of the value may call this too, so the spare is taken and then given back.
    const room = (isSmall ? spare : undefined) ?? roomFor(Math.max(size, SPARE_BYTES));
    if (isSmall) spare = undefined;
    new Writer(room.data).value(this.plan, 0, value, count);
    if (!isSmall) return room.bytes;
    const bytes = room.bytes.slice(0, size);
    room.bytes.fill(0, 0, size);
    spare = room;
    return bytes;
  }
}

function roomFor(size: number): { bytes: Uint8Array; data: DataView } {
  const bytes = new Uint8Array(size);
  return { bytes, data: new DataView(bytes.buffer) };
}
