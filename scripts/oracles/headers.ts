// The system headers that are compared with GCC, and the comparison of one.

import { existsSync, readdirSync } from 'node:fs';
import { type Diagnostic, layout, verify } from '../../src';
import { compile } from '../../src/node/compiler';
import { mapInParallel } from './toolchains';

export interface HeaderSuite {
  target: string;
  cc: string;
  includePaths: string[];
  /** Without these, glibc's chosen headers and all of Linux's. */
  headers?: string[];
}

const GLIBC_HEADERS = ['sys/stat.h', 'netinet/ip.h', 'signal.h', 'pthread.h', 'elf.h'];

function cross(target: string): HeaderSuite {
  return { target, cc: `${target}-gcc`, includePaths: [`/usr/${target}/include`] };
}

export const HEADER_SUITES: readonly HeaderSuite[] = [
  {
    ...cross('x86_64-linux-gnu'),
    // GCC looks in the first too, where Debian's cross package is installed.
    includePaths: ['/usr/x86_64-linux-gnu/include', '/usr/include/x86_64-linux-gnu', '/usr/include'].filter(existsSync),
  },
  ...[
    'aarch64-linux-gnu',
    's390x-linux-gnu',
    'i686-linux-gnu',
    'arm-linux-gnueabihf',
    'powerpc-linux-gnu',
    'm68k-linux-gnu',
  ].map(cross),
  ...['x86_64-w64-mingw32', 'i686-w64-mingw32'].map((target) => ({ ...cross(target), headers: ['windows.h'] })),
];

/** Those that the compiler takes on their own. */
export async function comparableHeaders(suite: HeaderSuite, isWanted: (header: string) => boolean): Promise<string[]> {
  const linux = (): string[] => readdirSync(`${suite.includePaths.at(-1)}/linux`).filter((name) => name.endsWith('.h'));
  const headers = (suite.headers ?? [...GLIBC_HEADERS, ...linux().map((name) => `linux/${name}`)]).filter(isWanted);
  const compiles = await mapInParallel(headers, (header) => compile([suite.cc], `#include <${header}>\n`));
  return headers.filter((_, index) => compiles[index].output !== undefined);
}

export async function compareHeader(
  { target, cc, includePaths }: HeaderSuite,
  header: string,
): Promise<{ types: number; numbers: number; problems: string[] }> {
  const source = `#include <${header}>\n`;
  const problems: string[] = [];
  const onDiagnostic = ({ severity, code, file, line, message }: Diagnostic): void => {
    if (severity === 'error' || code === 'missing-include') problems.push(`${file}:${line}: ${message}`);
  };
  const options = { target, compiler: 'gcc', lang: 'c', includePaths, allTypes: true } as const;
  const { agreed, facts, mismatches, refused, unchecked } = await verify(source, {
    ...options,
    cc,
    shrink: 0,
    onDiagnostic,
  });
  for (const { name, differences } of mismatches)
    problems.push(`${name} differs in the ${differences[0].property} of ${differences[0].subject}`);
  for (const { name, reason } of [...refused, ...unchecked]) problems.push(`${name} was not compared: ${reason}`);

  // Agreement on the types that we found says nothing of those that we missed.
  const found = new Set(layout(source, { ...options, onDiagnostic: () => {} }).types.map(({ name }) => name));
  const preprocessed = (await compile([cc, '-E', '-P'], source)).output?.toString() ?? '';
  for (const [, keyword, tag] of preprocessed.matchAll(/\b(struct|union)\s+(\w+)\s*\{/g)) {
    if (!found.has(`${keyword} ${tag}`)) problems.push(`${keyword} ${tag} is missing`);
  }
  return { types: agreed, numbers: facts, problems: problems.map((problem) => `${target} ${header}: ${problem}`) };
}
