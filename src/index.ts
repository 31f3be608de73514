// The public surface. What is exported here is kept for good.

import type { BatchOptions, BatchResult } from './batch/types';
import type { Verification, VerifyOptions } from './fuzz/verify-types';
import { withProgram } from './inputs';
import type { Options, Source } from './options';
import { buildReport } from './output/report';
import type { Report } from './output/report-types';
import { targetNames } from './targets/resolve';

export { annotate, annotateBytes } from './annotate';
export type { BatchOptions, BatchResult } from './batch/types';
export { type Diagnostic, LayoutError } from './diagnostics/diagnostic';
export { LayoutBuilder } from './fuzz/builder';
export type * from './fuzz/builder-types';
export { type GenerateOptions, generate } from './fuzz/generate';
export type * from './fuzz/verify-types';
export type * from './options';
export type * from './output/report-types';
export type { Compiler } from './targets/abi';
export { describeTargets, type TargetInfo } from './targets/select';

/** Every target name, sorted. */
export const targets: readonly string[] = Object.freeze(targetNames());

/** The layouts of the source's types, and the values of its constants. */
export function layout(source: Source, options: Options = {}): Report {
  return withProgram(source, options, buildReport);
}

/** Writes the output for files, and for the files under folders, in parallel. A bad file does not reject it. */
export function batch(paths: string | readonly string[], options?: BatchOptions): Promise<BatchResult> {
  return (require('./batch/batch') as typeof import('./batch/batch')).batch(paths, options);
}

/** Compares the source's layouts with those of a real compiler. */
export function verify(source: Source, options: VerifyOptions): Promise<Verification> {
  return (require('./fuzz/verify') as typeof import('./fuzz/verify')).verify(source, options);
}
