// The public surface. What is exported here is kept for good.
//
// '#host' is the place where it runs (see base/host.ts). The build puts another in for each kind of bundler.

import * as host from '#host';
import { diffTargets } from './analysis/diff/targets';
import type { DiffTargetsOptions, TargetDiff } from './analysis/diff/types';
import type { DiffSinceOptions, DiffVersionsOptions, VersionDiff } from './analysis/versions/types';
import { diffSince, diffVersions, isReport } from './analysis/versions/versions';
import type { Options, Source } from './base/options';
import type { Codec, CodecOptions } from './codec/types';
import { withProgram } from './languages/inputs';
import type { BatchOptions, BatchResult } from './node/batch/types';
import type { Verification, VerifyOptions } from './node/verify/types';
import { buildReport } from './output/report';
import type { LayoutReport, Report } from './output/report-types';
import { targetNames } from './targets/catalog';

export { check } from './analysis/check/check';
export type * from './analysis/check/types';
export type * from './analysis/diff/types';
export { showHtml } from './analysis/show/html/page';
export { byteMaps } from './analysis/show/html/record-map';
export { show } from './analysis/show/show';
export type * from './analysis/show/types';
export type * from './analysis/versions/types';
export { type Diagnostic, LayoutError, type SourcePlace } from './base/diagnostics/diagnostic';
export type * from './base/options';
export { toJson } from './base/to-json';
export { CodecError, type CodecErrorCode } from './codec/runtime/codec-error';
export type { Bytes } from './codec/runtime/span';
export type * from './codec/types';
export type { FieldRole } from './core/roles';
export { LayoutBuilder } from './fuzz/builder/builder';
export type * from './fuzz/builder/types';
export { type GenerateOptions, generate } from './fuzz/generate/generate';
export { annotate, annotateBytes, annotateTo } from './languages/annotate';
export type { BatchOptions, BatchResult } from './node/batch/types';
export type * from './node/verify/types';
export type * from './output/report-types';
export type { FloatFormat } from './targets/float-formats';
export { describeTargets, type TargetInfo } from './targets/select';

/** Every target name, sorted. */
export const targets: readonly string[] = Object.freeze(targetNames());

/** The layouts of the source's types, and the values of its constants. */
export function layout(source: Source, options: Options = {}): LayoutReport {
  return withProgram(source, options, buildReport) as LayoutReport;
}

/** Reads and writes the bytes of one type. */
export function codec<Value = Record<string, unknown>, Input = Value>(
  source: Source,
  options: CodecOptions,
): Codec<Value, Input> {
  return host.codec(source, options) as Codec<Value, Input>;
}

/** The bytes of hex as people paste it: plain, or from xxd, hexdump or Wireshark. */
export function parseHex(text: string): Uint8Array {
  return host.parseHex(text);
}

/** Writes the output for files, and for the files under folders, in parallel. A bad file does not reject it. */
export function batch(paths: string | readonly string[], options?: BatchOptions): Promise<BatchResult> {
  return host.batch(paths, options);
}

/** Compares the source's layouts with those of a real compiler. */
export function verify(source: Source, options: VerifyOptions): Promise<Verification> {
  return host.verify(source, options);
}

/** What has happened to the layouts since a git revision. The source is today's text of `options.fileName`. */
export function diff(source: Source, options: DiffSinceOptions): VersionDiff;
/** Groups two or more targets by the layout that they give each type. */
export function diff(source: Source, options: DiffTargetsOptions): TargetDiff;
/** What a change to the source did to the layouts. Either version may be a report, or its JSON. */
export function diff(
  oldSource: Source | Report,
  newSource: Source | Report,
  options?: DiffVersionsOptions,
): VersionDiff;
export function diff(
  source: Source | Report,
  second: Source | Report | DiffTargetsOptions | DiffSinceOptions,
  options?: DiffVersionsOptions,
): TargetDiff | VersionDiff {
  if (typeof second === 'string' || ArrayBuffer.isView(second) || isReport(second))
    return diffVersions(source, second as Source | Report, options);
  return (second as Partial<DiffSinceOptions> | undefined)?.since === undefined
    ? diffTargets(source as Source, second)
    : diffSince(source as Source, second as DiffSinceOptions);
}
