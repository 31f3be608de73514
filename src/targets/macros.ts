// The macros that each target's compilers predefine, as scripts/oracles/read-macros.ts recorded them.

import type { Target } from './abi';
import { TARGET_ENTRIES } from './catalog';
import { targetData } from './data';

const groups = (): readonly string[] => targetData('macro-groups');
const sets = (): Readonly<Record<string, string>> => targetData('macro-sets');

let allNames: ReadonlySet<string> | undefined;

/** Without any flag. Each is a line, as it would stand after `#define`. */
export function ownMacros({ entry, compiler }: Target): string {
  return sets()
    [`${TARGET_ENTRIES[entry].names[0]}:${compiler}`].split(' ')
    .map((group) => groups()[Number(group)])
    .join('\n');
}

export function isPredefinedAnywhere(name: string): boolean {
  allNames ??= new Set(groups().flatMap((group) => group.match(/^\w+/gm) ?? []));
  return allNames.has(name);
}
