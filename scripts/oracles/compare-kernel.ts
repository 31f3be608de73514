// Compares the kernel's types with GCC's, under the kernel's own flags. It needs Debian's linux-headers-amd64.
//
//   tsx scripts/oracles/compare-kernel.ts [FILTER]
//
// Without FILTER it reads the main headers of each subsystem. With one, each header under include/ that matches.

import { readdirSync } from 'node:fs';
import * as library from '../../src';
import { askKernelBuild, compareKernelHeaders, kernelFolder } from './kernel';

const MAIN_HEADERS = [
  'linux/sched.h',
  'linux/mm.h linux/fs.h linux/blkdev.h linux/module.h linux/slab.h linux/cgroup.h linux/perf_event.h',
  'linux/netdevice.h linux/skbuff.h net/tcp.h net/ipv6.h net/mac80211.h linux/bpf.h net/xfrm.h',
  'linux/pci.h linux/usb.h linux/acpi.h linux/i2c.h linux/tty.h linux/libata.h linux/nvme.h linux/efi.h',
  'linux/kvm_host.h linux/nfs_fs.h sound/soc.h drm/drm_atomic.h media/v4l2-device.h rdma/ib_verbs.h',
].map((line) => line.split(' '));

function matchingHeaders(folder: string, filter: RegExp): string[][] {
  const paths = readdirSync(`${folder.replace(/amd64$/, 'common')}/include`, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => path.endsWith('.h') && filter.test(path)).map((path) => ['linux/types.h', path]);
}

async function main(): Promise<void> {
  const folder = kernelFolder();
  if (folder === undefined) throw new Error('install linux-headers-amd64');
  const kernel = askKernelBuild(folder);
  const [filter] = process.argv.slice(2);
  const [types, problems] = [new Set<string>(), new Set<string>()];
  for (const headers of filter === undefined ? MAIN_HEADERS : matchingHeaders(folder, new RegExp(filter))) {
    const result = await compareKernelHeaders(library, kernel, headers);
    const tally =
      result && `${result.names.length} types, ${result.numbers} numbers, ${result.problems.length} problems`;
    console.log(`${headers.join(' ')}: ${tally ?? 'GCC refuses these on their own'}`);
    for (const name of result?.names ?? []) types.add(name);
    for (const problem of result?.problems ?? []) problems.add(problem);
  }
  for (const problem of problems) console.log(problem);
  console.log(`${types.size} distinct types, ${problems.size} problems`);
  if (problems.size > 0) process.exitCode = 1;
}

void main();
