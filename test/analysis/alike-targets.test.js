// Work that is done once for a group of targets gives what it gives for each of them alone.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { LayoutError } from '../../src';
import { withInput } from '../../src/languages/inputs';
import { writeFormat } from '../../src/output/formats';
import { resolveTarget } from '../../src/targets/resolve';
import { LINUX, library, property } from '../support/library';
import { cli, folderWith } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('alike targets');

const TARGETS = library
  .describeTargets()
  .flatMap(({ name, compilers }) => compilers.map((compiler) => resolveTarget({ target: name, compiler })));
/** Few declarations, so that most inputs leave some of the ABI unused. */
const anySource = fc
  .record({ seed: fc.nat(), count: fc.integer({ min: 1, max: 5 }), odd: fc.constantFrom(0, 0.3, 0.9) })
  .map((options) => library.generate(options));

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    return undefined;
  }
}

/** Checks every target that an earlier one claims, and returns the count of groups. */
function groupCount(source, targets) {
  return withInput(source, {}, (input) => {
    const groups = [];
    for (const target of targets) {
      const program = attempt(() => input.layOut(target));
      let text = '';
      if (program) writeFormat(program, 'annotated', (chunk) => (text += Buffer.from(chunk)));
      const group = groups.find(({ isAlike }) => isAlike(target));
      if (group) assert.equal(text, group.text, target.name);
      else if (program) groups.push({ text, isAlike: program.alikeTargets() });
    }
    return groups.length;
  });
}

test('every target that a program claims gives the same numbers', () => {
  property([anySource], (source) => groupCount(source, TARGETS) < TARGETS.length / 4, 120);
});

test('also where one fact of an ABI is taken from another, which real targets seldom show', () => {
  const abis = [...new Map(TARGETS.map(({ abi }) => [JSON.stringify(abi), abi])).values()];
  const valuesOf = (pick) => [...new Map(abis.map((abi) => [JSON.stringify(pick(abi)), pick(abi)])).values()];
  const facts = [...new Set(abis.flatMap(Object.keys))].filter((key) => key !== 'scalars');
  const changes = facts.flatMap((key) => valuesOf((abi) => abi[key]).map((value) => () => ({ [key]: value })));
  for (const key of Object.keys(abis[0].scalars))
    for (const value of valuesOf(({ scalars }) => scalars[key]))
      changes.push(({ scalars }) => ({ scalars: { ...scalars, [key]: value } }));
  property(
    [anySource, fc.constantFrom(...abis), fc.constantFrom(0, 0, 2, 16)],
    (source, abi, pack) => {
      const targets = [abi, ...changes.map((change) => ({ ...abi, ...change(abi) }))];
      groupCount(
        source,
        targets.map((each) => ({ ...TARGETS[0], pack, abi: each })),
      );
    },
    400,
  );
});

test("GCC's -fpack-struct is not taken for a target without it", () => {
  const [plain, packed] = [[], ['-fpack-struct']].map((flags) => resolveTarget({ target: LINUX, flags }));
  const isAlike = withInput('S = struct { a u8, b int }', {}, (input) => input.layOut(plain).alikeTargets());
  assert.deepEqual([isAlike(plain), isAlike(packed)], [true, false]);
});

test('two targets share a group of all targets if and only if they agree when compared alone', () => {
  const anyName = fc.constantFrom(...library.targets);
  const anyPairs = fc.array(fc.uniqueArray(anyName, { minLength: 2, maxLength: 2 }), { minLength: 15, maxLength: 15 });
  property(
    [fc.nat(), anyPairs],
    (seed, pairs) => {
      const source = library.generate({ seed, count: 8, odd: 0.2, target: 'avr' });
      const all = library.diff(source, { allTargets: true });
      for (const target of pairs) {
        if (all.refusals.some(({ targets }) => target.some((name) => targets.includes(name)))) continue;
        const isParted = ({ groups }) => !groups.some(({ targets }) => target.every((name) => targets.includes(name)));
        const names = (types) => types.map(({ name }) => name);
        assert.deepEqual(names(all.types.filter(isParted)), names(library.diff(source, { target }).types));
      }
    },
    20,
  );
});

test('the lists in a result are its own', () => {
  const { types } = library.diff('A = struct { a long }\nB = A', { allTargets: true });
  assert.deepEqual(types[0].groups, types[1].groups);
  for (const key of ['targets', 'field']) assert.notEqual(types[0].groups[1][key], types[1].groups[1][key]);
});

test('show, check and diff of versions say for each of all targets what they say for it alone', () => {
  const old =
    'A = struct { a char, b long, c i128, d [0x9000]u8 }\nE = enum { 1 }\nF = struct { e E, n u8:3, z []int }';
  const source = library.annotate(old.replace('char', 'short'), { target: LINUX });
  const folder = folderWith({ 'old.layout': old, 'new.layout': source });
  const [oldPath, fileName] = ['old.layout', 'new.layout'].map((name) => join(folder, name));
  const all = (...args) => JSON.parse(cli([...args, '--all-targets', '--json']).stdout);
  const each = (call) => library.targets.map((target) => JSON.parse(JSON.stringify(call({ target, fileName }))));
  assert.deepEqual(
    all('show', fileName, '--reorder').reports,
    each((options) => library.show(source, { ...options, reorder: true })),
  );
  assert.deepEqual(
    all('diff', oldPath, fileName).reports,
    each((options) => library.diff(old, source, options)),
  );
  assert.deepEqual(
    all('check', fileName, '--start-align', '4').files.map(({ file, fixed, ...report }) => ({ version: 1, ...report })),
    each((options) => library.check(source, { ...options, startAlign: 4 })),
  );
});

test.run();
