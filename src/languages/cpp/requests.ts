// Settles which types the output lists, once the whole input is read.

import { NONE } from '../../../assembly/schema';
import { specifiers } from '../c/parser/specifiers';
import { Failure } from '../c/reporter';
import { type CType, Sort } from '../c/types';
import { CppParser } from './parser/parser';
import type { Reading } from './reading';

/** A name may be spelt in any way that C++ takes, and may be that of an instance which nothing has needed. */
export function findAskedTypes(reading: Reading, asked: readonly string[]): void {
  const { unit, tape } = reading;
  for (const text of asked) {
    const parser = new CppParser(reading, tape.append(text));
    const read = parser.attempt(() => specifiers(parser).type);
    const named = read instanceof Failure || !parser.is('end') ? undefined : read;
    const type = named?.isNamed && named.sort !== Sort.Unknown ? named : byLastNames(reading, text);
    if (type === undefined) continue;
    unit.cpp?.complete(type.plain, type.position);
    if (type.cause !== undefined && !unit.defined.includes(type)) unit.defined.push(type);
    unit.found.set(type, [...(unit.found.get(type) ?? []), text]);
  }
}

/** `Header` will do for `net::Header`, if no other type ends so. */
function byLastNames({ unit }: Reading, text: string): CType | undefined {
  const ending = `::${text.replace(/^(?:struct|class|union|enum) /, '')}`;
  const [first, ...others] = unit.defined.filter(({ name }) => name?.endsWith(ending));
  return others.every(({ plain }) => plain === first.plain) ? first : undefined;
}

/** A typedef does not need its instance, but whoever reads the output does. */
export function completeShownTypedefs(reading: Reading): void {
  const { unit } = reading;
  for (const type of unit.defined.slice()) {
    if (type.sort === Sort.Alias && type.row === NONE && unit.shows(type.position) && !reading.incidental.has(type))
      unit.cpp?.complete(type.plain, type.position);
  }
}

export function dropUnlistedTypes(reading: Reading): void {
  const { unit, incidental, memberTypedefs } = reading;
  const isListed = (type: CType): boolean => {
    if (unit.found.has(type)) return true;
    if (incidental.has(type)) return type.cause === undefined && type.sort !== Sort.Alias && type.reference !== NONE;
    if (type.cause === undefined || type.sort !== Sort.Alias) return true;
    // A compiler takes a typedef of an instance that it could not lay out.
    return !memberTypedefs.has(type) && !(incidental.has(type.plain) && type.cause.problem.code === 'incomplete-type');
  };
  const listed = unit.defined.filter(isListed);
  unit.defined.length = 0;
  for (const type of listed) unit.defined.push(type);
}
