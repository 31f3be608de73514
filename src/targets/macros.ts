// The macros that each target's compilers predefine, as scripts/oracles/read-macros.ts recorded them.

import { oncePer } from '../base/once-per';
import type { Target } from './abi';
import { TARGET_ENTRIES } from './catalog';
import { splitFact } from './compiler-flags/facts';
import { targetData } from './data';
import { withPrivateMacros } from './private-macros';

const groups = (): readonly string[] => targetData('macro-groups');
const sets = (): Readonly<Record<string, string>> => targetData('macro-sets');

const MINIMAL_ENUM = '__ARM_SIZEOF_MINIMAL_ENUM';

let allNames: ReadonlySet<string> | undefined;

/** Without any flag. Each is a line, as it would stand after `#define`. */
export function ownMacros({ entry, compiler }: Target): string {
  return sets()
    [`${TARGET_ENTRIES[entry].names[0]}:${compiler}`].split(' ')
    .map((group) => groups()[Number(group)])
    .join('\n');
}

/** What follows each name after `#define`, with those that `-undef` hides. */
export const predefinedMacros = oncePer((target: Target): ReadonlyMap<string, string> => {
  if (target.cpp !== undefined) return target.cpp.macros;
  const macros = new Map<string, string>();
  for (const [name, rest] of target.flags?.macros ?? ownMacros(target).split('\n').map(splitFact))
    if (name[0] !== '?') macros.set(name, rest);
  if (macros.has(MINIMAL_ENUM)) macros.set(MINIMAL_ENUM, target.abi.shortEnums ? ' 1' : ' 4');
  return macros;
});

/**
 * The body of one of the compiler's macros. For `msvc`, it may be one that only the built-in headers see. `-undef`
 * hides a macro but not what it tells of the compiler, and `-D` then stands for the compiler's own word.
 */
export function predefinedValue(target: Target, macro: string): string | undefined {
  const flags = target.flags?.preprocessor;
  const given = flags?.lacksPredefined ? flags.defines.findLast(([name]) => name === macro) : undefined;
  if (given !== undefined) return given[1] ?? undefined;
  const rest = predefinedMacros(target).get(target.compiler === 'msvc' ? withPrivateMacros(macro) : macro);
  return rest?.startsWith(' ') ? rest.slice(1) : undefined;
}

export function isPredefinedAnywhere(name: string): boolean {
  allNames ??= new Set(groups().flatMap((group) => group.match(/^\w+/gm) ?? []));
  return allNames.has(name);
}
