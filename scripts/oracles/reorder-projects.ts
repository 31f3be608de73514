// Tries `--reorder` on every struct of real projects. Each proposed declaration is put into a copy of the headers, by
// itself. It must have the tokens and comments of the old one, and the real compiler must take it with the promised size
// asserted.
//
//   PROJECTS=DIR tsx scripts/oracles/reorder-projects.ts [--verbose] [PROJECT...]
//
// The projects are those of compare-projects.ts, compiled by aarch64-linux-gnu-gcc, and of compare-cpp-projects.ts,
// compiled by clang-22. Those scripts say what $PROJECTS holds.

import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type RecordView, type ShowOptions, show } from '../../src';
import { compile } from '../../src/node/compiler';
import { CPP_PROJECTS, inputOf } from './cpp/projects';
import { PROJECTS } from './projects/catalogue';
import { foldersOf } from './projects/folders';
import { findPlatform } from './projects/platforms';
import { applied, hasSameLines, withDeclaration } from './projects/rewriting';

const USUAL = ['ffmpeg', 'libgit2', 'libuv', 'libxml2', 'sdl2', 'websockets', 'Box2D'];
const COLUMNS = ['structs', 'smaller', 'source', 'edit', 'withheld', 'kept', 'same lines', 'compiled'] as const;

type Counts = Record<(typeof COLUMNS)[number], number>;

interface Build {
  source: string;
  /** The project's own. */
  folders: string[];
  flags: string[];
  cc: string[];
  options: ShowOptions;
}

function buildOf(name: string, scratch: string): Build {
  const inC = PROJECTS.find((project) => project.name === name);
  if (inC !== undefined) {
    const { target, compiler, cc } = findPlatform('glibc64');
    return {
      source: inC.headers.map((header) => `#include <${header}>\n`).join(''),
      folders: foldersOf(inC, inC.on?.glibc64?.folders ?? [], scratch),
      flags: [...(inC.flags ?? []), ...(inC.on?.glibc64?.flags ?? [])],
      cc,
      options: { lang: 'c', target, compiler },
    };
  }
  const inCpp = CPP_PROJECTS.find((project) => project.name === name);
  if (inCpp === undefined) throw new Error(`there is no project named '${name}'`);
  const { source, flags } = inputOf(inCpp);
  return {
    source,
    folders: flags.flatMap((flag) => (flag.startsWith('-I') ? flag.slice(2) : [])),
    flags: flags.filter((flag) => !flag.startsWith('-I')),
    cc: ['clang-22', '--target=x86_64-linux-gnu', '-xc++', '-fno-access-control'],
    options: { lang: 'c++', target: 'x86_64-linux-gnu:clang' },
  };
}

/** Returns what is wrong with the record's proposal. */
async function tryRecord(
  record: RecordView,
  source: string,
  cc: string[],
  counts: Counts,
): Promise<string | undefined> {
  const { name, place, reorder } = record;
  if (place === undefined || !reorder?.source) return undefined;
  counts.source++;
  const original = readFileSync(place.file);
  const text = original.toString();
  const pasted = withDeclaration(text, reorder.source, place.line);
  if (pasted === undefined) return 'no declaration there has these tokens and comments';
  if (reorder.edit !== undefined) counts.edit++;
  if (reorder.edit !== undefined && applied(text, reorder.edit) !== pasted) return 'the edit is not the source';
  counts.kept++;
  if (hasSameLines(text, pasted)) counts['same lines']++;
  writeFileSync(place.file, pasted);
  const assertion = `_Static_assert(sizeof(${name}) == ${reorder.sizeBits / 8}, "");`;
  const { output, messages } = await compile(cc, source + assertion);
  writeFileSync(place.file, original);
  if (output === undefined) return /^.*error.*$/m.exec(messages)?.[0] ?? messages;
  counts.compiled++;
  return undefined;
}

async function tryProject(name: string, scratch: string, isVerbose: boolean): Promise<Counts> {
  const { source, folders, flags, cc, options } = buildOf(name, scratch);
  const copies = folders.map((folder, index) => {
    const copy = join(scratch, `${name}-${index}`);
    cpSync(folder, copy, { recursive: true, dereference: true });
    return `-I${copy}`;
  });
  const all = [...flags, ...copies];
  const { records } = show(source, {
    ...options,
    flags: all,
    allTypes: true,
    reorder: true,
    places: true,
    onDiagnostic() {},
  });
  const counts = Object.fromEntries(COLUMNS.map((column) => [column, 0])) as Counts;
  for (const record of records) {
    if (record.reorder === undefined || !record.place?.file.startsWith(scratch)) continue;
    const { savedBits, withheld } = record.reorder;
    counts.structs++;
    if (savedBits > 0) counts.smaller++;
    if (withheld !== undefined) counts.withheld++;
    if (withheld !== undefined && isVerbose) console.log(`${name}: ${record.name} is withheld: ${withheld}`);
    const fault = await tryRecord(record, source, [...cc, ...all], counts);
    if (fault === undefined) continue;
    console.log(`${name}: ${record.name} is WRONG: ${fault}`);
    process.exitCode = 1;
  }
  return counts;
}

function printRow(name: string, cells: readonly (string | number)[]): void {
  console.log(name.padEnd(12) + cells.map((cell) => `${cell}`.padStart(11)).join(''));
}

async function main(scratch: string): Promise<void> {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { verbose: { type: 'boolean' } } });
  const rows = new Map<string, number[]>();
  for (const name of positionals.length > 0 ? positionals : USUAL) {
    const counts = await tryProject(name, scratch, values.verbose === true);
    rows.set(
      name,
      COLUMNS.map((column) => counts[column]),
    );
  }
  printRow('', COLUMNS);
  for (const [name, cells] of rows) printRow(name, cells);
  printRow(
    'all',
    COLUMNS.map((_, column) => [...rows.values()].reduce((sum, cells) => sum + cells[column], 0)),
  );
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'layout-wasm-reorder-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
main(scratch).catch((error: Error) => {
  console.error(error.message);
  process.exit(2);
});
