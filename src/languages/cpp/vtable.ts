// The virtual functions to which a class gives new slots in its vtable, in the order of those slots.
//
// A class shares its vtable with one base, its primary base, and an override of that base's function takes the same
// slot. Under the Itanium ABI (2.5.2) every other virtual function gets a new one, in the order of the declarations.
// Microsoft's gives none to any override, and puts overloads together, the last one first.

import { Builtin, NONE } from '../../../assembly/schema';
import { isBase, roleOf } from '../../core/roles';
import { hasMicrosoftRules } from '../../targets/abi';
import { conventionNamed } from '../c/conventions';
import type { FunctionTypes } from '../c/mentions';
import { attributes } from '../c/parser/attributes';
import { declarator } from '../c/parser/declarators';
import { specifiers } from '../c/parser/specifiers';
import { asFailure, Failure } from '../c/reporter';
import { failedType, Sort } from '../c/types';
import { typesAmong } from './entities';
import { isPolymorphic } from './indirect-types';
import { ancestorsOf } from './lookup';
import { afterFunctionQualifiers, functionTypesOf, signatureAt } from './parser/declarators';
import { isSameFunction, spellFunction } from './parser/overriding';
import { CppParser } from './parser/parser';
import { afterAttributes } from './parser/skipping';
import type { Reading } from './reading';
import type { ClassScope, Method } from './scopes';

type Declared = [owner: ClassScope, method: Method];

const IMPLICIT_DESTRUCTOR: Method = {
  name: '~',
  start: NONE,
  order: 0,
  opening: NONE,
  saysVirtual: false,
  isPure: false,
  position: 0,
};

export interface VirtualFunction {
  name: string;
  /** Undefined for a destructor. */
  types: FunctionTypes | undefined;
}

/** Undefined for a class that has no virtual function. */
export function virtualFunctionsOf(reading: Reading, scope: ClassScope): VirtualFunction[] | undefined {
  if (!isPolymorphic(scope)) return undefined;
  const isMicrosoft = hasMicrosoftRules(reading.unit.target.abi);
  const ancestors = ancestorsOf(scope);
  const sharers = isMicrosoft ? ancestors : primaryBasesOf(reading, scope, true);
  /** The class whose vtable gets a new slot for the function, if any does. */
  const slotOwnerOf = (method: Method): ClassScope | undefined => {
    const inherited = [...ancestors].flatMap((base) =>
      base.methods.flatMap((other): Declared[] =>
        matches(reading, [scope, method], [base, other]) ? [[base, other]] : [],
      ),
    );
    const virtualOwners = inherited.flatMap(([base, other]) => (other.saysVirtual ? [base] : []));
    if (virtualOwners.length === 0) return method.saysVirtual ? scope : undefined;
    const inheritsVirtual = (base: ClassScope): boolean =>
      virtualOwners.some((owner) => owner === base || ancestorsOf(base).has(owner));
    // A class has a destructor whether it declares one or not.
    if (method.name === '~') return [...sharers].some(inheritsVirtual) ? undefined : scope;
    const shared = inherited.filter(([base]) => sharers.has(base) && inheritsVirtual(base));
    if (!shared.every((other) => adjustsResult(reading, [scope, method], other))) return undefined;
    return isMicrosoft ? shared[0][0] : scope;
  };
  const hasDestructor = scope.methods.some(({ name }) => name === '~');
  const slots = [...scope.methods, ...(hasDestructor ? [] : [IMPLICIT_DESTRUCTOR])].flatMap((method): Declared[] => {
    const owner = slotOwnerOf(method);
    return owner === undefined ? [] : [[owner, method]];
  });
  return (isMicrosoft ? inMicrosoftOrder(reading, scope, slots) : slots).map(([, method]) => ({
    name: spellFunction(reading, scope, method),
    types: typesOf(reading, [scope, method]),
  }));
}

