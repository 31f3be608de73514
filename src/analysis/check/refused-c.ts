// Warns of what `--format c` writes and the target's compiler would refuse.

import { DeclarationKind } from '../../../assembly/schema';
import { problem } from '../../base/diagnostics/catalog';
import { type Diagnostic, warningAt } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { Program } from '../../core/program';
import { writtenRows } from '../../output/c/write';
import { invalidC } from './invalid-c';
import { restrictedNames } from './restricted';

const MAX_WARNINGS = 1000;

export function refusedC(program: Program): Diagnostic[] {
  const { core, target } = program;
  const isWritten = writtenRows(program);
  const rows: number[] = [];
  for (let row = 0; row < core.declarationCount; row++)
    if (core.declarationKind(row) === DeclarationKind.Type && isWritten(row)) rows.push(row);
  const flaws = [...invalidC(program, rows, true), ...restrictedNames(program, rows)].sort(
    (a, b) => a.position - b.position,
  );
  return flaws.slice(0, MAX_WARNINGS + 1).map(({ position, problem: { code, message, hint }, type }, index) => {
    const place = program.placeOf(position);
    if (index === MAX_WARNINGS)
      return warningAt(place, problem('too-many-diagnostics', `${flaws.length - index} more refusals are not listed`));
    const name = type ?? '';
    return {
      ...warningAt(place, problem(code, `${target.compiler} would refuse the C for ${quote(name)}: ${message}`, hint)),
      types: [name],
    };
  });
}
