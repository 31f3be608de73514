// Reads a report that was saved with `--json`, by this release or an earlier one.

import { problem } from '../../base/diagnostics/catalog';
import { type Diagnostic, errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import { Locator } from '../../base/diagnostics/locate';
import { spendHeap } from '../../base/heap';
import type { Source } from '../../base/options';
import { sourceBytes } from '../../base/source/decode';
import { toJson } from '../../base/to-json';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import { withProgram } from '../../languages/inputs';
import type { Report } from '../../output/report-types';
import { scalarReport } from '../../output/scalars';
import type { Target } from '../../targets/abi';
import { resolveTarget } from '../../targets/resolve';
import type { Selection } from '../selection';
import { complaintAbout, everyTypeIn } from './report-checks';
import { Snapshot } from './snapshot';

/** Neither C nor the layout language starts with a brace. The other bytes are white space, or those of UTF-16 and its mark. */
const OPENS_WITH_BRACE = /^[\s\0\ufeff\xef\xbb\xbf\xfe\xff]*\{[\s\0]*"/;
const OPENING_LENGTH = 256;

export function isSavedReport(input: Source | Report): boolean {
  if (typeof input === 'string') return OPENS_WITH_BRACE.test(input.slice(0, OPENING_LENGTH));
  return !ArrayBuffer.isView(input) || OPENS_WITH_BRACE.test(String.fromCharCode(...input.subarray(0, OPENING_LENGTH)));
}

/** The result is a copy, in which a constant may still be a decimal string. */
export function readReport(input: Source | Report, file: string): Report {
  const isText = typeof input === 'string' || ArrayBuffer.isView(input);
  const bytes = sourceBytes(isText ? input : toJson(input), file);
  spendHeap(bytes.length * 4);
  const text = new TextDecoder().decode(bytes);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1] ?? text.length;
    const offset = new TextEncoder().encode(text.slice(0, Number(position))).length;
    throw new LayoutError(
      errorAt(new Locator(file, bytes).placeOf(offset), problem('bad-report', 'this is not valid JSON')),
    );
  }
  const complaint = complaintAbout(value);
  if (complaint === undefined) return withScalars(value as Report);
  const hint = 'a report is what layout-wasm FILE --json prints';
  throw new LayoutError(
    errorAt(startOf(file), problem('bad-report', `this is not a report of layouts: ${complaint}`, hint)),
  );
}

export function targetOfReport({ target, compiler }: Report): Target {
  return resolveTarget({ target, compiler });
}

/** The first release did not say what a built-in type's bits mean, nor in what order its bytes are. */
function withScalars(report: Report): Report {
  if (report.definitions !== undefined) return report;
  return withProgram('', { target: report.target, compiler: report.compiler }, (program) => {
    for (const type of everyTypeIn(report)) {
      const name = type.aliasOf ?? type.name;
      const builtin = BUILTIN_NAMES.findIndex(({ c, layout }) => name === c || name === layout);
      if (type.kind === 'pointer') type.scalar = 'pointer';
      if (type.kind === 'builtin' && builtin >= 0) Object.assign(type, scalarReport(program, builtin));
    }
    return { ...report, byteOrder: program.target.byteOrder };
  });
}

export function snapshotOfReport(report: Report, file: string, selection: Selection, isStrict: boolean): Snapshot {
  const chosen = selection.inReport(report, file);
  const bears = ({ severity, code, types }: Diagnostic): boolean =>
    (severity === 'error' || code === 'doubt' || code === 'unknown-constant') && selection.isTouchedBy(types);
  const diagnostics = (report.diagnostics ?? [])
    .filter(bears)
    .map((each): Diagnostic => (isStrict && each.code === 'doubt' ? { ...each, severity: 'error' } : each));
  return new Snapshot(report, {
    file,
    chosen,
    diagnostics,
    isLayoutLanguage: isOfLayoutLanguage(report),
    isSaved: true,
  });
}

/** A report does not say, so this goes by the name of its source. */
function isOfLayoutLanguage({ types }: Report): boolean {
  return /\.(?:layout|cly|txt)$/i.test(types[0]?.place?.file ?? '');
}
