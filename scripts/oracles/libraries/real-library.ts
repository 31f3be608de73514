// A real compiler with a real library's headers, and the running of it.

import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Compiler } from '../../../src/base/options';
import { splitCommand } from '../../../src/node/compiler';
import { TARGET_ENTRIES } from '../../../src/targets/catalog';
import { libraryEntryOf } from '../../../src/targets/libraries';
import { clangCommand, toolchains } from '../toolchains';
import { SOURCES, type Sysroot } from './catalog';

export interface RealLibrary {
  /** The first name of its entry, and one that has this library. */
  entry: string;
  target: string;
  compiler: Compiler;
  /** A key of targets/abis.json. */
  abi: string;
  cc: string[];
  sysroot: Sysroot;
  /** Every folder that is searched. */
  folders: string[];
  /** The compiler's own among them. */
  compilerFolders: string[];
  /** The path of each of the library's headers, by its name in lower case where that is ignored. */
  files: ReadonlyMap<string, string>;
}

export const WORK_FOLDER = join(tmpdir(), 'layout-wasm-libraries');
mkdirSync(WORK_FOLDER, { recursive: true });

export function digest(value: unknown): string {
  return createHash('sha1').update(JSON.stringify(value)).digest('hex');
}

export function includeLines(headers: readonly string[]): string {
  return headers.map((header) => `#include <${header}>\n`).join('');
}

export function memo<Result>(known: Map<string, Result>, key: string, make: () => Result): Result {
  const result = known.get(key) ?? make();
  known.set(key, result);
  return result;
}

const listings = new Map<string, string[]>();
const ownFolders = new Map<string, string[]>();

function headersIn(folder: string): string[] {
  return memo(listings, folder, () =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.h')),
  );
}

function foldersOf(program: string): string[] {
  return memo(ownFolders, program, () =>
    ['include', 'include-fixed']
      .map((name) => execFileSync(program, [`-print-file-name=${name}`], { encoding: 'utf8' }).trim())
      .filter((folder) => folder.startsWith('/') && statSync(folder).isDirectory()),
  );
}

function writeFolder(files: Readonly<Record<string, string>>): string {
  const folder = join(WORK_FOLDER, digest(files));
  if (existsSync(folder)) return folder;
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Microsoft's headers name each other in any letter case. */
function ignoringCase(folders: readonly string[]): string[] {
  const roots = folders.flatMap((folder) =>
    headersIn(folder)
      .map((name) => join(folder, name))
      .map((path) => ({ type: 'file', name: path, 'external-contents': path })),
  );
  const overlay = JSON.stringify({ version: 0, 'case-sensitive': 'false', roots });
  return ['-ivfsoverlay', join(writeFolder({ 'files.json': overlay }), 'files.json')];
}

/** One for each entry that has this library: with the target's own GCC where that is what people use. */
export function realLibraries(id: string, wanted: RegExp = /./): RealLibrary[] {
  return toolchains.targets.flatMap((toolchain, index) => {
    const target = toolchain.names.find((name) => libraryEntryOf(name)?.id === id && wanted.test(name));
    if (target === undefined) return [];
    const { gcc, usualCompiler = toolchain.default } = toolchain;
    const usesGcc = gcc !== undefined && usualCompiler === 'gcc';
    const command = usesGcc ? splitCommand(gcc) : clangCommand(toolchain);
    const sysroot = SOURCES[id].sysrootOf(target);
    const compilerFolders = foldersOf(command[0]);
    const folders = [writeFolder(sysroot.overlay ?? {}), ...compilerFolders, ...sysroot.folders];
    const ignoresCase = id === 'microsoft';
    const cc = [
      ...command,
      ...['-w', '-nostdinc', ...folders.flatMap((folder) => ['-isystem', folder]), ...(sysroot.flags ?? [])],
      ...(usesGcc ? ['-ftrack-macro-expansion=0'] : ['-ferror-limit=0']),
      ...(ignoresCase ? ignoringCase(sysroot.folders) : []),
    ];
    const files = new Map<string, string>();
    for (const folder of [...sysroot.folders].reverse())
      for (const name of headersIn(folder)) files.set(ignoresCase ? name.toLowerCase() : name, join(folder, name));
    const compiler: Compiler = usesGcc ? 'gcc' : 'clang';
    const abi = TARGET_ENTRIES[index].abis[compiler] ?? '';
    return [{ entry: toolchain.names[0], target, compiler, abi, cc, sysroot, folders, compilerFolders, files }];
  });
}

export interface Output {
  text: string;
  /** The compiler's messages, if it failed. */
  errors: string | undefined;
}

export function run([program, ...words]: readonly string[]): Promise<Output> {
  const options = { env: { ...process.env, LC_ALL: 'C' }, maxBuffer: 1 << 29, encoding: 'latin1' } as const;
  return new Promise((resolve, reject) => {
    execFile(program, words, options, (error, text, messages) => {
      if (typeof error?.code === 'string') reject(error);
      else resolve({ text, errors: error === null ? undefined : messages });
    });
  });
}

/** Gives `use` the paths of files that hold these sources. */
export async function withFiles<Result>(
  sources: readonly string[],
  use: (paths: string[]) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(WORK_FOLDER, 'run-'));
  try {
    const paths = sources.map((_, index) => join(folder, `source-${index}.c`));
    for (const [index, path] of paths.entries()) writeFileSync(path, sources[index], 'latin1');
    return await use(paths);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const frontEnds = new Map<string, Promise<string[]>>();

/** Clang's driver would start a process for each file, and its front end takes them all at once. */
function frontEndOf(cc: readonly string[]): Promise<string[]> {
  if (!cc[0].includes('clang')) return Promise.resolve([...cc]);
  return memo(frontEnds, cc.join(' '), async () => {
    const { errors } = await run(['sh', '-c', '"$@" -### -xc /dev/null; exit 1', 'sh', ...cc]);
    const words = splitCommand(errors?.split('\n').find((line) => line.includes('"-cc1"')) ?? '');
    if (words.length === 0) throw new Error(errors);
    return words.slice(0, -1).filter((word) => word !== '-disable-free');
  });
}

/** Runs the compiler on each source by itself. */
export async function runOnEach(cc: readonly string[], sources: readonly string[]): Promise<Output> {
  const command = await frontEndOf(cc);
  return withFiles(sources, (paths) => run([...command, ...paths]));
}

const texts = new Map<string, string>();

export function textOfFile(path: string): string {
  return memo(texts, path, () => readFileSync(path, 'latin1'));
}
