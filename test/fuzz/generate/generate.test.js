import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { fuzz } from '../../../scripts/fuzz/mutate';
import { anyTarget, library, property } from '../../support/library';
import { cli, filesUnder, folderWith, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('generate and mutate');

test('a seed gives the same files from the command line and the library', () => {
  const out = folderWith();
  cli(['generate', '--seed', '5', '--files', '3', '--out', out]);
  const files = filesUnder(out).map((name) => read(join(out, name)));
  assert.deepEqual(
    files,
    [0, 1, 2].map((index) => library.generate({ seed: 5, index })),
  );
  assert.equal(new Set([...files, library.generate({ seed: 6 })]).size, 4);
});

test('it covers the language', () => {
  const text = library.generate({ count: 3000, odd: 0.8 });
  const words =
    'union enum typedef opaque const @align @attr_packed @pragma_pack sizeof_bits offsetof alignof BITS_PER_BYTE [] :0 0b << ? /* i128 unit';
  assert.deepEqual(
    words.split(' ').filter((word) => !text.includes(word)),
    [],
  );
  assert.doesNotMatch(library.generate({ count: 3000, odd: 0 }), /@|opaque/);
});

test('for a compiler it writes only what that compiler takes', () => {
  property([fc.nat(), anyTarget], (seed, target) => {
    const source = library.generate({ seed, target, count: 40, odd: 0.7 });
    assert.deepEqual(library.check(source, { target }).findings, []);
  });
});

for (const [lang, count] of [
  ['layout', 20_000],
  ['c', 3000],
  ['c++', 2000],
]) {
  test(`mutated ${lang} annotates to itself or is a LayoutError`, () => {
    const { accepted, refused } = fuzz(library, lang, 1, count);
    assert.ok(accepted > count / 100 && refused > count / 100, `${accepted} and ${refused}`);
  });
}

test.run();
