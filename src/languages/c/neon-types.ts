// The types that ARM compilers build in for their arm_neon.h, as scripts/oracles/read-neon-types.ts recorded them.

import data from '../../../targets/neon-types.json';
import type { Target } from '../../targets/abi';
import { dialectOf } from './dialect';

/** The C name of a scalar, or of a vector's element. */
export type NeonType = readonly [element: string, vectorBytes?: number];

/** By `PROCESSOR:COMPILER`, and then by name. */
const TYPES = data as unknown as Readonly<Record<string, Readonly<Record<string, NeonType>>>>;

export function isNeonName(name: string): boolean {
  return Object.values(TYPES).some((types) => Object.hasOwn(types, name));
}

function typesOf(target: Target): Readonly<Record<string, NeonType>> {
  return TYPES[`${dialectOf(target).processor}:${target.compiler}`] ?? {};
}

export function neonType(target: Target, name: string): NeonType | undefined {
  return typesOf(target)[name];
}

/** What `#pragma GCC aarch64 "arm_neon.h"` declares: a struct of two, three and four of each vector. */
export function neonTupleDeclarations(target: Target): string {
  const vectors = Object.keys(typesOf(target)).filter((name) => /^__[A-Z].*x\d+_t$/.test(name));
  const declarations = vectors.flatMap((vector) =>
    [2, 3, 4].map((count) => {
      const name = `${vector.slice(2, -2).toLowerCase()}x${count}_t`;
      return `typedef struct ${name} { ${vector} val[${count}]; } ${name};\n`;
    }),
  );
  return declarations.join('');
}
