// Verifies generated programs, several at a time.

import { availableParallelism } from 'node:os';
import { spendHeap } from '../../base/heap';
import { type GenerateOptions, generate } from '../../fuzz/generate/generate';
import { resolveTarget } from '../../targets/resolve';
import type { Verification, VerifyOptions } from './types';
import { verify } from './verify';

const DECLARATIONS_PER_PROGRAM = 1000;
const MAX_SHRINKS = 3;

/** Generates `options.count` declarations in all. A name in the result is `INDEX/NAME`, by the program's index. */
export async function verifyRandom(
  options: VerifyOptions & GenerateOptions & { count: number },
): Promise<Verification> {
  const { compiler } = resolveTarget(options);
  const parts: Verification[] = [];
  let next = 0;
  let shrinks = 0;
  const work = async (): Promise<void> => {
    for (let index = next++; index * DECLARATIONS_PER_PROGRAM < options.count; index = next++) {
      const count = Math.min(DECLARATIONS_PER_PROGRAM, options.count - index * DECLARATIONS_PER_PROGRAM);
      const source = generate({ ...options, compiler, index, count });
      const part = await verify(source, {
        ...options,
        lang: 'layout',
        shrink: shrinks < MAX_SHRINKS ? options.shrink : 0,
      });
      if (part.mismatches.length > 0) shrinks++;
      parts[index] = withNamePrefix(part, `${index}/`);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return mergeVerifications(parts);
}

export function withNamePrefix(part: Verification, prefix: string): Verification {
  const rename = <Item extends { name: string }>(items: Item[]): Item[] =>
    items.map((item) => {
      spendHeap(128);
      return { ...item, name: prefix + item.name };
    });
  return {
    ...part,
    mismatches: rename(part.mismatches),
    refused: rename(part.refused),
    unchecked: rename(part.unchecked),
  };
}

export function mergeVerifications(parts: readonly Verification[]): Verification {
  return {
    agreed: parts.reduce((sum, part) => sum + part.agreed, 0),
    facts: parts.reduce((sum, part) => sum + part.facts, 0),
    mismatches: parts.flatMap((part) => part.mismatches),
    refused: parts.flatMap((part) => part.refused),
    unchecked: parts.flatMap((part) => part.unchecked),
    byteOrder: parts[0].byteOrder,
  };
}
