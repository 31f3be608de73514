// Finds the expressions whose values an edit may change: `sizeof` and `offsetof` of its record, or of what holds that.

import { NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import type { Program } from '../../core/program';
import { Memo } from '../memo';

/** No more are listed for one type, which bounds the work for a long chain of records. */
const MAX_EDITS_PER_TYPE = 16;

export interface MeasuredEdits<Edit> {
  /** The edits that each assertion measures, by its position. */
  byAssertion: Map<number, Set<Edit>>;
  /** The edits whose effects are not traced. A constant or a length can carry a size to any later expression. */
  untraced: Set<Edit>;
}

export function measuredEdits<Edit extends { record: number }>(
  program: Program,
  edits: readonly Edit[],
): MeasuredEdits<Edit> {
  const { core } = program;
  const byRecord = new Map(edits.map((edit) => [edit.record, edit]));
  const held: Memo<number, Edit[]> = new Memo(
    (type) => typesHeldBy(core, type),
    (type) => {
      const all = [byRecord.get(type) ?? [], ...typesHeldBy(core, type).map((part) => held.get(part))].flat() as Edit[];
      return [...new Set(all)].slice(0, MAX_EDITS_PER_TYPE + 1);
    },
  );
  const byAssertion = new Map<number, Set<Edit>>();
  const untracedTypes = new Set<number>();
  for (const { position, type, isAssertion } of program.measurements()) {
    const isTraced = isAssertion && held.get(type).length <= MAX_EDITS_PER_TYPE;
    if (!isTraced) untracedTypes.add(type);
    for (const edit of isTraced ? held.get(type) : []) {
      spendHeap(256);
      byAssertion.set(position, (byAssertion.get(position) ?? new Set<Edit>()).add(edit));
    }
  }
  for (const type of untracedTypes) {
    spendHeap(64);
    for (const part of typesHeldBy(core, type)) untracedTypes.add(part);
  }
  return { byAssertion, untraced: new Set(edits.filter(({ record }) => untracedTypes.has(record))) };
}

export function typesHeldBy(core: Core, type: number): number[] {
  if (core.isRecord(type)) return core.fieldsOf(type).map((field) => core.fieldType(field));
  const wraps = [TypeKind.Reference, TypeKind.Typedef, TypeKind.Array, TypeKind.Atomic].includes(core.typeKind(type));
  return wraps && core.typeInner(type) !== NONE ? [core.typeInner(type)] : [];
}
