// A sample of what scripts/oracles/compare-projects.ts tries.

import * as assert from 'uvu/assert';
import { PROJECTS } from '../../../scripts/oracles/projects/catalogue';
import { findPlatform } from '../../../scripts/oracles/projects/platforms';
import { tryProject } from '../../../scripts/oracles/projects/trial';
import { existing, folderWith, program } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('real projects');

const PLATFORMS = {
  glibc64: [program('aarch64-linux-gnu-gcc')],
  glibc32: [program('arm-linux-gnueabihf-gcc')],
  newlib: [program('arm-none-eabi-gcc'), existing('/usr/include/newlib', 'newlib')],
  mingw: [program('x86_64-w64-mingw32-gcc')],
};

const SAMPLE = {
  zlib: ['glibc64', 'glibc32', 'newlib', 'mingw'],
  yaml: ['glibc32', 'newlib'],
  libpng: ['glibc64', 'newlib', 'mingw'],
  curl: ['glibc32', 'mingw'],
  libusb: ['glibc32', 'newlib', 'mingw'],
  libuv: ['glibc64', 'glibc32'],
};

for (const [name, platforms] of Object.entries(SAMPLE)) {
  const project = PROJECTS.find((entry) => entry.name === name);
  const packages = project.packages.map((debian) => existing(`/usr/share/doc/${debian}`, debian));
  for (const platform of platforms) {
    test.needing([...packages, ...PLATFORMS[platform]], `${name} equals the compiler on ${platform}`, async () => {
      const trial = await tryProject(project, findPlatform(platform), { scratch: folderWith() });
      assert.ok(trial.accepted, trial.reason);
      assert.equal([...trial.errors, ...trial.warnings, ...trial.wrong], []);
      assert.is(trial.status, 0);
      assert.ok(trial.numbers > 100);
    });
  }
}

test.run();
