// The answers in test/fixtures come from the compilers, by scripts/oracles/record-fixtures.ts.

import assert from 'node:assert/strict';
import { numbersLikeClangs } from '../../scripts/oracles/cpp/clang-dump';
import { NOT_FROM_GCC } from '../../scripts/oracles/cpp/gcc-classes';
import { numbersText, ReportedClasses, spelt } from '../../scripts/oracles/cpp/numbers';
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

test("classes.hpp has each compiler's numbers", () => {
  const source = read(ROOT, 'test/fixtures/classes.hpp');
  const recorded = Object.entries(JSON.parse(read(ROOT, 'test/fixtures/classes.hpp.json')));
  assert.ok(recorded.length >= 60);
  for (const [target, expected] of recorded) {
    const names = Object.keys(expected);
    assert.ok(names.length >= 50);
    const typedefs = names.map((name, index) => `typedef ${spelt(name)} asked${index};\n`);
    const options = { target, lang: 'c++', flags: ['-std=c++17'], strict: true };
    const classes = new ReportedClasses(library.layout(source + typedefs.join(''), options));
    const actual = names.map((name, index) => {
      const numbers = numbersLikeClangs(classes, classes.byName.get(`asked${index}`));
      const asked = [...numbers].filter(([key]) => !target.endsWith(':gcc') || !NOT_FROM_GCC.test(key));
      return [name, numbersText(new Map(asked))];
    });
    assert.deepEqual([target, Object.fromEntries(actual)], [target, expected]);
  }
});

test.run();
