// `--type` on the main command.

import { Selection } from '../analysis/selection';
import type { Sink } from '../base/sink';
import { showingOnly } from '../core/declarations';
import type { Program } from '../core/program';

/** The same program, but one that shows only the types with these names. */
export function withOnlyTypes(program: Program, type: readonly string[]): Program {
  const selection = new Selection({ type });
  const showing = showingOnly(program, selection.declarations(program));
  selection.checkFound();
  return Object.assign(Object.create(showing), { writeAnnotated: (sink: Sink) => showing.writeExcerpts(sink) });
}
