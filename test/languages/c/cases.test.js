// Small inputs that once gave a wrong size with no warning. Each has the size of `struct s` from the compiler it names.

import assert from 'node:assert/strict';
import { cli, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C cases');

for (const [index, { kind, args, source, sizeBytes }] of JSON.parse(read(ROOT, 'test/fixtures/cases.json')).entries()) {
  test(`${kind}, case ${index + 1}`, () => {
    const { status, stdout } = cli([...args, '--lang', 'c', '--format', 'json', '--strict'], { input: source });
    const { sizeBits } = JSON.parse(stdout).types.find(({ name }) => name === 'struct s');
    assert.deepEqual([status, sizeBits / 8], [0, sizeBytes], source);
  });
}

test.run();
