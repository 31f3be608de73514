// `check`: stale numbers, what a C compiler would refuse, misaligned scalars and padding.

import { DeclarationKind } from '../../assembly/schema';
import { checkInteger, checkObject, checkType, refuseArgument } from '../arguments';
import { problem } from '../diagnostics/catalog';
import { errorAt, type Problem } from '../diagnostics/diagnostic';
import { quote } from '../diagnostics/escape';
import { withProgram } from '../inputs';
import type { Source } from '../options';
import { collectBytes } from '../output/collect';
import { declaredName } from '../output/report';
import type { Program } from '../program';
import { inEncodingOf } from '../source/decode';
import { invalidC } from './invalid-c';
import { Memo } from './memo';
import { gapsOf } from './padding';
import { type Chosen, Selection } from './selection';
import { partsOf, type Shape, Shapes } from './shapes';
import type { CheckOptions, CheckReport, StartRequirement } from './types';
import { WireChecker } from './wire';
import { amount, byteAndBit } from './words';

/** A finding before it has a place. */
export interface Flaw {
  position: number;
  problem: Problem;
  type: string | null;
  path?: string;
}

export function check(source: Source, options: CheckOptions = {}): CheckReport {
  checkObject(options, 'options');
  const selection = new Selection(options);
  const report = checkSelected(source, options, selection);
  selection.checkFound();
  return report;
}

export function checkSelected(source: Source, options: CheckOptions, selection: Selection): CheckReport {
  const { startAlign, startOffset } = options;
  checkInteger(startAlign, 1, 2 ** 30, 'options.startAlign');
  checkInteger(startOffset, 0, 2 ** 30, 'options.startOffset');
  if (startAlign === undefined && startOffset !== undefined)
    refuseArgument('options.startAlign', 'given with startOffset', startAlign);
  checkType(options.noPadding, 'boolean', 'options.noPadding');
  checkType(options.fix, 'boolean', 'options.fix');

  return withProgram(source, options, (program) => {
    const declarations = selection.declarations(program);
    const stale = staleFlaws(program, selection.isEverything ? undefined : new Set(declarations));
    // Comments on a type that failed would be lost.
    const fixes =
      options.fix === true && stale.length > 0 && program.diagnostics.every(({ severity }) => severity !== 'error');
    const flaws = [...(fixes ? [] : stale), ...declarations.flatMap((declaration) => invalidC(program, declaration))];
    const starts: StartRequirement[] = [];
    const wantsShapes = startAlign !== undefined || options.noPadding === true;
    if (
      wantsShapes ||
      declarations.every((row) => program.core.sizeBits(program.core.declarationBody(row)) < 2 ** 53)
    ) {
      const records = selection.records(program, new Shapes(program));
      const wire = new WireChecker(program);
      for (const record of records) {
        starts.push(wire.requirement(record));
        if (startAlign !== undefined)
          for (const flaw of wire.misaligned(record, startAlign, startOffset ?? 0)) flaws.push(flaw);
      }
      if (options.noPadding) for (const flaw of paddingFlaws(program, records)) flaws.push(flaw);
    }
    const findings = flaws
      .sort((a, b) => a.position - b.position)
      .map(({ position, problem: what, ...subject }) => ({ ...errorAt(program.placeOf(position), what), ...subject }));
    const report: CheckReport = {
      version: 1,
      target: program.target.name,
      compiler: program.target.compiler,
      findings,
      starts,
    };
    if (fixes)
      report.fixed = inEncodingOf(
        source,
        collectBytes(program, 0, (sink) => program.writeAnnotated(sink, true)),
      );
    return report;
  });
}

/** A note belongs to the last declaration that starts before it. */
function staleFlaws(program: Program, wanted: ReadonlySet<number> | undefined): Flaw[] {
  const { core, target } = program;
  const notes = Array.from(program.staleNotes());
  const startOf = (row: number): number => {
    const position = core.declarationPosition(row);
    const isRecord =
      program.lang === 'c' &&
      core.declarationKind(row) === DeclarationKind.Type &&
      core.isRecord(core.declarationBody(row));
    return isRecord ? Math.min(position, core.typePosition(core.declarationBody(row))) : position;
  };
  const rows =
    notes.length === 0
      ? []
      : Array.from({ length: core.declarationCount }, (_, row) => row).sort((a, b) => startOf(a) - startOf(b));
  let owner = -1;
  return notes.flatMap(({ position, written, actual }) => {
    while (owner + 1 < rows.length && startOf(rows[owner + 1]) <= position) owner++;
    if (wanted?.has(rows[owner]) === false) return [];
    const message = `this says ${quote(written)}, but ${target.name} has ${actual === '' ? 'no number here' : quote(actual)}`;
    return [
      {
        position,
        problem: problem('stale-note', message, '--fix rewrites the numbers'),
        type: owner < 0 ? null : declaredName(program, rows[owner]),
      },
    ];
  });
}

/** Each record that the chosen ones hold is reported once, under the first that holds it. */
function paddingFlaws(program: Program, records: readonly Chosen[]): Flaw[] {
  const flaws: Flaw[] = [];
  const names = new Map(records.toReversed().map(({ name, use }) => [use.shape, name]));
  let holder = '';
  const visited = new Memo<Shape, void>(partsOf, (shape) => {
    const name = names.get(shape);
    const subject = name === undefined ? `a record in ${quote(holder)}` : quote(name);
    for (const { offsetBits, sizeBits, before } of gapsOf(shape)) {
      const next = shape.fields.at(before);
      const where =
        next === undefined ? 'at the tail' : `before ${next.name === null ? 'this member' : quote(next.name)}`;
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
