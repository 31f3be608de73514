// The Linux kernel's own headers, from Debian's linux-headers-amd64, and the flags that its build gives a module.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Diagnostic } from '../../src';
import { compile, splitCommand } from '../../src/node/compiler';

export interface Kernel {
  folder: string;
  cc: string;
  flags: string[];
}

export function kernelFolder(): string | undefined {
  const names = existsSync('/usr/src') ? readdirSync('/usr/src') : [];
  const name = names.sort().findLast((each) => /^linux-headers-.*-amd64$/.test(each));
  return name && join('/usr/src', name);
}

/** Has the kernel's Makefile preprocess an empty module, and reads the command that it ran. */
export function askKernelBuild(folder: string): Kernel {
  const module = mkdtempSync(join(tmpdir(), 'layout-wasm-kernel-'));
  try {
    writeFileSync(join(module, 'Kbuild'), 'obj-m := probe.o\n');
    writeFileSync(join(module, 'probe.c'), '');
    const log = execFileSync('make', ['-C', folder, `M=${module}`, 'V=1', 'probe.i'], { encoding: 'utf8' });
    const [cc, ...words] = splitCommand(/^.* -E .*probe\.c$/m.exec(log)?.[0] ?? '');
    const flags = words
      .filter((word) => word !== '-E' && word !== '-o' && !word.includes(module))
      .map((word) => word.replace(/^-I\.\//, `-I${folder}/`));
    return { folder, cc, flags };
  } finally {
    rmSync(module, { recursive: true, force: true });
  }
}

/** Compares every type that the headers define. Undefined if GCC itself refuses them. */
export async function compareKernelHeaders(
  library: typeof import('../../src'),
  { cc, flags }: Kernel,
  headers: readonly string[],
): Promise<{ names: string[]; numbers: number; problems: string[] } | undefined> {
  const source = headers.map((header) => `#include <${header}>\n`).join('');
  if ((await compile([cc, ...flags, '-S'], source)).output === undefined) return undefined;
  const problems: string[] = [];
  const onDiagnostic = ({ severity, file, line, message }: Diagnostic): number =>
    problems.push(`${file}:${line}: ${severity}: ${message}`);
  const options = { target: 'x86_64-linux-gnu', lang: 'c', flags, allTypes: true } as const;
  const names = library.layout(source, { ...options, onDiagnostic }).types.map(({ name }) => name);
  const { facts, mismatches, refused, unchecked } = await library.verify(source, {
    ...options,
    cc,
    shrink: 0,
    onDiagnostic: () => {},
  });
  for (const { name, differences } of mismatches)
    problems.push(`${name} differs in the ${differences[0].property} of ${differences[0].subject}`);
  for (const { name, reason } of [...refused, ...unchecked]) problems.push(`${name} was not compared: ${reason}`);
  return { names, numbers: facts, problems };
}
