// A batch whose files have flags of their own: one batch for each group that is compiled alike.

import { addTo } from '../base/add-to';
import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { planBatch } from '../node/batch/plan';
import type { BatchOptions, BatchResult } from '../node/batch/types';
import { asFound } from '../node/find-inputs';
import { batch } from '../node/installed';
import type { Choice } from './choice';

export async function batchInGroups(
  paths: readonly string[],
  options: BatchOptions,
  choose: (files: readonly string[]) => Promise<(path: string) => Choice>,
  onFile: (diagnostics: readonly Diagnostic[]) => void,
): Promise<BatchResult> {
  const started = process.uptime();
  // One plan for all, so that two groups cannot write one output.
  const { job, errors } = planBatch(paths, options);
  for (const error of errors) onFile([error]);
  const choiceFor = await choose(job.paths);
  const groups = new Map<Choice, string[]>();
  for (const [index, path] of job.paths.entries()) {
    const file = asFound({ path, relative: job.relatives[index] });
    addTo(groups, choiceFor(path), file);
  }

  const total = { files: 0, failures: errors.length, refused: 0, inputBytes: 0, outputBytes: 0 };
  const onProgress = (done: number): void => options.onProgress?.(total.files + done, job.paths.length);
  for (const [choice, files] of groups) {
    const result = await batch(files, { ...options, ...choice, onProgress }, onFile);
    for (const key of ['files', 'failures', 'refused', 'inputBytes', 'outputBytes'] as const) total[key] += result[key];
  }
  return { ...total, diagnostics: [], seconds: process.uptime() - started };
}
