// Reads the arguments of a template, and binds them to its parameters.

import { Builtin, NONE, OpCode } from '../../../../assembly/schema';
import { convert } from '../../c/parser/conversions';
import { declarator } from '../../c/parser/declarators';
import { constantExpression } from '../../c/parser/expressions';
import { qualifiedTypeName, specifiers } from '../../c/parser/specifiers';
import { asFailure, Failure } from '../../c/reporter';
import { failedType, Sort } from '../../c/types';
import {
  type Argument,
  type Constant,
  type Template,
  type Templated,
  type TemplateParameter,
  typeEntity,
} from '../entities';
import { CONST_VOLATILE } from '../indirect-types';
import { MAX_ARGUMENTS } from '../limits';
import { path, templateOf } from '../parser/names';
import { CppParser } from '../parser/parser';
import { itemEnd } from '../parser/skipping';
import { cppProblems, invalid, unsupported } from '../problems';
import type { Reading } from '../reading';
import type { Scope } from '../scopes';
import { ellipsisIn, expansions, seesPacks } from './packs';

export function failedArgument({ unit }: Reading, kind: TemplateParameter['kind'], failure: Failure): Argument {
  if (kind !== 'constant') return failedType(failure);
  return { kind, type: unit.types.builtin(Builtin.Int), operand: 0, failure, isPredeclared: false };
}

/** arguments = '<' list(argument '...'?)? '>'. One that cannot be read fails alone. */
export function writtenArguments(parser: CppParser, { declaration: { parameters } }: Template): Argument[] {
  const { reading, tape, unit } = parser;
  const all: Argument[] = [];
  const kindAt = (index: number): TemplateParameter['kind'] => (parameters[index] ?? parameters.at(-1))?.kind ?? 'type';
  let index = parser.index + 1;
  parser.enter();
  while (tape.kind(index) !== '>') {
    const start = index;
    const end = seesPacks(reading) ? itemEnd(reading, start, '>') : NONE;
    if (end !== NONE && ellipsisIn(reading, start, end) < end) {
      all.push(...expansions(reading, start, end, () => argumentAt(parser.fork(start), kindAt(all.length))));
      index = end;
    } else {
      const inner = parser.fork(start);
      all.push(argumentAt(inner, kindAt(all.length)));
      index = inner.index;
    }
    if (all.length > MAX_ARGUMENTS)
      throw new Failure(tape.position(start), cppProblems.overLimit(`${MAX_ARGUMENTS} arguments`));
    if (tape.kind(index) === ',') index++;
    else if (tape.kind(index) !== '>') parser.unexpectedAt(index, "',' or '>'");
  }
  parser.leave();
  const { doubt } = unit;
  parser.seek(index + 1);
  unit.doubt = doubt;
  return all;
}

/** It leaves the parser at the argument's end. */
export function argumentAt(parser: CppParser, kind: TemplateParameter['kind']): Argument {
  const { reading, index } = parser;
  parser.angleGroups = 0;
  const argument = parser.attempt((): Argument => {
    const read =
      kind === 'type' ? typeArgument(parser) : kind === 'constant' ? valueArgument(parser) : templateArgument(parser);
    if (!/^(?:,|>>?|\.\.\.)$/.test(parser.token.kind)) parser.unexpected("',' or '>'");
    return read;
  });
  if (!(argument instanceof Failure)) return argument;
  parser.seek(itemEnd(reading, index, '>'));
  return failedArgument(reading, kind, argument);
}

/** What a typedef has aligned does not reach a template. */
function typeArgument(parser: CppParser): Argument {
  const { type, qualifiers } = qualifiedTypeName(parser);
  const { plain } = type;
  parser.unit.noteDoubt(type === plain ? undefined : type.ownDoubt);
  const isOwnFailure = type.failure !== undefined && plain.failure === undefined && !plain.isRecord;
  return typeEntity(
    isOwnFailure ? failedType(type.failure ?? unsupported(type.position, 'this type')) : plain,
    qualifiers & CONST_VOLATILE,
  );
}

