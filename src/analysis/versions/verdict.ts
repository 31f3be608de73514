// Compares two versions on one target.

import { listBreaks } from './breaks';
import { listFailures } from './failures';
import { LayoutChanges } from './layout-changes';
import { Listing, type Rules } from './listing';
import { identityOf, type Match, matchIncludedTypes, matchTypes, perFilePair, type Version } from './pairing';
import { type Both, isOfSystem } from './snapshot';
import type { Change, Unchecked, VersionDiff } from './types';
import { changes } from './wording';

export type Verdict = Pick<VersionDiff, 'differs' | 'compared' | 'changes' | 'notes' | 'unchecked'>;

/** `ofFiles` is what is already known not to be comparable. */
export function verdictOn(versions: Both<Version>, rules: Rules, ofFiles: readonly Unchecked[]): Verdict {
  const matches = matchTypes(versions);
  const included = rules.isEverything ? matchIncludedTypes(versions) : [];
  // The types of system headers come and go with the includes. They count where a type of the project's holds them.
  const own = rules.isEverything ? matches.filter(isOwn) : matches;
  const judged = new Listing(rules);
  const enumerators = listBreaks(versions, [...own, ...included], rules, judged);
  const counted = rules.breaking ? own : rules.hasManyFiles ? matches : matches.map(withinFile);
  const listed = rules.breaking ? judged.changes : layoutChanges([...counted, ...included], rules);

  const failures = new Listing(rules);
  for (const { message, severity } of ofFiles) failures.addGap(null, message, severity === 'error');
  listFailures(versions, rules, failures);
  // Without `breaking` no pointee counts, but one that failed may hide a break that would have been a note.
  const ofPointees = judged.unchecked.flatMap((each): Unchecked[] =>
    rules.breaking ? [each] : each.severity === 'error' ? [{ ...each, severity: 'warning' }] : [],
  );
  const unchecked = [...failures.unchecked, ...ofPointees];
  const paired = counted.flatMap(({ old, now }) => (old && now ? old.type : []));
  return {
    differs:
      listed.some(({ breaking }) => breaking !== false) || unchecked.some(({ severity }) => severity === 'error'),
    compared: {
      types: rules.hasManyFiles ? new Set(paired.map(identityOf)).size : paired.length,
      enumerators: rules.breaking ? enumerators : 0,
    },
    changes: listed,
    notes: rules.breaking ? [] : furtherBreaks(judged.changes, listed),
    unchecked,
  };
}

function isOwn({ old, now }: Match): boolean {
  if (old === undefined || now === undefined) return !(old ?? now)?.type.isSystem;
  return !isOfSystem([old.type, now.type], [old.snapshot, now.snapshot]);
}

/** Between two files' own layouts, a type that is now only included has been removed. */
function withinFile(match: Match): Match {
  return match.now === undefined || match.now.snapshot.chosenAs(match.name) ? match : { ...match, now: undefined };
}

function layoutChanges(matches: readonly Match[], rules: Rules): Change[] {
  const listing = new Listing(rules);
  const comparers = perFilePair((snapshots) => new LayoutChanges(snapshots));
  for (const { name, old, now } of matches) {
    if (old !== undefined && now !== undefined) {
      for (const change of comparers.of(old.snapshot, now.snapshot).of([old.type, now.type]))
        listing.add(name, now.type, change);
    } else if (old !== undefined) listing.add(name, old.type, changes.typeRemoved(old.type));
    else if (now !== undefined) listing.add(name, now.type, changes.typeAdded(now.type));
  }
  return listing.changes;
}

/** Where a type's layout is listed as changed, its offsets and sizes are no news. */
function furtherBreaks(judged: readonly Change[], listed: readonly Change[]): Change[] {
  const keyOf = ({ type, field, kind }: Change): string => `${type} ${field} ${kind}`;
  const told = new Set(listed.flatMap((change) => [change.type, keyOf(change)]));
  const isAboutLayout = ({ oldBits, newBits }: Change): boolean => oldBits !== null || newBits !== null;
  return judged.filter((change) => change.breaking && !told.has(isAboutLayout(change) ? change.type : keyOf(change)));
}
