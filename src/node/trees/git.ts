// Asks git about a repository. No command here writes to it.

import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import { nameOf, realPath, systemPath } from '../names';

export interface GitEntry {
  kind: 'file' | 'link' | 'folder' | 'submodule';
  id: string;
  /** The repository that has the object. */
  repository: string;
}

const KINDS: Readonly<Record<string, GitEntry['kind']>> = {
  '040000': 'folder',
  '120000': 'link',
  '160000': 'submodule',
};

function run(folder: string, words: readonly string[], input?: Buffer): { output: Buffer; complaint?: string } {
  // In a hook these name the repository by paths that are relative to its top, and they would follow us into a submodule.
  const { GIT_DIR: _, GIT_WORK_TREE: __, GIT_INDEX_FILE: ___, ...env } = process.env;
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', folder, ...words], {
    input,
    maxBuffer: 2 ** 31 - 1,
    env: { ...env, GIT_OPTIONAL_LOCKS: '0' },
  });
  if (error !== undefined)
    throw refusal(folder, `git could not be run: ${error.message}`, '--since needs git on the PATH');
  return {
    output: stdout,
    ...(status !== 0 && {
      complaint: stderr
        .toString()
        .split('\n')[0]
        .replace(/^fatal: /, ''),
    }),
  };
}

export function refusal(path: string, message: string, hint?: string): LayoutError {
  return new LayoutError(errorAt(startOf(path), problem('bad-revision', message, hint)));
}

/** The real path of the top of the working tree that holds the folder. */
export function topOf(folder: string, given: string): string {
  const { output, complaint } = run(folder, ['rev-parse', '--show-toplevel']);
  if (complaint !== undefined) throw refusal(given, `--since needs a git repository, and git says: ${complaint}`);
  return realPath(resolve(nameOf(output).replace(/\r?\n$/, '')));
}

/** The id of the revision's tree. */
export function treeOf(top: string, revision: string, given: string): string {
  const verify = (name: string): string | undefined => {
    const { output, complaint } = run(top, ['rev-parse', '--verify', '--quiet', '--end-of-options', name]);
    return complaint === undefined ? /^[\da-f]+$/.exec(output.toString().trim())?.[0] : undefined;
  };
  // In two steps, since `:/words` would take the suffix for more words. `REV:PATH` is a part of a tree, and no commit.
  const commit = verify(revision);
  const tree = commit && verify(`${commit}^{commit}^{tree}`);
  const hint = 'a shallow clone, as in CI, has only what it has fetched';
  if (tree === undefined) throw refusal(given, `git knows no revision ${quote(revision)} here`, hint);
  return tree;
}

/** By absolute path. */
export function entriesAt(repository: string, id: string): Map<string, GitEntry> {
  const { output, complaint } = run(repository, ['ls-tree', '-r', '-t', '-z', '--full-tree', id]);
  if (complaint !== undefined)
    throw refusal(
      repository,
      `git cannot list the old version of this: ${complaint}`,
      'a shallow clone or submodule lacks it: fetch more of its history',
    );
  const entries = new Map<string, GitEntry>();
  for (let start = 0, end = 0; start < output.length; start = end + 1) {
    const tab = output.indexOf('\t', start);
    end = output.indexOf(0, tab);
    const [mode, , object] = output.toString('latin1', start, tab).split(' ');
    const path = join(repository, nameOf(output.subarray(tab + 1, end)));
    entries.set(path, { kind: KINDS[mode] ?? 'file', id: object, repository });
  }
  return entries;
}

export function contentOf({ repository, id }: GitEntry, name: string): Uint8Array {
  const { output, complaint } = run(repository, ['cat-file', 'blob', id]);
  if (complaint !== undefined) throw refusal(name, `git cannot read this: ${complaint}`);
  return output;
}

/** Those of the absolute paths that git neither tracks nor ever will, such as what a build writes. */
export function ignoredAmong(top: string, paths: readonly string[]): Set<string> {
  const input = Buffer.concat(paths.map((path) => Buffer.from(systemPath(`${path}\0`))));
  const { output } = run(top, ['check-ignore', '-z', '--stdin'], input);
  return new Set(nameOf(output).split('\0'));
}
