// What a report says of how a scalar's bits are read.

import { Builtin, isIntegerBuiltin, NONE, TypeKind } from '../../assembly/schema';
import type { Program } from '../core/program';
import { type FloatFormat, floatFormatOfHalf, floatFormatOfLongDouble } from '../targets/float-formats';
import type { ScalarReport } from './report-types';

/** The built-in type whose bits mean what this one's do, under any names. NONE if it is no scalar. */
export function scalarModel(program: Program, type: number): number {
  const { core } = program;
  const resolved = core.resolvedType(type);
  if (resolved < Builtin.Count) return resolved === Builtin.Unit || resolved === Builtin.VaList ? NONE : resolved;
  // Only C has other scalars than enums, and a look at a distant row is the slowest step here.
  if (core.integerType(type) !== NONE || program.lang === 'layout') return core.integerType(type);
  const kind = core.typeKind(resolved);
  if (kind === TypeKind.BitInt || kind === TypeKind.Atomic) return scalarModel(program, core.typeInner(resolved));
  return kind === TypeKind.Pointer ? Builtin.Pointer : NONE;
}

export function scalarReport(program: Program, type: number): ScalarReport | undefined {
  const model = scalarModel(program, type);
  if (model === NONE) return undefined;
  if (model === Builtin.Bool || model === Builtin.Pointer)
    return { scalar: model === Builtin.Bool ? 'boolean' : 'pointer' };
  if (isIntegerBuiltin(model)) return { scalar: program.core.isSigned(model) ? 'signed' : 'unsigned' };
  return { scalar: 'floating', floatFormat: floatFormatOf(program, model) };
}

function floatFormatOf({ core, target }: Program, builtin: Builtin): FloatFormat {
  if (builtin === Builtin.LongDouble) return floatFormatOfLongDouble(target);
  if (builtin === Builtin.Float16) return floatFormatOfHalf(target);
  if (builtin === Builtin.BFloat16) return 'bfloat16';
  if (builtin === Builtin.Float128) return 'binary128';
  return core.sizeBits(builtin) === 32 ? 'binary32' : 'binary64';
}
