// The shape of the files in targets/libraries/, which scripts/oracles/read-libraries.ts writes.
//
// A library is read once for each build (a processor and its ABI) in each mode (modes.ts). That is a variant. A set of
// variants or of headers is a string of hex digits, four members to a digit.

/** A type's name, or its body, and then `*`, `[N]` and `()` from the inside out: `char*[4]` is four pointers. */
export type TypeFact = string | readonly [body: Body, derivations: string];

export interface Traits {
  bits?: number;
  align?: number;
  packed?: true;
  mode?: string;
  vectorBytes?: number;
}

/**
 * A member or a typedef. At the top it may also be a tag such as `struct stat`, or `enum {FIRST}` for an enum with no
 * name. A member has an empty name if it is anonymous.
 */
export type Declaration = readonly [name: string, type: TypeFact, traits?: Traits];

export interface RecordBody extends Traits {
  kind: 'struct' | 'union';
  members: readonly Declaration[];
  /** The `#pragma pack` that it is under, or 0 if that depends on the compiler. */
  pack?: number;
}

export interface OpaqueBody extends Traits {
  kind: 'struct' | 'union';
  sizeBytes: number;
  alignBytes: number;
}

export interface EnumBody extends Traits {
  kind: 'enum';
  /** As in `A=0 B=1`. */
  values: string;
  base?: string;
}

export type Body = RecordBody | OpaqueBody | EnumBody;

/** Starts the line of a macro that gives way to an earlier definition. */
export const YIELDS = '?';
/** The value of a macro that stands for code. */
export const INERT = '!';
/** Starts a value that is an index among the name's recipes (recipes.ts). */
export const RECIPE = '@';

/** Facts that the same headers bring in, in the same variants. */
export interface Group {
  /** Pairs of indices: into `variantSets`, and into `headerSets` for those variants. */
  where: readonly number[];
  /** A line for each: its name, its parameters if any, a space and its value. */
  macros?: string;
  types?: readonly Declaration[];
  /** The compiler's own headers that come along. */
  includes?: readonly string[];
  /** Hashes of the macros that we do not have, and that may be defined. */
  unsure?: string;
}

export interface Build {
  /** The first name of each entry in targets/targets.json. */
  targets: readonly string[];
  /** The key in targets/abis.json of the compiler that was asked. */
  abi: string;
  /** An index into `headerSets`: those that exist here. */
  headers: number;
  /** The index of each variant, by the names of its modes. */
  variants: Readonly<Record<string, number>>;
  /** What that compiler predefines the settings to. */
  settings: Readonly<Record<string, string>>;
}

/** What a setting does, as hashes of names. */
export interface Effect {
  changes: string;
  removes: string;
}

export interface LibraryFacts {
  headers: readonly string[];
  /** The headers that were not read, with spaces between: the ones that every build has, and the ones that only some have. */
  otherHeaders: string;
  rareHeaders: string;
  /** Whether the real system has yet more. */
  isPartial: boolean;
  builds: readonly Build[];
  effects: Readonly<Record<string, Effect>>;
  variantSets: readonly string[];
  headerSets: readonly string[];
  groups: readonly Group[];
}

export function setHas(set: string, member: number): boolean {
  const code = set.charCodeAt(member >> 2);
  return (((code > 0x39 ? code - 0x57 : code - 0x30) >> (member & 3)) & 1) === 1;
}

export const HASH_LENGTH = 7;
const HASH_PRIME = 68719476731;

export function hashOf(name: string): string {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = (hash * 65599 + name.charCodeAt(index)) % HASH_PRIME;
  return hash.toString(36).padStart(HASH_LENGTH, '0');
}

/** The name that a type starts with, without its qualifiers, and what follows that name. */
export function splitType(type: string): { base: string; name: string; derivations: string } {
  const end = type.search(/[*[(]|$/);
  const base = type.slice(0, end);
  return { base, name: base.replace(/^(?:(?:const|volatile|_Atomic) )+/, ''), derivations: type.slice(end) };
}
