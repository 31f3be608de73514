// Seeded random programs in the layout language, for fuzzers and benchmarks.

import { checkInteger, checkObject, checkType, refuseArgument } from '../../base/arguments';
import { spendHeap, withinHeap } from '../../base/heap';
import { warnOfMisspeltKeys } from '../../base/option-names';
import type { TargetOptions } from '../../base/options';
import { hasFlags, resolveTarget } from '../../targets/resolve';
import { Random } from './random';
import { ExpressionGenerator } from './random-expressions';
import { TypeGenerator } from './random-types';

/**
 * With `target` or `compiler`, the program keeps to what that compiler accepts. Without, it uses
 * the whole language and is valid on every target.
 */
export interface GenerateOptions extends TargetOptions {
  /** Default 1. */
  seed?: number;
  /** Which of the seed's programs to write; default 0. `generate --files` counts this up. */
  index?: number;
  /** Declarations; default 20. */
  count?: number;
  /** The most fields in a record; default 9. */
  maxFields?: number;
  /** From 0 to 1, how often annotations, zero widths and other odd features appear; default 0.05. */
  odd?: number;
  /** Keep to what cly accepts and gets right. */
  classic?: boolean;
}

const MAX_COUNT = 2_000_000;

export function checkGenerateOptions(options: GenerateOptions): void {
  checkObject(options, 'options');
  warnOfMisspeltKeys(options);
  checkInteger(options.seed, 0, Number.MAX_SAFE_INTEGER, 'options.seed');
  checkInteger(options.index, 0, 2 ** 31 - 1, 'options.index');
  checkInteger(options.count, 0, MAX_COUNT, 'options.count');
  checkInteger(options.maxFields, 1, 10_000, 'options.maxFields');
  checkType(options.classic, 'boolean', 'options.classic');
  const { odd = 0 } = options;
  if (typeof odd !== 'number' || !(odd >= 0 && odd <= 1)) refuseArgument('options.odd', 'a number from 0 to 1', odd);
}

/** A program of `count` declarations, one to a line. The same options give the same text. */
export function generate(options: GenerateOptions = {}): string {
  return withinHeap('<generated>', () => {
    try {
      const lines = Array.from(generateLines(options));
      spendHeap(lines.reduce((bytes, { length }) => bytes + length, 0));
      return lines.join('');
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return refuseArgument('options.count', 'small enough for the program to fit a string', options.count);
    }
  });
}

export function* generateLines(options: GenerateOptions): Iterable<string> {
  checkGenerateOptions(options);
  const { seed = 1, index = 0, count = 20, maxFields = 9, odd = 0.05, classic = false } = options;
  const isForTarget = options.target !== undefined || options.compiler !== undefined || hasFlags(options.flags);
  const target = isForTarget ? resolveTarget(options) : undefined;
  const random = new Random(seed, index);
  const expressions = new ExpressionGenerator(random, classic);
  const types = new TypeGenerator(random, expressions, { maxFields, odd, classic, target });

  const constant = (name: string): string => {
    if (random.chance(0.5)) return `const ${name} = ${expressions.any(random.between(1, 3))}`;
    const value = random.between(0, 64);
    const text = `const ${name} = ${expressions.worth(value)}`;
    expressions.constants.push({ name, value });
    return text;
  };
  const type = (name: string): string => {
    const { text, member } = types.declare(name);
    expressions.typeNames.push(name);
    if (member !== undefined) expressions.paths.push(`${name}, ${member}`);
    return `${name} = ${text}`;
  };

  // A declaration that is held back makes forward references of its uses.
  let heldBack: string | undefined;
  for (let number = 0; number < count; number++) {
    let line = random.chance(odd * 0.1) ? constant(`C${number}`) : type(`T${number}`);
    if (random.chance(odd * 0.1)) line += classic || random.chance(0.5) ? ' // a comment' : ' /* a comment */';
    spendHeap(128 + line.length * 16);
    if (heldBack === undefined && random.chance(odd * 0.2)) {
      heldBack = line;
      continue;
    }
    yield `${line}\n`;
    if (heldBack !== undefined && random.chance(0.2)) {
      yield `${heldBack}\n`;
      heldBack = undefined;
    }
  }
  if (heldBack !== undefined) yield `${heldBack}\n`;
}
