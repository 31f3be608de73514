// Tells the caller of the flags that were not followed.

import { type Diagnostic, errorAt, LayoutError, startOf, warningAt } from '../../base/diagnostics/diagnostic';
import type { SourceOptions } from '../../base/options';
import { warnProcess } from '../../base/process-warning';
import type { Target } from '../abi';

const MAX_REMEMBERED_MESSAGES = 1000;
const told = new Set<string>();

/** Each once, however many of the targets have it. */
export function flagDiagnostics(targets: readonly Target[], strict: boolean | undefined): Diagnostic[] {
  const problems = new Map(targets.flatMap(({ flags }) => flags?.warnings ?? []).map((each) => [each.message, each]));
  return Array.from(problems.values(), (problem) =>
    (strict && problem.code === 'unfollowed-flag' ? errorAt : warningAt)(startOf('<command line>'), problem),
  );
}

export function reportFlags(targets: readonly Target[], { strict, onDiagnostic }: SourceOptions): void {
  if (!targets.some(({ flags }) => flags !== undefined)) return;
  for (const diagnostic of flagDiagnostics(targets, strict)) {
    if (diagnostic.severity === 'error') throw new LayoutError(diagnostic);
    if (onDiagnostic !== undefined) onDiagnostic(diagnostic);
    else if (!told.has(diagnostic.message)) {
      if (told.size < MAX_REMEMBERED_MESSAGES) told.add(diagnostic.message);
      warnProcess(diagnostic.message);
    }
  }
}
