// A target as its C++ compiler sees it, from what scripts/oracles/read-cpp.ts recorded in targets/cpp.json.

import { oncePer } from '../base/once-per';
import { type CppFacts, hasMicrosoftRules, type StandardLibrary, type Target } from './abi';
import { TARGET_ENTRIES } from './catalog';
import { splitFact } from './compiler-flags/facts';
import { targetData } from './data';
import { predefinedMacros } from './macros';

/**
 * A fact is a line. `NAME body` defines a macro and `-NAME` takes one of C's away. `?OPERATOR:NAME answer` is an answer to
 * a feature test, and a line that starts with a dot names the default standard, the library or one of CLASS_RULES.
 */
export interface CppData {
  groups: string[];
  /** The groups of each `TARGET:COMPILER` under `-std=gnu++17`, and of each `FAMILY FLAG`, which changes those. */
  sets: Record<string, string>;
}

/** In the order of ClassRule. */
export const CLASS_RULES = [
  /** Tail padding stays with a class that is trivial and has standard layout, and not with one that C++98 calls POD. */
  'podIsTrivial',
  /** An assignment or a destructor that is `= default` or `= delete` stops a class being plain data. */
  'defaultedEndsPod',
  /** So does such a constructor. */
  'constructorEndsPod',
  /** `packed` on a class reaches members that are not plain data. */
  'packsNonPod',
  'packsBases',
  'ignoresEmptyBaseAlignment',
  /** A bit-field that is wider than its type can be aligned as `__int128`. */
  'wideUnitsOf128',
] as const;

/** The names of drafts, and of the standard that the data has for them. */
const YEARS: Readonly<Record<string, string>> = {
  '03': '98',
  '0x': '11',
  '1y': '14',
  '1z': '17',
  '2a': '20',
  '2b': '23',
  '2c': '26',
};

export function familyOf({ compiler, abi }: Pick<Target, 'compiler' | 'abi'>): string {
  return compiler === 'clang' && hasMicrosoftRules(abi) ? 'clang-msvc' : compiler;
}

function applySet(name: string, facts: Map<string, string>): void {
  const { groups, sets } = targetData<CppData>('cpp');
  for (const group of sets[name]?.match(/\d+/g) ?? []) {
    for (const [fact, value] of groups[Number(group)].split('\n').map(splitFact)) {
      if (fact.startsWith('-')) facts.delete(fact.slice(1));
      else facts.set(fact, value);
    }
  }
}

/** Asking again gives the same object. */
export const cppTarget = oncePer((target: Target): Target => {
  if (target.cpp !== undefined) return target;
  const inC = predefinedMacros(target);
  const facts = new Map(inC);
  const given = target.flags?.cpp;
  applySet(`${TARGET_ENTRIES[target.entry].names[0]}:${target.compiler}`, facts);
  const standard = (given?.standard ?? facts.get('.standard')?.trim() ?? '').replace(/..$/, (end) => YEARS[end] ?? end);
  // A strict standard of C has no bearing here.
  facts.delete('__STRICT_ANSI__');
  for (const flag of [`-std=${standard}`, ...(given?.switches ?? [])]) applySet(`${familyOf(target)} ${flag}`, facts);

  const isMacro = (name: string): boolean => (facts.has('__STRICT_ANSI__') ? /^_|^[A-Z]/ : /^\w/).test(name);
  const macros = new Map([...facts].filter(([name]) => isMacro(name)));
  const cpp: CppFacts = {
    year: standard.endsWith('98') ? 1998 : 2000 + Number(standard.slice(-2)),
    library: given?.library ?? (facts.get('.library')?.trim() as StandardLibrary | undefined),
    classRules: CLASS_RULES.reduce((sum, rule, index) => sum | (Number(facts.has(`.${rule}`)) << index), 0),
    macros,
    addsMacro: (name) => !inC.has(name),
    answer: (operator, name) => facts.get(`?${operator}:${name}`)?.trim(),
  };
  return { ...target, cpp };
});
