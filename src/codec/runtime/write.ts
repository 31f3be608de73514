// A value to bytes, for any plan. Padding is left as it is.

import { checkedFloat, writeFloat } from './floats';
import { checkedInteger, writeInteger } from './integers';
import { describeValue, Misfit, refuseValue, within } from './misfit';
import type { ArrayPlan, Member, Plan, RecordPlan } from './plan';
import { readValue } from './read';
import { bytesOfString, readString } from './strings';

/** The key of a view's method that decodes it. */
export const DECODE: unique symbol = Symbol.for('layout-wasm.decode');

/** Members that agree have settled by then. */
const UNION_PASSES = 4;

type Holder = Readonly<Record<string, unknown>>;

export function holderIn(given: unknown): Holder {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) return refuseValue(given, 'an object');
  return DECODE in given ? (given as { [DECODE]: () => Holder })[DECODE]() : (given as Holder);
}

/** What every object inherits, such as `constructor`, is no field's value. */
export function fieldIn(holder: Holder, name: string): unknown {
  return name in Object.prototype ? Object.getOwnPropertyDescriptor(holder, name)?.value : holder[name];
}

export function elementsIn({ form }: ArrayPlan, given: unknown): ArrayLike<unknown> {
  if (typeof given === 'string' && form !== 'elements') return bytesOfString(given);
  if (Array.isArray(given) || (ArrayBuffer.isView(given) && 'length' in given)) return given as ArrayLike<unknown>;
  return refuseValue(given, form === 'elements' ? 'an array' : 'a string or an array');
}

function namesOf({ name, plan }: Member): string[] {
  return name !== null ? [name] : 'names' in plan ? [...plan.names] : [];
}

function listed(names: readonly string[]): string {
  return `${names.slice(0, 8).join(', ')}${names.length > 8 ? ', ...' : ''}`;
}

export class Writer {
  private readonly data: DataView;
  /** Whether this is within a union of which several members were given. */
  private isSettling = false;
  private hasChanged = false;

  constructor(data: DataView) {
    this.data = data;
  }

  value(plan: Plan, at: number, given: unknown, count: number): void {
    const { data } = this;
    if (!('lanes' in plan)) {
      const value = plan.kind === 'float' ? checkedFloat(given) : checkedInteger(plan, given);
      // A boolean, a NaN or a long double stands for many patterns of bits, and another member may know which.
      if (this.isSettling && Object.is(readValue(plan, data, at, 0), plan.kind === 'boolean' ? value === 1 : value))
        return;
      if (plan.kind === 'float') writeFloat(plan, data, at, Number(value));
      else writeInteger(plan, data, at, value);
    } else if (this.isSettling || plan.lanes.write?.(data, at, given) !== true) {
      if (plan.kind === 'array') this.array(plan, at, given, plan.isOpen ? count : plan.length);
      else this.record(plan, at, holderIn(given), count);
    }
  }

  private array(plan: ArrayPlan, at: number, given: unknown, length: number): void {
    const { data } = this;
    const elements = elementsIn(plan, given);
    if (typeof given === 'string') {
      if (elements.length > length)
        throw new Misfit(
          'does-not-fit',
          `${describeValue(given)} takes ${elements.length} bytes, and there are ${length}`,
        );
      if (this.isSettling && readString(data, at, length) === given) return;
      for (let index = 0; index < length; index++) data.setUint8(at + index, Number(elements[index] ?? 0));
      return;
    }
    if (elements.length !== length)
      throw new Misfit('does-not-fit', `its length is ${length}, and that of the value is ${elements.length}`);
    let index = 0;
    try {
      for (; index < length; index++) this.value(plan.element, at + index * plan.element.size, elements[index], 0);
    } catch (error) {
      throw within(error, [index]);
    }
  }

  private record(plan: RecordPlan, at: number, holder: Holder, count: number): void {
    for (const key of Object.keys(holder)) if (!plan.names.has(key)) throw unknownField(plan, key);
    this.members(plan, at, holder, count);
  }

  private members(plan: RecordPlan, at: number, holder: Holder, count: number): void {
    const { members } = plan;
    if (plan.kind === 'struct') {
      const last = members[members.length - 1];
      for (const member of members) this.member(member, at, holder, member === last ? count : 0);
      return;
    }
    const given = members.filter((member) => namesOf(member).some((name) => fieldIn(holder, name) !== undefined));
    if (given.length === 0 && members.length > 0)
      throw new Misfit('missing-field', `it needs one of ${listed([...plan.names])}`);
    if (given.length > 1) this.settle(plan, given, at, holder);
    else for (const member of given) this.member(member, at, holder, 0);
  }

  private member({ name, offset, plan }: Member, at: number, holder: Holder, count: number): void {
    if (name === null) {
      if ('members' in plan) this.members(plan, at + offset, holder, count);
      return;
    }
    const given = fieldIn(holder, name);
    try {
      if (given === undefined) throw new Misfit('missing-field', 'this field is missing');
      this.value(plan, at + offset, given, count);
    } catch (error) {
      throw within(error, [name]);
    }
  }

  /** Members agree if writing each once more changes nothing. Only the outermost union repeats, so the work stays linear. */
  private settle({ size }: RecordPlan, given: readonly Member[], at: number, holder: Holder): void {
    const bytes = new Uint8Array(this.data.buffer, this.data.byteOffset + at, size);
    const writeEach = (): void => {
      for (const member of given) {
        const before = bytes.slice();
        this.member(member, at, holder, 0);
        if (bytes.some((byte, index) => byte !== before[index])) this.hasChanged = true;
      }
    };
    if (this.isSettling) {
      writeEach();
      return;
    }
    this.isSettling = true;
    let passes = 0;
    do {
      if (passes++ === UNION_PASSES) {
        const names = listed(given.flatMap(namesOf));
        throw new Misfit('members-disagree', `${names} share bytes and disagree on them; give one member of a union`);
      }
      this.hasChanged = false;
      writeEach();
    } while (this.hasChanged);
    this.isSettling = false;
  }
}

export function unknownField({ names }: RecordPlan, key: string): Misfit {
  return new Misfit(
    'unknown-field',
    `there is no such field${names.size === 0 ? '' : `; there are ${listed([...names])}`}`,
    [key],
  );
}
