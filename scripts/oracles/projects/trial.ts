// Tries one project on one platform: first the real compiler, then the built command line.

import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../../../src';
import { compile } from '../../../src/node/compiler';
import type { Project } from './catalogue';
import { foldersOf } from './folders';
import { declarationTest, namesIn, ownNames } from './own-types';
import type { Platform } from './platforms';
import { compareNumbers, type Finding, type NumberComparison, type PrintedReport } from './printed-numbers';

const CLI = join(__dirname, '../../../dist/node/cli.js');

export interface TrialOptions {
  /** A folder for the input, and for copies of installed headers. */
  scratch: string;
  /** Whether we are given the real C library with `-I`. */
  withLibrary?: boolean;
}

export interface Accepted {
  accepted: true;
  /** The arguments of our command line. */
  words: string[];
  status: number;
  errors: string[];
  warnings: string[];
  /** How many were equal. */
  numbers: number;
  /** Numbers that differ, and declarations of the project that only one side has. */
  wrong: string[];
  /** Numbers of the C library's own types that differ, and that we put in doubt. */
  doubted: string[];
  /** What we print of the C library and the compiler has no name for. */
  unchecked: string[];
}

export type Trial = Accepted | { accepted: false; reason: string };

function runCli(words: readonly string[]): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, ...words], { maxBuffer: 1 << 30, timeout: 120_000 }, (error, stdout, stderr) =>
      resolve({ status: error === null ? 0 : Number(error.code) || -1, stdout, stderr }),
    );
  });
}

function describe({ file, line, code, message }: Diagnostic): string {
  return `${file}:${line}: ${code}: ${message}`;
}

function refusal(messages: string): Trial {
  return { accepted: false, reason: /^.*error.*$/m.exec(messages)?.[0] ?? messages };
}

/** `own` names what the project declares, by the compiler's reading. `isOwn` also holds for what only we found in it. */
function judge(
  report: PrintedReport,
  { numbers, differing, refused }: NumberComparison,
  own: ReadonlySet<string>,
  isOwn: (finding: Finding) => boolean,
): Pick<Accepted, 'numbers' | 'wrong' | 'doubted' | 'unchecked'> {
  const printed = new Set(namesIn(report));
  const inDoubt = new Set([...report.types, ...report.constants].flatMap(({ name, doubt }) => (doubt ? name : [])));
  const isDoubted = (finding: Finding): boolean => inDoubt.has(finding.name) && !isOwn(finding);
  return {
    numbers,
    doubted: differing.filter(isDoubted).map(({ problem }) => problem),
    wrong: [
      ...[...differing.filter((finding) => !isDoubted(finding)), ...refused.filter(isOwn)].map(
        ({ problem }) => problem,
      ),
      ...[...own].filter((name) => !printed.has(name)).map((name) => `${name} is missing`),
    ],
    unchecked: refused.filter((finding) => !isOwn(finding)).map(({ problem }) => problem),
  };
}

export async function tryProject(project: Project, platform: Platform, options: TrialOptions): Promise<Trial> {
  const setting = project.on?.[platform.name];
  const folders = foldersOf(project, setting?.folders ?? [], options.scratch);
  const flags = [...folders.map((folder) => `-I${folder}`), ...(project.flags ?? []), ...(setting?.flags ?? [])];
  const source = project.headers.map((header) => `#include <${header}>\n`).join('');
  const cc = [...platform.cc, ...flags];

  const expanded = await compile([...cc, '-E'], source);
  if (expanded.output === undefined) return refusal(expanded.messages);
  const preprocessed = expanded.output.toString();

  const input = join(options.scratch, `${project.name}-${platform.name}.h`);
  writeFileSync(input, source);
  const library = options.withLibrary ? platform.libraryFolders.map((folder) => `-I${folder}`) : [];
  const words = [input, '--target', platform.target, '--compiler', platform.compiler, ...flags, ...library];
  const { status, stdout, stderr } = await runCli([...words, '--all-types', '--verbose', '--format', 'json']);
  const report: PrintedReport = stdout === '' ? { types: [], constants: [] } : JSON.parse(stdout);

  // The probes follow the headers, so one compilation also shows that the compiler accepts those.
  let comparison: NumberComparison;
  try {
    comparison = await compareNumbers(report, preprocessed, cc);
  } catch (error) {
    const { output, messages } = await compile(cc, preprocessed);
    if (output === undefined) return refusal(messages);
    throw error;
  }
  // After an error, types are missing and we have said so.
  const own = status === 0 ? ownNames(preprocessed, folders, platform) : new Set<string>();
  // A type that the compiler lacks may be the project's too, from a branch of an `#if` that only we took.
  const declares = status === 0 && comparison.refused.length > 0 ? declarationTest(preprocessed, folders) : undefined;
  const isOwn = ({ name }: Finding): boolean => own.has(name) || declares?.(name) === true;
  const told = (wanted: Diagnostic['severity']): string[] =>
    (report.diagnostics ?? []).filter(({ severity }) => severity === wanted).map(describe);
  return {
    accepted: true,
    words,
    status,
    errors: stdout === '' ? [stderr.trim()] : told('error'),
    warnings: told('warning'),
    ...judge(report, comparison, own, isOwn),
  };
}
