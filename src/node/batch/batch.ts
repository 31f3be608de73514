// Runs a batch. The calling thread works too, in slices, so it gets on while the workers start.

import { checkObject, checkStrings, refuseArgument } from '../../base/arguments';
import { type Diagnostic, errorAt, startOf } from '../../base/diagnostics/diagnostic';
import { fileProblem } from '../files';
import { Pace } from './pace';
import { type Job, type Plan, planBatch } from './plan';
import type { Pool, startPool } from './pool';
import { type Progress, Runner, type SharedWork } from './runner';
import { createStaging, removeStaging } from './staging';
import type { BatchOptions, BatchResult } from './types';

const SLICE_MILLISECONDS = 15;

/** Hears the diagnostics of each file together. */
export type FileListener = (diagnostics: readonly Diagnostic[]) => void;

export type PoolStarter = typeof startPool;

/** Without a way to start a pool, the calling thread does it all. */
export async function batch(
  paths: string | readonly string[],
  options: BatchOptions = {},
  onFile?: FileListener,
  newPool?: PoolStarter,
): Promise<BatchResult> {
  const started = process.uptime();
  const list = typeof paths === 'string' ? [paths] : paths;
  checkStrings(list ?? null, 'paths');
  if (list.length === 0) refuseArgument('paths', 'a list of at least one path', paths);
  checkObject(options, 'options');
  const plan = planBatch(list, options);
  const { job, errors, warnings } = plan;

  const tally = new Tally(job.paths.length, options, onFile);
  if (warnings.length > 0) tally.tell(warnings);
  for (const error of errors) tally.fail(error);
  if (job.paths.length > 0) await runJob(plan, tally, options.signal, newPool);
  tally.result.diagnostics.sort((a, b) => (a.file < b.file ? -1 : Number(a.file > b.file)));
  return { ...tally.result, seconds: process.uptime() - started };
}

class Tally {
  readonly result: BatchResult;
  readonly isFinished: Uint8Array;
  readonly allFinished: Promise<undefined>;
  finishedCount = 0;
  private resolveAll = (_: undefined): void => {};

  constructor(
    files: number,
    private readonly options: BatchOptions,
    private readonly onFile: FileListener | undefined,
  ) {
    this.result = { files, failures: 0, refused: 0, diagnostics: [], inputBytes: 0, outputBytes: 0, seconds: 0 };
    this.isFinished = new Uint8Array(files);
    this.allFinished = new Promise((resolve) => {
      this.resolveAll = resolve;
    });
  }

  add({ finished, failures, refused, diagnostics, inputBytes, outputBytes }: Progress): void {
    const { result } = this;
    for (const file of finished) this.isFinished[file] = 1;
    for (const list of diagnostics) this.tell(list);
    result.failures += failures;
    result.refused += refused;
    result.inputBytes += inputBytes;
    result.outputBytes += outputBytes;
    this.finishedCount += finished.length;
    this.options.onProgress?.(this.finishedCount, result.files);
    if (this.finishedCount === result.files) this.resolveAll(undefined);
  }

  fail(diagnostic: Diagnostic): void {
    this.result.failures++;
    this.tell([diagnostic]);
  }

  tell(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      this.result.diagnostics.push(diagnostic);
      this.options.onDiagnostic?.(diagnostic);
    }
    this.onFile?.(diagnostics);
  }
}

async function runJob(plan: Plan, tally: Tally, signal: AbortSignal | undefined, newPool?: PoolStarter): Promise<void> {
  const { job, mostWorkers } = plan;
  signal?.throwIfAborted();
  let staging: string;
  try {
    staging = createStaging(job.out);
  } catch (error) {
    tally.tell([fileProblem(error, 'write', job.out)]);
    tally.result.failures += job.paths.length;
    return;
  }
  const work: SharedWork = { job, staging, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  const pools: Pool[] = [];
  let workers = 0;
  const addWorkers = (wanted: number): void => {
    const count = Math.min(wanted, mostWorkers - workers);
    if (count <= 0) return;
    workers += count;
    const pool = newPool?.(work, count, (progress) => tally.add(progress));
    if (pool !== undefined) pools.push(pool);
  };
  const stop = (): Promise<unknown> => Promise.all(pools.map((pool) => pool.stop()));
  signal?.addEventListener('abort', stop);
  try {
    const runner = new Runner(work, 0);
    const pace = new Pace(job.paths.length);
    const started = process.uptime();
    addWorkers(plan.workers);
    for (let exhausted = false; !exhausted; ) {
      const progress = runner.runFor(SLICE_MILLISECONDS);
      tally.add(progress);
      exhausted = progress.exhausted;
      if (!exhausted) addWorkers(pace.workersWanted(process.uptime() - started, tally.finishedCount));
      await new Promise(setImmediate);
      signal?.throwIfAborted();
    }
    // A worker that is still starting has taken nothing, and is not waited for.
    const deaths = Promise.all(pools.map(({ finished }) => finished));
    const death = (await Promise.race([tally.allFinished, deaths]))?.find(Boolean);
    signal?.throwIfAborted();
    if (death !== undefined) failUnfinished(job, runner, tally, death);
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
    removeStaging(staging);
  }
}

function failUnfinished(job: Job, runner: Runner, tally: Tally, death: string): void {
  for (const [file, path] of job.paths.entries()) {
    if (tally.isFinished[file]) continue;
    tally.fail(
      errorAt(startOf(path), { code: 'worker-died', message: `the worker that had this file died: ${death}` }),
    );
    tally.tell(runner.abandon(file));
  }
}
