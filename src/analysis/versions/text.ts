// A `diff` of two versions as text.

import { plural } from '../../base/plural';
import type { VersionDiff } from './types';

export function* versionDiffLines({ changes, target }: VersionDiff): Iterable<string> {
  let typeCount = 0;
  for (const [index, { type, message }] of changes.entries()) {
    if (type !== changes[index - 1]?.type) {
      typeCount++;
      yield type;
    }
    yield `  ${message}`;
  }
  yield changes.length === 0
    ? `no change to any layout on ${target}`
    : `${plural(typeCount, 'type')} changed on ${target}`;
}
