// The shape of targets/flags.json and targets/processors.json, and how a flag's rule changes the facts.

import { type Facts, splitFact } from './facts';

/**
 * Each clause is `TESTS:CHANGES`, both as indices of `lines` in base 36 with spaces between. As a test, a line
 * `NAME value` holds if the fact has that value, and `-NAME` if there is none; `!` before the index turns it round.
 * As a change, the first sets the fact and the second removes it.
 */
export type Rule = readonly string[];

/** What one compiler's flags do, for one kind of processor or for all. */
export interface RuleTable {
  lines: readonly string[];
  rules: Readonly<Record<string, Rule>>;
  /** The flags that change nothing, with spaces between. One that ends in `=` takes any value. */
  inert: string;
  /** The macros that go when a processor is chosen, before its own are set. */
  ofProcessor: string;
}

export type RuleTables = Readonly<Partial<Record<'gcc' | 'clang', RuleTable>>>;

/** The flags that choose a processor as a whole. */
export function choosesProcessor(flag: string): boolean {
  return /^-m(?:arch=|cpu=|mcu=|ips(?!16|3d)\d)/.test(flag);
}

export function hasRule({ rules }: RuleTable, flag: string): boolean {
  return Object.hasOwn(rules, flag);
}

export function isInert({ inert }: RuleTable, flag: string): boolean {
  const has = (word: string): boolean => ` ${inert} `.includes(` ${word} `);
  return has(flag) || has(flag.replace(/=.*/s, '='));
}

/** The facts that the flag would set or, with undefined, remove. */
export function changesOf(table: RuleTable, flag: string, facts: Facts): Map<string, string | undefined> {
  const factAt = (index: string): [string, string | undefined] => {
    const line = table.lines[Number.parseInt(index, 36)];
    return line.startsWith('-') ? [line.slice(1), undefined] : splitFact(line);
  };
  const holds = (test: string): boolean => {
    const [name, value] = factAt(test.replace('!', ''));
    return (facts.get(name) === value) !== test.startsWith('!');
  };
  const changes = new Map<string, string | undefined>();
  if (choosesProcessor(flag)) for (const name of wordsOf(table.ofProcessor)) changes.set(name, undefined);
  for (const [tests, list] of table.rules[flag].map((clause) => clause.split(':').map(wordsOf)))
    if (tests.every(holds)) for (const index of list) changes.set(...factAt(index));
  return changes;
}

function wordsOf(text: string): string[] {
  return text === '' ? [] : text.split(' ');
}
