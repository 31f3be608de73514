// All that one reading of a C++ input builds up, beyond what C's Unit holds.

import type { Builtin } from '../../../assembly/schema';
import { doubts } from '../c/doubt';
import { Failure } from '../c/reporter';
import type { CType } from '../c/types';
import type { Unit } from '../c/unit';
import type { Entity, IdleFunction, Signature } from './entities';
import { Identities } from './identities';
import type { Parameters } from './indirect-types';
import { MAX_INSTANTIATED_TOKENS, MAX_INSTANTIATION_DEPTH, MAX_NESTING_IN_INSTANCES } from './limits';
import type { NameLogger } from './parser/name-logger';
import { cppProblems } from './problems';
import { ClassScope, type CppScopes, type Scope } from './scopes';
import type { Tape } from './tape';

export class Reading {
  /** The scope that holds the members of each class and enum. */
  readonly scopeOf = new Map<CType, Scope>();
  readonly promotions = new Map<CType, Builtin>();
  /** The underlying types that enums name. */
  readonly fixedTypes = new Map<CType, CType>();
  /** The operators that are declared for each enum. */
  readonly overloads = new Map<CType, Set<string>>();
  /** The member functions of templates that bear on no layout, by where they start. */
  readonly idleFunctions = new Map<number, IdleFunction>();
  /** These two are filled only where orders are to be proposed. */
  readonly nameLoggers = new Map<ClassScope, NameLogger>();
  /** The end of each stretch of the tape whose names have been dealt with, by its start. */
  readonly loggedText = new Map<number, number>();
  /** The scope of each variable. */
  readonly owners = new Map<Entity, Scope>();
  readonly signatures = new Map<Parameters, Signature>();
  readonly identities = new Identities();
  /** The error for a name that our stand-in for namespace std lacks. */
  readonly libraryGap = new Failure(0, cppProblems.notInLibrary('std'));
  /** Types of the standard library of which we know only that they are classes. */
  readonly libraryClasses = new Set<CType>();
  /** The failures of data members that were read whole, and so have hidden no other declaration. */
  readonly layoutFailures = new Set<Failure>();
  /** What an instance has defined. Output lists such a type only if its layout was needed. */
  readonly incidental = new Set<CType>();
  /** The typedefs in classes. Many are for code alone, so one that has no layout is no error. */
  readonly memberTypedefs = new Set<CType>();
  /** Counts the names that were found in an instance, or among the parameters of one. */
  dependentUses = 0;
  instanceCount = 0;
  private depth = 0;
  private nesting = 0;
  private tokens = 0;

  constructor(
    readonly unit: Unit,
    readonly scopes: CppScopes,
    readonly tape: Tape,
  ) {}

  classOf({ plain }: CType): ClassScope | undefined {
    const scope = this.scopeOf.get(plain);
    return scope instanceof ClassScope ? scope : undefined;
  }

  /** Reads so many earlier tokens again, in their own scope and in the middle of something else. */
  nested<Result>(scope: Scope, tokens: number, position: number, work: () => Result): Result {
    const { unit, dependentUses } = this;
    const { depth, anchors, core } = unit;
    const { isClosed } = anchors;
    const { opCount } = core;
    if (this.depth >= MAX_INSTANTIATION_DEPTH || this.nesting + depth > MAX_NESTING_IN_INSTANCES)
      throw new Failure(position, cppProblems.overLimit(`${MAX_INSTANTIATION_DEPTH} levels`));
    this.spend(tokens, position);
    this.depth++;
    this.nesting += depth;
    unit.depth = 0;
    anchors.isClosed = true;
    try {
      return this.scopes.within(scope, work);
    } finally {
      this.depth--;
      this.nesting -= depth;
      this.dependentUses = dependentUses;
      unit.depth = depth;
      anchors.isClosed = isClosed;
      core.opCount = opCount;
    }
  }

  spend(tokens: number, position: number): void {
    this.tokens += tokens;
    if (this.tokens > MAX_INSTANTIATED_TOKENS)
      throw new Failure(position, cppProblems.overLimit(`${MAX_INSTANTIATED_TOKENS} tokens`));
  }

  /** For a name that was found beyond a class with an undeclared base. No base is likely to hide the C library's. */
  noteHiddenName({ gap }: Scope, entity: Entity): void {
    const isValue = entity.kind === 'constant' || entity.kind === 'variable';
    const isAlias = entity.kind === 'type' && entity.type !== entity.type.plain;
    if (gap?.problem.code !== 'unknown-name' || !(isValue || isAlias)) return;
    if (isValue || !this.unit.sources.fileAt(entity.type.position).isSystem)
      this.unit.noteDoubt(doubts.unknownBase(gap.position));
  }
}
