// Suggests what a misspelt name was meant to be.

import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 128;

/** Up to `count` candidates within `maxEdits` edits of the name, nearest first. A change of case is half an edit. */
export function nearestNames(
  name: string,
  candidates: Iterable<string>,
  count: number = 1,
  maxEdits: number = Math.max(1, Math.floor((name.length + 2) / 3)),
): string[] {
  if (name.length > MAX_COMPARED_LENGTH) return [];
  const lowerName = name.toLowerCase();
  const near: { candidate: string; edits: number }[] = [];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > maxEdits) continue;
    const plainEdits = distance(lowerName, candidate.toLowerCase());
    // Two letters that have changed places are one slip.
    const caselessEdits = plainEdits === 2 && lettersOf(name) === lettersOf(candidate) ? 1 : plainEdits;
    // A name that shares no letter is no suggestion, however short it is.
    if (caselessEdits > maxEdits || caselessEdits >= Math.max(name.length, candidate.length)) continue;
    near.push({ candidate, edits: (caselessEdits + distance(name, candidate)) / 2 });
    near.sort((a, b) => a.edits - b.edits).splice(count);
  }
  return near.map(({ candidate }) => candidate);
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const [nearest] = nearestNames(name, candidates);
  return nearest === undefined ? undefined : `did you mean '${nearest}'?`;
}

function lettersOf(name: string): string {
  return [...name].sort().join('');
}
