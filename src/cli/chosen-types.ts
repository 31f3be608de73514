// `--type` on the main command.

import { Selection } from '../analysis/selection';
import type { Sink } from '../base/sink';
import type { Program } from '../core/program';
import { writeExcerpts } from './excerpts';

/** The same program, but one that shows only the types with these names. */
export function withOnlyTypes(program: Program, type: readonly string[]): Program {
  const selection = new Selection({ type });
  const rows = new Set(selection.declarations(program));
  selection.checkFound();
  const showing: Program = Object.assign(Object.create(program), { isShown: (row: number) => rows.has(row) });
  return Object.assign(Object.create(showing), { writeAnnotated: (sink: Sink) => writeExcerpts(showing, sink) });
}
