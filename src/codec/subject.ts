// Reads a source, and makes a plan of the type that a codec is for.

import { Selection } from '../analysis/selection';
import { checkInteger, checkObject, checkType, refuseArgument } from '../base/arguments';
import { type Diagnostic, LayoutError } from '../base/diagnostics/diagnostic';
import { withinHeap } from '../base/heap';
import type { Options, Source, TypeSelection } from '../base/options';
import { showingOnly } from '../core/declarations';
import { DEFAULT_FILE_NAME, withProgram } from '../languages/inputs';
import { buildReport } from '../output/report';
import type { NamedTypeReport, Report } from '../output/report-types';
import { Planner } from './planner';
import type { Plan } from './runtime/plan';
import type { TailLength } from './runtime/root';
import { tailLengthOf } from './tail-length';
import type { CodecOptions } from './types';

export interface Subject {
  name: string;
  plan: Plan;
  tailLength: TailLength;
  /** The plans within it that are addresses. */
  pointers: ReadonlySet<Plan>;
}

/** With no names, it shows what `layout` does. */
export function chosenReport(source: Source, options: Options & TypeSelection): Report {
  const selection = new Selection(options);
  return withProgram(source, { ...options, usesOnlyAskedTypes: true }, (program) => {
    const rows = selection.declarations(program);
    selection.checkFound();
    return buildReport(selection.isEverything ? program : showingOnly(program, rows));
  });
}

/** Each is an error, and the other types are still of use. */
export function withoutVirtualClasses(report: Report, onDiagnostic: (diagnostic: Diagnostic) => void): Report {
  const planner = new Planner(report, false);
  const refused = new Set<NamedTypeReport>();
  for (const type of report.types) {
    try {
      planner.planOf(type);
    } catch (error) {
      if (!(error instanceof LayoutError) || error.code !== 'virtual-class') throw error;
      onDiagnostic({ ...error.diagnostic, types: [type.name] });
      refused.add(type);
    }
  }
  const definitions = [...(report.definitions ?? []), ...refused];
  return { ...report, types: report.types.filter((type) => !refused.has(type)), definitions };
}

export function subjectOf(source: Source, options: CodecOptions): Subject {
  checkObject(options, 'options');
  const { type, strings, length } = options;
  if (typeof type !== 'string') refuseArgument('options.type', 'the name of a type', type);
  checkType(strings, 'boolean', 'options.strings');
  checkType(options.compile, 'boolean', 'options.compile');
  if (typeof length !== 'string') checkInteger(length, 0, Number.MAX_SAFE_INTEGER, 'options.length');
  const report = chosenReport(source, options);
  // A tag and a typedef can have one name, and then C's bare name means the typedef.
  const declared = report.types.find(({ name }) => name === type) ?? report.types[0];
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => {
    const planner = new Planner(report, strings === true);
    const plan = planner.planOf(declared);
    return { name: declared.name, plan, tailLength: tailLengthOf(plan, planner, length), pointers: planner.pointers };
  });
}
