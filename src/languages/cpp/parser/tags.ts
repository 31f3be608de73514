// The names of classes and enums: which type a head declares, or refers to.

import { NONE } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { Failure } from '../../c/reporter';
import type { Word } from '../../c/tokens/words';
import { CType, Sort } from '../../c/types';
import { lookUp } from '../lookup';
import { invalid } from '../problems';
import type { Reading } from '../reading';
import { ClassScope, Scope } from '../scopes';
import { path } from './names';
import type { Head } from './outline';
import type { CppParser } from './parser';
import { noType } from './types';

export function sortOf(keyword: string): Sort {
  return keyword === 'enum' ? Sort.Enum : keyword === 'union' ? Sort.Union : Sort.Struct;
}

/** `name` has its scopes. */
export function newClass(
  reading: Reading,
  parent: Scope,
  keyword: string,
  word: Word | undefined,
  name: string,
  position: number,
): ClassScope {
  const scope = new ClassScope(parent, new CType(sortOf(keyword), undefined, position), word, name);
  if (word !== undefined) scope.type.label = `${keyword} ${name}`;
  reading.scopeOf.set(scope.type, scope);
  return scope;
}

function newTag(parser: CppParser, parent: Scope, keyword: string, word: Word | undefined, position: number): CType {
  const { reading } = parser;
  const name = word === undefined ? parent.prefix + nameToCome(parser) : parent.nameOf(word);
  if (keyword !== 'enum') return newClass(reading, parent, keyword, word, name, position).type;
  const type = new CType(Sort.Enum, undefined, position);
  if (word !== undefined) type.label = `enum ${name}`;
  reading.scopeOf.set(type, new Scope('enum', parent, `${name}::`));
  return type;
}

/** The types inside `typedef struct {...} point;` go by its name. */
function nameToCome({ tape, index }: CppParser): string {
  const closer = tape.kind(index) === '{' ? tape.closer(index) : NONE;
  const isTypedef = closer !== NONE && tape.kind(index - 2) === 'typedef' && tape.kind(closer + 1) === 'name';
  return isTypedef ? tape.text(closer + 1) : '(unnamed)';
}

/** Reads the name in a head. A definition, or a lone `struct s;`, declares it in the scope at hand. */
export function tagNamed(parser: CppParser, keyword: string, { afterName, next }: Head, position: number): CType {
  const { reading, index } = parser;
  const { scopes } = reading;
  if (afterName === index) {
    if (next !== 'body') parser.unexpected("a name or '{'");
    return newTag(parser, scopes.current, keyword, undefined, position);
  }
  const word = afterName === index + 1 ? parser.token.word : undefined;
  const at = parser.token.position;
  let type: CType;
  if (word === undefined || (next === 'declarator' && lookUp(reading, word, 'type') !== undefined)) {
    const entity = path(parser, 'type');
    type = entity.kind === 'type' ? (hiddenTag(reading, word) ?? entity.type) : noType(parser, entity, index, at);
  } else {
    let home = scopes.current;
    while (next === 'declarator' && home.kind !== 'namespace' && home.parent !== undefined) home = home.parent;
    const own = home.tags?.get(word)?.entity;
    const owner = home instanceof ClassScope ? home.type : undefined;
    if (own === undefined)
      reading.unit.nameLog?.add(owner === undefined ? 'new tag' : 'declared', word.text, at, owner);
    parser.advance();
    type = own?.kind === 'type' ? own.type : scopes.bindTag(word, newTag(parser, home, keyword, word, at), home);
  }
  if (type.plain.sort === Sort.Unknown || (type.plain.sort === sortOf(keyword) && !(next === 'body' && type.isDefined)))
    return type;
  const note = { position: type.position, message: `it is '${type.name}' here` };
  const failure =
    type.plain.sort === sortOf(keyword)
      ? new Failure(at, problems.duplicateName(type.name ?? ''), note)
      : new Failure(at, invalid(at, `this is the name of another kind of type`).problem, note);
  return Object.assign(newTag(parser, scopes.current, keyword, word, at), { failure });
}

/** In `typedef struct s *s;` the typedef does not hide the tag from `struct s`. */
function hiddenTag({ scopes }: Reading, word: Word | undefined): CType | undefined {
  for (let scope: Scope | undefined = scopes.current; word !== undefined && scope !== undefined; scope = scope.parent) {
    if (!scope.names.has(word) && !scope.tags?.has(word)) continue;
    const tag = scope.names.has(word) ? scope.tags?.get(word)?.entity : undefined;
    return tag?.kind === 'type' ? tag.type : undefined;
  }
  return undefined;
}
