// The answers in test/fixtures come from the compilers, by scripts/oracles/record-fixtures.ts.

import assert from 'node:assert/strict';
import { library } from '../support/library';
import { ROOT, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('recorded compilers');

for (const [fileName, leastTargets] of [
  ['random.layout', 60],
  ['constructs.h', 60],
  ['macros.h', 60],
]) {
  test(`${fileName} has each compiler's numbers`, () => {
    const source = read(ROOT, 'test/fixtures', fileName);
    const recorded = Object.entries(JSON.parse(read(ROOT, 'test/fixtures', `${fileName}.json`)));
    assert.ok(recorded.length >= leastTargets);
    for (const [target, expected] of recorded) {
      const actual = library
        .layout(source, { target, fileName })
        .types.map(({ name, sizeBits, fieldAlignBits, fields = [] }) => {
          const offsets = fields.filter((field) => field.name !== null).map(({ offsetBits }) => offsetBits);
          return [name, [sizeBits, fieldAlignBits, ...offsets].join(' ')];
        });
      assert.deepEqual([target, Object.fromEntries(actual)], [target, expected]);
    }
  });
}

test.run();
