// A compiler's macros and its ABI as one table of names and values, so that one kind of rule can change them all.

import { type Abi, type ByteOrder, SCALAR_NAMES } from '../abi';

/**
 * A macro's value is the rest of its `#define`. A fact of the ABI has a dot before its name and JSON for its value,
 * and an answer of `__has_feature` has a question mark.
 */
export type Facts = Map<string, string>;

export interface Machine {
  abi: Abi;
  byteOrder: ByteOrder;
}

/** A rule sets this where it would change a type that no sample started from. */
export const UNSAMPLED = '?unsampled';

const OPTIONAL_TYPES: Abi['lacks'] = ['int128', 'float16', 'float128', 'bitInt'];

export function isAbiFact(name: string): boolean {
  return name.startsWith('.');
}

export function abiFacts({ abi: { scalars, lacks, ...rest }, byteOrder }: Machine): Facts {
  const lacked = Object.fromEntries(lacks.map((type) => [`lacks_${type}`, true]));
  const all = Object.entries({ ...rest, ...scalars, ...lacked, byteOrder });
  return new Map(all.map(([name, value]) => [`.${name}`, ` ${JSON.stringify(value)}`]));
}

export function machineOf(facts: Facts): Machine {
  const values = new Map<string, unknown>();
  for (const [name, text] of facts) if (isAbiFact(name)) values.set(name.slice(1), JSON.parse(text));
  const take = (name: string): unknown => [values.get(name), values.delete(name)][0];
  const scalars = Object.fromEntries(SCALAR_NAMES.map((name) => [name, take(name)]));
  const lacks = OPTIONAL_TYPES.filter((type) => take(`lacks_${type}`));
  const byteOrder = take('byteOrder') as ByteOrder;
  return { abi: { ...Object.fromEntries(values), scalars, lacks } as unknown as Abi, byteOrder };
}

/** `NAME body` or `NAME(parameters) body`, as a name and a value. */
export function splitFact(line: string): [name: string, value: string] {
  const end = line.search(/[ (]|$/);
  return [line.slice(0, end), line.slice(end)];
}
