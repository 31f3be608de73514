// Lets the host read and change what the core knows of a class.

import { abi } from '../abi';
import { ClassMeasure } from '../class-schema';
import { layoutOf } from '../rows';
import { keepsTailPadding } from './kinds';
import { ClassFlag, factsOf } from './parts';

/** Microsoft's ABI has no alignment or data size apart from those of the whole class. */
export function classMeasure(type: i32, measure: ClassMeasure): f64 {
  const facts = factsOf(type);
  switch (measure) {
    case ClassMeasure.BaseSizeBits:
      return f64(facts.baseSizeBits);
    case ClassMeasure.BaseAlignBits:
      return f64(abi.isMicrosoft ? layoutOf(type).plainAlignBits : facts.baseAlignBits);
    case ClassMeasure.BasePreferredAlignBits:
      return f64(facts.basePreferredAlignBits);
    case ClassMeasure.DataSizeBits:
      return f64(abi.isMicrosoft ? layoutOf(type).sizeBits : facts.dataSizeBits);
    case ClassMeasure.LargestEmptyBits:
      return f64(facts.largestEmptyBits);
    case ClassMeasure.IsEmpty:
      return facts.is(ClassFlag.Empty) ? 1 : 0;
    default:
      return facts.is(ClassFlag.NearlyEmpty) ? 1 : 0;
  }
}

export function setClassMeasure(type: i32, measure: ClassMeasure, value: f64): void {
  const facts = factsOf(type);
  switch (measure) {
    case ClassMeasure.BaseSizeBits:
      facts.baseSizeBits = u64(value);
      break;
    case ClassMeasure.BaseAlignBits:
      facts.baseAlignBits = u64(value);
      break;
    case ClassMeasure.BasePreferredAlignBits:
      facts.basePreferredAlignBits = u64(value);
      break;
    case ClassMeasure.DataSizeBits:
      facts.dataSizeBits = u64(value);
      break;
    case ClassMeasure.LargestEmptyBits:
      facts.largestEmptyBits = u64(value);
      break;
    case ClassMeasure.IsEmpty:
      facts.set(ClassFlag.Empty, value !== 0);
      break;
    default:
      facts.set(ClassFlag.NearlyEmpty, value !== 0);
  }
}

/** Whether a class that derives from this one may put its own parts in this one's tail padding. */
export function lendsTailPadding(type: i32): bool {
  return !abi.isMicrosoft && !keepsTailPadding(factsOf(type));
}
