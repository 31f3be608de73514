// Holds this code to what commit 4de2d7a115566edc91caa6d6288c18974b73a696 released. The fixtures are that commit's
// own outputs, so they are never recorded again.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { LINUX, library } from './support/library';
import { cli, ROOT, read } from './support/machine';
import { ANNOTATED, COMMANDS } from './support/released';
import { suite } from './support/suite';

const test = suite('compatibility');

const FOLDER = join(ROOT, 'test/fixtures/released');
const cwd = join(FOLDER, 'inputs');
const outputs = JSON.parse(read(FOLDER, 'outputs.json'));
const surface = JSON.parse(read(FOLDER, 'surface.json'));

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

for (const args of COMMANDS) {
  test(`${args.join(' ')} prints what it did`, () => {
    const released = outputs[args.join(' ')];
    const { status, stdout } = cli(args, { cwd });
    assert.equal(status, released.status);
    if (!args.includes('json')) return assert.equal(stdout, released.stdout);
    const report = parseReport(released.stdout);
    return assert.deepEqual(withKeysOf(report, parseReport(stdout)), report);
  });
}

test('released annotated files pass check, and can be annotated for another target', () => {
  for (const [input, target] of ANNOTATED) {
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

test('every released export, method, flag, target and compiler is still there', () => {
  const lost = (released, present) => released.filter((name) => !present.includes(name));
  assert.deepEqual(lost(surface.exports, Object.keys(library)), []);
  assert.deepEqual(lost(surface.builderMethods, Object.getOwnPropertyNames(library.LayoutBuilder.prototype)), []);
  for (const [command, flags] of Object.entries(surface.flags))
    assert.deepEqual(lost(flags, cli([command, '--help'].filter(Boolean)).stdout.match(/(?<= )--?[\w-]+/g)), []);
  const targets = new Map(library.describeTargets().map((target) => [target.name, target]));
  for (const [name, released] of Object.entries(surface.targets)) {
    const compilers = released.split(' ');
    assert.deepEqual([targets.get(name).compiler, lost(compilers, targets.get(name).compilers)], [compilers[0], []]);
  }
});

test.run();
