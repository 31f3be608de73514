// Objects and arrays whose fields and elements are the caller's bytes.

import { describeValue, finished, Misfit, type Step, within } from './misfit';
import { type ArrayPlan, extentOf, type FastLanes, type Field, type Plan, type RecordPlan } from './plan';
import { checkWeight, readValue } from './read';
import type { Span, Trail } from './span';
import { DECODE, unknownField, Writer } from './write';

/** All that a view knows. Its own state is private, so that no field's name can clash with it. */
export interface Site {
  readonly span: Span;
  readonly at: number;
  readonly trail: Trail;
}

export const SITE: unique symbol = Symbol('site');
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

interface Sited {
  [SITE](): Site;
}

function failureAt(error: unknown, trail: Trail): unknown {
  if (trail.up === undefined) return finished(error, String(trail.step));
  return failureAt(within(error, [trail.step]), trail.up);
}

function partOf({ span, at, trail }: Site, step: Step, offset: number, isTail: boolean): Site {
  return { span, at: at + offset, trail: { up: trail, step, count: isTail ? trail.count : undefined } };
}

function decodeAt(plan: Plan, { span, at, trail }: Site): unknown {
  const count = trail.count?.() ?? 0;
  try {
    if ('lanes' in plan) checkWeight(plan, count);
  } catch (error) {
    throw failureAt(error, trail);
  }
  return readValue(plan, span.data, at, count);
}

/** A scalar's or a string's value, and a view of anything else. */
export function viewAt(plan: Plan, site: Site): unknown {
  if (plan.kind === 'struct' || plan.kind === 'union') return new (viewClassOf(plan))(site.span, site.at, site.trail);
  if (plan.kind !== 'array' || plan.form === 'string') return decodeAt(plan, site);
  return viewArray(plan, site.span, site.at, site.trail);
}

/** An aggregate is written aside first, so that a value which does not fit changes nothing. */
function storeAt(plan: Plan, { span, at, trail }: Site, value: unknown): void {
  const count = trail.count?.() ?? 0;
  try {
    if (!('lanes' in plan)) {
      new Writer(span.data).value(plan, at, value, 0);
      return;
    }
    const aside = new Uint8Array(extentOf(plan, count));
    new Writer(new DataView(aside.buffer)).value(plan, 0, value, count);
    const { data } = span;
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength).set(aside, at);
  } catch (error) {
    throw failureAt(error, trail);
  }
}

function fieldSite(view: Sited, { tail }: RecordPlan, field: Field): Site {
  return partOf(view[SITE](), field.name, field.offset, field === tail);
}

export function viewArray(plan: ArrayPlan, span: Span, at: number, trail: Trail): unknown {
  return new Proxy(ARRAY_TARGET, new ArrayTraps(plan, { span, at, trail }));
}

/** For a generated setter that has met an unusual value. */
export function storeField(view: Sited, plan: RecordPlan, index: number, value: unknown): void {
  const field = plan.fields[index];
  if (field !== undefined) storeAt(field.plan, fieldSite(view, plan, field), value);
}

type ViewClass = NonNullable<FastLanes['View']>;

function viewClassOf(plan: RecordPlan): ViewClass {
  return (
    plan.lanes.View ??
    adoptView(
      plan,
      class View {
        readonly #site: Site;
        constructor(span: Span, at: number, trail: Trail) {
          this.#site = { span, at, trail };
        }
        [SITE](): Site {
          return this.#site;
        }
      },
    )
  );
}

/** Gives the class an accessor for each field that has none yet, and makes it the plan's. */
export function adoptView(plan: RecordPlan, View: ViewClass): ViewClass {
  for (const field of plan.fields) {
    if (Object.getOwnPropertyDescriptor(View.prototype, field.name)?.get !== undefined) continue;
    Object.defineProperty(View.prototype, field.name, {
      get(this: Sited): unknown {
        return viewAt(field.plan, fieldSite(this, plan, field));
      },
      set(this: Sited, value: unknown): void {
        storeAt(field.plan, fieldSite(this, plan, field), value);
      },
    });
  }
  function decode(this: Sited): unknown {
    return decodeAt(plan, this[SITE]());
  }
  // Only a name that no accessor has gets this far, so the proxy costs the others nothing.
  const base = new Proxy(
    { [DECODE]: decode, [INSPECT]: decode, toJSON: decode },
    {
      set(_target, key, _value, view: Sited): never {
        throw failureAt(unknownField(plan, String(key)), view[SITE]().trail);
      },
    },
  );
  Object.setPrototypeOf(View.prototype, base);
  plan.lanes.View = View;
  return View;
}

/** Node shows a proxy's target, unless that has this method. */
const ARRAY_TARGET: unknown[] = Object.defineProperty([], INSPECT, {
  configurable: true,
  value(this: unknown[]): unknown[] {
    return Array.from(this);
  },
});

class ArrayTraps implements ProxyHandler<unknown[]> {
  private readonly plan: ArrayPlan;
  private readonly site: Site;

  constructor(plan: ArrayPlan, site: Site) {
    this.plan = plan;
    this.site = site;
  }

  get(target: unknown[], key: string | symbol): unknown {
    if (key === 'length') return this.length();
    const index = this.indexFor(key);
    if (index === undefined) return Reflect.get(target, key);
    const { element } = this.plan;
    if ('lanes' in element) return viewAt(element, this.elementSite(index));
    return readValue(element, this.site.span.data, this.site.at + index * element.size, 0);
  }

  set(_target: unknown[], key: string | symbol, value: unknown): boolean {
    const index = this.indexFor(key);
    if (index !== undefined) storeAt(this.plan.element, this.elementSite(index), value);
    else {
      const complaint = `its length is ${this.length()}, so ${describeValue(key)} cannot be set`;
      throw failureAt(new Misfit('does-not-fit', complaint), this.site.trail);
    }
    return true;
  }

  has(target: unknown[], key: string | symbol): boolean {
    return this.indexFor(key) !== undefined || key in target;
  }

  ownKeys(): string[] {
    return [...Array.from({ length: this.length() }, (_, index) => String(index)), 'length'];
  }

  getOwnPropertyDescriptor(target: unknown[], key: string | symbol): PropertyDescriptor | undefined {
    const isElement = this.indexFor(key) !== undefined;
    if (!isElement && key !== 'length') return undefined;
    return { value: this.get(target, key), writable: true, enumerable: isElement, configurable: isElement };
  }

  // These would change the target, which all arrays share.

  defineProperty(): boolean {
    return false;
  }

  deleteProperty(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }

  setPrototypeOf(): boolean {
    return false;
  }

  private length(): number {
    return this.site.trail.count?.() ?? this.plan.length;
  }

  private indexFor(key: string | symbol): number | undefined {
    if (typeof key !== 'string' || key === '') return undefined;
    let index = 0;
    for (let at = 0; at < key.length; at++) {
      const digit = key.charCodeAt(at) - 0x30;
      if (digit < 0 || digit > 9) return undefined;
      index = index * 10 + digit;
    }
    return index < this.length() ? index : undefined;
  }

  private elementSite(index: number): Site {
    return partOf(this.site, index, index * this.plan.element.size, false);
  }
}
