// Settles what a batch will read and write, before anything is written.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { checkChoice, checkInteger, checkOptions, checkStrings, checkType, refuseArgument } from '../../base/arguments';
import { type Diagnostic, errorAt, startOf } from '../../base/diagnostics/diagnostic';
import { warnOfMisspeltKeys } from '../../base/option-names';
import type { TargetOptions } from '../../base/options';
import type { InputOptions } from '../../languages/choice';
import { FORMATS, type Format } from '../../output/formats';
import { flagDiagnostics } from '../../targets/compiler-flags/warnings';
import { targetLabel } from '../../targets/flags';
import { resolveTarget } from '../../targets/resolve';
import { selectTargets } from '../../targets/select';
import { type FoundFile, findInputs } from '../find-inputs';
import { realPath, systemPath } from '../names';
import type { BatchOptions } from './types';

/** All that a thread needs to do any of the files. It can be sent to a worker. */
export interface Job {
  paths: string[];
  relatives: string[];
  /** With the folder under `out` that each is written to, and whether that may hold files that no batch wrote. */
  targets: { options: TargetOptions; folder: string; mayBeShared: boolean }[];
  out: string;
  format: Format;
  source: InputOptions;
}

export interface Plan {
  job: Job;
  /** How many to start at once, and the most that there may be. */
  workers: number;
  mostWorkers: number;
  errors: Diagnostic[];
  /** About the flags. */
  warnings: Diagnostic[];
}

const DEFAULT_OUT = 'layout-out';
const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';
const MAX_JOBS = 1024;
/** The address space that V8 reserves for a thread and its Wasm memory. */
const THREAD_ADDRESS_BYTES = 12 * 2 ** 30;
/** What a file costs in system calls, as the input bytes that would take as long. */
const FILE_COST_BYTES = 4096;
/** Less work than this is done before a worker has started and warmed up. */
const WORKER_COST_BYTES = 12_000_000;
/** For less work than this, the last core gains more by running V8's compiler for the other threads. */
const LAST_CORE_COST_BYTES = 80_000_000;
const MAX_SAMPLED_FILES = 256;

export function planBatch(paths: readonly string[], options: BatchOptions): Plan {
  const { out = DEFAULT_OUT, format = 'annotated', lang, includePaths, defines, allTypes, strict } = options;
  const include = globsOf(options.include, 'options.include');
  const exclude = globsOf(options.exclude, 'options.exclude');
  warnOfMisspeltKeys(options);
  checkOptions({ lang, includePaths, defines, allTypes, strict, onDiagnostic: options.onDiagnostic });
  checkType(options.onProgress, 'function', 'options.onProgress');
  checkChoice(format, FORMATS, 'options.format');
  checkInteger(options.jobs, 1, MAX_JOBS, 'options.jobs');
  if (typeof out !== 'string' || out === '') refuseArgument('options.out', 'the path of a folder', out);
  const inShard = shardFilter(options.shard);
  const targets = selectTargets(options).map((target) => {
    const folder = folderOf(target);
    return { options: target, folder, mayBeShared: out !== DEFAULT_OUT && existsSync(join(out, folder)) };
  });

  const resolved = targets.map((target) => resolveTarget(target.options));
  const aboutFlags = flagDiagnostics(resolved, strict);

  const found = findInputs(paths, { include, exclude, outputFolder: existsSync(out) ? realPath(out) : undefined });
  const mayRepeat = paths.length > 1 || IGNORES_CASE;
  const { files, clashes } = mayRepeat ? withoutRepeats(found.files) : { files: found.files, clashes: [] };
  const mine = clashes.length > 0 ? [] : files.filter(({ relative }) => inShard(relative));
  const { flags } = targets[0].options;
  const job: Job = {
    paths: mine.map(({ path }) => path),
    relatives: mine.map(({ relative }) => relative),
    targets,
    out: resolve(out),
    format,
    source: { lang, includePaths, systemIncludes: true, defines, allTypes, strict, flags },
  };
  return {
    job,
    workers: workersFor(job, options.jobs),
    mostWorkers: mostWorkersFor(job, options.jobs ?? availableParallelism()),
    errors: [...found.errors, ...clashes, ...aboutFlags.filter(({ severity }) => severity === 'error')],
    warnings: aboutFlags.filter(({ severity }) => severity === 'warning'),
  };
}

