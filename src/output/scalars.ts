// What a report says of how a scalar's bits are read.

import { Builtin, isIntegerBuiltin, NONE, TypeKind } from '../../assembly/schema';
import type { Core } from '../core/core';
import type { Program } from '../core/program';
import { type FloatFormat, floatFormatOfHalf, floatFormatOfLongDouble } from '../targets/float-formats';
import type { ScalarReport } from './report-types';

/** The built-in type whose bits mean what this one's do, under any names. NONE if it is no scalar. */
export function scalarModel(core: Core, type: number): number {
  const resolved = core.resolvedType(type);
  switch (core.typeKind(resolved)) {
    case TypeKind.Builtin:
      return resolved === Builtin.Unit || resolved === Builtin.VaList ? NONE : resolved;
    case TypeKind.Enum:
      return core.integerType(resolved);
    case TypeKind.Pointer:
      return Builtin.Pointer;
    case TypeKind.BitInt:
    case TypeKind.Atomic:
      return scalarModel(core, core.typeInner(resolved));
    default:
      return NONE;
  }
}

export function scalarReport(program: Program, type: number): ScalarReport | undefined {
  const model = scalarModel(program.core, type);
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
