// Tells whether the types that were asked for by name are sound, so that errors in the others need not count.

import { spellingsOf } from '../../core/declarations';
import type { Unit } from './unit';

export function areAskedTypesSound(unit: Unit, asked: readonly string[], isStrict: boolean): boolean {
  const { strayMacro } = unit.reporter;
  const unmatched = new Set(asked);
  for (const type of unit.defined) {
    if (!unit.isWanted(type)) continue;
    if (type.cause !== undefined || (isStrict && type.doubt !== undefined)) return false;
    if (strayMacro?.isReported && strayMacro.position < type.position) return false;
    for (const name of [...spellingsOf(type.name ?? ''), ...(unit.found.get(type) ?? [])]) unmatched.delete(name);
  }
  return !hasRedefinition(unit) && ![...unmatched].some((name) => mayBeLost(unit, name));
}

/** An asked type may hold the first definition, where the second was meant. */
function hasRedefinition({ defined }: Unit): boolean {
  const failed = new Set(
    defined.flatMap(({ cause, name }) => (cause?.problem.code === 'duplicate-name' && name) || []),
  );
  return failed.size > 0 && defined.some(({ cause, name = '' }) => cause === undefined && failed.has(name));
}

/** A name that the input has, and that means nothing, may be in a declaration that an error made us skip. */
function mayBeLost({ words }: Unit, name: string): boolean {
  const last = /[\w$]+(?=\s*(?:<|$))/.exec(name)?.[0];
  return words.met.some((word) => word.binding === undefined && word.tag === undefined && word.text === last);
}
