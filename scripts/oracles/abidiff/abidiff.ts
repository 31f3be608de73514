// Asks abidiff which types changed. It reads shared libraries, so each version is built with one function for each
// type, which takes a pointer to it.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Build {
  source: string;
  flags: readonly string[];
}

/** A bit of its exit status. The two below it are for errors. */
const ABI_CHANGE = 4;

/** What it says of each type in which it finds a change that it does not call harmless. */
export function abidiffChanges(
  builds: readonly Build[],
  types: readonly string[],
  isCpp: boolean,
): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'layout-wasm-abidiff-'));
  try {
    const probes = types.map((type, index) => `${isCpp ? 'extern "C" ' : ''}void probe_${index}(${type} *p) {}\n`);
    const libraries = builds.map(({ source, flags }, side) => {
      const [file, library] = [join(folder, isCpp ? 'probe.cpp' : 'probe.c'), join(folder, `${side}.so`)];
      writeFileSync(file, `${source}\n${probes.join('')}`);
      const debug = ['-g', ...(isCpp ? ['-femit-class-debug-always'] : [])];
      execFileSync(isCpp ? 'g++' : 'gcc', [...debug, '-w', '-shared', '-fPIC', ...flags, file, '-o', library]);
      return library;
    });
    const words = ['--redundant', '--no-show-locs', '--no-default-suppression', '--changed-fns', ...libraries];
    const { status, stdout, stderr } = spawnSync('abidiff', words, { encoding: 'utf8', maxBuffer: 2 ** 29 });
    if (status === null || status % ABI_CHANGE !== 0) throw new Error(`abidiff failed: ${stderr}`);
    const reports = stdout.split(/^(?= {2}\[C\] )/m).flatMap((report): [string, string][] => {
      const index = /^.*\bprobe_(\d+)\(/.exec(report)?.[1];
      return index === undefined ? [] : [[types[Number(index)], report]];
    });
    return new Map(reports);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
