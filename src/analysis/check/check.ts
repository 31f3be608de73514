// `check`: stale numbers, what a C compiler would refuse, misaligned scalars and padding.

import { checkInteger, checkObject, checkType, refuseArgument } from '../../base/arguments';
import { problem } from '../../base/diagnostics/catalog';
import { errorAt, type Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import { spendHeap, withinHeap } from '../../base/heap';
import type { Source } from '../../base/options';
import { inEncodingOf } from '../../base/source/decode';
import type { Program } from '../../core/program';
import { describePart } from '../../core/roles';
import { collectBytes } from '../../languages/collect';
import { DEFAULT_FILE_NAME, withProgram } from '../../languages/inputs';
import type { Target } from '../../targets/abi';
import { resolveTarget } from '../../targets/resolve';
import { AlikeTargets, haveSameWarnings, type Watcher } from '../alike-targets';
import { Memo } from '../memo';
import { gapsOf } from '../padding';
import { type Chosen, Selection } from '../selection';
import { partsOf, type Shape, Shapes } from '../shapes';
import { amount, byteAndBit } from '../words';
import { invalidC, refuseAlike } from './invalid-c';
import { checkNotes } from './notes';
import type { CheckOptions, CheckReport, Finding, StartRequirement } from './types';
import { WireChecker } from './wire';

/** A finding before it has a place. */
export interface Flaw {
  position: number;
  problem: Problem;
  type: string | null;
  path?: string;
  /** In place of the problem's message, where that names the target. */
  messageFor?: (target: Target) => string;
}

/** The report for any one of a group of alike targets. */
type Reporter = (target: Target) => CheckReport;

/** Stale numbers and what a C compiler would refuse; on request, misaligned scalars and padding. */
export function check(source: Source, options: CheckOptions = {}): CheckReport {
  checkObject(options, 'options');
  const selection = new Selection(options);
  const report = checkSelected(source, options, selection, checkedAlike(1, options));
  selection.checkFound();
  return report;
}

export function checkedAlike(targetCount: number, options: CheckOptions): AlikeTargets<Reporter> {
  return new AlikeTargets(targetCount, options, (a, b) => haveSameWarnings(a, b) && refuseAlike(a, b));
}

/** Calls that share `alike` must differ only in their targets. */
export function checkSelected(
  source: Source,
  options: CheckOptions,
  selection: Selection,
  alike: AlikeTargets<Reporter>,
): CheckReport {
  const { startAlign, startOffset } = options;
  checkInteger(startAlign, 1, 2 ** 30, 'options.startAlign');
  checkInteger(startOffset, 0, 2 ** 30, 'options.startOffset');
  if (startAlign === undefined && startOffset !== undefined)
    refuseArgument('options.startAlign', 'given with startOffset', startAlign);
  checkType(options.noPadding, 'boolean', 'options.noPadding');
  checkType(options.fix, 'boolean', 'options.fix');

  const target = resolveTarget(options);
  const work = (watch: Watcher): Reporter =>
    withProgram(source, { ...options, usesOnlyAskedTypes: !options.fix }, (program) =>
      checkProgram(watch(program), source, options, selection),
    );
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => alike.resultFor(target, work)(target));
}

function checkProgram(program: Program, source: Source, options: CheckOptions, selection: Selection): Reporter {
  const { core } = program;
  const { startAlign, startOffset = 0 } = options;
  const declarations = selection.declarations(program);
  const { flaws: stale, noteCount } = checkNotes(program, selection.isEverything ? undefined : new Set(declarations));
  // Comments on a type that failed would be lost.
  const fixes =
    options.fix === true && stale.length > 0 && program.diagnostics.every(({ severity }) => severity !== 'error');
  const flaws = (fixes ? [] : stale).concat(invalidC(program, declarations));
  const starts: StartRequirement[] = [];
  const wantsShapes = startAlign !== undefined || options.noPadding === true;
  if (wantsShapes || declarations.every((row) => core.sizeBits(core.declarationBody(row)) < 2 ** 53)) {
    const records = selection.records(program, new Shapes(program));
    const wire = new WireChecker(program);
    for (const record of records) {
      starts.push(wire.requirement(record));
      if (startAlign !== undefined)
        for (const flaw of wire.misaligned(record, startAlign, startOffset)) flaws.push(flaw);
    }
    if (options.noPadding) for (const flaw of paddingFlaws(program, records)) flaws.push(flaw);
  }
  spendHeap(flaws.length * 32);
  flaws.sort((a, b) => a.position - b.position);
  const findings = flaws.map((flaw) => findingOf(program, flaw));
  const messages = flaws.map(({ messageFor }) => messageFor);
  const annotated = fixes ? collectBytes(program, 0, (sink) => program.writeAnnotated(sink, true)) : undefined;
  const checked = { types: declarations.length, notes: noteCount };
  return reporterOf(findings, messages, {
    starts,
    checked,
    ...(annotated && { fixed: inEncodingOf(source, annotated) }),
  });
}

function findingOf(program: Program, { position, problem: what, type, path }: Flaw): Finding {
  return { ...errorAt(program.placeOf(position), what), type, ...(path !== undefined && { path }) };
}

function reporterOf(
  findings: Finding[],
  messages: readonly Flaw['messageFor'][],
  rest: Pick<CheckReport, 'starts' | 'checked' | 'fixed'>,
): Reporter {
  const namesTarget = messages.some((messageFor) => messageFor !== undefined);
  const worded = (target: Target): Finding[] =>
    findings.map((finding, index) => {
      spendHeap(384);
      const message = messages[index]?.(target);
      return message === undefined ? finding : { ...finding, message };
    });
  return (target) => ({
    version: 1,
    target: target.name,
    compiler: target.compiler,
    findings: namesTarget ? worded(target) : findings,
    ...rest,
  });
}

/** Each record that the chosen ones hold is reported once, under the first that holds it. */
function paddingFlaws(program: Program, records: readonly Chosen[]): Flaw[] {
  const flaws: Flaw[] = [];
  spendHeap(records.length * 160);
  const names = new Map(records.toReversed().map(({ name, use }) => [use.shape, name]));
  const told = new Set<string>();
  let holder = '';
  const visited = new Memo<Shape, void>(partsOf, (shape) => {
    const name = names.get(shape.whole ?? shape);
    const subject = name === undefined ? `a record in ${quote(holder)}` : quote(name);
    for (const { offsetBits, sizeBits, before } of gapsOf(shape)) {
      spendHeap(512);
      // A class is met whole, and again as a base.
      if (told.size === told.add(`${shape.row} ${offsetBits}`).size) continue;
      const next = shape.fields.at(before);
      const where =
        next === undefined
          ? 'at the tail'
          : `before ${next.role ? describePart(next.role, next.type.spelling) : next.name === null ? 'this member' : quote(next.name)}`;
      flaws.push({
        position: (next ?? shape.fields.at(-1))?.position ?? program.core.typePosition(shape.row),
        problem: problem(
          'implicit-padding',
          `${subject} has ${amount(sizeBits)} of padding ${where}, at offset ${byteAndBit(offsetBits)}`,
        ),
        type: name ?? holder,
      });
    }
  });
  for (const { name, use } of records) {
    holder = name;
    visited.get(use.shape);
  }
  return flaws;
}
