import assert from 'node:assert/strict';
import { comparableHeaders, compareHeader, HEADER_SUITES } from '../../../scripts/oracles/headers';
import { checkRandomC } from '../../../scripts/oracles/random-c-check';
import { LINUX, library, readC, withoutPlaces } from '../../support/library';
import { existing, program, ROOT, read, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C against compilers');

const SAMPLE = /^(?!linux\/)|\/(?:bpf|btrfs_tree|ethtool|input|ip|kvm|perf_event|tcp|videodev2|virtio_net)\.h$/;

for (const target of ['x86_64-linux-gnu', 'aarch64-linux-gnu', 's390x-linux-gnu', 'x86_64-w64-mingw32']) {
  const headerSuite = HEADER_SUITES.find((each) => each.target === target);
  const needs = [program(headerSuite.cc), existing(`${headerSuite.includePaths.at(-1)}/stdio.h`)];
  test.needing(needs, `a sample of the system headers of ${target} equals GCC`, async () => {
    let typeCount = 0;
    for (const header of await comparableHeaders(headerSuite, (name) => SAMPLE.test(name))) {
      const { types, problems } = await compareHeader(headerSuite, header);
      assert.deepEqual(problems, []);
      typeCount += types;
    }
    assert.ok(typeCount > 1000);
  });
}

for (const [target, compiler, cc] of [
  [LINUX, 'gcc', ['x86_64-linux-gnu-gcc']],
  [LINUX, 'clang', ['clang-22', `--target=${LINUX}`]],
  ['i686-pc-windows-msvc', 'clang', ['clang-22', '--target=i686-pc-windows-msvc']],
]) {
  test.needing([program(cc[0])], `random C equals ${compiler} for ${target}`, async () => {
    const { agreed, wrong } = await checkRandomC(target, compiler, cc, 1, 500);
    assert.deepEqual(wrong, []);
    assert.ok(agreed > 200);
  });
}

test.needing([program('x86_64-linux-gnu-gcc')], 'annotated C still compiles, and the output of cc -E is read', () => {
  const source = read(ROOT, 'examples/proto.h');
  const annotated = library.annotate(source, { lang: 'c', target: LINUX, allTypes: true });
  assert.equal(run('x86_64-linux-gnu-gcc', ['-fsyntax-only', '-xc', '-'], { input: annotated }).status, 0);
  const preprocessed = readC(run('x86_64-linux-gnu-gcc', ['-E', '-xc', '-'], { input: source }).stdout);
  assert.deepEqual(withoutPlaces(preprocessed), withoutPlaces(readC(source)));
});

test.run();
