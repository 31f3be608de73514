// Does a piece of work once for each group of targets that an input cannot tell apart.

import { checkOptions, checkSource } from '../base/arguments';
import type { Source, SourceOptions, TargetOptions } from '../base/options';
import type { Program } from '../core/program';
import type { InputOptions } from '../languages/choice';
import { reportDiagnostics, withInput } from '../languages/inputs';
import type { Target } from '../targets/abi';
import { reportFlags } from '../targets/compiler-flags/warnings';
import { resolveTarget } from '../targets/resolve';

interface Group<Result> {
  first: Target;
  programs: (Pick<Program, 'diagnostics'> & { isAlike: (target: Target) => boolean })[];
  result: Result;
}

/** Is shown each program that a result rests on, as soon as that is laid out. */
export type Watcher = (program: Program) => Program;

export class AlikeTargets<Result> {
  private readonly groups: Group<Result>[] = [];

  /** Work that reads more of a target than the program's numbers must say, with `agree`, which targets share that. */
  constructor(
    private targetsLeft: number,
    private readonly options: SourceOptions,
    private readonly agree: (first: Target, other: Target) => boolean = () => true,
  ) {}

  /** For a later target of a group, the first one's diagnostics are reported again, and its very result is returned. */
  resultFor(target: Target, work: (watch: Watcher) => Result): Result {
    this.targetsLeft--;
    const group = this.groups.find(
      ({ first, programs }) => programs.every(({ isAlike }) => isAlike(target)) && this.agree(first, target),
    );
    if (group !== undefined) {
      for (const program of group.programs) reportDiagnostics(program, this.options);
      return group.result;
    }
    if (this.targetsLeft === 0) return work((program) => program);

    const programs: Group<Result>['programs'] = [];
    const result = work((program) => {
      programs.push({ diagnostics: program.diagnostics, isAlike: program.alikeTargets() });
      return program;
    });
    this.groups.push({ first: target, programs, result });
    return result;
  }
}

/** For work that itself reports the flags that its target does not follow. */
export function haveSameWarnings(first: Target, other: Target): boolean {
  return first.flags === other.flags || JSON.stringify(first.flags?.warnings) === JSON.stringify(other.flags?.warnings);
}

/** Lays one input out for several targets. `take` calls `result`, so that it can catch what one target refuses. */
export function forEachTarget<Result, Taken>(
  source: Source,
  options: InputOptions,
  targetOptions: readonly TargetOptions[],
  work: (program: Program) => Result,
  take: (result: () => Result, target: Target) => Taken,
): Taken[] {
  checkSource(source);
  checkOptions(options);
  const targets = targetOptions.map(resolveTarget);
  reportFlags(targets, options);
  const alike = new AlikeTargets<Result>(targets.length, options);
  return withInput(source, { ...options, usesOnlyAskedTypes: true }, (input) =>
    targets.map((target) =>
      take(
        () => alike.resultFor(target, (watch) => work(reportDiagnostics(watch(input.layOut(target)), options))),
        target,
      ),
    ),
  );
}
