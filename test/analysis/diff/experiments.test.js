// An experiment proves something only if, with nothing changed, it gives the real layout.

import '../../../src';
import assert from 'node:assert/strict';
import { DeclarationKind } from '../../../assembly/schema';
import { randomHierarchy } from '../../../scripts/oracles/cpp/random-classes';
import { randomC } from '../../../scripts/oracles/random-c';
import { ExperimentRunner } from '../../../src/analysis/diff/experiments';
import { Fingerprints } from '../../../src/analysis/diff/fingerprints';
import { changed, realInput } from '../../../src/analysis/diff/record-inputs';
import { TypeCopies } from '../../../src/analysis/diff/type-copies';
import { Core } from '../../../src/core/core';
import { withInput } from '../../../src/languages/inputs';
import { resolveTarget } from '../../../src/targets/resolve';
import { LINUX, library, MSVC } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('experiments');

const TARGETS = [
  ...[LINUX, 'i686-unknown-linux-gnu', 'x86_64-pc-windows-gnu', 'i686-pc-windows-gnu', 'arm-none-eabi', 'avr'].flatMap(
    (name) => [name, `${name}:clang`],
  ),
  MSVC,
  `${MSVC}:clang`,
  'i686-pc-windows-msvc',
  'powerpc64-ibm-aix',
  'aarch64-apple-darwin',
];

const INPUTS = {
  layout: (seed) => library.generate({ seed, count: 10, odd: 0.6, target: 'avr' }),
  c: (seed) => randomC(seed, 12, false).join('\n'),
  'c++': (seed) => randomHierarchy(seed, 0, { isMicrosoft: true, hasInt128: false }),
};

function recordsOf(source, lang, target) {
  return withInput(source, { lang }, (input) => {
    const program = input.layOut(target);
    const { core } = program;
    const copies = new TypeCopies(program, new Fingerprints().of(program));
    const rows = Array.from({ length: core.declarationCount }, (_, row) => row);
    return rows
      .filter((row) => core.declarationKind(row) === DeclarationKind.Type)
      .map((row) => copies.of(core.declarationBody(row)).shape)
      .filter(({ parts }) => parts.length > 0);
  });
}

const core = new Core();

for (const [lang, make] of Object.entries(INPUTS)) {
  test(`random records in ${lang} are laid out again as they were`, () => {
    let count = 0;
    for (let seed = 0; seed < 170; seed++) {
      const name = TARGETS[seed % TARGETS.length];
      const target = resolveTarget({ target: name });
      const source = make(seed);
      let records = [];
      try {
        records = recordsOf(source, lang, target);
      } catch (error) {
        if (error.name !== 'LayoutError') throw error;
      }
      const runner = new ExperimentRunner(core, target);
      for (const record of records) {
        const real = realInput(record, record.parts);
        assert.deepEqual(runner.layoutOf(changed(real, {})), real.layout, `${record.noun} on ${name}:\n${source}`);
        count++;
      }
    }
    assert.ok(count > 300, `${count}`);
  });
}

test.run();
