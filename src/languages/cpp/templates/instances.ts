// Makes the instances of templates. That of a class has only a name until something needs its layout or its members.

import { specifiers } from '../../c/parser/specifiers';
import { asFailure, Failure } from '../../c/reporter';
import {
  type Argument,
  type Entity,
  qualifiersOf,
  type Template,
  type Templated,
  typeEntity,
  unknown,
} from '../entities';
import { MAX_INSTANCES } from '../limits';
import { headOf, type Outline } from '../parser/outline';
import { CppParser } from '../parser/parser';
import { simpleDeclaration } from '../parser/simple-declarations';
import { afterDeclaration } from '../parser/skipping';
import { newClass, tagNamed } from '../parser/tags';
import { alias } from '../parser/using';
import { cppProblems, SubstitutionFailure } from '../problems';
import type { Reading } from '../reading';
import { type ClassScope, type Scope, shortened } from '../scopes';
import { fullArguments, scopeWith } from './arguments';
import { chooseDefinition } from './deduction';
import { identityOf, spellArguments } from './identity';

export function instanceOf(
  reading: Reading,
  template: Template,
  written: readonly Argument[],
  position: number,
): Entity {
  try {
    const all = fullArguments(reading, template, written, position);
    // What a compiler would refuse as an argument, it refuses as a whole.
    for (const argument of all) {
      const { unknown: failure } = identityOf(reading, argument);
      if (failure instanceof SubstitutionFailure) throw failure;
    }
    const key = all.map((argument) => `${identityOf(reading, argument).id}${argument.isExpansion ? '...' : ''}`).join();
    let entity = template.instances.get(key);
    if (entity === undefined) {
      if (++reading.instanceCount > MAX_INSTANCES)
        throw new Failure(position, cppProblems.overLimit(`${MAX_INSTANCES} instances`));
      entity =
        template.makes === 'class'
          ? classInstance(reading, template, all, written.length)
          : substituted(reading, template, all, position);
      template.instances.set(key, entity);
    }
    return entity;
  } catch (error) {
    return unknown(asFailure(error));
  }
}

/** The library's templates are named without the defaults that were left out, since those are long and no news. */
function classInstance(reading: Reading, template: Template, all: readonly Argument[], writtenCount: number): Entity {
  const { declaration, keyword, word, position } = template;
  const isLibrary = reading.unit.sources.fileAt(position).isBuiltIn;
  const name = shortened(`${template.name}<${spellArguments(reading, isLibrary ? all.slice(0, writtenCount) : all)}>`);
  const scope = newClass(reading, declaration.scope, keyword, word, name, position);
  scope.instance = { template, arguments: all };
  scope.pending = () => {
    const { type } = scope;
    const { pending } = scope;
    scope.pending = undefined;
    try {
      const { hasPlaceholder, unknown: failure } = identityOf(reading, type);
      if (hasPlaceholder && failure !== undefined) throw new Failure(failure.position, failure.problem);
      if (template.failure !== undefined) throw template.failure;
      const chosen = chooseDefinition(reading, template, all);
      // Its template may yet be defined.
      if (chosen === undefined) scope.pending = pending;
      else define(reading, scope, chosen.declaration, chosen.scope);
    } catch (error) {
      type.failure ??= asFailure(error);
    }
  };
  return scope.type;
}

/** Reads a class's definition from the tape, inside `parent`. */
function define(
  reading: Reading,
  scope: ClassScope,
  { start, end }: Pick<Templated, 'start' | 'end'>,
  parent: Scope,
): void {
  const { unit, tape } = reading;
  const { doubt } = unit;
  const { length } = unit.defined;
  const unnamedCount = unit.unnamed.length;
  Object.assign(scope, { parent, isDependent: true, pending: undefined });
  unit.doubt = undefined;
  try {
    reading.nested(parent, end - start, tape.position(start), () => {
      const parser = new CppParser(reading, start);
      parser.defining = scope;
      specifiers(parser, true);
      parser.expect(';');
    });
  } catch (error) {
    scope.type.failure ??= asFailure(error);
    scope.gap ??= scope.type.failure;
  }
  for (const type of unit.defined.slice(length)) reading.incidental.add(type);
  unit.unnamed.length = unnamedCount;
  unit.doubt = doubt;
}

/** An alias or a variable is declared anew, in the scope of its parameters. */
function substituted(reading: Reading, template: Template, all: readonly Argument[], position: number): Entity {
  const { unit } = reading;
  const { declaration, makes, word } = template;
  if (template.failure !== undefined) throw template.failure;
  // `void_t` has no use for its arguments, but one that fails must still fail it.
  for (const argument of all) {
    const { unknown: failure, hasPlaceholder } = identityOf(reading, argument);
    const isWhole = argument.kind !== 'type' || argument.type.plain.failure === failure;
    if (
      failure !== undefined &&
      isWhole &&
      !hasPlaceholder &&
      !(argument.kind === 'type' && reading.libraryClasses.has(argument.type))
    )
      throw failure;
  }
  const scope = scopeWith(reading, declaration, all);
  const { length } = unit.defined;
  try {
    reading.nested(scope, declaration.end - declaration.start, position, () => {
      if (makes === 'alias') alias(new CppParser(reading, declaration.start + 1));
      else simpleDeclaration(new CppParser(reading, declaration.start));
    });
  } finally {
    for (const type of unit.defined.slice(length)) reading.incidental.add(type);
  }
  const entity = scope.names.get(word)?.entity ?? template;
  if (entity.kind !== 'type') return entity;
  entity.type.label = shortened(`${template.name}<${spellArguments(reading, all)}>`);
  return typeEntity(entity.type, qualifiersOf(entity));
}

/** A class that is a member of an instance is itself read only when it is needed. False if this declares anything more. */
export function deferMemberClass(parser: CppParser, owner: ClassScope, { opening }: Outline): boolean {
  const { reading, tape, index: start } = parser;
  const head = headOf(reading, opening);
  const end = afterDeclaration(reading, start);
  const isAlone = tape.kind(end - 1) === ';' && (head.next === 'semicolon' || tape.kind(end - 2) === '}');
  if (tape.kind(opening) === 'enum' || head.afterName !== head.path + 1 || !isAlone) return false;
  parser.seek(head.path);
  const scope = reading.classOf(
    tagNamed(parser, tape.kind(opening), { ...head, next: 'semicolon' }, tape.position(opening)),
  );
  parser.seek(end);
  if (scope?.state !== 'declared') return true;
  scope.pending = () => {
    const outside = scope.word && owner.instance?.template.members.get(scope.word);
    if (outside instanceof Failure) scope.type.failure = outside;
    else if (head.next === 'body') define(reading, scope, { start, end }, owner);
    else if (
      outside !== undefined &&
      owner.instance !== undefined &&
      owner.instance.template.specialisations.length === 0
    )
      define(reading, scope, outside, scopeWith(reading, { ...outside, scope: owner }, owner.instance.arguments));
  };
  return true;
}
