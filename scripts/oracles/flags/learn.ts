// Turns what a flag did to several compilers' facts into a rule that gives each of those results.

import { type Facts, isAbiFact, UNSAMPLED } from '../../../src/targets/compiler-flags/facts';
import { choosesProcessor, type Rule, type RuleTable } from '../../../src/targets/compiler-flags/rules';

export interface Sample {
  before: Facts;
  after: Facts;
}

/** What became of one fact in one sample. */
interface Case {
  facts: Facts;
  from: string | undefined;
  to: string | undefined;
}

type Test = readonly [name: string, value: string | undefined];
type Clause = { tests: [Test, holds: boolean][]; value: string | undefined };

/** The types that differ among the systems of one processor. */
const SIZED_TYPE = /^\.(?:long|longLong|double|longDouble|pointer)$/;

export function changedNames({ before, after }: Sample): string[] {
  const changed: string[] = [];
  for (const [name, value] of before) if (after.get(name) !== value) changed.push(name);
  for (const name of after.keys()) if (!before.has(name)) changed.push(name);
  return changed;
}

function isSettled(cases: readonly Case[]): boolean {
  return cases.every(({ from, to }) => from === to) || cases.every(({ to }) => to === cases[0].to);
}

/** How far the cases are from having one outcome. */
function disorder(cases: readonly Case[]): number {
  if (isSettled(cases)) return 0;
  const counts = cases.map(({ to }) => cases.filter((other) => other.to === to).length);
  return cases.length - Math.max(...counts, cases.filter(({ from, to }) => from === to).length);
}

/** A decision tree, as the clauses of its leaves. It tests the keys, best first, and any other fact only if they do not tell. */
function clausesFor(cases: readonly Case[], keys: readonly string[]): Clause[] {
  if (cases.every(({ from, to }) => from === to)) return [];
  if (isSettled(cases)) return [{ tests: [], value: cases[0].to }];
  const splitsBy = (names: readonly string[]) =>
    names
      .flatMap((name) =>
        [...new Set([undefined, ...cases.map(({ facts }) => facts.get(name))])].map((value): Test => [name, value]),
      )
      .map((test) => ({
        test,
        sides: [true, false].map((holds) => cases.filter(({ facts }) => (facts.get(test[0]) === test[1]) === holds)),
      }))
      .filter(({ sides }) => sides.every(({ length }) => length > 0));
  let splits = splitsBy(keys);
  if (splits.length === 0) splits = splitsBy([...new Set(cases.flatMap(({ facts }) => [...facts.keys()]))].sort());
  // The same facts led to several outcomes, so the first stands for them all.
  if (splits.length === 0) return clausesFor(cases.slice(0, 1), keys);
  const costs = splits.map(({ sides }) => disorder(sides[0]) + disorder(sides[1]));
  const { test, sides } = splits[costs.indexOf(Math.min(...costs))];
  return sides.flatMap((side, index) =>
    clausesFor(side, keys).map(({ tests, value }): Clause => ({ tests: [[test, index === 0], ...tests], value })),
  );
}

export function tableOf(
  samplesByFlag: ReadonlyMap<string, readonly Sample[]>,
  inert: readonly string[],
  keys: readonly string[],
): RuleTable {
  const indices = new Map<string, number>();
  const indexOf = ([name, value]: Test): string => {
    const line = value === undefined ? `-${name}` : name + value;
    if (!indices.has(line)) indices.set(line, indices.size);
    return (indices.get(line) ?? 0).toString(36);
  };
  const ofProcessor = new Set(
    [...samplesByFlag]
      .flatMap(([flag, samples]) => (choosesProcessor(flag) ? samples.flatMap(changedNames) : []))
      .filter((name) => !isAbiFact(name)),
  );
  // No sample changes this, since a RISC-V processor is taken only with an ABI of its own width.
  if (ofProcessor.has('__riscv_mul')) ofProcessor.add('__riscv_xlen');

  const ruleOf = (flag: string, samples: readonly Sample[]): Rule => {
    const cleared = choosesProcessor(flag) ? ofProcessor : new Set<string>();
    const changes = new Map<string, string[]>();
    for (const name of [...new Set([...cleared, ...samples.flatMap(changedNames)])].sort()) {
      const from = (facts: Facts): string | undefined => (cleared.has(name) ? undefined : facts.get(name));
      const cases = samples.map(({ before, after }) => ({ facts: before, from: from(before), to: after.get(name) }));
      // What a processor defines does not hang on the one before it.
      const own = cleared.has(name) || name.startsWith('?') ? [] : [name];
      const clauses = clausesFor(cases, [...own, ...keys]).map((clause) => ({ ...clause, name }));
      if (SIZED_TYPE.test(name)) {
        const seen = new Set(cases.flatMap(({ from, to }) => [from, to]));
        clauses.push({ tests: Array.from(seen, (value) => [[name, value], false]), name: UNSAMPLED, value: ' 1' });
      }
      for (const { tests, value, name } of clauses) {
        const when = tests.map(([test, holds]) => (holds ? '' : '!') + indexOf(test)).join(' ');
        changes.set(when, [...(changes.get(when) ?? []), indexOf([name, value])]);
      }
    }
    return Array.from(changes, ([when, list]) => `${when}:${list.join(' ')}`);
  };

  const rules = Object.fromEntries(
    [...samplesByFlag.keys()].sort().map((flag) => [flag, ruleOf(flag, samplesByFlag.get(flag) ?? [])]),
  );
  return {
    lines: [...indices.keys()],
    rules,
    inert: [...inert].sort().join(' '),
    ofProcessor: [...ofProcessor].sort().join(' '),
  };
}
