// Gathers the warnings and errors of one reading of a C input.

import { type Diagnostic, errorAt, LayoutError, type Place, type Problem } from '../diagnostics/diagnostic';
import { MAX_DIAGNOSTICS } from './limits';
import { cProblems } from './problems';
import type { Sources } from './sources';

/** A problem that costs a type or a declaration, and not the whole input. It is thrown, and is no Error for speed. */
export class Failure {
  isReported = false;

  constructor(
    readonly position: number,
    readonly problem: Problem,
    readonly note?: { position: number; message: string },
  ) {}
}

/** For a catch clause: anything but a Failure ends the reading. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  throw error;
}

export class Reporter {
  /** The last time that text was lost to the parser. A record that spans it cannot be trusted. */
  lastLoss: Failure | undefined;
  lacksInclude = false;
  private readonly entries: { failure: Failure; severity: Diagnostic['severity'] }[] = [];
  private readonly warned = new Set<string>();
  private dropped = 0;
  private droppedError = false;

  constructor(private readonly sources: Sources) {}

  /** Like compilers, this keeps quiet about system headers, unless a number of ours may be wrong. */
  warn(position: number, problem: Problem): void {
    const key = `${position} ${problem.message}`;
    if ((this.sources.fileAt(position).isSystem && problem.code !== 'unsupported') || this.warned.has(key)) return;
    if (this.entries.length < MAX_DIAGNOSTICS) this.warned.add(key);
    this.report(new Failure(position, problem), 'warning');
  }

  report(failure: Failure, severity: Diagnostic['severity'] = 'error'): void {
    if (failure.isReported) return;
    // A failure that was only a warning is told again if a shown type turns out to need it.
    failure.isReported = severity === 'error';
    if (this.entries.length < MAX_DIAGNOSTICS) {
      this.entries.push({ failure, severity });
    } else {
      this.dropped++;
      this.droppedError ||= severity === 'error';
    }
  }

  reportLoss(failure: Failure, severity: Diagnostic['severity'] = 'error'): void {
    this.lastLoss = failure;
    this.report(failure, severity);
  }

  stop(position: number, problem: Problem): never {
    throw new LayoutError(errorAt(this.sources.placeOf(position), problem));
  }

  diagnostics(): Diagnostic[] {
    const { entries, sources } = this;
    // Places are found in linear time only in source order.
    const positions = entries.flatMap(({ failure }) => [failure.position, failure.note?.position ?? failure.position]);
    const places = new Map(positions.sort((a, b) => a - b).map((position) => [position, sources.placeOf(position)]));
    const placeOf = (position: number): Place => places.get(position) ?? sources.placeOf(position);
    const diagnostics = entries.map(({ failure: { position, problem, note }, severity }): Diagnostic => {
      const notes = note === undefined ? [] : [{ ...placeOf(note.position), message: note.message }];
      return { ...errorAt(placeOf(position), problem, notes), severity };
    });
    if (this.dropped === 0) return diagnostics;
    const summary = errorAt(sources.placeOf(0), cProblems.tooManyDiagnostics(this.dropped));
    return [...diagnostics, { ...summary, severity: this.droppedError ? 'error' : 'warning' }];
  }
}
