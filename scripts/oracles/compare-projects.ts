// Tries the public headers of real projects on several targets, with only each project's own folders, and compares
// every number with the real compiler's. It fails if under 95% of the pairs that the compiler accepts exit 0, or if
// any number is wrong. Build first.
//
//   tsx scripts/oracles/compare-projects.ts [--projects A,B] [--targets A,B] [--with-library] [--verbose] [--list]
//
// --with-library  also gives us the real C library with -I, to tell its faults from others
// --verbose       gives every message, and the compiler's reason for each pair that it refuses
// --list          names the Debian packages and GitHub repositories that the projects need
//
// $PROJECTS has a folder for each repository, and for each package that is unpacked (`dpkg -x`) and not installed.
// $SYSROOTS/zig holds the lib/libc/include of a Zig release, for Apple's headers.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PROJECTS } from './projects/catalogue';
import { findPlatform, PLATFORM_NAMES } from './projects/platforms';
import { type Accepted, type Trial, tryProject } from './projects/trial';
import { mapInParallel } from './toolchains';

const LEAST_SHARE = 0.95;
const SHOWN_MESSAGES = 3;

function choose<Name extends string>(names: readonly Name[], list: string | undefined): Name[] {
  const wanted = list?.split(',') ?? names;
  const unknown = wanted.find((name) => !names.includes(name as Name));
  if (unknown !== undefined) throw new Error(`'${unknown}' is none of ${names.join(', ')}`);
  return names.filter((name) => wanted.includes(name));
}

function cell(trial: Trial): string {
  if (!trial.accepted) return '-';
  if (trial.wrong.length > 0) return trial.status === 0 ? 'WRONG' : `WRONG, exit ${trial.status}`;
  if (trial.status !== 0) return `exit ${trial.status}`;
  return trial.warnings.length > 0 ? `ok, ${trial.warnings.length} warn` : 'ok';
}

function printDetails(label: string, trial: Trial, verbose: boolean): void {
  if (!trial.accepted) {
    if (verbose) console.log(`${label}: the compiler refuses it: ${trial.reason}`);
    return;
  }
  const { wrong, doubted, errors, warnings, unchecked, words } = trial;
  const groups = Object.entries({
    wrong,
    doubted,
    error: errors,
    warning: warnings,
    unchecked: verbose ? unchecked : [],
  });
  if (groups.every(([, lines]) => lines.length === 0)) return;
  console.log(verbose ? `${label}: layout-wasm ${words.join(' ')}` : `${label}:`);
  for (const [kind, lines] of groups) {
    const shown = verbose ? lines : lines.slice(0, SHOWN_MESSAGES);
    for (const line of shown) console.log(`  ${kind}: ${line}`);
    if (shown.length < lines.length) console.log(`  ${kind}: and ${lines.length - shown.length} more`);
  }
}

function printRow([first, ...cells]: readonly string[]): void {
  console.log((first.padEnd(16) + cells.map((text) => text.padEnd(15)).join('')).trimEnd());
}

function accepted(trials: readonly Trial[]): Accepted[] {
  return trials.filter((trial) => trial.accepted);
}

function passed(trials: readonly Trial[]): Accepted[] {
  return accepted(trials).filter(({ status }) => status === 0);
}

/** Returns whether they are good enough. */
function printTotals(trials: readonly Trial[]): boolean {
  const tried = accepted(trials);
  const share = passed(trials).length / tried.length;
  const warned = passed(trials).filter(({ warnings }) => warnings.length > 0);
  const wrong = tried.filter((trial) => trial.wrong.length > 0);
  console.log(`\nThe compilers accept ${tried.length} of ${trials.length} pairs.`);
  if (tried.length === 0) return false;
  console.log(
    `${passed(trials).length} exit 0 (${(share * 100).toFixed(1)}%), ${warned.length} of them with warnings.`,
  );
  console.log(`${wrong.length} have a wrong number or lack a declaration.`);
  const doubted = tried.flatMap((trial) => trial.doubted).length;
  console.log(`${doubted} of the C library's own types and constants differ, each with a warning.`);
  console.log(`${tried.reduce((sum, { numbers }) => sum + numbers, 0)} numbers equal the compilers'.`);
  const unchecked = new Set(tried.flatMap((trial) => trial.unchecked));
  if (unchecked.size > 0)
    console.log(`${unchecked.size} of our system headers' types could not be compared; see --verbose.`);
  return share >= LEAST_SHARE && wrong.length === 0;
}

async function main(scratch: string): Promise<void> {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({
    options: { projects: text, targets: text, 'with-library': flag, verbose: flag, list: flag },
  });
  const names = choose(
    PROJECTS.map(({ name }) => name),
    values.projects,
  );
  const projects = PROJECTS.filter(({ name }) => names.includes(name));
  if (values.list) {
    for (const key of ['packages', 'repositories'] as const)
      console.log(`${key}: ${[...new Set(projects.flatMap((project) => project[key] ?? []))].join(' ')}`);
    return;
  }

  const platforms = choose(PLATFORM_NAMES, values.targets).map(findPlatform);
  const pairs = projects.flatMap((project) => platforms.map((platform) => ({ project, platform })));
  const trials = await mapInParallel(pairs, async ({ project, platform }) => {
    const trial = await tryProject(project, platform, { scratch, withLibrary: values['with-library'] });
    printDetails(`${project.name} on ${platform.name}`, trial, values.verbose === true);
    return trial;
  });

  console.log();
  printRow(['', ...platforms.map(({ name }) => name)]);
  for (const project of projects)
    printRow([project.name, ...trials.filter((_, index) => pairs[index].project === project).map(cell)]);
  const columns = platforms.map((platform) => trials.filter((_, index) => pairs[index].platform === platform));
  printRow(['exit 0', ...columns.map((column) => `${passed(column).length} of ${accepted(column).length}`)]);
  if (!printTotals(trials)) process.exitCode = 1;
}

const scratch = mkdtempSync(join(tmpdir(), 'layout-wasm-projects-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
main(scratch).catch((error: Error) => {
  console.error(error.message);
  process.exit(2);
});