function typesOf(
  reading: Reading,
  [owner, { name, start, opening, type, position }]: Declared,
): FunctionTypes | undefined {
  if (name === '~') return undefined;
  if (type !== undefined) return functionTypesOf(reading, type);
  return reading.nested(owner, 16, position, () => {
    const { parameters, isVariadic, result: trailing } = signatureAt(reading, opening);
    const parser = new CppParser(reading, start);
    do attributes(parser);
    while (parser.accept('virtual') || parser.accept('inert'));
    // A conversion has its result in its name.
    const leading = parser.is('operator') ? reading.unit.types.builtin(Builtin.Unit) : undefined;
    const result =
      trailing?.type ?? leading ?? parser.attempt(() => declarator(parser, specifiers(parser, true), 'abstract').type);
    return {
      result: result instanceof Failure ? failedType(result) : result,
      parameters: typesAmong(parameters),
      isVariadic,
      convention: conventionAround(reading, start, opening),
    };
  });
}

/** Among the tokens before a function's parameters, and the attributes after them. */
function conventionAround(reading: Reading, start: number, opening: number): string | undefined {
  const { tape } = reading;
  const end = afterAttributes(tape, afterFunctionQualifiers(reading, tape.afterGroup(opening)));
  for (let index = start; index < end; index = index === opening ? tape.afterGroup(opening) : index + 1) {
    const convention = index === opening - 1 ? undefined : conventionNamed(tape.text(index));
    if (convention !== undefined) return convention;
  }
  return undefined;
}

/** A function whose parameters we cannot read counts as a new one. */
function matches(reading: Reading, own: Declared, other: Declared): boolean {
  try {
    return isSameFunction(reading, own, other);
  } catch (error) {
    asFailure(error);
    return false;
  }
}

/** A name takes its place from its first declaration, virtual or not. The slots in the vtables of later bases come last. */
function inMicrosoftOrder(reading: Reading, scope: ClassScope, slots: readonly Declared[]): Declared[] {
  const ranks = new Map<string, number>();
  for (const { name, order } of scope.methods.toReversed()) ranks.set(name, order);
  // A static function, a template and a using-declaration count too.
  for (const [{ text }, { order }] of scope.names) if (order < (ranks.get(text) ?? 0)) ranks.set(text, order);
  const sharers = primaryBasesOf(reading, scope, false).add(scope);
  const rankOf = ([owner, { name }]: Declared): number =>
    (ranks.get(name) ?? 0) + (sharers.has(owner) ? 0 : reading.scopes.order);
  return slots.toReversed().sort((a, b) => rankOf(a) - rankOf(b));
}

/** Its primary base, that base's, and so on: the bases at its start, with any empty ones that are there too. */
function primaryBasesOf(reading: Reading, scope: ClassScope, withVirtual: boolean): Set<ClassScope> {
  const { core, records } = reading.unit;
  const chain = new Set([scope]);
  for (const { type } of chain) {
    for (const field of type.row === NONE ? [] : core.fieldsOf(type.row)) {
      const role = roleOf(core, field);
      const base = (withVirtual ? isBase(role) : role === 'base') && reading.classOf(records.typeOf(field));
      if (base && core.fieldOffsetBits(field) === 0) chain.add(base);
    }
  }
  chain.delete(scope);
  return chain;
}

/** An override may return a derived class. If the base is not at that one's start, it cannot share the slot. */
function adjustsResult(reading: Reading, own: Declared, other: Declared): boolean {
  const [derived, base] = [resultClassOf(reading, own), resultClassOf(reading, other)];
  if (derived === undefined || base === undefined || derived === base) return false;
  return !primaryBasesOf(reading, derived, false).has(base);
}

/** The class that a function returns a pointer or a reference to. */
function resultClassOf(reading: Reading, declared: Declared): ClassScope | undefined {
  const { sort, inner } = typesOf(reading, declared)?.result.plain ?? {};
  return sort === Sort.Pointer && inner !== undefined ? reading.classOf(inner) : undefined;
}
