// The virtual functions to which a class gives new slots in its vtable, in the order of those slots.
//
// A class shares its vtable with one base, its primary base, and an override of that base's function takes the same
// slot. Under the Itanium ABI (2.5.2) every other virtual function gets a new one, in the order of the declarations.
// Microsoft's gives none to any override, and puts overloads together, the last one first.

import { NONE } from '../../../assembly/schema';
import { isBase, roleOf } from '../../core/roles';
import { hasMicrosoftRules } from '../../targets/abi';
import { specifiers } from '../c/parser/specifiers';
import { asFailure } from '../c/reporter';
import { isPolymorphic } from './indirect-types';
import { ancestorsOf } from './lookup';
import { signatureAt } from './parser/declarators';
import { isSameFunction, spellFunction } from './parser/overriding';
import { CppParser } from './parser/parser';
import type { Reading } from './reading';
import type { ClassScope, Method } from './scopes';

type Declared = [owner: ClassScope, method: Method];

const IMPLICIT_DESTRUCTOR: Method = {
  name: '~',
  start: NONE,
  opening: NONE,
  saysVirtual: false,
  isPure: false,
  position: 0,
};

/** Undefined for a class that has no virtual function. */
export function virtualFunctionsOf(reading: Reading, scope: ClassScope): string[] | undefined {
  if (!isPolymorphic(scope)) return undefined;
  const isMicrosoft = hasMicrosoftRules(reading.unit.target.abi);
  const ancestors = ancestorsOf(scope);
  const sharers = isMicrosoft ? ancestors : primaryBasesOf(reading, scope);
  const takesNewSlot = (method: Method): boolean => {
    const inherited = [...ancestors].flatMap((base) =>
      base.methods.flatMap((other): Declared[] =>
        matches(reading, [scope, method], [base, other]) ? [[base, other]] : [],
      ),
    );
    const virtualOwners = inherited.flatMap(([base, other]) => (other.saysVirtual ? [base] : []));
    if (virtualOwners.length === 0) return method.saysVirtual;
    const inheritsVirtual = (base: ClassScope): boolean =>
      virtualOwners.some((owner) => owner === base || ancestorsOf(base).has(owner));
    // A class has a destructor whether it declares one or not.
    if (method.name === '~') return ![...sharers].some(inheritsVirtual);
    const shared = inherited.filter(([base]) => sharers.has(base) && inheritsVirtual(base));
    return shared.every((other) => adjustsResult(reading, [scope, method], other));
  };
  const hasDestructor = scope.methods.some(({ name }) => name === '~');
  const methods = [...scope.methods, ...(hasDestructor ? [] : [IMPLICIT_DESTRUCTOR])].filter(takesNewSlot);
  return (isMicrosoft ? inMicrosoftOrder(scope, methods) : methods).map((method) =>
    spellFunction(reading, scope, method),
  );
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

/** A name takes its place from its first declaration, virtual or not. */
function inMicrosoftOrder({ methods: all }: ClassScope, methods: readonly Method[]): Method[] {
  const ranks = new Map<string, number>();
  for (const { name } of all) if (!ranks.has(name)) ranks.set(name, ranks.size);
  return methods.toReversed().sort((a, b) => (ranks.get(a.name) ?? 0) - (ranks.get(b.name) ?? 0));
}

function basesAtStart(reading: Reading, { type }: ClassScope, withVirtual: boolean): ClassScope[] {
  const { core, records } = reading.unit;
  return (type.row === NONE ? [] : core.fieldsOf(type.row)).flatMap((field) => {
    const role = roleOf(core, field);
    const counts = (withVirtual ? isBase(role) : role === 'base') && core.fieldOffsetBits(field) === 0;
    return (counts && reading.classOf(records.typeOf(field))) || [];
  });
}

/** Its primary base, that base's, and so on. */
function primaryBasesOf(reading: Reading, scope: ClassScope): Set<ClassScope> {
  const chain = new Set([scope]);
  for (const each of chain) for (const base of basesAtStart(reading, each, true)) chain.add(base);
  chain.delete(scope);
  return chain;
}

/** An override may return a derived class. If the base is not at that one's start, it cannot share the slot. */
function adjustsResult(reading: Reading, own: Declared, other: Declared): boolean {
  const [derived, base] = [resultClassOf(reading, own), resultClassOf(reading, other)];
  if (derived === undefined || base === undefined) return false;
  const atStart = new Set([derived]);
  for (const each of atStart) for (const part of basesAtStart(reading, each, false)) atStart.add(part);
  return !atStart.has(base);
}

/** The class that a function returns a pointer or a reference to. */
function resultClassOf(reading: Reading, [owner, { start, opening, position }]: Declared): ClassScope | undefined {
  return reading.nested(owner, 16, position, () => {
    const parser = new CppParser(reading, start);
    while (parser.accept('virtual') || parser.accept('inert'));
    const result = parser.attempt(() => signatureAt(reading, opening).result?.type ?? specifiers(parser, true).type);
    return 'plain' in result ? reading.classOf(result.plain.inner ?? result) : undefined;
  });
}
