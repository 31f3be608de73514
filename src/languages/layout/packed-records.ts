// GCC's `-fpack-struct`, without a number, for the layout language. It makes every record `packed`, which is the same
// as a pack value of 1 unless the input asks for an alignment or a pack value, or has bit-fields that are out of the ordinary.

import { AnnotationKind, NONE } from '../../../assembly/schema';
import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import type { Core } from '../../core/core';
import type { Input, Program } from '../../core/program';
import type { Target } from '../../targets/abi';

const UNFOLLOWED = problem(
  'unfollowed-flag',
  "in the layout language, GCC's -fpack-struct is not followed for this",
  'give -fpack-struct=N, or mark the records @attr_packed',
);

export function layOutPacked(input: Input, target: Target): Program {
  const program = input.layOut({ ...target, pack: 1 });
  const position = firstDifference(program.core, target);
  if (position !== undefined) throw new LayoutError(errorAt(program.placeOf(position), UNFOLLOWED));
  return program;
}

function firstDifference(core: Core, { abi }: Target): number | undefined {
  for (let row = 0; row < core.annotationCount; row++) {
    const kind = core.annotationKind(row);
    if (kind === AnnotationKind.Align || kind === AnnotationKind.PragmaPack) return core.annotationPosition(row);
  }
  for (let row = 0; row < core.fieldCount; row++)
    if (core.fieldWidth(row) !== NONE && (core.fieldName(row) === NONE || abi.msBitFields))
      return core.fieldPosition(row);
  return undefined;
}
