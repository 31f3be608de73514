// The generator's knobs, which `generate` and `verify --random` share.

import { quote } from '../base/diagnostics/escape';
import type { GenerateOptions } from '../fuzz/generate/generate';
import type { Arguments, Flag } from './command';
import { UsageError } from './usage-error';

export function generatorFlags(defaultOdd: number): Flag[] {
  return [
    { name: 'seed', value: 'N', help: 'the same seed gives the same output (default: 1)' },
    { name: 'max-fields', value: 'N', help: 'the most fields in a record (default: 9)' },
    { name: 'odd', value: 'P', help: `from 0 to 1, how often odd features appear (default: ${defaultOdd})` },
  ];
}

export function generatorOptions(args: Arguments, defaultOdd: number): GenerateOptions {
  const odd = args.text('odd') ?? String(defaultOdd);
  if (!/^\d*\.?\d+$/.test(odd) || Number(odd) > 1)
    throw new UsageError(`--odd must be a number from 0 to 1, not ${quote(odd)}`);
  return {
    seed: args.integer('seed', 0, Number.MAX_SAFE_INTEGER),
    maxFields: args.integer('max-fields', 1, 10_000),
    odd: Number(odd),
  };
}
