// An unknown option is accepted, since callers pass on objects of their own. But one that is nearly ours was
// most likely meant to be, and leaving it out can change every number.

import { quote } from './diagnostics/escape';
import { nearestNames } from './diagnostics/nearest';
import { warnProcess } from './process-warning';

/** Those of every function together, so that one object can serve them all. */
const OPTION_NAMES = new Set(
  `target compiler shortEnums msBitfields pack flags allTargets lang fileName includePaths resolveInclude systemIncludes defines
  allTypes strict onDiagnostic type expand reorder cacheLine places oldFileName since breaking allowAppend
  startAlign startOffset noPadding fix out jobs format
  include exclude shard signal onProgress seed index count maxFields odd classic cc shrink strings length compile`.split(
    /\s+/,
  ),
);
export const ANNOTATION_NAMES = new Set(['packed', 'align', 'pragmaPack']);

const MAX_REMEMBERED_KEYS = 1000;
const judged = new Set<string>();

export function warnOfMisspeltKeys(options: object, names: ReadonlySet<string> = OPTION_NAMES): void {
  for (const key in options) {
    if (names.has(key) || judged.has(key)) continue;
    if (judged.size < MAX_REMEMBERED_KEYS) judged.add(key);
    const [meant] = nearestNames(key, names, 1, key.length < 4 ? 0 : key.length < 7 ? 1 : 2);
    if (meant === undefined) continue;
    judged.add(key);
    warnProcess(`the unknown option ${quote(key)} is ignored; did you mean '${meant}'?`);
  }
}
