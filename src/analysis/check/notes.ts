// Holds the notes of an annotated file to the layouts.

import { DeclarationKind } from '../../../assembly/schema';
import { problem } from '../../base/diagnostics/catalog';
import { quote } from '../../base/diagnostics/escape';
import { spendHeap } from '../../base/heap';
import { declaredName } from '../../core/declarations';
import type { CheckedNote, Program } from '../../core/program';
import type { Target } from '../../targets/abi';
import type { Flaw } from './check';

/** `wanted` has the declarations whose notes count, unless all do. */
export function checkNotes(
  program: Program,
  wanted: ReadonlySet<number> | undefined,
): { flaws: Flaw[]; noteCount: number } {
  const flaws: Flaw[] = [];
  let noteCount = 0;
  let ownerAt: ((position: number) => number | undefined) | undefined;
  for (const note of program.notes()) {
    if (wanted === undefined && note.holds) {
      noteCount++;
      continue;
    }
    ownerAt ??= ownerFinder(program);
    const owner = ownerAt(note.position);
    if (wanted !== undefined && (owner === undefined || !wanted.has(owner))) continue;
    if (note.written !== '') noteCount++;
    if (!note.holds) flaws.push(flawOf(note, owner === undefined ? null : declaredName(program, owner)));
  }
  return { flaws, noteCount };
}

function flawOf({ position, written, actual }: CheckedNote, type: string | null): Flaw {
  spendHeap(512);
  if (written === '') {
    const messageFor = ({ name }: Target): string =>
      `this field has no note, in a record that has notes; ${name} has ${quote(actual)}`;
    return { position, problem: problem('missing-note', '', '--fix writes it'), messageFor, type };
  }
  const messageFor = ({ name }: Target): string =>
    `this says ${quote(written)}, but ${name} has ${actual === '' ? 'no number here' : quote(actual)}`;
  return { position, problem: problem('stale-note', '', '--fix rewrites the numbers'), messageFor, type };
}

/** A note belongs to the last declaration that starts before it. The positions must be asked for in order. */
function ownerFinder(program: Program): (position: number) => number | undefined {
  const { core } = program;
  const startOf = (row: number): number => {
    const position = core.declarationPosition(row);
    const isRecord =
      program.lang !== 'layout' &&
      core.declarationKind(row) === DeclarationKind.Type &&
      core.isRecord(core.declarationBody(row));
    return isRecord ? Math.min(position, core.typePosition(core.declarationBody(row))) : position;
  };
  spendHeap(core.declarationCount * 24);
  const rows = Array.from({ length: core.declarationCount }, (_, row) => row).sort((a, b) => startOf(a) - startOf(b));
  let owner = -1;
  return (position) => {
    while (owner + 1 < rows.length && startOf(rows[owner + 1]) <= position) owner++;
    return rows[owner];
  };
}
