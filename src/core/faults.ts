// Puts the core's faults into words, and finds where in the source they belong.

import { Fault, NONE } from '../../assembly/schema';
import { problem, problems } from '../base/diagnostics/catalog';
import type { Problem } from '../base/diagnostics/diagnostic';
import { didYouMean } from '../base/diagnostics/nearest';
import type { Core } from './core';
import type { CoreFault } from './wasm';

type NameOf = (name: number) => string;

/** The Position of the row at fault, or NONE. */
export function faultPosition({ fault, row }: CoreFault, core: Core): number {
  if (fault >= Fault.BadArgument) return core.annotationPosition(row);
  if (fault >= Fault.BadWidth) return core.fieldPosition(row);
  if (fault >= Fault.TypeTooLarge) return core.typePosition(row);
  return fault >= Fault.Overflow ? core.opPosition(row) : NONE;
}

export function faultProblem({ fault, row, detail }: CoreFault, core: Core, nameOf: NameOf): Problem {
  switch (fault) {
    case Fault.OutOfMemory:
      return problems.outOfMemory();
    case Fault.Overflow:
      return problems.overflow();
    case Fault.DivisionByZero:
      return problems.divisionByZero();
    case Fault.ShiftOutOfRange:
      return problems.shiftOutOfRange();
    case Fault.NoSuchField: {
      const name = nameOf(core.opArgument(row));
      return problems.noSuchField(name, didYouMean(name, fieldNames(core, detail, nameOf)));
    }
    case Fault.NotARecord:
      return problems.notARecord(nameOf(core.opArgument(row)));
    case Fault.NotAnArray:
      return problems.notAnArray();
    case Fault.IndexOutOfBounds:
      return problems.indexOutOfBounds();
    case Fault.OffsetTooLarge:
      return problems.offsetTooLarge();
    case Fault.BitFieldOffset:
      return problems.bitFieldOffset();
    case Fault.NotConstant:
      return problems.notConstant();
    case Fault.FloatOutOfRange:
      return problem('out-of-range', 'this floating value is outside the normal range of its type');
    case Fault.FloatInexact:
      return problem('unsupported', "rounding in PowerPC's long double, which is a pair of doubles, is not supported");
    case Fault.BitsOfZero:
      return problem('out-of-range', 'the leading or trailing zeros of 0 are not defined');
    case Fault.TypeTooLarge:
      return problems.typeTooLarge();
    case Fault.BadLength:
      return problems.badLength();
    case Fault.BadVectorSize:
      return problems.badVectorSize();
    case Fault.BadBitIntWidth:
      return problems.badBitIntWidth();
    case Fault.TooManySubobjects:
      return problem(
        'class-limit',
        'this class is over the limit of 1024 levels of subobjects, or 2^22 steps through them',
      );
    case Fault.BadWidth:
      return problems.badWidth();
    case Fault.NamedZeroWidth:
      return problems.namedZeroWidth();
    case Fault.WiderThanType:
      return problems.widerThanType(core.exactSizeBits(detail));
    case Fault.BadArgument:
      return problems.badArgument();
    case Fault.NotPowerOfTwo:
      return problems.notPowerOfTwo();
    case Fault.OpaqueSizeNotBytes:
      return problems.opaqueSizeNotBytes();
    case Fault.OpaqueAlignBelowByte:
      return problems.opaqueAlignBelowByte();
  }
}

function* fieldNames(core: Core, record: number, nameOf: NameOf): Iterable<string> {
  for (const field of core.fieldsOf(record)) {
    if (core.fieldName(field) !== NONE) yield nameOf(core.fieldName(field));
  }
}
