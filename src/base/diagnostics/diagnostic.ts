// A diagnostic is plain data, so that it can cross to a worker or into JSON.

import { COMMAND_LINE } from '../source/pseudo-files';

export interface SourcePlace {
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in characters. */
  column: number;
}

export interface Place extends SourcePlace {
  /** The source line, cut around the column if it is long, with control characters escaped. */
  excerpt: string;
  /** How many terminal cells of the excerpt come before the column. */
  caret: number;
}

/** What is wrong, before it has a place. */
export interface Problem {
  /** Stable across releases. */
  code: string;
  message: string;
  hint?: string;
  /** What is missing or unknown. Problems with one code and one subject have one cause. */
  subject?: string;
}

/** Another place that bears on a diagnostic. */
export interface Note extends Place {
  message: string;
}

export interface Diagnostic extends Problem, Place {
  severity: 'error' | 'warning';
  notes: Note[];
  /** C: the shown types that this costs, or puts in doubt. */
  types?: string[];
}

export function errorAt(place: Place, problem: Problem, notes: Note[] = []): Diagnostic {
  return { severity: 'error', ...problem, ...place, notes };
}

export function warningAt(place: Place, problem: Problem, notes: Note[] = []): Diagnostic {
  return { severity: 'warning', ...problem, ...place, notes };
}

/** The place for a problem with a file as a whole. */
export function startOf(file: string): Place {
  return { file, line: 1, column: 1, excerpt: '', caret: 0 };
}

/** Its line and column are there only for programs that expect them. Nor has the command line any that a user could find. */
export function lacksPosition({ file, line, column, excerpt, caret }: Place): boolean {
  return file === COMMAND_LINE || (line === 1 && column === 1 && excerpt === '' && caret === 0);
}

/** The one error that the library throws for bad source. */
export class LayoutError extends Error {
  override readonly name = 'LayoutError';
  readonly code: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly hint: string | undefined;

  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.code = diagnostic.code;
    this.file = diagnostic.file;
    this.line = diagnostic.line;
    this.column = diagnostic.column;
    this.hint = diagnostic.hint;
  }
}
