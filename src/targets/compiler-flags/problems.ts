// The wording of what can be wrong with a compiler flag.

import { ArgumentError } from '../../base/arguments';
import { problem } from '../../base/diagnostics/catalog';
import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';

export function refuseFlag(flag: string, complaint: string): never {
  throw new ArgumentError(quote(flag), complaint);
}

export const flagProblems = {
  unknown: (flag: string, why: string = 'is not known'): Problem =>
    problem('unknown-flag', `the flag ${quote(flag)} ${why}, and is ignored`),
  unfollowed: (flag: string, why: string = 'can change layouts', hint?: string): Problem =>
    problem('unfollowed-flag', `the flag ${quote(flag)} ${why}, but is not followed, so numbers may be wrong`, hint),
};
