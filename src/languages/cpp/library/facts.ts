// The shape of targets/cpp-library.json, which scripts/oracles/read-cpp-library.ts writes.

import type { Abi } from '../../../targets/abi';

export interface LibraryData {
  /** By edition and then by data model: `NAME=SIZE,ALIGNMENT` with spaces between. The size is without any tail padding that it lends. */
  sizes: Record<string, Record<string, string>>;
  /** By library: its headers, with spaces between. */
  headers: Record<string, string>;
  /** The sets of `LIBRARY YEAR`, whose facts are the macros that tell its version and its features. */
  groups: string[];
  sets: Record<string, string>;
}

/** The macros that choose another edition of a library, each with the condition under which it does. */
export const EDITIONS: Readonly<Record<string, readonly [flag: string, condition: string]>> = {
  'libstdc++': ['-D_GLIBCXX_USE_CXX11_ABI=0', '!_GLIBCXX_USE_CXX11_ABI'],
  'libc++': ['-D_LIBCPP_ABI_VERSION=2', '_LIBCPP_ABI_VERSION == 2'],
  microsoft: ['-D_DEBUG', '_ITERATOR_DEBUG_LEVEL == 2'],
};

/** All that the sizes hang on, apart from those of the types that wrap the system's threads. */
export function dataModelOf({ scalars, family }: Abi): string {
  const { int, long, longLong, pointer, double, longDouble } = scalars;
  const facts = [int, long, longLong, pointer, double, longDouble].map((bits) =>
    bits.map((each) => each / 8).join('.'),
  );
  return `${family.endsWith('msvc') ? 'microsoft' : 'itanium'} ${facts.join(' ')}`;
}
