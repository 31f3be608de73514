// Settles which types the output lists, once the whole input is read.

import { NONE } from '../../../assembly/schema';
import { specifiers } from '../c/parser/specifiers';
import { Failure } from '../c/reporter';
import { type CType, Sort } from '../c/types';
import { CppParser } from './parser/parser';
import type { Reading } from './reading';

/** A name may be spelt in any way that C++ takes, and may be that of an instance which nothing has needed. */
export function findAskedTypes(reading: Reading, asked: readonly string[]): void {
  const { unit } = reading;
  for (const text of asked) {
    const type = spelt(reading, text) ?? byLastNames(reading, text) ?? inOneNamespace(reading, text);
    if (type === undefined) continue;
    unit.cpp?.complete(type.plain, type.position);
    if (type.cause !== undefined && !unit.defined.includes(type)) unit.defined.push(type);
    unit.found.set(type, [...(unit.found.get(type) ?? []), text]);
  }
}

function spelt(reading: Reading, text: string): CType | undefined {
  const parser = new CppParser(reading, reading.tape.append(text));
  const type = parser.attempt(() => specifiers(parser).type);
  return type instanceof Failure || !parser.is('end') || !type.isNamed || type.sort === Sort.Unknown ? undefined : type;
}

/** `Vec<int>` will do for `gfx::Vec<int>`, if no other namespace has such a template. */
function inOneNamespace(reading: Reading, text: string): CType | undefined {
  const name = /^\w+(?=\s*<)/.exec(text)?.[0];
  if (name === undefined) return undefined;
  const word = reading.unit.words.get(name);
  const namespaces = new Set([reading.scopes.global]);
  for (const { names } of namespaces)
    for (const { entity } of names.values()) if (entity.kind === 'namespace') namespaces.add(entity.scope);
  const [owner, ...others] = [...namespaces].filter(({ names }) => names.get(word)?.entity.kind === 'template');
  return owner === undefined || others.length > 0
    ? undefined
    : reading.scopes.within(owner, () => spelt(reading, text));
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
