// Finds what a name means, by the rules of C++.

import type { Word } from '../c/tokens/words';
import { type Entity, unknown } from './entities';
import { invalid } from './problems';
import type { Reading } from './reading';
import { ClassScope, type Scope } from './scopes';

/** Before `::`, after `struct` and in a list of bases, a name is never that of a variable or a function. */
export type Wanted = 'anything' | 'type';

function ownEntity(scope: Scope, word: Word, wanted: Wanted, horizon: number): Entity | undefined {
  const named = scope.names.get(word);
  if (named !== undefined && named.order < horizon && (wanted === 'anything' || mayBeType(named.entity))) {
    return named.entity;
  }
  const tag = scope.tags?.get(word);
  if (tag !== undefined && tag.order < horizon) return tag.entity;
  return scope instanceof ClassScope && scope.word === word ? scope.type : undefined;
}

function mayBeType(entity: Entity): boolean {
  return (
    entity.kind !== 'variable' && entity.kind !== 'constant' && (entity.kind !== 'unknown' || entity.is !== 'function')
  );
}

/** All its bases, direct or not, each once. */
export function ancestorsOf(scope: ClassScope): Set<ClassScope> {
  const ancestors = new Set(scope.bases.map((base) => base.scope));
  for (const ancestor of ancestors) for (const base of ancestor.bases) ancestors.add(base.scope);
  return ancestors;
}

/** A name in a class hides the same name in that class's bases, by whichever way those are reached. */
function inBases(derived: ClassScope, word: Word, wanted: Wanted, seesDependent: boolean): Entity | undefined {
  const reached = new Set<ClassScope>();
  for (const { scope, isDependent } of derived.bases) if (seesDependent || !isDependent) reached.add(scope);
  let best: { owner: ClassScope; entity: Entity } | undefined;
  for (const owner of reached) {
    const entity = ownEntity(owner, word, wanted, Number.POSITIVE_INFINITY);
    if (entity === undefined) {
      for (const base of owner.bases) reached.add(base.scope);
    } else if (best === undefined || ancestorsOf(owner).has(best.owner)) {
      best = { owner, entity };
    } else if (!areSame(entity, best.entity) && !ancestorsOf(best.owner).has(owner)) {
      return unknown(invalid(derived.type.position, `more than one base has a member named '${word.text}'`));
    }
  }
  return best?.entity;
}

function areSame(first: Entity, second: Entity): boolean {
  if (first.kind === 'type' && second.kind === 'type') return first.type.plain === second.type.plain;
  return first === second;
}

function inNamespaces(start: Scope, word: Word, wanted: Wanted): Entity | undefined {
  const reached = new Set([start]);
  for (const namespace of reached) {
    const entity = ownEntity(namespace, word, wanted, Number.POSITIVE_INFINITY);
    if (entity !== undefined) return entity;
    for (const { scope } of namespace.nominated) reached.add(scope);
  }
  return undefined;
}

/** For a name after `::`. */
export function lookUpIn({ scopes }: Reading, scope: Scope, word: Word, wanted: Wanted): Entity | undefined {
  const own = ownEntity(scope, word, wanted, Number.POSITIVE_INFINITY);
  if (own !== undefined) return own;
  if (scope instanceof ClassScope) return inBases(scope, word, wanted, true);
  return inNamespaces(scope, word, wanted) ?? (scope === scopes.global ? predeclared(word, wanted) : undefined);
}

function predeclared({ binding }: Word, wanted: Wanted): Entity | undefined {
  return binding?.kind === 'type' || wanted === 'anything' ? binding : undefined;
}

function encloses(outer: Scope, inner: Scope | undefined): boolean {
  let scope = inner;
  while (scope !== undefined && scope !== outer) scope = scope.parent;
  return scope === outer;
}

/** The names of a nominated namespace count as those of the nearest namespace round both it and the `using`. */
export function lookUp(reading: Reading, word: Word, wanted: Wanted): Entity | undefined {
  let horizon = Number.POSITIVE_INFINITY;
  let nominated: Set<Scope> | undefined;
  let gapped: Scope | undefined;
  for (let scope: Scope | undefined = reading.scopes.current; scope !== undefined; scope = scope.parent) {
    horizon = Math.min(horizon, scope.horizon);
    let entity = ownEntity(scope, word, wanted, scope.kind === 'namespace' ? horizon : Number.POSITIVE_INFINITY);
    if (entity === undefined && scope instanceof ClassScope && scope.bases.length > 0)
      entity = inBases(scope, word, wanted, false);
    if (entity === undefined && (nominated !== undefined || scope.nominated.length > 0)) {
      nominated ??= new Set();
      for (const each of scope.nominated) if (each.order < horizon) nominated.add(each.scope);
      for (const namespace of nominated) {
        for (const each of namespace.nominated) nominated.add(each.scope);
        const own = encloses(scope, namespace) ? ownEntity(namespace, word, wanted, horizon) : undefined;
        // Any standard header gives all our names, and so more than the compiler may have seen.
        entity = namespace.gap === reading.libraryGap ? (entity ?? own) : (own ?? entity);
      }
    }
    if (entity !== undefined) {
      if (scope.isDependent) reading.dependentUses++;
      if (gapped !== undefined) reading.noteHiddenName(gapped, entity);
      return entity;
    }
    if (scope.kind === 'class' && scope.gap !== undefined) gapped ??= scope;
  }
  return predeclared(word, wanted) ?? inDependentBases(reading.scopes.current, word, wanted);
}

/** MSVC looks there, and code that is written for it relies on that. */
function inDependentBases(start: Scope, word: Word, wanted: Wanted): Entity | undefined {
  for (let scope: Scope | undefined = start; scope !== undefined; scope = scope.parent) {
    const entity = scope instanceof ClassScope ? inBases(scope, word, wanted, true) : undefined;
    if (entity !== undefined) return entity;
  }
  return undefined;
}
