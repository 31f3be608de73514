// Holds this code to what two commits released: 4de2d7a115566edc91caa6d6288c18974b73a696, and
// 78732a903863874970fde4e4822378b48ac010f2. The fixtures are those commits' own outputs, so no later code records them.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CALLS } from './fixtures/released/78732a9/calls';
import { LINUX, library } from './support/library';
import { existing, folderWith, ROOT, read, run } from './support/machine';
import { outcomeOf, RELEASED, resultOf, surfaceOf } from './support/released';
import { suite } from './support/suite';

const test = suite('compatibility');

const LATEST = join(RELEASED, '78732a9');
const FOLDERS = { '4de2d7a': RELEASED, '78732a9': LATEST };

const recorded = (folder, name) => JSON.parse(read(folder, name));

/** A later report may add keys, so only those of the released one are kept. */
function withKeysOf(released, value) {
  if (typeof value !== 'object' || value === null || typeof released !== 'object' || released === null) return value;
  if (Array.isArray(value)) return value.map((item, index) => withKeysOf(released[index], item));
  return Object.fromEntries(Object.keys(released).map((key) => [key, withKeysOf(released[key], value[key])]));
}

/** How many types agreed is a tally of the latest run against the compilers, so only its form is kept. */
function parseReport(text) {
  return JSON.parse(text, (key, value) => (key === 'agreed' ? Number.isInteger(value) : value));
}

function assertOnlyGainsKeys(value, released) {
  assert.deepEqual(withKeysOf(released, value), released);
}

function assertSameReport(text, released) {
  assertOnlyGainsKeys(parseReport(text), parseReport(released));
}

function assertOnlyGainsLines(text, released) {
  const wanted = released.split('\n');
  const found = text.split('\n').reduce((count, line) => (line === wanted[count] ? count + 1 : count), 0);
  assert.deepEqual(wanted.slice(found), [], `these are not in\n${text}`);
}

/** JSON may gain keys, and a diff of targets further differences. Decoded values and all other text stay as they are. */
function comparisonFor(command) {
  if (/ (?:--format )?(?:--)?json\b/.test(command) && !/^decode | -o /.test(command)) return assertSameReport;
  return /^diff \S+ -/.test(command) ? assertOnlyGainsLines : assert.equal;
}

for (const [release, folder] of Object.entries(FOLDERS)) {
  for (const [command, released] of Object.entries(recorded(folder, 'outputs.json'))) {
    test(`${command} does what it did in ${release}`, () => {
      const { status, stdout, files = {} } = outcomeOf(ROOT, command, join(folder, 'inputs'));
      assert.equal(status, released.status);
      comparisonFor(command)(stdout, released.stdout);
      assert.deepEqual(Object.keys(files), Object.keys(released.files ?? {}));
      for (const [name, contents] of Object.entries(files))
        (name.endsWith('.json') ? assertSameReport : assert.equal)(contents, released.files[name]);
    });
  }
}

for (const [name, released] of Object.entries(recorded(LATEST, 'results.json'))) {
  test(`the library's ${name} gives what it did`, () =>
    assertOnlyGainsKeys(resultOf(library, CALLS[name], join(LATEST, 'inputs')), released));
}

test('released annotated files pass check, and can be annotated for another target', () => {
  const cwd = join(RELEASED, 'inputs');
  const outputs = recorded(RELEASED, 'outputs.json');
  const annotating = Object.keys(outputs).flatMap((command) => {
    const [, input, target] = /^(?!faulty)(\S+) --target (\S+)$/.exec(command) ?? [];
    return input === undefined ? [] : [[input, target]];
  });
  assert.equal(annotating.length, 15);
  for (const [input, target] of annotating) {
    const annotated = outputs[`${input} --target ${target}`].stdout;
    const options = { fileName: join(cwd, input), includePaths: [cwd] };
    const stale = (other) =>
      library.check(annotated, { ...options, target: other }).findings.filter(({ code }) => code === 'stale-note');
    assert.deepEqual(stale(target), []);
    assert.notDeepEqual(stale('avr'), []);
    assert.equal(
      library.annotate(annotated, { ...options, target: LINUX }),
      outputs[`${input} --target ${LINUX}`].stdout,
    );
  }
  const listing = outputs[`listing.h --target ${LINUX} --all-types`].stdout;
  assert.equal(library.annotate(listing, { lang: 'c', target: LINUX, includePaths: [cwd], allTypes: true }), listing);
});

test('every released entry, export, method, command, flag, target and compiler is still there', () => {
  const present = surfaceOf(ROOT);
  const lost = (released = [], names = []) => released.filter((name) => !names.includes(name));
  for (const surface of Object.values(FOLDERS).map((folder) => recorded(folder, 'surface.json'))) {
    for (const kind of ['entries', 'exports', 'builderMethods'])
      assert.deepEqual(lost(surface[kind], present[kind]), []);
    for (const [command, flags] of Object.entries(surface.flags))
      assert.deepEqual([command, lost(flags, present.flags[command])], [command, []]);
    for (const [name, released] of Object.entries(surface.targets)) {
      const [[usual, ...others], compilers] = [released, present.targets[name]].map((list) => list.split(' '));
      assert.deepEqual([name, compilers[0], lost(others, compilers)], [name, usual, []]);
    }
  }
});

// A quick run does not build them.
const declarations = { ...existing(join(ROOT, 'dist/index.d.ts')), isHeavy: true };

test.needing([declarations], 'every released type keeps its members, and takes the options that it took', () => {
  const released = read(LATEST, 'index.d.ts');
  const types = Array.from(released.matchAll(/^export declare (interface|class|type) (\w+)/gm));
  const claims = types.flatMap(([, kind, name]) => [
    ...(kind === 'type' ? [] : [`Within<keyof Old.${name}, keyof New.${name}>`]),
    ...(kind === 'type' || name.endsWith('Options') ? [`Within<Old.${name}, New.${name}>`] : []),
  ]);
  const cwd = folderWith({
    'old.d.ts': released,
    'new.d.ts': read(declarations.path),
    'claims.ts': `import type * as Old from './old';
      import type * as New from './new';
      type Within<Part extends Whole, Whole> = Part;
      export type Claims = [\n${claims.join(',\n')}\n];`,
  });
  const flags = '--noEmit --strict --lib es2023 --module preserve'.split(' ');
  const { status, stdout } = run(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'claims.ts'], { cwd });
  assert.ok(claims.length > 60);
  assert.deepEqual([stdout, status], ['', 0]);
});

test.run();
