// Gathers the warnings and errors of one reading of a C input.

import { type Diagnostic, errorAt, LayoutError, type Place, type Problem } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import { type Doubt, doubts } from './doubt';
import { MAX_DIAGNOSTICS } from './limits';
import { cProblems } from './problems';
import type { Sources } from './sources';

/** A problem that costs a type or a declaration, and not the whole input. It is thrown, and is no Error for speed. */
export class Failure {
  isReported = false;
  /** The names of the shown types that it bears on. */
  types: string[] | undefined = undefined;

  constructor(
    readonly position: number,
    readonly problem: Problem,
    readonly note?: { position: number; message: string },
  ) {
    spendHeap(512);
  }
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
  hasError = false;
  /** The first undeclared name that has cost the declaration after it. As a macro it may bear on the later ones too. */
  strayMacro: Failure | undefined = undefined;
  /** Where C has gone on past something that is most likely C++, such as `#include <vector>`. */
  signOfCpp: number | undefined = undefined;
  private readonly entries: { failure: Failure; severity: Diagnostic['severity'] }[] = [];
  private readonly warned = new Set<string>();
  private held: Failure[] | undefined = undefined;
  private dropped = 0;
  private droppedError = false;
  /** The errors that are about the input as a whole, and not about one declaration. */
  private readonly general = new WeakSet<Failure>();
  private droppedGeneralError = false;

  constructor(
    private readonly sources: Sources,
    private readonly isStrict: boolean,
  ) {}

  /** Like compilers, this keeps quiet about system headers. */
  warn(position: number, problem: Problem): void {
    if (!this.sources.fileAt(position).isSystem && this.isNew(position, problem))
      this.report(new Failure(position, problem), 'warning');
  }

  warnOncePerFile(position: number, problem: Problem): void {
    const { isSystem, base } = this.sources.fileAt(position);
    if (!isSystem && this.isNew(base, problem)) this.report(new Failure(position, problem), 'warning');
  }

  /** For a place where we may not follow the compiler, in a system header too. */
  tellDoubt(position: number, problem: Problem): Doubt {
    if (this.isNew(position, problem)) this.reportDoubt(new Failure(position, problem), undefined);
    return doubts.told(position, problem);
  }

  reportDoubt(failure: Failure, types: string[] | undefined): void {
    failure.types = types;
    this.report(failure, this.isStrict ? 'error' : 'warning');
  }

  private isNew(position: number, { message }: Problem): boolean {
    const key = `${position} ${message}`;
    const isNew = !this.warned.has(key);
    if (this.entries.length < MAX_DIAGNOSTICS) this.warned.add(key);
    return isNew;
  }

  report(failure: Failure, severity: Diagnostic['severity'] = 'error'): void {
    if (this.held !== undefined && severity === 'warning') this.held.push(failure);
    if (failure.isReported || this.held !== undefined) return;
    // A failure that was only a warning is told again if a shown type turns out to need it.
    failure.isReported = severity === 'error';
    // Warnings must not crowd out the first error.
    const isFirstError = severity === 'error' && !this.hasError;
    this.hasError ||= isFirstError;
    if (this.entries.length < MAX_DIAGNOSTICS || isFirstError) {
      this.entries.push({ failure, severity });
    } else {
      this.dropped++;
      this.droppedError ||= severity === 'error';
      this.droppedGeneralError ||= severity === 'error' && this.isGeneral(failure);
    }
  }

  reportLoss(failure: Failure, severity: Diagnostic['severity'] = 'error'): void {
    this.lastLoss = failure;
    this.general.add(failure);
    this.report(failure, severity);
  }

  /** While `work` runs, warnings go to the list if there is one. Errors then stay with their types, and none ends the reading. */
  holding<Result>(warnings: Failure[] | undefined, work: () => Result): Result {
    const { held } = this;
    this.held = warnings;
    try {
      return work();
    } finally {
      this.held = held;
    }
  }

  stop(position: number, problem: Problem): never {
    if (this.held !== undefined) throw new Failure(position, problem);
    throw new LayoutError(errorAt(this.sources.placeOf(position), problem));
  }

  /** A false assertion says that the flags or the target are not those that the source is for. */
  private isGeneral(failure: Failure): boolean {
    return this.general.has(failure) || failure.problem.code === 'static-assert';
  }

  /** With `excusesDeclarations`, an error in one declaration is only a warning. */
  diagnostics(excusesDeclarations: boolean): Diagnostic[] {
    const { entries, sources } = this;
    // Places are found in linear time only in source order.
    const positions = entries.flatMap(({ failure }) => [failure.position, failure.note?.position ?? failure.position]);
    const places = new Map(positions.sort((a, b) => a - b).map((position) => [position, sources.placeOf(position)]));
    const placeOf = (position: number): Place => places.get(position) ?? sources.placeOf(position);
    const diagnostics = entries.map(({ failure, severity: reported }): Diagnostic => {
      const { position, problem, note, types } = failure;
      const severity = excusesDeclarations && !this.isGeneral(failure) ? 'warning' : reported;
      const notes = note === undefined ? [] : [{ ...placeOf(note.position), message: note.message }];
      return { ...errorAt(placeOf(position), problem, notes), severity, ...(types && { types }) };
    });
    if (this.dropped === 0) return diagnostics;
    const summary = errorAt(sources.placeOf(0), cProblems.tooManyDiagnostics(this.dropped));
    const hidesError = excusesDeclarations ? this.droppedGeneralError : this.droppedError;
    return [...diagnostics, { ...summary, severity: hidesError ? 'error' : 'warning' }];
  }
}
