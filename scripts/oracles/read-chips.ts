// Writes targets/chips.json: the processors whose own names are taken for targets. With --check, it only compares.

import { spawnSync } from 'node:child_process';
import { writeData } from './toolchains';

function processors(target: string, pattern: RegExp): string[] {
  const { stdout, stderr } = spawnSync('clang-22', [`--target=${target}`, '--print-supported-cpus'], {
    encoding: 'utf8',
  });
  return (stdout + stderr).split(/\s+/).filter((word) => pattern.test(word));
}

writeData('chips.json', {
  // A Cortex-A is as likely to run Linux as not, so its name is no target.
  cortex: processors('arm-none-eabi', /^cortex-[mr]\w+$/),
  avr: processors('avr', /^(?:at|avr\d+[a-z])\w+$/),
});