function valueArgument(parser: CppParser): Argument {
  const { operand, type } = constantExpression(parser);
  return { kind: 'constant', type, operand, failure: undefined, isPredeclared: false };
}

function templateArgument(parser: CppParser): Argument {
  const { position } = parser.token;
  const entity = path(parser, 'type');
  const template = templateOf(parser, entity);
  if (template !== undefined) return template;
  throw entity.kind === 'unknown' ? entity.failure : invalid(position, 'this is not a template');
}

export function parameterScope({ scopes }: Reading, { scope, horizon }: Templated): Scope {
  return Object.assign(scopes.asOf(scope, horizon), { isDependent: true });
}

export function bindParameter(
  { scopes }: Reading,
  scope: Scope,
  { word, isPack }: TemplateParameter,
  items: readonly Argument[],
): void {
  if (word === undefined) return;
  scopes.bind(word, isPack ? { kind: 'pack', items } : items[0], scope);
  if (!isPack) return;
  scope.packs ??= new Map();
  scope.packs.set(word, { kind: 'pack', items });
}

/** A scope in which a declaration's parameters are these arguments, as far as they go. */
export function scopeWith(reading: Reading, owner: Templated, all: readonly Argument[]): Scope {
  const scope = parameterScope(reading, owner);
  for (const [index, parameter] of owner.parameters.entries())
    if (index < all.length || parameter.isPack)
      bindParameter(reading, scope, parameter, all.slice(index, parameter.isPack ? undefined : index + 1));
  return scope;
}

/** With the defaults, and with each value in the type of its parameter. */
export function fullArguments(
  reading: Reading,
  template: Template,
  written: readonly Argument[],
  position: number,
): Argument[] {
  const { declaration, defaults } = template;
  const { parameters } = declaration;
  const all: Argument[] = [];
  const hasExpansion = written.some(({ isExpansion }) => isExpansion);
  const fixedCount = parameters.length - Number(parameters.at(-1)?.isPack === true);
  if (written.length > parameters.length && fixedCount === parameters.length && !hasExpansion)
    throw invalid(position, `'${template.name}' has too many arguments`);
  for (let index = 0; index < Math.max(written.length, hasExpansion ? 0 : fixedCount); index++) {
    const parameter = parameters[index] ?? parameters[parameters.length - 1];
    const fallback = defaults.get(index);
    let argument = written.at(index);
    if (argument === undefined && fallback !== undefined) {
      const scope = scopeWith(reading, fallback.owner, all);
      argument = reading.nested(scope, 16, position, () =>
        argumentAt(new CppParser(reading, fallback.start), parameter.kind),
      );
    }
    if (argument === undefined) throw invalid(position, `'${template.name}' has too few arguments`);
    const needsType = argument.kind === 'constant' && argument.failure === undefined && parameter !== undefined;
    all.push(
      argument.kind === 'constant' && needsType
        ? asParameter(reading, scopeWith(reading, declaration, all), parameter, argument)
        : argument,
    );
  }
  return all;
}

/** Converts a value to the type of its parameter. */
export function asParameter(reading: Reading, scope: Scope, { start }: TemplateParameter, value: Constant): Argument {
  const { unit, tape } = reading;
  const position = tape.position(start);
  try {
    return reading.nested(scope, 4, position, (): Argument => {
      const parser = new CppParser(reading, start);
      const shared = specifiers(parser);
      const { type } = declarator(parser, shared, 'parameter');
      if (shared.isInferred) return { ...value, hasOwnType: true };
      if (type.plain.sort !== Sort.Integer && type.plain.sort !== Sort.Enum)
        throw type.cause ?? unsupported(position, 'a parameter that is not an integer');
      const firstOp = unit.core.opCount;
      unit.core.addOp(OpCode.Constant, value.operand, position);
      convert(unit, value.type, type, 'cast', position);
      return { ...value, type, operand: unit.evaluateFrom(firstOp, position), hasOwnType: false };
    });
  } catch (error) {
    const failure = asFailure(error);
    return failedArgument(reading, 'constant', new Failure(failure.position, failure.problem));
  }
}
