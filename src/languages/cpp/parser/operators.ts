// An operator that is overloaded for an enum has a value and a type that only its body tells.

import type { CType } from '../../c/types';
import { Sort } from '../../c/types';
import { unsupported } from '../problems';
import type { Reading } from '../reading';
import type { Outline } from './outline';
import { glanceAt } from './skipping';

export function noteOperator(reading: Reading, { name, opening }: Outline): void {
  const { tape, overloads } = reading;
  const operator = tape.list.spell(name + 1, opening).replaceAll(' ', '');
  const end = tape.afterGroup(opening);
  const enums: CType[] = [];
  for (let index = opening + 1; index < end; index++) {
    const entity = tape.kind(index + 1) === '::' ? undefined : glanceAt(reading, index);
    if (entity === undefined) continue;
    if (entity.kind === 'type' && entity.type.plain.sort === Sort.Enum) enums.push(entity.type.plain);
    // One that needs an object of a class is never chosen between numbers.
    else if (entity.kind === 'template' || (entity.kind === 'type' && reading.classOf(entity.type.plain))) return;
  }
  for (const type of enums) overloads.set(type, (overloads.get(type) ?? new Set()).add(operator));
}

export function checkOperator({ overloads }: Reading, operator: string, type: CType, position: number): void {
  if (overloads.get(type.plain)?.has(operator))
    throw unsupported(position, `calling this enum's own 'operator${operator}' in a constant`);
}
