// What piscina runs. A task is a stretch of time, in which the worker does as many files as it can.

import '../installed';
import { threadId, workerData } from 'node:worker_threads';
import { adoptCoreModule, MemoryError } from '../../core/wasm';
import type { WorkerSetup } from './pool';
import { noProgress, type Progress, Runner } from './runner';

const TASK_MILLISECONDS = 100;

const { work, coreModule } = workerData as WorkerSetup;
adoptCoreModule(coreModule);
const runner = start();

/** A worker that gets no memory leaves the files to the other threads. */
function start(): Runner | undefined {
  try {
    return new Runner(work, threadId);
  } catch (error) {
    if (error instanceof MemoryError) return undefined;
    throw error;
  }
}

export function runTask(): Progress {
  return runner?.runFor(TASK_MILLISECONDS) ?? { ...noProgress(), exhausted: true };
}
