// GCC's own arm_neon.h, which is made of its built-in types.

import assert from 'node:assert/strict';
import { library } from '../../support/library';
import { program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('NEON types');

for (const target of ['aarch64-linux-gnu', 'arm-linux-gnueabihf']) {
  const cc = `${target}-gcc`;
  test.needing([program(cc)], `every type of the real arm_neon.h equals ${cc}'s`, async () => {
    const folder = run(cc, ['-print-file-name=include']).stdout.trim();
    const diagnostics = [];
    const { agreed, mismatches, refused } = await library.verify('#include <arm_neon.h>\nfloat32x4x3_t v;\n', {
      target,
      cc,
      lang: 'c',
      allTypes: true,
      includePaths: [folder, `/usr/${target}/include`],
      onDiagnostic: ({ message }) => diagnostics.push(message),
    });
    assert.deepEqual([mismatches, refused, diagnostics], [[], [], []]);
    assert.ok(agreed > 250);
  });
}

test.run();