function globsOf(option: string | readonly string[] | undefined, argument: string): readonly string[] | undefined {
  const globs = typeof option === 'string' ? [option] : option;
  checkStrings(globs, argument);
  if (globs?.includes('')) refuseArgument(argument, 'a glob', '');
  return globs;
}

/** The folder is named as the target was. A slash cannot be in a file name, nor on Windows a colon. */
function folderOf(options: TargetOptions): string {
  const target = resolveTarget(options);
  const label = options.target?.includes(':') ? targetLabel(target) : (target.typedName ?? target.name);
  return label.replace(':', '+').replace(/[\\/]/g, '-');
}

function shardFilter(shard: string | undefined): (relative: string) => boolean {
  if (shard === undefined) return () => true;
  const [, part, parts] = (typeof shard === 'string' ? /^(\d{1,9})\/(\d{1,9})$/.exec(shard) : null)?.map(Number) ?? [];
  if (!(part >= 1 && part <= parts)) refuseArgument('options.shard', 'K/N with K from 1 to N', shard);
  return (relative) => stableHash(relative.normalize()) % parts === part - 1;
}

/** Never change this: machines with different releases may share one run. */
function stableHash(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** A file that was named twice is done once. Two files with one output stop the whole batch. */
function withoutRepeats(found: readonly FoundFile[]): { files: FoundFile[]; clashes: Diagnostic[] } {
  const byOutput = new Map<string, FoundFile>();
  const clashes: Diagnostic[] = [];
  for (const file of found) {
    const key = IGNORES_CASE ? file.relative.normalize().toLowerCase() : file.relative;
    const first = byOutput.get(key);
    if (first === undefined) byOutput.set(key, file);
    else if (resolve(first.path) !== resolve(file.path)) {
      const message = `this and ${first.path} would both be written to the same output, ${file.relative}`;
      clashes.push(
        errorAt(startOf(file.path), { code: 'output-clash', message, hint: 'give a folder that holds them both' }),
      );
    }
  }
  return { files: [...byOutput.values()], clashes };
}

function mostWorkersFor({ paths }: Job, threads: number): number {
  return Math.min(threads, paths.length, threadsWithinLimit()) - 1;
}

function workersFor(job: Job, jobs: number | undefined): number {
  const { paths, targets } = job;
  if (jobs === 1 || paths.length < 2) return 0;
  const workBytes = estimatedCostBytes(paths) * targets.length;
  const threads = jobs ?? availableParallelism() - Number(workBytes < LAST_CORE_COST_BYTES);
  return Math.max(0, Math.min(mostWorkersFor(job, threads), Math.floor(workBytes / WORKER_COST_BYTES)));
}

/** From a sample, since to ask for a small file's size takes a tenth as long as to do it. */
function estimatedCostBytes(paths: readonly string[]): number {
  const step = Math.ceil(paths.length / MAX_SAMPLED_FILES);
  const sample = paths.filter((_, index) => index % step === 0);
  const sampleBytes = sample.reduce((sum, path) => sum + sizeOf(path), 0);
  return (sampleBytes / sample.length + FILE_COST_BYTES) * paths.length;
}

/** Under `ulimit -v`, a thread that finds no room for its code aborts the whole process. */
function threadsWithinLimit(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1];
    return limit === undefined ? MAX_JOBS : Math.floor(Number(limit) / THREAD_ADDRESS_BYTES);
  } catch {
    return MAX_JOBS;
  }
}

function sizeOf(path: string): number {
  try {
    return statSync(systemPath(path)).size;
  } catch {
    return 0;
  }
}
