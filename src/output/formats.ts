// The output formats.

import { DeclarationKind } from '../../assembly/schema';
import type { Sink } from '../base/sink';
import { shownDeclarations } from '../core/declarations';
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

/** Whether errors have left no type to write. Such output takes no file's place. */
export function hasFailedWholly(program: Program): boolean {
  if (program.diagnostics.every(({ severity }) => severity !== 'error')) return false;
  const [first] = shownDeclarations(program, DeclarationKind.Type);
  return first === undefined;
}
