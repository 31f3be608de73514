// Lays the open file out for each target, and gathers what the page shows.

import { type Diagnostic, diff, LayoutError, type ShowReport, show, type TargetDiff } from 'layout-wasm';
import type { Answer, Problem, Question } from '../protocol';
import { cardsOf } from './cards';
import { fieldMarks } from './field-marks';
import { Reading } from './reading';

const MAX_PROBLEMS = 100;

interface Outcome {
  report: ShowReport | undefined;
  diagnostics: Diagnostic[];
  /** For a target or a flag that does not exist. */
  refusal?: string;
}

export function answer(question: Question): Answer {
  const { targets, filter } = question;
  const reading = new Reading(question);
  let outcomes: Outcome[];
  do outcomes = targets.map((target) => outcomeFor(target, reading, question));
  while (reading.assumeMore(outcomes.flatMap(({ diagnostics }) => diagnostics)));

  const reports = outcomes.map(({ report }) => report);
  const names = [...new Set(reports.flatMap((report) => report?.records.map(({ name }) => name) ?? []))];
  const matches = names.filter((name) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  const laidOut = targets.filter((_, index) => reports[index] !== undefined);
  const errors = outcomes.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === 'error');
  return {
    language: reading.language,
    cards: cardsOf(matches, targets, reports, differences(laidOut, reading), reading.file.name),
    recordCount: names.length,
    matchCount: matches.length,
    failed: errors.flatMap(({ types = [] }) => types),
    fields: fieldMarks(reports, reading.file),
    problems: [...problemsOf(outcomes, targets), ...reading.assumptions],
  };
}

function outcomeFor(target: string, reading: Reading, { expand }: Question): Outcome {
  const diagnostics: Diagnostic[] = [];
  const onDiagnostic = (diagnostic: Diagnostic): unknown => diagnostics.push(diagnostic);
  try {
    const options = { ...reading.options(), target, expand, reorder: true, places: true, onDiagnostic };
    return { report: show(reading.file.text, options), diagnostics };
  } catch (error) {
    if (error instanceof LayoutError) return { report: undefined, diagnostics: [...diagnostics, error.diagnostic] };
    return { report: undefined, diagnostics, refusal: error instanceof Error ? error.message : String(error) };
  }
}

function differences(targets: readonly string[], reading: Reading): TargetDiff['types'] {
  if (targets.length < 2) return [];
  try {
    return diff(reading.file.text, { ...reading.options(), target: targets, onDiagnostic: () => {} }).types;
  } catch (error) {
    // They are two names of one target.
    if (error instanceof TypeError) return [];
    throw error;
  }
}

function problemOf({ severity, message, hint, file, line, column, excerpt }: Diagnostic): Problem {
  const isAboutFlags = file === '<command line>' || (line === 1 && column === 1 && excerpt === '');
  return {
    severity,
    message,
    // The library's advice is for a disk.
    hint: hint?.includes('-I DIR') ? 'drop the header that is missing on this page, or define a macro with -D' : hint,
    place: isAboutFlags ? undefined : { file, line, column },
  };
}

/** Each once, with the targets that have it unless all do. Errors come first. */
function problemsOf(outcomes: readonly Outcome[], targets: readonly string[]): Problem[] {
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
