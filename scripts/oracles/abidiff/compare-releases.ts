// Holds `diff --breaking` to abidiff on two releases of a real project, a type at a time. `--since` must find
// in the project's repository what the two folders give.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Library from '../../../src';
import { abidiffChanges } from './abidiff';

export interface Releases {
  /** Its clone's name in $PROJECTS. */
  name: string;
  tags: readonly [old: string, now: string];
  /** The include folder, and the header in it that a user includes. */
  folder: string;
  header: string;
  isCpp?: boolean;
  flags?: readonly string[];
  /** The types that only abidiff objects to, and why they do not break. */
  explained?: Readonly<Record<string, string>>;
}

const MOVES_CONST = "a callback's parameter only moves its const";

export const RELEASES: readonly Releases[] = [
  { name: 'libuv', tags: ['v1.20.0', 'v1.48.0'], folder: 'include', header: 'uv.h' },
  {
    name: 'libgit2',
    tags: ['v1.5.0', 'v1.8.0'],
    folder: 'include',
    header: 'git2.h',
    explained: { git_commit_create_cb: MOVES_CONST, git_rebase_options: MOVES_CONST },
  },
  { name: 'raylib', tags: ['4.0.0', '5.0'], folder: 'src', header: 'raylib.h' },
  { name: 'zstd', tags: ['v1.4.5', 'v1.5.6'], folder: 'lib', header: 'zstd.h', flags: ['-DZSTD_STATIC_LINKING_ONLY'] },
  { name: 'box2d', tags: ['v2.4.0', 'v2.4.1'], folder: 'include', header: 'box2d/box2d.h', isCpp: true },
];

export interface ReleaseTally {
  breaks: number;
  passes: number;
  /** What each said, by type. */
  onlyOurs: Map<string, string>;
  onlyAbidiff: Map<string, string>;
}

export function compareReleases(library: typeof Library, releases: Releases, clone: string): ReleaseTally {
  const { tags, folder, header, isCpp = false, flags = [] } = releases;
  const scratch = mkdtempSync(join(tmpdir(), 'layout-wasm-releases-'));
  try {
    const folders = tags.map((tag) => {
      mkdirSync(join(scratch, tag));
      const archive = execFileSync('git', ['-C', clone, 'archive', tag, folder], { maxBuffer: 2 ** 30 });
      execFileSync('tar', ['-x', '-C', join(scratch, tag)], { input: archive });
      return join(scratch, tag, folder);
    });
    const [oldFileName, fileName] = folders.map((each) => join(each, header));
    const [old, now] = [oldFileName, fileName].map((path) => readFileSync(path));
    const options = { lang: isCpp ? 'c++' : 'c', flags, systemIncludes: true, onDiagnostic: () => {} } as const;
    const [oldTypes, newTypes] = [old, now].map((source, side) =>
      library
        .layout(source, {
          ...options,
          fileName: [oldFileName, fileName][side],
          includePaths: [folders[side]],
          allTypes: true,
        })
        .types.filter(({ isSystem }) => !isSystem)
        .map(({ name }) => name),
    );
    const types = oldTypes.filter((name) => newTypes.includes(name));
    const builds = folders.map((each) => ({
      source: `#include "${header}"`,
      flags: [...flags, `-I${each}`, ...(isCpp ? ['-fno-access-control'] : [])],
    }));
    const theirs = abidiffChanges(builds, types, isCpp);
    const tally: ReleaseTally = { breaks: 0, passes: 0, onlyOurs: new Map(), onlyAbidiff: new Map() };
    for (const type of types) {
      const result = library.diff(old, now, {
        ...options,
        oldFileName,
        fileName,
        includePaths: [folders[1]],
        type,
        breaking: true,
      });
      const breaks = result.changes.some(({ breaking }) => breaking);
      const report = theirs.get(type);
      const ours = [...result.changes, ...result.unchecked].map((each) => `${each.type}: ${each.message}`).join('\n');
      if (breaks === (report !== undefined)) tally[breaks ? 'breaks' : 'passes']++;
      else if (report === undefined) tally.onlyOurs.set(type, ours);
      else tally.onlyAbidiff.set(type, `${report}\n${ours}`);
    }
    const whole = { ...options, breaking: true, allTypes: true };
    const ofFolders = library.diff(old, now, { ...whole, oldFileName, fileName, includePaths: [folders[1]] });
    assert.deepEqual(changesSince(library, releases, clone, join(scratch, 'checkout'), whole), ofFolders.changes);
    return tally;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** What `--since` finds in a checkout of the later release. */
function changesSince(
  library: typeof Library,
  { tags, folder, header }: Releases,
  clone: string,
  checkout: string,
  options: Library.DiffVersionsOptions,
): Library.Change[] {
  execFileSync('git', ['clone', '-q', '--shared', '--no-checkout', clone, checkout]);
  execFileSync('git', ['-C', checkout, 'checkout', '-q', tags[1], '--', `${folder}/*.h`]);
  const fileName = join(checkout, folder, header);
  return library.diff(readFileSync(fileName), {
    ...options,
    since: tags[0],
    fileName,
    includePaths: [join(checkout, folder)],
  }).changes;
}
