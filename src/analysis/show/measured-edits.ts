// Finds the expressions whose values an edit may change: `sizeof` and `offsetof` of its record, or of what holds that.

import { NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import type { Program } from '../../core/program';
import { Memo } from '../memo';

/** The nearest are kept. It bounds the work for a long chain of records. */
const MAX_EDITS_PER_TYPE = 16;

/** By the position of each such expression. */
export function measuredEdits<Edit extends { record: number }>(
  program: Program,
  edits: readonly Edit[],
): Map<number, Set<Edit>> {
  const { core } = program;
  const byRecord = new Map(edits.map((edit) => [edit.record, edit]));
  const held: Memo<number, Edit[]> = new Memo(
    (type) => typesHeldBy(core, type),
    (type) => {
      const all = [byRecord.get(type) ?? [], ...typesHeldBy(core, type).map((part) => held.get(part))].flat() as Edit[];
      return [...new Set(all)].slice(0, MAX_EDITS_PER_TYPE);
    },
  );
  const measured = new Map<number, Set<Edit>>();
  for (const { position, type } of program.measurements()) {
    for (const edit of held.get(type)) {
      spendHeap(256);
      measured.set(position, (measured.get(position) ?? new Set<Edit>()).add(edit));
    }
  }
  return measured;
}

export function typesHeldBy(core: Core, type: number): number[] {
  if (core.isRecord(type)) return core.fieldsOf(type).map((field) => core.fieldType(field));
  const wraps = [TypeKind.Reference, TypeKind.Typedef, TypeKind.Array, TypeKind.Atomic].includes(core.typeKind(type));
  return wraps && core.typeInner(type) !== NONE ? [core.typeInner(type)] : [];
}
