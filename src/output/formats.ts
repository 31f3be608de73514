// The output formats.

import type { Sink } from '../base/sink';
import type { Program } from '../core/program';
import { writeC } from './c/write';
import { writeJson } from './json';

export type Format = 'annotated' | 'json' | 'c';

export const FORMATS: readonly Format[] = ['annotated', 'json', 'c'];

export function writeFormat(program: Program, format: Format, sink: Sink): void {
  if (format === 'annotated') program.writeAnnotated(sink);
  else if (format === 'json') writeJson(program, sink);
  else writeC(program, sink);
}
