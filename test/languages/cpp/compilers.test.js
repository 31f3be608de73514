// Every number here is a compiler's.

import assert from 'node:assert/strict';
import { compareClasses } from '../../../scripts/oracles/cpp/compare-classes';
import { compareSource } from '../../../scripts/oracles/cpp/compare-source';
import { librarySamples } from '../../../scripts/oracles/cpp/library-samples';
import { CPP_PROJECTS, inputOf, isAtHand } from '../../../scripts/oracles/cpp/projects';
import { realCompilers } from '../../../scripts/oracles/toolchains';
import { LINUX, library, MSVC } from '../../support/library';
import { existing, program, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';
import { CPP, clangFor } from './support';

const test = suite('C++ and the compilers');

const clang = program('clang-22');
const realOf = (label) => realCompilers().find((each) => each.label === label);
const gxx = (triple) => program(`${triple}-g++`);

const RANDOM = [
  ...[LINUX, 'i686-unknown-linux-gnu', 'arm-none-eabi', 'aarch64-apple-macosx', 'x86_64-pc-windows-gnu'],
  ...['wasm32-unknown-unknown', 'powerpc64-ibm-aix', MSVC, 'i686-pc-windows-msvc', 'aarch64-pc-windows-msvc'],
]
  .map((target) => [`${target}:clang`, clang])
  .concat([
    [`${LINUX}:gcc`, program('g++')],
    ['i686-unknown-linux-gnu:gcc', gxx('i686-linux-gnu')],
    ['aarch64-unknown-linux-gnu:gcc', gxx('aarch64-linux-gnu')],
    ['arm-none-eabi:gcc', gxx('arm-none-eabi')],
    ['x86_64-pc-windows-gnu:gcc', gxx('x86_64-w64-mingw32')],
  ]);

for (const [seed, [label, need]] of RANDOM.entries()) {
  test.needing([need], `random hierarchies on ${label}`, async () => {
    const { agreed, wrong } = await compareClasses(library, realOf(label), seed, 300);
    assert.deepEqual(wrong.slice(0, 1), []);
    assert.ok(agreed > 250, `only ${agreed} were compared`);
  });
}

test.needing([clang], "the comparison notices GCC's rules in place of Clang's", async () => {
  const real = { ...realOf(`${LINUX}:clang`), label: `${LINUX}:gcc` };
  assert.notEqual((await compareClasses(library, real, 1, 300)).wrong.length, 0);
});

for (const target of [LINUX, 'armv7-unknown-linux-gnueabihf', 'aarch64-apple-darwin', MSVC, 'i686-pc-windows-msvc']) {
  test.needing([clang], `each form of the language on ${target}`, async () => {
    const source = read(ROOT, 'test/fixtures/classes.hpp');
    const { wrong, missed, classes, instances } = await compareSource(
      library,
      clangFor(target, ['-std=c++17']),
      source,
    );
    assert.deepEqual([...wrong, ...missed], []);
    assert.ok(classes.all > 25 && instances.all > 15);
  });
}

for (const [target, need, flags] of [
  [`${LINUX}:gcc`, program('g++'), []],
  ['i686-unknown-linux-gnu:gcc', gxx('i686-linux-gnu'), []],
  [`${LINUX}:clang`, clang, ['-stdlib=libc++']],
]) {
  const needs = flags.length === 0 ? [need] : [need, existing('/usr/lib/llvm-22/include/c++/v1/vector', 'libc++')];
  test.needing(needs, `the standard library on ${target}`, async () => {
    const options = { ...CPP, target, cc: [need.name], flags: ['-std=c++20', ...flags] };
    const { agreed, mismatches } = await library.verify(librarySamples(true).source, options);
    assert.deepEqual(mismatches, []);
    assert.ok(agreed > 500, `only ${agreed} were compared`);
  });
}

for (const project of CPP_PROJECTS.filter(({ name }) => ['Box2D', 'TinyXML-2', 'JsonCpp'].includes(name))) {
  const installed = { name: project.debian, isMet: isAtHand(project) };
  test.needing([clang, program('g++'), installed], project.name, async () => {
    const { source, flags } = inputOf(project);
    const { wrong, classes } = await compareSource(library, clangFor('x86_64-linux-gnu', flags), source);
    assert.deepEqual(wrong, []);
    assert.ok(classes.all > 10 && classes.laidOut >= 0.9 * classes.all, `${classes.laidOut} of ${classes.all}`);
  });
}

test.run();
