// Which virtual functions override which. Microsoft's rules ask that of a class with virtual bases, and the
// order of a vtable hangs on it.

import { NONE } from '../../../../assembly/schema';
import type { Identity } from '../identities';
import { ancestorsOf } from '../lookup';
import { unsupported } from '../problems';
import type { Reading } from '../reading';
import type { ClassScope, Method } from '../scopes';
import { identityOf } from '../templates/identity';
import { signatureAt } from './declarators';

export interface Overriding {
  /** Whether a virtual function of the class overrides none. */
  addsVirtual: boolean;
  /** Whether the class has a body for a function that this virtual base, or a non-virtual part of it, brought in. */
  overrides(base: ClassScope): boolean;
}

interface Prototype {
  parameters: Identity[];
  isVariadic: boolean;
  qualifiers: string;
}

const prototypes = new WeakMap<Method, Prototype>();

function prototypeOf(reading: Reading, owner: ClassScope, method: Method): Prototype {
  const { name, opening, position } = method;
  if (opening === NONE)
    throw unsupported(position, `telling whether '${name}', whose type is a typedef's, overrides a function`);
  let prototype = prototypes.get(method);
  if (prototype === undefined) {
    const { parameters, isVariadic, qualifiers } = reading.nested(owner, 16, position, () =>
      signatureAt(reading, opening),
    );
    prototype = {
      parameters: parameters.map((each) => identityOf(reading, each)),
      isVariadic,
      qualifiers,
    };
    prototypes.set(method, prototype);
  }
  return prototype;
}

/** As in `draw(Canvas &, int) const`: without typedefs, the names of parameters, or the result. */
export function spellFunction(reading: Reading, owner: ClassScope, method: Method): string {
  if (method.name === '~') return 'destructor';
  if (method.opening === NONE) return method.name;
  const { parameters, isVariadic, qualifiers } = prototypeOf(reading, owner, method);
  const list = [...parameters.map(({ left, right }) => (left + right).trimEnd()), ...(isVariadic ? ['...'] : [])];
  return `${method.name}(${list.join(', ')}) ${qualifiers}`.trimEnd();
}

/** An unknown type is taken to be the same where it is spelt the same, and to be a reason to refuse where it is not. */
export function isSameFunction(
  reading: Reading,
  [owner, method]: [ClassScope, Method],
  [base, other]: [ClassScope, Method],
): boolean {
  if (method.name !== other.name || method.name === '~') return method.name === other.name;
  const [own, inherited] = [prototypeOf(reading, owner, method), prototypeOf(reading, base, other)];
  if (own.isVariadic !== inherited.isVariadic || own.qualifiers !== inherited.qualifiers) return false;
  if (own.parameters.length !== inherited.parameters.length) return false;
  const pairs = own.parameters
    .map((each, index) => [each, inherited.parameters[index]])
    .filter(([a, b]) => a.id !== b.id);
  const unknowns = pairs.map(([a, b]) => a.unknown ?? b.unknown);
  if (unknowns[0] !== undefined && !unknowns.includes(undefined)) throw unknowns[0];
  return pairs.length === 0;
}

/** The ancestors that have the function as a virtual one, and no base of which has. */
function rootsOf(reading: Reading, owner: ClassScope, method: Method): ClassScope[] {
  const declarers = [...ancestorsOf(owner)].filter((base) =>
    base.methods.some((other) => other.saysVirtual && isSameFunction(reading, [owner, method], [base, other])),
  );
  return declarers.filter((declarer) => !declarers.some((other) => ancestorsOf(declarer).has(other)));
}

export function overridingIn(reading: Reading, scope: ClassScope): Overriding {
  const overridden = new Set<ClassScope>();
  let addsVirtual = false;
  for (const method of scope.methods) {
    const roots = rootsOf(reading, scope, method);
    addsVirtual ||= method.saysVirtual && roots.length === 0;
    if (method.name !== '~' && !method.isPure) for (const root of roots) overridden.add(root);
  }
  const overrides = (base: ClassScope): boolean => {
    const parts = new Set([base]);
    for (const part of parts) for (const each of part.bases) if (!each.isVirtual) parts.add(each.scope);
    return [...parts].some((part) => overridden.has(part));
  };
  return { addsVirtual, overrides };
}
