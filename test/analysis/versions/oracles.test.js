// `--breaking` against abidiff, and the order of virtual functions against Clang's vtables.

import assert from 'node:assert/strict';
import { compareEdits } from '../../../scripts/oracles/abidiff/compare-edits';
import { Random } from '../../../src/fuzz/generate/random';
import { LINUX, library, MSVC } from '../../support/library';
import { program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('diff --breaking against other tools');

for (const isCpp of [false, true]) {
  const needs = ['abidiff', isCpp ? 'g++' : 'gcc'].map(program);
  test.needing(needs, `it misses no break that abidiff finds in random edits of ${isCpp ? 'C++' : 'C'}`, () => {
    const { breaks, passes, unexplained } = compareEdits(library, 23, 300, isCpp);
    assert.deepEqual(unexplained, []);
    assert.ok(breaks > 150 && passes > 20, `${breaks} ${passes}`);
  });
}

/** `#` is the class itself, for a covariant result. */
const FUNCTIONS = ['void f()', 'void f(int)', 'void g() const', 'void g()', 'void h(long)', '# *self()', '~#()'];

/** The last class has the functions that are swapped. It overrides `self`, so that it has one final overrider. */
function randomHierarchy(random) {
  const classes = [];
  for (let index = 0, count = random.between(1, 4); index < count; index++) {
    const name = index === count - 1 ? 'T' : `B${index}`;
    const free = classes.filter((each) => !each.isBase && (name === 'T' || random.chance(0.4)));
    for (const base of free) base.isBase = true;
    const functions = FUNCTIONS.filter(() => random.chance(0.55)).map(
      (each) => `${random.chance(0.75) ? 'virtual ' : ''}${each.replace('#', name)} { throw 0; }`,
    );
    functions.sort(() => random.fraction() - 0.5);
    const bases = free.map((base) => `${random.chance(0.2) ? 'virtual ' : ''}${base.name}`).join(', ');
    const head = `struct ${name}${bases && ` : ${bases}`} { ${random.chance(0.7) ? `int m${index}; ` : ''}`;
    classes.push({ name, head, functions });
  }
  const text = () => classes.map(({ head, functions }) => `${head}${functions.join(' ')} };`).join('\n');
  const old = text();
  const { functions } = classes.at(-1);
  if (functions.length > 1) functions.push(...functions.splice(random.between(0, functions.length - 2), 1));
  return [old, text()];
}

/** By namespace: the slot of each of T's functions. */
function slotsByClang(sources, target) {
  const input = sources.map((source, index) => `namespace n${index} { ${source} T object; }`).join('\n');
  const words = [`--target=${target}`, '-w', '-S', '-emit-llvm', '-o', '/dev/null', '-Xclang', '-fdump-vtable-layouts'];
  const { stdout, stderr } = run('clang-22', [...words, '-xc++', '-'], { input });
  assert.equal(stderr, '');
  const tables = stdout.matchAll(/^VF?Table indices for '(n\d+)::T'.*\n((?:.+\n)*)/gm);
  return new Map(Array.from(tables, ([, space, slots]) => [space, slots]));
}

for (const target of [LINUX, MSVC]) {
  test.needing(
    [program('clang-22')],
    `to move a function breaks if and only if Clang's slots change, on ${target}`,
    () => {
      const cases = Array.from({ length: 400 }, (_, index) => randomHierarchy(new Random(23, index)));
      const [olds, news] = [0, 1].map((side) =>
        slotsByClang(
          cases.map((pair) => pair[side]),
          target,
        ),
      );
      let breakCount = 0;
      for (const [index, [old, now]] of cases.entries()) {
        const { differs } = library.diff(old, now, { lang: 'c++', target: `${target}:clang`, breaking: true });
        assert.equal(differs, olds.get(`n${index}`) !== news.get(`n${index}`), `${old}\n\n${now}`);
        breakCount += Number(differs);
      }
      assert.ok(breakCount > 50 && breakCount < 350, `${breakCount}`);
    },
  );
}

test.run();
