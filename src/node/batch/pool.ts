// The piscina workers of a batch.

import { resolve } from 'node:path';
import { Piscina } from 'piscina';
import { coreModule } from '../../core/wasm';
import { errorCode } from '../files';
import { packageFile } from '../package-files';
import type { Progress, SharedWork } from './runner';

export interface WorkerSetup {
  work: SharedWork;
  coreModule: WebAssembly.Module;
}

export interface Pool {
  /** Resolves once no worker has more to do, with the reason if one of them died. */
  finished: Promise<string | undefined>;
  stop(): Promise<void>;
}

/** Undefined if the system will give us no more threads. */
export function startPool(
  work: SharedWork,
  workers: number,
  onProgress: (progress: Progress) => void,
): Pool | undefined {
  try {
    return serve(newPiscina(work, workers), workers, onProgress);
  } catch (error) {
    if (errorCode(error) === 'ERR_WORKER_INIT_FAILED') return undefined;
    throw error;
  }
}

function newPiscina(work: SharedWork, workers: number): Piscina {
  const workerData: WorkerSetup = { work, coreModule: coreModule() };
  return new Piscina({
    filename: resolve(packageFile('dist/node/worker.js')),
    name: 'runTask',
    minThreads: workers,
    maxThreads: workers,
    // A second task in hand keeps a worker busy while the main thread is in a long file.
    concurrentTasksPerWorker: 2,
    workerData,
    execArgv: [],
    recordTiming: false,
  });
}

function serve(pool: Piscina, workers: number, onProgress: (progress: Progress) => void): Pool {
  let death: string | undefined;
  const noteDeath = (error: unknown): void => {
    death ??= error instanceof Error ? error.message : String(error);
  };
  pool.on('error', noteDeath);

  const keepBusy = async (): Promise<void> => {
    for (let exhausted = false; !exhausted && death === undefined; ) {
      const progress: Progress = await pool.run(undefined);
      onProgress(progress);
      exhausted = progress.exhausted;
    }
  };
  const lanes = Array.from({ length: workers * 2 }, () => keepBusy().catch(noteDeath));
  return { finished: Promise.all(lanes).then(() => death), stop: () => pool.destroy() };
}
