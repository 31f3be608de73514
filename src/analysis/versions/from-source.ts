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
import { otherClassKey, Snapshot } from './snapshot';

/** What a snapshot is to have of the files that its source includes. */
export interface Sought {
  /** These two are what the old version lists, since the new one may have moved it into an included file. */
  types: ReadonlySet<string>;
  enumerators: ReadonlySet<string>;
  /** The last parts of the paths of the version's other files. What includes one can change its types. */
  files: ReadonlySet<string>;
}

export function lastPartOf(path: string): string {
  return path.replace(/^.*[\\/:]/s, '');
}

export function snapshotOf(program: Program, file: string, selection: Selection, sought: Sought): Snapshot {
  const { core } = program;
  const rows = selection.declarations(program);
  const shown = selection.isEverything ? program : showingOnly(program, rows);
  const definitions = new Definitions(shown);
  const includedTypes: string[] = [];
  for (let row = 0; row < core.declarationCount && sought.types.size + sought.files.size > 0; row++) {
    if (core.declarationKind(row) !== DeclarationKind.Type || shown.isShown(row)) continue;
    const name = declaredName(program, row);
    const position = core.declarationPosition(row);
    const isOfVersion =
      sought.files.size > 0 &&
      !program.isSystem?.(position) &&
      sought.files.has(lastPartOf(program.locate(position).file));
    if (isOfVersion) includedTypes.push(name);
    if (isOfVersion || sought.types.has(name) || sought.types.has(otherClassKey(name)))
      definitions.mentionDeclaration(row);
  }
  const report = buildReport(shown, definitions);
  return new Snapshot(report, {
    file,
    chosen: report.types,
    diagnostics: program.diagnostics,
    isLayoutLanguage: program.lang === 'layout',
    isSaved: false,
    includedTypes,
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
