import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { library, MSVC } from './support/library';
import { conformance, read } from './support/machine';
import { suite } from './support/suite';

const test = suite('conformance');

function cases(kind) {
  return readdirSync(join(conformance.path, kind)).map((name) => join(conformance.path, kind, name));
}

/** The data comes from debug information, which has no pointer alignment. */
function comparable(text) {
  return text.replace(/field_alignment: (\d+), pointer_alignment: \d+/g, 'alignment: $1');
}

test.needing([conformance], 'all 10,379 pairs of layout and target match', () => {
  let pairs = 0;
  for (const folder of cases('layouts')) {
    const input = read(folder, 'input.txt');
    for (const [file, targets] of Object.entries(JSON.parse(read(folder, 'targets.json')))) {
      const expected = comparable(read(folder, file));
      for (const target of targets) {
        assert.equal(comparable(library.annotate(input, { target })), expected, `${folder} for ${target}`);
        pairs++;
      }
    }
  }
  assert.equal(pairs, 10_379);
});

test.needing([conformance], 'all 13 language cases match', () => {
  assert.equal(cases('language').length, 13);
  for (const folder of cases('language')) {
    assert.equal(library.annotate(read(folder, 'input.txt'), { target: MSVC }), read(folder, 'expected.txt'), folder);
  }
});

test.needing([conformance], "each of cly's targets keeps its compiler, under all its names", () => {
  const rows = read(conformance.path, 'targets.tsv').trimEnd().split('\n').slice(1);
  assert.equal(rows.length, 124);
  for (const [name, compiler, others = ''] of rows.map((row) => row.split('\t'))) {
    for (const target of [name, ...others.split(/[ ,]+/).filter(Boolean)]) {
      assert.equal(library.layout('', { target }).compiler, compiler, target);
    }
  }
});

test.run();
