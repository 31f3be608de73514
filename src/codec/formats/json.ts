// A decoded value as JSON from which `encode` gets the same value again.

import { jsonEscaped } from '../../base/diagnostics/escape';
import { oncePer } from '../../base/once-per';
import type { Plan, RecordPlan } from '../runtime/plan';
import { forEachPiece } from './pieces';

export type Write = (text: string) => void;

const keysOf = oncePer(({ fields }: RecordPlan): readonly string[] =>
  fields.map(({ name }, index) => `${index === 0 ? '' : ','}${jsonEscaped(name)}:`),
);

/** Without quotes. */
export function scalarText(value: unknown): string {
  return Object.is(value, -0) ? '-0' : `${value}`;
}

/** It goes piece by piece, since a record can be longer than a string. */
export function writeValue(plan: Plan, value: unknown, write: Write): void {
  if (typeof value === 'string') {
    write('"');
    forEachPiece(value, (piece) => write(jsonEscaped(piece).slice(1, -1)));
    write('"');
  } else if (plan.kind === 'array') {
    const items = value as readonly unknown[];
    write('[');
    for (let index = 0; index < items.length; index++) {
      if (index > 0) write(',');
      writeValue(plan.element, items[index], write);
    }
    write(']');
  } else if ('fields' in plan) {
    const keys = keysOf(plan);
    write('{');
    for (let index = 0; index < keys.length; index++) {
      const field = plan.fields[index];
      write(keys[index]);
      writeValue(field.plan, (value as Readonly<Record<string, unknown>>)[field.name], write);
    }
    write('}');
  } else {
    const isBare = typeof value === 'boolean' || Number.isFinite(value);
    write(isBare ? scalarText(value) : `"${value}"`);
  }
}
