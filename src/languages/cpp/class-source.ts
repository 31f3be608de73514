// What cutting a class into its members needs to know beyond C.

import { ClassTrait } from '../../../assembly/class-schema';
import type { ClassFacts } from '../c/record-source/record-sources';
import type { Reading } from './reading';

const PROVIDES_CONSTRUCTOR =
  ClassTrait.ProvidesConstructor |
  ClassTrait.ProvidesDefaultConstructor |
  ClassTrait.ProvidesCopy |
  ClassTrait.ProvidesMove;

export function classFacts(reading: Reading): ClassFacts {
  return {
    isTemplate: (type) => reading.classOf(type)?.isDependent === true,
    hasConstructor: (type) => ((reading.classOf(type)?.traits ?? 0) & PROVIDES_CONSTRUCTOR) !== 0,
  };
}
