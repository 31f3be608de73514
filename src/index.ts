// The public surface. What is exported here is kept for good.

import type * as Analysis from './analysis/types';
import type { Options, Source } from './base/options';
import { withProgram } from './languages/inputs';
import type { BatchOptions, BatchResult } from './node/batch/types';
import type { Verification, VerifyOptions } from './node/verify/types';
import { buildReport } from './output/report';
import type { Report } from './output/report-types';
import { targetNames } from './targets/resolve';

export type * from './analysis/types';
export { type Diagnostic, LayoutError } from './base/diagnostics/diagnostic';
export type * from './base/options';
export { LayoutBuilder } from './fuzz/builder/builder';
export type * from './fuzz/builder/types';
export { type GenerateOptions, generate } from './fuzz/generate/generate';
export { annotate, annotateBytes, annotateTo } from './languages/annotate';
export type { BatchOptions, BatchResult } from './node/batch/types';
export type * from './node/verify/types';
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
  return (require('./node/batch/batch') as typeof import('./node/batch/batch')).batch(paths, options);
}

/** Compares the source's layouts with those of a real compiler. */
export function verify(source: Source, options: VerifyOptions): Promise<Verification> {
  return (require('./node/verify/verify') as typeof import('./node/verify/verify')).verify(source, options);
}

function analyses(): typeof import('./analysis') {
  return require('./analysis/index');
}

/** Each record's fields, holes and tail padding. */
export function show(source: Source, options?: Analysis.ShowOptions): Analysis.ShowReport {
  return analyses().show(source, options);
}

/** A self-contained page with a byte map of each record, for one target or several. */
export function showHtml(source: Source, options?: Analysis.ShowHtmlOptions): string {
  return analyses().showHtml(source, options);
}

/** Groups two or more targets by the layout that they give each type. */
export function diff(source: Source, options: Analysis.DiffTargetsOptions): Analysis.TargetDiff;
/** What a change to the source did to the layouts. */
export function diff(
  oldSource: Source,
  newSource: Source,
  options?: Analysis.DiffVersionsOptions,
): Analysis.VersionDiff;
export function diff(
  source: Source,
  second: Source | Analysis.DiffTargetsOptions,
  options?: Analysis.DiffVersionsOptions,
): Analysis.TargetDiff | Analysis.VersionDiff {
  const isSource = typeof second === 'string' || ArrayBuffer.isView(second);
  return isSource ? analyses().diffVersions(source, second as Source, options) : analyses().diffTargets(source, second);
}

/** Stale numbers and what a C compiler would refuse; on request, misaligned scalars and padding. */
export function check(source: Source, options?: Analysis.CheckOptions): Analysis.CheckReport {
  return analyses().check(source, options);
}
