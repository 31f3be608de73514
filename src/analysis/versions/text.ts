// A `diff` of two versions as text.

import { plural } from '../../base/plural';
import type { Change, Unchecked, VersionDiff } from './types';

function heading({ type, file }: Change): string {
  return file === undefined || file === '' ? type : `${type} in ${file}`;
}

export function* changeLines({ changes }: VersionDiff): Iterable<string> {
  for (const [index, change] of changes.entries()) {
    const { breaking, message } = change;
    if (index === 0 || heading(change) !== heading(changes[index - 1])) yield heading(change);
    yield `  ${breaking === undefined ? '' : breaking ? 'breaking: ' : 'compatible: '}${message}`;
  }
}

export function uncheckedText({ type, message }: Unchecked): string {
  return `not compared: ${type === null || type === '' ? '' : `${type}: `}${message}`;
}

export function noteText(change: Change): string {
  return `${heading(change)}: ${change.message} (--breaking counts this)`;
}

export function comparedText({ compared: { types, enumerators } }: VersionDiff): string {
  return `${plural(types, 'type')}${enumerators === 0 ? '' : ` and ${plural(enumerators, 'enumerator')}`} compared`;
}

export function verdictText({ changes, unchecked, target }: VersionDiff, isBreaking: boolean): string {
  const count = isBreaking ? changes.filter(({ breaking }) => breaking).length : new Set(changes.map(heading)).size;
  const hasFailure = unchecked.some(({ severity }) => severity === 'error');
  if (count === 0 && hasFailure) return `no verdict on ${target}: not everything could be compared`;
  const none = isBreaking ? 'no breaking change' : 'no change to any layout';
  const some = isBreaking ? plural(count, 'breaking change') : `${plural(count, 'type')} changed`;
  return `${count === 0 ? none : some} on ${target}${hasFailure ? ', and not everything could be compared' : ''}`;
}
