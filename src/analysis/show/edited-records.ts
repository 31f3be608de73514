// Compares the records of an input that was read again, with edits in place, with what each edit promises.

import { DeclarationKind, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import { declaredName, fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { isBase, roleOf } from '../../core/roles';
import { Memo } from '../memo';
import { typesHeldBy } from './measured-edits';

/** In the rows of the program that has no edits. */
export interface Promised {
  declaration: number;
  record: number;
  /** In the new order. */
  fields: readonly number[];
  sizeBits: number;
}

/** A record that has other members may owe that to another edit, as through a `sizeof` in a length. */
export type EditOutcome = 'passes' | 'has another size' | 'has other members';

/**
 * An edit promises the size that it gives by itself. So once a record has been judged, it is put back in its old order
 * in the tables of `edited`, before those that hold it are laid out again and judged.
 */
export function outcomesOf<Edit extends Promised>(
  program: Program,
  edited: Program,
  edits: readonly Edit[],
): Map<Edit, EditOutcome> {
  const { core } = edited;
  const records = recordsByName(edited);
  const byRecord = new Map(edits.map((edit) => [records.get(declaredName(program, edit.declaration)), edit]));
  const outcomes = new Map<Edit, EditOutcome>(edits.map((edit) => [edit, 'has other members']));
  const hasChanged: Memo<number, boolean> = new Memo(
    (type) => typesHeldBy(core, type),
    (type) => {
      const holdsChanged = typesHeldBy(core, type).some((part) => hasChanged.get(part));
      if (holdsChanged) core.layOutAgain(type);
      const edit = byRecord.get(type);
      if (edit === undefined || membersOf(edited, type) !== membersOf(program, edit.record, edit.fields))
        return holdsChanged;
      outcomes.set(edit, core.sizeBits(type) === edit.sizeBits ? 'passes' : 'has another size');
      restoreOrder(core, type, edit.fields);
      return true;
    },
  );
  for (const record of byRecord.keys()) if (record !== undefined) hasChanged.get(record);
  return outcomes;
}

/** `oldRows` has the row that each member had before the edit. Those rise in the order of the source. */
function restoreOrder(core: Core, record: number, oldRows: readonly number[]): void {
  const all = core.fieldsOf(record);
  const members = all.filter((field) => roleOf(core, field) === undefined);
  const inOldOrder = [...members.keys()].sort((a, b) => oldRows[a] - oldRows[b]).map((index) => members[index]);
  const fields = [...all.filter((field) => roleOf(core, field) !== undefined), ...inOldOrder];
  for (const [index, field] of fields.entries()) core.setFieldNext(field, fields[index + 1] ?? NONE);
  core.setTypeInner(record, fields[0]);
  core.layOutAgain(record);
}

function recordsByName(program: Program): Map<string, number> {
  const { core } = program;
  const records = new Map<string, number>();
  spendHeap(core.declarationCount * 128);
  for (let row = 0; row < core.declarationCount; row++) {
    if (core.declarationKind(row) !== DeclarationKind.Type) continue;
    const type = core.resolvedType(core.declarationBody(row));
    const plain = core.typeKind(type) === TypeKind.Atomic ? core.resolvedType(core.typeInner(type)) : type;
    if (core.isRecord(plain)) records.set(declaredName(program, row), plain);
  }
  return records;
}

/** All that an order must leave alone, as text: each member's name, type and width, and the size of each base. */
function membersOf(program: Program, record: number, order?: readonly number[]): string {
  const { core } = program;
  const all = core.fieldsOf(record);
  spendHeap(all.length * 256);
  const describe = (field: number): string => {
    const type = core.fieldType(field);
    const width = core.fieldWidth(field) === NONE ? '' : core.fieldSizeBits(field);
    return [fieldName(program, field), program.spell(type), core.sizeBits(type), core.alignBits(type), width].join();
  };
  const bases = all.filter((field) => isBase(roleOf(core, field)));
  const members = order ?? all.filter((field) => roleOf(core, field) === undefined);
  return [...bases.map(describe).sort(), ...members.map(describe)].join('\n');
}
