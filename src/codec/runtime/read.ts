// Bytes to a value, for any plan.

import { readFloat } from './floats';
import { readInteger } from './integers';
import { Misfit } from './misfit';
import type { Plan } from './plan';
import { readString } from './strings';

/** Past this a value would take much of a usual heap. Unions and empty elements can get there from very few bytes. */
export const MAX_WEIGHT = 2 ** 25;

/** The caller has made sure that the bytes are there. */
export function readValue(plan: Plan, data: DataView, at: number, count: number): unknown {
  switch (plan.kind) {
    case 'signed':
    case 'unsigned':
      return readInteger(plan, data, at);
    case 'boolean':
      return Boolean(readInteger(plan, data, at));
    case 'float':
      return readFloat(plan, data, at);
  }
  const { read } = plan.lanes;
  if (read !== undefined) return read(data, at, count);
  if (plan.kind === 'array') {
    const { element, form } = plan;
    const length = plan.isOpen ? count : plan.length;
    if (form === 'string') return readString(data, at, length);
    const items: unknown[] = [];
    for (let index = 0; index < length; index++) items.push(readValue(element, data, at + index * element.size, 0));
    return items;
  }
  const value = { ...plan.blank };
  for (const field of plan.fields)
    value[field.name] = readValue(field.plan, data, at + field.offset, field === plan.tail ? count : 0);
  return value;
}

export function weightOf(plan: Plan, count: number): number {
  if (plan.kind === 'array' && plan.isOpen) return count * plan.element.weight;
  const tail = 'tail' in plan ? plan.tail : undefined;
  return plan.weight + (tail === undefined ? 0 : weightOf(tail.plan, count));
}

export function checkWeight(plan: Plan, count: number): void {
  if (weightOf(plan, count) > MAX_WEIGHT)
    throw new Misfit('too-large', 'it has too many values to decode at once; a view can read them one by one');
}
