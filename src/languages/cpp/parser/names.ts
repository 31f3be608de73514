// Names with their scopes and their template arguments. One that cannot be resolved is still read to its end, since a
// pointer or a function can do without its meaning.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { weightier } from '../../c/doubt';
import { undeclaredName } from '../../c/parser/names';
import { cProblems } from '../../c/problems';
import { Failure } from '../../c/reporter';
import { spellType } from '../../c/spell';
import type { Token } from '../../c/tokens/token';
import type { Word } from '../../c/tokens/words';
import { Sort } from '../../c/types';
import { type Entity, type Template, unknown } from '../entities';
import { isLibraryClass } from '../library/names';
import { ancestorsOf, lookUp, lookUpIn, type Wanted } from '../lookup';
import { cppProblems, invalid, SubstitutionFailure } from '../problems';
import { ClassScope, type Scope } from '../scopes';
import { writtenArguments } from '../templates/arguments';
import { instanceOf } from '../templates/instances';
import type { CppParser } from './parser';
import { afterAngles } from './skipping';
import { declaredType } from './types';

/** path = ('::' | decltype '::')? list('template'? NAME arguments?, '::') */
export function path(parser: CppParser, wanted: Wanted): Entity {
  const { reading, unit, index, tape } = parser;
  if (parser.is('name') && tape.kind(index + 1) !== '<' && tape.kind(index + 1) !== '::')
    return step(parser, undefined, wanted);
  const scope = reading.scopes.current;
  let resolution = scope.resolved?.get(index);
  if (resolution === undefined) {
    const { doubt } = unit;
    const { dependentUses } = reading;
    unit.doubt = undefined;
    const entity = readPath(parser, wanted);
    resolution = { entity, end: parser.index, doubt: unit.doubt, dependentUses: reading.dependentUses - dependentUses };
    scope.resolved ??= new Map();
    scope.resolved.set(index, resolution);
    unit.doubt = doubt;
  } else {
    parser.seek(resolution.end);
    reading.dependentUses += resolution.dependentUses;
  }
  unit.doubt = weightier(unit.doubt, resolution.doubt);
  return resolution.entity;
}

function readPath(parser: CppParser, wanted: Wanted): Entity {
  const { tape, reading } = parser;
  let entity: Entity;
  if (parser.is('::')) entity = { kind: 'namespace', scope: reading.scopes.global };
  else entity = parser.is('decltype') ? declaredType(parser) : step(parser, undefined, wanted);
  while (parser.is('::') && (tape.kind(parser.index + 1) === 'name' || tape.kind(parser.index + 1) === 'template')) {
    parser.advance();
    parser.accept('template');
    entity = step(parser, entity, wanted);
  }
  if (entity.kind === 'namespace' && parser.is('::')) parser.unexpectedAt(parser.index + 1, 'a name');
  return entity;
}

function step(parser: CppParser, outer: Entity | undefined, wanted: Wanted): Entity {
  const { reading, unit } = parser;
  const name = parser.expect('name', 'a name').copy();
  const word = name.word ?? unit.words.of(name.spelling);
  const filter = parser.is('::') ? 'type' : wanted;
  const entity =
    outer === undefined
      ? (lookUp(reading, word, filter) ?? undeclared(parser, name, filter))
      : memberOf(parser, outer, name, filter);
  if (!parser.is('<')) return entity;
  const template = templateOf(parser, entity);
  if (template !== undefined) return instanceOf(reading, template, writtenArguments(parser, template), name.position);
  const end = entity.kind === 'unknown' ? afterAngles(reading, parser.index) : NONE;
  if (end !== NONE) parser.seek(end);
  return entity;
}

/** Inside an instance, the name of its template means the instance, unless arguments follow. */
export function templateOf({ reading }: CppParser, entity: Entity): Template | undefined {
  if (entity.kind === 'template') return entity;
  return entity.kind === 'type' ? reading.classOf(entity.type)?.instance?.template : undefined;
}

function undeclared({ unit, reading, token }: CppParser, name: Token, wanted: Wanted): Entity {
  const { text, position } = name;
  if (text === 'std')
    return unknown(new Failure(position, problems.unknownName(text, 'include the standard header that has this name')));
  for (let scope: Scope | undefined = reading.scopes.current; scope !== undefined; scope = scope.parent) {
    const seesLibrary = [scope, ...scope.nominated.map((each) => each.scope)].some(
      ({ gap }) => gap === reading.libraryGap,
    );
    if (seesLibrary && isLibraryClass(`std::${text}`)) return notInLibrary(`std::${text}`, position);
    if (scope.kind === 'class' && scope.gap !== undefined && !seesLibrary) return unknown(scope.gap);
  }
  const isType = wanted === 'type' || /^(?:name|[*&<]|&&|const)$/.test(token.kind);
  return unknown(undeclaredName(unit, name, isType ? 'type' : 'constant'));
}

/** The scope that a name before `::` stands for. A class is instantiated for it. */
export function scopeNamed({ reading, unit }: CppParser, entity: Entity, position: number): Scope | Failure {
  if (entity.kind === 'namespace') return entity.scope;
  if (entity.kind === 'unknown') return entity.failure;
  if (entity.kind !== 'type') return invalid(position, "only a namespace, a class or an enum can stand before '::'");
  const { type } = entity;
  const scope = reading.scopeOf.get(type.plain);
  if (scope === undefined) {
    const problem = cProblems.invalid(`'${spellType(type)}' has no members`);
    return type.plain.sort === Sort.Unknown
      ? (type.cause ?? new Failure(position, problem))
      : new SubstitutionFailure(position, problem);
  }
  if (scope instanceof ClassScope) {
    scope.pending?.();
    if (scope.state === 'declared') return type.cause ?? new Failure(position, cProblems.incomplete(spellType(type)));
    // Which specialisation it is may be in doubt.
    if (scope.instance !== undefined) unit.noteDoubt(type.doubt);
  }
  unit.noteDoubt(type.plain === type ? undefined : type.ownDoubt);
  return scope;
}

/** `std::size_t` is the C library's `size_t`. */
function ofCLibrary({ unit }: CppParser, word: Word | undefined): Entity | undefined {
  const entity = word?.binding ?? word?.tag;
  const isSystem =
    entity?.kind === 'type' && (entity.isPredeclared || unit.sources.fileAt(entity.type.position).isSystem);
  return isSystem ? entity : undefined;
}

function notInLibrary(name: string, position: number): Entity {
  return unknown(
    new Failure(position, cppProblems.notInLibrary(name)),
    isLibraryClass(name) ? 'library class' : undefined,
  );
}

function memberOf(parser: CppParser, outer: Entity, { word, text, position }: Token, wanted: Wanted): Entity {
  const scope = scopeNamed(parser, outer, position);
  if (scope instanceof Failure) return unknown(scope);
  const entity = word && lookUpIn(parser.reading, scope, word, wanted);
  if (entity !== undefined) return entity;
  const scopes = scope instanceof ClassScope ? [scope, ...ancestorsOf(scope)] : [scope];
  const gap = scopes.find((each) => each.gap !== undefined)?.gap;
  if (gap === parser.reading.libraryGap)
    return (scope.prefix === 'std::' && ofCLibrary(parser, word)) || notInLibrary(scope.prefix + text, position);
  const problem = cppProblems.notAMember(text, scope.prefix.slice(0, -2) || '::');
  const isSure = scope instanceof ClassScope && scope.state === 'defined' && scope.type.doubt === undefined;
  return unknown(gap ?? (isSure ? new SubstitutionFailure(position, problem) : new Failure(position, problem)));
}
