// What piscina runs. A task is a stretch of time, in which the worker does as many files as it can.

import { threadId, workerData } from 'node:worker_threads';
import { adoptCoreModule } from '../core/wasm';
import type { WorkerSetup } from './pool';
import { type Progress, Runner } from './runner';

const TASK_MILLISECONDS = 100;

const { work, coreModule } = workerData as WorkerSetup;
adoptCoreModule(coreModule);
const runner = new Runner(work, threadId);

export function runTask(): Progress {
  return runner.runFor(TASK_MILLISECONDS);
}
