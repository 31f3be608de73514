// Makes the snapshots of a source.

import { DeclarationKind } from '../../../assembly/schema';
import { declaredName, showingOnly } from '../../core/declarations';
import type { Program } from '../../core/program';
import { Definitions } from '../../output/definitions';
import { buildReport } from '../../output/report';
import type { Target } from '../../targets/abi';
import { floatFormatOfHalf, floatFormatOfLongDouble } from '../../targets/float-formats';
import { haveSameWarnings } from '../alike-targets';
import type { Selection } from '../selection';
import { Snapshot, twinOf } from './snapshot';

/** What the old version lists. The new one may have moved it into a file that it includes. */
export interface Sought {
  types: ReadonlySet<string>;
  enumerators: ReadonlySet<string>;
}

export function snapshotOf(program: Program, file: string, selection: Selection, sought: Sought): Snapshot {
  const { core } = program;
  const rows = selection.declarations(program);
  const shown = selection.isEverything ? program : showingOnly(program, rows);
  const definitions = new Definitions(shown, true);
  for (let row = 0; row < core.declarationCount && sought.types.size > 0; row++) {
    if (core.declarationKind(row) !== DeclarationKind.Type || shown.isShown(row)) continue;
    const name = declaredName(program, row);
    if (sought.types.has(name) || sought.types.has(twinOf(name)))
      definitions.addUnlessShown(name, core.declarationBody(row));
  }
  const report = buildReport(shown, definitions);
  return new Snapshot(report, {
    file,
    chosen: report.types,
    diagnostics: program.diagnostics,
    isLayoutLanguage: program.lang === 'layout',
    isSaved: false,
    includedEnumerators: enumeratorsAmong(program, sought.enumerators),
  });
}

/** Only in C does an enumerator's name tell it from all others. */
function enumeratorsAmong(program: Program, names: ReadonlySet<string>): Map<string, bigint> {
  const { core } = program;
  const values = new Map<string, bigint>();
  for (let row = 0; row < core.enumeratorCount && program.lang === 'c' && names.size > 0; row++) {
    const name = program.enumeratorName(row) ?? '';
    if (names.has(name)) values.set(name, core.value(core.enumeratorValue(row)));
  }
  return values;
}

/** A snapshot also has what no layout hangs on: signs, floating formats, the byte order and the types of parameters. */
export function giveSameSnapshots(first: Target, other: Target): boolean {
  const facts = (target: Target): string =>
    JSON.stringify([
      target.byteOrder,
      target.abi.charIsSigned,
      target.abi.scalars,
      floatFormatOfLongDouble(target),
      floatFormatOfHalf(target),
    ]);
  return haveSameWarnings(first, other) && facts(first) === facts(other);
}
