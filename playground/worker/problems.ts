// Turns the library's diagnostics, from all the targets, into one list.

import type { Diagnostic } from 'layout-wasm';
import type { Problem } from '../protocol';
import { shortened } from '../shortened';
import type { Outcome } from './reading';

const MAX_PROBLEMS = 100;

function problemOf({ severity, message, hint, file, line, column, excerpt }: Diagnostic): Problem {
  const isAboutFlags = file === '<command line>' || (line === 1 && column === 1 && excerpt === '');
  return {
    severity,
    message: shortened(message),
    // The library's advice is for a disk.
    hint: hint?.replace(/with -I DIR(?: \(.*?\))?/, 'by dropping it on this page'),
    place: isAboutFlags ? undefined : { file, line, column },
  };
}

/** Each once, with the targets that have it unless all do. Errors come first. */
export function problemsOf(outcomes: readonly Outcome[], targets: readonly string[]): Problem[] {
  const found = new Map<string, { problem: Problem; on: Set<string> }>();
  for (const [index, { diagnostics, refusal }] of outcomes.entries()) {
    const refusals: Problem[] = refusal === undefined ? [] : [{ severity: 'error', message: refusal }];
    for (const problem of [...refusals, ...diagnostics.map(problemOf)]) {
      const key = JSON.stringify(problem);
      found.set(key, { problem, on: (found.get(key)?.on ?? new Set<string>()).add(targets[index]) });
    }
  }
  const all = Array.from(found.values(), ({ problem, on }) =>
    on.size === targets.length ? problem : { ...problem, message: `${problem.message} (on ${[...on].join(', ')})` },
  ).sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  const rest = all.splice(MAX_PROBLEMS);
  return rest.length === 0 ? all : [...all, { severity: 'info', message: `${rest.length} more are not listed` }];
}
