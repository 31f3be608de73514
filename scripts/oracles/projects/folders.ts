// Finds a project's own include folders. Nothing is fetched or built.

import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Project } from './catalogue';

const DEBIAN_FOLDERS = ['usr/include', 'usr/include/*-linux-*'];

/** An installed package shares /usr/include with the C library, so its headers are copied out. */
function copyInstalled(name: string, scratch: string): string {
  const { status, stdout } = spawnSync('dpkg', ['-L', name], { encoding: 'utf8', maxBuffer: 1 << 26 });
  if (status !== 0) throw new Error(`the package ${name} is neither installed nor unpacked in $PROJECTS/${name}`);
  const root = join(scratch, name);
  for (const path of stdout.split('\n')) {
    if (!path.includes('/include/') || !statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    copyFileSync(path, join(root, path));
  }
  return root;
}

function unpacked(name: string): string | undefined {
  const root = process.env.PROJECTS === undefined ? undefined : resolve(process.env.PROJECTS, name);
  return root !== undefined && existsSync(root) ? root : undefined;
}

function checkedOut(repository: string): string {
  const [, name] = repository.split('/');
  const root = unpacked(name);
  if (root === undefined) throw new Error(`the GitHub repository ${repository} is not in $PROJECTS/${name}`);
  return root;
}

/** The folders under `root` that a path with `*` in it stands for. */
function expand(root: string, pattern: string): string[] {
  if (pattern === '.') return [root];
  let folders = [root];
  for (const part of pattern.split('/')) {
    const names = new RegExp(`^${part.replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
    folders = folders.flatMap((folder) =>
      readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isDirectory() && names.test(entry.name))
        .map((entry) => join(folder, entry.name))
        .sort(),
    );
  }
  return folders;
}

/** `extra` holds patterns like those of `project.folders`, and `scratch` takes the copies of installed headers. */
export function foldersOf(project: Project, extra: readonly string[], scratch: string): string[] {
  const { name, packages = [], repositories = [], folders = [] } = project;
  const config = join(__dirname, 'config', name);
  const roots = [
    ...packages.map((name) => unpacked(name) ?? copyInstalled(name, scratch)),
    ...repositories.map(checkedOut),
  ];
  const patterns = [...folders, ...extra, ...(packages.length > 0 ? DEBIAN_FOLDERS : [])];
  return [
    ...(existsSync(config) ? [config] : []),
    ...roots.flatMap((root) => patterns.flatMap((pattern) => expand(root, pattern))),
  ];
}
