// The output formats. Only the default one is loaded up front.

import type { Sink } from '../base/sink';
import type { Program } from '../core/program';

export const FORMATS = ['annotated', 'json', 'c'] as const;

export type Format = (typeof FORMATS)[number];

export function writeFormat(program: Program, format: Format, sink: Sink): void {
  if (format === 'annotated') program.writeAnnotated(sink);
  else if (format === 'json') (require('./json') as typeof import('./json')).writeJson(program, sink);
  else (require('./c/write') as typeof import('./c/write')).writeC(program, sink);
}
