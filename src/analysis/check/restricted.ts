// What the assertions of `--format c` must name, and a compiler lets no code outside name.

import { ClassTrait } from '../../../assembly/class-schema';
import { NONE, TypeKind } from '../../../assembly/schema';
import { problem } from '../../base/diagnostics/catalog';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import { declaredName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { roleOf } from '../../core/roles';
import type { Flaw } from './check';

/** One flag mends all that is private, so only the first such type is listed. */
export function restrictedNames(program: Program, declarations: readonly number[]): Flaw[] {
  if (program.lang === 'layout') return [];
  const { core, target } = program;
  const flaws: Flaw[] = [];
  const add = (row: number, message: string, hint?: string): void => {
    spendHeap(384);
    const position = core.declarationPosition(row);
    flaws.push({ position, problem: problem('restricted-name', message, hint), type: declaredName(program, row) });
  };
  const hidden = declarations.find((row) => isNonPublic(program, core.declarationBody(row)));
  if (hidden !== undefined) {
    const hint = target.compiler === 'msvc' ? undefined : 'compile it with -fno-access-control';
    add(hidden, 'the assertions name what is private or protected, here and perhaps in later types', hint);
  }
  for (const row of declarations) {
    const type = core.declarationBody(row);
    const fields = assertedFields(core, type).map(({ field }) => field);
    if (program.isUnavailable?.(type, fields)) add(row, 'the assertions name what is marked unavailable');
  }
  return flaws;
}

function isNonPublic(program: Program, type: number): boolean {
  const { core } = program;
  if (program.isNonPublic?.(type)) return true;
  return assertedFields(core, type).some(
    ({ record }) =>
      core.isClass(record) && (core.annotationValue(core.typeFirstAnnotation(record)) & ClassTrait.HidesMember) !== 0,
  );
}

/** Those of the type, and of the records that are written in place within it. */
function assertedFields(core: Core, type: number): { record: number; field: number }[] {
  const found: { record: number; field: number }[] = [];
  const types = new Set([type]);
  for (const record of types) {
    const kind = core.typeKind(record);
    if (kind === TypeKind.Typedef || kind === TypeKind.Array) types.add(core.typeInner(record));
    for (const field of core.isRecord(record) ? core.fieldsOf(record) : []) {
      if (roleOf(core, field) !== undefined || core.fieldWidth(field) !== NONE) continue;
      spendHeap(96);
      found.push({ record, field });
      types.add(core.fieldType(field));
    }
  }
  return found;
}
