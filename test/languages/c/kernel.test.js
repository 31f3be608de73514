// The kernel's task_struct, from Debian's linux-headers-amd64 with the flags of the kernel's own build.

import assert from 'node:assert/strict';
import { askKernelBuild, compareKernelHeaders, kernelFolder } from '../../../scripts/oracles/kernel';
import { library } from '../../support/library';
import { cli, program } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('the kernel');
const folder = kernelFolder();
const needs = [{ name: 'linux-headers-amd64', isMet: folder !== undefined }, program('make'), program('gcc')];

test.needing(needs, 'task_struct, and every other type of linux/sched.h, equals GCC', async () => {
  const kernel = askKernelBuild(folder);
  const { names, problems } = await compareKernelHeaders(library, kernel, ['linux/sched.h']);
  assert.deepEqual([names.includes('struct task_struct'), problems], [true, []]);

  const args = ['show', '-', '--lang', 'c', '-t', 'x86_64-linux-gnu', '--type', 'task_struct', ...kernel.flags];
  const { status, stdout, stderr } = cli(args, { input: '#include <linux/sched.h>\n' });
  assert.deepEqual([status, stderr], [0, '']);
  assert.match(stdout, /thread_info/);
});

test.run();
