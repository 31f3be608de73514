// Tells whether a part of dist/ was built from today's sources. A stamp holds two hashes: of what the build read, and of
// what it wrote. They are of contents, since a checkout or a copy can give any file any time.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Part } from './parts';

/** The command leaves its code cache among the bundles. */
const IGNORED = /\.cache$/;

function hashOf(root: string, paths: readonly string[]): string {
  const hash = createHash('sha256');
  const add = (path: string): void => {
    const stats = IGNORED.test(path) ? undefined : statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(`${path}/${name}`);
    else if (stats?.isFile()) hash.update(`${path}\0${stats.size}\0`).update(readFileSync(join(root, path)));
  };
  for (const path of paths) add(path);
  return hash.digest('hex');
}

function stampPath(root: string, { name }: Part): string {
  return join(root, 'dist', `${name}.stamp`);
}

export function isFresh(root: string, part: Part): boolean {
  const path = stampPath(root, part);
  return (
    existsSync(path) && readFileSync(path, 'utf8') === `${hashOf(root, part.inputs)} ${hashOf(root, part.outputs)}`
  );
}

export function buildStamped(root: string, part: Part, build: () => void): void {
  // Taken first, so that a file that is saved during the build makes the part stale.
  const inputs = hashOf(root, part.inputs);
  build();
  writeFileSync(stampPath(root, part), `${inputs} ${hashOf(root, part.outputs)}`);
}
