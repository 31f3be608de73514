// A `diff` of two versions as text.

import { plural } from '../../base/plural';
import type { Change, Unchecked, VersionDiff } from './types';

function heading({ type, file }: Change): string {
  return file === undefined || file === '' ? type : `${type} in ${file}`;
}

export function* changeLines({ changes, unchecked }: VersionDiff): Iterable<string> {
  for (const [index, change] of changes.entries()) {
    const { breaking, message } = change;
    if (index === 0 || heading(change) !== heading(changes[index - 1])) yield heading(change);
    yield `  ${breaking === undefined ? '' : breaking ? 'breaking: ' : 'compatible: '}${message}`;
  }
  for (const each of unchecked) yield uncheckedLine(each);
}

function uncheckedLine({ type, message }: Unchecked): string {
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
  const failureCount = unchecked.filter(({ severity }) => severity === 'error').length;
  const parts = [
    ...(count > 0 ? [isBreaking ? plural(count, 'breaking change') : `${plural(count, 'type')} changed`] : []),
    ...(failureCount > 0 ? ['not everything could be compared'] : []),
  ];
  if (parts.length === 0) parts.push(isBreaking ? 'no breaking change' : 'no change to any layout');
  return `${parts.join(', and ')} on ${target}`;
}
